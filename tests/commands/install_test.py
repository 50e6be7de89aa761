"""Each way of installing cedc gives something that compiles and runs a program somewhere else."""
import os
import shlex
import shutil
import subprocess
import time
from pathlib import Path

from tests.commands.harness import ROOT, ScratchTest

BUILD = Path(os.environ.get("CEDC_BUILD", ROOT / "build"))
SECONDS_TO_BUILD_CEDC = 1800
APP = """#include <stdio.h>
#include "counting.h"
int main(void) {
  ced_runtime *rt = ced_runtime_new(NULL);
  uint64_t next = 0;
  ced_status status = counting_next(rt, 41, &next);
  ced_runtime_free(rt);
  printf("%d\\n", (int)next);
  return status;
}
"""
TARGETS = """
cedc_add_library(counting SOURCE counting.ced EXPORTS main=next
  INCLUDE_DIRECTORIES "$<BUILD_INTERFACE:${CMAKE_BINARY_DIR};${CMAKE_SOURCE_DIR}/modules>" $<INSTALL_INTERFACE:none>)
cedc_add_executable(count SOURCE counting.ced ENTRY "λ n : Nat. main n" INCLUDE_DIRECTORIES modules)
add_executable(app app.c)
target_link_libraries(app PRIVATE counting)
"""
SAMPLES = """
add_subdirectory(samples/c)
cedc_add_executable(wc SOURCE samples/tools/wc.ced)
"""


