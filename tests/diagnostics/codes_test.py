"""Every diagnostic code of every stage is reported somewhere, tested, and in the manual."""
import os
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STAGES = ("frontend", "erase", "backend", "driver")
ENTRY = re.compile(r'^CEDC_CODE\(\s*(\w+),\s*"([^"]+)",((?:\s*"(?:[^"\\]|\\.)*")+)\)', re.MULTILINE)
TABLE_HEAD = "| Code | Meaning |\n| --- | --- |\n"


def files(folders: tuple[str, ...], pattern: str) -> list[Path]:
    found = [path for folder in folders for path in sorted((ROOT / folder).rglob(pattern))]
    return [path for path in found if path.is_file() and path.suffix != ".pyc"]


def text_of(folders: tuple[str, ...], pattern: str) -> str:
    return "".join(path.read_text(errors="replace") for path in files(folders, pattern))


class Codes(unittest.TestCase):
    def setUp(self) -> None:
        lists = text_of(STAGES, "*codes.def")
        self.codes = ENTRY.findall(lists)
        self.assertEqual(len(self.codes), lists.count("\nCEDC_CODE("))
        self.assertEqual(len({code for _, code, _ in self.codes}), len(self.codes))

    def test_each_is_reported_by_the_compiler(self) -> None:
        used = set(re.findall(r"code::k(\w+)", text_of(STAGES, "*.cpp") + text_of(STAGES, "*.h")))
        self.assertEqual([code for name, code, _ in self.codes if name not in used], [])

    def test_each_is_expected_by_a_test(self) -> None:
        # A test expects a code as `[code]` in some output, as a string, or by its constant.
        tests = text_of(("tests",), "*")
        missing = [
            code
            for name, code, _ in self.codes
            if not re.search(rf'\[{code}\]|"{code}"|code::k{name}\b', tests)
        ]
        self.assertEqual(missing, [])

    def test_the_manual_lists_them(self) -> None:
        page = ROOT / "docs/diagnostics.md"
        rows = sorted((code, re.sub(r'"\s+"|^\s*"|"$', "", s)) for _, code, s in self.codes)
        table = "".join(f"| `{code}` | {summary} |\n" for code, summary in rows)
        expected = page.read_text().partition(TABLE_HEAD)[0] + TABLE_HEAD + table
        if os.environ.get("CEDC_UPDATE_GOLDEN"):
            page.write_text(expected)
        self.assertEqual(page.read_text(), expected, "run ./dev test --update -R diagnostics")
