#!/usr/bin/env python3
"""Measure what surrounds a program's own work: compiling it, starting it, its size, and collection.

Each time is CPU time, child processes included, and stands beside another from the same run.
"""
import argparse
import os
import re
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORKLOADS = HERE.parent / "workloads"
CELL_BYTES = 24


def seconds(*command: str | Path) -> float:
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        raise SystemExit(f"{command[0]} failed")
    return float(usage.ru_utime + usage.ru_stime)


def compiling(cedc: Path) -> None:
    rows = [row.split("\t") for row in (WORKLOADS / "cases.tsv").read_text(encoding="utf-8").splitlines()]
    programs = [row[1] for row in rows if row[0] == "timed"]
    ours = {name: seconds(cedc, "compile", WORKLOADS / f"{name}.ced", "-o", name) for name in programs}
    slowest = max(ours, key=lambda name: ours[name])
    ghc = seconds("ghc", "-v0", "-O2", shutil.copy(WORKLOADS / "peers" / "Peers.hs", "."))
    print(f"compiling {slowest}, the slowest: {ours[slowest]:.2f} s, {ours[slowest] / ghc:.2f} of ghc -O2's time")


def starting(cedc: Path) -> None:
    Path("hello.c").write_text('#include <stdio.h>\nint main(void) { return puts("1") < 0; }\n')
    seconds("cc", "-O2", "hello.c", "-o", "hello")
    seconds(cedc, "compile", WORKLOADS / "queens.ced", "-o", "queens")
    seconds("strip", "queens")
    runs = [(seconds("./queens", "1"), seconds("./hello")) for _ in range(300)]
    ours, theirs = (statistics.median(times) for times in zip(*runs))
    print(f"starting: {ours / theirs:.2f} of a C program's time")
    print(f"size, stripped: {Path('queens').stat().st_size / 1024:.0f} KiB")


def collecting(cedc: Path, entry: str, size: int, live_bytes: int) -> None:
    """`live_bytes` is what the entry point keeps alive at most, for each unit of its argument."""
    seconds(cedc, "compile", HERE / "growth.ced", "-e", entry, "-o", entry)

    def figures(n: int) -> dict[str, int]:
        done = subprocess.run([f"./{entry}", str(n)], env={"CEDC_STATS": "1"}, capture_output=True, text=True, check=True)
        return {key: int(value) for key, value in re.findall(r"(\w+)=(\d+)", done.stderr)}

    for n in (size, 10 * size):
        best = min((figures(n) for _ in range(3)), key=lambda stats: stats["collection_nanoseconds"])
        print(
            f"{entry} {n}: {best['collection_nanoseconds'] / n:.0f} ns of collection for each unit,"
            f" {(best['copied_bytes'] + best['scanned_stack_bytes']) / n:.0f} bytes copied or scanned,"
            f" old generation {best['peak_old_bytes'] / (n * live_bytes):.1f} times the live data"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cedc", type=Path)
    cedc = parser.parse_args().cedc.resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        compiling(cedc)
        starting(cedc)
        collecting(cedc, "live", 2_000_000, 2 * CELL_BYTES)
        collecting(cedc, "deep", 2_000_000, CELL_BYTES)


if __name__ == "__main__":
    main()
