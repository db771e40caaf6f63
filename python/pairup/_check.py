"""Checking pairs and their proof, with no trust in whoever made them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _core
from ._arrays import as_column, contiguous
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
    most_pairs: bool = False,
    seed: int = 0,
    **reading: Any,
) -> Verdict:
    """Checks a matching of `graph`, and its proof in exact arithmetic.

    Args:
        graph: As for `match`.
        mates: A `Result`, whose proof is checked too; or for each node its mate's place in node order, or -1.
        certificate: A file from `match` or from the command.
        most_pairs: As for `match`.
        seed: As for `match`.
        **reading: The keywords of `match` that bear on reading the graph and on the order, and `threads`.
    """
    proof = mates._proof if isinstance(mates, Result) else None
    if certificate is not None:
        proof = _core.read_certificate(encoded(certificate))
    column = as_column(mates.mates if isinstance(mates, Result) else mates, "mates")
    ids = np.array(column.tolist()) if column.dtype == object else column
    if len(ids) and (ids.dtype.kind not in "iu" or ids.min() < -1 or ids.max() >= 2**32 - 1):
        raise ValueError("each mate must be a node's place in node order, or -1")
    source, options = read(graph, **reading)
    assert isinstance(source.graph, _core.Graph)
    method = _core.Method()
    method.most_pairs, method.seed = bool(most_pairs), checked_seed(seed)
    return Verdict(*_core.check(source.graph, contiguous(ids.astype(np.int32), np.int32), method, options, proof))
