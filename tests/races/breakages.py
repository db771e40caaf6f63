#!/usr/bin/env python3
"""Breaks the engines in one plausible way at a time, in a copy of the sources, and says which checks notice.

    tests/races/breakages.py [NAME...]

Fails if a breakage goes unnoticed or no longer applies. The checks are the short ones that every test run makes.
"""

import resource
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "build" / "breakages"


@dataclass(frozen=True)
class Breakage:
    name: str
    file: str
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

MAILBOXES = "src/engines/mailbox/mailboxes.hpp"
RUN = "src/engines/mailbox/run.cpp"
TURNS = "src/engines/mailbox/turns.hpp"
STACKS = "src/engines/protocol/mailboxes.hpp"
QUEUE = "src/runtime/ready_queue.hpp"

BREAKAGES = [
    Breakage(
        "no-second-look",
        MAILBOXES,
        "return Schedule::atomic(arrays.heads[target]).load(std::memory_order_relaxed) != held;",
        "return false;",
    ),
    Breakage(
        "relaxed-rest",
        MAILBOXES,
        "store(request.rest(), std::memory_order_release)",
        "store(request.rest(), std::memory_order_relaxed)",
    ),
    Breakage(
        "relaxed-post",
        MAILBOXES,
        "request.head, std::memory_order_acq_rel,",
        "request.head, std::memory_order_acquire,",
    ),
    Breakage("no-retry", MAILBOXES, "while (beats(request, held))", "if (beats(request, held))"),
    Breakage(
        "unlocked-post",
        RUN,
        "settle_together(lane(index, arrays_.own, false)",
        "settle_together(lane(index, arrays_.own, true)",
    ),
    Breakage(
        "relaxed-turn",
        TURNS,
        "store(end, std::memory_order_release)",
        "store(end, std::memory_order_relaxed)",
    ),
    Breakage("deaf-wait", TURNS, "team.checkpoint();\n      Schedule::wait(round);", "Schedule::wait(round);"),
    Breakage(
        "sleep-on-mail",
        STACKS,
        "} while (!try_sleep(node));",
        "} while (Schedule::atomic(tops_[node]).store(asleep, std::memory_order_release), false);",
    ),
    Breakage(
        "relaxed-drain",
        STACKS,
        "exchange(empty, std::memory_order_acquire)",
        "exchange(empty, std::memory_order_relaxed)",
    ),
    Breakage(
        "relaxed-sleep",
        STACKS,
        "asleep, std::memory_order_release,",
        "asleep, std::memory_order_relaxed,",
    ),
    Breakage(
        "late-count",
        QUEUE,
        "expect_held(1, Schedule::atomic(unfinished_).fetch_add(ids.size(), std::memory_order_relaxed));\n"
        "    queue_.push(ids);",
        "queue_.push(ids);\n"
        "    expect_held(1, Schedule::atomic(unfinished_).fetch_add(ids.size(), std::memory_order_relaxed));",
    ),
    Breakage("empty-means-done", QUEUE, "if (done()) return 0;", "return 0;"),
]


def update_copy() -> None:
    """Leaves unchanged files alone, so that a second run builds little."""
    listing = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True)
    for name in filter(None, listing.stdout.split("\0")):
        source, copy = ROOT / name, COPY / name
        if not copy.exists() or copy.read_bytes() != source.read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, copy)


def build(*arguments: str) -> None:
    result = subprocess.run(["cmake", *arguments], cwd=COPY, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stdout + result.stderr)


def limit_processor_time() -> None:
    """A hung engine spins. Unlike the clock, this does not mistake a busy machine for that."""
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def fails(check: Check) -> bool:
    folder = COPY / "build" / check.preset
    if not (folder / "CMakeCache.txt").exists():
        build("--preset", check.preset, "-DPAIRUP_WERROR=ON")
    build("--build", "--preset", check.preset, "--target", check.program)
    command = [str(folder / "tests" / "races" / check.program), "--abort", "--warn", "NoTests", check.tests]
    return subprocess.run(command, cwd=folder, capture_output=True, preexec_fn=limit_processor_time).returncode != 0


def caught_by(breakage: Breakage) -> list[str]:
    path = COPY / breakage.file
    text = path.read_text()
    path.write_text(text.replace(breakage.right, breakage.wrong))
    try:
        names = [check.name for check in CHECKS if fails(check)]
        return names or ([LAST_RESORT.name] if fails(LAST_RESORT) else [])
    finally:
        path.write_text(text)


def main(names: list[str]) -> int:
    known = {breakage.name: breakage for breakage in BREAKAGES}
    if not known.keys() >= set(names):
        sys.exit(f"{__doc__}\nThe names are: {', '.join(known)}")
    chosen = [known[name] for name in names or known]
    for breakage in chosen:
        if (ROOT / breakage.file).read_text().count(breakage.right) != 1:
            sys.exit(f"{breakage.name}: {breakage.file} no longer has exactly one `{breakage.right}`")

    update_copy()
    for check in [*CHECKS, LAST_RESORT]:
        if fails(check):
            sys.exit(f"{check.name} fails with nothing broken")
    missed = 0
    for breakage in chosen:
        checks = caught_by(breakage)
        missed += not checks
        print(f"{breakage.name:18}{', '.join(checks) or 'NOT CAUGHT'}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
