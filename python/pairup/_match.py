"""The one call, and what it returns."""

import warnings
from collections.abc import Hashable, Sequence
from typing import Any, Literal

from . import _core
from ._capacities import implied_sides, limits_of
from ._dense import as_plain_costs
from ._errors import InputError
from ._files import Path, encoded
from ._points import Points
from ._reading import choose, read, request_for, set_cost_limit
from ._result import Result, result_of
from ._sentences import counted
from ._warnings import LOST_PRECISION, InputWarning

_READING_DEFAULTS = ("weight", None, None, None, None, None, None, "error", None, None)


def match(
    graph: object,
    threads: int = 0,
    improve: bool = False,
    bipartite: bool | None = None,
    weight: Hashable | None = "weight",
    *,
    exact: bool = False,
    most_pairs: bool = False,
    capacity: Any = None,
    at_least: Any = None,
    cost_limit: float | None = None,
    certificate: Path | None = None,
    gap: float | None = None,
    seed: int = 0,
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
    missing: Literal["error", "skip"] = "error",
    threshold: float | None = None,
    names: Hashable | None = None,
    skip: Sequence[Hashable] | str | None = None,
) -> Result:
    """Returns the greedy matching, which has at least half the greatest possible weight, or a better one.

    Heavier edges go first, and among equals that of the lower nodes, so the pairs are the same on every run. The GIL is
    released meanwhile, and Ctrl-C stops the call.

    Args:
        graph: A SciPy sparse array or matrix, a 2-D array, a NetworkX graph, a table of edges or of scores from pandas,
            polars or Arrow, a tuple (sources, targets[, weights]), a list of such triples, `Points`, or a path. A CSR
            or CSC matrix or a two-sided array may be read where it lies, and must not change during the call.
        threads: At most this many; 0 for `PAIRUP_THREADS`, or else the usable cores.
        improve: Go on to a heavier matching, and prove an upper bound.
        bipartite: Whether rows and columns, or sources and targets, are different nodes even where their labels
            agree. By default only those of a rectangular matrix are. With False, the columns of a square matrix are
            the rows' nodes: by label if they have the rows' labels in any order, and else by position.
        weight: The edge attribute or the column that holds the weights. None makes every edge weigh 1.
        exact: Find the greatest total weight; with `lightest`, the most pairs and among those the least total.
        most_pairs: Find the most pairs, and among those the greatest total. Implies `exact`.
        capacity: How many partners a node may have: a number, an array in node order, a mapping or Series by label
            (1 for those left out), or a tuple of two such for the sources and the targets, which implies `bipartite`.
            With `exact`, the graph must have no odd cycle.
        at_least: How many partners a node should have at least, in the forms of `capacity` (0 for those left out). It
            needs `exact` and no odd cycle. The pairs leave the least total shortfall, and among those are the best.
        cost_limit: With `lightest`, a pair is worth this less its cost, and the pairs have the greatest total worth.
            Implies `exact`. Infinity is no limit.
        certificate: A file to write the proof of `improve` or `exact` to, for `check` or `pairup verify`.
        gap: With `improve`, stop once weight >= (1 - gap) * upper_bound. By default 0.005.
        seed: Any number but 0 picks another fixed order among equal weights.
        engine: All give the same pairs.
        abs: Pair by absolute value.
        lightest: The lightest edge goes first, zero and negative ones too. The half guarantee does not apply.
        repeats: How repeated and opposite edges become one. By default "max", or "min" with `lightest`.
        columns: A table's source, target and perhaps weight, each by its name or its position from 1.
        format: A file's format, if it is not to be detected: "mtx", "metis", "dimacs", "table", "matrix", "sif"
            or "pairup". For a table or a list in memory, "table" or "matrix".
        header: Whether the first row of a table's file names its columns. Detected by default, as are the next three.
        delimiter: The character between its fields, or "tab" or "space".
        decimal: "." or ",".
        encoding: Any name that iconv knows.
        missing: With "skip", a row whose weight is missing or infinite is no edge, and its nodes stay.
        threshold: Keep only the edges of this weight or more; with `lightest`, of this or less.
        names: The column that holds the labels of a matrix's rows, by its name or its position from 1.
        skip: Columns to leave out of a matrix, in the same way. Like `names`, it implies format="matrix". "none"
            confirms that the other rows and columns are all nodes.

    Raises:
        InputError: For a bad graph, file or option, and for a weight that would have to be rounded. It is a ValueError.
        TypeError: If `graph` is none of the kinds above.

    Warns:
        InputWarning: Of edges left out, of minimums that cannot be met, of a capacity for a label that is no node, of
            lost precision, and of an input that can be read in more than one way.
    """
    request = request_for(threads, abs, lightest, most_pairs, seed)
    if isinstance(graph, Points):
        request.imply_lightest(bool(improve))
    if engine != "mailbox":
        request.engine = choose(_core.Engine, engine, "engine")
    if gap is not None:
        request.gap = float(gap)
    if cost_limit is not None:
        set_cost_limit(request, cost_limit)
        exact = True
    request.choose_method(
        bool(improve), bool(exact), capacity is not None, at_least is not None, certificate is not None
    )
    has_limits = capacity is not None or at_least is not None
    if has_limits:
        bipartite = implied_sides(capacity, at_least, bipartite)
    for_reading = (weight, repeats, format, header, delimiter, decimal, encoding, missing, threshold, names)
    is_plain = lightest and columns is None and skip is None and for_reading == _READING_DEFAULTS
    source = (as_plain_costs(graph, bipartite) if is_plain else None) or read(
        graph,
        threads=threads,
        bipartite=bipartite,
        weight=weight,
        abs=abs,
        lightest=lightest,
        repeats=repeats,
        columns=columns,
        format=format,
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        missing=missing,
        threshold=threshold,
        names=names,
        skip=skip,
    )

    capacities = minimums = None
    if has_limits:
        capacities, minimums = limits_of(capacity, at_least, source, source.notes)
    try:
        result = result_of(_core.solve(source.graph, request, capacities, minimums), source, bool(exact or most_pairs))
    except InputError as error:
        raise source.with_labels(error) from None
    if certificate is not None and result._proof is not None:
        _core.write_certificate(result._proof, encoded(certificate))
    pairs_any_edge = most_pairs or (minimums is not None and bool(minimums.any()))
    left_out = _left_out(source.graph, bool(abs), repeats, pairs_any_edge)
    for note in source.notes + left_out + _not_reached(result):
        warnings.warn(note, InputWarning, stacklevel=2)
    return result


