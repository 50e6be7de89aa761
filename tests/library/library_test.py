"""The reuse library: it checks, it runs, and what it calls free is free."""
import re
from pathlib import Path

from tests.commands.harness import CEDC, ROOT, WORKLOADS, ScratchTest, run

LIBRARY = ROOT / "library"
SAMPLES = ROOT / "samples"
SUBJECTS = ROOT / "bench" / "reuse"
SOURCES = sorted([*SAMPLES.glob("*.ced"), *LIBRARY.rglob("*.ced"), *SUBJECTS.glob("*.ced")])
DEFINITION = re.compile(r"^(?!import |module |--)(?:data )?(\S+) [:=({]", re.M)


def numeral(n: int) -> str:
    body = "Var 0"
    for _ in range(n):
        body = f"App (Var 1) ({body})"
    return f"Lam (Arr Base Base) (Lam Base ({body}))"


class Sources(ScratchTest):
    def test_each_module_is_verified_without_a_warning(self) -> None:
        result = run(CEDC, "check", "--verify", *SOURCES)
        self.assertEqual((result.status, result.errors), (0, ""))

    def test_each_definition_says_what_it_is_for(self) -> None:
        for source in SOURCES:
            text = source.read_text(encoding="utf-8")
            for found in DEFINITION.finditer(text):
                above = text[: found.start()].splitlines()[-1]
                self.assertTrue(above.startswith("--"), f"{source}: {found[1]}")

    def test_it_is_found_from_anywhere_whatever_else_is_called_prelude(self) -> None:
        self.write("other/prelude.ced", "module prelude.\n")
        self.write("user.ced", "module user.\nimport reuse.\nimport mendler/convert.\nmain = consL two (nilL ·Nat).\n")
        self.assertEqual(self.succeed(CEDC, "run", "user.ced", "-I", "other"), "[2]\n")


class Examples(ScratchTest):
    def expect(self, sample: str, outputs: dict[tuple[str, ...], str], entry: str = "main") -> None:
        """Compiles with and without the optimiser, and runs with and without the collector's stress."""
        for level in ("-O2", "-O0"):
            self.succeed(CEDC, "compile", SAMPLES / sample, "-e", entry, level, "--verify-ir", "-o", "program")
            for words, output in outputs.items():
                for stress in ("0", "1"):
                    printed = self.succeed(self.folder / "program", *words, env={"CEDC_GC_STRESS": stress})
                    self.assertEqual(printed, output + "\n", f"{level} {words}")

    def test_first_sample(self) -> None:
        self.expect("vanish.ced", {(): "[0, 1, 2, 0, 1, 2]"})

    def test_section_2(self) -> None:
        self.expect("section2-encodings.ced", {("0",): "[0]", ("3",): "[4, 2, 0, 4, 2, 0, 6]"})
        self.expect("section2-encodings.ced", {("2",): "[1, 0, 1, 0]"}, "plainTwice")

    def test_section_3(self) -> None:
        self.expect(
            "section3-manual.ced",
            {("[]", "[]"): "[[], [], [], []]", ("[1, 2]", "[3]"): str([[1, 2, 3]] * 4)},
        )

    def test_section_4(self) -> None:
        self.expect("section4-programs.ced", {("[]", "[]"): "[0]", ("[1, 2]", "[4]"): "[7, 1, 2, 4, 1, 2, 4]"})

    def test_section_5(self) -> None:
        self.expect("section5-data.ced", {("[]", "[]"): "[0]", ("[1, 2]", "[4]"): "[7, 1, 2, 4, 2, 4]"})

    def test_section_6(self) -> None:
        products = [(0, 3), (3, 0), (1, 1), (2, 3), (5, 4)]
        self.expect("section6-stlc.ced", {(str(m), str(n)): numeral(m * n) for m, n in products})
        self.expect("section6-stlc.ced", {("2",): f"Lam Base ({numeral(2)})"}, "substituted")

    def test_section_8(self) -> None:
        sample = "section8-extensions.ced"
        self.expect(sample, {("[1, 2]", "[10]"): "[2, 4, 20]"})
        self.expect(sample, {("[]",): "just []", ("[2, 2, 9]",): "just [2, 0, 7]", ("[2, 9, 3]",): "nothing"}, "spread")
        self.expect(sample, {("0", "1"): "[0]", ("2", "1"): "[0, 1, 0, 1, 2]"}, "below")

    def test_coerce(self) -> None:
        self.expect("coerce.ced", {(): "lam base (var 0)"})

    def test_declared_datatypes(self) -> None:
        self.expect("declared-reuse.ced", {("[1, 2]", "[3]"): "[[1, 2, 3], [1, 2, 3]]"})


