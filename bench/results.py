"""Reads the JSON that pairup-bench-match and peers.py write."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Graph:
    """A family at a scale, or a file (with no scale), in certain element types."""

    source: str
    scale: int | None
    weights: str
    indices: str


@dataclass(frozen=True)
class Case:
    graph: Graph
    isa: str  # empty for a peer
    engine: str
    threads: int


@dataclass
class Results:
    counters: dict[Case, dict[str, Any]] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)
    context: dict[str, Any] = field(default_factory=dict)

    def milliseconds(self, case: Case) -> float | None:
        return self.counters[case]["best_ms"] if case in self.counters else None

    def ratio(self, slower: Case, faster: Case) -> float | None:
        """How many times as fast the second is, if both were measured."""
        above, below = self.milliseconds(slower), self.milliseconds(faster)
        return above / below if above and below else None

    def label(self, graph: Graph, isa: str = "", *, scale: bool = True) -> str:
        """Names a graph by its source and by whatever else differs within these results."""
        graphs = {case.graph for case in self.counters}
        parts = [graph.source]
        if scale and graph.scale is not None and len({each.scale for each in graphs} - {None}) > 1:
            parts.append(f"scale {graph.scale}")
        if len({each.weights for each in graphs}) > 1:
            parts.append(f"{graph.weights} weights")
        if len({each.indices for each in graphs}) > 1:
            parts.append(f"{graph.indices}-bit")
        if isa and len({case.isa for case in self.counters} - {""}) > 1:
            parts.append(isa)
        return ", ".join(parts)


def read(paths: Iterable[Path]) -> Results:
    """Merges the runs. Of a case that was measured several times, the fastest counts."""
    results = Results()
    for path in paths:
        try:
            run = json.loads(path.read_text(encoding="utf-8", errors="replace"))
            results.context |= run["context"]
            for entry in run["benchmarks"]:
                _add(results, entry)
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(f"{path} is not a whole run of pairup-bench-match or peers.py ({error!r})") from error
    return results


def _add(results: Results, entry: dict[str, Any]) -> None:
    if entry.get("error_occurred"):
        results.failures.append(f"{entry['name']}: {entry['error_message']}")
    elif entry["run_type"] == "iteration":
        case = _case_of(entry["name"])
        results.counters[case] = min(results.counters.get(case, entry), entry, key=lambda each: each["best_ms"])


def _case_of(name: str) -> Case:
    parts = dict(part.split(":", 1) for part in name.split("/") if ":" in part)
    source = parts.get("family") or parts["file"].replace("\\", "/")
    graph = Graph(source, int(parts["scale"]) if "scale" in parts else None, parts["weights"], parts["indices"])
    return Case(graph, parts.get("isa", ""), parts["engine"], int(parts["threads"]))
