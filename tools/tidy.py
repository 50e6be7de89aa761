#!/usr/bin/env python3
"""Run clang-tidy on every file of a compilation database, on all cores.

Usage: tidy.py BUILD-FOLDER
"""
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def tidy(build: Path, source: Path) -> bool:
    command = ["clang-tidy-19", "-p", str(build), "--quiet", str(source)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    entries = json.loads((build / "compile_commands.json").read_text())
    sources = {Path(entry["file"]) for entry in entries}
    ours = [s for s in sources if s.suffix in (".c", ".cpp") and build not in s.parents]
    ours.sort(key=lambda source: -source.stat().st_size)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        clean = list(pool.map(lambda source: tidy(build, source), ours))
    print(f"clang-tidy: {sum(clean)} of {len(clean)} files are clean")
    return 0 if clean and all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
