"""What the optimiser promises, seen through the cedc command."""
import re
from collections.abc import Callable

from tests.commands.harness import CEDC, ROOT, WORKLOADS, Result, ScratchTest, run

PROGRAMS = ROOT / "tests" / "erase" / "programs"
LARGEST = 2**62 - 1

Operation = Callable[[int, int], int]


def quotient(by_zero: Operation) -> Operation:
    return lambda m, n: m // n if n else by_zero(m, n)


ARITHMETIC: dict[str, Operation] = {
    **dict.fromkeys(
        ["addRight", "addAccumulating", "addByLoop", "addTwoAtATime", "addDown"], lambda m, n: m + n
    ),
    **dict.fromkeys(["sub", "subTogether", "subAccumulating"], lambda m, n: max(m - n, 0)),
    **dict.fromkeys(["mulRight", "mulAccumulating", "mulDown"], lambda m, n: m * n),
    **dict.fromkeys(["remCounting", "remFuel"], lambda m, n: m % n if n else m),
    **dict.fromkeys(["divCounting", "divAccumulating"], quotient(lambda m, n: 0)),
    **dict.fromkeys(["paired", "pairedAccumulating"], lambda m, n: m // n + 2 * (m % n) if n else 2 * m),
    "divFuel": quotient(lambda m, n: m),
    "divByTen": lambda m, n: m // 10,
    "minimum": min,
    "maximum": max,
    "atMost": lambda m, n: int(m <= n),
    "compare": lambda m, n: (m >= n) + (m > n),
    "even": lambda m, n: 1 - m % 2,
    "half": lambda m, n: m // 2,
    "distance": lambda m, n: abs(m - n),
    "divByWheel": lambda m, n: m // (n + 1),
    "leftOnWheel": lambda m, n: n - m % (n + 1),
    "subOrSeven": lambda m, n: m - n if n <= m else 7,
    "decided": lambda m, n: int(m == n),
}

POWERS: dict[str, Operation] = {
    "power": lambda m, n: int(m**n),
    "powerAccumulating": lambda m, n: int(m**n),
    "doubled": lambda m, n: m << n,
    "halved": lambda m, n: m >> n,
}

BITS: dict[str, Operation] = {
    "bitAnd": lambda m, n: m & n,
    "bitOr": lambda m, n: m | n,
    "bitXor": lambda m, n: m ^ n,
    "xor32": lambda m, n: (m ^ n) % 2**32,
}

ALMOST: dict[str, Operation] = {
    "almostAdd": lambda m, n: m + n - (m > 100),
    "almostAddAtBase": lambda m, n: m + (0 if n == 100 else n),
    "almostMul": lambda m, n: m * min(n, 100),
    "almostRem": lambda m, n: m % (min(n, 100) or 100),
    "almostLess": lambda m, n: int(m < n and n - m != 101),
}


class OptimiserTest(ScratchTest):
    def compile(self, source: object, entry: str, *flags: str) -> None:
        self.succeed(CEDC, "compile", str(source), "-e", entry, "--verify-ir", "-o", "program", *flags)

    def lowered(self, source: object, entry: str) -> str:
        """Compiles it, and gives the code that the backend gets."""
        flags = ("--verify-ir", "--dump-after", "lower", "-o", self.folder / "program")
        result = run(CEDC, "compile", str(source), "-e", entry, *flags)
        self.assertEqual(result.status, 0, result.errors)
        return result.errors

    def execute(self, *arguments: object) -> Result:
        return run(self.folder / "program", *map(str, arguments), env={"CEDC_STATS": "1"})

    def statistic(self, key: str, *arguments: object) -> int:
        return int(re.findall(rf"{key}=(\d+)", self.execute(*arguments).errors)[0])

    def allocated(self, *arguments: object) -> int:
        return self.statistic("allocated_bytes", *arguments)


class Arithmetic(OptimiserTest):
    def check_all(self, operations: dict[str, Operation], pairs: list[tuple[int, int]]) -> None:
        entry = "nil ·Nat"
        for name in reversed(operations):
            entry = f"cons ({name} m n) ({entry})"
        source = self.write("all.ced", f"import base.\nmodule all.\nimport arithmetic.\n"
                            f"main : Nat ➔ Nat ➔ List ·Nat = λ m. λ n. {entry}.\n")
        self.compile(source, "main", "-I", str(PROGRAMS), "-I", str(WORKLOADS))
        for m, n in pairs:
            found = map(int, re.findall(r"\d+", self.execute(m, n).output))
            expected = {name: operation(m, n) for name, operation in operations.items()}
            self.assertEqual(dict(zip(operations, found)), expected, (m, n))

    def test_is_found_in_every_spelling(self) -> None:
        # No recursion would finish on the large pairs.
        small = [(m, n) for m in range(5) for n in range(4)]
        self.check_all(ARITHMETIC, small + [(10**17 + 3, 7), (7, 10**17), (2 * 10**9, 2 * 10**9)])

    def test_is_not_found_in_what_only_resembles_it(self) -> None:
        self.check_all(ALMOST, [(m, n) for m in (0, 1, 7, 100, 101, 250) for n in (0, 3, 100, 101, 102, 300)])

    def test_numbers_have_no_largest_value(self) -> None:
        edges = [LARGEST - 1, LARGEST, LARGEST + 1, 2**64, 10**40 + 7]
        self.check_all(ARITHMETIC, [(m, n) for m in edges for n in (1, 2**31, LARGEST, 3**70)])

    def test_an_operand_that_was_not_needed_is_not_evaluated(self) -> None:
        # The operand would not fit the heap.
        for entry, expected in [("lazyMul", "0\n"), ("lazyMinimum", "0\n"), ("lazyAtMost", "1\n")]:
            self.compile(PROGRAMS / "arithmetic.ced", entry)
            self.assertEqual(self.execute(0, 10**10).output, expected, entry)
            self.assertEqual(self.execute(1, 10**10).status, 3, entry)

    def test_powers_and_bits_are_found(self) -> None:
        self.check_all(POWERS, [(m, n) for m in (0, 1, 2, 3, 10**6, 2**70 + 5) for n in (0, 1, 5, 61, 62, 63, 200)])
        self.check_all(BITS, [(m, n) for m in (0, 1, 6, LARGEST, 3**90) for n in (0, 3, 5, 2**62 + 9, 7**50)])
        code = run(CEDC, "compile", self.folder / "all.ced", "-I", PROGRAMS, "-I", WORKLOADS, "--dump-after", "lower",
                   "-o", self.folder / "program").errors
        for operation in ("%and", "%or", "%xor"):
            self.assertIn(operation, code)


class Code(OptimiserTest):
    def test_a_monadic_loop_allocates_nothing(self) -> None:
        self.compile(ROOT / "bench" / "programs" / "state.ced", "main")
        self.assertEqual(self.allocated(100_000), self.allocated(10))

    def test_a_consumer_is_joined_to_its_producer(self) -> None:
        self.compile(WORKLOADS / "base.ced", "λ n : Nat. foldl ·Nat ·Nat add (countdown n) zero")
        self.assertEqual(self.execute(1000).output, "499500\n")
        self.assertEqual(self.allocated(100_000), self.allocated(10))

    def test_encoded_lists_allocate_like_declared_ones(self) -> None:
        allocated = {}
        for encoding in ("data", "church", "mendler"):
            self.compile(WORKLOADS / f"pipeline-{encoding}.ced", "main")
            allocated[encoding] = self.allocated(200)
        self.assertLess(max(allocated.values()), 1.3 * allocated["data"], allocated)

    def test_folds_through_a_shared_algebra_become_loops(self) -> None:
        for name in ("Pipeline.run", "Refolding.ofResult", "Refolding.again", "Refolding.waiting"):
            self.compile(PROGRAMS / "boxed-folds.ced", f"Declared{name}")
            answer, allocated = self.execute(200).output, self.allocated(200)
            self.assertLess(self.lowered(PROGRAMS / "boxed-folds.ced", f"Boxed{name}").count("\n"), 600, name)
            self.assertEqual(self.execute(200).output, answer, name)
            self.assertLess(self.allocated(200), 1.1 * allocated, name)

    def test_parigot_trees_allocate_like_declared_ones(self) -> None:
        allocated = {}
        for encoding in ("data", "parigot"):
            self.compile(ROOT / "bench" / "programs" / f"search-tree-{encoding}.ced", "main")
            allocated[encoding] = self.allocated(2000)
        self.assertLess(allocated["parigot"], 1.1 * allocated["data"], allocated)

    def test_a_wrapper_goes_unless_it_is_read_or_shown(self) -> None:
        self.assertNotIn("wrap", self.lowered(PROGRAMS / "wrappers.ced", "unneeded"))
        self.assertEqual([self.execute(0, 10**10).output, self.execute(3, 4).output], ["0\n", "48\n"])
        for entry, argument, expected in [("shown", "3", "wrap 3\n"), ("taken", "[wrap 3, wrap 4]", "7\n")]:
            self.compile(PROGRAMS / "wrappers.ced", entry)
            self.assertEqual(self.execute(argument).output, expected)

    def test_wrappers_stay_beside_unchecked_code(self) -> None:
        for entry, stays in [("checked", False), ("unchecked", True)]:
            self.assertEqual("wrap" in self.lowered(PROGRAMS / "wrappers.ced", entry), stays)
            self.assertEqual(self.execute(3).output, "21\n")

    def test_a_product_with_a_constant_has_no_test_for_zero(self) -> None:
        self.assertNotIn("σ", self.lowered(WORKLOADS / "base.ced", "λ m : Nat. λ n : Nat. add (mul m ten) n"))
        self.assertEqual([self.execute(m, 4).output for m in (0, 3)], ["4\n", "34\n"])

    def test_a_sum_after_a_recursive_call_stays_next_to_it(self) -> None:
        code = self.lowered(PROGRAMS / "plain.ced", "total")
        self.assertNotIn("%join", code)
        self.assertEqual(self.execute("[1, 0, 4]").output, "13\n")

    def test_a_comparison_with_a_successor_adds_nothing(self) -> None:
        self.assertNotIn("%add", self.lowered(PROGRAMS / "plain.ced", "order"))
        pairs = [(0, 0), (0, 1), (1, 0), (LARGEST, LARGEST + 1), (2**70, 2**70)]
        self.assertEqual("".join(self.execute(*pair).output for pair in pairs).split(), ["1", "0", "2", "0", "1"])

    def test_the_larger_of_two_evaluated_numbers_is_one_operation(self) -> None:
        self.assertNotIn("σ", self.lowered(PROGRAMS / "plain.ced", "larger"))
        self.assertEqual([self.execute(m, 4).output for m in (0, 9)], ["4\n", "9\n"])

    def test_a_definition_over_arithmetic_is_simplified_before_it_is_inlined(self) -> None:
        self.assertNotIn("| _ _ ➔", self.lowered(PROGRAMS / "plain.ced", "choose"))

    def test_a_recursion_over_a_short_list_is_unrolled(self) -> None:
        allocated = {}
        for name in ("above", "aboveDirectly"):
            self.compile(PROGRAMS / "plain.ced", f"λ n : Nat. {name} ten (countdown n)")
            self.assertEqual(self.execute(13).output, "[12, 11]\n")
            allocated[name] = self.allocated(1000)
        self.assertEqual(allocated["above"], allocated["aboveDirectly"])

    def test_a_loop_on_fuel_evaluates_the_state_that_each_turn_needs(self) -> None:
        self.assertNotIn("?=", self.lowered(PROGRAMS / "turns.ced", "ackermann"))
        self.assertEqual([self.execute(*each).output for each in [(10**6, 3, 7), (0, 0, 7)]], ["1021\n", "0\n"])
        self.assertEqual(self.allocated(10**6, 3, 7), self.allocated(10**6, 2, 1))

    def test_the_state_that_is_left_with_no_fuel_is_not_evaluated(self) -> None:
        self.assertNotIn("?=", self.lowered(PROGRAMS / "turns.ced", "grow"))
        self.assertEqual(self.execute(1, 10**12).output, "10\n")
        self.assertEqual(self.execute(2, 10**12).status, 3)

    def test_a_constructor_for_the_next_turn_is_passed_as_its_fields(self) -> None:
        self.compile(PROGRAMS / "turns.ced", "swing")
        self.assertEqual([self.execute(n, "rising 10 20").output for n in range(4)], ["30\n", "30\n", "21\n", "22\n"])
        self.assertEqual(self.allocated(100_000, "rising 10 20"), self.allocated(10, "rising 10 20"))

    def test_a_continuation_stays_a_closure(self) -> None:
        self.assertNotRegex(self.lowered(PROGRAMS / "turns.ced", "found"), r"\[\w+ \??= search")
        self.assertEqual(self.execute("[1, 2, 4]", "[true, false]").output, "13\n")

    def test_the_benchmark_programs_agree_with_plain_code(self) -> None:
        for name in ("sort", "queue", "parser", "search-tree-data", "search-tree-parigot"):
            source = ROOT / "bench" / "programs" / f"{name}.ced"
            self.compile(source, "main")
            self.assertEqual(self.execute(40).output, f"{REFERENCES[name](40)}\n", name)

    def test_endless_unfolding_is_cut_off(self) -> None:
        for entry, expected in [("looping", 10), ("growing", 10), ("doubling", 10), ("tower", 5), ("continuing", 16)]:
            self.compile(PROGRAMS / "budgets.ced", entry)
            self.assertEqual(self.execute(5).output, f"{expected}\n", entry)
            self.assertLess((self.folder / "program").stat().st_size, 2_000_000, entry)

    def test_a_match_on_small_numbers_is_one_switch(self) -> None:
        cases = " | ".join(f"{i} ➔ {i * i + 3}" for i in range(9))
        source = self.write("table.ced", f"module table.\nimport prelude.\nmain : Nat ➔ Nat = λ n. σ n {{ {cases} | suc k ➔ k }}.\n")
        code = run(CEDC, "compile", source, "--verify-ir", "--dump-after", "lower", "-o", self.folder / "program").errors
        self.assertEqual(code.count("σ"), 1, code)
        for n in (0, 4, 8, 9, 2**70):
            self.assertEqual(self.execute(n).output, f"{n * n + 3 if n < 9 else n - 1}\n")

    def test_a_grammar_of_combinators_stays_small(self) -> None:
        flags = ("--dump-after", "lower", "--native-limit", "0", "-o", self.folder / "program")
        result = run(CEDC, "compile", PROGRAMS / "combinators.ced", *flags)
        self.assertEqual(self.execute("[2, 2, 1]").output, "0\n")
        self.assertLess(result.errors.count("\n"), 5000)

    def test_equality_on_many_constructors_takes_few_blocks(self) -> None:
        def arms(body: Callable[[int], str]) -> str:
            return "{ " + " | ".join(f"c{i} ➔ {body(i)}" for i in range(70)) + " }"

        equal = arms(lambda i: "σ b " + arms(lambda j: "true" if i == j else "false"))
        source = self.write("wide.ced", "module wide.\nimport prelude.\ndata C : ★ = " + " | ".join(f"c{i} : C" for i in range(70))
                            + f".\nmain : C ➔ C ➔ Bool = λ a. λ b. σ a {equal}.\n")
        self.compile(source, "main", "--emit", "llvm")
        self.assertLess((self.folder / "program").read_text().count("\n"), 10_000)
        self.compile(source, "main")
        self.assertEqual([self.execute("c33", b).output for b in ("c0", "c33", "c69")], ["false\n", "true\n", "false\n"])

    def test_unchecked_calls_assume_nothing_of_their_arguments(self) -> None:
        for entry, expected in [("addToList", "[1, 0]"), ("predOfList", "[1, 0]"), ("loopInTail", "2")]:
            for level in ("-O0", "-O2"):
                self.compile(PROGRAMS / "unchecked.ced", entry, level)
                self.assertEqual(self.execute(2).output, f"{expected}\n", (entry, level))


def step(seed: int) -> int:
    return (seed * 10_001 + 3) % 1_000_003


def scatter(count: int) -> list[int]:
    numbers = [1]
    while len(numbers) < count:
        numbers.append(step(numbers[-1]))
    return numbers


def sorted_digest(count: int) -> int:
    digest = 0
    for number in sorted(scatter(count)):
        digest = step(digest + number)
    return digest


def sum_of_products(count: int) -> int:
    total, product = 0, 1
    for number in reversed(scatter(count)):
        product = product * number % 1_000_000
        if number % 3 == 0:
            total, product = total + product, 1
    return total + product  # A missing last operand counts as one.


def counts_below(count: int) -> int:
    return sum(number < bound * 10_000 for number in scatter(count) for bound in range(100))


REFERENCES = {
    "sort": sorted_digest,
    "queue": sorted_digest,
    "parser": sum_of_products,
    "search-tree-data": counts_below,
    "search-tree-parigot": counts_below,
}


class Cost(ScratchTest):
    REBUILDING = ["v2l", "l2v", "forgetSize", "mapIdentity", "mapTreeIdentity", "nested", "swapTwice", "renamed"]
    CHANGING = ["reverse", "take", "mirror", "leftOnly", "negate", "everyOther", "turnAround", "toStack"]

    def reports(self, file: str, *arguments: str) -> dict[str, str]:
        output = self.succeed(CEDC, "cost", PROGRAMS / file, *arguments)
        return dict(re.findall(r"^(\S+): (.*\n(?:  .*\n)*)", output, re.MULTILINE))

    def test_auto_reuse_removes_only_what_rebuilds_its_argument(self) -> None:
        plain = self.reports("rebuild.ced", *self.REBUILDING, *self.CHANGING)
        reusing = self.reports("rebuild.ced", *self.REBUILDING, *self.CHANGING, "--auto-reuse")
        for name in self.REBUILDING:
            self.assertRegex(plain[name], r"(?s)^not free\n.*\.ced:\d+:\d+: a traversal.*--auto-reuse", name)
            self.assertEqual(reusing[name], "identity\n", name)
        for name in self.CHANGING:
            self.assertNotIn("--auto-reuse", plain[name])
            self.assertRegex(reusing[name], "^not free\n", name)

    def test_auto_reuse_shows_in_erasures(self) -> None:
        output = self.succeed(CEDC, "erase", PROGRAMS / "rebuild.ced", "nested", "mirror", "--optimize", "--auto-reuse")
        self.assertRegex(output, r"^nested = λ (\w+)\. \1\.\nmirror = λ t\. μ go")

    def test_a_conversion_is_free_wherever_it_stands(self) -> None:
        reports = self.reports("free.ced")
        for name in ("roundTrip", "underLambda", "underConstructor"):
            self.assertEqual(reports[name], "identity\n", name)
        self.assertEqual(reports["appendVectors"], "same code as append\n")
        self.assertRegex(reports["first"], "^not free\n.*discards")
        self.assertRegex(reports["swap"], r"^not free\n.*free.ced:\d+:\d+: an allocation remains.*`pair`")

    def test_explain_places_counting_and_thunks(self) -> None:
        reports = self.reports("explain.ced", "product", "factorial", "delaying", "--explain")
        self.assertNotRegex(reports["product"], "one by one|thunk")
        self.assertRegex(reports["factorial"], r"explain.ced:6:\d+: this recursion counts a number one by one")
        self.assertRegex(reports["delaying"], r"explain.ced:10:\d+: a loop builds a thunk here")
        self.assertNotIn("one by one", self.reports("explain.ced", "factorial")["factorial"])

    def test_another_name_for_an_identity_erases_to_one(self) -> None:
        output = self.succeed(CEDC, "erase", PROGRAMS / "free.ced", "throughAName", "--optimize")
        self.assertRegex(output, r"^throughAName = λ (\w+)\. \1\.\n$")

    def test_an_identity_says_what_it_ignores(self) -> None:
        self.assertEqual(self.reports("free.ced", "elimIdDep"), {"elimIdDep": "identity\n  it ignores its first argument\n"})
