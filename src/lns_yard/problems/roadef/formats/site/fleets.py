"""The fleets of a site file, the units of its trains, and the stock that it starts with."""

import re
from collections import Counter
from collections.abc import Callable, Mapping

from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import BadValueError, shown
from lns_yard.files.scalars import parse_id
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.instance import Category, InitialTrain, Resource, ResourceKind
from lns_yard.problems.roadef.invariants import LENGTH

Fleets = Mapping[str, Category]
Formation = tuple[frozenset[str], ...]
"""The fleets that each unit may be of, from left to right."""

ANY, NO_FLEET, ALTERNATIVE = "any", "none", " or "
HOUR = 3600
USUAL = Category("unit", 100.0, "all", 10_000.0, 240 * HOUR, 2 * HOUR, HOUR // 2)
MOST_UNITS = 1000
"""In one entry, which for stock may be a whole yard."""
_KEYS = ("name", "length", "group", "max_distance", "max_time", "distance_maintenance", "time_maintenance")
_COUNT = re.compile(r"(\d{1,4})(?:\s*[x\u00d7*]\s*|\s+)(.+)", re.IGNORECASE)


def read_fleets(top: Entry, draft: Draft) -> dict[str, Category]:
    """A file that lists none has one."""
    fleets = {}
    for name, entry in top.named("fleets", "fleet", _KEYS).items():
        draft.declare("category", name, entry.place)
        fleets[name] = Category(
            name,
            float(entry.number("length", USUAL.length, least=LENGTH.low, most=LENGTH.high)),
            entry.text("group", USUAL.group),
            float(entry.number("max_distance", USUAL.max_dbm)),
            entry.duration("max_time", USUAL.max_tbm),
            entry.duration("distance_maintenance", USUAL.maintenance_time_d),
            entry.duration("time_maintenance", USUAL.maintenance_time_t),
        )
    return fleets or {USUAL.name: USUAL}


def read_formation(entry: Entry, fleets: Fleets, *, is_choice: bool) -> Formation:
    """The keys `units` and `fleet`. Only a departure `is_choice`: it may take any of several fleets."""
    usual = entry.value("fleet", _fleets_parser(fleets), frozenset(fleets), frozenset(fleets))
    one_unit: Formation = (usual,)
    parts = entry.values("units", _units_parser(fleets, usual), (one_unit,))
    formation = tuple(unit for part in parts for unit in part)
    if entry.sound and not is_choice and any(len(unit) != 1 for unit in formation):
        fix = f"Name it under units, as in {shown(f'2 x {next(iter(fleets))}')}"
        entry.fault("units", "the fleet of its units is not given", fix)
    elif entry.sound and not formation:
        entry.fault("units", "it has no units", "List them, or remove the train")
    return formation if entry.sound else (frozenset([next(iter(fleets))]),)


def _fleets_parser(fleets: Fleets) -> Callable[[str], frozenset[str]]:
    """Reads "EMU", "EMU or DMU" or "any"."""
    fleet = known(fleets, "fleet")

    def parse(text: str) -> frozenset[str]:
        if text in fleets:
            return frozenset([str(text)])
        if text.casefold() in (ANY, NO_FLEET):
            return frozenset(fleets if text.casefold() == ANY else ())
        return frozenset(fleet(name.strip()) for name in text.split(ALTERNATIVE))

    return parse


def _units_parser(fleets: Fleets, usual: frozenset[str]) -> Callable[[str], Formation]:
    """Reads "EMU", "2 x EMU", "EMU+DMU" or a plain count. A fleet may be named by a number."""
    choice = _fleets_parser(fleets)

    def parse(text: str) -> Formation:
        if text in fleets or parse_id(text) in fleets:
            return (choice(text),)
        if "+" in text:
            return tuple(unit for part in text.split("+") for unit in parse(part.strip()))
        if parse_id(text).isdecimal() and len(parse_id(text)) <= 2:
            return _times(int(parse_id(text)), usual)
        match = _COUNT.fullmatch(text)
        if match is None or (text.partition(ALTERNATIVE)[0] in fleets and ALTERNATIVE in text):
            return (choice(text),)
        return _times(int(match[1]), choice(match[2]))

    return parse


def _times(count: int, unit: frozenset[str]) -> Formation:
    if not 1 <= count <= MOST_UNITS:
        raise BadValueError(f"counts {count} units", f"Use 1 to {MOST_UNITS}")
    return (unit,) * count


def unit_names(name: str, count: int) -> list[str]:
    return [name] if count == 1 else [f"{name}/{number}" for number in range(1, count + 1)]


def read_stock(
    top: Entry, draft: Draft, fleets: Fleets, resources: Mapping[str, Resource]
) -> dict[str, InitialTrain]:
    """Units without a name are numbered by their track."""
    places = {name: None for name, own in resources.items() if own.kind is not ResourceKind.TRACK_GROUP}
    keys = ("name", "units", "fleet", "track", "distance_left", "time_left")
    stock = {}
    standing = Counter[str]()
    for entry in top.entries("stock", "stock", keys):
        track = entry.value("track", known(places, "platform, siding, facility or yard"), "")
        formation = read_formation(entry, fleets, is_choice=False)
        numbers = range(standing[track] + 1, standing[track] + 1 + len(formation))
        standing[track] += len(formation)
        numbered = [f"{track}/{number}" for number in numbers]
        names = unit_names(entry.text("name"), len(formation)) if entry.has("name") else numbered
        for name, (fleet,) in zip(names, formation, strict=True):
            dbm, tbm = reserves_left(entry, fleets[fleet])
            if entry.sound and draft.declare("train", name, entry.place):
                stock[name] = InitialTrain(name, fleet, track, dbm, tbm)
    return stock


def reserves_left(entry: Entry, fleet: Category) -> tuple[float, int]:
    """The distance and the time before maintenance. By default a unit has just had it."""
    return float(entry.number("distance_left", fleet.max_dbm)), entry.duration("time_left", fleet.max_tbm)
