"""What the tests of the cedc command share. CTest names the command in the variable CEDC."""
import os
import resource
import subprocess
import tempfile
import unittest
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from tests.commands.emulation import for_target

ROOT = Path(__file__).resolve().parents[2]
CEDC = Path(os.environ.get("CEDC", ROOT / "build" / "cedc")).resolve()
WORKLOADS = ROOT / "bench" / "workloads"
PROGRAMS = ROOT / "tests" / "commands" / "programs"
SECONDS_UNTIL_HUNG = 120

Word = str | Path


@dataclass(frozen=True)
class Result:
    status: int
    output: str
    errors: str


def run(
    *command: Word,
    cwd: Path | None = None,
    env: Mapping[str, str] | None = None,
    limits: Mapping[int, int] | None = None,
) -> Result:
    """Runs a command with `env` added to the environment, and under resource limits."""

    def set_limits() -> None:
        for which, value in (limits or {}).items():
            resource.setrlimit(which, (value, value))

    done = subprocess.run(
        for_target(command, CEDC, cwd),
        cwd=cwd,
        env={**os.environ, **(env or {})},
        preexec_fn=set_limits if limits else None,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="backslashreplace",
        timeout=SECONDS_UNTIL_HUNG,
    )
    return Result(done.returncode, done.stdout, done.stderr)


class ScratchTest(unittest.TestCase):
    """A test with an empty folder of its own."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def succeed(self, *command: Word, env: Mapping[str, str] | None = None) -> str:
        result = run(*command, cwd=self.folder, env=env)
        self.assertEqual(result.status, 0, f"{command}\n{result.output[-2000:]}{result.errors[-2000:]}")
        return result.output

    def assert_refused(self, result: Result, status: int, message: str) -> None:
        self.assertEqual(result.status, status, result.errors[:2000])
        self.assertRegex(result.errors, message)
