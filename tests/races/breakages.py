#!/usr/bin/env python3
"""Breaks the engines in one plausible way at a time, in a copy of the sources, and says which checks notice.

    tests/races/breakages.py [NAME...]

Beside the faults listed here, every memory order in the library is weakened in turn. Fails if a breakage goes unnoticed
with no reason given, or no longer applies. The checks are the short ones that every test run makes.
"""

import itertools
import os
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "build" / "breakages"


@dataclass(frozen=True)
class Breakage:
    """In `file`, within the one `context`, the expression `right` becomes `wrong`."""

    name: str
    file: str
    context: str
    right: str
    wrong: str


@dataclass(frozen=True)
class Check:
    name: str
    preset: str
    program: str
    tests: str


CHECKS = [
    Check("stress", "release", "test_races", "[stress]"),
    Check("schedules", "release", "test_schedules", "~[deep]"),
    Check("mishaps", "release", "test_races", "[mishap]"),
]
# It needs a build of its own, so it is asked only about what the others miss.
LAST_RESORT = Check("stress under ThreadSanitizer", "tsan", "test_races", "[stress]")

MAILBOXES = "src/engines/mailbox/post/mailboxes.hpp"
CREW = "src/engines/mailbox/plans/crew.cpp"
REGIONS = "src/engines/mailbox/plans/regions.cpp"
TIES = "src/engines/mailbox/plans/ties_first.cpp"
TIED = "src/engines/mailbox/plans/ties/tied.cpp"
HANDLER = "src/engines/mailbox/handler/handler.cpp"
TURNS = "src/runtime/turns.hpp"
PIECES = "src/runtime/concatenate.hpp"
WAVES = "src/runtime/waves.hpp"
SLOTS = "src/engines/protocol/mailboxes.hpp"
QUEUE = "src/runtime/ready_queue.hpp"

ACQUIRE, RELEASE, RELAXED = (f"std::memory_order_{order}" for order in ("acquire", "release", "relaxed"))
FIRST_LOOK = "lowest_bit(waiting & ~stepping & ~stepped_on) - 1"
RAISE = f"expect_held(1, Schedule::atomic(unfinished_).fetch_add(ids.size(), {RELAXED}))"

FAULTS = [
    Breakage("no-second-look", MAILBOXES, "stands = {};", "glance(target) == held", "true"),
    Breakage("unlocked-post", CREW, "if ({}) return handler(lane, T", "team.size() == 1", "true"),
    Breakage("unopened-region", REGIONS, "acquire) != {};", "count", f"Schedule::atomic(opened).load({RELAXED})"),
    Breakage("early-finish", WAVES, "units += {};", "count", "(queue.finish(count), 0)"),
    Breakage("lost-heavier", TIES, "if ({}) throw TooManyHeavier();\n      }}", "has_heavier", "false"),
    Breakage("hasty-step", TIED, "return stepping & ({});", FIRST_LOOK, "UINT64_MAX"),
    Breakage("seedless-choice", HANDLER, "untied = {};", "request.target() == highest[at].target()", "true"),
    Breakage("deaf-wait", TURNS, "{};", "team.checkpoint()", "void()"),
    Breakage("deaf-sum", PIECES, "{};", "team_.checkpoint()", "void()"),
    Breakage("lost-wake", SLOTS, "== {};", "sleeper", "Slot{4}"),
    Breakage(
        "late-count",
        QUEUE,
        "{};\n    queue_.push(ids);",
        RAISE,
        f"(queue_.push(ids), {RAISE}, void(ids = ids.first(0)))",
    ),
    Breakage("empty-means-done", QUEUE, "if ({}) return 0;", "done()", "true"),
]

WEAKER = {"acquire": ["relaxed"], "release": ["relaxed"], "acq_rel": ["acquire", "release"]}
ORDER = re.compile(rf"(?<![=!]= )std::memory_order_({'|'.join(WEAKER)})")
# The orders here only tell an observer what ConcurrentQueue or a mutex does.
DESCRIPTIONS = ("src/runtime/id_queue.cpp", "src/io/text/text_source.cpp")

