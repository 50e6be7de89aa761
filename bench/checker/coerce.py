"""Time `cedc check` on many uses of `coerce`, beside as many uses of a conversion that has a name.

Usage, from the project's root: python3 -m bench.checker.coerce CEDC
"""
import sys
import tempfile
from pathlib import Path

from bench.checker.speed import milliseconds

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
DEFINITIONS = 1000
RUNS = 9
# A definition up to the conversion, and then that conversion derived and by name.
USES = {
    "Forget the index of a vector": (
        "∀ A : ★. ∀ n : Nat. Vec ·A n ➔ List ·A = Λ A. Λ n. λ xs.", "coerce xs", "v2l -n xs"),
    "Give a list its length": (
        "∀ A : ★. Π xs : List ·A. Vec ·A (len xs) = Λ A. λ xs.", "coerce xs", "l2v xs"),
    "Reuse the append of lists for vectors": (
        "∀ A : ★. ∀ m : Nat. ∀ n : Nat. Vec ·A m ➔ Vec ·A n ➔ Vec ·A (add m n) =", "coerce appL -appLen", "appV'"),
}


def best_time(cedc: str, definition: str) -> float:
    source = (SAMPLES / "coerce.ced").read_text(encoding="utf-8")
    source += "".join(f"use{i} : {definition}.\n" for i in range(DEFINITIONS))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "uses.ced"
        path.write_text(source, encoding="utf-8")
        return min(milliseconds([cedc, "check", str(path)], RUNS))


def main(cedc: str) -> None:
    print(f"| {DEFINITIONS:,} definitions that each | With `coerce` | With a conversion that has a name |")
    print("| --- | --- | --- |")
    for label, (start, *conversions) in USES.items():
        cells = " | ".join(f"{best_time(cedc, f'{start} {each}'):.0f} ms" for each in conversions)
        print(f"| {label} | {cells} |")


if __name__ == "__main__":
    main(sys.argv[1])
