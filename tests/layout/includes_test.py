"""Includes run the way that the table in docs/architecture.md says."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROW = re.compile(r"^\| `(\S+/)` \|.*\|(.*)\|$", re.MULTILINE)
INCLUDE = re.compile(r'^#include (?:"(.+)"|<(llvm/.+)>)', re.MULTILINE)
TABLE = {
    folder: tuple(re.findall(r"`(\S+/)`", allowed))
    for folder, allowed in ROW.findall((ROOT / "docs" / "architecture.md").read_text())
}


def row_of(path: str) -> str:
    return max((folder for folder in TABLE if path.startswith(folder)), key=len, default="")


def is_allowed(source: str, included: str) -> bool:
    if included.startswith("llvm/"):
        return source.startswith("backend/llvm/")
    row = row_of(source)
    return row != "" and (row_of(included) == row or included.startswith(TABLE[row]))


class Includes(unittest.TestCase):
    def test_follow_the_table(self) -> None:
        stages = {folder.split("/")[0] for folder in TABLE}
        includes = [
            (str(file.relative_to(ROOT)), own or llvm)
            for stage in sorted(stages)
            for file in sorted((ROOT / stage).rglob("*"))
            if file.suffix in (".c", ".cpp", ".h", ".def")
            for own, llvm in INCLUDE.findall(file.read_text())
        ]
        self.assertGreater(len(includes), 100)
        self.assertEqual([pair for pair in includes if not is_allowed(*pair)], [])

    def test_the_table_forbids_going_backward(self) -> None:
        self.assertFalse(is_allowed("frontend/interface/interface.cpp", "runtime/layout.h"))
        self.assertFalse(is_allowed("erase/ir/terms.cpp", "erase/passes/job.h"))
        self.assertFalse(is_allowed("erase/loose.cpp", "erase/ir/ir.h"))
        self.assertFalse(is_allowed("driver/build.cpp", "llvm/IR/Module.h"))
