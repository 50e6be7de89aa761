"""A small client of `cedc lsp`, for the tests and for bench/frontend/editing.py."""
import json
import os
import select
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

Json = dict[str, Any]
TIMEOUT_S = 120


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    def __init__(self, cedc: str, root: Path, *flags: str) -> None:
        self.root = root
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([cedc, "lsp", *flags], stdin=pipe, stdout=pipe)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.unread = b""
        self.inbox: list[Json] = []
        self.count = 0  # Serves for ids and for versions.
        self.versions: dict[str, int] = {}

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()

    def write(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def notify(self, method: str, params: object = None, **fields: object) -> None:
        message = {"jsonrpc": "2.0", "method": method, "params": params, **fields}
        self.write(frame(json.dumps(message, ensure_ascii=False).encode()))

    def send(self, method: str, params: object = None) -> int:
        self.count += 1
        self.notify(method, params, id=self.count)
        return self.count

    def receive(self) -> Json:
        while True:
            header, blank, rest = self.unread.partition(b"\r\n\r\n")
            if blank and len(rest) >= (length := int(header.split()[1])):
                self.unread = rest[length:]
                return dict(json.loads(rest[:length]))
            assert select.select([self.output], [], [], TIMEOUT_S)[0], "the server is silent"
            chunk = os.read(self.output.fileno(), 1 << 16)
            assert chunk, "the server has ended"
            self.unread += chunk

    def expect(self, wanted: Callable[[Json], bool]) -> Json:
        """The first such message, whether it has come already or is yet to."""
        found = next(filter(wanted, self.inbox), None)
        if found is not None:
            self.inbox.remove(found)
            return found
        while not wanted(message := self.receive()):
            self.inbox.append(message)
        return message

    def reply(self, request: int | None) -> Json:
        return self.expect(lambda message: "method" not in message and message["id"] == request)

    def request(self, method: str, params: object = None) -> Any:
        reply = self.reply(self.send(method, params))
        assert "result" in reply, reply
        return reply["result"]

    def initialize(self, **capabilities: object) -> Any:
        params = {"rootUri": self.root.as_uri(), "capabilities": capabilities}
        result = self.request("initialize", params)
        self.notify("initialized", {})
        return result["capabilities"]

    def uri(self, name: str) -> str:
        return name if name.startswith("untitled:") else (self.root / name).as_uri()

    def document(self, name: str, **params: object) -> Json:
        return {"textDocument": {"uri": self.uri(name)}, **params}

    def next_version(self, name: str) -> Json:
        self.count += 1
        self.versions[name] = self.count
        return {"uri": self.uri(name), "version": self.count}

    def open(self, name: str, text: str) -> None:
        item = {**self.next_version(name), "languageId": "cedille", "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, name: str, text: str, **where: object) -> None:
        change: Json = {"text": text, **where}
        params = {"textDocument": self.next_version(name), "contentChanges": [change]}
        self.notify("textDocument/didChange", params)

    def diagnostics(self, name: str) -> list[Json]:
        """The next that are published for the file, at its latest version if it is open."""
        message = self.expect(
            lambda message: message.get("method") == "textDocument/publishDiagnostics"
            and message["params"]["uri"] == self.uri(name)
            and message["params"].get("version") == self.versions.get(name)
        )
        return list(message["params"]["diagnostics"])

    def resident_bytes(self) -> int:
        pages = Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE")
