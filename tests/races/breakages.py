#!/usr/bin/env python3
"""Breaks the engines in one plausible way at a time, in a copy of the sources, and says which checks notice.

    tests/races/breakages.py [NAME...]

Fails if a breakage goes unnoticed or no longer applies. The checks are the short ones that every test run makes.
"""

import os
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
    Check("schedules", "release", "test_schedules", "~[deep]"),
    Check("stress", "release", "test_races", "[stress]"),
    Check("mishaps", "release", "test_races", "[mishap]"),
]
# It needs a build of its own, so it is asked only about what the others miss.
LAST_RESORT = Check("stress under ThreadSanitizer", "tsan", "test_races", "[stress]")

MAILBOXES = "src/engines/mailbox/post/mailboxes.hpp"
CREW = "src/engines/mailbox/plans/crew.cpp"
REGIONS = "src/engines/mailbox/plans/regions.cpp"
TIES = "src/engines/mailbox/plans/ties_first.cpp"
TURNS = "src/engines/mailbox/plans/turns.hpp"
WAVES = "src/engines/mailbox/plans/waves.cpp"
SLOTS = "src/engines/protocol/mailboxes.hpp"
QUEUE = "src/runtime/ready_queue.hpp"

ACQUIRE, RELEASE, RELAXED = (f"std::memory_order_{order}" for order in ("acquire", "release", "relaxed"))
SECOND_LOOK = f"Schedule::atomic(arrays.heads[target]).load({RELAXED}) != held"
RAISE = f"expect_held(1, Schedule::atomic(unfinished_).fetch_add(ids.size(), {RELAXED}))"

BREAKAGES = [
    Breakage("no-second-look", MAILBOXES, "return {};", SECOND_LOOK, "false"),
    Breakage("relaxed-remainder", MAILBOXES, "store(request.remainder(), {})", RELEASE, RELAXED),
    Breakage("relaxed-post", MAILBOXES, "request.head, {},", "std::memory_order_acq_rel", ACQUIRE),
    Breakage("unlocked-post", CREW, "if ({}) return handler(lane, T", "team.size() == 1", "true"),
    Breakage("unopened-region", REGIONS, "acquire) != {};", "count", "Schedule::atomic(opened).load(" + ACQUIRE + ")"),
    Breakage("early-finish", WAVES, "units_ += {};", "count", "(queue_.finish(count), 0)"),
    Breakage("lost-heavier", TIES, "if ({}) throw TooManyHeavier();\n    }}", "has_heavier", "false"),
    Breakage("relaxed-turn", TURNS, "store(end, {})", RELEASE, RELAXED),
    Breakage("deaf-wait", TURNS, "{};", "team.checkpoint()", "void()"),
    Breakage("lost-wake", SLOTS, "== {};", "sleeper", "Slot{4}"),
    Breakage("relaxed-wake", SLOTS, "{})", ACQUIRE, RELAXED),
    Breakage("relaxed-sleep", SLOTS, "sleeper, {},", RELEASE, RELAXED),
    Breakage(
        "late-count",
        QUEUE,
        "{};\n    queue_.push(ids);",
        RAISE,
        f"(queue_.push(ids), {RAISE}, void(ids = ids.first(0)))",
    ),
    Breakage("empty-means-done", QUEUE, "if ({}) return 0;", "done()", "true"),
    Breakage("relaxed-finish", QUEUE, "fetch_sub(units, {})", RELEASE, RELAXED),
]

# All go into one build, and a variable picks the one that is live: a build for each would take far longer.
SWITCH = """#include <cstdlib>
#include <string_view>
#define BROKEN(name) [] { static const bool on = std::getenv("BREAKAGE") == std::string_view(name); return on; }()
"""


def with_breakages(file: str) -> bytes:
    here = [breakage for breakage in BREAKAGES if breakage.file == file]
    if not here:
        return (ROOT / file).read_bytes()
    text = (ROOT / file).read_text()
    for breakage in here:
        place = breakage.context.format(breakage.right)
        if text.count(place) != 1:
            sys.exit(f"{breakage.name}: {file} no longer has exactly one `{place}`")
        choice = f'(BROKEN("{breakage.name}") ? {breakage.wrong} : {breakage.right})'
        text = text.replace(place, breakage.context.format(choice))
    return (SWITCH + text).encode()


def update_copy() -> None:
    """Leaves unchanged files alone, so that a second run builds little."""
    listing = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True)
    for file in filter(None, listing.stdout.split("\0")):
        copy, content = COPY / file, with_breakages(file)
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)


def build(*arguments: str) -> None:
    result = subprocess.run(["cmake", *arguments], cwd=COPY, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stdout + result.stderr)


def limit_processor_time() -> None:
    """A hung engine spins. Unlike the clock, this does not mistake a busy machine for that."""
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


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
        caught = [check.name for check in checks if not passes(check, breakage)]
        print(f"{breakage:18}{', '.join(caught) or 'not caught'}", flush=True)
        if not caught:
            missed.append(breakage)
    return missed


def main(chosen: list[str]) -> int:
    names = [breakage.name for breakage in BREAKAGES]
    if not set(chosen) <= set(names):
        sys.exit(f"{__doc__}\nThe names are: {', '.join(names)}")
    update_copy()
    missed = missed_by(CHECKS, chosen or names)
    return 1 if missed and missed_by([LAST_RESORT], missed) else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
