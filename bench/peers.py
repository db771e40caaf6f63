#!/usr/bin/env python3
"""Times NetworKit and NetworkX on the graphs that `pairup-bench-match --export FOLDER` wrote.

Building a peer's own graph is not timed. Needs NumPy; a peer that is not installed is skipped.
"""

from __future__ import annotations

import argparse
import importlib
import importlib.util
import json
import math
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mates = NDArray[np.uint32]

UNMATCHED = 2**32 - 1
EDGE = np.dtype([("low", np.uint32), ("high", np.uint32), ("weight", np.float64)])


class WrongAnswer(Exception):
    """A peer's result is not what that peer promises."""


class Workload:
    """One exported graph, with pairup's checked mates."""

    def __init__(self, folder: Path) -> None:
        self.name = (folder / "name.txt").read_text(encoding="utf-8", errors="replace")
        self.edges = np.fromfile(folder / "edges.bin", EDGE)
        self.greedy_mates: Mates = np.fromfile(folder / "mates.bin", np.uint32)
        self.nodes = len(self.greedy_mates)

    def mates_of(self, pairs: Iterable[tuple[int, int]]) -> Mates:
        mates = np.full(self.nodes, UNMATCHED, np.uint32)
        for one, other in pairs:
            mates[one], mates[other] = other, one
        return mates

    def weight_of(self, mates: Mates) -> float:
        """Raises WrongAnswer unless the mates are a maximal matching of this graph."""
        low, high = self.edges["low"], self.edges["high"]
        paired = self.edges[(mates[low] == high) & (mates[high] == low)]
        if 2 * len(paired) != np.count_nonzero(mates != UNMATCHED):
            raise WrongAnswer("not a matching")
        if np.any((mates[low] == UNMATCHED) & (mates[high] == UNMATCHED)):
            raise WrongAnswer("not maximal")
        return math.fsum(paired["weight"] * 2.0**-64)  # scaled, since only ratios are reported and a sum may overflow


@dataclass(frozen=True)
class Prepared:
    call: Callable[[], Any]
    mates: Callable[[Any], Mates]


def networkit_suitor(module: Any, work: Workload) -> Prepared:
    low, high = (work.edges[end].astype(np.uint64) for end in ("low", "high"))
    graph = module.Graph(work.nodes, weighted=True)
    graph.addEdges((work.edges["weight"].copy(), (low, high)))

    def call() -> Any:
        matcher = module.matching.SuitorMatcher(graph, sortSuitor=False)
        matcher.run()
        return matcher

    def mates(matcher: Any) -> Mates:
        return np.array(matcher.getMatching().getVector(), np.uint64).astype(np.uint32)

    return Prepared(call, mates)


def networkx_function(name: str) -> Callable[[Any, Workload], Prepared]:
    def prepare(module: Any, work: Workload) -> Prepared:
        graph = module.Graph()
        graph.add_weighted_edges_from(work.edges.tolist())
        return Prepared(lambda: getattr(module, name)(graph), work.mates_of)

    return prepare


@dataclass(frozen=True)
class Peer:
    name: str
    module: str
    prepare: Callable[[Any, Workload], Prepared]
    most_edges: float = math.inf  # beyond this it takes minutes or gigabytes
    greedy: bool = False  # whether it must give pairup's own pairs


PEERS = (
    Peer("networkit-suitor", "networkit", networkit_suitor, greedy=True),
    Peer("networkx-maximal", "networkx", networkx_function("maximal_matching"), 1_100_000),
    Peer("networkx-exact", "networkx", networkx_function("max_weight_matching"), 10_000),
)


def measure(peer: Peer, work: Workload, repeats: int) -> dict[str, Any]:
    """Returns one entry in Google Benchmark's format, with the counters of pairup-bench-match."""
    prepared = peer.prepare(importlib.import_module(peer.module), work)
    entry: dict[str, Any] = {"name": f"{work.name}/engine:{peer.name}/threads:1", "run_type": "iteration"}
    best, result = math.inf, None
    for _ in range(repeats):
        result = None  # freeing the last result is not timed
        start = time.perf_counter()
        result = prepared.call()
        best = min(best, time.perf_counter() - start)
    mates = prepared.mates(result)
    try:
        weight = work.weight_of(mates)
        if peer.greedy and not np.array_equal(mates, work.greedy_mates):
            raise WrongAnswer("not the greedy matching")
    except WrongAnswer as error:
        return entry | {"error_occurred": True, "error_message": f"wrong answer: {error}"}
    share = weight / work.weight_of(work.greedy_mates) if weight else 1.0
    return entry | {"best_ms": best * 1e3, "edges": len(work.edges), "weight/greedy": share}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--json", type=Path, required=True, help="write the results here, for report.py")
    parser.add_argument("--repeats", type=int, default=3, help="timed calls for each figure (default 3)")
    parser.add_argument("--no-limits", action="store_true", help="give NetworkX the large graphs too")
    arguments = parser.parse_args()
    folders = sorted(path.parent for path in arguments.folder.glob("*/name.txt"))
    if not folders:
        parser.error(f"{arguments.folder} holds no exported graph")
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")

    installed = [peer for peer in PEERS if importlib.util.find_spec(peer.module)]
    for peer in PEERS:
        if peer not in installed:
            print(f"{peer.name}: skipped; pip install {peer.module}", file=sys.stderr)
    entries = []
    for work in map(Workload, folders):
        for peer in installed:
            if len(work.edges) > peer.most_edges and not arguments.no_limits:
                print(f"{work.name}: {peer.name} skipped, over {peer.most_edges:,} edges", file=sys.stderr)
                continue
            entry = measure(peer, work, arguments.repeats)
            print(entry["name"], entry.get("error_message") or f"{entry['best_ms']:.3f} ms", flush=True)
            entries.append(entry)
    versions = {peer.module: importlib.import_module(peer.module).__version__ for peer in installed}
    arguments.json.write_text(json.dumps({"context": {"peers": versions}, "benchmarks": entries}, indent=1) + "\n")
    return int(any("error_occurred" in entry for entry in entries))


if __name__ == "__main__":
    sys.exit(main())
