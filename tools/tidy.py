#!/usr/bin/env python3
"""Compiles every C++ file with clang, warnings as errors, and runs clang-tidy on it.

Most of clang-tidy's time goes to the headers that all files share, so files are checked in batches, each as one
translation unit. A file whose private names clash with another's moves to a later batch.
"""

import argparse
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BATCH_FILES = 40
WARNINGS = ("-Wall", "-Wextra", "-Wshadow", "-Werror")


@dataclass(frozen=True)
class Batch:
    files: list[Path]
    flags: tuple[str, ...]


def read_build(build: Path) -> tuple[list[str], dict[Path, list[str]]]:
    """Returns the include flags of the whole build, and each file's macros and language standard."""
    includes: dict[str, None] = {}
    settings: dict[Path, list[str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        includes.update((word, None) for word in words if word.startswith(("-I", "-isystem")))
        own = [word for word in words if word.startswith(("-D", "-std=")) and word != "-DNDEBUG"]
        source = Path(entry["file"])
        members = re.findall(r'#include "(.*)"', source.read_text()) if source.parent.name == "Unity" else [source]
        for member in members:
            settings.setdefault(Path(member).resolve(), own)
    return list(includes), settings


def plan(files: list[Path], build: Path) -> list[Batch]:
    includes, settings = read_build(build)
    groups: dict[tuple[str, str], list[Path]] = defaultdict(list)
    for file in files:
        standard = next((word for word in settings.get(file, []) if word.startswith("-std=")), "-std=c++20")
        # A macro that is set before an include configures that header, so such a file stands alone.
        alone = re.search(r"^#define [\s\S]*^#include <", file.read_text(), re.MULTILINE)
        groups[str(file) if alone else file.relative_to(ROOT).parts[0], standard].append(file)

    batches = []
    for (_, standard), group in groups.items():
        macros = {word.split("=")[0]: word for file in group for word in settings.get(file, []) if word[1] == "D"}
        flags = (standard, *includes, *macros.values(), *WARNINGS)
        count = -(-len(group) // BATCH_FILES)
        batches += [Batch(group[i * len(group) // count : (i + 1) * len(group) // count], flags) for i in range(count)]
    return sorted(batches, key=lambda batch: -len(batch.files))


def run_on(batch: Batch, before: list[str], after: list[str]) -> str:
    """Runs a tool on the batch as one file, and returns its complaints."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        for file in batch.files:
            unit.write(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n')
        unit.flush()
        source = str(batch.files[0]) if len(batch.files) == 1 else unit.name
        command = [*before, source, *after, *batch.flags]
        result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    return result.stdout + f"{before[0]} failed\n" if result.returncode else ""


def check(batch: Batch) -> str:
    """Returns the complaints about a batch."""
    files, later = batch.files, list[Path]()
    while errors := run_on(Batch(files, batch.flags), ["clang++"], ["-fsyntax-only", "-ferror-limit=0"]):
        if len(files) == 1:
            break
        blamed = [file for file in files if re.search(rf"^{re.escape(str(file))}:[\d:]+ error", errors, re.MULTILINE)]
        if len(blamed) in (0, len(files)):
            blamed = files[len(files) // 2 :]
        later += blamed
        files = [file for file in files if file not in blamed]
    else:
        tidy = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
        errors = run_on(Batch(files, batch.flags), tidy, ["--"])
    print(f"checked {len(files)} from {files[0].relative_to(ROOT)}", flush=True)
    return errors + (check(Batch(later, batch.flags)) if later else "")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", default=[ROOT], help="files or folders (default: the whole project)")
    parser.add_argument("--build", type=Path, default=ROOT / "build/release", help="holds compile_commands.json")
    arguments = parser.parse_args()
    listed = subprocess.check_output(["git", "ls-files", "-co", "--exclude-standard", *arguments.paths], text=True)
    files = sorted(Path(name).resolve() for name in listed.splitlines() if name.endswith(".cpp"))
    if not files:
        parser.error("there is no .cpp file there")

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        complaints = "".join(pool.map(check, plan(files, arguments.build)))
    print(complaints or f"clang and clang-tidy pass {len(files)} files")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
