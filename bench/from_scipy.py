#!/usr/bin/env python3
"""Times the way from a SciPy matrix to pairs: pairup from Python, the bare C++ call, and NetworKit's Suitor.

Each graph is FAMILY:SCALE.
"""

import argparse
import ctypes
import importlib.util
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pairup
import scipy.sparse
from timing import generate, race


def cxx_call(build: Path, matrix: Any, threads: int) -> Callable[[], float]:
    call = ctypes.CDLL(str(build / "bench/libcxx_call.so")).matched_weight
    ids, weights = np.ctypeslib.ndpointer(np.int32), np.ctypeslib.ndpointer(np.float64)
    call.argtypes, call.restype = [ctypes.c_size_t, ids, ids, weights, ctypes.c_int], ctypes.c_double
    return lambda: float(call(matrix.shape[0], matrix.indptr, matrix.indices, matrix.data, threads))


def time_networkit(matrix: Any, threads: int, expected: pairup.Result) -> tuple[float, float]:
    """The seconds to build its graph, and to match."""
    import networkit

    networkit.setNumberOfThreads(threads)
    start = time.perf_counter()
    upper = scipy.sparse.triu(matrix, 1)
    ends = upper.row.astype(np.uint64), upper.col.astype(np.uint64)
    graph = networkit.GraphFromCoo((upper.data, ends), n=matrix.shape[0], weighted=True)
    built = time.perf_counter()
    suitor = networkit.matching.SuitorMatcher(graph, sortSuitor=False)
    suitor.run()
    matching = suitor.getMatching()
    matched = time.perf_counter()
    if matching.size(graph) != len(expected.pairs) or not math.isclose(matching.weight(graph), expected.weight):
        sys.exit("NetworKit found another matching")
    return built - start, matched - built


def measure(build: Path, matrix: Any, threads: int) -> list[str]:
    calls = {"C++": cxx_call(build, matrix, threads), "Python": lambda: pairup.match(matrix, threads).weight}
    cxx, python = race(calls, 9, tolerance=0).values()
    cells = [f"{matrix.nnz / 2e6:.1f} M", f"{cxx * 1e3:.0f} ms", f"{python * 1e3:.0f} ms", f"{python / cxx:.2f}"]
    if not importlib.util.find_spec("networkit"):
        return [*cells, "", ""]
    making, suitor = time_networkit(matrix, threads, pairup.match(matrix, threads))
    return [*cells, f"{making:.1f} + {suitor:.1f} s", f"{(making + suitor) / python:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("graphs", nargs="+")
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()

    print("| Graph | Edges | C++ | Python | Python / C++ | NetworKit: build + Suitor | NetworKit / Python |")
    print("| --- |" + " ---: |" * 6)
    for name in options.graphs:
        print(f"| {name} | {' | '.join(measure(options.build, generate(name), options.threads))} |", flush=True)


if __name__ == "__main__":
    main()
