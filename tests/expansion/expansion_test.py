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

    def expanded(self, text: str, **others: str) -> str:
        """Both checkers must accept it."""
        for name, other in others.items():
            self.write(f"{name}.ced", other)
        self.write("m.ced", text)
        self.succeed(CEDC, "check", "--verify", "m.ced")
        expansion = self.succeed(CEDC, "expand", "m.ced")
        self.succeed(CEDC, "check", "--standard", self.write("expansion.ced", expansion))
        return expansion

    def test_it_has_only_what_is_used_and_own_names_stay(self) -> None:
        text = self.expanded(
            "module m.\nimport other as O.\nzero = O.suc O.zero.\nid = λ zero : O.Nat. λ zero : O.Nat. zero.\n",
            other="module other.\n" + NAT + "unused = zero.\n",
        )
        self.assertIn("\nzero = suc other-zero.\n", text)
        self.assertNotIn("unused", text)

    def test_terms_in_inferred_types_are_typed(self) -> None:
        self.expanded((Path(__file__).parent / "inferred.ced").read_text())

    def test_it_grows_in_proportion_to_its_source(self) -> None:
        head = "module m.\n" + NAT + "data Two (A : ★) : ★ = | two : A ➔ A ➔ Two.\n"
        head += "double = Λ A : ★. λ a : A. two a a.\nignore = Λ A : ★. λ _ : A. zero.\n"
        head += "data Pair (A : ★) (B : ★) : ★ = | pair : A ➔ B ➔ Pair.\ntwice = Λ A : ★. λ a : A. pair a a.\n"
        library = "module library (A : ★) (a : A).\ngiven = a.\n"

        def sizes(n: int) -> list[int]:
            sources = [
                "deep = Λ B : ★. λ b : B. ignore " + "(double " * n + "b" + ")" * n + ".",
                "wide = ignore " + "(twice " * (n // 5) + "zero" + ")" * (n // 5) + ".",
                "import library ·Nat " + "(suc " * n + "zero" + ")" * n + ".\n" + "_ = given.\n" * n,
            ]
            return [len(self.expanded(head + source, library=library)) for source in sources]

        for small, large in zip(sizes(50), sizes(100)):
            self.assertLess(large, small * 2.5)
