"""cedc-verify by itself: what it accepts, what it refuses and why, and how it ends."""
import re
import subprocess
from pathlib import Path

from tests.commands.harness import CEDC, ROOT, Result, ScratchTest, run
from tests.verify.edits import VERIFY, try_edits

HERE = Path(__file__).parent
PRELUDE = (HERE / "prelude.ced").read_text(encoding="utf-8")
NEAR_MISSES = PRELUDE + (HERE / "near-misses.txt").read_text(encoding="utf-8")


def attempts() -> dict[str, tuple[str, str]]:
    parts = re.split(r"^=== ([\w-]+): (.*)\n", (HERE / "attempts.txt").read_text(encoding="utf-8"), flags=re.M)
    return {name: (reason, PRELUDE + text) for name, reason, text in zip(parts[1::3], parts[2::3], parts[3::3])}


class Alone(ScratchTest):
    def verify(self, text: str, *flags: str) -> Result:
        return run(VERIFY, *flags, self.write("input.ced", text).name, cwd=self.folder)

    def test_accepts_every_form_as_cedc_does(self) -> None:
        self.assertEqual(self.verify(NEAR_MISSES), Result(0, "", ""))
        self.succeed(CEDC, "check", "input.ced")

    def test_refuses_each_attempt_for_its_reason(self) -> None:
        for name, (reason, text) in attempts().items():
            with self.subTest(name):
                line = text.count("\n")
                self.assert_refused(
                    self.verify(text, "--fuel", "1M"),
                    3 if reason == "out of fuel" else 1,
                    rf"^input.ced:{line}:\d+: error: in `\w+`: .*{re.escape(reason)}",
                )

    def test_knows_every_attempt_on_the_first_checker(self) -> None:
        files = (ROOT / "tests/checker/cases/soundness").glob("*.bad.ced")
        self.assertEqual({file.name.removesuffix(".bad.ced") for file in files} - attempts().keys(), set())

    def test_reads_standard_input(self) -> None:
        for text, status in (PRELUDE, 0), ("", 1), (PRELUDE + "\0", 1):
            done = subprocess.run([VERIFY, "-"], input=text.encode(), capture_output=True)
            self.assertEqual(done.returncode, status)

    def test_limits_are_no_verdict(self) -> None:
        self.assert_refused(self.verify(NEAR_MISSES, "--fuel", "10"), 3, "--fuel")
        growing = "_ : {(λ x. x x x) (λ x. x x x) ≃ true} = β."
        self.assert_refused(self.verify(PRELUDE + growing, "--max-memory", "1M", "--fuel", "20K"), 3, "fuel")
        self.assert_refused(self.verify(PRELUDE + "_ = " + "suc (" * 50_000, "--max-memory", "2M"), 3, "memory")

    def test_wrong_calls(self) -> None:
        self.assert_refused(run(VERIFY), 2, "Usage")
        self.assert_refused(run(VERIFY, "--fuel", "lots", "a.ced"), 2, "Usage")
        self.assert_refused(run(VERIFY, self.folder / "absent.ced"), 2, "cannot read")
        self.assert_refused(run(VERIFY, self.folder), 2, "cannot read")

    def test_includes_nothing_else_of_the_project(self) -> None:
        for file in (ROOT / "verify").iterdir():
            self.assertEqual(re.findall(r'#include "(?!verify/).*', file.read_text(encoding="utf-8")), [])


class Together(ScratchTest):
    def test_the_library_and_the_samples_are_verified(self) -> None:
        files = [file for folder in ("library", "samples") for file in sorted((ROOT / folder).rglob("*.ced"))]
        self.assertGreater(len(files), 40)
        self.assertEqual(run(CEDC, "check", "--verify", *files), Result(0, "", ""))

    def test_no_edit_passes_the_second_checker_alone(self) -> None:
        tally = try_edits([NEAR_MISSES], count=300, seed=1)
        self.assertEqual(tally.disagreements, [])
        self.assertGreater(tally.accepted, 0)
