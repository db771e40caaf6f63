"""pandas' tables. What each holds is guessed by the readers' own code, from the text of its first rows."""

import numbers
from collections.abc import Hashable
from typing import Any

import numpy as np

from . import _core
from ._arrays import as_column, objects
from ._labels import is_missing, number
from ._messages import as_notes, with_keywords
from ._source import Request, Source, as_ids
from ._tables import from_columns
from ._weights import exact_weights

_SAMPLE_ROWS, _SAMPLE_CELLS = 199, 20_000


def from_series(series: Any, request: Request) -> Source:
    if series.index.nlevels != 2:
        raise TypeError("a Series needs an index of two levels, which hold the ends")
    return _from_index(series.to_frame(request.weight if request.names_a_weight else "weight"), request)


def from_frame(frame: Any, request: Request, form: str | None) -> Source:
    """`form` is "matrix" or "table" if the caller has said which."""
    if form != "matrix" and _has_ends_in_index(frame, request):
        return _from_index(frame, request)
    notes: list[str] = []
    if form == "matrix" or not (form or request.columns or request.weight != "weight" or frame.empty):
        is_matrix, labelled, note = _guess_matrix(frame)
        notes = as_notes([note] if form is None else [], None)
        if is_matrix or form == "matrix":
            source = _from_matrix(frame.set_index(frame.columns[0]) if labelled else frame, request)
            source.notes[:0] = notes
            return source
    if frame.shape[1] < 2:
        raise ValueError(f"an edge table needs a source and a target column, but its columns are {list(frame.columns)}")
    if request.columns:
        chosen = [_place(list(frame.columns), name) for name in request.columns]
    else:
        chosen = _guess_columns(frame, _header(frame), request, notes)
    return _from_edges(frame, chosen, request, notes)


def _is_counted(index: Any) -> bool:
    """Whether it is what pandas makes when it is given none."""
    return index.name is None and index.dtype.kind == "i" and np.array_equal(index, np.arange(len(index)))


def _header(frame: Any) -> list[str]:
    return [] if _is_counted(frame.columns) and len(frame) else [_text(name) for name in frame.columns]


def _text(cell: Any) -> str:
    if isinstance(cell, bool | np.bool_):
        return str(int(cell))
    if isinstance(cell, numbers.Complex) and not isinstance(cell, numbers.Integral):
        return repr(float(cell) if isinstance(cell, numbers.Real) else abs(complex(cell)))
    if np.isscalar(cell) or cell is None or type(cell).__name__ in ("NAType", "NaTType"):
        return "NA" if is_missing(cell) else str(cell).encode(errors="replace").decode()
    return str(cell).encode(errors="replace").decode()


