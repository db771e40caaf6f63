"""A stand-in for SciPy's solver of the assignment problem."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

_NATIVE = frozenset(map(np.dtype, (np.float64, np.float32, np.int64, np.int32)))


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> tuple[NDArray[Any], NDArray[Any]]:
    """Solves the assignment problem, as `scipy.optimize.linear_sum_assignment` does.

    Args:
        cost_matrix: A 2-D array. Infinity forbids a pair; with `maximize`, minus infinity does.
        maximize: Seek the greatest total rather than the least.

    Returns:
        The rows that have a column, rising, and those columns. Every row has one, or else every column.

    Raises:
        ValueError: If the matrix has another shape, NaN or the other infinity, or if no full assignment exists.
        TypeError: If its entries are not real numbers.
    """
    costs = np.asarray(cost_matrix)
    if costs.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {costs.ndim} array")
    if costs.dtype not in _NATIVE:
        # SciPy converts the numbers in a list, such as fractions, but not those in an array.
        casting: Any = "unsafe" if costs.dtype == object and costs is not cost_matrix else "safe"
        with _core.DefaultFloatMode():
            costs = costs.astype(np.float64, casting=casting)
    flags = costs.flags
    by_columns = flags.f_contiguous and not flags.c_contiguous
    if not (flags.aligned and flags.forc):
        costs, by_columns = np.array(costs, order="C"), False
    try:
        ends = _core.assign_all(costs.T if by_columns else costs, by_columns, bool(maximize))
    except ValueError as error:
        if "weights must be finite" not in str(error):
            raise
        raise ValueError(f"matrix contains invalid numeric entries: {error}") from None
    if ends.shape[1] < min(costs.shape):
        raise ValueError(f"cost matrix is infeasible: at most {ends.shape[1]} pairs are allowed, of {min(costs.shape)}")
    return ends[0], ends[1]