class Consumer(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("counting.ced", "module counting.\nimport prelude.\nimport step.\nmain : Nat ➔ Nat = step.\n")
        self.write_step("suc")
        self.write("app.c", APP)

    def write_step(self, term: str) -> None:
        self.write("modules/step.ced", f"module step.\nimport prelude.\nstep : Nat ➔ Nat = {term}.\n")

    def assert_self_contained(self, prefix: Path) -> None:
        cedc = prefix / "bin" / "cedc"
        self.assertEqual(self.succeed(cedc, "run", "counting.ced", "-I", "modules", "41"), "42\n")
        self.succeed(cedc, "compile", "counting.ced", "-I", "modules", "--depfile", "deps")
        self.assertIn(str(prefix).replace(" ", "\\ "), (self.folder / "deps").read_text())
        for path in prefix.rglob("*"):
            self.assertFalse(path.is_symlink(), path)
            self.assertFalse(path.is_file() and bytes(BUILD) + b"/" in path.read_bytes(), path)

    def assert_samples_run(self) -> None:
        out = self.folder / "out dir"
        self.assertEqual(self.succeed(out / "wc", self.write("text", "a b\nc\n")).split(), ["2", "3", "6"])
        self.assertEqual(self.succeed(out / "samples/c/sort_main", "3", "1", "2").split(), ["1", "2", "3"])
        self.assertIn("the same object", self.succeed(out / "samples/c/vectors_main"))

    def configure(self, finding: str, *flags: str) -> None:
        shutil.copytree(ROOT / "samples", self.folder / "samples", dirs_exist_ok=True)
        header = "cmake_minimum_required(VERSION 3.25)\nproject(consumer C)\n"
        self.write("CMakeLists.txt", header + finding + TARGETS)
        self.succeed("cmake", "-S", ".", "-B", "out dir", *flags)

    def assert_builds_and_rebuilds(self) -> None:
        out = self.folder / "out dir"
        build = ["cmake", "--build", str(out), "-j", str(len(os.sched_getaffinity(0)))]
        subprocess.run(build, check=True, timeout=SECONDS_TO_BUILD_CEDC)
        self.assertEqual([self.succeed(out / "app"), self.succeed(out / "count", "1")], ["42\n", "2\n"])
        self.assertNotIn("Compiling Cedille", self.succeed(*build))
        time.sleep(0.05)  # So that the edit is newer than the build, by the file system's clock.
        self.write_step("λ n. suc (suc n)")
        self.succeed(*build)
        self.assertEqual([self.succeed(out / "app"), self.succeed(out / "count", "1")], ["43\n", "3\n"])

    def fetch(self) -> None:
        """Configures against a git repository that holds the working tree as it is now."""
        origin = self.folder / "origin"
        shutil.copytree(ROOT, origin, ignore=shutil.ignore_patterns(".*", "build", "build-*", "node_modules"))
        git = ["git", "-C", str(origin), "-c", "user.name=test", "-c", "user.email=test@localhost"]
        for words in (["init", "-b", "main"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
            self.succeed(*git, *words)
        declared = f'FetchContent_Declare(cedc GIT_REPOSITORY "{origin.as_uri()}" GIT_TAG main OVERRIDE_FIND_PACKAGE)'
        self.configure(f"include(FetchContent)\n{declared}\nFetchContent_MakeAvailable(cedc){SAMPLES}", "-GNinja")


class MovedPrefix(Consumer):
    def setUp(self) -> None:
        super().setUp()
        self.succeed("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved here")

    def test_compiler(self) -> None:
        self.assert_self_contained(self.prefix)

    def test_find_package(self) -> None:
        for generator in ("Ninja", "Unix Makefiles"):
            with self.subTest(generator):
                shutil.rmtree(self.folder / "out dir", ignore_errors=True)
                self.write_step("suc")
                self.configure("find_package(cedc 0.1 REQUIRED)", "-G", generator, f"-DCMAKE_PREFIX_PATH={self.prefix}")
                self.assert_builds_and_rebuilds()

    def test_pkg_config(self) -> None:
        flags = ["-I", "modules", "--emit", "obj", "--export", "main=next"]
        self.succeed(self.prefix / "bin" / "cedc", "compile", "counting.ced", *flags)
        env = {"PKG_CONFIG_PATH": str(self.prefix / "lib" / "pkgconfig")}
        found = shlex.split(self.succeed("pkg-config", "--cflags", "--libs", "cedc", env=env))
        self.succeed("cc", "-include", "cedc.h", "app.c", "counting.o", *found, "-o", "app")
        self.assertEqual(self.succeed(self.folder / "app"), "42\n")

    def test_manual_page_and_completions(self) -> None:
        self.assertIn(r"\-\-require\-zero", (self.prefix / "share/man/man1/cedc.1").read_text())
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cedc cedc "${@: -1}" "${@: -2:1}"'
        completions = self.prefix / "share/bash-completion/completions/cedc"
        cases = {"comp": "compile", "compile --exp": "--export", "compile --emit l": "lib llvm", "generate z": "zsh"}
        for typed, offered in cases.items():
            shown = self.succeed("bash", "-c", script + '; echo "${COMPREPLY[@]}"', completions, "cedc", *typed.split())
            self.assertEqual(shown, offered + "\n")
        script = 'autoload -U compinit; compinit -u -D; source "$0"; print $_comps[cedc]'
        self.assertEqual(self.succeed("zsh", "-fc", script, self.prefix / "share/zsh/site-functions/_cedc"), "_cedc\n")


class Packages(Consumer):
    def test_deb_and_tarball(self) -> None:
        self.succeed("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "packages")
        (deb,) = self.folder.glob("packages/cedc_*.deb")
        self.assertRegex(self.succeed("dpkg-deb", "--field", deb, "Depends"), "gcc.*libc6-dev.*libllvm")
        self.succeed("dpkg-deb", "--extract", deb, "root")
        self.assert_self_contained(self.folder / "root" / "usr")
        self.assertIn(".TH", self.succeed("zcat", "root/usr/share/man/man1/cedc.1.gz"))
        self.assertNotIn("PATH)", self.succeed("readelf", "-d", "root/usr/bin/cedc", "root/usr/lib/cedc/cedc-llvm.so"))
        self.assertRegex((self.folder / "root/usr/share/doc/cedc/copyright").read_text(), "(?s)MIT.*LibTomMath")
        self.configure("find_package(cedc REQUIRED)" + SAMPLES, f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr")
        self.assert_builds_and_rebuilds()
        self.assert_samples_run()
        self.write_step("suc")
        (tarball,) = self.folder.glob("packages/cedc-*.tar.gz")
        self.succeed("tar", "xf", tarball)
        self.assert_self_contained(self.folder / tarball.name.removesuffix(".tar.gz"))


class FetchedTargets(Consumer):
    def test_none_is_a_test(self) -> None:
        self.fetch()
        targets = self.succeed("ninja", "-C", "out dir", "-t", "targets", "all")
        self.assertIn("counting.cedc/counting.h", targets)
        self.assertNotRegex(targets, "/(tests|bench|fuzz)/")


class FetchedBuild(Consumer):
    def test_build(self) -> None:
        self.fetch()
        self.assert_builds_and_rebuilds()
        self.assert_samples_run()
