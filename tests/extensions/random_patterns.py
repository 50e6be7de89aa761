"""Random matches with nested patterns, and what a direct reading of their cases gives.

Usage, from the project's root: python3 -m tests.extensions.random_patterns COUNT SEED > FILE
"""
import random
import sys
from dataclasses import dataclass

HEADER = """module random.
data Nat : ★ = zero : Nat | suc : Nat ➔ Nat.
data List (A : ★) : ★ = cons : A ➔ List ➔ List | nil : List.
data Tree : ★ = leaf : Tree | tag : Nat ➔ Tree | node : Tree ➔ List ·Nat ➔ Tree ➔ Tree.
"""
FIELDS = {"suc": ["Nat"], "cons": ["Nat", "List"], "tag": ["Nat"], "node": ["Tree", "List", "Tree"]}
CONSTRUCTORS = {"Nat": ["zero", "suc"], "List": ["nil", "cons"], "Tree": ["leaf", "tag", "node"]}
NUMBERS = [0, 1, 2, 15, 16, 17, 97]


@dataclass(frozen=True)
class Term:
    """A constructor with its fields, or a variable."""

    head: str
    fields: tuple["Term", ...] = ()


def number(value: int) -> Term:
    return Term("suc", (number(value - 1),)) if value else Term("zero")


def generate(chance: random.Random, kind: str, depth: int, names: list[str] | None) -> Term:
    """A value, or with `names` a pattern, whose variables for numbers are added to them."""
    if names is not None and chance.random() < (0.9 if depth <= 0 else 0.2):
        if kind != "Nat":
            return Term("_")
        names.append(f"x{len(names)}")
        return Term(names[-1])
    if kind == "Nat" and (depth <= 0 or chance.random() < 0.6):
        return number(chance.choice(NUMBERS))
    head = chance.choice(CONSTRUCTORS[kind][: 1 if depth <= 0 else None])
    return Term(head, tuple(generate(chance, field, depth - 1, names) for field in FIELDS.get(head, [])))


def text(term: Term) -> str:
    rest, items = term, []
    while rest.head == term.head and rest.head in ("suc", "cons"):
        items.append(rest.fields[0])
        rest = rest.fields[-1]
    if rest.head == "zero":
        return str(len(items))
    if rest.head == "nil":
        return "[" + ", ".join(map(text, items)) + "]"
    return "(" + " ".join([term.head, *map(text, term.fields)]) + ")" if term.fields else term.head


def bindings(pattern: Term, value: Term) -> list[Term] | None:
    if pattern.head[0] in "x_":
        return [value] if pattern.head != "_" else []
    if pattern.head != value.head:
        return None
    found: list[Term] = []
    for part, field in zip(pattern.fields, value.fields):
        if (more := bindings(part, field)) is None:
            return None
        found += more
    return found


def instance(chance: random.Random, pattern: Term, kind: str) -> Term:
    if pattern.head[0] in "x_":
        return generate(chance, kind, 1, None)
    kinds = FIELDS.get(pattern.head, [])
    return Term(pattern.head, tuple(instance(chance, *each) for each in zip(pattern.fields, kinds)))


def function(chance: random.Random, name: str) -> str:
    """Each case gives its position and then the numbers that it has bound."""
    kind = chance.choice(list(CONSTRUCTORS))
    patterns, cases = [], []
    for position in range(chance.randint(1, 5)):
        names: list[str] = []
        patterns.append(generate(chance, kind, 3, names))
        cases.append(f"{text(patterns[-1])} ➔ [{', '.join([str(position), *names])}]")
    cases.append(f"_ ➔ [{len(patterns)}]")
    patterns.append(Term("_"))
    domain = "List ·Nat" if kind == "List" else kind
    lines = [f"{name} : {domain} ➔ List ·Nat = λ v. {chance.choice(['σ', 'μ go.'])} v {{ {' | '.join(cases)} }}."]
    for source in patterns:
        value = instance(chance, source, kind)
        position, found = next((i, b) for i, each in enumerate(patterns) if (b := bindings(each, value)) is not None)
        lines.append(f"_ : {{{name} {text(value)} ≃ [{', '.join([str(position), *map(text, found)])}]}} = β.")
    return "\n".join(lines) + "\n"


def program(count: int, seed: int) -> str:
    chance = random.Random(seed)
    return HEADER + "".join(function(chance, f"f{i}") for i in range(count))


if __name__ == "__main__":
    print(program(int(sys.argv[1]), int(sys.argv[2])), end="")
