"""cases/NAME.ok.ced is verified, and what its `-- free:` line names is free. NAME.bad.ced is refused,
first on its `-- error` line. The wording of the errors is in tests/commands/transcripts/coerce.md.
"""
import json
import re
from pathlib import Path
from typing import Any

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

    def test_each_missing_lemma_can_be_pasted(self) -> None:
        path = self.write("lacking.ced", (CASES / "lacking.ced").read_text())

        def diagnostics() -> list[dict[str, Any]]:
            return [json.loads(line) for line in run(CEDC, "check", "--format", "json", "-I", CASES, path).errors.splitlines()]

        lines = path.read_text().splitlines(keepends=True)
        fixes = [each["fixes"][0] for each in diagnostics()]
        self.assertEqual(len(fixes), sum("coerce " in line for line in lines))
        for fix in reversed(fixes):
            span = fix["span"]
            rest = lines[span["end_line"] - 1][span["end_column"] - 1 :]
            lines[span["line"] - 1 : span["end_line"]] = [fix["replacement"] + rest]
        path.write_text("".join(lines))
        self.assertEqual([each["code"] for each in diagnostics()], ["hole"] * len(fixes))

    def test_a_conversion_is_derived_once(self) -> None:
        uses = [f"use{i} : ∀ n : Nat. Vec ·Nat n ➔ List ·Nat = Λ n. λ xs. coerce xs.\n" for i in range(50)]
        path = self.write("many.ced", "module many.\nimport lists.\n" + "".join(uses))
        self.assertEqual(self.succeed(CEDC, "expand", "-I", CASES, path).count("μ "), 1)
