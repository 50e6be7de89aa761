"""Compiling for another processor."""
import os
import platform
import shutil

from tests.commands.emulation import is_foreign
from tests.commands.harness import CEDC, ROOT, ScratchTest, run
from tests.commands.programs_test import CaseTest, workloads

OTHER = "x86_64-linux-gnu" if platform.machine() == "aarch64" else "aarch64-linux-gnu"
SAMPLE = ROOT / "samples" / "vanish.ced"


class Refusals(ScratchTest):
    """These use a copy of cedc that has no runtime for the other processor."""

    def setUp(self) -> None:
        super().setUp()
        self.parts = self.folder / "lib" / "cedc"
        self.parts.mkdir(parents=True)
        (self.parts / "cedc-llvm.so").symlink_to(CEDC.parent / "lib" / "cedc" / "cedc-llvm.so")
        (self.folder / "share").symlink_to(CEDC.parent / "share")
        self.command = (shutil.copy(CEDC, self.folder), "compile", SAMPLE, "--target", OTHER)

    def test_only_linking_needs_the_runtime(self) -> None:
        self.assert_refused(run(*self.command, cwd=self.folder), 2, f"without the runtime for {OTHER}")
        self.assertIn(f'triple = "{OTHER.split("-")[0]}-', self.succeed(*self.command, "--emit=llvm", "-o-"))
        self.succeed(*self.command, "--emit=obj")
        self.assertEqual(is_foreign(self.folder / "vanish.o"), OTHER.startswith("aarch64"))

    def test_a_missing_linker_is_named_with_its_package(self) -> None:
        self.write(f"lib/cedc/{OTHER}/libcedrt.a", "")
        result = run(*self.command, cwd=self.folder, env={"PATH": str(self.folder)})
        self.assert_refused(result, 2, f"`{OTHER}-gcc` was not found.*apt install gcc-")

    def test_an_unknown_target(self) -> None:
        result = run(CEDC, "compile", SAMPLE, "--target", "vax", cwd=self.folder)
        self.assert_refused(result, 2, "x86_64-linux-gnu, aarch64-linux-gnu, not `vax`")


class Programs(CaseTest):
    def test_workloads(self) -> None:
        cases = [case for case in workloads("small") if case.source.stem in ("queens", "rbtree", "semantics")]
        self.check(cases, (2, False), (2, True), (0, False))
        self.assertTrue(is_foreign(self.folder / "program0"))

    def test_a_failure_returns_to_the_host(self) -> None:
        (deep,) = [case for case in workloads("large") if case.entry == "deep"]
        self.succeed(CEDC, "compile", deep.source, "-e", deep.entry, "-O0", "-o", "deep")
        result = run(self.folder / "deep", *deep.arguments, env={"CEDC_STACK_LIMIT": "1M"})
        self.assert_refused(result, 3, "out of stack")


class CMake(ScratchTest):
    def test_a_cross_build_finds_the_target(self) -> None:
        self.succeed("cmake", "--install", os.environ["CEDC_BUILD"], "--prefix", self.folder / "prefix")
        system = ["-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=aarch64", f"-DCMAKE_C_COMPILER={OTHER}-gcc"]
        self.succeed("cmake", "-S", ROOT / "samples" / "c", "-B", ".", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix", *system)
        self.succeed("cmake", "--build", ".", "--target", "sort_main")
        self.assertEqual(self.succeed("qemu-aarch64", "-L", f"/usr/{OTHER}", "sort_main", "2", "1").split(), ["1", "2"])
