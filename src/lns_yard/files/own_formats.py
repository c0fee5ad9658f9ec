"""What our own instance and plan files have in common: YAML or JSON that says its problem and version."""

import json
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal, TypeVar

from lns_yard.core.formatting import listed
from lns_yard.errors import InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.bare_times import TimeParser
from lns_yard.files.dates import START_DATE, DateSurvey, parse_date
from lns_yard.files.entries import Entry
from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.file_names import note_format
from lns_yard.files.overrides import apply_overrides
from lns_yard.files.python_data import contents_node
from lns_yard.files.scalars import parse_id
from lns_yard.files.tables import plain_name
from lns_yard.files.text import read_text
from lns_yard.files.yaml_file import DATA_LIMITS, Node, read_yaml

T = TypeVar("T")
_Source = Path | Mapping[str, Any]

MAIN_FILE = "instance.yaml"
"""Of a folder that holds an instance and its tables."""
TEXT_SUFFIXES = (".yaml", ".yml", ".json")
WIDTH = 110
_LONGEST_KEY = 1000
"""YAML needs a "?" before a longer one."""
_HEADER = ("problem", "kind", "version")
_DECLARATION = re.compile(
    r"""(?:^|[{,])[^\S\n]*["']?problem["']?\s*:\s*["']?(\w+)""", re.IGNORECASE | re.MULTILINE
)
_BARE = re.compile(r"[A-Za-z_][\w./+-]*", re.ASCII)
_YAML_WORDS = {"true", "false", "yes", "no", "on", "off", "y", "n", "null"}


@dataclass(frozen=True)
class Format:
    """One kind of file of one problem. `keys` are those at its top, after the header."""

    problem: str
    kind: Literal["instance", "plan"]
    version: int
    keys: Sequence[str]

    def recognises(self, path: Path) -> bool:
        """Whether the file says that it is of this problem. It need not be valid YAML."""
        return declared_problem(path) == self.problem

    def read(
        self,
        source: _Source,
        reader: Callable[[Entry], T],
        overrides: Mapping[str, str] | None = None,
        start_date: date | None = None,
    ) -> T:
        """What `reader` makes of the top entry. For a plan, `start_date` is that of its instance.

        It runs again if the times have dates, or show that "1430" is 14:30.
        """
        root, survey = self._root(source), DateSurvey(start_date)
        times = TimeParser(dates=survey)
        top = self._top(source, root, overrides, times)
        survey.start_date = top.optional(START_DATE, parse_date) or start_date
        try:
            result = reader(top)
        except InputError:
            if times.decide() is None and not survey.dates:
                raise
        else:
            if times.decide() is None and not survey.dates:
                return result
        decision, calendar = times.decide(), survey.calendar(of_instance=self.kind == "instance")
        top = self._top(source, root, overrides, TimeParser(decision, calendar))
        top.optional(START_DATE, parse_date)  # Any fault in it belongs to this reading too.
        for warning in filter(None, (decision and decision.warning, *calendar.notices)):
            top.log.warn(warning)
        return reader(top)

    def open(self, source: _Source, overrides: Mapping[str, str] | None = None) -> Entry:
        """The top entry, for a format without times. Call `log.raise_faults()` on it after reading."""
        return self._top(source, self._root(source), overrides, TimeParser())

    def _root(self, source: _Source) -> Node:
        is_file = isinstance(source, Path)
        root = read_yaml(source, DATA_LIMITS) if isinstance(source, Path) else contents_node(source)
        self._check_header(root, kind_needed=is_file and self.kind == "plan")
        return root

    def _top(
        self, source: _Source, root: Node, overrides: Mapping[str, str] | None, times: TimeParser
    ) -> Entry:
        log, folder = FaultLog(), source.parent if isinstance(source, Path) else None
        root = apply_overrides(root, overrides or {}, log)
        return Entry(root, "", (*_HEADER, *self.keys), log, folder, times)

    def write(self, path: Path, body: Mapping[str, Any]) -> None:
        """Replace `path` atomically: by JSON if its name ends so, or else by YAML."""
        document = {"problem": self.problem, "kind": self.kind, "version": self.version, **body}
        if path.suffix.casefold() == ".json":
            text = json.dumps(document, ensure_ascii=False, indent=1)
            # The reader refuses some control characters that JSON allows.
            text = text if text.replace("\n", "").isprintable() else json.dumps(document, indent=1)
        else:
            text = "\n".join(_block(document, ""))
        write_atomically(path, text + "\n")
        note_format(path, "YAML text", *TEXT_SUFFIXES)

    def _check_header(self, root: Node, *, kind_needed: bool) -> None:
        wanted = f"a {self.problem} {self.kind}"
        header = {plain_name(key): node for key, node in root.entries.items()}
        if not root.entries or (kind_needed and "kind" not in header):
            fix = f"Such a file begins with the lines 'problem: {self.problem}' and 'kind: {self.kind}'"
            raise InputError(root.fault(f"is not {wanted}", fix))
        for key, expected in (("problem", self.problem), ("kind", self.kind)):
            if key in header and str(found := header[key].plain()).casefold() != expected:
                message = f"is not {wanted}: its {key} is {shown(found)}"
                raise InputError(header[key].fault(message, "Check the files and their order"))
        if "version" in header and parse_id(found := str(header["version"].plain())) != str(self.version):
            fix = f"This release reads version {self.version}; a later version needs a later release"
            raise InputError(header["version"].fault(f"unknown version {shown(found)}", fix))


