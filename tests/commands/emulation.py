"""With CEDC_TARGET=aarch64-linux-gnu, tests compile for that system and run the result under QEMU."""
import os
from collections.abc import Sequence
from pathlib import Path

TARGET = os.environ.get("CEDC_TARGET", "")
ELF_MACHINE_AARCH64 = (183).to_bytes(2, "little")


def is_foreign(program: Path) -> bool:
    if not program.is_file():
        return False
    with program.open("rb") as file:
        start = file.read(20)
    return start.startswith(b"\x7fELF") and start[18:] == ELF_MACHINE_AARCH64


def for_target(command: Sequence[str | Path], cedc: Path, folder: Path | None) -> list[str | Path]:
    """The command that does for the target what `command` does for this machine."""
    program, *rest = command
    if not TARGET:
        return [program, *rest]
    if program == cedc and rest[:1] == ["compile"]:
        return [program, *rest, "--target", TARGET]
    if program == "cc":
        unpacked = cedc.parent / "cross"  # LibTomMath, for the tests that compile the runtime.
        return [f"{TARGET}-gcc", f"-I{unpacked}/include", f"-L{unpacked}/usr/lib/{TARGET}", *rest]
    if program in ("nm", "objdump"):
        return [f"{TARGET}-{program}", *rest]
    if is_foreign((folder or Path.cwd()) / program):
        return ["qemu-aarch64", "-L", f"/usr/{TARGET}", program, *rest]
    return [program, *rest]
