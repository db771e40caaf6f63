"""The one call, and what it returns."""

import operator
import os
import sys
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._files import from_path
from ._matrices import from_dense, from_sparse
from ._networks import from_networkx
from ._source import Request, Source
from ._tables import from_columns, from_frame

_Choice = TypeVar("_Choice", bound=Enum)
_PATH = (str, bytes, os.PathLike)
_KINDS_OF_TABLE = ("csv", "tsv", "snap", "konect", "edgelist")


class InputWarning(UserWarning):
    """Some edges were left out, or the input could be read in more than one way."""


@dataclass(frozen=True, eq=False)
class Result:
    """A matching.

    Attributes:
        pairs: A k x 2 array with each pair once, under the caller's labels: the lower node first, in node order.
        weight: The pairs' total weight, summed exactly and rounded once.
        mates: For each node, its mate's place in node order, or -1.
        upper_bound: With `improve`, a weight that no matching exceeds; else None.
        prices: With `improve`, the bound's proof: a price for each node, such that no edge outweighs its two ends'.
    """

    pairs: NDArray[Any]
    weight: float
    mates: NDArray[np.signedinteger[Any]]
    upper_bound: float | None
    prices: NDArray[np.float64] | None = field(repr=False)
    _labels: NDArray[Any] | None = field(repr=False)

    @property
    def nodes(self) -> NDArray[Any]:
        """The labels, in node order."""
        return np.arange(len(self.mates)) if self._labels is None else self._labels


