"""What a compiled program is promised: its source's answer, in the space that call-by-need takes."""
import math
import subprocess

from tests.commands.harness import CEDC, WORKLOADS, run
from tests.erase.optimiser_test import PROGRAMS, OptimiserTest

SMALL = {"CEDC_HEAP_LIMIT": "48M", "CEDC_STACK_LIMIT": "16M"}


class PromiseTest(OptimiserTest):
    def answer(self, *arguments: object) -> str:
        return self.succeed(self.folder / "program", *map(str, arguments), env=SMALL).strip()


class Meaning(PromiseTest):
    def test_no_type_decides_a_result(self) -> None:
        cases: list[tuple[str, list[str], str]] = [
            ("dead-branch", ["false", "box 3"], "[]"),
            ("second-view", [], "just false"),
            ("stuck-under-successor", ["3"], "[true, true, true, true]"),
            ("returned-argument", ["0"], "[true, false]"),
            ("reused-successor", [], "just false"),
            ("gadt-arithmetic", ["no"], "[no, no]"),
            ("eager-under-hypothesis", ["2", "1"], "[no, no, no]"),
        ]
        for name, arguments, expected in cases:
            for flags in (["-O2"], ["-O0"], ["--native-limit", "0"]):
                self.compile(PROGRAMS / "meaning" / f"{name}.ced", "main", *flags)
                self.assertEqual(self.answer(*arguments), expected, (name, flags))

    def test_a_closed_form_may_pass_the_largest_immediate(self) -> None:
        self.compile(PROGRAMS / "meaning" / "formula-overflow.ced", "main")
        self.assertEqual(self.answer(3, 2**62 - 1, 10), "10")

    def test_braces_keep_machine_arithmetic(self) -> None:
        self.compile(PROGRAMS / "meaning" / "phi-unary.ced", "main")
        self.assertEqual(self.answer(10**9), str(10**18 + 10**9))

    def test_large_numbers_are_printed_and_count_against_the_heap(self) -> None:
        self.compile(PROGRAMS / "meaning" / "unbounded.ced", "factorial")
        self.assertEqual(self.answer(100), str(math.factorial(100)))
        stressed = self.succeed(self.folder / "program", "60", env={"CEDC_GC_STRESS": "1"})
        self.assertEqual(int(stressed), math.factorial(60))
        self.compile(PROGRAMS / "arithmetic.ced", "power")
        self.assert_refused(run(self.folder / "program", "2", "1000000000", env=SMALL), 3, "memory")


class Space(PromiseTest):
    def test_what_is_dead_or_unwanted_takes_no_room(self) -> None:
        total = 5_000_000 * 4_999_999 // 2
        for name, argument, expected in [
            ("eager-fields", 40, 70),
            ("stream-space", 5_000_000, 5_000_000),
            ("selector-leak", 5_000_000, total),
            ("constant-retained", 5_000_000, total),
            ("constant-leak", 0, 199_999_990_000_000),
        ]:
            self.compile(PROGRAMS / "space" / f"{name}.ced", "main")
            self.assertEqual(self.answer(argument), str(expected), name)

    def test_costly_values_that_stay_unused_are_soon_left_alone(self) -> None:
        self.compile(PROGRAMS / "space" / "needless-guesses.ced", "kept")
        for entries, turns in [(20_000, 5_000), (200_000, 10**12)]:
            self.assertEqual(self.execute(entries, turns).output, f"{entries * (entries + 1) // 2}\n")
            self.assertLess(self.allocated(entries, turns), 2_000 * entries)

    def test_state_that_goes_through_continuations_does_not_pile_up(self) -> None:
        self.compile(WORKLOADS / "hardest" / "partitions.ced", "main")
        self.assertLess(self.statistic("peak_live_bytes", 1), 1_000_000)

    def test_a_filter_answers_as_it_reads(self) -> None:
        self.compile(PROGRAMS / "space" / "filter-streams.ced", "main", "--bytes")
        program = self.folder / "program"
        with subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as child:
            assert child.stdin is not None and child.stdout is not None
            child.stdin.write(b"H")
            self.assertEqual(child.stdout.read(1), b"I")
        done = subprocess.run([program], input=bytes(10_000_000), capture_output=True, env=SMALL, check=True)
        self.assertEqual(done.stdout.count(1), 10_000_000)


class Certificates(PromiseTest):
    FOLDER = PROGRAMS / "certificates"

    def verdict(self, source: object, name: str) -> str:
        return self.succeed(CEDC, "cost", str(source), name).splitlines()[0].removeprefix(f"{name}: ")

    def test_an_alias_or_an_instance_of_a_copy_is_not_free(self) -> None:
        self.assertEqual(self.verdict(self.FOLDER / "cost-alias.ced", "forget"), "not free")
        self.assertEqual(self.verdict(self.FOLDER / "linear-passes-as-free.ced", "toStack!"), "not free")

    def test_the_same_code_is_as_fast(self) -> None:
        self.assertEqual(self.verdict(self.FOLDER / "cost-twin.ced", "plusMetres"), "same code as plus")
        self.compile(self.FOLDER / "cost-twin.ced", "main")
        self.assertEqual(self.answer(10**15, 1), str(10**15 + 1))

    def test_an_identity_is_one_in_a_huge_program(self) -> None:
        rows = "".join(f"row{i + 1} : Nat ➔ List ·Nat = λ n. {'cons n (' * 400}row{i} n{')' * 400}.\n" for i in range(330))
        main = "main = λ n : Nat. pair (toCount n) (σ n @(λ _ : Nat. List ·Nat) { z ➔ row330 n | s _ ➔ nil ·Nat }).\n"
        source = self.write("cost-budget.ced", (self.FOLDER / "cost-budget.ced").read_text() + rows + main)
        self.assertEqual(self.verdict(source, "toCount"), "identity")
        self.compile(source, "main", "--native-limit", "0")
        self.assertEqual(self.answer(10**15), f"pair {10**15} []")

    def test_names_tell_two_definitions_apart(self) -> None:
        output = self.succeed(CEDC, "erase", self.FOLDER / "erase-drops-qualifier.ced", "step")
        self.assertEqual(output, "step = λ n. B.step (B.step n).\n")
