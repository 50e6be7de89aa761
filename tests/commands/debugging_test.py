"""What debuggers and profilers are told: symbols, and with -g source lines."""
import re

from tests.commands.harness import CEDC, WORKLOADS, ScratchTest
from tests.commands.programs_test import workloads

TREES = """module trees.
data T : ★ = | leaf : T | node : T ➔ T ➔ T.
pair : T ➔ T = λ t. σ t {
  | leaf ➔ node leaf t
  | node l r ➔ node r (node l t)
  }.
"""
MAIN = """module main.
import trees.
mirror! : T ➔ T = λ t. μ go. t {
  | leaf ➔ leaf
  | node l r ➔
      node (go r)
           (go l)
  }.
main : T ➔ T = λ t.
  pair (mirror! t).
"""


class Debugging(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("lib/trees.ced", TREES)
        self.write("main.ced", MAIN)

    def in_gdb(self, level: int, *commands: str) -> str:
        """gdb starts in another folder, and must still find the sources."""
        self.succeed(CEDC, "compile", "-g", f"-O{level}", "--verify-ir", "main.ced", "-I", "lib")
        words = [word for command in ("cd /", *commands) for word in ("-ex", command)]
        return self.succeed("gdb", "-nx", "-batch", *words, "--args", self.folder / "main", "node (node leaf leaf) leaf")

    def test_a_line(self) -> None:
        for line, text in ((6, "go r"), (7, "go l")):
            with self.subTest(line):
                said = self.in_gdb(0, f"break main.ced:{line}", "run", "backtrace")
                self.assertRegex(said, rf"(?m)^#0 .*mirror!.* at main.ced:{line}$")
                self.assertRegex(said, rf"(?m)^{line}\s.*\({text}\)$")
                self.assertRegex(said, r"(?m)^#\d+ .* ced_main ")

    def test_a_recursive_definition(self) -> None:
        for level in (0, 2):
            with self.subTest(level):
                said = self.in_gdb(level, "break 'mirror!'", "run", "backtrace")
                self.assertRegex(said, r"(?m)^#0 .*mirror! \(\) at main.ced:3$")

    def test_a_definition_that_was_inlined_from_another_file(self) -> None:
        said = self.in_gdb(2, "break pair", "run", "backtrace")
        self.assertRegex(said, r"(?m)^#0 .*pair \(\) at .*lib/trees.ced:[345]$")

    def test_a_recursive_definition_has_its_symbol(self) -> None:
        self.succeed(CEDC, "compile", "main.ced", "-I", "lib")
        self.assertIn("ced.mirror!", self.succeed("nm", "--just-symbols", "main").split())
        self.assertNotIn(".debug_line", self.succeed(CEDC, "compile", "main.ced", "-I", "lib", "--emit=asm", "-o-"))

    def test_an_address_has_its_line(self) -> None:
        self.succeed(CEDC, "compile", "-g", "main.ced", "-I", "lib")
        (address,) = re.findall(r"(?m)^(\w+) t ced.mirror!$", self.succeed("nm", "main"))
        self.assertEqual(self.succeed("addr2line", "-e", "main", address), f"{self.folder}/main.ced:3\n")

    def test_workloads_keep_their_answers(self) -> None:
        for case in {case.source: case for case in workloads("small")}.values():
            with self.subTest(str(case.source.relative_to(WORKLOADS))):
                self.succeed(CEDC, "compile", "-g", "--verify-ir", case.source, "-e", case.entry, "-o", "program")
                self.assertEqual(self.succeed("./program", *case.arguments), case.output + "\n")
