#!/usr/bin/env python3
"""Times greedy matching with capacities beside NetworKit's BSuitorMatcher, whose graph is built beforehand.

pairup is timed from a SciPy matrix to the pairs, which are checked. Each graph is FAMILY:SCALE.
"""

import argparse
import importlib
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np
import pairup
import scipy.sparse
from timing import generate, race


def compare(name: str, matrix: Any, capacity: int) -> float:
    networkit = importlib.import_module("networkit")
    edges = scipy.sparse.triu(matrix, format="coo")
    graph = networkit.Graph(matrix.shape[0], weighted=True)
    graph.addEdges((edges.data, (edges.row.astype(np.uint64), edges.col.astype(np.uint64))))
    matchers = []

    def run_networkit() -> None:
        matchers.append(networkit.matching.BSuitorMatcher(graph, capacity))  # kept, so that freeing it is not timed
        matchers[-1].run()

    calls: dict[str, Callable[[], Any]] = {
        "pairup": lambda: pairup.match(matrix, capacity=capacity),
        "NetworKit": run_networkit,
    }
    ours, theirs = race(calls, 5).values()
    result = pairup.match(matrix, capacity=capacity)
    if not pairup.check(matrix, result, capacity=capacity).greedy:
        raise SystemExit(f"{name}: not the greedy pairs")
    share = matchers[-1].getBMatching().weight() / result.weight
    print(f"| {name} | {capacity} | {ours * 1e3:.1f} | {theirs * 1e3:.0f} | {theirs / ours:.1f} | {share:.4f} |")
    return theirs / ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+")
    names = parser.parse_args().graphs
    print("| Graph | Capacity | pairup, ms | NetworKit, ms | Times as fast | Its weight over ours |")
    print("| --- " + "| ---: " * 5 + "|")
    ratios: dict[int, list[float]] = {3: [], 20: []}
    for name in names:
        matrix = generate(name)
        for capacity, found in ratios.items():
            found.append(compare(name, matrix, capacity))
    for capacity, found in ratios.items():
        print(f"Capacity {capacity}: {statistics.geometric_mean(found):.1f} as a mean, {min(found):.1f} at least")


if __name__ == "__main__":
    main()
