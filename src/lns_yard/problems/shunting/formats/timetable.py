"""The trains, tasks and crews of an instance file."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from lns_yard.core.formatting import listed
from lns_yard.files.entries import DATE, Entry, known
from lns_yard.files.faults import shown
from lns_yard.files.scalars import one_of, within
from lns_yard.problems.shunting.formats.layout import clock_or_none, filled
from lns_yard.problems.shunting.instance import (
    ENDS,
    FOR_EVER,
    Arrival,
    Crew,
    Departure,
    Instance,
    Layout,
    Passing,
    Task,
    Unit,
    UnitType,
    Weights,
)

TIMETABLE_KEYS = ("arrivals", "departures", "tasks", "passing", "crews")
ANY = "any"
_TRAIN = ("name", "time", "platform", "track", "types", "units", DATE)


class Timetable:
    """Reads every train. `operations` has the entries with their usual duration and cost."""

    def __init__(
        self,
        top: Entry,
        layout: Layout,
        types: Mapping[str, UnitType],
        operations: Mapping[str, Entry],
        weights: Weights,
    ) -> None:
        self._layout = layout
        self._types = types
        self._weights = weights
        self._standing: Counter[str] = Counter()
        self._tasks: dict[str, dict[str, Task]] = {}
        self._task_rows: set[tuple[object, ...]] = set()
        self.units: dict[str, Unit] = {}
        leaving = top.named("departures", "departure", (*_TRAIN, "cancel_cost", "delay_cost"))
        coming = top.named("arrivals", "arrival", (*_TRAIN, "planned", "entered"))
        self._known_track = known(layout.tracks, "track")
        self._track_or_any = known({*layout.tracks, ANY}, "track")
        self._departure_or_any = known({*leaving, ANY}, "departure")
        self.arrivals = {name: self._arrival(name, entry) for name, entry in coming.items()}
        self._unit_or_any = known({*self.units, ANY}, "unit")
        self._unit_or_arrival = known({*self.units, *self.arrivals}, "unit or arrival")
        self.departures = {name: self._departure(entry) for name, entry in leaving.items()}
        for entry in top.entries("tasks", "task", ("unit", "operation", "duration", "cancel_cost")):
            self._add_tasks(entry, operations)
        passing = top.named(
            "passing", "passing train", ("name", "entry", "exit", "routes", "dwell", "delay_cost", DATE)
        )
        self.passing = {name: self._passing(entry) for name, entry in passing.items()}

    def _arrival(self, name: str, entry: Entry) -> Arrival:
        types = entry.values("types", known(self._types, "type"))
        units = _one_each(entry, "units", entry.values("units", str, ()), types)
        units = units or tuple(f"{name}/{number + 1}" for number in range(len(types)))
        planned = entry.values("planned", self._departure_or_any, ())
        planned = _one_each(entry, "planned", planned * len(types) if len(planned) == 1 else planned, types)
        for unit, kind, meant in zip(units, types, planned or (ANY,) * len(types), strict=False):
            if unit in self.units or unit == ANY:
                entry.fault("units", f"the unit name {unit!r} is taken", "Give each visit its own name")
            self.units[unit] = Unit(kind, self._tasks.setdefault(unit, {}), None if meant == ANY else meant)
        platform, track = self._place(entry, types)
        if track is not None and entry.sound:
            self._stand(entry, track, types)
        if entry.has("platform") == entry.has("track"):
            entry.fault(None, "it needs either a platform or a track", "Give stock in the yard a track")
        time = entry.time("time") if entry.has("platform") else entry.time("time", 0)
        return Arrival(time, units, platform, track, entry.optional("entered", one_of(ENDS)))

    def _stand(self, entry: Entry, name: str, types: Sequence[str]) -> None:
        track = self._layout.tracks[name]
        self._standing[name] += round(100 * self._length(types))
        if self._standing[name] > round(100 * track.length):
            message = f"{self._standing[name] / 100:g} m of stock stand on {name!r}, of {track.length:g} m"
            entry.fault("track", message, "Check the lengths, or move some of it")
        elif strangers := [kind for kind in types if kind not in track.types]:
            entry.fault("track", f"{name!r} does not admit the type {strangers[0]!r}", "Check its types")

    def _departure(self, entry: Entry) -> Departure:
        named = entry.values("units", self._unit_or_any, ())
        if named and ANY not in named and not entry.has("types"):
            types = tuple(self.units[unit].type for unit in named)
        else:
            types = entry.values("types", known(self._types, "type"))
        named = _one_each(entry, "units", named, types) or (ANY,) * len(types)
        for unit, kind in zip(named, types, strict=False):
            if entry.sound and unit != ANY and self.units[unit].type != kind:
                entry.fault("units", f"the unit {unit!r} is not of the type {kind!r}", "Check their order")
        if entry.has("platform") == entry.has("track"):
            fix = f"Give stock that stays a track, or 'track: {ANY}'"
            entry.fault(None, "it needs either a platform or a track", fix)
        return Departure(
            entry.time("time"),
            types,
            tuple(None if unit == ANY else unit for unit in named),
            *self._place(entry, types, anywhere=True),
            entry.number("cancel_cost", self._weights.cancelled_departure),
            entry.number("delay_cost", self._weights.delay),
        )

    def _place(
        self, entry: Entry, types: Sequence[str], *, anywhere: bool = False
    ) -> tuple[str | None, str | None]:
        layout = self._layout
        platform = entry.value("platform", known(layout.platforms, "platform"), "", "") or None
        track = entry.value("track", self._track_or_any if anywhere else self._known_track, "", "")
        if entry.sound and not types:
            entry.fault("types", "it has no units", "List their types from left to right")
        room = layout.platforms[platform].length if platform else None
        length = self._length(types)
        if room is not None and length > room + 1e-6:
            message = f"the train is {length:g} m long, and its track {platform!r} only {room:g} m"
            entry.fault("platform", message, "Shorten the train, or correct the track's length")
        return platform, track if track in layout.tracks else None

    def _length(self, types: Sequence[str]) -> float:
        return sum(self._types[kind].length for kind in types)

    def _add_tasks(self, entry: Entry, operations: Mapping[str, Entry]) -> None:
        """An arrival's name stands for all its units. A task that is listed twice takes twice as long."""
        names = entry.values("unit", self._unit_or_arrival)
        units = [u for name in names for u in ([name] if name in self.units else self.arrivals[name].units)]
        for operation in entry.values("operation", known(operations, "operation")):
            usual = operations[operation]
            timed = usual if usual.has("duration") and not entry.has("duration") else entry
            priced = entry if entry.has("cancel_cost") else usual
            duration = timed.value("duration", within(entry.duration_parser(), 1), 1)
            cost = priced.number("cancel_cost", self._weights.cancelled_operation)
            if (row := (names, operation, duration, cost)) in self._task_rows:
                entry.log.warn(
                    f"The task {shown(operation)} of {listed(map(shown, names))} is listed twice, "
                    "and so takes twice as long"
                )
            self._task_rows.add(row)
            for tasks in (self._tasks[unit] for unit in units if unit in self._tasks):
                before = tasks.get(operation, Task(0, 0))
                tasks[operation] = Task(before.duration + duration, before.cancel_cost + cost)

    def _passing(self, entry: Entry) -> Passing:
        routes = entry.values("routes", known(self._layout.routes, "route"))
        cost = entry.number("delay_cost", self._weights.delay)
        train = Passing(entry.time("entry"), entry.time("exit"), routes, entry.duration("dwell", 0), cost)
        if entry.sound and not routes:
            entry.fault("routes", "it has no route", "Name at least one")
        elif entry.sound and train.exit < train.entry:
            entry.fault("exit", "it is out before it enters", "Write a time on the next day as d2 00:10")
        return train


