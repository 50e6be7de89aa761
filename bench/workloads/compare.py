#!/usr/bin/env python3
"""Time the workloads beside the same programs under GHC and OCaml, and print a Markdown table.

The programs and their expected output are the `timed` rows of each folder's cases.tsv. The three versions of a
program run in turn, several times. A figure is the least CPU time, and a ratio is cedc's figure
over that of the faster peer.
"""
import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
FOLDERS = [HERE / name for name in (".", "general", "everyday", "assorted", "hardest", "untuned")]
# Both peers get a nursery of 32 MiB.
PEER_BUILDS = {
    "GHC": ["ghc", "-v0", "-O2", "-with-rtsopts=-A32m", "Peers.hs", "-o"],
    "OCaml": ["ocamlopt", "-O3", "-inline", "200", "peers.ml", "-o"],
}
ENVIRONMENT = {**os.environ, "OCAMLRUNPARAM": "s=4M"}


@dataclass(frozen=True)
class Workload:
    program: str
    entry: str
    argument: str
    expected: str


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


def workloads(folder: Path) -> list[Workload]:
    rows = [line.split("\t") for line in (folder / "cases.tsv").read_text().splitlines()]
    return [Workload(*row[1:5]) for row in rows if row[0] == "timed"]


def build_peers(source: Path, work: Path) -> dict[str, Path]:
    folder = shutil.copytree(source / "peers", work / source.name)
    for name, command in PEER_BUILDS.items():
        if shutil.which(command[0]) is None:
            sys.exit(f"{command[0]} is missing. `./dev bench` installs it")
        subprocess.run([*command, name], cwd=folder, check=True)
    return {name: folder / name for name in PEER_BUILDS}


def measure(command: list[str], expected: str) -> Cost:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT) as child:
        assert child.stdout is not None
        output = child.stdout.read().strip()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0 or output != expected:
        sys.exit(f"{' '.join(command)} ended with {child.returncode} and printed {output[:60]!r}")
    return Cost(max(usage.ru_utime + usage.ru_stime, 1e-3), usage.ru_maxrss / 1024)


def race(workload: Workload, ours: Path, peers: dict[str, Path], rounds: int) -> list[Cost]:
    """The best run of cedc's program, and then of each peer's."""
    commands = [[str(ours), workload.argument]]
    commands += [[str(peer), workload.program, workload.argument] for peer in peers.values()]
    runs = [[measure(command, workload.expected) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*runs)]


def compare(cedc: str, folder: Path, chosen: list[Workload], rounds: int) -> list[float]:
    """Prints a row for each workload, and gives the ratios."""
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        peers = build_peers(folder, Path(scratch))
        for workload in chosen:
            ours = Path(scratch) / workload.program
            source = folder / f"{workload.program}.ced"
            subprocess.run([cedc, "compile", source, "-e", workload.entry, "-o", ours], check=True)
            costs = race(workload, ours, peers, rounds)
            ratios.append(costs[0].seconds / min(costs[1:]).seconds)
            cells = " | ".join(map(str, costs))
            print(f"| `{workload.program} {workload.argument}` | {cells} | {ratios[-1]:.2f} |", flush=True)
    return ratios


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cedc")
    parser.add_argument("--only", choices=[each.program for folder in FOLDERS for each in workloads(folder)])
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()

    print(f"| Program | cedc | {' | '.join(PEER_BUILDS)} | Ratio |\n|{' --- |' * (len(PEER_BUILDS) + 3)}")
    groups: dict[str, list[float]] = {}
    for folder in FOLDERS:
        if chosen := [each for each in workloads(folder) if options.only in (None, each.program)]:
            groups[folder.name] = compare(options.cedc, folder, chosen, options.rounds)
    groups["all"] = [ratio for ratios in groups.values() for ratio in ratios]
    print()
    for name, ratios in groups.items():
        print(f"{name}: geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
