"""The standard library agrees with Python's numbers, containers and text, on random inputs."""
import math
import random
from collections.abc import Callable, Iterable, Sequence
from itertools import dropwhile, takewhile

from tests.commands.harness import CEDC, ROOT
from tests.std.compiled import HERE, CompiledTest

ROUNDS = 300
Numbers = Sequence[int]


def framed(lists: Iterable[Iterable[int]]) -> list[int]:
    return [number for items in [list(each) for each in lists] for number in (len(items), *items)]


def rank(below: bool, above: bool) -> int:
    return 0 if below else 2 if above else 1


def odd(number: int) -> bool:
    return number % 2 == 1


class Properties(CompiledTest):
    sources = [HERE / "probe.ced"]

    def setUp(self) -> None:
        super().setUp()
        self.random = random.Random(1)

    def number(self) -> int:
        width = self.random.choice([0, 2, 5, 31, 32, 61, 62, 63, 64, 130])
        near_power = max(0, (1 << width) + self.random.randint(-2, 2))
        return self.random.choice([near_power, self.random.getrandbits(width)])

    def pair(self) -> Numbers:
        return self.number(), self.number()

    def items(self, choices: Numbers, most: int) -> Numbers:
        return self.random.choices(choices, k=self.random.randint(0, most))

    def agree(self, name: str, make: Callable[[], Numbers], model: Callable[[Numbers], Iterable[int]]) -> None:
        cases = [make() for _ in range(ROUNDS)]
        given = "".join(f"{name} {' '.join(map(str, case))}\n" for case in cases)
        answers = self.printed("probe", given=given.encode()).splitlines()
        for case, answer in zip(cases, answers, strict=True):
            self.assertEqual([int(word) for word in answer.split()], list(model(case)), f"{name} {case}")

    def test_the_second_checker_accepts_it(self) -> None:
        self.succeed(CEDC, "check", "--verify", *ROOT.glob("library/std/**/*.ced"), *ROOT.glob("samples/tools/*.ced"))

    def test_numbers(self) -> None:
        def model(case: Numbers) -> Numbers:
            a, b = case
            division = divmod(a, b) if b else (0, a)
            return *division, math.gcd(a, b), math.lcm(a, b), min(a, b), max(a, b), a == b, rank(a < b, a > b)

        self.agree("nat", self.pair, model)
        self.agree("hex", self.pair, lambda case: b"%x" % case[0])

    def test_bits(self) -> None:
        def shifts(case: Numbers) -> Numbers:
            a, n = case
            return a**n, a << n, a >> n, a >> n & 1

        self.agree("bits", self.pair, lambda c: (c[0] & c[1], c[0] | c[1], c[0] ^ c[1]))
        self.agree("shift", lambda: (self.number(), self.random.randrange(20 if self.random.random() < 0.9 else 70)), shifts)

    def test_integers(self) -> None:
        def model(case: Numbers) -> Numbers:
            a, b = case
            return a + b, a - b, a * b, *(divmod(a, b) if b else (0, a)), a ** (abs(b) % 5), rank(a < b, a > b)

        self.agree("int", lambda: [n * self.random.choice([1, -1]) for n in self.pair()], model)

    def test_words(self) -> None:
        for width in (32, 64):

            def model(case: Numbers, width: int = width) -> Numbers:
                a, b = (n % (1 << width) for n in case)
                shift, turn = min(case[1], width), case[1] % width
                results = a + b, a - b, a * b, ~a, a ^ b, a << shift, a >> shift, a << turn | a >> (width - turn)
                return [n % (1 << width) for n in results]

            self.agree(f"word{width}", self.pair, model)

    def test_lists(self) -> None:
        def model(xs: Numbers) -> Numbers:
            parts = [xs[::-1], filter(odd, xs), xs[:3], xs[3:], takewhile(odd, xs), dropwhile(odd, xs)]
            summary = [sum(xs), sum(not odd(x) for x in xs), any(map(odd, xs)), all(map(odd, xs))]
            return framed([*parts, (x + n for x, n in zip(xs, range(2, 9))), summary])

        self.agree("list", lambda: self.items(range(9), 10), model)

    def test_sorting_is_stable(self) -> None:
        self.agree("sort", lambda: self.items(range(60), 70), lambda xs: sorted(xs, key=lambda x: x // 4))

    def test_maps_stay_balanced(self) -> None:
        def model(edits: Numbers) -> Numbers:
            last = {n // 3: n for n in edits}
            kept = {key: n for key, n in last.items() if n % 3 != 0}
            return framed([sorted(kept), [True, len(kept)], (kept.get(key, 0) for key in range(40))])

        self.agree("map", lambda: self.items(range(120), 200), model)

    def test_sets(self) -> None:
        def model(xs: Numbers) -> Numbers:
            a, b = set(xs[:9]), set(xs[9:])
            return framed(sorted(each) for each in (a | b, a & b, a - b))

        self.agree("set", lambda: self.items(range(16), 20), model)

    def test_text(self) -> None:
        def text() -> Numbers:
            return self.items(b"aZ@[`{ \n\n\t\v\f\x00\x08\x0e\xa0\xff", 20)

        self.agree("lines", text, lambda t: framed(bytes(t).splitlines()))
        self.agree("words", text, lambda t: framed(bytes(t).split()))
        self.agree("case", text, lambda t: bytes(t).upper() + bytes(t).lower())

    def test_packed_text_keeps_its_order(self) -> None:
        def model(text: Numbers) -> Numbers:
            front, back = bytes(text[: len(text) // 2]), bytes(text[len(text) // 2 :])
            return *[rank(front < back, front > back)] * 2, *text

        self.agree("pack", lambda: self.items([0] * 12 + [1, 255], 34), model)

    def test_utf8(self) -> None:
        def encode(points: Numbers) -> bytes:
            return "".join("\ufffd" if 0xD800 <= p < 0xE000 or p > 0x10FFFF else chr(p) for p in points).encode()

        def decode(text: Numbers) -> Numbers:
            try:
                return 1, *map(ord, bytes(text).decode())
            except UnicodeDecodeError:
                return ()

        edges = [edge + step for edge in (1, 0x80, 0x800, 0xD800, 0xE000, 0x10000, 0x110000) for step in (-1, 0)]
        leads, tails = b"\x7f\x80\xc1\xc2\xe0\xed\xef\xf0\xf4\xf5\xf8", b"\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0"
        self.agree("encode", lambda: self.items(edges, 4), encode)
        self.agree("decode", lambda: encode(self.items(edges, 4)), decode)
        self.agree("decode", lambda: (self.random.choice(leads), *self.items(tails, 3)), decode)
