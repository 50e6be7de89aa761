"""Speaks the protocol to `cedc lsp`. The variable CEDC names the executable."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from tests.lsp.client import TIMEOUT_S, Client, Json, frame

CEDC = os.environ.get("CEDC", "cedc")
HERE = Path(__file__).resolve().parent
EDITORS = HERE.parents[1] / "editors"
NAT = (HERE / "nat.ced").read_text()
MAIN = "module main.\nimport nat.\ndouble : Nat ➔ Nat = λ n. add n n.\n"
DIVERGING = "loop : {(λ x. x x) (λ x. x x) ≃ λ y. y} = β.\n"


def position(text: str, marker: str) -> Json:
    """Of the first `marker`, in UTF-16."""
    lines = text[: text.index(marker)].split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


def span(line: int, start: int, end: int) -> Json:
    return {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}


def apply_edits(text: str, edits: list[Json]) -> str:
    def offset(at: Json) -> int:
        return sum(len(line) + 1 for line in text.split("\n")[: at["line"]]) + int(at["character"])

    for edit in reversed(edits):
        start, end = offset(edit["range"]["start"]), offset(edit["range"]["end"])
        text = text[:start] + edit["newText"] + text[end:]
    return text


class ServerTest(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" é%"))).resolve()
        shutil.copy(HERE / "nat.ced", self.root)
        self.client = self.start()
        self.client.initialize()

    def start(self, *flags: str) -> Client:
        client = Client(CEDC, self.root, *flags)
        self.addCleanup(client.close)
        return client

    def codes(self, name: str) -> list[str]:
        return [diagnostic["code"] for diagnostic in self.client.diagnostics(name)]

    def ask(self, method: str, text: str, marker: str, **params: object) -> Any:
        self.client.open("main.ced", text)
        at = self.client.document("main.ced", position=position(text, marker), **params)
        return self.client.request(f"textDocument/{method}", at)


class Protocol(ServerTest):
    def error(self, client: Client, method: str, params: object = None) -> Any:
        return client.reply(client.send(method, params))["error"]["code"]

    def test_life_cycle(self) -> None:
        client = self.start("--stdio")
        self.assertEqual(self.error(client, "shutdown"), -32002)
        client.initialize(workspace={"didChangeWatchedFiles": {"dynamicRegistration": True}})
        self.assertEqual(client.receive()["method"], "client/registerCapability")
        self.assertEqual(self.error(client, "initialize", {}), -32600)
        self.assertEqual(self.error(client, "textDocument/unheardOf"), -32601)
        self.assertIsNone(client.request("shutdown"))
        self.assertEqual(self.error(client, "textDocument/hover"), -32600)
        client.notify("exit")
        self.assertEqual(client.process.wait(TIMEOUT_S), 0)
        self.client.notify("exit")
        self.assertEqual(self.client.process.wait(TIMEOUT_S), 1)

    def test_malformed_messages_are_refused_and_survived(self) -> None:
        for data, code in [
            (frame(b'{"id": 1, "meth'), -32700),
            (b"Content-Length: many\r\n\r\n", -32700),
            (b"Content-Length: 99999999999999\r\n\r\n", -32700),
            (b"noise\xff\r\n\r\n" + frame(b"[]"), -32600),
            (frame(b"[" * 20_000 + b"]" * 20_000), -32600),
            (b"Content-Type: x\r\ncontent-length:2\n\n{}", -32600),
            (frame(b'{"id": [], "method": "shutdown"}'), -32600),
        ]:
            self.client.write(data)
            self.assertEqual(self.client.reply(None)["error"]["code"], code, data[:40])
        self.client.open("main.ced", MAIN)
        for params in (None, 7, {"textDocument": {"uri": 7}}, self.client.document("main.ced")):
            for method in ("didOpen", "didChange"):
                self.client.notify(f"textDocument/{method}", params)
            for method in ("hover", "completion", "references", "codeAction"):
                self.assertEqual(self.error(self.client, f"textDocument/{method}", params), -32602)
        self.assertEqual(self.codes("main.ced"), [])

    def test_an_edit_with_broken_unicode_is_not_lost(self) -> None:
        item = {**self.client.next_version("main.ced"), "text": "module m. -- @ \ud800\na = b."}
        body = json.dumps({"method": "textDocument/didOpen", "params": {"textDocument": item}})
        self.client.write(frame(body.encode().replace(b"@", b"\xe9")))
        self.assertEqual(self.codes("main.ced"), ["unbound-name"])

    def test_positions_in_each_encoding(self) -> None:
        for encoding, column in (("utf-8", 30), ("utf-16", 23), ("utf-32", 22)):
            client = self.start()
            agreed = client.initialize(general={"positionEncodings": ["latin-1", encoding]})
            self.assertEqual(agreed["positionEncoding"], encoding)
            client.open("a.ced", "\ufeffmodule a.\r\n𝒌a = ★. f : {λ x. x ≃ bad} = β.")
            self.assertEqual(client.diagnostics("a.ced")[0]["range"], span(1, column, column + 3))
            client.change("a.ced", "λ y. y", range=span(1, column, column + 3))
            self.assertEqual(client.diagnostics("a.ced"), [])

    def test_a_diverging_proof_blocks_nothing(self) -> None:
        client = self.client = self.start("--fuel", "1000000G", "--max-memory", "1000G")
        client.initialize()
        text = MAIN + DIVERGING
        at = client.document("main.ced", position=position(text, "add"))
        client.open("main.ced", text)
        hover = client.send("textDocument/hover", at)
        symbols = client.request("textDocument/documentSymbol", at)
        self.assertEqual([symbol["name"] for symbol in symbols], ["double", "loop"])
        client.notify("$/cancelRequest", {"id": hover})
        self.assertEqual(client.reply(hover)["error"]["code"], -32800)
        self.assertTrue(client.request("textDocument/completion", at)["items"])
        hover = client.send("textDocument/hover", at)
        client.change("main.ced", MAIN)
        self.assertEqual(client.reply(hover)["error"]["code"], -32801)
        self.assertEqual(self.codes("main.ced"), [])


class Diagnostics(ServerTest):
    def test_half_typed_text(self) -> None:
        self.client.open("main.ced", "")
        for length in range(1, len(NAT), 3):
            self.client.change("main.ced", NAT[:length])
            at = self.client.document("main.ced", position={"line": 99, "character": 0})
            for method in ("completion", "hover", "semanticTokens/full", "documentSymbol"):
                self.client.request(f"textDocument/{method}", at)
        self.client.change("main.ced", NAT)
        self.assertEqual(self.codes("main.ced"), [])

    def test_importers_follow_an_unsaved_edit(self) -> None:
        (self.root / "unopened.ced").write_text(MAIN)
        self.client.open("main.ced", MAIN)
        self.client.open("nat.ced", NAT)
        self.assertEqual(self.codes("main.ced"), [])
        self.client.change("nat.ced", NAT.replace("add", "plus"))
        self.assertEqual(self.codes("main.ced"), ["unbound-name"])
        self.assertEqual(self.codes("unopened.ced"), ["unbound-name"])
        self.client.notify("textDocument/didClose", self.client.document("nat.ced"))
        self.assertEqual(self.codes("main.ced"), [])
        self.assertEqual(self.codes("unopened.ced"), [])

    def test_changes_on_disk_are_noticed(self) -> None:
        self.client.open("untitled:1", MAIN + "import later.\n")
        self.assertEqual(len(self.codes("untitled:1")), 1)
        (self.root / "later.ced").write_text("module later.\n")
        self.client.change("untitled:1", MAIN + "import later.\n")
        self.assertEqual(self.codes("untitled:1"), [])
        (self.root / "nat.ced").write_text(NAT.replace("add", "plus"))
        changes = [{"uri": self.client.uri("nat.ced"), "type": 2}]
        self.client.notify("workspace/didChangeWatchedFiles", {"changes": changes})
        self.assertEqual(self.codes("untitled:1"), ["unbound-name"])

    def test_a_reloaded_buffer_gets_its_diagnostics_again(self) -> None:
        for _ in range(2):
            self.client.count = 0  # So that the version is the same each time.
            self.client.notify("textDocument/didClose", self.client.document("main.ced"))
            self.client.open("main.ced", MAIN + "x = oops.\n")
            self.assertEqual(self.codes("main.ced"), ["unbound-name"])

    def test_errors_go_with_the_import_that_reached_them(self) -> None:
        (self.root / "old.ced").write_text("module old.\nx = oops.\n")
        self.client.open("main.ced", MAIN + "import old.\n")
        self.assertEqual(self.codes("old.ced"), ["unbound-name"])
        self.client.change("main.ced", MAIN)
        self.assertEqual(self.codes("old.ced"), [])

    def test_new_options_are_noticed(self) -> None:
        for folder in ("lib", ".cedille"):
            (self.root / folder).mkdir()
        (self.root / "lib/far.ced").write_text("module far.\n")
        self.client.open("main.ced", MAIN + "import far.\n")
        self.assertEqual(len(self.codes("main.ced")), 1)
        (self.root / ".cedille/options").write_text('import-directories = "lib".')
        self.client.change("main.ced", MAIN + "import far.\n")
        self.assertEqual(self.codes("main.ced"), [])

    def test_only_the_kinds_of_action_asked_for(self) -> None:
        text = MAIN.replace("➔", "->")
        here = {"start": position(text, "->"), "end": position(text, "->")}
        for kind, count in (("quickfix", 1), ("source.organizeImports", 0)):
            self.assertEqual(len(self.ask("codeAction", text, "->", range=here, context={"only": [kind]})), count)

    def fixed(self, text: str, marker: str, title: str) -> str:
        at = position(text, marker)
        actions = self.ask("codeAction", text, marker, range={"start": at, "end": at})
        [action] = [action for action in actions if title in action["title"]]
        return apply_edits(text, action["edit"]["changes"][self.client.uri("main.ced")])

    def test_quick_fixes(self) -> None:
        pasted = MAIN.replace("➔", "→").replace("λ ", "\\")
        self.assertEqual(self.fixed(pasted, "→", "➔"), pasted.replace("→", "➔"))
        self.assertEqual(self.fixed(pasted, "→", "every look-alike"), MAIN)
        text = self.fixed("module main.\none = succ zero.\n", "succ", "import nat")
        self.client.change("main.ced", text)
        self.assertEqual(self.codes("main.ced"), [])

    def test_the_lemma_that_coerce_lacks_is_inserted(self) -> None:
        text = """module main.
