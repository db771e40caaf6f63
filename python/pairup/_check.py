"""Checking pairs and their proof, with no trust in whoever made them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, as_column, contiguous
from ._capacities import for_each_node, implied_sides
from ._files import Path, encoded
from ._reading import checked_seed, read
from ._result import Result


@dataclass(frozen=True)
class Verdict:
    """What `check` found.

    Attributes:
        valid: The mates pair both ways, over edges that may be paired.
        maximal: No such edge joins two free nodes.
        greedy: These are the pairs that `match` returns by default.
        weight: The pairs' total weight; 0 unless they are valid.
        fault: Why the first of those three is false, in words; or "".
        certified: The certificate holds, and proves all that it claims.
        optimal: It proves that no pairs are better.
        upper_bound: No matching weighs more. Infinite unless a certificate for the most weight holds.
        certificate_fault: Why a certificate does not hold, in words; or "".
    """

    valid: bool
    maximal: bool
    greedy: bool
    weight: float
    fault: str
    certified: bool
    optimal: bool
    upper_bound: float
    certificate_fault: str


def check(
    graph: object,
    mates: Any,
    *,
    certificate: Path | None = None,
    capacity: Any = None,
    most_pairs: bool = False,
    seed: int = 0,
    **reading: Any,
) -> Verdict:
    """Checks a matching of `graph`, and its proof in exact arithmetic.

    Args:
        graph: As for `match`.
        mates: A `Result`, whose proof is checked too; or for each node its mate's place in node order, or -1.
            With `capacity`, a k x 2 array of such places.
        certificate: A file from `match` or from the command.
        capacity: As for `match`.
        most_pairs: As for `match`.
        seed: As for `match`.
        **reading: The keywords of `match` that bear on reading the graph and on the order, and `threads`.
    """
    proof = mates._proof if isinstance(mates, Result) else None
    if certificate is not None:
        proof = _core.read_certificate(encoded(certificate))
    ids = _mate_ids(mates) if capacity is None else _pair_ids(mates)
    reading["bipartite"] = implied_sides(capacity, reading.get("bipartite"))
    source, options = read(graph, **reading)
    assert isinstance(source.graph, _core.Graph)
    method = _core.Method()
    method.most_pairs, method.seed = bool(most_pairs), checked_seed(seed)
    if capacity is None:
        return Verdict(*_core.check(source.graph, ids, method, options, proof))
    return Verdict(*_core.b_check(source.graph, for_each_node(capacity, source), ids, method, options, proof))


def _mate_ids(mates: Any) -> Array:
    if isinstance(mates, Result) and mates.mates is None:
        raise ValueError("these pairs were found with a capacity, so give that too")
    column = as_column(mates.mates if isinstance(mates, Result) else mates, "mates")
    ids = np.array(column.tolist()) if column.dtype == object else column
    if len(ids) and (ids.dtype.kind not in "iu" or ids.min() < -1 or ids.max() >= 2**32 - 1):
        raise ValueError("each mate must be a node's place in node order, or -1")
    return contiguous(ids.astype(np.int32), np.int32)


def _pair_ids(pairs: Any) -> Array:
    if isinstance(pairs, Result) and pairs._places is None:
        lower = np.flatnonzero(pairs.mates > np.arange(len(pairs.mates)))
        pairs = np.column_stack([lower, pairs.mates[lower]])
    ids = np.asarray(pairs._places if isinstance(pairs, Result) else pairs)
    if ids.size and (ids.shape[1:] != (2,) or ids.dtype.kind not in "iu" or ids.min() < 0 or ids.max() >= 2**32 - 1):
        raise ValueError("with a capacity, give a k x 2 array of the nodes' places in node order")
    return contiguous(ids.astype(np.uint32).ravel(), np.uint32)
