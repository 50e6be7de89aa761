"""Where imports are found in a project of several folders, and what Make is told of them."""
import os
import shutil

from tests.commands.harness import CEDC, ScratchTest, run

NAT = "data Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.\n"


class Project(ScratchTest):
    def constant(self, path: str, number: int) -> None:
        self.write(path, f"module m.\n{NAT}k : Nat = {'suc (' * number}zero{')' * number}.\n")

    def importer(self, path: str, name: str) -> None:
        self.write(path, f"module m.\nimport public {name}.\n")

    def k(self, path: str, **env: str) -> int:
        return int(self.succeed(CEDC, "eval", path, "k", env=env))


class Imports(Project):
    def test_the_places_of_the_checked_file_come_between_the_importer_s_and_the_library(self) -> None:
        self.write("app/.cedille/options", 'import-directories = "../lib".')
        self.importer("app/main.ced", "deep.relay")
        self.importer("lib/deep/relay.ced", "prelude")
        for number, path in enumerate(("lib/prelude.ced", "app/prelude.ced", "lib/deep/prelude.ced")):
            self.constant(path, number)
            self.assertEqual(self.k("app/main.ced"), number)

    def test_two_checked_files_each_lend_their_own(self) -> None:
        self.importer("shared/relay.ced", "setting")
        for name in ("a", "b"):
            self.write(f"{name}/setting.ced", f"module setting.\n{NAT}{name} : Nat = zero.\n")
            self.write(f"{name}/main.ced", f"module main.\nimport ../shared/relay.\nx : Nat = {name}.\n")
        self.succeed(CEDC, "check", "a/main.ced", "b/main.ced", "a/main.ced")

    def test_options_at_home_and_their_comments(self) -> None:
        self.importer("work/main.ced", "k")
        self.constant("home/old/k.ced", 1)
        self.constant("home/new/k.ced", 2)
        options = '{- {- -} import-directories = "old". -}\nimport-directories = {- "old". -} "new".'
        self.write("home/.cedille/options", options)
        self.assertEqual(self.k("work/main.ced", HOME=str(self.folder / "home")), 2)


class Depfiles(Project):
    def make(self, folder: str) -> bool:
        """Builds, and says whether there was anything to do."""
        stale = run("make", "-q", "-C", self.folder / folder).status != 0
        self.succeed("make", "-C", folder)
        for path in (self.folder / folder).rglob("*"):
            os.utime(path, (0, 0))  # Any later edit is then newer than the build.
        os.utime(self.folder / folder / "app.o", (1, 1))
        return stale

    def test_make_follows_a_project_that_changes_and_moves(self) -> None:
        first = "Bob's R&D; a=b 12:30"
        rule = f'app.o: main.ced\n\t"{CEDC}" compile $< -e k --emit obj -o $@ --depfile app.d\n-include app.d\n'
        self.write(f"{first}/Makefile", rule)
        self.write(f"{first}/.cedille/options", 'import-directories = "v:1".')
        self.importer(f"{first}/main.ced", "k")
        self.constant(f"{first}/v:1/k.ced", 1)
        self.assertEqual([self.make(first), self.make(first)], [True, False])

        shutil.copytree(self.folder / first, self.folder / "copy")
        self.assertFalse(self.make("copy"))
        self.constant("copy/v:1/k.ced", 2)
        self.assertTrue(self.make("copy"))
        self.write("copy/.cedille/options", 'import-directories = "v2" "v:1".')
        self.assertTrue(self.make("copy"))
        (self.folder / "copy/v:1").rename(self.folder / "copy/v2")
        self.assertEqual([self.make("copy"), self.make("copy")], [True, False])
