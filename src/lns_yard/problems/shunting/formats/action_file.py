"""A plan as the list of actions that the Robust-Rail-NL projects use."""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path as File
from typing import Any, NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog
from lns_yard.files.own_formats import refuse_stranger
from lns_yard.problems.shunting.formats.robust_rail import has_keys, objects, open_json, part, task_name
from lns_yard.problems.shunting.instance import Foreign, Instance, Path
from lns_yard.problems.shunting.paths import OPPOSITE, Tracer, course_of, times_of
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, YARD, Job, Movement, Piece, Plan
from lns_yard.problems.shunting.stays import stays_of
from lns_yard.problems.shunting.trains import course_taken, end_of, make_of_units

_OWN_ACTIONS = (
    "Move",
    "Arrive",
    "Exit",
    "Wait",
    "Split",
    "Combine",
    "Walking",
    "Break",
    "BeginMove",
    "EndMove",
)


def recognises(path: File) -> bool:
    return has_keys(path, "actions")


class _Action(NamedTuple):
    start: int
    end: int
    task: str
    units: Piece
    place: str
    entry: Entry


def read_actions(instance: Instance, path: File) -> Plan:
    if instance.foreign is None:
        fix = "Give the scenario that it was made for"
        raise InputError(Fault("is a plan for a Robust-Rail-NL scenario", str(path), fix=fix))
    top = open_json(path, FaultLog())
    return _Reader(instance, instance.foreign, top).plan


