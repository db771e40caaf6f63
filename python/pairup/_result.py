"""What a matching call returns."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core


@dataclass(frozen=True, eq=False)
class Result:
    """A matching.

    Attributes:
        pairs: A k x 2 array with each pair once, under the caller's labels: the lower node first, in node order.
        weight: The pairs' total weight, summed exactly and rounded once.
        mates: For each node, its mate's place in node order, or -1. None with `capacity`.
        upper_bound: With `improve`, a weight that no matching exceeds; else None.
        prices: With `improve`, the bound's proof: a price for each node, such that no edge outweighs its two ends'.
        optimal: Whether the pairs are proven the best that there are, as with `exact`.
    """

    pairs: NDArray[Any]
    weight: float
    mates: NDArray[np.signedinteger[Any]] | Any  # None with a capacity; Any spares other callers a test for that.
    upper_bound: float | None
    prices: NDArray[np.float64] | None = field(repr=False)
    _labels: NDArray[Any] | None = field(repr=False)
    optimal: bool = False
    _proof: _core.Certificate | None = field(default=None, repr=False)
    _left_count: int | None = field(default=None, repr=False)
    _places: NDArray[np.uint32] | None = field(default=None, repr=False)  # The pairs, where there are no mates.

    @property
    def unpaired(self) -> NDArray[Any] | tuple[NDArray[Any], NDArray[Any]]:
        """The labels of the nodes with no partner; in a bipartite graph, those of each side."""
        nodes, cut = self.nodes, self._left_count
        alone = self.mates < 0 if self._places is None else np.bincount(self._places.ravel(), minlength=len(nodes)) == 0
        return nodes[alone] if cut is None else (nodes[:cut][alone[:cut]], nodes[cut:][alone[cut:]])

    @property
    def nodes(self) -> NDArray[Any]:
        """The labels, in node order."""
        return np.arange(len(self.mates)) if self._labels is None else self._labels


def signed(mates: NDArray[np.uint32]) -> NDArray[np.signedinteger[Any]]:
    if len(mates) <= 2**31:
        return mates.view(np.int32)
    return (mates + np.uint32(1)).astype(np.int64) - 1