def _sample(frame: Any, *, marks_text: bool) -> list[list[str]]:
    """With `marks_text`, a string that would pass for a number does not."""
    top = frame.iloc[: min(_SAMPLE_ROWS, max(8, _SAMPLE_CELLS // max(frame.shape[1], 1)))]

    def text(cell: Any) -> str:
        passes = marks_text and isinstance(cell, str) and (not cell or cell.lstrip("+-.")[:1].isdigit())
        return f"'{_text(cell)}" if passes and cell.count("-") + cell.count("/") < 2 else _text(cell)

    return [[text(cell) for cell in row] for row in top.to_numpy(object).tolist()]


def _guess_matrix(frame: Any) -> tuple[bool, bool, str]:
    """Whether it is one, whether its labels are in its first column rather than its index, and a warning."""
    if frame.empty:
        raise ValueError("the matrix has no cells")
    rows = _sample(frame, marks_text=False)
    is_all, header = len(rows) == len(frame), _header(frame)
    if _is_counted(frame.index):
        return _core.guess_matrix([header, *rows] if header else rows, is_all, bool(header))
    labelled = [[_text(label), *row] for label, row in zip(frame.index, rows, strict=False)]
    is_matrix, _, note = _core.guess_matrix([["", *map(_text, frame.columns)], *labelled], is_all, True)
    return is_matrix, False, note


def _from_matrix(frame: Any, request: Request) -> Source:
    rows, columns = as_column(frame.index.to_flat_index(), "labels"), as_column(frame.columns.to_flat_index(), "labels")
    for side, index in (("rows", frame.index), ("columns", frame.columns)):
        if not index.is_unique:
            raise ValueError(f"two {side} have the label {index[index.duplicated()][0]!r}")
    if len(rows) == len(columns) and _is_counted(frame.index) != _is_counted(frame.columns):
        rows = columns = columns if _is_counted(frame.index) else rows
    # read_csv leaves the header as text where it makes numbers of the index.
    row_of = {str(label): label for label in rows}
    one_set = len(row_of) == len(rows) and set(row_of) == set(map(str, columns)) and not request.bipartite
    if request.bipartite is False and not one_set:
        raise ValueError("bipartite=False needs the same labels on the rows and the columns")
    if one_set:
        columns = objects([row_of[str(label)] for label in columns])
    (node_of_row, node_of_column), labels, count = number(rows, columns, not one_set)

    whole = all(isinstance(kind, np.dtype) and kind.kind in "biu" for kind in frame.dtypes)
    try:
        cells = frame.to_numpy(np.float64, na_value=np.nan).ravel() if not whole else frame.to_numpy(np.float64).ravel()
    except (TypeError, ValueError) as error:
        raise ValueError(f"a matrix holds only numbers: {error}") from None
    places = _core.find_edges(cells, request.options.order)
    row, column = np.divmod(places, len(columns))
    if np.isinf(cells[places]).any():
        raise ValueError("the matrix holds infinity, which is no edge only with lightest=True")
    values = frame.to_numpy()[row, column] if whole else cells[places]
    graph = _core.fold_cells(
        len(labels),
        None if one_set else count,
        node_of_row.astype(np.int32),
        (node_of_column + (0 if one_set else count)).astype(np.int32),
        as_ids(row),
        as_ids(column),
        np.ones(len(places)) if request.weight is None else exact_weights(values),
        int(np.count_nonzero(cells == 0) - np.count_nonzero(cells[places] == 0)),
        request.options,
    )
    return Source(graph, labels, as_notes(graph.warnings, request.bipartite))


def _has_ends_in_index(frame: Any, request: Request) -> bool:
    """Grouping or joining tables of edges also leaves two levels, so the columns have the first say."""
    if frame.index.nlevels != 2 or request.columns:
        return False
    names = [_text(name) for name in frame.columns[:32]]
    if any(_core.are_usual_ends(one, other) for at, one in enumerate(names) for other in names[at + 1 :]):
        return False
    return None not in frame.index.names or sum(kind.kind not in "fbc" for kind in frame.dtypes) < 2


def _from_index(frame: Any, request: Request) -> Source:
    table = frame.reset_index(drop=True)
    for level in (1, 0):
        name = frame.index.names[level]
        table.insert(0, "" if name is None else name, frame.index.get_level_values(level), allow_duplicates=True)
    notes: list[str] = []
    chosen = _guess_columns(table, ["source", "target", *map(_text, frame.columns)], request, notes)
    return _from_edges(table, chosen, request, notes)


def _guess_columns(frame: Any, header: list[str], request: Request, notes: list[str]) -> list[int]:
    names = list(frame.columns)
    named = _place(names, request.weight) if request.names_a_weight else None
    try:
        ends, weights, warnings = _core.guess_columns(
            header, _sample(frame, marks_text=True), named, request.weight is not None
        )
    except ValueError as error:
        raise ValueError(with_keywords(str(error))) from None
    if len(weights) > 1:
        rivals = [names[place] for place in weights]
        raise ValueError(
            f"any of the columns {rivals} could be the weight; name one with weight=, or pass weight=None"
            + ('; or format="matrix" if the rows and columns are the nodes' if notes else "")
        )
    for warning in as_notes(warnings, None):
        if warning.startswith("every edge weighs 1"):
            others = [name for place, name in enumerate(names) if place not in ends]
            warning = f"every edge weighs 1, since none of {others} holds weights; pass weight=None if so meant"
        if header or ends != [0, 1]:  # Columns with no names are as good as a tuple.
            notes.append(warning)
    return ends + weights


def _from_edges(frame: Any, chosen: list[int], request: Request, notes: list[str]) -> Source:
    columns = tuple(frame.iloc[:, place] for place in chosen)
    source = from_columns(columns, request)
    if request.bipartite is None and len(frame):
        hint = _core.two_kinds_hint(
            [_text(end.name) for end in columns[:2]], [_text(end.iloc[0]) for end in columns[:2]]
        )
        if hint and columns[0].isin(columns[1]).any():
            notes.append(with_keywords(hint))
    source.notes += notes
    return source


def _place(headers: list[Any], name: Hashable) -> int:
    places = [place for place, header in enumerate(headers) if header == name]
    places = places or [
        place for place, header in enumerate(headers) if str(header).strip().lower() == str(name).lower()
    ]
    if len(places) > 1:
        raise ValueError(f"{len(places)} columns are called {name!r}; choose by position with columns=")
    if places:
        return places[0]
    if str(name).isdecimal() and 1 <= int(str(name)) <= len(headers):
        return int(str(name)) - 1
    raise ValueError(f"there is no column {name!r}; give one of {headers}, or a position from 1")
