"""Libraries for C: their headers, the ways to link them, and the samples under the sanitizers."""
import os
import random
import re
import textwrap
from pathlib import Path

from tests.commands.harness import CEDC, ROOT, ScratchTest, Word, run

HERE = Path(__file__).parent
SAMPLES = ROOT / "samples" / "c"
STRICT = ("-Wall", "-Wextra", "-pedantic", "-Werror")
ENCODINGS = ("declared", "church", "mendler")
STRESS = {"CEDC_GC_STRESS": "1"}
NAT = "module names.\ndata Nat : ★ = | zero : Nat | suc : Nat ➔ Nat.\n"
VECTORS_OUTPUT = "1 2 3 4 5\nhead: 1\nas a list: the same object\n"


def with_all_terms(source: Path) -> tuple[Path, list[str]]:
    return source, re.findall(r"^([a-z]\w*) :", source.read_text("utf-8"), re.M)


LIBRARIES = {
    "api": with_all_terms(HERE / "api.ced"),
    "calls": with_all_terms(HERE / "calls.ced"),
    "glossary": (SAMPLES / "glossary.ced", ["typeset"]),
    **{name: (ROOT / "bench" / "reuse" / f"{name}.ced", ["len", "appL ·Nat=append"]) for name in ENCODINGS},
    "sort": (SAMPLES / "sort.ced", ["sort", "sortFrom"]),
    "vectors": (SAMPLES / "vectors.ced", ["append", "head", "v2l!=to_list"]),
}


def runtime_sources(root: Path) -> list[Path]:
    return [path for folder in ("", "collector", "numbers") for path in (root / "runtime" / folder).glob("*.c")]


class LibraryTest(ScratchTest):
    def library(self, name: str, output: str, *flags: str) -> str:
        source, exports = LIBRARIES[name]
        kind = "obj" if output.endswith(".o") else "lib"
        words = [f"--export={export}" for export in exports]
        self.succeed(CEDC, "compile", source, "--emit", kind, *words, *flags, "-o", output)
        return output

    def program(self, *inputs: Word) -> Path:
        self.succeed("cc", *STRICT, "-I.", *inputs, "-o", "app")
        return self.folder / "app"

    def assert_sorts(self, program: Path, count: int, env: dict[str, str] | None = None) -> None:
        draw = random.Random(count)
        numbers = [draw.randrange(2 ** draw.randrange(1, 11)) for _ in range(count)]
        output = self.succeed(program, *map(str, numbers), env=env)
        self.assertEqual(output.split(), [str(number) for number in sorted(numbers)])

    def assert_typesets(self, program: Path, count: int, env: dict[str, str] | None = None) -> None:
        draw = random.Random(count)
        words = ["".join(draw.choices("abAB", k=draw.randrange(1, 7))) for _ in range(count)]
        lines = textwrap.wrap(" ".join(sorted(words, key=str.lower)), 24)
        self.assertEqual(self.succeed(program, *words, env=env).splitlines(), lines)


