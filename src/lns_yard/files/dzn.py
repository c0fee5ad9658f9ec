"""Reads MiniZinc data into nodes: numbers, words, strings, ranges, sets and arrays, but no arithmetic."""

import math
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from lns_yard.errors import InputError
from lns_yard.files.faults import shown
from lns_yard.files.sheets import tidy
from lns_yard.files.text import MEGABYTE, read_text
from lns_yard.files.yaml_file import DATA_LIMITS, MAX_DEPTH, Node

_NUMBER = r"0x[0-9a-fA-F]+|0o[0-7]+|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_TOKEN = re.compile(
    rf"""%.*|/\*(?s:.*?)(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?:{_NUMBER})(?!\w)|\.\.|\+\+|\w+|\S"""
)
_ARRAY = re.compile(r"array([1-6])d")
_WHOLE = re.compile(r"-?\d{1,18}", re.ASCII)
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-cA-Ce-fE-F][0-9a-fA-F]{3}|.)")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r"}
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_OPERATORS = ("+", "-", "*", "/", "^", "(", "div", "mod", "diff", "intersect", "symdiff")
_NO_ARITHMETIC = "Expressions are not worked out here: write the values themselves"


def read_dzn(path: Path, wanted: Collection[str]) -> Node:
    """A mapping of the assignments that are `wanted`. The others may hold any MiniZinc."""
    parser, entries = _Parser(read_text(path, 20 * MEGABYTE), str(path)), dict[str, Node]()
    names = set()
    while parser.token:
        name, line = parser.token.strip("'"), parser.line
        if name in names or not (name.isidentifier() or parser.token.startswith("'")):
            raise parser.error("a name that is not used yet")
        names.add(name)
        parser.advance()
        parser.expect("=")
        if name in wanted:
            entries[name] = Node(parser.value(0).value, str(path), line)
        else:
            parser.skip(name)
        if parser.token:
            parser.expect(";")
    return Node(entries, str(path))


