"""Drives `cedc repl` through a pipe and through a pseudo-terminal. CEDC names the executable."""
import os
import pty
import select
import shutil
import subprocess
import tempfile
import termios
import unittest
from pathlib import Path

CEDC = os.environ.get("CEDC", "cedc")
NAT = Path(__file__).resolve().parents[1] / "lsp/nat.ced"
TIMEOUT_S = 120


class ReplTest(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(NAT, self.root)


class Piped(ReplTest):
    def enter(self, text: str, status: int = 0, file: str = "nat.ced") -> str:
        done = subprocess.run(
            [CEDC, "repl", *file.split()],
            cwd=self.root,
            input=text,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=TIMEOUT_S,
        )
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def test_definitions_and_expressions(self) -> None:
        shown = self.enter("two = succ (\n  succ zero)\nadd two two")
        self.assertEqual(shown, "two : Nat\n4\n")
        self.assertEqual(self.enter("a = zero. a = succ a.\na\n"), "a : Nat\na : Nat\n1\n")
        self.assertEqual(self.enter("import nat\nsucc zero\n:quit\nzero", file=""), "1\n")

    def test_commands(self) -> None:
        for entry, expected in [
            (":type add zero", "Nat ➔ Nat"),
            (":t Nat", "★"),
            (":t \\lambda X : \\star. X \\to X", "★ ➔ ★"),
            (":erase same", "λ x. x"),
            (":erase same ·Nat zero", "same zero"),
            (":normalize λ n : Nat. add (succ zero) (same n)", "succ"),
        ]:
            self.assertEqual(self.enter(entry), expected + "\n")
        self.assertIn("same: identity", self.enter(":cost same"))
        self.assertIn(":reload", self.enter(":help"))

    def test_faults_do_not_end_it(self) -> None:
        for entry, expected in [
            ("bad : Nat = add.\nbad", "<input>:1:1: error: "),
            ("add (zero\n", "[unclosed-bracket]"),
            (":frobnicate", "there is no command"),
            (":type", "write `:type EXPR`"),
            (":type a = zero", "expected an expression"),
            (":erase Nat", "not a term"),
            (":load none.ced", "no such file"),
        ]:
            shown = self.enter(entry + "\nsucc zero", status=1)
            self.assertIn(expected, shown)
            self.assertTrue(shown.endswith("\n1\n"), shown)

    def test_a_file_with_errors_serves_as_far_as_it_is_whole(self) -> None:
        (self.root / "holed.ced").write_text(NAT.read_text() + "a : Nat = ●.\nb = succ a.\n")
        shown = self.enter("b\n:cost b\n:normalize b\n:type b\nsucc zero", 1, "holed.ced")
        refusal = "error: this needs `a`, which has errors\n"
        self.assertTrue(shown.endswith(refusal * 3 + "Nat\n1\n"), shown)


class Terminal(ReplTest):
    def start(self, *words: str) -> None:
        self.terminal, other_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        termios.tcsetwinsize(other_end, (24, 200))
        self.unread = b""
        self.process = subprocess.Popen(
            ["setsid", "--ctty", CEDC, "repl", *words],
            cwd=self.root,
            env={**os.environ, "TERM": "xterm", "LC_ALL": "C", "XDG_STATE_HOME": str(self.root)},
            stdin=other_end,
            stdout=other_end,
            stderr=other_end,
        )
        os.close(other_end)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)
        self.expect("\n> ")

    def expect(self, text: str) -> None:
        while text.encode() not in self.unread:
            ready = select.select([self.terminal], [], [], TIMEOUT_S)[0]
            self.assertTrue(ready, f"expected {text!r} after {self.unread!r}")
            self.unread += os.read(self.terminal, 4096).replace(b"\r", b"")
        self.unread = self.unread.partition(text.encode())[2]

    def type(self, keys: str, answer: str) -> None:
        os.write(self.terminal, keys.encode())
        self.expect(answer)

    def interrupt(self, keys: str, echo: str, answer: str) -> None:
        """Presses Ctrl-C until it is answered, since nothing shows when work or a wait begins."""
        self.type(keys, echo)
        while not select.select([self.terminal], [], [], 0.2)[0]:
            os.write(self.terminal, b"\x03")
        self.expect(answer)

    def test_editing_completion_and_history(self) -> None:
        self.start()
        self.type(":lo\t n\t\r", "\n> ")
        self.type("zero\x01suc\t \r", "\n1\n> ")
        self.type(":type \\lam\t é : Nat. é\r", "\nNat ➔ Nat\n> ")
        self.type("\\t\t", "\\to ➔  \\theta θ")
        self.type("\x15succ (\r", "\n| ")
        self.type("succ zero)\r", "\n2\n> ")
        self.type("add zero (succ zero)\r", "\n1\n> ")
        os.write(self.terminal, b"\x04")
        self.assertEqual(self.process.wait(TIMEOUT_S), 0)
        self.start("nat.ced")
        self.type("\x1b[A\r", "\n1\n> ")

    def test_ctrl_c_keeps_the_definitions(self) -> None:
        self.start("nat.ced", "--fuel", "1000000G", "--max-memory", "1000G")
        self.type("one = succ zero\r", "one : Nat\n> ")
        # The first definition's answer shows that the line has been read.
        self.type("a = one. b : {(λ x. x x) (λ x. x x) ≃ one} = β.\r", "\na : Nat\n")
        self.type("\x03", "interrupted\n> ")
        self.type("add one a\r", "\n2\n> ")

    def test_ctrl_c_stops_an_evaluation_and_drops_a_line(self) -> None:
        self.start("nat.ced", "--fuel", "1000000G", "--max-memory", "1000G")
        self.type("top : {zero ≃ zero} = β{|(λ x. x x) (λ x. x x)|}\r", "}\n> ")
        self.interrupt(":normalize top\r", "top\n", "interrupted\n> ")
        self.interrupt("succ (\r", "\n| ", "\n> ")
        self.type("succ zero\r", "\n1\n> ")

    def test_ctrl_c_stops_a_compiled_evaluation(self) -> None:
        self.start("nat.ced")
        self.type("data Bool : ★ = true : Bool | false : Bool.\r", "false : Bool\n> ")
        self.type("twice = Λ X : ★. λ f : X ➔ X. λ x : X. f (f x)\r", "X\n> ")
        self.type("not : Bool ➔ Bool = λ b. σ b { true ➔ false | false ➔ true }\r", "Bool\n> ")
        self.type("often : Nat ➔ Bool ➔ Bool = λ n. μ go. n { zero ➔ not | succ k ➔ twice (go k) }\r", "Bool\n> ")
        self.type("many = twice (twice (twice (λ n : Nat. add n n))) (succ zero)\r", "many : Nat\n> ")
        self.interrupt("often many true\r", "true\n", "interrupted\n> ")
        self.type("many\r", "\n256\n> ")

    def test_reload_keeps_the_definitions(self) -> None:
        self.start("nat.ced")
        self.type("two = add (succ zero) (succ zero)\r", "two : Nat\n> ")
        (self.root / "nat.ced").write_text(NAT.read_text().replace("succ (go k)", "go k"))
        self.type(":reload\r", "two : Nat\n> ")
        self.type("two\r", "\n1\n> ")
