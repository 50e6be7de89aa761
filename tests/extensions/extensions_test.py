"""Literals, patterns and inferred arguments: their values, their expansions and their cost."""
import re
from pathlib import Path

from tests.commands.harness import CEDC, Result, ScratchTest, run
from tests.extensions.random_patterns import program

HERE = Path(__file__).parent
FILES = [HERE / "literals.ced", HERE / "patterns.ced"]


def claims(file: Path) -> list[tuple[str, str]]:
    """Each definition that is followed by `-- gives VALUE`."""
    return re.findall(r"^([\w-]+) .*-- gives (.*)$", file.read_text(encoding="utf-8"), re.MULTILINE)


class Checking(ScratchTest):
    def module(self, body: str) -> Path:
        return self.write("m.ced", f"module m.\nimport base.\n{body}")

    def test_the_second_checker_agrees(self) -> None:
        for file in FILES:
            self.assertEqual(run(CEDC, "check", "--verify", file), Result(0, "", ""))

    def test_standard_refuses_each(self) -> None:
        for body in (
            "_ : Nat = 1.",
            "_ : List ·Nat = [].",
            "_ : List ·Nat = [zero, zero].",
            '_ : {"" ≃ nil} = β.',
            "_ : List ·Nat = nil.",
            "_ : Nat = σ zero { _ ➔ zero }.",
            "_ : Nat = σ zero { other ➔ zero }.",
            "_ : Nat = σ zero { zero ➔ zero | suc (n) ➔ n }.",
            "_ : Nat = σ zero { zero ➔ zero | suc zero ➔ zero | suc n ➔ n }.",
            "_ : Nat = μ go. zero { zero ➔ zero | suc k ➔ k }.",
        ):
            with self.subTest(body):
                self.succeed(CEDC, "check", "-I", HERE, self.module(body))
                self.assert_refused(run(CEDC, "check", "--standard", "-I", HERE, "m.ced", cwd=self.folder), 1, "m.ced:3:")
        self.assert_refused(run(CEDC, "check", "--standard", FILES[0]), 1, "not-standard")

    def test_standard_says_what_to_write(self) -> None:
        file = self.module("a : List ·Nat = nil.\nb : Nat = μ go. zero { zero ➔ zero | suc k ➔ k }.\n")
        result = run(CEDC, "check", "--standard", "-I", HERE, file)
        self.assert_refused(result, 1, "give the type argument `A`(.|\n)*`to/Nat -isType/go` turns")

    def test_cost_follows_the_text(self) -> None:
        """The budgets are a few times what these take, and far below a quadratic cost."""
        digits = "9876543210" * 200
        nested = "σ n { 1 ➔ 0 | 3 ➔ 0 | _ ➔ " * 40 + "n" + " }" * 40
        indexed = "σ n { 1 ➔ v | _ ➔ " * 40 + "v" + " }" * 40
        file = self.module(
            f'a : Nat = {digits}.\n_ : {{a ≃ {digits}}} = β.\nb : List ·Nat = "{"text " * 2000}".\n'
            f"c : Nat ➔ Nat = λ n. {nested}.\n"
            f"d : ∀ m : Nat. Vec ·Nat m ➔ Nat ➔ Vec ·Nat m = Λ m. λ v. λ n. {indexed}.\n"
        )
        self.succeed(CEDC, "check", "--fuel", "1M", "-I", HERE, file)
        plain = self.write("plain.ced", self.succeed(CEDC, "expand", "-I", HERE, file))
        self.succeed(CEDC.with_name("cedc-verify"), "--fuel", "2M", plain)

    def test_an_unknown_datatype_is_offered_before_its_encodings(self) -> None:
        file = self.write("m.ced", "module m.\nT : ★ = Vec.\n")
        self.assert_refused(run(CEDC, "check", file), 1, "`import declared/vec.` would supply it")

    def test_the_first_case_that_fits_is_taken(self) -> None:
        self.succeed(CEDC, "check", "--verify", self.write("random.ced", program(40, seed=1)))


class Values(ScratchTest):
    def test_values_are_the_same_after_expansion(self) -> None:
        for file in FILES:
            plain = self.write("plain.ced", self.succeed(CEDC, "expand", file))
            self.succeed(CEDC, "check", "--standard", plain)
            for name, value in claims(file):
                for source in file, plain:
                    self.assertEqual(self.succeed(CEDC, "eval", "--checker-only", source, name), value + "\n", name)

    def test_compiled_values(self) -> None:
        for name, value in claims(FILES[1]):
            self.assertEqual(self.succeed(CEDC, "run", FILES[1], "-e", name), value + "\n", name)
        both = "[count, 5_000_000_000]"
        self.assertEqual(self.succeed(CEDC, "run", FILES[0], "-e", f"χ (List ·S.Count) - {both}"), "[120, 5000000000]\n")
