"""Runs the code blocks of Markdown pages: the manual, and the golden tests in transcripts/.

Usage: python3 -m tests.commands.transcript PAGE...

A page runs from top to bottom in a folder of its own, which has copies of library/, samples/ and bench/.
The words after a block's opening fence say what happens to it:

  LANGUAGE file=NAME    It is appended to that file.
  cedille               It must pass `cedc check`. Without a header it is given one.
  cedille fails         It must not.
  cedille from=PATH     It must be an excerpt of that file of the project.
  console               Bash runs each `$ ` line, which must print the lines below it. There, `...`
                        matches any text. CEDC_UPDATE_GOLDEN=1 rewrites the lines that do not match.
  sh                    It cannot run in a test, but the commands and flags that it gives to cedc
                        and ./dev must exist.
"""
import os
import re
import shlex
import shutil
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from tests.commands.harness import CEDC, ROOT, run

BLOCK = re.compile(r"^(?P<indent> *)```(?P<info>[^\n`]*)\n(?P<text>.*?)^(?P=indent)```$", re.M | re.S)
EXCHANGE = re.compile(r"^\$ (?P<command>(?:.*\\\n)*.*)\n(?P<output>(?:(?!\$ ).*\n)*)", re.M)
LINK = re.compile(r"\]\((?![a-z]+:)([^)#\s]+)[^)]*\)")
UPDATE = os.environ.get("CEDC_UPDATE_GOLDEN") == "1"


@dataclass
class Exchange:
    command: str
    output: str

    def matches(self, printed: str) -> bool:
        pattern = ".*".join(map(re.escape, trimmed(self.output).split("...")))
        return re.fullmatch(pattern, trimmed(printed), re.S) is not None


def trimmed(text: str) -> str:
    return "\n".join(line.rstrip() for line in text.rstrip().splitlines())


@cache
def help_text(*command: str) -> str:
    result = run(*command, "--help")
    return result.output if result.status == 0 else ""


def unknown_words(line: str) -> Iterator[str]:
    """The subcommand or the flags in a call of cedc or ./dev that its help does not list."""
    words = shlex.split(re.split(r" [|&<>]", line)[0], comments=True)
    if len(words) < 2:
        return
    if words[0] == "./dev" and f"\n  {words[1]} " not in help_text(str(ROOT / "dev")):
        yield words[1]
    if Path(words[0]).name == "cedc" and not words[1].startswith("-"):
        text = help_text(str(CEDC), words[1])
        flags = [word.split("=")[0] if word.startswith("--") else word[:2] for word in words[2:]]
        yield from [] if text else [words[1]]
        yield from (flag for flag in flags if flag.startswith("-") and f" {flag}" not in text)


class Page:
    def __init__(self, path: Path, folder: Path) -> None:
        self.path = path
        self.folder = folder
        self.faults: list[str] = []
        self.line = 0
        self.blocks_run = 0
        for name in ("library", "samples", "bench"):
            if (ROOT / name).is_dir():
                shutil.copytree(ROOT / name, folder / name)
        (folder / "build").mkdir()
        for program in CEDC, CEDC.with_name("cedc-verify"):
            (folder / "build" / program.name).symlink_to(program)

    def fault(self, message: str) -> None:
        self.faults.append(f"{self.path}:{self.line}: {message}")

    def test(self) -> None:
        text = self.path.read_text(encoding="utf-8")
        for target in LINK.findall(BLOCK.sub("", text)):
            if not (self.path.parent / target).exists():
                self.fault(f"the link to {target} leads nowhere")
        updated = BLOCK.sub(self.block, text)
        if UPDATE and updated != text:
            self.path.write_text(updated, encoding="utf-8")

    def block(self, match: re.Match[str]) -> str:
        """Tests a block, and returns it as it ought to be."""
        self.line = match.string.count("\n", 0, match.start()) + 1
        indent, info = match["indent"], match["info"]
        text = re.sub(f"^{indent}", "", match["text"], flags=re.M)
        language, *words = info.split() or [""]
        settings = {key: value for key, _, value in (word.partition("=") for word in words)}
        if language == "cedille" and "file" not in settings and "from" not in settings:
            settings["file"] = f"snippet{self.line}.ced"
            if not re.search(r"^module ", text, re.M):
                text = f"module snippet{self.line}.\n{text}"
        if "file" in settings:
            self.append(settings["file"], text)
        if "from" in settings:
            self.excerpt(settings["from"], text)
        elif language == "cedille":
            self.check(settings["file"], "fails" in settings)
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                for word in unknown_words(line):
                    self.fault(f"there is no `{word}`: {line}")
        elif language == "console":
            return f"{indent}```{info}\n{textwrap.indent(self.console(text), indent)}{indent}```"
        elif language == "":
            self.fault("a block must name its language, if only as `text`")
        return match[0]

    def append(self, name: str, text: str) -> None:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as file:
            file.write(text)

    def excerpt(self, name: str, text: str) -> None:
        if not (ROOT / name).is_file() or text not in (ROOT / name).read_text(encoding="utf-8"):
            self.fault(f"this is not an excerpt of {name}")

    def check(self, name: str, fails: bool) -> None:
        self.blocks_run += 1
        result = run(CEDC, "check", name, cwd=self.folder)
        if result.status != int(fails):
            self.fault(f"cedc check ended with {result.status}\n{result.errors}")

    def console(self, text: str) -> str:
        self.blocks_run += 1
        exchanges = [Exchange(*found.groups()) for found in EXCHANGE.finditer(text)]
        if not text.startswith("$ "):
            self.fault("a console block must start with `$ `")
            return text
        script = "exec 2>&1; last=0\n" + "".join(
            f"(exit $last)\n{exchange.command}\nlast=$?; printf '\\0%d\\0' $last\n" for exchange in exchanges
        )
        path = f"{self.folder / 'build'}:{os.environ['PATH']}"
        parts = run("bash", "-c", script, cwd=self.folder, env={"PATH": path}).output.split("\0")
        if len(parts) != 2 * len(exchanges) + 1:
            self.fault(f"bash stopped early: {parts[-1]}")
            return text
        for exchange, after, printed, status in zip(exchanges, [*exchanges[1:], None], parts[::2], parts[1::2]):
            if status != "0" and not printed and (after is None or "$?" not in after.command):
                self.fault(f"`{exchange.command}` failed silently with {status}")
            if exchange.matches(printed):
                continue
            if not UPDATE:
                self.fault(f"`{exchange.command}` printed\n{printed}and not\n{exchange.output}")
            exchange.output = trimmed(printed) + "\n" if printed else ""
        return "".join(f"$ {exchange.command}\n{exchange.output}" for exchange in exchanges)


def main() -> int:
    faults = []
    for name in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            page = Page(Path(name), Path(scratch))
            page.test()
        print(f"{name}: {page.blocks_run} blocks run, {len(page.faults)} faults", *page.faults, sep="\n")
        faults += page.faults
    return 1 if faults or len(sys.argv) < 2 else 0


if __name__ == "__main__":
    sys.exit(main())
