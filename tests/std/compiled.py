"""A test of programs that are compiled once for its whole class."""
import os
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import IO, ClassVar

from tests.commands.harness import CEDC, SECONDS_UNTIL_HUNG, ScratchTest, Word, run

HERE = Path(__file__).resolve().parent


class CompiledTest(ScratchTest):
    sources: ClassVar[list[Path]] = []
    programs: ClassVar[Path]

    @classmethod
    def setUpClass(cls) -> None:
        cls.programs = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for source in cls.sources:
            result = run(CEDC, "compile", source, cwd=cls.programs)
            assert (result.status, result.errors) == (0, ""), result.errors

    def call(
        self,
        name: str,
        *words: Word | bytes,
        given: bytes = b"",
        output: IO[bytes] | int = subprocess.PIPE,
        env: Mapping[str, str] | None = None,
    ) -> subprocess.CompletedProcess[bytes]:
        return subprocess.run(
            [self.programs / name, *words],
            cwd=self.folder,
            env={**os.environ, **(env or {})},
            input=given,
            stdout=output,
            stderr=subprocess.PIPE,
            timeout=SECONDS_UNTIL_HUNG,
        )

    def printed(self, name: str, *words: Word | bytes, given: bytes = b"", env: Mapping[str, str] | None = None) -> bytes:
        done = self.call(name, *words, given=given, env=env)
        self.assertEqual((done.returncode, done.stderr), (0, b""), (name, words))
        return done.stdout