def _one_each(entry: Entry, key: str, values: tuple[str, ...], types: Sequence[str]) -> tuple[str, ...]:
    if entry.sound and values and len(values) != len(types):
        entry.fault(key, f"{key} has {len(values)} values for {len(types)} types", "Give one for each unit")
    return values


def read_crews(top: Entry, operations: Collection[str], tracks: Collection[str]) -> dict[str, Crew]:
    crews = {}
    everywhere = tuple(tracks)
    for name, entry in top.named(
        "crews", "crew", ("name", "skills", "from", "until", "tracks", DATE)
    ).items():
        crews[name] = Crew(
            entry.values("skills", known(operations, "operation")),
            *entry.interval(0, FOR_EVER),
            entry.values("tracks", known(tracks, "track"), everywhere),
        )
        if entry.sound and crews[name].end < crews[name].begin:
            entry.fault(
                "until", "the shift ends before it begins", "Write a time on the next day as d2 06:00"
            )
    return crews


def timetable_contents(instance: Instance) -> dict[str, Any]:
    """Costs that are the instance's weights are left out, so that they follow a change of those."""
    weights = instance.weights
    units, clock = instance.units, instance.clock
    tracks = tuple(instance.layout.tracks)

    def own(cost: float, usual: float) -> float | None:
        return None if cost == usual else cost

    def names(each: Sequence[str | None]) -> list[str] | None:
        return [name or ANY for name in each] if any(each) else None

    rows: dict[str, list[dict[str, Any]]] = {
        "arrivals": [
            {"name": name, "time": clock(a.time), "platform": a.platform, "track": a.track}
            | {"types": [units[unit].type for unit in a.units], "units": a.units, "entered": a.entered}
            | {"planned": names([units[unit].planned for unit in a.units])}
            for name, a in instance.arrivals.items()
        ],
        "departures": [
            {"name": name, "time": clock(d.time), "platform": d.platform}
            | {"track": None if d.platform else d.track or ANY, "types": d.types, "units": names(d.units)}
            | {"cancel_cost": own(d.cancel_cost, weights.cancelled_departure)}
            | {"delay_cost": own(d.delay_cost, weights.delay)}
            for name, d in instance.departures.items()
        ],
        "tasks": [
            {"unit": [name], "operation": [operation], "duration": task.duration}
            | {"cancel_cost": own(task.cancel_cost, weights.cancelled_operation)}
            for name, unit in units.items()
            for operation, task in unit.tasks.items()
        ],
        "crews": [
            {"name": name, "skills": c.skills, "from": clock(c.begin), "until": clock_or_none(c.end, clock)}
            | {"tracks": None if c.tracks == tracks else c.tracks}
            for name, c in instance.crews.items()
        ],
        "passing": [
            {"name": name, "entry": clock(p.entry), "exit": clock(p.exit), "routes": p.routes}
            | {"dwell": p.dwell or None, "delay_cost": own(p.delay_cost, weights.delay)}
            for name, p in instance.passing.items()
        ],
    }
    return {key: list(map(filled, table)) for key, table in rows.items()}
