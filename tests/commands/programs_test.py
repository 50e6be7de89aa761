"""Golden tests from source to output.

A file in programs/ lists its cases in comments of the form `-- ENTRY | ARGUMENT | ... => OUTPUT`.
Each must give that output optimised and with -O0, with the IR verified after every pass, and also
when the collector runs at every allocation. A case without arguments must give it under `cedc eval`
too. The small workloads are run likewise, though not both unoptimised and stressed.
"""
import re
from dataclasses import dataclass
from pathlib import Path

from tests.commands.harness import CEDC, PROGRAMS, WORKLOADS, ScratchTest


@dataclass(frozen=True)
class Case:
    source: Path
    entry: str
    arguments: list[str]
    output: str


def cases_in(source: Path) -> list[Case]:
    found = re.findall(r"^-- (.+) => (.+)$", source.read_text(encoding="utf-8"), re.M)
    calls = [(call.split(" | "), output) for call, output in found]
    return [Case(source, words[0], words[1:], output) for words, output in calls]


def workloads(size: str, folder: Path = WORKLOADS) -> list[Case]:
    rows = [line.split("\t") for line in (folder / "cases.tsv").read_text().splitlines()]
    return [Case(folder / f"{row[1]}.ced", row[2], row[3].split(), row[4]) for row in rows if row[0] == size]


class CaseTest(ScratchTest):
    def check(self, cases: list[Case], *modes: tuple[int, bool]) -> None:
        """Each mode is a level of optimisation, and whether the collector is stressed."""
        self.assertTrue(cases)
        built: dict[tuple[Path, str, int], Path] = {}
        for case in cases:
            with self.subTest(f"{case.source.name}: {case.entry} {case.arguments}"):
                if not case.arguments:
                    self.assertEqual(self.succeed(CEDC, "eval", "--checker-only", case.source, case.entry), case.output + "\n")
                for level, stress in modes:
                    key = (case.source, case.entry, level)
                    if key not in built:
                        built[key] = self.folder / f"program{len(built)}"
                        flags = ["-e", case.entry, f"-O{level}", "--verify-ir"]
                        self.succeed(CEDC, "compile", case.source, *flags, "-o", built[key])
                    printed = self.succeed(built[key], *case.arguments, env={"CEDC_GC_STRESS": str(int(stress))})
                    self.assertEqual(printed, case.output + "\n", f"-O{level}, stress {stress}")


class Programs(CaseTest):
    def test_programs(self) -> None:
        cases = [case for source in sorted(PROGRAMS.glob("*.ced")) for case in cases_in(source)]
        self.check(cases, (2, False), (2, True), (0, False), (0, True))


class SmallWorkloads(CaseTest):
    def test_small(self) -> None:
        self.check(workloads("small"), (2, False), (2, True), (0, False))


class FurtherWorkloads(CaseTest):
    def test_small(self) -> None:
        folders = sorted(table.parent for table in WORKLOADS.glob("*/cases.tsv"))
        self.assertIn(WORKLOADS / "general", folders)
        self.check([case for folder in folders for case in workloads("small", folder)], (2, False))


class LargeWorkloads(CaseTest):
    """These finish only with machine arithmetic and loops in constant space."""

    def test_large(self) -> None:
        self.check(workloads("large"), (2, False))
