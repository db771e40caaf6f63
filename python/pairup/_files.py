"""Files, which the library reads."""

import os
import re
from typing import TypeAlias

from . import _core
from ._arrays import objects
from ._source import Request, Source, numbered_sides

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

_KEYWORDS = {
    "--abs": "abs=True",
    "--bipartite": "bipartite=True",
    "--lightest": "lightest=True",
    "--header": "header=True",
    "--no-header": "header=False",
    **{f"--{name}": f"{name}=..." for name in ("columns", "decimal", "delimiter", "encoding", "format", "repeats")},
}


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
        raise ValueError(_with_keywords(str(error))) from None
    if request.bipartite is False and graph.left_count is not None:
        raise ValueError(f"{os.fsdecode(name)} holds a bipartite graph, but bipartite=False was passed")

    names = graph.names()
    if names is None:
        left_count = graph.node_count if graph.left_count is None else graph.left_count
        names = numbered_sides(left_count, graph.node_count - left_count) + 1
    notes = [_with_keywords(note) for note in graph.warnings if request.bipartite is None or "--bipartite" not in note]
    return Source(graph, objects(names) if isinstance(names, list) else names, notes)


def _with_keywords(message: str) -> str:
    """The library's messages name the command's flags."""
    keywords = [_KEYWORDS[flag] for flag in dict.fromkeys(re.findall("--[a-z-]+", message)) if flag in _KEYWORDS]
    return f"{message} (in Python: {', '.join(keywords)})" if keywords else message
