"""Random datatypes, each with a random indexed twin, and the conversions between them.

Usage: python3 -m tests.coerce.twins COUNT [SEED]

Each twin's conversions must be derived and verified. Then the twin is made wrong in one place, and
`coerce` must refuse it.
"""
import random
import re
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from tests.commands.harness import CEDC, run

TWINS_IN_A_FILE = 25
BASE = """module twins.
data Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.
data Flag : ★ = | up : Flag | down : Flag.
data List (A : ★) : ★ = | nil : List | cons : A ➔ List ➔ List.
data Vec (A : ★) : Nat ➔ ★ = | vnil : Vec zero | vcons : ∀ n : Nat. A ➔ Vec n ➔ Vec (suc n).
add : Nat ➔ Nat ➔ Nat = λ m. λ n. μ go. m { zero ➔ n | suc k ➔ suc (go k) }.
mul : Nat ➔ Nat ➔ Nat = λ m. λ n. μ go. m { zero ➔ zero | suc k ➔ add n (go k) }.
"""
# Each kind of field that is not recursive, with its type in the plain datatype.
LEAVES = {"number": "Nat", "flag": "Flag", "element": "A", "row": "List ·A", "function": "Nat ➔ A"}


@dataclass(frozen=True)
class Constructor:
    fields: tuple[str, ...]  # "self" or a key of LEAVES. Field k is called xk.
    # Expressions in which {k} is the same index of field k. Only a relation can say that two fields
    # have the same indices, so `shared` is for twins that are related and not measured.
    indices: tuple[str, ...]
    shared: bool
    erased_first: bool  # Or else each erased argument comes just before its field.

    def owner(self, field: int) -> int:
        return self.fields.index("self") if self.shared else field

    def variables(self, field: int) -> list[str]:
        return [f"i{self.owner(field)}-{j}" for j in range(len(self.indices))]

    def results(self) -> str:
        of_fields = [self.variables(k) if kind == "self" else [] for k, kind in enumerate(self.fields)]
        return " ".join(
            index.format(*(names[j] if names else "" for names in of_fields)) for j, index in enumerate(self.indices)
        )

    def erased(self, field: int) -> str:
        if self.fields[field] == "row":
            return f"∀ n{field} : Nat. "
        if self.fields[field] != "self" or self.owner(field) != field:
            return ""
        return "".join(f"∀ {name} : Nat. " for name in self.variables(field))


def expression(rng: random.Random, atoms: list[str], depth: int) -> str:
    choice = rng.random()
    if depth == 0 or choice < 0.3:
        return rng.choice(atoms)
    if choice < 0.6:
        return f"(suc {expression(rng, atoms, depth - 1)})"
    return f"({rng.choice(['add', 'add', 'mul'])} {expression(rng, atoms, depth - 1)} {expression(rng, atoms, depth - 1)})"


def constructor(rng: random.Random, index_count: int, measured: bool) -> Constructor:
    fields = tuple(rng.choice(["self", "self", "self", *LEAVES]) for _ in range(rng.randrange(5)))
    atoms = ["zero"] + [f"x{k}" for k, kind in enumerate(fields) if kind == "number"]
    atoms += [f"{{{k}}}" for k, kind in enumerate(fields) if kind == "self"] * 2
    indices = tuple(expression(rng, atoms, 2) for _ in range(index_count))
    return Constructor(fields, indices, not measured and rng.random() < 0.4, rng.random() < 0.5)