def start_date_contents(start_date: date | None) -> dict[str, str]:
    """The key of an instance's plain data that holds its start date, if it has one."""
    return {} if start_date is None else {START_DATE: str(start_date)}


def declared_problem(path: Path) -> str | None:
    """The problem that a text file says it is of."""
    try:
        found = _DECLARATION.search(read_text(path)) if path.is_file() else None
    except (InputError, OSError):
        return None
    return found[1].casefold() if found else None


def begins_with_problem(path: Path) -> bool:
    """Whether the file begins as those that we write do, after any comments."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return re.match(rb'(?:#.*\n)*problem: \w|\{\s*"problem":', stream.read(10_000)) is not None
    except OSError:
        return False


def refuse_stranger(plan: Entry, named: Collection[str], known: Collection[str], what: str) -> None:
    """A plan most of whose trains are unknown is another instance's. A few are breaches, for the checker."""
    strangers = [name for name in named if name not in known]
    if 2 * len(strangers) > len(named):
        names = listed(map(shown, strangers), last="or")
        message = f"seems to be for another instance: this one has no {what} {names}"
        plan.fault(None, message, "Check both paths")


def _block(value: Mapping[str, Any] | Sequence[Any], indent: str) -> list[str]:
    """YAML with a record on each line where it fits, which `yaml.dump` cannot write."""
    is_mapping = isinstance(value, Mapping)
    pairs = (
        [(_key(k, f"\n{indent}"), v) for k, v in value.items()]
        if isinstance(value, Mapping)
        else [("-", v) for v in value]
    )
    lines = []
    for head, item in pairs:
        members = (
            list(item.values())
            if isinstance(item, Mapping)
            else item
            if isinstance(item, list | tuple)
            else []
        )
        is_leaf = not isinstance(item, Mapping) and not any(
            isinstance(m, Mapping | list | tuple) for m in members
        )
        line = f"{indent}{head} {flow_text(item)}" if is_leaf or indent or not members else ""
        if line and (is_leaf or not members or len(line) <= WIDTH):
            lines.append(line)
        elif is_mapping:
            lines += [indent + head, *_block(item, indent + "  ")]
        else:
            first, *rest = _block(item, indent + "  ")
            lines += [f"{indent}- {first.lstrip()}", *rest]
    return lines


def _key(name: str, gap: str) -> str:
    text = flow_text(name)
    return f"{text}:" if len(text) <= _LONGEST_KEY else f"? {text}{gap}:"


def flow_text(value: Any) -> str:
    """Plain data as YAML on one line."""
    if isinstance(value, str):
        is_bare = _BARE.fullmatch(value) and value.lower() not in _YAML_WORDS
        return value if is_bare else json.dumps(value, ensure_ascii=not value.isprintable())
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_key(key, ' ')} {flow_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(flow_text, value)) + "]"
    return str(value) if type(value) is int else json.dumps(value)
