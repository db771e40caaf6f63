"""The library's messages name the command's flags. Here they gain the keywords."""

import re

_KEYWORDS = {
    "--abs": "abs=True",
    "--bipartite": "bipartite=True",
    "--lightest": "lightest=True",
    "--header": "header=True",
    "--no-header": "header=False",
    "--missing": 'missing="skip"',
    **{f"--{name}": f"{name}=..." for name in ("columns", "decimal", "delimiter", "encoding", "format", "repeats")},
}


def with_keywords(message: str) -> str:
    keywords = [_KEYWORDS[flag] for flag in dict.fromkeys(re.findall("--[a-z-]+", message)) if flag in _KEYWORDS]
    return f"{message} (in Python: {', '.join(keywords)})" if keywords else message


def as_notes(warnings: list[str], bipartite: bool | None) -> list[str]:
    """Leaves out those that the caller has settled."""
    return [with_keywords(note) for note in warnings if note and (bipartite is None or "--bipartite" not in note)]
