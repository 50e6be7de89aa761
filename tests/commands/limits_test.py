"""Very large programs work and runaway ones are stopped, with the address space capped."""
import resource
import subprocess
from pathlib import Path

from bench.limits.scale import ADDRESS_SPACE, SIZES
from tests.commands.harness import CEDC, WORKLOADS, ScratchTest, run

CAPPED = {resource.RLIMIT_AS: ADDRESS_SPACE}
LONGEST_MESSAGE = 3000


class LargePrograms(ScratchTest):
    def test_each_kind_of_size(self) -> None:
        for make, size in SIZES.items():
            with self.subTest(make.__name__):
                program = make(size)
                result = run(CEDC, "run", program.write(self.folder), *program.arguments, limits=CAPPED)
                self.assertEqual((result.status, result.errors[:2000], result.output), (0, "", program.output + "\n"))


class RunawayChecks(ScratchTest):
    def assert_stopped(self, definition: str, flag: str) -> None:
        source = self.write("runaway.ced", f"module runaway.\n{definition}\n")
        result = run(CEDC, "check", source, limits=CAPPED)
        self.assert_refused(result, 1, rf"(?s)^\S*runaway.ced:\d+:\d+: error: .*({flag})")
        self.assertLess(len(result.errors), LONGEST_MESSAGE)

    def test_open_parentheses(self) -> None:
        self.assert_stopped("x = " + "(" * 20_000_000, "nest")

    def test_a_loop(self) -> None:
        self.assert_stopped("q : {(λ x. x x) (λ x. x x) ≃ λ x. x} = β.", "fuel")

    def test_a_term_that_grows(self) -> None:
        self.assert_stopped("q : {(λ x. x x x) (λ x. x x x) ≃ λ x. x} = β.", "fuel")

    def test_towers_of_numerals(self) -> None:
        two = "two : ∀ X : ★. (X ➔ X) ➔ X ➔ X = Λ X. λ s. λ z. s (s z)."
        self.assert_stopped(f"{two}\nq : {{two two two two two two ≃ two two two two two two two}} = β.", "fuel")

    def test_a_loop_is_not_unequal(self) -> None:
        self.assert_stopped("no : {(λ x. x x) (λ x. x x) ≃ λ x. x} ➔ ∀ X : ★. X = λ q. δ - q.", "fuel")


class RunawayPrograms(ScratchTest):
    SOURCE = """module runaway.
        import base.
        data Stack : ★ = | floor : Stack | above : Stack ➔ Bool ➔ Stack.
        tower : Nat ➔ Stack = λ n. loop ·Stack (λ _. λ s. above s true) n floor.
        reverse : List ·Nat ➔ List ·Nat = λ xs. foldl ·Nat ·(List ·Nat) (λ ys. λ y. cons y ys) xs (nil ·Nat).
        hoard : Nat ➔ List ·Nat = λ n. reverse (countdown n).
        dive : Nat ➔ Nat = λ n. μ go. n { zero ➔ zero | suc k ➔ [r = go k] - sub (to/Nat -isType/go k) (mul r r) }.
        shift : List ·Nat ➔ List ·Nat = foldr ·Nat ·(List ·Nat) (λ x. cons (suc x)) (nil ·Nat).
        """

    def compiled(self, entry: str, *flags: str) -> Path:
        source = self.write("runaway.ced", self.SOURCE)
        self.succeed(CEDC, "compile", source, "-I", WORKLOADS, "-e", entry, "-o", "program", *flags)
        return self.folder / "program"

    def test_heap_and_stack(self) -> None:
        for entry, variable in (("hoard", "CEDC_HEAP_LIMIT"), ("dive", "CEDC_STACK_LIMIT")):
            with self.subTest(entry):
                program = self.compiled(entry)
                self.assert_refused(run(program, "100000000000", env={variable: "32M"}), 3, variable)
                self.assert_refused(run(program, "100000000000", limits={resource.RLIMIT_AS: 200 << 20}), 3, variable)
                self.assert_refused(run(program, "1", env={variable: "lots"}), 2, "must be a size")

    def test_range_of_numbers(self) -> None:
        program = self.compiled("mul")
        self.assertEqual(self.succeed(program, str(2**31 - 1), str(2**31 + 1)), f"{2**62 - 1}\n")
        self.assertEqual(self.succeed(program, str(2**31), str(2**31)), f"{2**62}\n")

    def test_a_large_number_counts_against_the_heap(self) -> None:
        program = self.compiled("λ n : Nat. loop ·Nat (λ _. λ x. add x x) n one")
        self.assertEqual(self.succeed(program, "100"), f"{2**100}\n")
        self.assert_refused(run(program, str(10**9), env={"CEDC_HEAP_LIMIT": "32M"}), 3, "CEDC_HEAP_LIMIT")

    def test_a_value_a_million_deep(self) -> None:
        depth = 1_000_000
        result = run(self.compiled("tower"), str(depth), limits=CAPPED)
        expected = "above (" * (depth - 1) + "above floor true" + ") true" * (depth - 1) + "\n"
        self.assertTrue(result.output == expected, result.errors)

    def test_a_hundred_megabytes(self) -> None:
        text = bytes(range(250)) * 400_000
        done = subprocess.run(self.compiled("shift", "--bytes"), input=text, capture_output=True)
        self.assertTrue(done.stdout == bytes(range(1, 251)) * 400_000, done.stderr)

    def test_a_closed_pipe(self) -> None:
        command = [str(self.compiled("countdown")), "10000000"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            assert child.stdout is not None and child.stderr is not None
            self.assertEqual(child.stdout.read(8), b"[9999999")
            child.stdout.close()
            self.assertEqual((child.stderr.read(), child.wait()), (b"", 0))
