#!/usr/bin/env python3
"""Time the tools in samples/tools beside their usual counterparts, on generated text.

Each time is the least CPU time of a few runs, which alternate. The outputs must agree.
"""
import argparse
import itertools
import os
import random
import string
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOOLS = HERE.parents[1] / "samples" / "tools"
VOCABULARY = 50_000
COUNTER = """
import collections, sys
counts = collections.Counter(sys.stdin.buffer.read().split())
sys.stdout.buffer.writelines(b"%d %s\\n" % (counts[w], w) for w in sorted(counts, key=lambda w: (-counts[w], w)))
"""
# For each tool: its counterpart, and the share of the text that both get.
PEERS = {
    "wc": (["wc"], 1.0),
    "crc32": (["./crc32-c"], 1.0),
    "wordfreq": ([sys.executable, "-c", COUNTER], 1.0),
    "sort": (["sort", "--parallel=1"], 0.1),
}


@dataclass(order=True)
class Run:
    seconds: float
    mebibytes: float


def write_text(path: Path, size: int) -> None:
    """Lines of up to 16 words, whose frequencies follow Zipf's law."""
    chance = random.Random(1)
    words = ["".join(chance.choices(string.ascii_lowercase, k=chance.randint(2, 10))) for _ in range(VOCABULARY)]
    weights = list(itertools.accumulate(1 / rank for rank in range(1, VOCABULARY + 1)))
    with path.open("w") as file:
        while size > 0:
            size -= file.write(" ".join(chance.choices(words, cum_weights=weights, k=chance.randint(1, 16))) + "\n")


def measure(command: list[str], text: Path, output: Path) -> Run:
    # A child's peak memory would count this process's, so `time` stands between.
    timed = ["time", "-f", "%U %S %M", "-o", "usage", *command]
    with text.open("rb") as given, output.open("wb") as printed:
        subprocess.run(timed, stdin=given, stdout=printed, env={**os.environ, "LC_ALL": "C"}, check=True)
    user, system, kibibytes = map(float, Path("usage").read_text().split())
    return Run(max(user + system, 0.01), kibibytes / 1024)


def compare(cedc: Path, tool: str, size: int, rounds: int) -> None:
    peer, share = PEERS[tool]
    text = Path(f"text-{share}")
    if not text.exists():
        write_text(text, int(size * share))
    subprocess.run([cedc, "compile", TOOLS / f"{tool}.ced"], check=True)
    runs = [(measure([f"./{tool}"], text, Path("ours")), measure(peer, text, Path("theirs"))) for _ in range(rounds)]
    if Path("ours").read_bytes().split() != Path("theirs").read_bytes().split():
        raise SystemExit(f"{tool} printed something else")
    ours, theirs = min(run for run, _ in runs), min(run for _, run in runs)
    print(f"{tool}: {ours.seconds / theirs.seconds:.1f} times its peer ({ours.seconds:.2f} s), in {ours.mebibytes:.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cedc", type=Path)
    parser.add_argument("--tool", action="append", choices=list(PEERS))
    parser.add_argument("--megabytes", type=int, default=100)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    cedc = options.cedc.resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        subprocess.run(["cc", "-O2", HERE / "crc32.c", "-o", "crc32-c"], check=True)
        for tool in options.tool or PEERS:
            compare(cedc, tool, options.megabytes * 1_000_000, options.rounds)


if __name__ == "__main__":
    main()
