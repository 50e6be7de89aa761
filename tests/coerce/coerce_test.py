"""cases/NAME.ok.ced is verified, and what its `-- free:` line names is free. NAME.bad.ced is refused,
first on its `-- error` line. The wording of the errors is in tests/commands/transcripts/coerce.md.
"""
import re
from pathlib import Path

from tests.commands.harness import CEDC, ScratchTest, run

CASES = Path(__file__).parent / "cases"


class Cases(ScratchTest):
    def test_conversions_are_verified_and_free(self) -> None:
        accepted = sorted(CASES.glob("*.ok.ced"))
        self.assertGreater(len(accepted), 5)
        self.succeed(CEDC, "check", "--verify", *accepted)
        for path in accepted:
            if free := re.search(r"^-- free: (.*)", path.read_text(), re.M):
                self.succeed(CEDC, "cost", path, "--require-zero", *free[1].split())

    def test_expansions_are_standard(self) -> None:
        expansions = [self.write(path.name, self.succeed(CEDC, "expand", path)) for path in CASES.glob("*.ok.ced")]
        self.succeed(CEDC, "check", "--standard", *expansions)

    def test_refusals(self) -> None:
        for path in CASES.glob("*.bad.ced"):
            lines = path.read_text().splitlines()
            line = next(number for number, text in enumerate(lines, 1) if text.endswith("-- error"))
            self.assert_refused(run(CEDC, "check", path), 1, rf"^\S*{path.name}:{line}:\d+: error: `coerce`")

    def test_a_conversion_is_derived_once(self) -> None:
        uses = [f"use{i} : ∀ n : Nat. Vec ·Nat n ➔ List ·Nat = Λ n. λ xs. coerce xs.\n" for i in range(50)]
        path = self.write("many.ced", "module many.\nimport lists.\n" + "".join(uses))
        self.assertEqual(self.succeed(CEDC, "expand", "-I", CASES, path).count("μ "), 1)
