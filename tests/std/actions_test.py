"""The runtime carries out a `main` of type `IO ·Unit`."""
import os
import subprocess
import time

from tests.commands.harness import CEDC, ROOT, SECONDS_UNTIL_HUNG, run
from tests.std.compiled import HERE, CompiledTest

STRESSED = {"CEDC_GC_STRESS": "1"}


class Actions(CompiledTest):
    sources = [HERE / "actions.ced"]

    def test_arguments_and_the_environment_are_bytes(self) -> None:
        self.assertEqual(self.printed("actions", "echo", "--help", "", b"\xff a", env=STRESSED), b"--help\n\n\xff a\n")
        for name, value in (("SET", "é=1"), ("EMPTY", ""), ("NOT_SET", "unset"), ("SET=é", "unset")):
            printed = self.printed("actions", "variable", name, env={"SET": "é=1", "EMPTY": "", **STRESSED})
            self.assertEqual(printed.decode(), value + "\n")

    def test_files_and_their_failures(self) -> None:
        failures = ["Numerical result out of range", "Invalid argument", "Is a directory", *["Bad file descriptor"] * 2]
        printed = self.printed("actions", "files", "a file", env=STRESSED)
        self.assertEqual(printed.decode().splitlines(), ["ok", "ok", "one two", *failures])
        self.assertEqual(self.call("actions", "files", "/dev/full/x").stdout, b"Not a directory\n" * 2)

    def test_exit(self) -> None:
        for asked, status in ((0, 0), (7, 7), (256, 255), (1 << 70, 255)):
            done = self.call("actions", "exit", str(asked))
            self.assertEqual((done.returncode, done.stdout), (status, b"before"))

    def test_the_clock(self) -> None:
        before = time.time_ns()
        self.assertIn(int(self.printed("actions", "clock")), range(before, time.time_ns()))

    def test_long_chains_need_no_stack(self) -> None:
        printed = self.printed("actions", "chains", "1000000", env={"CEDC_STACK_LIMIT": "1M"})
        self.assertEqual(printed, b"100000 1000000 1000000\n")

    def test_a_closed_pipe_ends_an_endless_loop_quietly(self) -> None:
        reading, writing = os.pipe()
        os.close(reading)
        done = self.call("actions", "yes", output=writing)
        os.close(writing)
        self.assertEqual((done.returncode, done.stderr), (0, b""))

    def test_a_full_disk(self) -> None:
        for words in (["yes"], ["echo", "little"]):
            with open("/dev/full", "wb") as full:
                done = self.call("actions", *words, output=full)
            self.assertGreater(done.returncode, 0)
            self.assertEqual(done.stderr.count(b"cannot write the output: No space left on device\n"), 1)

    def test_output_comes_before_a_read_waits_even_if_that_would_not_block(self) -> None:
        reading, writing = os.pipe()
        os.set_blocking(reading, False)
        with subprocess.Popen([self.programs / "actions", "greet"], stdin=reading, stdout=subprocess.PIPE) as child:
            assert child.stdout
            self.assertEqual(child.stdout.read(6), b"name? ")
            time.sleep(0.05)  # So that the read finds nothing at first.
            os.write(writing, b"you")
            self.assertEqual(child.communicate(timeout=SECONDS_UNTIL_HUNG)[0], b"hello you")
        os.close(reading)
        os.close(writing)

    def test_what_cannot_run(self) -> None:
        self.write("m.ced", "module m.\nimport std.\n")
        for flags, why in ((["-e", "clock"], "only if"), (["-e", "print"], "only if"), (["-e", "pure unit", "--bytes"], "own")):
            self.assert_refused(run(CEDC, "run", "m.ced", *flags, cwd=self.folder), 1, why)

    def test_io_is_known_by_its_declaration_and_not_by_its_place(self) -> None:
        self.write("m.ced", 'module m.\nimport std/effects.\nimport prelude.\nmain = exit ·Unit 9.\n')
        self.write("plain.ced", self.succeed(CEDC, "expand", "m.ced"))
        self.assertEqual(run(CEDC, "run", "plain.ced", cwd=self.folder).status, 9)
        declared = (ROOT / "library/std/effects.ced").read_text().replace("import ../", "import ")
        self.write("std/effects.ced", declared.replace("import either", "import std/either").replace("IO ·Nat", "IO ·File"))
        self.assert_refused(run(CEDC, "run", "m.ced", cwd=self.folder), 1, "cannot be an entry point")
