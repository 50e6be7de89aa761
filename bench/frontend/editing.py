"""Time `cedc lsp` from an edit to its diagnostics, and watch its memory over 1,000 edits.

Usage, from the project's root: python3 -m bench.frontend.editing CEDC FILE
"""
import statistics
import subprocess
import sys
import time
from pathlib import Path

from tests.lsp.client import Client

EDITS = 1000


def full_check_ms(cedc: str, file: Path) -> float:
    start = time.perf_counter()
    subprocess.run([cedc, "check", file], check=True)
    return (time.perf_counter() - start) * 1000


def main(cedc: str, file: Path) -> None:
    text = file.read_text()
    client = Client(cedc, file.parent)
    client.initialize()
    client.open(file.name, text)
    assert client.diagnostics(file.name) == []
    latencies, sizes = [], []
    for edit in range(EDITS):
        # Every other edit has a fault, and each brings a name not seen before.
        body = "Λ X. λ x. x" if edit % 2 else "Λ X. λ x. unknown"
        start = time.perf_counter()
        client.change(file.name, f"{text}\nedit{edit} : ∀ X : ★. X ➔ X = {body}.\n")
        assert len(client.diagnostics(file.name)) == 1 - edit % 2
        latencies.append((time.perf_counter() - start) * 1000)
        sizes.append(client.resident_bytes() / (1 << 20))
    client.close()

    full = statistics.median(full_check_ms(cedc, file) for _ in range(21))
    median, slow = statistics.median(latencies), statistics.quantiles(latencies, n=100)[-1]
    print(f"cedc check: {full:.1f} ms")
    print(f"edit to diagnostics: {median:.2f} ms ({median / full:.2f}); 99% in {slow:.2f} ms")
    for edits in (10, EDITS // 2, EDITS):
        print(f"resident after {edits} edits: {sizes[edits - 1]:.1f} MiB")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve())
