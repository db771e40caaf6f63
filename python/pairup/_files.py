"""Files, which the library reads."""

import os
from typing import TypeAlias

from . import _core
from ._arrays import objects
from ._messages import as_notes, with_keywords
from ._source import Request, Source, numbered_sides

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("the path holds a null character")
    return name


def from_path(path: Path, request: Request) -> Source:
    if not request.columns and (request.weight is None or request.names_a_weight):
        raise ValueError("choose a file's weights with columns=[source, target, weight], or none with only the two")
    name = encoded(path)
    request.options.bipartite = bool(request.bipartite)
    request.options.columns = [str(column) for column in request.columns or ()]
    try:
        graph = _core.read(name, request.options)
    except ValueError as error:
        raise ValueError(with_keywords(str(error))) from None
    if request.bipartite is False and graph.left_count is not None:
        raise ValueError(f"{os.fsdecode(name)} holds a bipartite graph, but bipartite=False was passed")

    names = graph.names()
    if names is None:
        left_count = graph.node_count if graph.left_count is None else graph.left_count
        names = numbered_sides(left_count, graph.node_count - left_count) + 1
    return Source(
        graph, objects(names) if isinstance(names, list) else names, as_notes(graph.warnings, request.bipartite)
    )