@dataclass(frozen=True)
class Pair:
    number: int
    measured: bool  # Functions compute the indices. Otherwise a relation allows them.
    plain: tuple[Constructor, ...]
    twin: tuple[Constructor, ...]

    @property
    def arity(self) -> int:
        return len(self.plain[0].indices)

    def plain_data(self) -> str:
        cases = (
            f"| p#-{c} : " + "".join(f"({LEAVES.get(kind, 'P#')}) ➔ " for kind in each.fields) + "P#"
            for c, each in enumerate(self.plain)
        )
        return f"data P# (A : ★) : ★ = {' '.join(cases)}."

    def twin_data(self) -> str:
        def case(c: int, each: Constructor) -> str:
            erased = [each.erased(k) for k in range(len(each.fields))]
            types = {**LEAVES, "row": "Vec ·A n{k}", "self": "T# {indices}"}
            text = "".join(erased) if each.erased_first else ""
            for k, kind in enumerate(each.fields):
                field = types[kind].format(k=k, indices=" ".join(each.variables(k)) if kind == "self" else "")
                text += ("" if each.erased_first else erased[k]) + f"Π x{k} : {field}. "
            return f"| t#-{c} : {text}T# {each.results()}"

        cases = " ".join(case(c, each) for c, each in enumerate(self.twin))
        return f"data T# (A : ★) : {'Nat ➔ ' * self.arity}★ = {cases}."

    def measure(self, j: int) -> str:
        cases = (
            f"| p#-{c} {' '.join(f'x{k}' for k in range(len(each.fields)))} ➔ "
            + each.indices[j].format(*(f"(go x{k})" for k in range(len(each.fields))))
            for c, each in enumerate(self.plain)
        )
        return f"m#-{j} : ∀ A : ★. P# ·A ➔ Nat = Λ A. λ p. μ go. p {{ {' '.join(cases)} }}."

    def relation(self) -> str:
        def case(c: int, each: Constructor) -> str:
            fields = list(enumerate(each.fields))
            text = "".join(f"∀ x{k} : {LEAVES.get(kind, 'P# ·A')}. " for k, kind in fields)
            text += "".join(each.erased(k) for k, kind in fields if kind == "self")
            text += "".join(f"R# x{k} {' '.join(each.variables(k))} ➔ " for k, kind in fields if kind == "self")
            return f"| r#-{c} : {text}R# (p#-{c} ·A {' '.join(f'x{k}' for k, _ in fields)}) {each.results()}"

        cases = " ".join(case(c, each) for c, each in enumerate(self.plain))
        return f"data R# (A : ★) : P# ·A ➔ {'Nat ➔ ' * self.arity}★ = {cases}."

    def declarations(self) -> list[str]:
        evidence = [self.measure(j) for j in range(self.arity)] if self.measured else [self.relation()]
        return [self.plain_data(), self.twin_data(), *evidence]

    def conversions(self) -> list[str]:
        """The first enriches data, which no wrong twin allows."""
        names = [f"k{j}" for j in range(self.arity)]
        every, indices = "".join(f"∀ {name} : Nat. " for name in names), " ".join(names)
        bind = "".join(f"Λ {name}. " for name in names)
        plain, twin = "P# ·A", f"T# ·A {indices}"
        if self.measured:
            computed = " ".join(f"(m#-{j} p)" for j in range(self.arity))
            enrich = f"Π p : {plain}. T# ·A {computed} = Λ A. λ p. coerce p"
            keeps = "".join(f"(Π p : {plain}. {{m#-{j} (f p) ≃ m#-{j} p}}) ➾ " for j in range(self.arity))
            partial = "".join(f"{{m#-{j} p ≃ k{j}}} ➾ " for j in range(self.arity))
        else:
            enrich = f"{every}Π p : {plain}. R# ·A p {indices} ➾ {twin} = Λ A. {bind}λ p. Λ r. coerce p -r"
            keeps = f"(Π p : {plain}. {every}R# ·A p {indices} ➔ R# ·A (f p) {indices}) ➾ "
            partial = f"R# ·A p {indices} ➾ "
        bodies = {
            "enrich": enrich,
            "forget": f"{every}{twin} ➔ {plain} = Λ A. {bind}λ t. coerce t",
            "inside": f"{every}(({plain}) ➔ List ·({twin})) ➔ {twin} ➔ List ·({plain}) = Λ A. {bind}λ f. coerce f",
            "program": f"Π f : {plain} ➔ {plain}. {keeps}{every}{twin} ➔ {twin} = Λ A. λ f. coerce f",
            "partial": f"{every}({twin} ➔ A) ➔ Π p : {plain}. {partial}A = Λ A. {bind}λ f. coerce f",
        }
        return [f"{name}# : ∀ A : ★. {body}." for name, body in bodies.items()]

    def lines(self, conversions: list[str]) -> list[str]:
        return [line.replace("#", str(self.number)) for line in self.declarations() + conversions]


def pair(rng: random.Random, number: int) -> Pair:
    measured, arity = rng.random() < 0.5, rng.choice([1, 1, 2, 3])
    constructors = tuple(constructor(rng, arity, measured) for _ in range(rng.randint(1, 5)))
    return Pair(number, measured, constructors, constructors)


def spoiled(rng: random.Random, right: Pair) -> Pair:
    twin = list(right.twin)
    c = rng.randrange(len(twin))
    old = twin[c]
    ways = [
        twin + [old],
        twin[:c] + [replace(old, fields=(*old.fields, "flag"))] + twin[c + 1 :],
        twin[:c] + [replace(old, indices=(f"(suc {old.indices[0]})", *old.indices[1:]))] + twin[c + 1 :],
    ]
    if "element" in old.fields:
        changed = tuple("flag" if kind == "element" else kind for kind in old.fields)
        ways.append(twin[:c] + [replace(old, fields=changed)] + twin[c + 1 :])
    if len(twin[0].fields) != len(twin[-1].fields):
        ways.append(twin[::-1])
    return replace(right, twin=tuple(rng.choice(ways)))


def faults(count: int, seed: int, folder: Path) -> list[str]:
    rng, found, path = random.Random(seed), [], folder / "twins.ced"
    for first in range(0, count, TWINS_IN_A_FILE):
        pairs = [pair(rng, number) for number in range(first, min(count, first + TWINS_IN_A_FILE))]
        path.write_text(BASE + "".join(f"{line}\n" for each in pairs for line in each.lines(each.conversions())))
        if (result := run(CEDC, "check", "--verify", path)).status != 0:
            found.append(result.errors)

        wrong = [spoiled(rng, each) for each in pairs]
        lines = BASE.splitlines() + [line for each in wrong for line in each.lines(each.conversions()[:1])]
        path.write_text("\n".join(lines))
        errors = re.findall(r"^\S+:(\d+):\d+: error: (`coerce`)?", run(CEDC, "check", path).errors, re.M)
        expected = [(str(n), "`coerce`") for n, line in enumerate(lines, 1) if line.startswith("enrich")]
        found += [f"a wrong twin: {lines[int(n) - 1]}" for n, _ in sorted(set(errors) ^ set(expected))]
    return found


def main() -> int:
    count, seed = int(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 0
    with tempfile.TemporaryDirectory() as folder:
        found = faults(count, seed, Path(folder))
    print(*found, f"{count} twins, {len(found)} faults", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
