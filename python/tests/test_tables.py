import numpy as np
import pairup
import pandas as pd
import pytest
from pairup import InputWarning
from reference import greedy, random_edges

PATH = {"source": ["a", "b", "c"], "target": ["b", "c", "d"]}
MIDDLE, OUTER = [["b", "c"]], [["a", "b"], ["c", "d"]]


@pytest.mark.parametrize("label", [int, lambda node: node * 10**12 - 5, lambda node: node + 10**30, "n{}".format])
@pytest.mark.parametrize("column", [list, np.array, pd.Series, pd.Categorical])
def test_labels_come_back_and_the_order_of_rows_is_no_matter(label, column):
    edges = [(label(v), label(u), weight) for u, v, weight in random_edges(6)]
    sources, targets, weights = zip(*reversed(edges), strict=True)
    result = pairup.match((column(sources), column(targets), weights))
    assert result.pairs.tolist() == greedy(edges)
    assert result.nodes.tolist() == sorted({*sources, *targets})


@pytest.mark.parametrize(
    "sources, targets, nodes",
    [
        (["10", "9"], ["-1", "2"], ["-1", "2", "9", "10"]),
        (["10", "007"], ["7", "2"], ["007", "10", "2", "7"]),
        (["é", "Z"], ["a", "😀"], ["Z", "a", "é", "😀"]),
        ([1, "a"], ["1", (2, 3)], [(2, 3), 1, "1", "a"]),
        (np.array([1, 2]), np.array(["1", "x"]), [1, "1", 2, "x"]),
        (np.array([2**64 - 1, 2**64 - 2], np.uint64), np.array([-1, 0]), [-1, 0, 2**64 - 2, 2**64 - 1]),
        (np.array([-128, 127] * 40, np.int8), np.array([0, 1] * 40, np.int8), [-128, 0, 1, 127]),
        ([2.5, 10], [1, 3], [1, 2.5, 3, 10]),
        ([], [], []),
    ],
)
def test_node_order(sources, targets, nodes):
    assert pairup.match((sources, targets), repeats="max").nodes.tolist() == nodes


def test_bipartite_keeps_the_columns_apart():
    result = pairup.match(([7, 7, 8], [7, 5, 7], [9, 1, 1]), bipartite=True)
    assert result.pairs.tolist() == [[7, 7]]
    assert (result.nodes.tolist(), result.mates.tolist()) == ([7, 8, 5, 7], [3, -1, -1, 0])
    assert pairup.match((["9", "10"], ["x", "y"]), bipartite=True).nodes.tolist() == ["10", "9", "x", "y"]


def test_repeats():
    edges = (["a", "b", "b"], ["b", "a", "c"], [2, -3, 4])
    with pytest.warns(InputWarning, match="1 repeated or opposite edge "):
        assert pairup.match(edges).weight == 4
    with pytest.warns(InputWarning, match="1 repeated"):
        assert pairup.match(edges, lightest=True).weight == -3
    assert pairup.match(edges, abs=True, repeats="sum").weight == 5


@pytest.mark.parametrize("missing", [None, float("nan"), pd.NA, pd.NaT])
@pytest.mark.parametrize("other", ["a", 1.0])
@pytest.mark.parametrize("column", [list, np.array, pd.Series])
def test_a_missing_label_is_refused(missing, other, column):
    sources = column([other, missing]) if column is not np.array or other != "a" else np.array([other, missing], object)
    with pytest.raises(ValueError, match="missing"):
        pairup.match((sources, column([other, other])))


@pytest.mark.parametrize(
    "columns, options, pairs",
    [
        ({**PATH, "weight": [3, 4, 3], "year": [9, 1, 9]}, {}, MIDDLE),
        ({"Score": [3, 4, 3], "TO": PATH["target"], "From": PATH["source"]}, {}, MIDDLE),
        ({"x": PATH["source"], "y": PATH["target"], "note": list("pqr"), "km": [3, 4, 3]}, {}, MIDDLE),
        ({0: PATH["source"], 1: PATH["target"], 2: [3, 4, 3], 3: [9, 1, 9]}, {}, MIDDLE),
        ({**PATH, "weight": [9, 1, 9], "km": [3, 4, 3]}, {"weight": "km"}, MIDDLE),
        ({**PATH, "weight": [9, 1, 9], "km": [3, 4, 3]}, {"columns": "1,2,km"}, MIDDLE),
        ({**PATH, "weight": [9, 1, 9], "km": [3, 4, 3]}, {"columns": [1, 2], "weight": "km"}, MIDDLE),
        ({**PATH, "weight": [3, 4, 3]}, {"columns": ["source", "target"]}, OUTER),
        ({**PATH, "weight": [3, 4, 3]}, {"weight": None}, OUTER),
        (PATH, {}, OUTER),
    ],
)
def test_columns_are_found(columns, options, pairs):
    assert pairup.match(pd.DataFrame(columns, index=[5, 5, 2]), **options).pairs.tolist() == pairs


@pytest.mark.parametrize(
    "columns, options, cause",
    [
        ({**PATH, "km": [1, 2, 3], "year": [1, 2, 3]}, {}, "'km', 'year'"),
        (PATH, {"weight": "km"}, "no column 'km'"),
        (PATH, {"columns": [0, 1]}, "position from 1"),
        ({**PATH, "weight": ["1", "2", "3"]}, {}, "not a number"),
        ({**PATH, "weight": [1, None, 3]}, {}, "weights are missing"),
        ({"source": [1], "weight": [2]}, {}, "no source and target"),
        ({"source": [1]}, {}, "needs a source and a target"),
    ],
)
def test_a_table_in_doubt_is_refused(columns, options, cause):
    with pytest.raises(ValueError, match=cause):
        pairup.match(pd.DataFrame(columns), **options)


def test_a_column_of_text_is_not_passed_over_in_silence():
    with pytest.warns(InputWarning, match="every edge weighs 1.*'km'"):
        pairup.match(pd.DataFrame({**PATH, "km": ["3", "4", "3"]}))
