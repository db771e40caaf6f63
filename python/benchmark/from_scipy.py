"""Times the way from a SciPy matrix to pairs: pairup from Python, the bare C++ call, and NetworKit's Suitor.

PYTHONPATH=build/release/python python python/benchmark/from_scipy.py uniform road
"""

import argparse
import ctypes
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pairup
import scipy.io
import scipy.sparse


def load(family: str, scale: int, folder: Path) -> Any:
    saved = folder / f"{family}-{scale}.npz"
    if not saved.exists():
        text = saved.with_suffix(".mtx")
        subprocess.run([sys.executable, "-m", "pairup", "generate", family, f"--scale={scale}", "-o", text], check=True)
        scipy.sparse.save_npz(saved, scipy.sparse.csr_array(scipy.io.mmread(text), dtype=float), compressed=False)
        text.unlink()
    return scipy.sparse.load_npz(saved)


def cxx_call(matrix: Any, threads: int) -> Callable[[], float]:
    call = ctypes.CDLL(str(Path(pairup.__file__).parents[1] / "libcxx_call.so")).matched_weight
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


def time_by_turns(calls: list[Callable[[], float]], runs: int, weight: float) -> list[float]:
    """Each call's median seconds."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(runs):
        for call, times in zip(calls, seconds, strict=True):
            start = time.perf_counter()
            found = call()
            times.append(time.perf_counter() - start)
            if found != weight:
                sys.exit(f"a call gave the weight {found}, not {weight}")
    return [statistics.median(times) for times in seconds]


def measure(matrix: Any, threads: int, runs: int, with_networkit: bool) -> list[str]:
    expected = pairup.match(matrix, threads)
    calls = [cxx_call(matrix, threads), lambda: pairup.match(matrix, threads).weight]
    cxx, python = time_by_turns(calls, runs, expected.weight)
    cells = [f"{matrix.nnz / 2e6:.1f} M", f"{cxx * 1e3:.0f} ms", f"{python * 1e3:.0f} ms", f"{python / cxx:.2f}"]
    if not with_networkit:
        return [*cells, "", ""]
    build, suitor = time_networkit(matrix, threads, expected)
    return [*cells, f"{build:.1f} + {suitor:.1f} s", f"{(build + suitor) / python:.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("families", nargs="+", help="as `pairup generate` names them")
    parser.add_argument("--scale", type=int, default=21, help="21 gives 16 million edges, or 8 in the thin families")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--runs", type=int, default=9, help="of pairup's calls; NetworKit runs once")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the matrices for the next time")
    parser.add_argument("--no-networkit", action="store_true")
    options = parser.parse_args()

    print("| Graph | Edges | C++ | Python | Python / C++ | NetworKit: build + Suitor | NetworKit / Python |")
    print("| --- |" + " ---: |" * 6)
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for family in options.families:
            matrix = load(family, options.scale, folder)
            cells = measure(matrix, options.threads, options.runs, not options.no_networkit)
            print(f"| {family} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