def match(
    graph: object,
    threads: int = 0,
    improve: bool = False,
    bipartite: bool | None = None,
    weight: Hashable | None = "weight",
    *,
    gap: float | None = None,
    engine: Literal["mailbox", "protocol", "sequential"] = "mailbox",
    abs: bool = False,
    lightest: bool = False,
    repeats: Literal["max", "min", "sum"] | None = None,
    columns: Sequence[Hashable] | str | None = None,
    format: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Result:
    """Returns the greedy matching, which has at least half the greatest possible weight.

    Heavier edges go first, and among equals that of the lower nodes, so the pairs are the same on every run. The GIL is
    released meanwhile, and Ctrl-C stops the call.

    Args:
        graph: A SciPy sparse array or matrix, a 2-D NumPy array, a NetworkX graph, a pandas table of edges, a tuple
            (sources, targets[, weights]), or a path. A symmetric CSR or CSC matrix is not copied, and must not change
            during the call.
        threads: At most this many; 0 for every core.
        improve: Go on to a heavier matching, and prove an upper bound.
        bipartite: Whether rows and columns, or sources and targets, are different nodes even where their labels
            agree. By default only those of a rectangular matrix are.
        weight: The edge attribute or the column that holds the weights. None makes every edge weigh 1.
        gap: With `improve`, stop once weight >= (1 - gap) * upper_bound. By default 0.005.
        engine: All give the same pairs.
        abs: Pair by absolute value.
        lightest: The lightest edge goes first, zero and negative ones too. The half guarantee does not apply.
        repeats: How repeated and opposite edges become one. By default "max", or "min" with `lightest`.
        columns: A table's source, target and perhaps weight, each by its name or its position from 1.
        format: A file's format, if it is not to be detected: "mtx", "metis", "dimacs", "table" or "pairup".
        header: Whether the first row of a table's file names its columns. Detected by default, as are the next three.
        delimiter: The character that parts its fields.
        decimal: "." or ",".
        encoding: Any name that iconv knows.

    Raises:
        ValueError: For a bad graph, file or option, and for a weight that would have to be rounded.
        TypeError: If `graph` is none of the kinds above.

    Warns:
        InputWarning: Of edges left out, and of a square matrix that is not symmetric unless `bipartite` is given.
    """
    if gap is not None and not improve:
        raise ValueError("gap needs improve=True")
    if improve and lightest:
        raise ValueError("improve seeks the most weight, so it does not go with lightest")
    chosen_engine = _choose(_core.Engine, engine, "engine")
    options = _options(threads, abs, lightest, repeats)
    file_only = {"format": format, "header": header, "delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    for name, value in file_only.items():
        if value is not None:
            if not isinstance(graph, _PATH):
                raise ValueError(f"{name} applies only to a file")
            _set_file_option(options, name, value)
    sides = None if bipartite is None else bool(bipartite)
    source = _read(graph, Request(options, sides, weight, _column_list(columns, weight)))

    goal = None if not improve else 0.005 if gap is None else float(gap)
    mates, pairs, total, bound, prices = _core.match(source.graph, chosen_engine, options.order, options.threads, goal)
    for note in source.notes + _left_out(source.graph, options.order, repeats):
        warnings.warn(note, InputWarning, stacklevel=2)
    labels = source.labels
    return Result(pairs if labels is None else labels[pairs], total, _signed(mates), bound, prices, labels)


def _choose(choices: type[_Choice], name: str, option: str) -> _Choice:
    if name not in choices.__members__:
        raise ValueError(f"{option} is {name!r}; give one of {', '.join(map(repr, choices.__members__))}")
    return choices[name]


def _options(threads: int, magnitude: bool, lightest: bool, repeats: str | None) -> _core.ReadOptions:
    if operator.index(threads) < 0:
        raise ValueError(f"threads is {threads}; give a number from 1, or 0 for every core")
    if magnitude and lightest:
        raise ValueError("abs and lightest do not go together")
    options = _core.ReadOptions()
    options.threads = min(operator.index(threads), 2**31 - 1)
    options.order = _core.Order.magnitude if magnitude else _core.Order.lightest if lightest else _core.Order.heaviest
    if repeats is not None:
        options.repeats = _choose(_core.Repeats, repeats, "repeats")
    return options


def _set_file_option(options: _core.ReadOptions, name: str, value: Any) -> None:
    if name in ("delimiter", "decimal") and not (len(value) == 1 and value.isascii()):
        raise ValueError(f"{name} is {value!r}; give one ASCII character")
    if name == "format":
        value = _core.Format.table if value in _KINDS_OF_TABLE else _choose(_core.Format, value, name)
    setattr(options, name, value)


def _column_list(columns: Sequence[Hashable] | str | None, weight: Hashable | None) -> list[Hashable] | None:
    if columns is None:
        return None
    chosen: list[Hashable] = list(columns.split(",") if isinstance(columns, str) else columns)
    if len(chosen) not in (2, 3):
        raise ValueError(f"columns is {columns!r}; give a source, a target and perhaps a weight")
    if weight == "weight":
        return chosen
    if chosen[2:] not in ([], [weight]):
        raise ValueError(f"weight is {weight!r}, but columns names {chosen[2]!r}")
    return chosen if weight is None else [*chosen[:2], weight]


def _is_instance(graph: object, module: str, *classes: str) -> bool:
    """Imports nothing: whoever has such an object has loaded its module."""
    loaded = sys.modules.get(module)
    return any(isinstance(graph, getattr(loaded, name, ())) for name in classes)


def _read(graph: object, request: Request) -> Source:
    if isinstance(graph, _PATH):
        return from_path(graph, request)
    if _is_instance(graph, "pandas", "DataFrame"):
        return from_frame(graph, request)
    if request.columns:
        raise ValueError("columns applies only to a file or a pandas table")
    if _is_instance(graph, "networkx", "Graph"):
        return from_networkx(graph, request)
    if request.names_a_weight:
        raise ValueError(f"weight is {request.weight!r}, but only a table or a NetworkX graph has names for weights")
    if _is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        return from_sparse(graph, request)
    if isinstance(graph, np.ndarray):
        return from_dense(graph, request)
    if isinstance(graph, tuple):
        return from_columns(graph, request)
    raise TypeError(
        "graph must be a SciPy sparse matrix, a 2-D NumPy array, a NetworkX graph, a pandas table, a tuple "
        f"(sources, targets, weights) or a path, not {type(graph).__name__}"
    )


def _left_out(graph: _core.Graph, order: _core.Order, repeats: str | None) -> list[str]:
    def count(number: int, noun: str) -> str:
        return f"{number} {noun}{'' if number == 1 else 's'}"

    parts = []
    if graph.loops:
        parts.append(f"{count(graph.loops, 'loop')} (bipartite=True keeps the two ends apart)")
    if graph.repeats and repeats is None:
        parts.append(f"{count(graph.repeats, 'repeated or opposite edge')} (repeats='sum' adds them up)")
    if graph.non_positive and order == _core.Order.magnitude:
        parts.append(f"{count(graph.non_positive, 'edge')} of weight zero (only lightest=True pairs those)")
    elif graph.non_positive:
        parts.append(f"{count(graph.non_positive, 'edge')} of weight zero or less (see abs=True and lightest=True)")
    return [f"left out {'; '.join(parts)}"] if parts else []


def _signed(mates: NDArray[np.uint32]) -> NDArray[np.signedinteger[Any]]:
    if len(mates) <= 2**31:
        return mates.view(np.int32)
    return (mates + np.uint32(1)).astype(np.int64) - 1
