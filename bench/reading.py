#!/usr/bin/env python3
"""Times reading against SciPy, pandas and NetworKit, on the files that `pairup-bench-reading write FOLDER SCALE` made.

Each run is a fresh process, on a file in the disk cache; imports are not timed. A missing peer is skipped.
"""

from __future__ import annotations

import argparse
import importlib
import importlib.util
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

Figures = dict[str, float]

CASES = (
    "pairup:shuffled.mtx",
    "scipy:shuffled.mtx",
    "pairup:symmetric.mtx",
    "scipy:symmetric.mtx",
    "networkit:symmetric.mtx",
    "pairup:numbered.txt",
    "networkit:numbered.txt",
    "pairup:named.csv",
    "pairup:unweighted.txt",
    "pairup:unweighted.graph",
    "networkit:unweighted.graph",
    "pairup:binary.pairup",
    "pairup:matrix.csv",
    "pandas:matrix.csv",
)


def run_scipy(path: Path) -> Figures:
    scipy_io = importlib.import_module("scipy.io")
    start = time.perf_counter()
    scipy_io.mmread(path).tocsr()
    return {"to_graph": time.perf_counter() - start}


def run_pandas(path: Path) -> Figures:
    pandas = importlib.import_module("pandas")
    start = time.perf_counter()
    pandas.read_csv(path, index_col=0)
    return {"to_graph": time.perf_counter() - start}


def run_networkit(path: Path) -> Figures:
    networkit = importlib.import_module("networkit")
    readers = {
        ".mtx": networkit.graphio.MTXGraphReader,
        ".graph": networkit.graphio.METISGraphReader,
        ".txt": lambda: networkit.graphio.EdgeListReader(" ", 1),
    }
    start = time.perf_counter()
    graph = readers[path.suffix]().read(str(path))
    to_graph = time.perf_counter() - start
    matcher = networkit.matching.SuitorMatcher(graph, sortSuitor=False)
    matcher.run()
    to_pairs = time.perf_counter() - start
    pairs = matcher.getMatching().size(graph)
    return {"to_graph": to_graph, "to_pairs": to_pairs, "edges": graph.numberOfEdges(), "pairs": pairs}


PEERS = {"scipy": run_scipy, "pandas": run_pandas, "networkit": run_networkit}


def run_case(case: str, program: Path, folder: Path) -> Figures:
    reader, name = case.split(":")
    with (folder / name).open("rb") as file:
        while file.read(1 << 20):
            pass
    command = [str(program), "time", str(folder / name), "0"]
    if reader != "pairup":
        command = [sys.executable, __file__, str(program), str(folder), "--peer", case]
    figures: Figures = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return figures


def row(case: str, runs: list[Figures]) -> str:
    def seconds(key: str) -> str:
        times = [run[key] for run in runs if key in run]
        return f"{statistics.median(times):.2f} ({min(times):.2f} to {max(times):.2f})" if times else ""

    reader, name = case.split(":")
    peaks = [run["peak_bytes"] / run["graph_bytes"] for run in runs if "peak_bytes" in run]
    counts = [f"{runs[0][key]:,}" if key in runs[0] else "" for key in ("edges", "pairs")]
    cells = [name, reader, seconds("to_graph"), seconds("to_pairs"), f"{max(peaks):.2f}" if peaks else "", *counts]
    return "| " + " | ".join(cells) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="pairup-bench-reading")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cases", nargs="+", default=CASES, metavar="READER:FILE")
    parser.add_argument("--rounds", type=int, default=3, help="how often each case runs, in turn with the others")
    parser.add_argument("--peer", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        reader, name = arguments.peer.split(":")
        print(json.dumps(PEERS[reader](arguments.folder / name)), flush=True)
        os._exit(0)  # freeing a peer's graph takes seconds

    missing = {peer for peer in PEERS if importlib.util.find_spec(peer) is None}
    for peer in sorted(missing):
        print(f"skipped: {peer} is not installed", file=sys.stderr)
    runs: dict[str, list[Figures]] = {case: [] for case in arguments.cases if case.split(":")[0] not in missing}
    for _ in range(arguments.rounds):
        for case, figures in runs.items():
            figures.append(run_case(case, arguments.program, arguments.folder))
    print("| File | Reader | To graph, s | To pairs, s | Peak memory / graph | Edges | Pairs |")
    print("| --- " * 7 + "|")
    for case, figures in runs.items():
        print(row(case, figures))


if __name__ == "__main__":
    main()
