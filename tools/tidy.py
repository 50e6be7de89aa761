#!/usr/bin/env python3
"""Run clang-tidy on the files of a compilation database, on all cores.

Usage: tidy.py BUILD-FOLDER [PATH...]

Most of clang-tidy's time goes into the system headers, again for every file. So files that are
compiled alike are joined and checked as one, unless their private names clash. A joined file that
does not compile is checked in halves.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MOST_LINES_IN_A_BATCH = 4000
# What starts a line at namespace level is a declaration, since clang-format indents the rest.
DECLARATION = re.compile(
    r"^(?:(?:class|struct|enum class|enum|#define) (\w+)|\w[^(=;{\n]* (\w+)(?:\(|\[| =| ?\{))", re.M
)
PRIVATE = re.compile(r"^namespace \{$.*?^\}  // namespace$|^(?:static|using|#define) [^\n]*", re.M | re.S)
DIRECTIVE = re.compile(r"^using (?:namespace|enum) .*", re.M)


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    text: str
    private_names: frozenset[str]
    setting: tuple[object, ...]  # Only files that agree in it are joined.


def read_source(entry: dict[str, str]) -> Source:
    path = Path(entry["file"])
    words = shlex.split(entry["command"])
    flags = [word for word in words[1 : words.index("-o")] if not word.startswith("-O")]
    text = path.read_text(encoding="utf-8")
    private = "\n".join(PRIVATE.findall(text))
    names = frozenset(first or second for first, second in DECLARATION.findall(private))
    namespace = re.findall(r"^namespace (\S+) \{", text, re.M)[:1]
    setting = (flags, namespace, set(DIRECTIVE.findall(text)), path if path.suffix == ".c" else None)
    return Source(path, tuple(flags), text, names, setting)


def batches_of(sources: list[Source]) -> list[list[Source]]:
    def fits(source: Source, batch: list[Source]) -> bool:
        return (
            source.setting == batch[0].setting
            and sum(other.text.count("\n") for other in batch) < MOST_LINES_IN_A_BATCH
            and not any(source.private_names & other.private_names for other in batch)
        )

    batches: list[list[Source]] = []
    for source in sources:
        batch = next((batch for batch in batches if fits(source, batch)), None)
        if batch is None:
            batches.append([source])
        else:
            batch.append(source)
    return batches


def join(batch: list[Source], joined: Path) -> list[str]:
    """Writes the joined file, and returns where each of its lines came from."""
    lines: list[str] = []
    places: list[str] = []
    for source in batch:
        earlier = {line for line in lines if line.startswith("#include ")}
        for number, line in enumerate(source.text.splitlines(), 1):
            lines.append("" if line in earlier else line)
            places.append(f"{source.path}:{number}")
    joined.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return places


def tidy(batch: list[Source], build: Path) -> bool:
    first = batch[0]
    joined = build / "-".join(first.path.relative_to(ROOT).parts)
    places = join(batch, joined)
    command = ["clang-tidy-19", f"--config-file={ROOT / '.clang-tidy'}", "--quiet", str(joined), "--", *first.flags]
    done = subprocess.run(command, capture_output=True, text=True)
    if len(batch) > 1 and "[clang-diagnostic-" in done.stdout:
        print(f"clang-tidy: splitting {len(batch)} files at", *re.findall(r"error: .*", done.stdout)[:1], flush=True)
        half = len(batch) // 2
        return all([tidy(batch[:half], build), tidy(batch[half:], build)])
    if done.returncode != 0:
        report = re.sub(rf"{re.escape(str(joined))}:(\d+)", lambda found: places[int(found[1]) - 1], done.stdout)
        print(re.sub(r"(?m)^ *\d* \| ", "    ", report) or done.stderr, flush=True)  # Drops the line numbers.
    return done.returncode == 0


def main() -> int:
    build, *wanted = [Path(word).resolve() for word in sys.argv[1:]]
    entries = {Path(entry["file"]): entry for entry in json.loads((build / "compile_commands.json").read_text())}
    sources = [
        read_source(entry)
        for path, entry in sorted(entries.items())
        if path.suffix in (".c", ".cpp")
        and not path.is_relative_to(build)
        and any(path.is_relative_to(folder) for folder in wanted or [ROOT])
    ]
    batches = sorted(batches_of(sources), key=lambda batch: -sum(len(source.text) for source in batch))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        clean = list(pool.map(lambda batch: tidy(batch, build), batches))
    print(f"clang-tidy: {len(sources)} files in {len(clean)} batches, of which {sum(clean)} are clean")
    return 0 if clean and all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