def _not_reached(result: Result) -> list[str]:
    notes = [LOST_PRECISION] if result.precision_lost else []
    if result._shortfall and result._short is not None:
        nodes, partners = counted(len(result._short), "node"), counted(result._shortfall, "partner")
        notes.append(f"at_least cannot be met for {nodes}, by {partners} in all; the result's `short` lists them")
    return notes


def _left_out(graph: "_core.Input", magnitude: bool, repeats: str | None, pairs_any_edge: bool) -> list[str]:
    parts = []
    if isinstance(graph, _core.Graph):
        if graph.loops:
            parts.append(f"{counted(graph.loops, 'loop')} (bipartite=True keeps the two ends apart)")
        if graph.repeats and repeats is None:
            parts.append(f"{counted(graph.repeats, 'repeated or opposite edge')} (repeats='sum' adds them up)")
    unwanted = 0 if pairs_any_edge else graph.non_positive
    if unwanted and magnitude:
        parts.append(f"{counted(unwanted, 'edge')} of weight zero (only most_pairs=True and lightest=True pair those)")
    elif unwanted:
        parts.append(
            f"{counted(unwanted, 'edge')} of weight zero or less (see abs=True, lightest=True and most_pairs=True)"
        )
    return [f"left out {'; '.join(parts)}"] if parts else []
