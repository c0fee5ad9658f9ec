"""Reads YAML into a tree that remembers its lines.

Scalars stay text, and whoever knows what a key means gives its value a type. So YAML's own guesses
(`1:30` is 90, `no` is false, `010` is 8, `1e3` is text) never apply.
"""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from lns_yard.errors import Fault, InputError
from lns_yard.files.sheets import tidy
from lns_yard.files.text import read_text

MAX_DEPTH = 32


class Limits(NamedTuple):
    """Values are counted with every alias written out."""

    characters: int
    values: int


SETTINGS_LIMITS = Limits(1_000_000, 100_000)
DATA_LIMITS = Limits(20_000_000, 2_000_000)

_JSON_START = re.compile(r'\s*\{\s*"')
_SHORT = 20_000
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = {None, "!"} | {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "map", "seq")}


@dataclass(frozen=True)
class Node:
    """A value and where it was written. The line of a mapping's entry is that of its key."""

    value: "str | tuple[Node, ...] | Mapping[str, Node] | None"
    file: str | None = None
    line: int | None = None

    @property
    def entries(self) -> "Mapping[str, Node]":
        """The entries of a mapping; none for any other value."""
        return self.value if isinstance(self.value, Mapping) else {}

    def only(self, keys: Collection[str]) -> "Node":
        """The mapping without its other keys, for a format of others that holds more than we read."""
        return replace(self, value={key: entry for key, entry in self.entries.items() if key in keys})

    def plain(self) -> object:
        """The value as dicts, lists and texts."""
        if isinstance(self.value, Mapping):
            return {key: entry.plain() for key, entry in self.value.items()}
        return [item.plain() for item in self.value] if isinstance(self.value, tuple) else self.value

    def fault(self, message: str, fix: str | None = None) -> Fault:
        """A fault at this place."""
        return Fault(message, self.file, self.line, fix)


class _MergeKey(Node):
    """The key "<<". In quotes it is a name like any other."""


def node_of(value: object, origin: str, depth: int = 0) -> Node:
    """Python data as the nodes that a file of it would give."""
    if depth > MAX_DEPTH:
        raise InputError(Fault(f"nested more than {MAX_DEPTH} levels deep", origin))
    if isinstance(value, Mapping):
        return Node({str(key): node_of(entry, origin, depth + 1) for key, entry in value.items()}, origin)
    if isinstance(value, list | tuple):
        return Node(tuple(node_of(item, origin, depth + 1) for item in value), origin)
    return Node(None if value is None else str(value), origin)


def read_yaml(path: Path, limits: Limits = SETTINGS_LIMITS) -> Node:
    """Read a file that holds one YAML document."""
    return parse_yaml(read_text(path), str(path), limits=limits)


def parse_yaml(text: str, file: str, *, numbered: bool = True, limits: Limits = SETTINGS_LIMITS) -> Node:
    """Parse one YAML document. `numbered` is false for text that has no lines to speak of."""
    if len(text) > limits.characters:
        raise InputError(
            Fault(f"longer than {limits.characters:,} characters", file, fix="Is it the right file?")
        )
    suffix = Path(file).suffix.casefold()
    is_json = suffix == ".json" or (suffix not in (".yaml", ".yml") and _JSON_START.match(text) is not None)
    # Text pasted from a page is often indented with no-break spaces.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    text = "\n".join(line.rstrip() for line in text.splitlines())
    if is_json or _JSON_START.match(text):
        text = text.replace("\t", " ")  # JSON may be indented with tabs, and has none within its texts.
    # libyaml is ten times faster, but words its errors worse and refuses JSON's surrogate pairs.
    fast = yaml.__with_libyaml__ and len(text) > _SHORT and "\\ud" not in text.lower()
    try:
        events = yaml.parse(text, Loader=yaml.CSafeLoader if fast else yaml.SafeLoader)
        return _Composer(events, file, numbered, limits).document()
    except yaml.YAMLError as error:
        if is_json and numbered:
            return _parse_json(text, file)
        fault = _syntax_fault(error, text, file)
        raise InputError(fault if numbered else replace(fault, line=None)) from None
    except (ValueError, OverflowError):
        language = "JSON" if is_json else "YAML"
        message = f"not valid {language}: an escape or a directive is out of range"
        raise InputError(Fault(message, file, fix="Write each backslash of a quoted text twice")) from None


def _parse_json(text: str, file: str) -> Node:
    """For a text that is no YAML. Some JSON is none either, such as a key with its colon on the next line."""
    try:
        return node_of(json.loads(text, parse_int=str, parse_float=str), file)
    except RecursionError:
        raise InputError(Fault(f"nested more than {MAX_DEPTH} levels deep", file)) from None
    except json.JSONDecodeError as error:
        if rest := text[error.pos :].partition("\n")[0].strip():
            message = f"not valid JSON at {rest[:60]!r}: {error.msg.removesuffix(' at')}"
            fix = "Check the commas, brackets and double quotes here and just before"
        else:
            message, fix = f"not valid JSON: {error.msg}", "Check the brackets, and that the file is whole"
        raise InputError(Fault(message, file, error.lineno, fix)) from None


