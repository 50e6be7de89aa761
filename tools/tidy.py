#!/usr/bin/env python3
"""Run clang-tidy on the files of a compilation database, on all cores.

Usage: tidy.py BUILD-FOLDER [PATH...]

Most of clang-tidy's time goes into the system headers, again for every file, so the database is
that of a unity build (cmake/Unity.cmake). Some checks look only at the main file, so the files of
a group are joined and not included.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# GCC's warnings may be unknown to clang. A template that nothing uses, as most of the system's, is not parsed.
EXTRA_FLAGS = ["-Wno-unknown-warning-option", "-fdelayed-template-parsing", "-Wno-delayed-template-parsing-in-cxx20"]


@dataclass
class Group:
    sources: list[Path]
    flags: list[str]


def read_group(entry: dict[str, str], wanted: list[Path]) -> Group:
    path = Path(entry["file"])
    sources = [path]
    if path.parent.name == "Unity":
        sources = [Path(name) for name in re.findall(r'#include "(.*)"', path.read_text(encoding="utf-8"))]
    words = shlex.split(entry["command"])
    return Group(
        [source for source in sources if source.suffix in (".c", ".cpp") and any(map(source.is_relative_to, wanted))],
        [*words[1 : words.index("-o")], *EXTRA_FLAGS],
    )


def join(sources: list[Path], joined: Path) -> list[str]:
    """Writes the joined file, and returns where each of its lines came from."""
    lines: list[str] = []
    places: list[str] = []
    for source in sources:
        earlier = {line for line in lines if line.startswith("#include ")}
        for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
            lines.append("" if line in earlier else line)
            places.append(f"{source}:{number}")
    joined.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return places


def tidy(group: Group, build: Path) -> bool:
    joined = build / "-".join(group.sources[0].relative_to(ROOT).parts)
    places = join(group.sources, joined)
    command = ["clang-tidy-19", f"--config-file={ROOT / '.clang-tidy'}", "--quiet", str(joined), "--", *group.flags]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        report = re.sub(rf"{re.escape(str(joined))}:(\d+)", lambda found: places[int(found[1]) - 1], done.stdout)
        print(re.sub(r"(?m)^ *\d* \| ", "    ", report) or done.stderr, flush=True)  # Drops the line numbers.
    return done.returncode == 0


def main() -> int:
    build, *wanted = [Path(word).resolve() for word in sys.argv[1:]]
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    groups = [group for entry in entries if (group := read_group(entry, wanted or [ROOT])).sources]
    groups.sort(key=lambda group: -sum(source.stat().st_size for source in group.sources))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        clean = list(pool.map(lambda group: tidy(group, build), groups))
    count = sum(len(group.sources) for group in groups)
    print(f"clang-tidy: {count} files in {len(groups)} groups, of which {sum(clean)} are clean")
    return 0 if clean and all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