def format_string(text: str) -> str:
    """A MiniZinc string."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + re.sub(r"[\x00-\x1f]", lambda match: f"\\x{ord(match[0]):02x}", escaped) + '"'


def _unescaped(match: re.Match[str]) -> str:
    return chr(int(match[1][1:], 16)) if len(match[1]) > 1 else _ESCAPED.get(match[1], match[1])


class _Parser:
    def __init__(self, text: str, file: str) -> None:
        self._file, self._tokens, self._values = file, self._scan(text), 0
        self._constants: dict[str, str] = {}
        """The whole numbers that were assigned so far, as for "1..nb_trains"."""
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

    def _accept(self, *tokens: str) -> bool:
        found = self.token in tokens
        if found:
            self.advance()
        return found

    def expect(self, token: str) -> None:
        if not self._accept(token):
            raise self.error(repr(token))

    def error(self, wanted: str) -> InputError:
        found = shown(self.token) if self.token else "the end of the file"
        fix = _NO_ARITHMETIC if self.token in _OPERATORS else "Check the commas, brackets and semicolons here"
        return self._fault(f"expected {wanted}, and found {found}", fix)

    def _fault(self, message: str, fix: str) -> InputError:
        return InputError(Node(None, self._file, self.line).fault(message, fix))

    def skip(self, name: str) -> None:
        """Passes over a value, as far as its semicolon."""
        closers: list[str] = []
        first, count = self.token, 0
        while closers or self.token not in (";", ""):
            if self.token in _CLOSERS:
                closers.append(_CLOSERS[self.token])
            elif closers and self.token == closers[-1]:
                closers.pop()
            elif self.token in ("", *_CLOSERS.values()) or (self.token == "=" and not closers):
                raise self.error(repr(closers[-1] if closers else ";"))
            self.advance()
            count += 1
        if count == 1 and _WHOLE.fullmatch(first):
            self._constants[name] = first

    def value(self, depth: int) -> Node:
        """One value, or several lists that are joined."""
        node = self._range(depth)
        if not isinstance(node.value, tuple):
            return node
        items = list(node.value)
        while self._accept("++", "union"):
            items += self._list(depth + 1)
        return Node(tuple(items), self._file, node.line)

    def _list(self, depth: int) -> tuple[Node, ...]:
        node = self._range(depth)
        if not isinstance(node.value, tuple):
            raise self._fault(f"{shown(node.value)} is no array or set", "Put its values in [ ]")
        return node.value

    def _range(self, depth: int) -> Node:
        first = self._single(depth)
        if not self._accept(".."):
            return first
        low, high = self._whole(first), self._whole(self._single(depth))
        self._count(max(high - low, 0), depth)
        return Node(
            tuple(Node(str(n), self._file, first.line) for n in range(low, high + 1)), self._file, first.line
        )

    def _whole(self, node: Node) -> int:
        text = self._constants.get(str(node.value), str(node.value))
        if not _WHOLE.fullmatch(text):
            raise self._fault(
                f"a range cannot end at {shown(node.plain())}", "Write whole numbers, as in 1..5"
            )
        return int(text)

    def _count(self, values: int, depth: int) -> None:
        self._values += values
        if depth > MAX_DEPTH or self._values > DATA_LIMITS.values:
            raise self.error(f"at most {DATA_LIMITS.values:,} values, {MAX_DEPTH} levels deep")

    def _single(self, depth: int) -> Node:
        token, line = self.token, self.line
        self._count(1, depth)
        if self._accept("[", "{"):
            items = (
                self._rows(depth)
                if token == "[" and self._accept("|")
                else self._items(depth, _CLOSERS[token])
            )
            self.expect(_CLOSERS[token])
            return Node(items, self._file, line)
        if match := _ARRAY.fullmatch(token):
            return Node(self._shaped(int(match[1]), depth), self._file, line)
        return Node(self._scalar(), self._file, line)

    def _scalar(self) -> str:
        sign = "-" if self.token == "-" else ""
        self._accept("-", "+")
        token = self.token
        if len(token) > 1 and token[0] in "\"'":
            text = tidy(_ESCAPE.sub(_unescaped, token[1:-1]))
        elif token[:2] in ("0x", "0o") and len(token) < 20 and re.fullmatch(_NUMBER, token):
            text = str(int(token, 0))
        elif token[:1].isalnum() or token[:1] == "_":
            text = token
        else:
            raise self.error("a value")
        self.advance()
        return sign + text

    def _items(self, depth: int, closer: str) -> tuple[Node, ...]:
        items: list[Node] = []
        while self.token != closer:
            item = self.value(depth + 1)
            if closer == "]" and self._accept(":"):
                self._check_index(item, len(items) + 1)
                item = self.value(depth + 1)
            items.append(item)
            if self.token != closer:
                self.expect(",")
        return tuple(items)

    def _rows(self, depth: int) -> tuple[Node, ...]:
        """The rest of [| 1, 2 | 3, 4 |]."""
        rows = []
        while self.token != "]":
            line = self.line
            if items := self._items(depth + 1, "|"):
                rows.append(Node(items, self._file, line))
            self.expect("|")
        return tuple(rows)

    def _shaped(self, dimensions: int, depth: int) -> tuple[Node, ...]:
        """array2d(1..2, 1..3, [...]) and its like, as lists within lists."""
        self.advance()
        self.expect("(")
        *indices, items = (argument.value for argument in self._items(depth, ")") or (Node(None),))
        if not isinstance(items, tuple) or len(indices) not in (0, dimensions):
            raise self.error(f"{dimensions} index set(s) and an array")
        # The size of an index set that is only named, such as an enum, is not known.
        sizes = [len(index) if isinstance(index, tuple) else None for index in indices]
        for index in indices:
            if isinstance(index, tuple) and index:
                self._check_index(index[0], 1)
        if None in sizes[1:]:
            raise self._fault(
                "the length of the array's rows is not known", "Write its index sets as in 1..5"
            )
        if sizes and sizes[0] is not None and (count := math.prod(size or 0 for size in sizes)) != len(items):
            raise self._fault(
                f"the array has {len(items)} values, and its index sets {count}", "Make them equal"
            )
        for size in filter(None, reversed(sizes[1:])):
            items = tuple(
                Node(items[at : at + size], self._file, items[at].line) for at in range(0, len(items), size)
            )
        self.expect(")")
        return items

    def _check_index(self, index: Node, expected: int) -> None:
        """Other arrays refer to an item by its position."""
        if _WHOLE.fullmatch(str(index.value)) and int(str(index.value)) != expected:
            raise self._fault(
                f"expected the index {expected}, and found {index.value}", "Number the items from 1"
            )
