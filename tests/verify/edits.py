"""Changes one token of an expansion at a time. cedc must accept whatever cedc-verify does.

Usage, from the project's root: python3 -m tests.verify.edits COUNT SEED FILE...
"""
import random
import re
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tests.commands.harness import CEDC, run

VERIFY = CEDC.with_name("cedc-verify")
TOKEN = re.compile(r"--.*|[^\W\d_][\w~#'!/-]*|\{\||\|\}|\.[12]|\S")
ALIKE = [["λ", "Λ", "Π", "∀", "ι"], ["➔", "➾"], [".1", ".2"], ["-", "·"], ["open", "close"], ["χ", "δ"]]


@dataclass
class Tally:
    accepted: int = 0
    refused: int = 0
    disagreements: list[str] = field(default_factory=list)


def edited(text: str, tokens: Sequence[re.Match[str]], chance: random.Random) -> str:
    """Most edits put a name for a name nearby, since few of the others would parse."""
    at = chance.randrange(len(tokens))
    token = tokens[at]
    nearby = [other[0] for other in tokens[max(0, at - 60) : at + 60]]
    alike = next((group for group in ALIKE if token[0] in group), None)
    if alike is None and token[0][0].isalpha():
        alike = [word for word in nearby if word[0].isascii() and word[0].isalpha()] + ["_"]
    choice = chance.random()
    if alike is not None and choice < 0.8:
        new = chance.choice(alike)
    else:
        other = chance.choice(tokens)[0] if choice < 0.2 else chance.choice(nearby)
        new = chance.choice(["", other, f"{other} {token[0]}"])
    if new == token[0]:
        return edited(text, tokens, chance)
    return f"{text[: token.start()]} {new} {text[token.end() :]}"


def try_edits(texts: Sequence[str], count: int, seed: int) -> Tally:
    chance = random.Random(seed)
    tokens = [[each for each in TOKEN.finditer(text) if not each[0].startswith("--")] for text in texts]
    tally = Tally()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edited.ced"
        for number in range(count):
            text = edited(texts[number % len(texts)], tokens[number % len(texts)], chance)
            path.write_text(text, encoding="utf-8")
            second = run(VERIFY, "--fuel", "5M", path)
            if second.status in (1, 3):
                tally.refused += 1
                continue
            tally.accepted += 1
            first = run(CEDC, "check", "--standard", path)
            if second.status != 0 or first.status != 0:
                tally.disagreements.append(f"edit {number}: {second.status}, {first.errors}")
    return tally


def main(count: str, seed: str, *files: str) -> int:
    texts = [run(CEDC, "expand", file).output for file in files]
    tally = try_edits([text for text in texts if text], int(count), int(seed))
    print(*tally.disagreements, sep="\n")
    print(f"{tally.refused} refused, {tally.accepted} accepted, {len(tally.disagreements)} of them wrongly")
    return 1 if tally.disagreements else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
