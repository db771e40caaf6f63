"""Edge tables: tuples of columns, and pandas' frames."""

import numbers
from collections.abc import Hashable
from typing import Any

from ._arrays import as_column
from ._labels import number
from ._source import Request, Source, fold
from ._weights import exact_weights

_END_NAMES = (("source", "from"), ("target", "to"))
_WEIGHT_NAMES = ("weight", "score", "value")


def from_columns(columns: tuple[Any, ...], request: Request) -> Source:
    if len(columns) not in (2, 3):
        raise ValueError(f"a tuple must be (sources, targets) or (sources, targets, weights), not {len(columns)} long")
    sources, targets = as_column(columns[0], "sources"), as_column(columns[1], "targets")
    weighted = len(columns) == 3 and columns[2] is not None and request.weight is not None
    weights = exact_weights(columns[2]) if weighted else None
    for name, column in (("targets", targets), ("weights", weights)):
        if column is not None and len(column) != len(sources):
            raise ValueError(f"there are {len(column)} {name} for {len(sources)} sources")
    ends, labels, count = number(sources, targets, bool(request.bipartite))
    right_count = len(labels) - count if request.bipartite else None
    return fold(ends, weights, request, count=count, right_count=right_count, labels=labels)


def from_frame(frame: Any, request: Request) -> Source:
    headers = list(frame.columns)
    if len(headers) < 2:
        raise ValueError(f"an edge table needs a source and a target column, but its columns are {headers}")
    chosen = [_place(headers, name) for name in request.columns] if request.columns else _guess(frame, request)
    source = from_columns(tuple(frame.iloc[:, place] for place in chosen), request)
    if len(chosen) == 2 < len(headers) and request.weight is not None and not request.columns:
        others = [header for place, header in enumerate(headers) if place not in chosen]
        source.notes.append(f"every edge weighs 1, since none of {others} holds numbers; pass weight=None if so meant")
    return source


def _named(headers: list[Any], names: tuple[str, ...]) -> list[int]:
    """The places of these names in any letter case, those of the first name first."""
    return [place for name in names for place, header in enumerate(headers) if str(header).strip().lower() == name]


def _place(headers: list[Any], name: Hashable) -> int:
    places = [place for place, header in enumerate(headers) if header == name] or _named(headers, (str(name).lower(),))
    if len(places) > 1:
        raise ValueError(f"{len(places)} columns are called {name!r}; choose by position with columns=")
    if places:
        return places[0]
    if str(name).isdecimal() and 1 <= int(str(name)) <= len(headers):
        return int(str(name)) - 1
    raise ValueError(f"there is no column {name!r}; give one of {headers}, or a position from 1")


def _guess(frame: Any, request: Request) -> list[int]:
    headers = list(frame.columns)
    weight = [_place(headers, request.weight)] if request.names_a_weight else _named(headers, _WEIGHT_NAMES)[:1]
    ends = [_named(headers, names)[:1] for names in _END_NAMES]
    rest = [place for place in range(len(headers)) if place not in weight + ends[0] + ends[1]]
    if len(rest) < ends.count([]):
        raise ValueError(f"the columns {headers} hold no source and target beside the weight")
    chosen = [named[0] if named else rest.pop(0) for named in ends]
    if request.weight is None:
        return chosen
    if weight or headers == list(range(len(headers))):  # The latter has no header.
        return chosen + (weight or rest[:1])
    numeric = [place for place in rest if _holds_numbers(frame.iloc[:, place])]
    if len(numeric) > 1:
        names = [headers[place] for place in numeric]
        raise ValueError(f"any of the columns {names} could be the weight; name one with weight=, or pass weight=None")
    return chosen + numeric


def _holds_numbers(column: Any) -> bool:
    return column.dtype.kind in "biufc" or any(isinstance(value, numbers.Number) for value in column)