def _syntax_fault(error: yaml.YAMLError, text: str, file: str) -> Fault:
    if isinstance(error, yaml.reader.ReaderError):
        number = text.count("\n", 0, error.position) + 1
        return Fault("holds a control character", file, number, "Save the file as plain text")
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return Fault(f"not valid YAML: {error}", file)
    lines = text.split("\n")
    index = min(error.problem_mark.line, len(lines) - 1)
    if "\t" in lines[index]:
        fix = "Use spaces, not tabs"
    else:
        fix = "Check the indentation, brackets and quotes here and just above, and put a space after each ':'"
    return Fault(f"not valid YAML at {lines[index].strip()[:60]!r}: {error.problem}", file, index + 1, fix)


def _whole_text(text: str) -> str:
    """Without the spaces around it, with each accent in one spelling, and with surrogate pairs joined."""
    return text.strip() if text.isascii() else tidy(text.encode("utf-16", "surrogatepass").decode("utf-16"))


def _height(node: Node) -> int:
    if node.value is None or isinstance(node.value, str):
        return 0
    children = node.value if isinstance(node.value, tuple) else node.value.values()
    return 1 + max(map(_height, children), default=0)


class _Composer:
    """Turns the parser's events into nodes, within the limits."""

    def __init__(self, events: Iterable[Any], file: str, numbered: bool, limits: Limits) -> None:
        self._events = iter(events)
        self._limits = limits
        self._file = file
        self._numbered = numbered
        self._anchors: dict[str, tuple[Node, int, int]] = {}
        """Each anchor's node, its number of values, and how deep it is."""
        self._values = 0
        self._faults: list[Fault] = []

    def document(self) -> Node:
        documents = [
            self._node(next(self._events), 0)
            for event in self._events
            if isinstance(event, yaml.DocumentStartEvent)
        ]
        filled = [document for document in documents if document.value is not None]
        if len(filled) > 1:
            self._faults.append(filled[1].fault("a second YAML document", "Remove the '---' above it"))
        if self._faults:
            raise InputError(*self._faults)
        return filled[0] if filled else Node(None, self._file)

    def _node(self, event: yaml.Event, depth: int) -> Node:
        line = event.start_mark.line + 1 if self._numbered and event.start_mark else None
        here = Node(None, self._file, line)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                fix = f"Define &{event.anchor} above it, or put the value in quotes"
                raise InputError(here.fault(f"unknown alias *{event.anchor}", fix))
            node, size, height = self._anchors[event.anchor]
            self._count(size, depth + height, here)
            return node
        if (tag := getattr(event, "tag", None)) not in _PLAIN_TAGS:
            self._faults.append(here.fault(f"the tag {tag!r} is not supported", "Remove it"))
        before = self._values
        self._count(1, depth, here)
        if isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and event.value in _NULLS
            kind = _MergeKey if not event.style and event.value == "<<" else Node
            node = here if is_null else kind(_whole_text(event.value), self._file, line)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = replace(here, value=tuple(self._children(depth)))
        else:
            node = replace(here, value=self._mapping(self._children(depth)))
        if anchor := getattr(event, "anchor", None):
            self._anchors[anchor] = node, self._values - before, _height(node)
        return node

    def _count(self, values: int, depth: int, here: Node) -> None:
        if depth > MAX_DEPTH:
            raise InputError(here.fault(f"nested more than {MAX_DEPTH} levels deep"))
        self._values += values
        if self._values > (most := self._limits.values):
            raise InputError(here.fault(f"more than {most:,} values, counting those of aliases"))

    def _children(self, depth: int) -> list[Node]:
        children = []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            children.append(self._node(event, depth + 1))
        return children

    def _mapping(self, children: list[Node]) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        inherited: dict[str, Node] = {}
        for key, value in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key.value, str):
                self._faults.append(key.fault("a key must be a name"))
            elif isinstance(key, _MergeKey):
                for source in value.value if isinstance(value.value, tuple) else (value,):
                    if isinstance(source.value, Mapping):
                        inherited = {**source.value, **inherited}
                    else:
                        self._faults.append(key.fault("'<<' takes a mapping or a list of mappings"))
            elif key.value in entries:
                first = entries[key.value].line
                where = f", first on line {first}" if first else ""
                self._faults.append(
                    key.fault(f"the key {key.value!r} is repeated{where}", "Rename or remove one")
                )
            else:
                entries[key.value] = Node(value.value, key.file, key.line)
        return inherited | entries
