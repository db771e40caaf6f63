"""From any kind of graph, and the keywords that bear on reading it, to the library's graph."""

import math
import numbers
import operator
import os
from collections.abc import Hashable, Iterable, Sequence
from enum import Enum
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._arrays import as_array, is_array, is_instance
from ._columnar import as_table, is_table
from ._errors import bad_option
from ._files import from_path
from ._frames import from_series, from_table
from ._matrices import from_dense, from_sparse
from ._networks import from_networkx
from ._points import Points, from_points
from ._source import DEFAULT_WEIGHT, Keywords, Source
from ._tables import as_matrix_of_objects, from_columns, from_rows

_Choice = TypeVar("_Choice", bound=Enum)
_PATH = (str, bytes, os.PathLike)
_KINDS_OF_TABLE = ("csv", "tsv", "snap", "konect", "edgelist")
_NO_NAME = (None, DEFAULT_WEIGHT)


def read(
    graph: object,
    *,
    threads: int = 0,
    bipartite: bool | None = None,
    weight: Hashable | None = "weight",
    abs: bool = False,
    lightest: bool = False,
    repeats: str | None = None,
    columns: Sequence[Hashable] | str | None = None,
    format: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: str = "error",
    threshold: float | None = None,
    names: Hashable | None = None,
    skip: Sequence[Hashable] | str | None = None,
) -> Source:
    options = read_options(threads, abs, lightest, repeats)
    if missing != "error":
        options.missing = choose(_core.Missing, missing, "missing")
    if threshold is not None:
        if math.isnan(threshold):
            raise bad_option("threshold", "threshold is NaN; give a number")
        options.threshold = float(threshold)
    form = None
    if format in ("matrix", "table") and (isinstance(graph, list) or is_table(graph)):
        form, format = format, None
    elif format == "matrix" and (is_array(graph) or _is_sparse(graph)):
        format = None  # It can be nothing else.
    if names is not None or skip is not None:
        _check_fits_a_matrix("skip" if names is None else "names", graph, form, columns, weight)
        form = "matrix"
    file_only = {"format": format, "header": header, "delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    for name, value in file_only.items():
        if value is not None:
            if not isinstance(graph, _PATH):
                raise bad_option(name, f"{name} applies only to a file")
            _set_file_option(options, name, value)
    sides = None if bipartite is None else bool(bipartite)
    skipped = () if skip is None else _listed(skip)
    keywords = Keywords(options, sides, weight, _column_list(columns, weight), repeats, form, names, skipped)
    with _core.DefaultFloatMode():
        return _read_points(graph, keywords) if isinstance(graph, Points) else read_graph(graph, keywords)


def checked_seed(seed: int) -> int:
    if not isinstance(seed, (int, np.integer)) or not 0 <= int(seed) < 2**64:
        raise bad_option("seed", f"seed is {seed!r}; give a whole number from 0 to 2**64 - 1")
    return int(seed)


def choose(choices: type[_Choice], name: str, option: str) -> _Choice:
    try:
        return choices[name]
    except KeyError:
        names = ", ".join(map(repr, choices.__members__))
        raise bad_option(option, f"{option} is {name!r}; give one of {names}") from None


def request_for(threads: int, magnitude: bool, lightest: bool, most_pairs: bool, seed: int) -> _core.Request:
    """What `match` and `check` both ask of the library."""
    request = _core.Request()
    request.threads, request.order = checked_threads(threads), _order_of(magnitude, lightest)
    if most_pairs:
        request.most_pairs = True
    if type(seed) is not int or seed != 0:  # A small problem would feel the test of the usual seed.
        request.seed = checked_seed(seed)
    return request


def set_cost_limit(request: _core.Request, limit: float) -> None:
    """Infinity, which is `lap.lapjv`'s default, stands for none."""
    if not isinstance(limit, (float, numbers.Real)):
        raise bad_option("cost_limit", f"cost_limit is {limit!r}; give a number")
    if limit != math.inf or request.order != _core.Order.lightest:
        request.cost_limit = float(limit)


def checked_threads(threads: int) -> int:
    if (count := operator.index(threads)) < 0:
        raise bad_option("threads", f"threads is {threads}; give a number from 1, or 0 for the default")
    return min(count, 2**31 - 1)


def _is_sparse(graph: object) -> bool:
    return is_instance(graph, "scipy.sparse", "sparray", "spmatrix")


def _order_of(magnitude: bool, lightest: bool) -> _core.Order:
    if magnitude and lightest:
        raise bad_option("abs", "abs and lightest do not go together")
    return _core.Order.magnitude if magnitude else _core.Order.lightest if lightest else _core.Order.heaviest


def read_options(threads: int, magnitude: bool, lightest: bool, repeats: str | None) -> _core.ReadOptions:
    options = _core.ReadOptions()
    options.threads, options.order = checked_threads(threads), _order_of(magnitude, lightest)
    if repeats is not None:
        options.repeats = choose(_core.Repeats, repeats, "repeats")
    return options


def _set_file_option(options: _core.ReadOptions, name: str, value: Any) -> None:
    if name == "delimiter":
        value = {"tab": "\t", "space": " "}.get(value, value)
    if name in ("delimiter", "decimal") and not (len(value) == 1 and value.isascii()):
        raise bad_option(name, f"{name} is {value!r}; give one ASCII character")
    if name == "format":
        value = _core.Format.table if value in _KINDS_OF_TABLE else choose(_core.Format, value, name)
    setattr(options, name, value)


def _check_fits_a_matrix(option: str, graph: object, form: str | None, columns: object, weight: object) -> None:
    if not (isinstance(graph, _PATH) or is_table(graph)):
        raise bad_option(option, f"{option} applies only to a file or a table")
    unfit = {'format="table"': form == "table", "columns=": columns is not None, "weight=": weight not in _NO_NAME}
    for other, is_given in unfit.items():
        if is_given:
            raise bad_option(option, f"{option}= is for a matrix, and cannot go with {other}")


def _listed(columns: Iterable[Hashable] | int) -> list[Hashable]:
    if isinstance(columns, str):
        return list(columns.split(","))
    return list(columns) if isinstance(columns, Iterable) else [columns]


def _column_list(columns: Sequence[Hashable] | str | None, weight: Hashable | None) -> list[Hashable] | None:
    if columns is None:
        return None
    chosen = _listed(columns)
    if len(chosen) not in (2, 3):
        raise bad_option("columns", f"columns is {columns!r}; give a source, a target and perhaps a weight")
    if weight == "weight":
        return chosen
    if chosen[2:] not in ([], [weight]):
        raise bad_option("weight", f"weight is {weight!r}, but columns names {chosen[2]!r}")
    return chosen if weight is None else [*chosen[:2], weight]


def _read_points(points: Points, keywords: Keywords) -> Source:
    unfit = {
        "weight": keywords.weight != "weight",
        "columns": keywords.columns is not None,
        "repeats": keywords.repeats is not None,
        "missing": keywords.options.missing == _core.Missing.skip,
    }
    for name, is_given in unfit.items():
        if is_given:
            raise bad_option(name, f"{name} does not apply to points")
    if keywords.bipartite and points.second is None:
        raise bad_option("bipartite", "sources and targets need two sets of points, but there is one")
    if keywords.bipartite is False and points.second is not None:
        raise bad_option("bipartite", "bipartite=False does not go with two sets of points")
    return from_points(points, keywords.options.threshold)


def read_graph(graph: object, keywords: Keywords) -> Source:
    if isinstance(graph, _PATH):
        return from_path(graph, keywords)
    is_sparse = _is_sparse(graph)
    # The usual inputs are spared the tests for a table, which a small problem would feel.
    if not (is_sparse or isinstance(graph, (np.ndarray, list, tuple))):
        if (table := as_table(graph)) is not None:
            return from_table(table, keywords)
        if is_instance(graph, "pandas", "Series") and not keywords.columns:
            return from_series(graph, keywords)
    if keywords.columns:
        raise bad_option("columns", "columns applies only to a file or a table")
    if isinstance(graph, list):
        if keywords.form != "matrix":
            return from_rows(graph, keywords)
        graph = as_matrix_of_objects(graph)
    if keywords.options.missing == _core.Missing.skip and not isinstance(graph, tuple):
        raise bad_option("missing", "missing applies only to a table of edges")
    if is_instance(graph, "networkx", "Graph"):
        return from_networkx(graph, keywords)
    if keywords.names_a_weight:
        raise bad_option(
            "weight", f"weight is {keywords.weight!r}, but only a table or a NetworkX graph has names for weights"
        )
    if is_sparse:
        return from_sparse(graph, keywords)
    if isinstance(graph, np.ndarray):
        return from_dense(graph, keywords)
    if isinstance(graph, tuple):
        return from_columns(graph, keywords)
    if is_array(graph):
        return from_dense(as_array(graph), keywords)
    raise TypeError(
        "graph must be a SciPy sparse matrix, a 2-D array, a NetworkX graph, a table of pandas, polars or Arrow, "
        f"a tuple (sources, targets, weights), a list of such triples, Points or a path, not {type(graph).__name__}"
    )
