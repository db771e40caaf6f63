"""One level of a multilevel method."""

import importlib
import warnings
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, as_array, as_integers, is_array, is_instance
from ._columnar import is_table
from ._errors import InputError, bad_option
from ._matrices import edges_of, without_padding
from ._points import Points
from ._reading import checked_seed, checked_threads, choose, read_graph, read_options
from ._result import signed
from ._source import Keywords, Source, as_ids
from ._warnings import InputWarning
from ._weights import exact_weights

_Rows: TypeAlias = tuple[Array, Array, Array]  # The offsets, targets and weights of a CSR matrix.


@dataclass(frozen=True, eq=False)
class Level:
    """A coarse graph.

    Attributes:
        graph: A SciPy CSR array with sorted rows. Integer weights are summed in int64, and the others in float64.
        node_weights: The sums, in int64.
        map: Each fine node's coarse node.
    """

    graph: Any
    node_weights: NDArray[np.int64]
    map: NDArray[np.signedinteger[Any]]


def coarsen(
    graph: object,
    node_weights: ArrayLike | None = None,
    max_node_weight: int | None = None,
    groups: ArrayLike | None = None,
    rating: Literal["weight", "expansion", "normalized_cut", "diagonal"] = "weight",
    leftovers: Literal["alone", "two_hop", "join"] = "alone",
    loops: bool = False,
    seed: int = 0,
    abs: bool = False,
    threads: int = 0,
) -> Level:
    """Finds the greedy matching and merges each pair. Needs SciPy.

    Args:
        graph: A symmetric matrix such as (A + A.T) / 2, of which a CSR or CSC one is not copied; or any other graph
            that `match` takes. A masked entry or minus infinity is no edge. The weights must be real.
        node_weights: Integers, none negative; 1 each by default.
        max_node_weight: No nodes are joined if they would weigh more than this together.
        groups: An integer for each node. Only nodes of one group are joined.
        rating: What the order goes by: the weight w; w * w / (c(u) * c(v)) for node weights c;
            w * (1 / d(u) + 1 / d(v)) for weighted degrees d; or w over the greater magnitude of its diagonal entries.
        leftovers: Nodes with no mate stay alone, pair up over a shared neighbour, or join their best neighbour's pair.
        loops: Keep the diagonal and add the inner edges to it, so that the coarse matrix is P.T @ A @ P.
        seed: As for `match`.
        abs: Pair by absolute value. The sums keep their signs.
        threads: As for `match`.

    Raises:
        InputError: For a bad graph or option, and for a sum that overflows.
    """
    options = _core.CoarsenOptions()
    if max_node_weight is not None and max_node_weight != np.inf:
        if not max_node_weight >= 0:
            raise bad_option("max_node_weight", f"max_node_weight is {max_node_weight}; it must not be negative")
        options.max_node_weight = min(int(max_node_weight), 2**63 - 1)
    options.rating = choose(_core.Rating, rating, "rating")
    options.leftovers = choose(_core.Leftovers, leftovers, "leftovers")
    options.seed = checked_seed(seed)
    options.order = _core.Order.magnitude if abs else _core.Order.heaviest
    return _make_level(graph, {"map": None, "node_weights": node_weights, "groups": groups}, loops, threads, options)


def contract(
    graph: object, map: ArrayLike, node_weights: ArrayLike | None = None, loops: bool = False, threads: int = 0
) -> Level:
    """Merges the nodes that `map` gives one number, which must be below their count. The rest is as for `coarsen`."""
    arrays = {"map": as_integers(map, "map"), "node_weights": node_weights, "groups": None}
    return _make_level(graph, arrays, loops, threads, _core.CoarsenOptions())


