"""Hands pairup's aggregates to PyAMG: two rounds of pairs on each level, as in Notay's AGMG."""

from typing import Any

import numpy as np
import pairup
import pyamg
import scipy.sparse


def aggregate(matrix: Any) -> tuple[Any, Any]:
    """Returns PyAMG's form of the aggregates, and the coarse matrix."""
    first = pairup.coarsen(matrix, rating="diagonal", abs=True, loops=True)
    second = pairup.coarsen(first.graph, rating="diagonal", abs=True, loops=True)
    count = matrix.shape[0]
    members = np.ones(count), second.map[first.map], np.arange(count + 1, dtype=np.int32)
    return scipy.sparse.csr_array(members), second.graph


def solver_for(matrix: Any, aggregate: Any = aggregate) -> Any:
    levels, coarse = [], matrix
    while coarse.shape[0] > 50:
        aggregates, coarse = aggregate(coarse)
        levels.append(("predefined", {"AggOp": aggregates}))
    return pyamg.smoothed_aggregation_solver(
        matrix, aggregate=levels, smooth=None, strength=None, improve_candidates=None
    )


if __name__ == "__main__":
    poisson = pyamg.gallery.poisson((100, 100), format="csr")
    right_side = np.ones(poisson.shape[0])
    solver = solver_for(poisson)
    solution = solver.solve(right_side, tol=1e-8, accel="cg")
    print("levels:", *(level.A.shape[0] for level in solver.levels))
    print("solved:", np.linalg.norm(poisson @ solution - right_side) < 1e-6 * np.linalg.norm(right_side))
