"""Time `cedc check` as a whole process, on generated programs at two sizes and on given files.

Usage, from the project's root: python3 -m bench.checker.speed CEDC [FILE [-IDIR]...]
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from bench.limits import scale
from bench.limits.scale import NAT, Program

ADD = "add : Nat ➔ Nat ➔ Nat = λ m. λ n. μ go. m { zero ➔ n | suc k ➔ suc (go k) }.\n"


def proofs(count: int) -> str:
    return "".join(
        f"f{i} : Nat ➔ Nat = λ n. add (suc zero) n.\np{i} : {{f{i} (suc zero) ≃ suc (suc zero)}} = β.\n"
        for i in range(count)
    )


def lines(size: int) -> Program:
    return Program(NAT + ADD + proofs(size // 2), [], "")


def modules(size: int) -> Program:
    """Each imports the first and the one before it, and all define the same ten names."""
    files = [(f"m{i}", f"import m0.\nimport m{i - 1} as M.\n{proofs(5)}") for i in range(1, size)]
    return Program(f"import m{size - 1}.\n", [], "", (("m0", NAT + ADD), *files))


def siblings(size: int) -> Program:
    """One module imports them all, and uses a name of each."""
    files = [(f"m{i}", f"import m0.\nn{i} = suc zero.\n") for i in range(1, size)]
    body = "".join(f"import m{i}.\n" for i in range(size))
    body += "".join(f"k{i} = suc n{i}.\n" for i in range(1, size))
    return Program(body, [], "", (("m0", NAT), *files))


def reexports(size: int) -> Program:
    """A chain of public imports, with a name of every link used at its end."""
    chain = scale.imports(size)
    body = f"import m{size}.\n" + "".join(f"k{i} = f{i} zero.\n" for i in range(size))
    return Program(body, [], "", chain.other_files)


SIZES: dict[Callable[[int], Program], int] = {
    lines: 100_000,
    modules: 20_000,
    siblings: 20_000,
    reexports: 20_000,
    scale.definitions: 100_000,
    scale.numeral: 100_000,
    scale.lets: 200_000,
    scale.constructors: 10_000,
    scale.arguments: 2_000,
}


def milliseconds(command: list[str], runs: int) -> list[float]:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        _, status = os.waitpid(os.posix_spawn(command[0], command, os.environ), 0)
        times.append((time.perf_counter() - start) * 1000)
        if status != 0:
            sys.exit(f"{' '.join(command)} failed")
    return times


def mebibytes(command: list[str]) -> float:
    # A child of this script would count the script's memory as its own.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, check=True)
    return int(done.stderr) / 1024


def measure(cedc: str, program: Program) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        command = [cedc, "check", str(program.write(Path(folder)))]
        return min(milliseconds(command, 3)), mebibytes(command)


def main(cedc: str, arguments: list[str]) -> None:
    if arguments:
        command = [cedc, "check", *arguments]
        times = milliseconds(command, 101)
        print(f"median {statistics.median(times):.1f} ms, fastest {min(times):.1f} ms, {mebibytes(command):.1f} MiB")
        return
    print("| Program | Size | A tenth of it | That size | Time | Memory |")
    print("| --- | --- | --- | --- | --- | --- |")
    for make, size in SIZES.items():
        small, large = measure(cedc, make(size // 10)), measure(cedc, make(size))
        costs = " | ".join(f"{ms:.0f} ms, {memory:.0f} MiB" for ms, memory in (small, large))
        growth = " | ".join(f"{after / before:.1f}×" for before, after in zip(small, large))
        print(f"| {make.__name__} | {size:,} | {costs} | {growth} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
