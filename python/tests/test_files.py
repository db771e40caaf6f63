import csv
import warnings
from pathlib import Path

import pairup
import pytest
from pairup import InputWarning

ROOT = Path(__file__).parents[2]
PUBLIC = ROOT.parent / "shared" / "graphs"


@pytest.mark.parametrize(
    "name, text, options, pairs",
    [
        ("a.csv", "from,to,score\n007,7,2\n7,é,1\n", {}, [["007", "7"]]),
        ("a.csv", "10,9,2\n9,-4,1\n", {}, [[9, 10]]),
        ("a.csv", f"1,{10**30},2\n", {}, [["1", str(10**30)]]),
        ("a.csv", "1,1,2\n", {"bipartite": True}, [[1, 1]]),
        ("a.csv", "x,y,p,q\na,b,1,2\nb,c,2,1\n", {"columns": ["x", "y"], "weight": "q"}, [["a", "b"]]),
        ("a.csv", "a|b|1,5\nb|c|2\n", {"delimiter": "|", "decimal": ",", "header": False}, [["b", "c"]]),
        ("a.csv", "a,b,-3\nb,c,2\n", {"abs": True, "encoding": "latin1"}, [["a", "b"]]),
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 1\n2 1 5\n", {}, [[2, 1]]),
        ("a.txt", "3 2\n2\n1 3\n2\n", {"format": "metis"}, [[1, 2]]),
    ],
)
def test_names_and_flags(tmp_path, name, text, options, pairs):
    path = tmp_path / name
    path.write_text(text, encoding="utf-8")
    for spelling in (path, str(path), bytes(path)):
        assert pairup.match(spelling, **options).pairs.tolist() == pairs


def test_errors_and_warnings_name_the_cause(tmp_path):
    path = tmp_path / "edges.csv"
    with pytest.raises(ValueError, match="edges.csv"):
        pairup.match(path)
    path.write_text("source,target,weight\na,b,1\nb,c,much\n")
    with pytest.raises(ValueError, match="edges.csv.*3.*much"):
        pairup.match(path)
    path.write_text("source,target,km,year\na,b,1,2\n")
    with pytest.raises(ValueError, match="in Python: .*columns="):
        pairup.match(path)
    path.write_text("a,b,1\nb,a,1\nc,c,1\nc,d,0\n")
    with pytest.warns(InputWarning, match="1 loop .*1 repeated .*1 edge of weight zero") as caught:
        pairup.match(path)
    assert caught[0].filename == __file__


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public graphs are not beside the checkout")
def test_public_graphs():
    with (PUBLIC / "expected.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    assert rows
    for row in rows:
        flags = [flag.split() for flag in row["flags"].split("--")[1:]]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            result = pairup.match(PUBLIC / row["file"], **{flag[0]: flag[1] if flag[1:] else True for flag in flags})
        expected = int(row["nodes"]), int(row["pairs"]), pytest.approx(float(row["weight"]), rel=1e-9)
        assert (len(result.mates), len(result.pairs), result.weight) == expected, row["file"]
