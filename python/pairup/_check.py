"""Checking pairs and their proof, with no trust in whoever made them."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._arrays import Array, as_array, as_column, contiguous
from ._capacities import implied_sides, limits_of
from ._errors import InputError, bad_option, worded
from ._files import Path, encoded
from ._points import Points
from ._reading import read, request_for, set_cost_limit
from ._result import Result
from ._warnings import InputWarning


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
        goal: What `optimal` is about, as a certificate words it: "most-weight", "most-pairs-then-least-cost" and so on.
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
    goal: str = "most-weight"


def check(
    graph: object,
    mates: Any,
    *,
    certificate: Path | None = None,
    capacity: Any = None,
    at_least: Any = None,
    cost_limit: float | None = None,
    exact: bool = False,
    most_pairs: bool | None = None,
    seed: int = 0,
    **reading: Any,
) -> Verdict:
    """Checks a matching of `graph`, and its proof in exact arithmetic.

    A proof from `exact` states its goal. That is the goal of the check, unless `most_pairs`, `cost_limit`, `abs` or
    `lightest` is passed, with any value, or `exact` is true. A proof from `improve` states none, so repeat `abs` for
    that.

    Args:
        graph: As for `match`.
        mates: A `Result`, whose proof is checked too; or for each node its mate's place in node order, or -1.
            With `capacity` or `at_least`, also a k x 2 array of such places; not `Result.pairs`, which holds labels.
        certificate: A file from `match` or from the command.
        capacity: As for `match`.
        at_least: As for `match`.
        cost_limit: As for `match`.
        exact: Take the goal from these keywords, even at their defaults, and not from the proof. Nothing is solved.
        most_pairs: As for `match`.
        seed: As for `match`.
        **reading: The keywords of `match` that bear on reading the graph and on the order, and `threads`.
    """
    proof = mates._proof if isinstance(mates, Result) else None
    if certificate is not None:
        proof = _core.read_certificate(encoded(certificate))
    names_a_goal = (
        exact or most_pairs is not None or cost_limit is not None or "abs" in reading or "lightest" in reading
    )
    magnitude, lightest = reading.get("abs", False), reading.get("lightest", False)
    request = request_for(reading.get("threads", 0), magnitude, lightest, bool(most_pairs), seed)
    if isinstance(graph, Points) and (proof is None or names_a_goal):
        request.imply_lightest(False)
    if cost_limit is not None:
        set_cost_limit(request, cost_limit)
    if proof is not None and not names_a_goal:
        request.take_goal_from(proof)
        reading.update(abs=request.order == _core.Order.magnitude, lightest=request.order == _core.Order.lightest)

    ids = _mate_ids(mates) if capacity is None and at_least is None else _pair_ids(mates)
    reading["bipartite"] = implied_sides(capacity, at_least, reading.get("bipartite"))
    source = read(graph, **reading)
    if proof is not None and isinstance(source.graph, _core.Graph):
        proof = _core.without_doubled_nodes(proof, source.graph)
    notes: list[str] = []
    capacities, minimums = limits_of(capacity, at_least, source, notes)
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    try:
        found = _core.check(source.graph, ids, request, capacities, minimums, proof)
    except InputError as error:
        raise source.with_labels(error) from None
    valid, maximal, greedy, weight, fault, certified, optimal, upper_bound, certificate_fault = found
    faults = worded(fault, source.name_of), worded(certificate_fault, source.name_of)
    return Verdict(valid, maximal, greedy, weight, faults[0], certified, optimal, upper_bound, faults[1], request.goal)


def _mate_ids(mates: Any) -> Array:
    if isinstance(mates, Result) and mates.mates is None:
        raise bad_option("capacity", "these pairs were found with a capacity, so give that too")
    column = as_column(mates.mates if isinstance(mates, Result) else mates, "mates")
    ids = np.array(column.tolist()) if column.dtype == object else column
    if len(ids) and (ids.dtype.kind not in "iu" or ids.min() < -1 or ids.max() >= 2**32 - 1):
        raise InputError("each mate must be a node's place in node order, or -1")
    return contiguous(ids.astype(np.uint32), np.uint32)  # -1 becomes the id for no mate.


def _pair_ids(pairs: Any) -> Array:
    if isinstance(pairs, Result):
        pairs = pairs.mates if pairs._places is None else pairs._places
    ids = as_array(pairs)
    if ids.ndim == 1 and ids.dtype.kind == "i":
        lower = np.flatnonzero(ids >= 0)
        if ids.max(initial=-1) >= len(ids) or ids.min(initial=-1) < -1 or (ids[ids[lower]] != lower).any():
            raise InputError("these mates do not pair both ways; with a capacity, give a k x 2 array of places")
        lower = lower[lower <= ids[lower]]
        ids = np.column_stack([lower, ids[lower]])
    if ids.size and (ids.shape[1:] != (2,) or ids.dtype.kind not in "iu" or ids.min() < 0 or ids.max() >= 2**32 - 1):
        raise InputError("with a capacity or at_least, give a k x 2 array of the nodes' places in node order")
    return contiguous(ids.astype(np.uint32).ravel(), np.uint32)
