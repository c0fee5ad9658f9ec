"""The rows of a site file's timetable, each as one arrival or one departure of a whole train."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from lns_yard.files.bare_times import names_its_day
from lns_yard.files.entries import DATE, Entry
from lns_yard.files.faults import BadValueError, shown
from lns_yard.files.scalars import SCIENTIFIC, as_typed, parse_id
from lns_yard.files.tables import plain_name
from lns_yard.files.times import DAY, format_day

ARRIVES, DEPARTS = "arrives", "departs"
_COLUMNS = (
    *("name", "movement", DATE, "time", ARRIVES, DEPARTS, "units", "fleet", "line", "platform", "forms"),
    *("dwell", "max_dwell", "maintenance", "distance_left", "time_left", "distance_needed", "time_needed"),
    *("left_as", "over", "unit", "coupled"),
)
_SYNONYMS = {
    "name": ("train", "headcode", "train number", "train no", "train id", "number", "service"),
    "movement": ("arrives or departs", "arrives/departs", "arrival/departure", "arr/dep", "a/d"),
    DATE: ("day",),
    ARRIVES: ("arrival", "arrival time", "arr"),
    DEPARTS: ("departure", "departure time", "dep"),
    "units": ("formation", "stock"),
    "fleet": ("class", "unit type"),
    "platform": ("plat", "track"),
    "forms": ("next working",),
}
_WORDS = dict.fromkeys((ARRIVES, "arrive", "arrival", "arr", "a", "in", "enter"), True)
_WORDS |= dict.fromkeys((DEPARTS, "depart", "departure", "dep", "d", "out", "leave"), False)
_LONGEST_NIGHT = 6 * 3600


@dataclass(eq=False)
class Row:
    """A line with both `arrives` and `departs` gives two."""

    entry: Entry
    written: str
    """The name in the table, which others may have too."""
    arrives: bool
    time: int
    name: str = ""
    """The same with its day, if an earlier train of its kind has that name."""
    suffix: str = ""
    """Tells an arrival from a departure of the same name."""


def read_rows(top: Entry) -> list[Row]:
    """In the order of the table."""
    entries = top.entries("timetable", "row", _COLUMNS, _SYNONYMS)
    if not top.has("timetable"):
        top.fault(None, "timetable is missing", "Name its table, as in 'timetable: timetable.csv'")
    if not _has_its_columns(entries):
        return []
    rows = [row for entry in entries for row in _rows_of(entry)]
    _name(rows, top)
    return rows


def _has_its_columns(entries: Sequence[Entry]) -> bool:
    """One fault for the table, and not one for each row."""
    needs = {
        "name": ("name",),
        "time": ("time", ARRIVES, DEPARTS),
        "movement": ("movement", ARRIVES, DEPARTS),
    }
    missing = [
        name for name, keys in needs.items() if not any(own.has(key) for own in entries for key in keys)
    ]
    if entries and missing:
        fix = "Title the columns name, movement and time; or name, arrives and departs"
        message = f"the timetable's column {' and '.join(missing)} is missing or empty"
        entries[0].log.add(entries[0].place, message, fix)
    return not missing


def _rows_of(entry: Entry) -> Iterator[Row]:
    name = as_typed(parse_id(entry.text("name")))
    if SCIENTIFIC.fullmatch(entry.text("name")):
        entry.log.warn(
            f"The train {name} may be a headcode such as 2E05 that a spreadsheet took for a number"
        )
    entry.what = f"train {shown(name)}" if name else entry.what
    if entry.has(ARRIVES) or entry.has(DEPARTS):
        if entry.has("time"):
            entry.fault("time", f"it has a time beside {ARRIVES} or {DEPARTS}", "Keep one of them")
        keys = {key == ARRIVES: key for key in (ARRIVES, DEPARTS) if entry.has(key)}
    else:
        keys = {entry.value("movement", _parse_movement, True): "time"}
    times = {}
    for arrives, key in keys.items():
        entry.require_date(key)
        times[arrives] = entry.time(key)
    if entry.sound and len(times) == 2 and times[False] < times[True]:
        times[False] += DAY
        if names_its_day(entry.text(DEPARTS)) or not 0 <= times[False] - times[True] <= _LONGEST_NIGHT:
            entry.fault(DEPARTS, "it departs before it arrives", "Give each movement a row with its own day")
    if entry.sound:
        yield from (Row(entry, name, arrives, time) for arrives, time in times.items())


def read_names(
    entry: Entry, key: str, parse: Callable[[str], str], default: tuple[str, ...]
) -> tuple[str, ...]:
    """A list, which planners also write as "1/2". A name may have a stroke of its own."""

    def parse_strokes(text: str) -> tuple[str, ...]:
        try:
            return (parse(text),)
        except BadValueError:
            if "/" not in text:
                raise
        return tuple(parse(name.strip()) for name in text.split("/"))

    return tuple(name for names in entry.values(key, parse_strokes, (default,)) for name in names)


def _parse_movement(text: str) -> bool:
    """Whether the train arrives."""
    if plain_name(text) not in _WORDS:
        raise BadValueError(f"is neither {ARRIVES} nor {DEPARTS}", f"Write {ARRIVES} or {DEPARTS}")
    return _WORDS[plain_name(text)]


def _name(rows: Sequence[Row], top: Entry) -> None:
    """A number that comes again, as it does each day, is another train."""
    namesakes: dict[tuple[str, bool], list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.time):
        namesakes[row.written, row.arrives].append(row)
    for (written, arrives), own in namesakes.items():
        suffix = (" arr" if arrives else " dep") if (written, not arrives) in namesakes else ""
        own[0].name, own[0].suffix = written, suffix
        for number, (before, row) in enumerate(pairwise(own), 2):
            if row.time == before.time:
                fix = "Remove one, or give each its day in a column date. Coupled units have one row"
                where = f", here and at {before.entry.place}" if before.entry.place.line else ""
                row.entry.fault(None, f"it is listed twice{where}", fix)
            day = row.time // DAY
            mark = format_day(day, top.start_date) if day > before.time // DAY else number
            row.name, row.suffix = f"{written} ({mark})", suffix
