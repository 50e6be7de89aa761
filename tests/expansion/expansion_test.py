"""What `cedc expand` prints, and what `cedc check --verify` makes of the second checker's verdict."""
import shutil
from pathlib import Path

from tests.commands.harness import CEDC, ROOT, Result, ScratchTest, run

NAT = "data Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.\n"


class Verdicts(ScratchTest):
    """A copy of cedc runs beside a script that stands in for the second checker."""

    def check_with(self, script: str | None) -> Result:
        shutil.copy(CEDC, self.folder / "cedc")
        if script is not None:
            self.write("cedc-verify", "#!/bin/sh\n" + script).chmod(0o755)
        self.write("m.ced", "module m.\n" + NAT + "one = suc zero.\ntwo = suc one.\n")
        return run("./cedc", "check", "--verify", "m.ced", cwd=self.folder)

    def complaint(self, status: int) -> str:
        return f'echo "$1:$(grep -n ^one "$1" | cut -d: -f1):1: error: no" >&2; exit {status}'

    def test_a_refusal_is_a_fault_of_cedc(self) -> None:
        result = self.check_with(self.complaint(1))
        self.assert_refused(result, 1, "^m.ced:3:1: error: the second checker refuses `one`")
        self.assertIn("[not-verified]", result.errors)
        self.assertIn("a fault of cedc", result.errors)

    def test_running_out_of_fuel_is_no_acceptance(self) -> None:
        self.assert_refused(self.check_with(self.complaint(3)), 1, "ran out of fuel on `one`")

    def test_nor_is_a_crash(self) -> None:
        self.assert_refused(self.check_with("kill -KILL $$"), 2, "gave no verdict")

    def test_nor_is_a_missing_checker(self) -> None:
        self.assert_refused(self.check_with(None), 2, "cedc-verify is missing")


class Texts(ScratchTest):
    def test_each_accepted_case_is_verified(self) -> None:
        cases = sorted((ROOT / "tests" / "checker" / "cases").glob("*/*.ok.ced"))
        self.assertGreater(len(cases), 50)
        self.succeed(CEDC, "check", "--verify", *cases)