# Weakenings that no check can notice, and why.
HARMLESS = {
    "vector/words-inl:1:relaxed": "unchecked: the checks observe the portable kernels, which make the same loads",
    "post/mailboxes:1:release": "harmless: the head that it swaps out was acquired when it was read, and never recurs",
    "post/mailboxes:2:relaxed": "harmless: a stale remainder only drops a node, which asks again and then acquires",
}


def tracked_files() -> list[str]:
    listing = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True)
    return [file for file in listing.stdout.split("\0") if file]


def weaken(file: str, text: str, names: list[str]) -> str:
    """Puts a switch on every memory order. Each is named by its file, its place there and what it becomes."""
    places = itertools.count(1)

    def switch(found: re.Match[str]) -> str:
        place = next(places)
        choices = ""
        for weaker in WEAKER[found[1]]:
            names.append(f"{'/'.join(Path(file).with_suffix('').parts[-2:])}:{place}:{weaker}")
            choices += f'BROKEN("{names[-1]}") ? std::memory_order_{weaker} : '
        return f"({choices}{found[0]})"

    return "".join(
        line if line.lstrip().startswith("//") else ORDER.sub(switch, line) for line in text.splitlines(True)
    )


# All go into one build, and a variable picks the one that is live: a build for each would take far longer.
SWITCH = """#include <cstdlib>
#include <string_view>
#define BROKEN(name) [] { static const bool on = std::getenv("BREAKAGE") == std::string_view(name); return on; }()
"""


def with_breakages(file: str, names: list[str]) -> bytes:
    content = (ROOT / file).read_bytes()
    if not file.startswith("src/") or not file.endswith("pp") or file in DESCRIPTIONS:
        return content
    text = content.decode()
    for fault in (fault for fault in FAULTS if fault.file == file):
        place = fault.context.format(fault.right)
        if text.count(place) != 1:
            sys.exit(f"{fault.name}: {file} no longer has exactly one `{place}`")
        text = text.replace(place, fault.context.format(f'(BROKEN("{fault.name}") ? {fault.wrong} : {fault.right})'))
        names.append(fault.name)
    text = weaken(file, text, names)
    return (SWITCH + text).encode() if "BROKEN" in text else content


def update_copy() -> list[str]:
    """Returns the breakages' names. Leaves unchanged files alone, so that a second run builds little."""
    names: list[str] = []
    for file in tracked_files():
        copy, content = COPY / file, with_breakages(file, names)
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    return names


def build(*arguments: str) -> None:
    result = subprocess.run(["cmake", *arguments], cwd=COPY, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stdout + result.stderr)


def limit_processor_time() -> None:
    """A hung engine spins. Unlike the clock, this does not mistake a busy machine for that."""
    resource.setrlimit(resource.RLIMIT_CPU, (120, 120))


def passes(check: Check, breakage: str) -> bool:
    folder = COPY / "build" / check.preset
    command = [str(folder / "tests" / "races" / check.program), "--abort", "--warn", "NoTests", check.tests]
    environment = {**os.environ, "BREAKAGE": breakage}
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, preexec_fn=limit_processor_time)
    return result.returncode == 0


def missed_by(checks: list[Check], breakages: list[str]) -> list[str]:
    for check in checks:
        build("--preset", check.preset, "-DPAIRUP_WERROR=ON")
        build("--build", "--preset", check.preset, "--target", check.program)
        if not passes(check, "none"):
            sys.exit(f"{check.name} fails with nothing broken")
    missed = []
    for breakage in breakages:
        caught = next((check.name for check in checks if not passes(check, breakage)), None)
        print(f"{breakage:32}{caught or 'not caught'}", flush=True)
        if not caught:
            missed.append(breakage)
    return missed


def main(chosen: list[str]) -> int:
    names = update_copy()
    if not {*chosen, *HARMLESS} <= set(names):
        sys.exit(f"{__doc__}\nThe names are: {', '.join(names)}")
    missed = missed_by(CHECKS, chosen or names)
    missed = missed and missed_by([LAST_RESORT], missed)
    for name in missed:
        print(f"{name:32}{HARMLESS.get(name, 'SURVIVES')}")
    return 0 if set(missed) <= set(HARMLESS) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
