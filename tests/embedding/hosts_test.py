"""A library beside what else its host needs: address space, and Valgrind."""
import resource

from tests.commands.harness import run
from tests.embedding.embedding_test import HERE, LibraryTest


class Hosts(LibraryTest):
    def setUp(self) -> None:
        super().setUp()
        self.app = self.program("-pthread", HERE / "crowd.c", self.library("sort", "libsort.a"))

    def test_default_runtimes_leave_room_under_a_limit(self) -> None:
        for limit in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            for mebibytes in (1024, 4096):
                with self.subTest(limit=limit, mebibytes=mebibytes):
                    result = run(self.app, "defaults", limits={limit: mebibytes << 20})
                    self.assertEqual((result.status, result.output), (0, "8 runtimes sorted\n"), result.errors)

    def test_threads_with_small_stacks_are_clean_under_valgrind(self) -> None:
        said = self.succeed("valgrind", "-q", "--error-exitcode=1", self.app, "threads")
        self.assertEqual(said, "8 runtimes sorted\n")
