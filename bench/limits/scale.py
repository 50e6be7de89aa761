#!/usr/bin/env python3
"""Run very large programs through `cedc run`, and print how time and memory grow with their size.

Each program is run at a tenth of its usual size, at that size and at ten times it, with the
address space capped at 4 GiB. The time is the CPU time of the whole command, linker included.
The limit on nesting is raised, since the largest numeral is just beyond it.
"""
import argparse
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ADDRESS_SPACE = 4 << 30
NAT = "data Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.\n"


@dataclass(frozen=True)
class Program:
    body: str  # Of main.ced, below its header.
    arguments: list[str]
    output: str
    other_files: tuple[tuple[str, str], ...] = ()

    def write(self, folder: Path) -> Path:
        for name, body in (("main", self.body), *self.other_files):
            (folder / f"{name}.ced").write_text(f"module {name}.\n{body}", encoding="utf-8")
        return folder / "main.ced"


def numeral(size: int) -> Program:
    return Program(f"{NAT}main : Nat = {'suc (' * size}zero{')' * size}.\n", [], str(size))


def lets(size: int) -> Program:
    chain = "".join(f"[x{i + 1} = suc x{i}] -\n" for i in range(size))
    return Program(f"{NAT}main : Nat ➔ Nat = λ x0.\n{chain}x{size}.\n", ["1"], str(size + 1))


def definitions(size: int) -> Program:
    chain = "".join(f"f{i + 1} : Nat ➔ Nat = λ n. suc (f{i} n).\n" for i in range(size))
    return Program(f"{NAT}f0 : Nat ➔ Nat = λ n. n.\n{chain}main = f{size}.\n", ["1"], str(size + 1))


def imports(size: int) -> Program:
    files = [("m0", f"{NAT}f0 : Nat ➔ Nat = λ n. n.\n")]
    for i in range(size):
        files.append((f"m{i + 1}", f"import public m{i}.\nf{i + 1} : Nat ➔ Nat = λ n. suc (f{i} n).\n"))
    return Program(f"import m{size}.\nmain = f{size}.\n", ["1"], str(size + 1), tuple(files))


def constructors(size: int) -> Program:
    declared = "".join(f"| c{i} : Nat ➔ Wide\n" for i in range(size))
    cases = "".join(f"| c{i} n ➔ c{(i + 1) % size} (suc n)\n" for i in range(size))
    body = f"{NAT}data Wide : ★ =\n{declared}.\nmain : Wide ➔ Wide = λ w. σ w {{\n{cases}}}.\n"
    return Program(body, [f"c{size - 2} 1"], f"c{size - 1} 2")


def arguments(size: int) -> Program:
    add = "add : Nat ➔ Nat ➔ Nat = λ m. λ n. μ go. m { zero ➔ n | suc k ➔ suc (go k) }.\n"
    binders = "".join(f"λ x{i}. " for i in range(size))
    total = "".join(f"add x{i} (" for i in range(size)) + "zero" + ")" * size
    body = f"{NAT}{add}main : {'Nat ➔ ' * size}Nat = {binders}{total}.\n"
    return Program(body, [str(i) for i in range(size)], str(size * (size - 1) // 2))


SIZES: dict[Callable[[int], Program], int] = {
    numeral: 100_000,
    lets: 20_000,
    definitions: 100_000,
    imports: 2_000,
    constructors: 1_000,
    arguments: 200,
}


def measure(cedc: str, program: Program, seconds: int) -> str:
    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    with tempfile.TemporaryDirectory() as folder:
        command = [cedc, "run", str(program.write(Path(folder))), *program.arguments, "--max-nesting=2M"]
        child = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, preexec_fn=set_limits
        )
        assert child.stdout is not None
        output = child.stdout.read().strip()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    cost = f"{usage.ru_utime + usage.ru_stime:.2f} s, {usage.ru_maxrss / 1024:.0f} MiB"
    return cost if output == program.output else f"FAILED with {child.returncode} at {cost}: {output[:120]!r}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cedc")
    parser.add_argument("--only", choices=[make.__name__ for make in SIZES])
    parser.add_argument("--seconds", type=int, default=100, help="the CPU time at which a run is stopped")
    options = parser.parse_args()
    failed = False
    print("| Program | Size | A tenth | That size | Ten times |\n| --- | --- | --- | --- | --- |")
    for make, size in SIZES.items():
        if options.only in (None, make.__name__):
            cells = [measure(options.cedc, make(n), options.seconds) for n in (size // 10, size, size * 10)]
            print(f"| {make.__name__} | {size:,} | {' | '.join(cells)} |", flush=True)
            failed |= any(cell.startswith("FAILED") for cell in cells)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
