"""Reads a site file as the instance that the challenge's tables would give."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from lns_yard.files.dates import START_DATE
from lns_yard.files.entries import DATE, Entry, known
from lns_yard.files.faults import BadValueError
from lns_yard.files.forgotten_days import warn_of_order
from lns_yard.files.own_formats import Format
from lns_yard.files.times import DAY
from lns_yard.problems.base import Source
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.formats.schema import parse_gate
from lns_yard.problems.roadef.formats.site.fleets import read_fleets, read_stock
from lns_yard.problems.roadef.formats.site.layout import LAYOUT_KEYS, Layout, with_usual_sizes
from lns_yard.problems.roadef.formats.site.parameters import PARAMETER_KEYS, read_parameters, with_site_keys
from lns_yard.problems.roadef.formats.site.rows import read_rows
from lns_yard.problems.roadef.formats.site.timetable import USUAL_DWELLS, Timetable
from lns_yard.problems.roadef.instance import Closure, Gate, ImposedMove, Instance, ResourceKind
from lns_yard.problems.roadef.invariants import MAX_COUNT, report_flaws

_LISTS = ("fleets", "stock", "closures", "passing", "timetable")
SITE = Format("roadef", "instance", 1, (START_DATE, *PARAMETER_KEYS, *USUAL_DWELLS, *LAYOUT_KEYS, *_LISTS))


def is_site(source: Source) -> bool:
    """Plain data is a site if it has links, which the challenge's tables do not."""
    return SITE.recognises(source) if isinstance(source, Path) else "links" in source


def read_site(source: Source, overrides: Mapping[str, str]) -> Instance:
    return SITE.read(source, _instance, with_site_keys(overrides))


def _instance(top: Entry) -> Instance:
    draft = Draft({}, top.log, top.start_date)
    fleets = read_fleets(top, draft)
    layout = Layout(top, draft, fleets)
    rows = read_rows(top)
    parameters = read_parameters(top, 1 + max((row.time for row in rows), default=0) // DAY)
    timetable = Timetable(top, rows, draft, layout, fleets, parameters)
    resources = {
        name: with_usual_sizes(resource, fleets, timetable.longest_train)
        for name, resource in layout.resources.items()
    }
    instance = Instance(
        parameters=parameters,
        categories=fleets,
        resources=resources,
        arrivals=timetable.arrivals,
        departures=timetable.departures,
        initial_trains=read_stock(top, draft, fleets, resources),
        joint_arrivals=timetable.joints[True],
        joint_departures=timetable.joints[False],
        reuses=timetable.reuses,
        closures=tuple(_closures(top, draft, layout, parameters.days)),
        imposed_moves=tuple(_passing_trains(top, draft, layout)),
        start_date=top.start_date,
    )
    top.log.raise_faults()
    report_flaws(instance, draft.places, top.log)
    top.log.raise_faults()
    warn_of_order({row.name: row.time for row in rows}, "train", top.log, instance.clock)
    return replace(instance, warnings=top.log.warnings)


def _closures(top: Entry, draft: Draft, layout: Layout, days: int) -> Iterator[Closure]:
    """Without times it is closed throughout. A yard loses all its places, unless some are given."""
    places = layout.names(*(kind for kind in ResourceKind if kind is not ResourceKind.TRACK_GROUP))
    entries = top.entries("closures", "closure", ("resource", "from", "until", "places", DATE))
    for number, entry in enumerate(entries, 1):
        name = entry.value("resource", known(places, "platform, siding, facility or yard"), "")
        entry.require_date("from")
        begin, end = entry.interval(0, days * DAY)
        is_yard = entry.sound and layout.resources[name].kind is ResourceKind.YARD
        if entry.sound and entry.has("places") and not is_yard:
            entry.fault("places", "only a yard has places", "Remove it")
        taken = (
            entry.integer("places", layout.resources[name].capacity or 0, most=MAX_COUNT) if is_yard else 0
        )
        draft.places["closure", str(number)] = entry.place
        yield Closure(name, begin, end, taken)


def _passing_trains(top: Entry, draft: Draft, layout: Layout) -> Iterator[ImposedMove]:
    throat = known(layout.names(ResourceKind.TRACK_GROUP), "throat")
    entries = top.entries("passing", "passing train", ("throat", "time", "from", "to", DATE))
    for number, entry in enumerate(entries, 1):
        name = entry.value("throat", throat, "")
        entry.require_date("time")
        time = entry.time("time")
        if entry.sound:
            gates = (entry.value(key, _gate_parser(layout, name), Gate("A", 1)) for key in ("from", "to"))
            draft.places["imposed move", str(number)] = entry.place
            yield ImposedMove(name, time, *gates)


def _gate_parser(layout: Layout, throat: str) -> Callable[[str], Gate]:
    """Reads the name of a neighbour of the throat, or one of its gates."""

    def parse(text: str) -> Gate:
        try:
            return layout.gate_to.get((throat, text)) or parse_gate(text)
        except BadValueError:
            raise BadValueError(f"has no link to {throat}", "Name a part or a line next to it") from None

    return parse
