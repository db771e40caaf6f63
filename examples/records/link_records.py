"""Links two tables of the same companies, spelt differently, so that no record is used twice.

python link_records.py suppliers.csv invoices.csv
"""

import sys

import pairup
import pandas as pd


def trigrams(path: str) -> pd.DataFrame:
    """One row for each run of three letters in each record, with the number of such rows that the record has."""
    rows = []
    for record in pd.read_csv(path, dtype=str, keep_default_na=False).itertuples():
        text = "".join(filter(str.isalnum, f"{record.name}{record.town}".casefold()))
        runs = {text[start : start + 3] for start in range(len(text) - 2)}
        rows += [(record.id, run, len(runs)) for run in runs]
    return pd.DataFrame(rows, columns=["id", "run", "runs"])


def main(left: str, right: str) -> None:
    # Only records that share a run are ever compared. Their score is Jaccard's: shared runs over all runs.
    shared = trigrams(left).merge(trigrams(right), on="run")
    candidates = shared.groupby(["id_x", "id_y", "runs_x", "runs_y"], as_index=False).size()
    candidates["score"] = candidates["size"] / (candidates["runs_x"] + candidates["runs_y"] - candidates["size"])

    # Both tables count their ids from 1, so bipartite=True must keep the two sides apart.
    links = pairup.match(candidates[candidates["score"] >= 0.3], columns=["id_x", "id_y", "score"], bipartite=True)
    for one, other in links.pairs:
        print(f"{one} = {other}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: link_records.py LEFT.csv RIGHT.csv")
    main(*sys.argv[1:])