class Headers(LibraryTest):
    def header(self, definitions: str, *exports: str, stem: str = "names") -> str:
        self.write("names.ced", NAT + definitions)
        words = [f"--export={export}" for export in exports]
        self.succeed(CEDC, "compile", "names.ced", "--emit", "lib", *words, "-o", f"lib{stem}.a")
        self.assert_clean(f"{stem}.h")
        return (self.folder / f"{stem}.h").read_text(encoding="utf-8")

    def assert_clean(self, header: str) -> None:
        for language in (("cc", "-std=c99", "-xc"), ("c++", "-std=c++11", "-xc++")):
            self.succeed(*language, *STRICT, "-fsyntax-only", "-include", header, os.devnull)

    def test_every_kind_of_type_is_clean_in_c_and_cpp(self) -> None:
        for name in ("api", "calls"):
            self.library(name, f"lib{name}.a")
            self.assert_clean(f"{name}.h")

    def test_a_constructor_keeps_a_name_that_a_byte_function_would_have(self) -> None:
        header = self.header("data L : ★ = | to_bytes : L | c : Nat ➔ L ➔ L.\ne = to_bytes.\n", "e")
        self.assertIn(" names_L_to_bytes(ced_runtime* rt, names_L** result);", header)
        self.assertIn(" names_L_to_bytes_2(ced_runtime* rt, const names_L*, uint8_t* bytes,", header)

    def test_any_name_becomes_c(self) -> None:
        names = {"v2l!": "v2l_bang", "x'": "x_prime", "α": "alpha", "int": "int", "é-b": "u00e9_b"}
        text = "".join(f"-- */ /* ??/ \\\n{name} : Nat ➔ Nat = suc.\n" for name in names)
        header = self.header(text, *names, "int=a*/b")
        for name in (*names.values(), "a_star_b"):
            self.assertIn(f"ced_status names_{name}(ced_runtime* rt, uint64_t, uint64_t* result);", header)
        self.assertIn("/* v2l! : Nat ➔ Nat", header)

    def test_any_file_name_becomes_a_prefix(self) -> None:
        self.assertIn(" lib3d_model_one(", self.header("one = suc zero.\n", "one", stem="3d model"))

    def test_a_clash_names_both_definitions(self) -> None:
        self.write("names.ced", NAT + "a-b = zero.\na_b = zero.\n")
        result = run(CEDC, "compile", "names.ced", "--emit=lib", "--export=a-b", "--export=a_b", cwd=self.folder)
        self.assert_refused(result, 1, r"names.ced:4:1: error: `a-b` and `a_b` would both be `names_a_b`")
        self.assertIn("[export-clash]", result.errors)
        self.assertEqual(os.listdir(self.folder), ["names.ced"])

    def test_a_reserved_name_is_refused(self) -> None:
        self.write("size.ced", NAT.replace("names", "size") + "t = zero.\n")
        result = run(CEDC, "compile", "size.ced", "--emit=lib", "--export=t", cwd=self.folder)
        self.assert_refused(result, 1, "`t` would be `size_t` in C")
        self.assertIn("[export-reserved]", result.errors)

    def test_only_a_function_with_a_precondition_warns_of_one(self) -> None:
        header = self.header("p : Π n : Nat. {n ≃ zero} ➾ Nat = λ n. Λ _. n.\nq = suc.\n", "p", "q")
        about_p, about_q = header[header.index("/* p :") :].split("/* q :")
        self.assertRegex(about_p, r"(?s)cannot be checked at run time.*\{n ≃ zero\}")
        self.assertNotIn("precondition", about_q)

    def test_handles_of_different_types_do_not_mix(self) -> None:
        self.library("vectors", "libvectors.a")
        text = '#include "vectors.h"\nint f(const vectors_%s* x, uint64_t* n) { return vectors_head(0, x, n); }\n'
        self.succeed("cc", *STRICT, "-c", self.write("right.c", text % "Vec"))
        result = run("cc", *STRICT, "-c", self.write("wrong.c", text % "List"), cwd=self.folder)
        self.assert_refused(result, 1, "incompatible pointer type")


