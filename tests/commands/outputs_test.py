"""A compile that fails, for whatever reason, leaves the old output whole and no litter."""
import os
import pty
import resource
import signal
import subprocess
import time
from collections.abc import Mapping

from tests.commands.harness import CEDC, ScratchTest, Word, run

SOURCE = "module main.\nimport nat.\nmain : Nat ➔ Nat = suc.\n"


class Outputs(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("main.ced", SOURCE)
        self.write("nat.ced", "module nat.\ndata Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.\n")
        self.write("out", "the old output")
        (self.folder / "tmp").mkdir()
        self.env = {"TMPDIR": str(self.folder / "tmp")}

    def contents(self) -> dict[str, bytes | None]:
        return {str(path): path.read_bytes() if path.is_file() else None for path in self.folder.rglob("*")}

    def linker(self, script: str) -> dict[str, str]:
        path = self.write("fake-cc", f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return {"CEDC_CC": str(path)}

    def assert_harmless(
        self,
        status: int,
        message: str,
        *flags: Word,
        env: Mapping[str, str] | None = None,
        limits: Mapping[int, int] | None = None,
    ) -> None:
        before = self.contents()
        command: list[Word] = [CEDC, "compile", "main.ced", "-o", "out", *flags]
        result = run(*command, cwd=self.folder, env={**self.env, **(env or {})}, limits=limits)
        self.assert_refused(result, status, message)
        self.assertEqual(self.contents(), before)

    def test_a_faulty_program(self) -> None:
        self.assert_harmless(1, "error: ", "-e", "suc suc")

    def test_a_missing_linker(self) -> None:
        self.assert_harmless(2, "`cc` was not found.*apt install", env={"PATH": str(self.folder / "tmp")})

    def test_a_failed_link(self) -> None:
        env = self.linker('echo half > "$2"; echo litter > "$TMPDIR/litter"; echo no luck; exit 1')
        self.assert_harmless(2, "linking failed.*\nno luck", env=env)

    def test_a_failed_link_under_a_parent_that_ignores_children(self) -> None:
        command = ["env", "--ignore-signal=CHLD", str(CEDC), "compile", "main.ced"]
        result = run(*command, cwd=self.folder, env=self.linker('echo half > "$2"; exit 1'))
        self.assert_refused(result, 2, "linking failed")

    def test_no_room(self) -> None:
        self.assert_harmless(2, "cannot write out", "--emit", "obj", limits={resource.RLIMIT_FSIZE: 100})
        self.assert_harmless(2, "No space left", "--emit", "obj", "--depfile", "/dev/full")

    def test_nowhere_to_write(self) -> None:
        self.assert_harmless(2, "cannot write missing/out", "-o", "missing/out")
        self.assert_harmless(2, "cannot write out/out", "--depfile", "out/out")
        self.assert_harmless(2, "cannot write tmp", "-o", "tmp")

    def test_a_source_as_the_output(self) -> None:
        (self.folder / "link").symlink_to("nat.ced")
        for flags in (["-o", "main.ced"], ["-o", "tmp/../nat.ced"], ["-o", "link"], ["--depfile", "nat.ced"]):
            self.assert_harmless(2, "would overwrite the source", *flags)
        self.assert_harmless(2, "two outputs", "--depfile", "./out")

    def test_files_that_are_not_ours_to_replace(self) -> None:
        self.write("other.ced", "module other.")
        self.assert_harmless(2, "name of a source file", "-o", "other.ced")
        self.write("out.h", "int by_hand(void);")
        self.assert_harmless(2, "out.h would be replaced", "--emit", "lib", "--export", "main")

    def test_a_name_that_libc_has(self) -> None:
        self.assert_harmless(1, "`timer_create` in C", "--emit", "lib", "--export", "main=create", "-o", "libtimer.so")

    def test_an_open_descriptor_is_written_where_it_stands(self) -> None:
        (self.folder / "link").symlink_to("/dev/fd/1")
        for name in ("/dev/stdout", "link"):
            log = self.write("log", "earlier\n")
            self.succeed("sh", "-c", '"$0" compile main.ced --emit llvm -o "$1" >> log', CEDC, name)
            self.assertRegex(log.read_text(), r"(?s)\Aearlier\n.*define")

    def test_a_closed_pipe(self) -> None:
        reading, writing = os.pipe()
        os.close(reading)
        command: list[Word] = [CEDC, "compile", "main.ced", "--emit", "llvm", "-o", "-"]
        done = subprocess.run(command, cwd=self.folder, stdout=writing, stderr=subprocess.PIPE)
        os.close(writing)
        self.assertEqual((done.returncode, done.stderr), (0, b""))

    def test_a_versioned_shared_library(self) -> None:
        self.succeed(CEDC, "compile", "main.ced", "--emit", "lib", "--export", "main", "-o", "libx.so.1.2")
        self.assertEqual((self.folder / "libx.so.1.2").read_bytes()[:4], b"\x7fELF")
        self.assertIn("x_main", (self.folder / "x.h").read_text())

    def test_an_interrupt(self) -> None:
        env = {**os.environ, **self.env, **self.linker('echo half > "$2"; exec sleep 100')}
        before = self.contents()
        with subprocess.Popen([CEDC, "compile", "main.ced", "-o", "out"], cwd=self.folder, env=env) as child:
            while child.poll() is None and not list(self.folder.glob("tmp/*/linked")):
                time.sleep(0.01)
            child.send_signal(signal.SIGTERM if signal.getsignal(signal.SIGINT) == signal.SIG_IGN else signal.SIGINT)
            self.assertLess(child.wait(), 0)
        self.assertEqual(self.contents(), before)

    def test_runs_at_once_give_the_same_bytes(self) -> None:
        for flags in (["--emit", "exe"], ["--emit", "lib", "--export", "main"]):
            command: list[Word] = [CEDC, "compile", "main.ced", "-o", "out", *flags]
            self.succeed(*command, env=self.env)
            alone = self.contents()
            children = [subprocess.Popen(command, cwd=self.folder) for _ in range(3)]
            self.assertEqual([child.wait() for child in children], [0, 0, 0])
            self.assertTrue(self.contents() == alone)

    def test_run_writes_nothing(self) -> None:
        before = self.contents()
        self.assertEqual(self.succeed(CEDC, "run", "main.ced", "41", env=self.env), "42\n")
        self.assertEqual(self.contents(), before)

    def test_awkward_paths(self) -> None:
        folder = "-a b 'c' \"d\" $(touch e) é"
        self.write(f"{folder}/-main.ced", SOURCE)
        self.succeed(CEDC, "compile", f"{folder}/-main.ced", "-I", ".", "-o", f"{folder}/-x;y", "--depfile", "deps")
        self.assertEqual(self.succeed(self.folder / folder / "-x;y", "1"), "2\n")
        self.assertIn("$$(touch\\ e)", (self.folder / "deps").read_text(encoding="utf-8"))
        self.assertFalse((self.folder / "e").exists())

    def test_progress_shows_on_a_terminal(self) -> None:
        self.write("slow.ced", "module slow.\nforever : {(λ x. x x) (λ x. x x) ≃ λ x. x} = β.\n")
        ours, theirs = pty.openpty()
        command: list[Word] = [CEDC, "check", "slow.ced", "--fuel", "1000G", "--max-memory", "16G"]
        with subprocess.Popen(command, cwd=self.folder, stderr=theirs, env={"TERM": "xterm"}) as child:
            os.close(theirs)
            shown = os.read(ours, 1000)
            child.kill()
        os.close(ours)
        self.assertIn(b"checking slow.ced: forever", shown)
