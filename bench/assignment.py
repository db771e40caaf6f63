#!/usr/bin/env python3
"""Times the assignment calls beside SciPy, lap and NetworkX, from Python's arrays to the answer. Checks every total.

Each argument is a size, "sparse", "networks", or "alone:SIZE" for a matrix so large that only pairup is run.
"""

import argparse
import importlib.util
import math
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pairup
import scipy.optimize
import scipy.sparse
import scipy.sparse.csgraph
import scipy.spatial
from pairup import _backend
from timing import race

Maker = Callable[[np.random.Generator, int], Any]


def embeddings(random: np.random.Generator, size: int) -> Any:
    one, other = (side / np.linalg.norm(side, axis=1, keepdims=True) for side in random.normal(size=(2, size, 64)))
    products = one @ other.T
    return np.negative(products, out=products)


KINDS: dict[str, Maker] = {
    "uniform": lambda random, size: random.random((size, size)),
    "clouds": lambda random, size: scipy.spatial.distance.cdist(*random.random((2, size, 2))),
    "ties": lambda random, size: random.integers(1, 11, (size, size)).astype(float),
    "outer": lambda random, size: np.outer(*random.random((2, size))),
    "wide": lambda random, size: random.random((size // 2, 2 * size)),
    "embeddings": embeddings,
}


def total_by(solve: Callable[[Any], Any], matrices: list[Any]) -> float:
    answers = [solve(costs) for costs in matrices]
    return float(sum(costs[answer].sum() for costs, answer in zip(matrices, answers, strict=True)))


def by_lap(costs: Any) -> Any:
    _, columns, _ = importlib.import_module("lap").lapjv(costs, extend_cost=costs.shape[0] != costs.shape[1])
    return np.arange(len(columns)), columns


def dense(size: int, kinds: list[str]) -> Iterator[float]:
    solvers = {"pairup": pairup.linear_sum_assignment, "SciPy": scipy.optimize.linear_sum_assignment}
    if importlib.util.find_spec("lap"):
        solvers["lap"] = by_lap
    for kind in kinds:
        # Several small ones, so that no solver learns its branches.
        matrices = [KINDS[kind](np.random.default_rng(seed), size) for seed in range(max(1, 2000 // size))]
        times = race({name: partial(total_by, solve, matrices) for name, solve in solvers.items()}, 5)
        yield report(f"{kind} {size}", {name: seconds / len(matrices) for name, seconds in times.items()})


def report(title: str, times: dict[str, float]) -> float:
    ratio = min(seconds for name, seconds in times.items() if name != "pairup") / times["pairup"]
    print(
        f"{title:24}", *(f"{name} {seconds * 1e3:9.3f} ms " for name, seconds in times.items()), f"{ratio:7.2f} times"
    )
    return ratio


def sparse_costs(size: int, near: bool) -> Any:
    """Ten entries a row, and a hidden assignment that keeps it feasible."""
    random = np.random.default_rng(size)
    rows, hidden = np.repeat(np.arange(size), 10), random.permutation(size)
    if near:
        points = random.random((size, 2))
        moved = (points + random.normal(0, 0.5 / math.sqrt(size), points.shape))[np.argsort(hidden)]
        columns = scipy.spatial.KDTree(moved).query(points, 10)[1]
    else:
        columns = random.integers(0, size, (size, 10))
    columns[:, -1] = hidden
    matrix = scipy.sparse.csr_array((np.ones(10 * size), (rows, columns.ravel())), shape=(size, size)).tocoo()
    lengths = np.linalg.norm(points[matrix.row] - moved[matrix.col], axis=1) if near else random.random(matrix.nnz)
    matrix.data = np.ceil(lengths * 1e6)
    return matrix.tocsr()


def sparse() -> Iterator[float]:
    # SciPy takes many minutes on a larger one whose entries are near.
    for size, near in ((2_000, False), (2_000, True), (10_000, False), (10_000, True), (30_000, False)):
        costs = sparse_costs(size, near)
        calls = {
            "pairup": partial(
                lambda costs: pairup.match(costs, bipartite=True, lightest=True, exact=True).weight, costs
            ),
            "SciPy": partial(total_by, scipy.sparse.csgraph.min_weight_full_bipartite_matching, [costs]),
        }
        yield report(f"sparse {'near' if near else 'random'} {size}", race(calls, 3))


def networks() -> Iterator[float]:
    networkx = importlib.import_module("networkx")
    for size in (200, 600):
        graph = networkx.gnm_random_graph(size, 5 * size, seed=1)
        for (_, _, data), weight in zip(graph.edges(data=True), np.random.default_rng(1).random(5 * size), strict=True):
            data["weight"] = float(weight)

        def total(solve: Callable[[Any], Any], graph: Any = graph) -> float:
            return math.fsum(graph.edges[pair]["weight"] for pair in solve(graph))

        calls = {
            "pairup": partial(total, lambda graph: _backend.max_weight_matching(_backend.convert_from_nx(graph))),
            "NetworkX": partial(total, networkx.max_weight_matching),
        }
        yield report(f"network {size}", race(dict(calls), 3))


def alone(size: int, kinds: list[str]) -> None:
    """Each call proves its own total."""
    for kind in kinds:
        costs = KINDS[kind](np.random.default_rng(0), size)
        with open("/proc/self/clear_refs", "w") as peak:
            peak.write("5")
        before, start = resident("VmRSS"), time.perf_counter()
        pairup.linear_sum_assignment(costs)
        seconds, extra = time.perf_counter() - start, resident("VmHWM") - before
        print(f"{kind:12}{size} {seconds:8.2f} s {extra / 1e6:7.1f} MB beyond a matrix of {costs.nbytes / 1e6:.0f}")
        del costs


def resident(field: str) -> int:
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) * 1024 for line in status if line.startswith(field))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=["50", "300", "2000", "sparse", "networks"])
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    arguments = parser.parse_args()
    for name in arguments.sets:
        if name.startswith("alone:"):
            alone(int(name[6:]), arguments.kinds)
            continue
        ratios = list(
            sparse() if name == "sparse" else networks() if name == "networks" else dense(int(name), arguments.kinds)
        )
        print(f"{name}: {statistics.geometric_mean(ratios):.2f} times as fast as a mean, {min(ratios):.2f} at least\n")


if __name__ == "__main__":
    main()