class Linking(LibraryTest):
    BOTH = """#include "sort.h"
#include "vectors.h"
int main(void) {
  ced_runtime* rt = ced_runtime_new(NULL);
  uint64_t items[] = {3, 1, 2}, first = 0;
  sort_List *given, *sorted;
  ced_status status = sort_List_from_array(rt, items, 3, &given);
  if (status == CED_OK) status = sort_sort(rt, given, &sorted);
  /* A list and a vector have one shape, so this is the same data to the other library. */
  if (status == CED_OK) status = vectors_head(rt, (const vectors_Vec*)sorted, &first);
  ced_runtime_free(rt);
  return status != CED_OK ? 10 + (int)status : first == 1 ? 0 : 1;
}
"""

    def check_however_compiled(self, name: str) -> None:
        for flags in ((), ("-O0",), ("--native-limit=0",)):
            with self.subTest(flags):
                app = self.program("-pthread", HERE / f"{name}.c", self.library(name, f"lib{name}.a", *flags))
                for result in (run(app), run(app, "brief", env=STRESS)):
                    self.assertEqual((result.status, result.output, result.errors), (0, "", ""))

    def test_the_whole_interface(self) -> None:
        self.check_however_compiled("api")

    def test_callbacks(self) -> None:
        self.check_however_compiled("calls")

    def test_two_libraries_share_a_runtime(self) -> None:
        for first, second in (("a", "a"), ("so", "so"), ("a", "so")):
            with self.subTest(first=first, second=second):
                libraries = self.library("sort", f"libsort.{first}"), self.library("vectors", f"libvectors.{second}")
                app = self.program(self.write("both.c", self.BOTH), *libraries, "-Wl,-rpath,$ORIGIN")
                self.succeed(app, env=STRESS)

    def test_a_shared_library_needs_only_libc_and_shows_only_its_interface(self) -> None:
        library = self.library("sort", "libsort.so")
        # On AArch64, libc keeps the stack protector's word in its loader.
        needed = re.findall(r"NEEDED +(?!ld-linux)(\S+)", self.succeed("objdump", "-p", library))
        self.assertEqual(needed, ["libc.so.6"])
        header = (self.folder / "sort.h").read_text(encoding="utf-8")
        shown = self.succeed("nm", "-D", "--defined-only", "--just-symbols", library).split()
        self.assertEqual(sorted(shown), sorted(re.findall(r"^CED_API [^(]* (\w+)\(", header, re.M)))

    def test_a_header_of_another_abi_is_refused(self) -> None:
        libraries = self.library("sort", "libsort.a"), self.library("vectors", "libvectors.a")
        source = self.write("both.c", self.BOTH)

        def age(header: str) -> None:
            text = (self.folder / header).read_text(encoding="utf-8")
            self.write(header, re.sub(r"(CED_ABI_VERSION (!= )?)\d+", r"\g<1>999", text))

        age("sort.h")
        self.assert_refused(run("cc", "-c", source, cwd=self.folder), 1, "different ABIs")
        age("vectors.h")
        self.assertEqual(run(self.program(source, *libraries)).status, 16)  # CED_ABI_MISMATCH

    def test_a_library_of_another_abi_is_refused(self) -> None:
        for source in (ROOT / "runtime").rglob("*.[ch]"):
            text = re.sub(r"(define CED_ABI_VERSION )\d+", r"\g<1>999", source.read_text(encoding="utf-8"))
            self.write(str(source.relative_to(ROOT)), text)
        objects = self.library("sort", "sort.o"), self.library("vectors", "vectors.o")
        # Around the macro, so that it is the library that the runtime finds fault with.
        source = self.write("both.c", self.BOTH.replace("ced_runtime_new", "(ced_runtime_new)"))
        self.succeed("cc", "-D_GNU_SOURCE", "-I.", source, *objects, *runtime_sources(self.folder), "-ltommath")
        self.assertEqual(run(self.folder / "a.out").status, 16)


class Encodings(LibraryTest):
    APPEND = """#include <stdio.h>
#include "NAME.h"
int main(void) {
  static const uint64_t items[10000];
  ced_runtime* rt = ced_runtime_new(NULL);
  NAME_List_Nat* list;
  uint64_t length = 0;
  ced_status status = NAME_List_Nat_from_array(rt, items, 10000, &list);
  for (int i = 0; i < 4 && status == CED_OK; i++) status = NAME_append(rt, list, list, &list);
  if (status == CED_OK) status = NAME_len(rt, (const NAME_List_A*)list, &length);
  printf("%d", (int)ced_runtime_stats(rt).allocated_bytes);
  return length != 160000;
}
"""

    def allocated_bytes(self, name: str) -> int:
        source = self.write("append.c", self.APPEND.replace("NAME", name))
        return int(self.succeed(self.program(source, self.library(name, f"lib{name}.a"))))

    def test_a_list_that_c_holds_allocates_as_a_declared_one_does(self) -> None:
        declared, *encoded = map(self.allocated_bytes, ENCODINGS)
        self.assertLess(max(encoded), 1.25 * declared)