import nat.
data Count : Nat ➔ ★ = | none : Count zero | more : ∀ n : Nat. Count n ➔ Count (succ n).
-- Its comment stays with it.
turn : ∀ m : Nat. ∀ n : Nat. Count (add m n) ➔ Count (add n m) = Λ m. Λ n. λ c. (coerce c).
"""
        text = self.fixed(text, "coerce c", "turn-premise")
        self.assertIn("turn-premise : ∀ m : Nat. ∀ n : Nat. {add m n ≃ add n m}\n  = ●.\n\n-- Its comment", text)
        self.client.change("main.ced", text)
        self.assertEqual(self.codes("main.ced"), ["hole"])


class Language(ServerTest):
    def hover(self, text: str, marker: str) -> str:
        return str(self.ask("hover", text, marker)["contents"]["value"])

    def test_hover(self) -> None:
        shown = self.hover(MAIN, "add")
        self.assertIn("add : Nat ➔ Nat ➔ Nat", shown)
        self.assertIn("Adds by recursion on the first number.", shown)
        self.assertIn("λ m. λ n. μ go. m", shown)
        self.assertIn("n : Nat", self.hover(MAIN, "n n."))
        self.assertIn("Natural numbers.", self.hover(MAIN, "nat"))
        self.assertIsNone(self.ask("hover", MAIN, "➔"))

    def test_hover_gives_the_cost_of_a_conversion(self) -> None:
        self.assertIn("same: identity", self.hover(MAIN + "z = same zero.", "same"))
        self.assertIn("double: not free", self.hover(MAIN, "double"))
        text = MAIN + "z = zero. f : Nat ➔ Nat = ●. g = λ n : Nat. f n."
        self.assertNotIn("Cost", self.hover(text, "z =") + self.hover(text, "g ="))

    def test_hover_gives_the_goal_of_a_hole(self) -> None:
        shown = self.hover(MAIN + "p : Π k : Nat. {add k zero ≃ k} = λ k. ●.", "●")
        self.assertIn("{add k zero ≃ k}", shown)
        self.assertIn("k : Nat", shown)

    def test_definition(self) -> None:
        nat, main = self.client.uri("nat.ced"), self.client.uri("main.ced")
        self.assertEqual(self.ask("definition", MAIN, "add"), {"uri": nat, "range": span(6, 0, 3)})
        self.assertEqual(self.ask("definition", MAIN, "nat"), {"uri": nat, "range": span(1, 7, 10)})
        local = self.ask("definition", MAIN, "n n.")
        self.assertEqual(local, {"uri": main, "range": span(2, 23, 24)})

    def test_references_reach_files_that_are_not_open(self) -> None:
        (self.root / "o.ced").write_text("module o.\nimport nat as N.\nf = N.add.\n")
        found = self.ask("references", MAIN, "add", context={"includeDeclaration": True})
        self.assertEqual(
            [(Path(place["uri"]).name, place["range"]) for place in found],
            [("nat.ced", span(6, 0, 3)), ("main.ced", span(2, 26, 29)), ("o.ced", span(2, 4, 9))],
        )
        local = self.ask("references", MAIN, "n. add", context={"includeDeclaration": False})
        self.assertEqual([place["range"] for place in local], [span(2, 30, 31), span(2, 32, 33)])

    def test_references_reach_files_that_appear_later(self) -> None:
        before = self.ask("references", MAIN, "add")
        (self.root / "later.ced").write_text(MAIN)
        added = [each["uri"] for each in self.ask("references", MAIN, "add") if each not in before]
        self.assertEqual(added, [self.client.uri("later.ced")])

    def test_files_are_named_through_the_client_s_links(self) -> None:
        (self.root / "real").mkdir()
        (self.root / "link").symlink_to("real")
        (self.root / "real/vendor").symlink_to("..")
        (self.root / "real/near.ced").write_text("module near.\n")
        self.root /= "link"
        self.client = self.start()
        self.client.initialize()
        text = "module main.\nimport near.\nimport vendor/nat.\n"
        for name in ("near", "vendor/nat"):
            self.assertEqual(self.ask("definition", text, name)["uri"], self.client.uri(name + ".ced"))

    def test_hover_for_a_client_without_markdown(self) -> None:
        self.client = self.start()
        self.client.initialize(textDocument={"hover": {"contentFormat": ["plaintext"]}})
        contents = self.ask("hover", MAIN, "add")["contents"]
        self.assertEqual(contents["kind"], "plaintext")
        self.assertTrue(contents["value"].startswith("add : Nat ➔ Nat ➔ Nat\n"), contents)

    def test_document_symbols(self) -> None:
        self.client = self.start()
        nested = {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}
        self.client.initialize(textDocument=nested)
        data, add, _, broken = self.ask("documentSymbol", NAT + "half : (", "add")
        self.assertEqual([child["name"] for child in data["children"]], ["zero", "succ"])
        self.assertEqual((add["detail"], broken["name"]), ("Nat ➔ Nat ➔ Nat", "half"))

    def test_semantic_tokens_mark_what_is_erased(self) -> None:
        for term, kept in [
            ("Λ X. (λ x : (X). f ·X -x x)", "(λx.fx)"),
            ("ρ (ς q) - [a.1, b]", "a"),
            ("φ q - t {|χ T - u|}", "u"),
            ("[f -x, 2]", "[f,2]"),
            ("{y = a} - [z : T = β<a>] - δ - q", "[z=β]-δ"),
            ("σ<w> n @ P { c -i ·T m ➔ θ<m> g -i }", "σn{cm➔g}"),
        ]:
            lines = ["module m. -- Note.", "d =", term, "."]
            data = self.ask("semanticTokens/full", "\n".join(lines), "d =")["data"]
            line, column, shown = 0, 0, ""
            for at in range(0, len(data), 5):
                down, right, length, _, erased = data[at : at + 5]
                line, column = line + down, right + (0 if down else column)
                if line == 2 and not erased:
                    shown += term[column : column + length]
            self.assertEqual(shown, kept)

    def completions(self, text: str) -> dict[str, Json]:
        text += " \n-- end"
        self.client.open("main.ced", text)
        self.client.diagnostics("main.ced")  # Completion does not wait long for the imports' names.
        at = self.client.document("main.ced", position=position(text, " \n-- end"))
        items = self.client.request("textDocument/completion", at)["items"]
        return {item["label"]: item for item in items}

    def test_completion_of_names(self) -> None:
        found = self.completions(MAIN + "f = λ outer. (λ gone. x) σ x { c old ➔ x | d new ➔ ")
        self.assertLessEqual({"outer", "new", "double", "add", "Nat"}, set(found))
        self.assertFalse({"gone", "old", "f"} & set(found))
        [item] = self.completions(MAIN + "import nat as N.\nf = N.ad").values()
        self.assertEqual(item["textEdit"], {"newText": "N.add", "range": span(4, 4, 8)})
        resolved = self.client.request("completionItem/resolve", item)
        self.assertIn("Adds by recursion", resolved["documentation"]["value"])

    def test_completion_of_symbols(self) -> None:
        edit = self.completions("module m.\nf = \\lambda")["\\lambda"]["textEdit"]
        self.assertEqual(edit, {"newText": "λ", "range": span(1, 4, 11)})
        offered = {name: item["detail"] for name, item in self.completions("\\").items()}
        self.assertEqual(offered, json.loads((EDITORS / "vscode/symbols.json").read_text()))


class Neovim(ServerTest):
    def test_the_documented_set_up(self) -> None:
        (self.root / "main.ced").write_text(MAIN)
        path = f"{Path(CEDC).parent}:{os.environ['PATH']}"
        homes = {f"XDG_{kind}_HOME": str(self.root) for kind in ("CACHE", "DATA", "STATE")}
        done = subprocess.run(
            ["nvim", "--headless", "-n", "-i", "NONE", "-u", f"{EDITORS}/neovim.lua", "main.ced"]
            + ["-S", f"{HERE}/neovim_test.lua"],
            cwd=self.root,
            env={**os.environ, **homes, "PATH": path},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=TIMEOUT_S,
        )
        self.assertEqual((done.returncode, done.stdout), (0, "passed\n"), done.stderr)


class Memory(ServerTest):
    def test_it_stays_flat_over_a_thousand_edits(self) -> None:
        body = MAIN + "".join(f"d{i} : {{double zero ≃ zero}} = β.\n" for i in range(50))
        self.client.open("main.ced", body)
        sizes = []
        for edit in range(1100):
            self.client.change("main.ced", f"{body}n{edit} = {'zero' if edit % 2 else 'wrong'}.")
            self.assertEqual(len(self.codes("main.ced")), 1 - edit % 2)
            sizes.append(self.client.resident_bytes())
        self.assertLess(sizes[-1] - sizes[100], 512 << 10)
