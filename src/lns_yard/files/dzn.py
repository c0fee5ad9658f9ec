"""Reads MiniZinc data, as far as numbers, words, strings, sets and arrays go, into nodes."""

import re
from collections.abc import Iterator
from pathlib import Path

from lns_yard.errors import InputError
from lns_yard.files.faults import shown
from lns_yard.files.text import MEGABYTE, read_text
from lns_yard.files.yaml_file import DATA_LIMITS, MAX_DEPTH, Node

_TOKEN = re.compile(r'%.*|/\*(?s:.*?)\*/|"(?:[^"\\\n]|\\.)*"|\d{1,9}\s*\.\.\s*\d{1,9}|-?\w+|\S')
_CLOSERS = {"[": "]", "{": "}"}


def read_dzn(path: Path) -> Node:
    """A mapping of the file's assignments."""
    parser, entries = _Parser(read_text(path, 20 * MEGABYTE), str(path)), dict[str, Node]()
    while parser.token:
        name, line = parser.token, parser.line
        if name in entries or not name.isidentifier():
            raise parser.error("a name that is not used yet")
        parser.advance()
        parser.expect("=")
        entries[name] = Node(parser.value(0).value, str(path), line)
        if parser.token:
            parser.expect(";")
    return Node(entries, str(path))


class _Parser:
    def __init__(self, text: str, file: str) -> None:
        self._file, self._tokens, self._values = file, self._scan(text), 0
        self.token, self.line = "", 1
        self.advance()

    def _scan(self, text: str) -> Iterator[str]:
        position = 0
        for match in _TOKEN.finditer(text):
            self.line, position = self.line + text.count("\n", position, match.start()), match.start()
            if not match[0].startswith(("%", "/*")):
                yield match[0]

    def advance(self) -> None:
        self.token = next(self._tokens, "")

    def error(self, wanted: str) -> InputError:
        found = shown(self.token) if self.token else "the end of the file"
        fix = "Check that the file is whole, and is MiniZinc data"
        return InputError(
            Node(None, self._file, self.line).fault(f"expected {wanted}, and found {found}", fix)
        )

    def expect(self, token: str) -> None:
        if self.token != token:
            raise self.error(repr(token))
        self.advance()

    def value(self, depth: int) -> Node:
        token, line = self.token, self.line
        first, dots, last = token.partition("..") if token[:1].isdigit() else ("", "", "")
        self._values += 1 + (max(int(last) - int(first), 0) if dots else 0)
        if depth > MAX_DEPTH or self._values > DATA_LIMITS.values:
            raise self.error(f"at most {DATA_LIMITS.values:,} values, {MAX_DEPTH} levels deep")
        if token not in _CLOSERS and not (len(token) > 1 or token.isalnum()):
            raise self.error("a value")
        self.advance()
        if dots:
            return Node(
                tuple(Node(str(n), self._file, line) for n in range(int(first), int(last) + 1)),
                self._file,
                line,
            )
        if token not in _CLOSERS:
            return Node(re.sub(r"\\(.)", r"\1", token[1:-1]) if token[0] == '"' else token, self._file, line)
        items = []
        while self.token != _CLOSERS[token]:
            items.append(self.value(depth + 1))
            if self.token != _CLOSERS[token]:
                self.expect(",")
        self.advance()
        return Node(tuple(items), self._file, line)