class Samples(LibraryTest):
    def test_sort(self) -> None:
        app = self.program("-std=c99", SAMPLES / "sort_main.c", self.library("sort", "libsort.a"))
        for count in (*range(10), 5000):
            self.assert_sorts(app, count)
        large = [str(2**64 - 1), str(2**62), "7"]
        self.assertEqual(self.succeed(app, *large).split(), large[::-1])
        self.assert_refused(run(app, str(2**64)), 1, f"is not a number from 0 to {2**64 - 1}")
        self.assert_refused(run(app, "-3"), 1, "-3 is not a number")

    def test_sort_from_a_callback(self) -> None:
        source = """#include "sort.h"
static ced_status shuffled(ced_runtime* rt, void* context, uint64_t k, uint64_t* result) {
  (void)rt, (void)context;
  *result = k * 7919 % 10000;
  return CED_OK;
}
int main(void) {
  static uint64_t numbers[10000];
  ced_runtime* rt = ced_runtime_new(NULL);
  sort_Nat_to_Nat* item;
  sort_List* sorted;
  size_t length = 0, right = 0;
  if (sort_Nat_to_Nat_from_function(rt, shuffled, NULL, NULL, &item) || sort_sortFrom(rt, item, 10000, &sorted) ||
      sort_List_to_array(rt, sorted, numbers, 10000, &length)) return 1;
  while (right < 10000 && numbers[right] == right) right++;
  return length != 10000 || right != 10000;
}
"""
        self.succeed(self.program(self.write("from.c", source), self.library("sort", "libsort.a")))

    def test_the_proofs_fail_for_a_wrong_sort(self) -> None:
        text = (SAMPLES / "sort.ced").read_text(encoding="utf-8")
        self.succeed(CEDC, "check", self.write("sort.ced", text))
        for right, wrong in (
            ("if (before up x y)", "if (before up y x)"),
            ("if up xs (merge up xs nil)", "xs"),
            ("(right yr (cons y done))", "(right yr done)"),
        ):
            result = run(CEDC, "check", self.write("sort.ced", text.replace(right, wrong, 1)))
            self.assert_refused(result, 1, "error")

    def test_glossary(self) -> None:
        app = self.program("-std=c99", SAMPLES / "glossary_main.c", self.library("glossary", "libglossary.a"))
        for count in (0, 1, 2, 5000):
            self.assert_typesets(app, count)
        self.assert_refused(run(app, "a", "x" * 25), 1, "^glossary: x+ is wider than a line\n$")
        header = (self.folder / "glossary.h").read_text(encoding="utf-8")
        self.assertRegex(header, r"(?s)Erased precondition.*Total ·Nat inOrder")

    def test_vectors(self) -> None:
        app = self.program("-std=c99", SAMPLES / "vectors_main.c", self.library("vectors", "libvectors.a"))
        self.assertEqual(self.succeed(app), VECTORS_OUTPUT)


class CMakeSamples(LibraryTest):
    def test_all(self) -> None:
        self.succeed("cmake", "--install", os.environ["CEDC_BUILD"], "--prefix", self.folder / "prefix")
        self.succeed("cmake", "-S", SAMPLES, "-B", "build", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix")
        self.succeed("cmake", "--build", "build")
        self.assert_sorts(self.folder / "build" / "sort_main", 10)
        self.assert_typesets(self.folder / "build" / "glossary_main", 10)
        self.assertEqual(self.succeed(self.folder / "build" / "vectors_main"), VECTORS_OUTPUT)


class Sanitizers(LibraryTest):
    def check_under(self, sanitizers: str) -> None:
        flags = (f"-fsanitize={sanitizers}", "-fno-sanitize-recover=all", "-g", "-pthread")
        self.succeed("cc", *flags, "-D_GNU_SOURCE", "-I", ROOT, "-r", *runtime_sources(ROOT), "-o", "rt.o")
        leaks = {"ASAN_OPTIONS": "detect_leaks=1"}

        def build(name: str, source: Path) -> Path:
            return self.program(*flags, source, self.library(name, f"{name}.o"), "rt.o", "-ltommath")

        for name in ("api", "calls"):
            app = build(name, HERE / f"{name}.c")
            self.succeed(app, env=leaks)
            self.succeed(app, "brief", env=leaks | STRESS)
        app = build("sort", SAMPLES / "sort_main.c")
        self.assert_sorts(app, 5000, leaks)
        self.assert_sorts(app, 100, leaks | STRESS)
        app = build("glossary", SAMPLES / "glossary_main.c")
        self.assert_typesets(app, 5000, leaks)
        self.assert_typesets(app, 100, leaks | STRESS)
        app = build("vectors", SAMPLES / "vectors_main.c")
        for env in (leaks, leaks | STRESS):
            self.assertEqual(self.succeed(app, env=env), VECTORS_OUTPUT)

    def test_address(self) -> None:
        self.check_under("address,undefined")

    def test_thread(self) -> None:
        self.check_under("thread")
