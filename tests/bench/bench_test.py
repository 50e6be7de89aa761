"""`cedc bench`. Times differ from run to run, so only the counts of bytes are held to figures."""
import json
import xml.etree.ElementTree as ElementTree

from tests.commands.harness import CEDC, Result, ScratchTest, run

PROGRAM = """module lists.
import prelude.
import declared/list.
main : Nat ➔ Nat = suc.
upTo : Nat ➔ List ·Nat = foldNat (nil ·Nat) (cons ·Nat).
table : Nat ➔ List ·(List ·Nat) = foldNat (nil ·(List ·Nat)) (λ k. cons (upTo k)).
power : Nat ➔ Nat = foldNat one (λ _. λ k. add k k).
flips : Nat ➔ Nat ➔ Nat = λ n. μ go. n { zero ➔ λ s. s | suc k ➔ λ s. go k (sub three s) }.
"""


class Bench(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("lists.ced", PROGRAM)

    def bench(self, *words: str) -> Result:
        return run(CEDC, "bench", "lists.ced", *words, cwd=self.folder)

    def test_table_json_and_plot_agree(self) -> None:
        entries = ["-e", "main", "-e", "upTo", "-e", "{- <&> -} table"]
        result = self.bench(*entries, "--sizes", "400,25,100,25", "--runs", "3", "--json", "b.json", "--plot", "b.svg")
        self.assertEqual(result.status, 0, result.errors)
        self.assertEqual(result.errors, "cedc: warning: the entry points print different results at size 25\n")

        measured = json.loads((self.folder / "b.json").read_text(encoding="utf-8"))["entries"]
        self.assertEqual([entry["allocation_growth"] for entry in measured], ["O(1)", "O(n)", "O(n^2)"])
        for entry in measured:
            self.assertEqual([point["size"] for point in entry["points"]], [25, 100, 400])
            for point in entry["points"]:
                self.assertEqual(point["median_nanoseconds"], sorted(point["nanoseconds"])[1])
                self.assertGreater(point["median_nanoseconds"], 0)
        allocated = measured[1]["points"][2]["allocated_bytes"]
        self.assertRegex(result.output, rf"(?m)^upTo +400 +[\d.]+ [nµm]?s +±[\d.]+% +\S+ +{allocated}$")
        self.assertRegex(result.output, r"(?m)^upTo +O\(\S+\) +O\(n\)$")

        labels = list(ElementTree.parse(self.folder / "b.svg").getroot().itertext())
        for entry in measured:
            self.assertIn(f"{entry['entry']}: {entry['time_growth']}", labels)

    def test_arguments_follow_the_size_and_json_can_replace_the_table(self) -> None:
        result = self.bench("-e", "add", "-e", "λ m : Nat. λ n : Nat. add n m", "7", "--sizes", "5", "--json", "-")
        self.assertEqual((result.status, result.errors), (0, ""))
        document = json.loads(result.output)
        self.assertEqual(document["arguments"], ["7"])
        self.assertIsNone(document["entries"][0]["time_growth"])

    def test_an_entry_that_fails_keeps_its_smaller_sizes(self) -> None:
        result = self.bench("-e", "power", "--sizes", f"10,{10**12},{10**13}", "--runs", "1")
        self.assert_refused(result, 1, r"^cedc: error: `power` failed at size 1000000000000: out of memory.*\n$")
        self.assertRegex(result.output, r"bytes allocated\npower +10 .*\n\n")

    def test_a_long_run_is_stopped(self) -> None:
        result = self.bench("-e", "flips", "1", "--sizes", "1000000000000000", "--timeout", "1", "--plot", "b.svg")
        self.assert_refused(result, 1, "ran for more than 1 s")
        ElementTree.parse(self.folder / "b.svg")

    def test_wrong_calls(self) -> None:
        for sizes in ("", "0", "10,", "1e3", "-1", "99999999999999999999"):
            self.assert_refused(self.bench("--sizes", sizes), 2, "--sizes")
        self.assert_refused(self.bench("--runs", "0"), 2, "--runs")
        self.assert_refused(self.bench("--json", "missing/b.json"), 2, "missing")
        self.assert_refused(self.bench("--plot", "lists.ced"), 2, "lists.ced")
        self.assert_refused(self.bench("-e", "add"), 2, "(?s)`add` does not take the size.*expected 2 arguments")
        self.assert_refused(self.bench("-e", "nowhere"), 1, "nowhere")
        self.assertEqual((self.folder / "lists.ced").read_text(encoding="utf-8"), PROGRAM)
