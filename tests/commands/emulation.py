"""With CEDC_TARGET=aarch64-linux-gnu, tests compile for that system and run the result under QEMU."""
import os
from collections.abc import Sequence
from pathlib import Path

TARGET = os.environ.get("CEDC_TARGET", "")
CROSS_TOOLS = {"cc": "gcc", "nm": "nm", "objdump": "objdump"}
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
    if isinstance(program, str) and program in CROSS_TOOLS:
        return [f"{TARGET}-{CROSS_TOOLS[program]}", *rest]
    if is_foreign((folder or Path.cwd()) / program):
        return ["qemu-aarch64", "-L", f"/usr/{TARGET}", program, *rest]
    return [program, *rest]