def _make_level(
    graph: object, arrays: dict[str, Any], loops: bool, threads: int, options: _core.CoarsenOptions
) -> Level:
    sparse = importlib.import_module("scipy.sparse")
    threads = checked_threads(threads)
    options.loops, options.threads = bool(loops), threads
    given, weights, groups = (None if array is None else as_integers(array, name) for name, array in arrays.items())
    with _core.DefaultFloatMode():
        source = _as_source(graph, sparse, threads, options)
    for note in source.notes:
        warnings.warn(note, InputWarning, stacklevel=3)
    fine = cast(_core.Graph, source.graph)
    offsets, targets, sums, node_weights, coarse_map = _core.make_level(fine, given, weights, groups, options)
    count = len(node_weights)
    narrow = max(len(targets), count) < 2**31
    indices: tuple[Array, Array] = (
        (targets.view(np.int32), offsets.astype(np.int32))
        if narrow
        else (targets.astype(np.int64), offsets.view(np.int64))
    )
    matrix = sparse.csr_array((sums, *indices), shape=(count, count))
    matrix.has_canonical_format = True
    return Level(matrix, node_weights, signed(coarse_map))


def _as_source(graph: Any, sparse: Any, threads: int, options: _core.CoarsenOptions) -> Source:
    if isinstance(graph, Points):
        raise TypeError("points cannot be coarsened; give a graph")
    if sparse.issparse(graph):
        _check_square(graph.shape)
        matrix = graph if graph.format in ("csr", "csc") else sparse.csr_array(without_padding(graph))
        return Source(_from_rows(_rows_of_sparse(matrix), sparse, threads))
    if is_array(graph) and not (is_table(graph) or is_instance(graph, "pandas", "Series")):
        return Source(_from_rows(_rows_of_array(graph, _keywords(threads)), sparse, threads))
    source = read_graph(graph, _keywords(threads))
    needs_loops = options.loops or options.rating == _core.Rating.diagonal
    if needs_loops and (loops := cast(_core.Graph, source.graph).loops):
        source.notes.append(
            f"the graph's loops ({loops}) were left out; only a NumPy or SciPy matrix keeps its diagonal"
        )
    return source


def _keywords(threads: int) -> Keywords:
    """Complex weights are refused, since the sum of their magnitudes would pass for the magnitude of their sum."""
    return Keywords(read_options(threads, False, False, None), takes_complex=False)


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the matrix must be square, not of the shape {shape}")


def _rows_of_array(array: Any, keywords: Keywords) -> _Rows:
    values = as_array(array)
    _check_square(values.shape)
    present = edges_of(array, values, keywords)
    offsets = np.concatenate([[0], np.count_nonzero(present, axis=1).cumsum()])
    targets = np.broadcast_to(np.arange(len(values), dtype=np.int32), values.shape)[present]
    return offsets, targets, keywords.weights_of(values[present])


def _rows_of_sparse(matrix: Any) -> _Rows:
    offsets = as_ids(matrix.indptr)
    weights = exact_weights(matrix.data[: offsets[-1]], takes_complex=False)
    return offsets, as_ids(matrix.indices[: offsets[-1]]), weights


def _from_rows(arrays: _Rows, sparse: Any, threads: int) -> _core.Graph:
    """A matrix keeps its diagonal, and SciPy's rule that entries given twice add up."""
    # With the lightest first, no time is spent on counting the edges that could not be paired.
    if viewed := _core.view(*arrays, read_options(threads, False, True, None)):
        return viewed
    offsets, targets, weights = arrays
    if (weights == -np.inf).any():
        allowed = sparse.csr_array((weights, targets, offsets), (len(offsets) - 1,) * 2, copy=True)
        allowed.check_format()
        allowed.sum_duplicates()
        allowed.data[allowed.data == -np.inf] = 0
        allowed.eliminate_zeros()
        return _from_rows(_rows_of_sparse(allowed), sparse, threads)
    try:
        return _core.validated(*arrays, checked_threads(threads))
    except InputError as error:
        if error.kind != "not_symmetric":
            raise
        raise InputError(f"{error}, as (A + A.T) / 2 does", error.kind, nodes=error.nodes) from None