APPENDS = {"appLReused": "appV", "appVReused": "appL"}
REUSED = {
    SAMPLES / "vanish.ced": {"appendL": "appendV"},
    SAMPLES / "section3-manual.ced": {"appLFree": "appV", "appVFree": "appL"},
    SAMPLES / "section4-programs.ced": {**APPENDS, "assocLReused": "assocV", "assocVReused": "assocL", "sumL": "sumV"},
    SAMPLES / "section5-data.ced": APPENDS,
    SAMPLES / "section6-stlc.ced": {"stepT": "stepR", "subT": "subR"},
    SAMPLES / "section8-extensions.ced": {"appVFlipped": "appV", "appendEqual": "appV", "bumpOV": "bumpV"},
    SAMPLES / "declared-reuse.ced": APPENDS,
    SAMPLES / "coerce.ced": {
        "appL'": "appV", "appV'": "appL", "headL": "headV", "substituteT": "substitute", "reduceT": "reduce",
    },
    LIBRARY / "declared" / "head.ced": {"headL": "headV", "tailL": "tailV"},
}
LINEAR_LISTS = ["v2lByCopy", "l2vByCopy", "forgetLinear", "enrichLinear"]
LINEAR = {
    SAMPLES / "vanish.ced": ["v2l", "l2v"],
    SAMPLES / "section3-manual.ced": ["v2l", "l2v", "appV2appL", "appL2appV", "appLByCopy", "appVByCopy"],
    SAMPLES / "declared-reuse.ced": ["v2lByCopy"],
    SUBJECTS / "mendler.ced": LINEAR_LISTS,
    SUBJECTS / "declared.ced": LINEAR_LISTS,
    SUBJECTS / "stlc.ced": ["t2rByCopy", "copy", "stepLinear"],
    WORKLOADS / "reuse.ced": ["v2l", "l2v"],
}


class Costs(ScratchTest):
    def verdicts(self, source: Path, *names: str) -> dict[str, str]:
        report = self.succeed(CEDC, "cost", source, "--require-zero", *names)
        return dict(re.findall(r"^(\S+): (.*)$", report, re.M))

    def test_every_conversion_with_a_bang_is_the_identity(self) -> None:
        count = 0
        for source in SOURCES:
            names = [name for name in DEFINITION.findall(source.read_text(encoding="utf-8")) if name.endswith("!")]
            if names:
                self.assertEqual(self.verdicts(source, *names), dict.fromkeys(names, "identity"), source)
            count += len(names)
        self.assertGreater(count, 30, "the pattern has stopped finding them")

    def test_so_is_append_reuse_on_each_representation(self) -> None:
        names = ["appV2appL!", "appL2appV!", "assocV2assocL!", "assocL2assocV!"]
        for representation in ("church", "mendler", "declared"):
            source = LIBRARY / representation / "convert.ced"
            self.assertEqual(self.verdicts(source, *names), dict.fromkeys(names, "identity"), source)

    def test_the_eliminators_ignore_their_evidence(self) -> None:
        report = self.succeed(CEDC, "cost", LIBRARY / "reuse.ced", "--require-zero", "elimIdDep", "elimId")
        self.assertRegex(report, r"^elimIdDep: identity\n.*ignores.*\nelimId: identity\n.*ignores.*\n$")

    def test_each_reused_function_is_its_original(self) -> None:
        for source, originals in REUSED.items():
            wanted = {name: f"same code as {original}" for name, original in originals.items()}
            self.assertEqual(self.verdicts(source, *originals), wanted, source)

    def test_proofs_on_declared_datatypes_are_reused_for_free(self) -> None:
        self.assertEqual(len(self.verdicts(SAMPLES / "declared-reuse.ced", "assocVReused", "assocLReused")), 2)

    def test_each_linear_conversion_fails(self) -> None:
        for source, names in LINEAR.items():
            for name in names:
                result = run(CEDC, "cost", source, "--require-zero", name)
                self.assertEqual(result.status, 1, f"{source} {name}")
                self.assertRegex(result.output, rf"^{name}: not free\n +\S+\.ced:\d+:\d+: ")