class _Reader:
    """A move's spare time is put on its last part, and its wait at a gateway on the gateway."""

    def __init__(self, instance: Instance, foreign: Foreign, top: Entry) -> None:
        self._instance, self._foreign, self._tracer = instance, foreign, Tracer(instance)
        self._names = {key: name for name, key in foreign.part_ids.items()}
        self._actions = sorted(map(self._action, objects(top, "actions", "action")), key=lambda own: own[:2])
        refuse_stranger(top, {unit for own in self._actions for unit in own.units}, instance.units, "unit")
        for own in self._actions if top.sound else ():
            if not own.units or not all(unit in instance.units for unit in own.units):
                own.entry.fault(None, "its members are not units of the scenario", "Check their ids")
        top.log.raise_faults()
        self._served = self._departures()
        movements = [m for own in self._actions if own.task == "Move" and (m := self._movement(own))]
        self.plan = Plan(self._pieces(), self._served, tuple(movements), self._jobs())
        top.log.raise_faults()

    def _action(self, entry: Entry) -> _Action:
        entry.what = "action"
        units = tuple(
            own.text("id", "0") for own in objects(part(entry, "shuntingUnit"), "members", "member")
        )
        place = self._names.get(entry.value("location", known(self._names, "track part"), "", "0"), "")
        times = entry.integer("startTime", 0), entry.integer("endTime", 0)
        return _Action(*times, task_name(part(entry, "taskType")), units, place, entry)

    def _pieces(self) -> tuple[Piece, ...]:
        """Neighbours belong together unless some action has one without the other."""
        groups, pieces = {frozenset(own.units) for own in self._actions}, list[Piece]()
        for arrival in self._instance.arrivals.values():
            pieces.append(arrival.units[:1])
            for unit in arrival.units[1:]:
                is_cut = any((unit in group) != (pieces[-1][-1] in group) for group in groups)
                pieces[-1:] = [pieces[-1], (unit,)] if is_cut else [(*pieces[-1], unit)]
        return tuple(pieces)

    def _departures(self) -> dict[str, Piece]:
        """An exit does not name its departure. It is the nearest in time of those that fit."""
        instance, served = self._instance, dict[str, Piece]()
        for own in (own for own in self._actions if own.task == "Exit"):
            types = tuple(instance.units[unit].type for unit in own.units)
            fits = [
                (d.types != types, d.time > own.end, abs(d.time - own.end), d.track != own.place, name)
                for name, d in instance.departures.items()
                if name not in served
                and d.platform == (own.place if own.place in instance.layout.platforms else None)
                and all(wanted in (None, unit) for wanted, unit in zip(d.units, own.units, strict=False))
            ]
            if fits:
                served[min(fits)[-1]] = own.units
            else:
                own.entry.fault(
                    None, f"no departure is left for this exit at {own.place!r}", "Check its location"
                )
        return served

    def _time_of(self, task: str, units: Piece, otherwise: int) -> int:
        return next((own.end for own in self._actions if (own.task, own.units) == (task, units)), otherwise)

    def _movement(self, own: _Action) -> Movement | None:
        instance, layout, chain = self._instance, self._instance.layout, [own.place]
        for resource in objects(own.entry, "resources", "action"):
            name = self._names.get(
                resource.value("trackPartId", known(self._names, "track part"), "", "0"), ""
            )
            joints = (f"{chain[-1]}~{name}", f"{name}~{chain[-1]}")
            chain += [*(joint for joint in joints if joint in layout.parts), name]
        if len(chain) == 1:
            return None
        comes, goes = chain[0] in layout.platforms, chain[-1] in layout.platforms
        parts = tuple(chain[not comes : len(chain) - (not goes)])
        if not parts or not all(name in layout.parts for name in chain):
            own.entry.fault(None, "it does not lead over the yard's track parts", "Check its resources")
            return None
        leaves = None if comes else self._tracer.side(chain[0], chain[1])
        enters = None if goes else OPPOSITE[self._tracer.side(chain[-2], chain[-1])]
        path, make = (
            self._tracer.traced(Path(chain[0], leaves, parts, chain[-1], enters)),
            make_of_units(instance, own.units),
        )
        times = [*times_of(course_of(instance, path, make.pace), own.start, make.reversal)[:-1], own.end]
        kind, train = YARD, None
        if comes:
            kind, train = ARRIVAL, instance.arrival_of[own.units[0]]
            times[0] = self._time_of("Arrive", own.units, own.start)
        elif goes:
            kind, train = (
                DEPARTURE,
                next((n for n, units in self._served.items() if units == own.units), None),
            )
            times[-1] = self._time_of("Exit", own.units, own.end)
        tracks = (None if comes else chain[0], leaves, None if goes else chain[-1], enters)
        return Movement(kind, train, own.units, parts, tuple(times), *tracks)

    def _jobs(self) -> tuple[Job, ...]:
        """Tasks of one kind on a piece's units become one job, by the first free crew of its facility."""
        jobs: dict[tuple[Piece, str], Job] = {}
        busy_until: dict[str, int] = defaultdict(int)
        for own in self._actions:
            if own.task not in _OWN_ACTIONS and (own.units, own.task) not in jobs:
                used = [r.text("facilityId", "0") for r in objects(own.entry, "resources", "action")]
                crews = [crew for crew, key in self._foreign.facilities.items() if key in used]
                crew = min(crews, key=busy_until.__getitem__, default="unknown")
                busy_until[crew] = own.end
                jobs[own.units, own.task] = Job(own.units, own.task, own.place, crew, own.start)
        return tuple(jobs.values())


def write_actions(instance: Instance, foreign: Foreign, plan: Plan, path: File) -> None:
    actions = sorted(_Writer(instance, foreign, plan).actions(), key=lambda own: own[:2])
    document = {"actions": [{"startTime": str(a), "endTime": str(b), **rest} for a, b, rest in actions]}
    write_atomically(path, json.dumps(document, indent=1) + "\n")


Timed = tuple[int, int, dict[str, Any]]


