"""Compiling says where a budget has cost a program its arithmetic or its native code."""
from tests.commands.harness import CEDC, ScratchTest, run

HEADER = "module many.\ndata Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.\ndata List : ★ = | nil : List | cons : Nat ➔ List ➔ List.\n"


class Warnings(ScratchTest):
    def compile(self, definitions: list[str], *flags: str) -> str:
        calls = "".join(f"cons (f{i} n) (" for i in range(len(definitions))) + "nil" + ")" * len(definitions)
        lines = [f"f{i} : Nat ➔ Nat = {body}.\n" for i, body in enumerate(definitions)]
        source = self.write("many.ced", HEADER + "".join(lines) + f"main : Nat ➔ List = λ n. {calls}.\n")
        result = run(CEDC, "compile", source, "--emit", "llvm", "-o", self.folder / "many.ll", *flags)
        self.assertEqual(result.status, 0, result.errors[:2000])
        return result.errors

    def test_arithmetic_that_is_not_searched_for(self) -> None:
        sums = [f"λ n. μ go. n {{ zero ➔ {i + 1} | suc k ➔ suc (go k) }}" for i in range(1000)]
        self.assertEqual(self.compile(sums[:20]), "")
        errors = self.compile(sums, "--native-limit", "0")
        self.assertRegex(errors, r"many.ced:\d+:\d+: warning: in `f\d+`, ")
        self.assertIn("[budget-spent]", errors)

    def test_a_loop_that_becomes_bytecode(self) -> None:
        loops = [f"λ n. μ go. n {{ zero ➔ {i} | suc k ➔ σ (go k) {{ zero ➔ {i + 7} | suc j ➔ j }} }}" for i in range(2000)]
        errors = self.compile(loops, "-O0")
        self.assertRegex(errors, r"(?s)warning: `f\d+\S*` .*`--native-limit \d+`")
        self.assertIn("[bytecode]", errors)