class Allocation(ScratchTest):
    def cost_of_1000_trips(self, entry: str, lengths: list[int]) -> list[int]:
        self.succeed(CEDC, "compile", WORKLOADS / "reuse.ced", "-e", entry, "-o", "program")

        def allocated(length: int, trips: int) -> int:
            result = run(self.folder / "program", str(length), str(trips), env={"CEDC_STATS": "1"})
            self.assertEqual(result.output, f"{length * (length - 1) // 2}\n")
            return int(dict(line.split("=") for line in result.errors.splitlines())["allocated_bytes"])

        return [allocated(length, 1010) - allocated(length, 10) for length in lengths]

    def test_free_trips_allocate_nothing(self) -> None:
        self.assertEqual(self.cost_of_1000_trips("free", [10, 1000, 100_000]), [0, 0, 0])

    def test_linear_trips_allocate_in_proportion_to_the_length(self) -> None:
        short, medium, long = self.cost_of_1000_trips("linear", [100, 1000, 10_000])
        # Each trip builds at least one list, of cells with two fields of 8 bytes.
        self.assertGreaterEqual(short, 1000 * 100 * 16)
        self.assertAlmostEqual(medium / short, 10, delta=0.5)
        self.assertAlmostEqual(long / medium, 10, delta=0.5)


class MachineCode(ScratchTest):
    """Compares whole emitted modules. The C glue follows an export's type, so φ, which is erased,
    gives the reused function the type of its original."""

    def emitted(self, source: Path, term: str) -> str:
        return self.succeed(CEDC, "compile", source, "--emit", "asm", "--export", f"{term}=f", "-o", "-")

    def compare(self, subject: str, original: str, free: str, linear: str) -> None:
        source = SUBJECTS / subject
        code = self.emitted(source, original)
        self.assertIn(f"ced.{original}", code)
        self.assertEqual(self.emitted(source, f"φ β - {original} {{|{free}|}}"), code)
        self.assertNotEqual(self.emitted(source, linear), code)

    def test_church_append(self) -> None:
        self.compare("church.ced", "appV", "forgetFree", "enrichLinear")

    def test_mendler_append(self) -> None:
        self.compare("mendler.ced", "appL", "enrichFree", "forgetLinear")

    def test_declared_append(self) -> None:
        self.compare("declared.ced", "appV", "forgetFree", "enrichLinear")

    def test_step(self) -> None:
        self.compare("stlc.ced", "stepR", "stepT", "λ t : Raw. copy (stepR (copy t))")

    def test_a_module_with_both_names_has_one_function(self) -> None:
        flags = ["--emit", "llvm", "--export", "stepR=raw", "--export", "stepT=typed", "-o", "-"]
        module = self.succeed(CEDC, "compile", SAMPLES / "section6-stlc.ced", *flags)
        functions = re.findall(r"^define .*?@([\w.]+)\(", module, re.M)
        self.assertLessEqual({"section6_stlc_raw", "section6_stlc_typed", "ced.stepR"}, set(functions))
        self.assertEqual([name for name in functions if "stepT" in name], [])
