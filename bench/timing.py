"""What the benchmarks of the Python package share: generated matrices, and calls that are timed by turns."""

import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse


def generate(name: str) -> Any:
    """The CSR array for FAMILY:SCALE."""
    family, scale = name.split(":")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.mtx"
        command = [sys.executable, "-m", "pairup", "generate", family, "--scale", scale, "-o", str(path)]
        subprocess.run(command, check=True, capture_output=True)
        return scipy.sparse.csr_array(scipy.io.mmread(path), dtype=np.float64)


def race(calls: Mapping[str, Callable[[], Any]], rounds: int, tolerance: float = 1e-9) -> dict[str, float]:
    """Each call's least seconds. They take turns, and one that takes a second is not repeated.

    Those that return a float return a total, and all of those must agree within the relative `tolerance`.
    """
    best = dict.fromkeys(calls, math.inf)
    totals = []
    for turn in range(rounds):
        for name, call in calls.items():
            if turn == 0 or best[name] < 1:
                start = time.perf_counter()
                result = call()
                best[name] = min(best[name], time.perf_counter() - start)
                if isinstance(result, float):
                    totals.append(result)
    if not all(math.isclose(total, totals[0], rel_tol=tolerance) for total in totals):
        raise SystemExit(f"wrong answer: the totals are {totals[: len(calls)]}")
    return best