class _Writer:
    def __init__(self, instance: Instance, foreign: Foreign, plan: Plan) -> None:
        self._instance, self._foreign, self._plan = instance, foreign, plan
        self._stays, self._tracer = stays_of(instance, plan), Tracer(instance)
        self._ids: dict[Piece, str] = {}

    def _id(self, units: Piece) -> str:
        return self._ids.setdefault(units, str(len(self._ids)))

    def _fields(self, task: str, units: Piece, place: str, *parts: str, **more: object) -> dict[str, Any]:
        members = [
            {"id": unit, "type": self._foreign.types[self._instance.units[unit].type]} for unit in units
        ]
        return {
            "taskType": {"predefined" if task in _OWN_ACTIONS else "other": task},
            "shuntingUnit": {"id": self._id(units), "members": members, **more},
            "location": self._foreign.part_ids[place],
            "resources": [{"name": key, "trackPartId": key} for key in parts],
        }

    def actions(self) -> Iterator[Timed]:
        yield from self._stock()
        for m in self._plan.movements:
            yield from self._move(m)
        for piece, stays in self._stays.items():
            for stay in stays:
                time = stay.cut_until
                for job in stay.jobs:
                    yield from self._wait(piece, stay.track, time, job.start)
                    time = end_of(self._instance, job)
                    key = self._foreign.facilities.get(job.crew, "0")
                    resources = {"resources": [{"name": key, "facilityId": key}], "trainUnitIds": list(piece)}
                    yield job.start, time, self._fields(job.operation, piece, stay.track) | resources
                yield from self._wait(piece, stay.track, time, stay.joined_from if stay.went else time)
        yield from self._cuts_and_joins()

    def _wait(self, units: Piece, place: str, begin: int, end: int) -> list[Timed]:
        return [(begin, end, self._fields("Wait", units, place))] if begin < end else []

    def _stock(self) -> Iterator[Timed]:
        instance, sides = self._instance, self._foreign.sides
        for name, arrival in instance.arrivals.items():
            if arrival.track:
                side = sides[ARRIVAL, name]
                fields = self._fields("Arrive", arrival.units, arrival.track, side, standingType="InStanding")
                yield arrival.time, arrival.time, fields
        for name, units in self._plan.departures.items():
            if (departure := instance.departures[name]).platform is None:
                last = [stays[-1] for piece, stays in self._stays.items() if piece[0] in units]
                time = max(departure.time, *(stay.joined_until for stay in last))
                fields = self._fields(
                    "Exit", units, last[0].track, sides[DEPARTURE, name], standingType="OutStanding"
                )
                yield time, time, fields

    def _move(self, m: Movement) -> Iterator[Timed]:
        (course, _), ids, (begin, *_, end) = (
            course_taken(self._instance, self._tracer, m),
            self._foreign.part_ids,
            m.times,
        )
        origin, *rest = (name for name in (m.origin, *m.path, m.target) if name and name in ids)
        if m.kind == ARRIVAL:
            yield (
                begin,
                begin,
                self._fields("Arrive", m.units, origin, self._foreign.sides[m.kind, m.train or ""]),
            )
            yield from self._wait(m.units, origin, m.times[0], begin := m.times[1] - course[0].run)
        if m.kind == DEPARTURE:
            yield from self._wait(m.units, rest[-1], end := m.times[-2] + course[-1].run, m.times[-1])
        yield begin, end, self._fields("Move", m.units, origin, *(ids[name] for name in rest))
        if m.kind == DEPARTURE:
            side = self._foreign.sides[m.kind, m.train or ""]
            yield m.times[-1], m.times[-1], self._fields("Exit", m.units, rest[-1], side)

    def _cuts_and_joins(self) -> Iterator[Timed]:
        for arrival in self._instance.arrivals.values():
            if len(pieces := [piece for piece in self._stays if piece[0] in arrival.units]) > 1:
                stay, children = self._stays[pieces[0]][0], list(map(self._id, pieces))
                yield (
                    stay.begin,
                    stay.cut_until,
                    self._fields("Split", arrival.units, stay.track, childIDs=children),
                )
        for units in self._plan.departures.values():
            pieces = [piece for piece in self._stays if piece[0] in units]
            for piece in pieces if len(pieces) > 1 else ():
                stay = self._stays[piece][-1]
                fields = self._fields("Combine", piece, stay.track, childIDs=[self._id(units)])
                yield stay.joined_from, stay.joined_until, fields
