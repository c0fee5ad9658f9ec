"""Reads the entries of our own formats by key, and notes every fault with its line.

A reader that meets a fault notes it and gives a stand-in, so that one reading finds all faults.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, TypeVar

from lns_yard.errors import InputError
from lns_yard.files.bare_times import TimeParser, WrittenTime, WrittenWindow, names_its_day
from lns_yard.files.faults import BadValueError, FaultLog, Hint, Place, closest, shown
from lns_yard.files.numbers import format_number, may_be_thousands, parse_integer, parse_number
from lns_yard.files.python_data import FrameNode
from lns_yard.files.scalars import UNSET, as_typed, one_of, parse_id, parse_truth, within
from lns_yard.files.sheets import Formatted, as_shown
from lns_yard.files.side_tables import read_side_table
from lns_yard.files.tables import Synonyms, plain_name
from lns_yard.files.text_lists import is_window, split_items, split_window, split_windows
from lns_yard.files.times import DAY, is_dotted, is_padded, parse_span, unit_name, with_colon
from lns_yard.files.yaml_file import Node

T = TypeVar("T")

REQUIRED: Any = object()
"""As a default: the key must be there."""
LARGEST = 10**9
DATE = "date"
"""The key that gives the day of a record's times."""

UNLIMITED = (*UNSET, "unlimited", "inf", ".inf", "infinity")
"""The words for no upper limit."""

_NO_WINDOW = (WrittenTime(0, "amount"), WrittenTime(0, "amount"))


