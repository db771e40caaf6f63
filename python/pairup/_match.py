"""The one call, and what it returns."""

import re
import warnings
from collections.abc import Hashable, Sequence
from typing import Any, Literal

import numpy as np

from . import _core
from ._capacities import for_each_node, implied_sides
from ._files import Path, encoded
from ._reading import checked_seed, choose, read
from ._result import Result, signed
from ._source import Source, Table


class InputWarning(UserWarning):
    """Some edges were left out, or the input could be read in more than one way."""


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
) -> Result:
    """Returns the greedy matching, which has at least half the greatest possible weight, or a better one.

    Heavier edges go first, and among equals that of the lower nodes, so the pairs are the same on every run. The GIL is
    released meanwhile, and Ctrl-C stops the call.

    Args:
        graph: A SciPy sparse array or matrix, a 2-D NumPy array, a NetworkX graph, a pandas table of edges or of
            scores, a tuple (sources, targets[, weights]), a list of such triples, or a path. A symmetric CSR or CSC
            matrix or a two-sided array is not copied, and must not change during the call.
        threads: At most this many; 0 for every core.
        improve: Go on to a heavier matching, and prove an upper bound.
        bipartite: Whether rows and columns, or sources and targets, are different nodes even where their labels
            agree. By default only those of a rectangular matrix are.
        weight: The edge attribute or the column that holds the weights. None makes every edge weigh 1.
        exact: Find the greatest total weight; with `lightest`, the most pairs and among those the least total.
        most_pairs: Find the most pairs, and among those the greatest total. Implies `exact`.
        capacity: How many partners a node may have: a number, an array in node order, a mapping or Series by label
            (1 for those left out), or a tuple of two such for the sources and the targets, which implies `bipartite`.
            With `exact`, the graph must have no odd cycle.
        certificate: A file to write the proof of `improve` or `exact` to, for `check` or `pairup verify`.
        gap: With `improve`, stop once weight >= (1 - gap) * upper_bound. By default 0.005.
        seed: Any number but 0 picks another fixed order among equal weights.
        engine: All give the same pairs.
        abs: Pair by absolute value.
        lightest: The lightest edge goes first, zero and negative ones too. The half guarantee does not apply.
        repeats: How repeated and opposite edges become one. By default "max", or "min" with `lightest`.
        columns: A table's source, target and perhaps weight, each by its name or its position from 1.
        format: A file's format, if it is not to be detected: "mtx", "metis", "dimacs", "table", "matrix", "sif"
            or "pairup". For a pandas table, "table" or "matrix".
        header: Whether the first row of a table's file names its columns. Detected by default, as are the next three.
        delimiter: The character that parts its fields.
        decimal: "." or ",".
        encoding: Any name that iconv knows.
        missing: With "skip", a row whose weight is missing or infinite is no edge, and its nodes stay.
        threshold: Keep only the edges of this weight or more; with `lightest`, of this or less.

    Raises:
        ValueError: For a bad graph, file or option, and for a weight that would have to be rounded.
        TypeError: If `graph` is none of the kinds above.

    Warns:
        InputWarning: Of edges left out, and of a square matrix that is not symmetric unless `bipartite` is given.
    """
    if gap is not None and not improve:
        raise ValueError("gap needs improve=True")
    if improve and lightest:
        raise ValueError("improve seeks the most weight, so it does not go with lightest; exact does")
    method = _core.Method()
    method.engine = choose(_core.Engine, engine, "engine")
    method.gap = None if not improve else 0.005 if gap is None else float(gap)
    method.exact, method.most_pairs = bool(exact or most_pairs), bool(most_pairs)
    method.seed = checked_seed(seed)
    for name, asked in {"improve": improve, "engine": engine != "mailbox", "seed": seed}.items():
        if method.exact and asked:
            raise ValueError(f"{'most_pairs' if most_pairs else 'exact'} does not go with {name}")
    if capacity is not None and (improve or engine == "protocol"):
        raise ValueError(f"capacity does not go with {'improve' if improve else 'the protocol engine'}")
    if certificate is not None and not (improve or method.exact):
        raise ValueError("certificate needs improve=True or exact=True")
    source, options = read(
        graph,
        threads=threads,
        bipartite=implied_sides(capacity, bipartite),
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
        takes_table=not improve and engine == "mailbox" and capacity is None,
    )

    result = _mates(source, method, options) if capacity is None else _partners(source, capacity, method, options)
    if certificate is not None and result._proof is not None:
        _core.write_certificate(result._proof, encoded(certificate))
    for note in source.notes + _left_out(source.graph, options.order, repeats, most_pairs):
        warnings.warn(note, InputWarning, stacklevel=2)
    return result


def _mates(source: Source, method: _core.Method, options: _core.ReadOptions) -> Result:
    given, labels = source.graph, source.labels
    mates, pairs, total, bound, prices, proof = (
        _core.match_table(given.values, *given.shape, given.columns_first, method, options)
        if isinstance(given, Table)
        else _core.match(given, method, options)
    )
    named = pairs if labels is None else labels[pairs]
    return Result(named, total, signed(mates), bound, prices, labels, method.exact, proof, given.left_count)


def _partners(source: Source, capacity: Any, method: _core.Method, options: _core.ReadOptions) -> Result:
    given = source.graph
    assert isinstance(given, _core.Graph)
    labels = np.arange(given.node_count) if source.labels is None else source.labels
    capacities = for_each_node(capacity, source)
    try:
        pairs, total, proof = _core.b_match(given, capacities, method, options)
    except ValueError as error:
        if not (ends := re.search(r"between (\d+) and (\d+)", str(error))):
            raise
        one, other = labels[[int(ends[1]), int(ends[2])]].tolist()
        raise ValueError(str(error).replace(ends[0], f"between {one!r} and {other!r}")) from None
    named = pairs if source.labels is None else labels[pairs]
    return Result(named, total, None, None, None, labels, method.exact, proof, given.left_count, pairs)


def _left_out(graph: _core.Graph | Table, order: _core.Order, repeats: str | None, most_pairs: bool) -> list[str]:
    def count(number: int, noun: str) -> str:
        return f"{number} {noun}{'' if number == 1 else 's'}"

    parts = []
    if graph.loops:
        parts.append(f"{count(graph.loops, 'loop')} (bipartite=True keeps the two ends apart)")
    if graph.repeats and repeats is None:
        parts.append(f"{count(graph.repeats, 'repeated or opposite edge')} (repeats='sum' adds them up)")
    unwanted = 0 if most_pairs else graph.non_positive
    if unwanted and order == _core.Order.magnitude:
        parts.append(f"{count(unwanted, 'edge')} of weight zero (only lightest=True pairs those)")
    elif unwanted:
        parts.append(f"{count(unwanted, 'edge')} of weight zero or less (see abs=True and lightest=True)")
    return [f"left out {'; '.join(parts)}"] if parts else []
