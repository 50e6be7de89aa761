"""The tools in samples/tools agree with Python on awkward input, and report what they cannot do."""
import random
import subprocess

from tests.commands.harness import ROOT
from tests.std.compiled import CompiledTest
from tests.std.references import REFERENCES

TEXTS = {
    "empty": b"",
    "no last newline": b"b a\na",
    "blank lines": b"\n\n a\n\n",
    "CRLF": b"b a\r\nb\r\n\r\n",
    "NUL": b"a\0\na\na\0\0 \0\n",
    "bad UTF-8": b"\xff\xfe caf\xc3\xa9 \xc3\n\x85\xa0\n",
    "a long line": b"x" * 1_000_000 + b" y\nx\n",
    "random": bytes(random.Random(1).choices(b"ab\0\xff \n\t", k=50_000)),
}


class Tools(CompiledTest):
    sources = sorted((ROOT / "samples" / "tools").glob("*.ced"))

    def test_awkward_input(self) -> None:
        for name, text in TEXTS.items():
            (self.folder / name).write_bytes(text)
        for tool, reference in REFERENCES.items():
            for name, text in TEXTS.items():
                self.assertTrue(self.printed(tool, given=text) == reference([text]), (tool, name))
            self.assertTrue(self.printed(tool, *TEXTS, "-", given=b"z") == reference([*TEXTS.values(), b"z"]), tool)

    def test_streams_need_little_memory(self) -> None:
        text = b"one two\n" * 500_000
        for tool in ("wc", "crc32", "wordfreq"):
            self.assertEqual(self.printed(tool, given=text, env={"CEDC_HEAP_LIMIT": "16M"}), REFERENCES[tool]([text]))

    def test_files_that_cannot_be_read(self) -> None:
        for tool in (*REFERENCES, "calc"):
            for path, why in (("absent", b"No such file or directory"), (".", b"Is a directory")):
                done = self.call(tool, path)
                self.assertEqual((done.returncode, done.stdout, done.stderr), (1, b"", b"%s: %s\n" % (path.encode(), why)))

    def test_calc_agrees_with_python(self) -> None:
        chance = random.Random(1)

        def expression(depth: int) -> str:
            if depth == 0:
                return str(chance.getrandbits(chance.choice([3, 62, 90])) + 1)
            a, b = expression(depth - 1), expression(chance.randrange(depth))
            forms = [f"{a}+{b}", f"{a} - {b}", f"{a}*{b}", f"-{a}", f"({a})", f"({a})^2^2", f"{a} / -{expression(0)}"]
            return chance.choice([*forms, f"{a}%{expression(0)}"])

        lines = ["-2^2", "2^3^2", "7 % -2", "1 - -1\r", *(expression(4) for _ in range(200))]
        wanted = "".join(f"{eval(line.replace('^', '**').replace('/', '//'))}\n" for line in lines)
        self.assertEqual(self.printed("calc", given="\n \n".join(lines).encode()).decode(), wanted)

    def test_calc_goes_on_after_a_faulty_line(self) -> None:
        faulty = [b"1 2", b"1 +", b"(1", b"1)", b"1/0", b"2^-1", b"\xff\0", b"()"]
        done = self.call("calc", given=b"\n".join([*faulty, b"6*7"]))
        self.assertEqual((done.returncode, done.stdout), (1, b"42\n"))
        self.assertEqual([line.split(b" in: ")[1] for line in done.stderr.splitlines()], faulty)

    def test_calc_answers_each_line_at_once(self) -> None:
        with subprocess.Popen([self.programs / "calc"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as calc:
            assert calc.stdin and calc.stdout
            for number in (1, 2):
                calc.stdin.write(b"%d * 10\n" % number)
                self.assertEqual(calc.stdout.readline(), b"%d0\n" % number)