class Entry:
    """A mapping whose `keys` are known. `what` names it in messages, as in "train 'T1'"."""

    def __init__(
        self,
        node: Node,
        what: str,
        keys: Sequence[str],
        log: FaultLog,
        folder: Path | None,
        times: TimeParser | None = None,
    ) -> None:
        self.what, self.log, self._folder = what, log, folder
        self._times = times or TimeParser()
        self.place = Place(node.file, node.line)
        self.sound = True
        """False once a fault is noted here, so that checks which rest on its values can be skipped."""
        self._nodes: dict[str, Node] = {}
        self._excused: set[str] = set()
        self._is_among_dated = False
        if node.value is not None and not isinstance(node.value, Mapping):
            self.fault(None, "takes keys and values", f"Its keys are: {', '.join(keys)}")
            self._excused.update(keys)
        proper = _spellings(tuple(keys))
        for written, value in node.entries.items():
            if (key := proper.get(written) or proper.get(plain_name(written))) is None:
                self._refuse_key(written, value, keys)
            elif key in self._nodes:
                self._fault_at(value, f"the key {shown(written)} is repeated in another spelling", "Keep one")
            elif value.value not in (None, ""):
                self._nodes[key] = value

    @property
    def start_date(self) -> date | None:
        """The date of day 1, if the file or its instance has dates."""
        return self._times.dates.start_date

    def has(self, key: str) -> bool:
        """Whether the key has a value."""
        return key in self._nodes

    def node(self, key: str) -> Node:
        """The value as it was written, for a key that may take several shapes."""
        return self._nodes.get(key) or Node(None, *self.place)

    def fault(self, key: str | None, message: str, fix: str | None = None) -> None:
        """Note a fault at a key's line, or at the entry's."""
        self._fault_at(self.node(key or ""), message, fix)

    def value(self, key: str, parse: Callable[[str], T], stand_in: T, default: T = REQUIRED) -> T:
        """One value. `parse` raises BadValueError."""
        if key not in self._nodes:
            return self._missing(key, stand_in) if default is REQUIRED else default
        return self._parsed(key, self._nodes[key], parse, stand_in)

    def optional(self, key: str, parse: Callable[[str], T], unset: Collection[str] = UNSET) -> T | None:
        """One value, or None if it is left out or is one of the words `unset`."""
        text = self.node(key).value
        if text is None or (isinstance(text, str) and text.casefold() in unset):
            return None
        return self.value(key, parse, None)

    def optional_name(
        self, key: str, names: Collection[str], parse: Callable[[str], str] = str
    ) -> str | None:
        """The same for a name. Something that is called "none" can still be named."""
        text = self.node(key).value
        return str(text) if isinstance(text, str) and text in names else self.optional(key, parse)

    def values(self, key: str, parse: Callable[[str], T], default: tuple[T, ...] = REQUIRED) -> tuple[T, ...]:
        """A list, or a text such as a table's cell with commas in it. Faulty values are left out."""
        if key not in self._nodes:
            return self._missing(key, ()) if default is REQUIRED else default
        return self.items(key, self._nodes[key], parse)

    def items(self, key: str, node: Node, parse: Callable[[str], T]) -> tuple[T, ...]:
        """The same for a node within the key's value, such as one list of a list of lists."""
        if isinstance(node.value, str):
            nodes = _parts(node, partial(split_items, parse=parse))
        else:
            nodes = node.value if isinstance(node.value, tuple) else (node,)
        parsed = (self._parsed(key, item, parse, REQUIRED) for item in nodes)
        return tuple(value for value in parsed if value is not REQUIRED)

    def lists(self, key: str, parse: Callable[[str], T]) -> dict[str, tuple[T, ...]]:
        """Lists by name, none of them empty."""
        node, found = self.node(key), {}
        if node.value and not node.entries:
            self.fault(key, f"{key} takes lists by name", "Indent lines such as 'NAME: [a, b]' under it")
        for name, items in node.entries.items():
            found[name] = self.items(f"{key} {shown(name)}:", items, parse) if items.value else ()
            if not items.value:
                self._fault_at(items, f"{key} {shown(name)} is empty", "Fill it in, or remove it")
        return found

    def text(self, key: str, default: str = REQUIRED) -> str:
        return self.value(key, str, "", default)

    def truth(self, key: str, default: bool = REQUIRED) -> bool:
        return self.value(key, parse_truth, False, default)

    def integer(self, key: str, default: int = REQUIRED, *, least: int = 0, most: int = LARGEST) -> int:
        return self.value(key, within(parse_integer, least, most), least, default)

    def number(
        self, key: str, default: float = REQUIRED, *, least: float = 0, most: float = LARGEST
    ) -> float:
        return self.value(key, within(parse_number, least, most), least, default)

    def time_parser(self, unit: int = 1) -> Callable[[str], int]:
        """A parser of clock times and bare numbers, in units of this many seconds."""
        return lambda text: self._written_time(text, unit).value

    def _written_time(self, text: str, unit: int) -> WrittenTime:
        time = self._times.parse(text, unit)
        if not self._is_among_dated or time.form == "amount" or names_its_day(text):
            return time
        return time._replace(value=time.value + self._midnight() // unit)

    def _midnight(self) -> int:
        """A bad date is no fault, since tables of the first release may have such a column for any use."""
        text = self.node(DATE).value
        if not isinstance(text, str):
            self.log.warn(f"Rows of {self.place.file} that have no {DATE} are on day 1")
            return 0
        try:
            return self._times.dates.midnight(text)
        except BadValueError as error:
            self.log.warn(f"The {DATE} {shown(text)} {error.problem}. Its rows are on day 1. {error.fix}")
            return 0

    def require_date(self, time: str) -> None:
        """Note a fault if other records have a date, and the day of this one's key `time` is in doubt."""
        text = self.node(time).value
        if self._is_among_dated and self.sound and isinstance(text, str) and not names_its_day(text):
            self.value(DATE, self._times.dates.midnight, 0)

    def duration_parser(self, unit: int = 1) -> Callable[[str], int]:
        """The same for durations."""

        def parse(text: str) -> int:
            text = as_shown(text)
            duration = parse_span(text, unit)
            if duration and (is_padded(text) or (is_dotted(text) and duration < 24)):
                self.log.warn(
                    f"The duration {shown(text)} is read as {duration} {unit_name(unit)}. "
                    f"If {with_colon(text)} is meant, write it with a colon"
                )
            return duration

        return parse

    def time(self, key: str, default: int = REQUIRED, *, unit: int = 1) -> int:
        return self.value(key, self.time_parser(unit), 0, default)

    def duration(self, key: str, default: int = REQUIRED, *, unit: int = 1) -> int:
        return self.value(key, self.duration_parser(unit), 0, default)

    def interval(self, begin: int = REQUIRED, end: int = REQUIRED, *, unit: int = 1) -> tuple[int, int]:
        """`from` and `until`, with their defaults. 22:00 to 06:00 ends on the next day."""
        begin = self.time("from", begin, unit=unit)
        if not self.has("until"):
            return begin, self.time("until", end)
        until = self.value("until", partial(self._written_time, unit=unit), _NO_WINDOW[1])
        day = DAY // unit
        length = (until.value - begin) % day
        if (
            until.form == "clock"
            and until.value < begin
            and (length <= day // 2 or until.value > begin % day)
        ):
            return begin, begin + length
        return begin, until.value

    def window(self, key: str, *, unit: int = 1) -> WrittenWindow:
        """A time, or two as in [2:00, 3:00] or "2:00 - 3:00". The second may be before the first."""
        if not self.has(key):
            return self._missing(key, _NO_WINDOW)
        return self._window(key, self.node(key), unit)

    def windows(self, key: str, *, unit: int = 1) -> tuple[WrittenWindow, ...]:
        """A list of such pairs."""
        node = self.node(key)
        items = _parts(node, partial(split_windows, decimal_comma=self._times.reads_clocks))
        if len(items) == 2 and all(isinstance(i.value, str) and not is_window(i.value) for i in items):
            items = (Node(items, node.file, node.line),)
        return tuple(self._window(key, item, unit) for item in items)

    def _window(self, key: str, node: Node, unit: int) -> WrittenWindow:
        parts = _parts(node, split_window)
        times = self.items(key, Node(parts), partial(self._written_time, unit=unit))
        if len(times) > 2 or (not times and self.sound):
            self._fault_at(node, f"{key} takes one time or two", "Write it as 02:00 - 03:00")
        return (times[0], times[-1]) if times else _NO_WINDOW

    def choice(self, key: str, choices: Collection[str], default: str = REQUIRED) -> str:
        """One of the format's own words, in any letter case."""
        return self.value(key, one_of(choices), next(iter(choices)), default)

    def entry(self, key: str, keys: Sequence[str]) -> "Entry":
        """A mapping within this one; an empty one if it is left out."""
        return self.nested(self.node(key), f"{self.what}, {key}" if self.what else key, keys)

    def nested(self, node: Node, what: str, keys: Sequence[str]) -> "Entry":
        """Any node within this entry, as an entry."""
        return Entry(node, what, keys, self.log, self._folder, self._times)

    def entries(
        self, key: str, what: str, keys: Sequence[str], synonyms: Synonyms | None = None
    ) -> list["Entry"]:
        """A list of mappings, a mapping of them by `keys[0]`, or the name of a table beside the file."""
        found = []
        for number, node in enumerate(self._records(key, keys, synonyms), 1):
            name = next((v.value for k, v in node.entries.items() if plain_name(k) == "name"), None)
            title = f"{what} {shown(name) if isinstance(name, str) else number}"
            found.append(self.nested(node, f"{self.what}, {title}" if self.what else title, keys))
        if any(entry.has(DATE) for entry in found):
            for entry in found:
                entry._is_among_dated = True
        return found

    def named(self, key: str, what: str, keys: Sequence[str]) -> dict[str, "Entry"]:
        """The same by their key "name", which must differ."""
        found: dict[str, Entry] = {}
        for entry in self.entries(key, what, keys):
            if (name := entry.text("name")) in found:
                entry.fault("name", f"the name is also used at {found[name].place}", "Rename or remove one")
            elif name:
                found[name] = entry
        return found

    def _records(self, key: str, keys: Sequence[str], synonyms: Synonyms | None) -> Sequence[Node]:
        node = self.node(key)
        if isinstance(node.value, Mapping):
            return [_with_key(keys[0], name, record) for name, record in node.value.items()]
        if isinstance(node, FrameNode):
            return node.records(key, keys, self.log, synonyms)
        if not isinstance(node.value, str):
            return [_named(item) if keys[0] == "name" else item for item in node.value or ()]
        try:
            return read_side_table(node, key, keys, self._folder, self.log, synonyms)
        except InputError as error:
            self.sound = False
            self.log.absorb(error)
            return ()

    def _parsed(self, key: str, node: Node, parse: Callable[[str], T], stand_in: T) -> T:
        if not isinstance(node.value, str):
            self._fault_at(node, f"{key} needs a single value here", "Check the brackets and the indentation")
            return stand_in
        try:
            value = parse(node.value)
        except BadValueError as error:
            hint = error.hint if isinstance(error, _UnknownNameError) else None
            self._fault_at(node, f"{key} {shown(node.value)} {error.problem}", error.fix, hint)
            return stand_in
        if isinstance(value, int | float) and may_be_thousands(node.value):
            self.log.warn(f"{key} {node.value} is read as {format_number(value)}, not as thousands")
        return value

    def _missing(self, key: str, stand_in: T) -> T:
        if key not in self._excused:
            self._excused.add(key)
            self.fault(None, f"{key} is missing", "Fill it in")
        return stand_in

    def _refuse_key(self, written: str, node: Node, keys: Sequence[str]) -> None:
        likely = closest(written, keys)
        self._excused.add(likely or written.partition(":")[0])
        fix = f"Did you mean {likely!r}?" if likely else f"Use one of: {', '.join(keys)}"
        if node.value is None and not likely:
            fix = (
                "Put a space after the ':'"
                if ":" in written
                else "Inside { }, put a list in [ ], and write decimals with a point"
            )
        self._fault_at(node, f"unknown key {shown(written)}", fix)

    def _fault_at(self, node: Node, message: str, fix: str | None, hint: Hint | None = None) -> None:
        self.sound = False
        self.log.add(
            Place(node.file, node.line), f"{self.what}: {message}" if self.what else message, fix, hint=hint
        )


class _UnknownNameError(BadValueError):
    def __init__(self, what: str, hint: Hint) -> None:
        super().__init__(f"is not a known {what}", f"Check the spelling, or add this {what}")
        self.hint = hint


def known(names: Collection[str], what: str) -> Callable[[str], str]:
    """A parser of references, as in `entry.values("tracks", known(tracks, "track"))`."""

    def parse(text: str) -> str:
        for name in (str(text), parse_id(text), f"{text}.0"):
            if name in names:
                return name
        if (name := as_typed(text)) in names:
            return name
        raise _UnknownNameError(what, Hint(text, names))

    return parse


@lru_cache(maxsize=256)
def _spellings(keys: tuple[str, ...]) -> dict[str, str]:
    return {plain_name(key): key for key in keys} | {key: key for key in keys}


def _parts(node: Node, split: Callable[[str], list[str]]) -> tuple[Node, ...]:
    """The items of a list, or of a text that stands for one."""
    if isinstance(node.value, tuple):
        return node.value
    if isinstance(node.value, str) and not isinstance(node.value, Formatted):
        return tuple(Node(part, node.file, node.line) for part in split(node.value))
    return (node,) if node.value else ()


def _with_key(key: str, name: str, record: Node) -> Node:
    if record.value is not None and not isinstance(record.value, Mapping):
        return record
    return Node({key: Node(name, record.file, record.line), **record.entries}, record.file, record.line)


def _named(record: Node) -> Node:
    """A name alone stands for a record that has nothing else."""
    return Node({"name": record}, record.file, record.line) if isinstance(record.value, str) else record
