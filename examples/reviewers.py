"""Each paper gets three reviewers, and nobody more than four papers. A gap in the table is a conflict of interest."""

from pathlib import Path

import pairup

result = pairup.match(Path(__file__).with_suffix(".csv"), format="matrix", capacity=(3, 4), most_pairs=True)

panels: dict[str, list[str]] = {}
for paper, reviewer in result.pairs:
    panels.setdefault(paper, []).append(reviewer)
for paper, reviewers in panels.items():
    print(f"{paper}:", *reviewers)
print("total score:", result.weight)
