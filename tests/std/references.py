"""What the tools in samples/tools must print for some files, worked out in Python."""
import zlib
from collections import Counter
from collections.abc import Callable, Sequence

Files = Sequence[bytes]


def wc(files: Files) -> bytes:
    text = b"".join(files)
    return b"%d %d %d\n" % (text.count(b"\n"), sum(len(each.split()) for each in files), len(text))


def crc32(files: Files) -> bytes:
    return b"%08x\n" % zlib.crc32(b"".join(files))


def wordfreq(files: Files) -> bytes:
    counts = Counter(b" ".join(files).split())
    return b"".join(b"%d %s\n" % (counts[word], word) for word in sorted(counts, key=lambda w: (-counts[w], w)))


def sort(files: Files) -> bytes:
    lines = [line for each in files if each for line in each.removesuffix(b"\n").split(b"\n")]
    return b"".join(line + b"\n" for line in sorted(lines))


REFERENCES: dict[str, Callable[[Files], bytes]] = {tool.__name__: tool for tool in (wc, crc32, wordfreq, sort)}
