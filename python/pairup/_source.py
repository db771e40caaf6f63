"""What each kind of input is turned into, and the folding of edges that most of them share."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from . import _core
from ._arrays import Array, contiguous

DEFAULT_WEIGHT = "weight"


@dataclass(frozen=True)
class Request:
    """The caller's choices that bear on reading."""

    options: _core.ReadOptions
    bipartite: bool | None
    weight: Hashable | None
    columns: list[Hashable] | None
    takes_table: bool = False  # Whether the method can do without a graph.

    @property
    def names_a_weight(self) -> bool:
        return self.weight not in (None, DEFAULT_WEIGHT)


@dataclass
class Table:
    """A two-sided array as it lies. It has what `match` reads of a `_core.Graph`."""

    values: Array
    shape: tuple[int, int]  # In memory.
    columns_first: bool
    non_positive: int
    loops = repeats = 0

    @property
    def left_count(self) -> int:
        return self.shape[self.columns_first]


@dataclass
class Source:
    graph: _core.Graph | Table
    labels: Array | None = None  # In node order; None where they are 0, 1, 2 and so on.
    notes: list[str] = field(default_factory=list)


def as_ids(ids: Array) -> Array:
    return contiguous(ids, np.int32 if ids.dtype == np.int32 else np.int64)


def numbered_sides(left_count: int, right_count: int) -> Array:
    return np.concatenate([np.arange(left_count), np.arange(right_count)])


def fold(
    ends: tuple[Array, Array],
    weights: Array | None,
    request: Request,
    *,
    count: int,
    right_count: int | None = None,
    labels: Array | None = None,
) -> Source:
    """Merges edges by the rules for files. With a `right_count`, the targets are nodes of their own, counted from 0."""
    sources, targets = ends
    if weights is not None and not (finite := np.isfinite(weights)).all():
        at = int(finite.argmin())
        edge = [int(sources[at]), int(targets[at]) + (0 if right_count is None else count)]
        one, other = edge if labels is None else labels[edge].tolist()
        cause = "NaN" if np.isnan(weights[at]) else "infinity"
        raise ValueError(f"the edge from {one!r} to {other!r} weighs {cause}; weights must be finite")
    return Source(_core.fold(count, right_count, as_ids(sources), as_ids(targets), weights, request.options), labels)
