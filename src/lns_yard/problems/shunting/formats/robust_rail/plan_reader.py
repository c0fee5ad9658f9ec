"""Reads the list of actions that the Robust-Rail-NL projects use as a plan, in any dialect."""

from collections import defaultdict
from pathlib import Path as File
from typing import NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog
from lns_yard.files.own_formats import refuse_stranger
from lns_yard.files.scalars import parse_id
from lns_yard.problems.shunting.courses import course_of, times_of
from lns_yard.problems.shunting.formats.robust_rail import actions as kinds
from lns_yard.problems.shunting.formats.robust_rail.entries import (
    first_key,
    has_keys,
    identifier,
    objects,
    open_json,
    part,
    task_name,
)
from lns_yard.problems.shunting.instance import LEFT, RIGHT, Instance, Path
from lns_yard.problems.shunting.paths import traced
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, YARD, Job, Movement, Piece, Plan
from lns_yard.problems.shunting.scenario import HEAD_FIRST, Scenario
from lns_yard.problems.shunting.trains import formation_of

_NO_TASKS = (*kinds.PREDEFINED, "Setback", "Walking", "Break", "BeginMove", "EndMove")


def recognises(path: File) -> bool:
    return has_keys(path, "actions")


class _Action(NamedTuple):
    start: int
    end: int
    task: str
    units: Piece
    """As they are listed."""
    place: str
    entry: Entry


def read_actions(instance: Instance, path: File) -> Plan:
    if instance.scenario is None:
        fix = "Give the scenario that it was made for"
        raise InputError(Fault("is a plan for a Robust-Rail-NL scenario", str(path), fix=fix))
    return _Reader(instance, instance.scenario, open_json(path, FaultLog())).plan


class _Reader:
    """A move's spare time is put on its last part, and its wait at a gateway on the gateway."""

    def __init__(self, instance: Instance, scenario: Scenario, top: Entry) -> None:
        self._instance = instance
        self._scenario = scenario
        self._names = {key: name for name, key in scenario.part_ids.items()}
        self._numbers = {unit: number for number, unit in enumerate(instance.units)}
        self._actions = sorted(map(self._action, objects(top, "actions", "action")), key=lambda own: own[:2])
        refuse_stranger(top, {unit for own in self._actions for unit in own.units}, instance.units, "unit")
        if top.sound:
            for own in self._actions:
                if not own.units or not all(unit in instance.units for unit in own.units):
                    own.entry.fault(None, "its members are not units of the scenario", "Check their ids")
        top.log.raise_faults()
        self._ends = {(own.task, frozenset(own.units)): own.end for own in reversed(self._actions)}
        pieces = self._pieces()
        self._piece_of = {unit: piece for piece in pieces for unit in piece}
        self._served = self._departures()
        self._departure_of = {frozenset(units): name for name, units in self._served.items()}
        movements = [m for own in self._actions if own.task == kinds.MOVE and (m := self._movement(own))]
        self.plan = Plan(pieces, self._served, tuple(movements), self._jobs())
        top.log.raise_faults()

    def _action(self, entry: Entry) -> _Action:
        entry.what = "action"
        train = part(entry, "shuntingUnit")
        units = train.values("memberIDs", parse_id, ()) or tuple(
            map(identifier, objects(train, "members", "member"))
        )
        times = entry.integer("startTime", 0), entry.integer("endTime", 0)
        return _Action(
            *times, task_name(part(entry, "taskType")), units, self._part(entry, "location"), entry
        )

    def _part(self, entry: Entry, key: str) -> str:
        return self._names.get(entry.value(key, known(self._names, "track part"), "", "0"), "")

    def _in_order(self, units: Piece) -> Piece:
        """Those of one arrival, from left to right."""
        return tuple(sorted(units, key=self._numbers.__getitem__))

    def _pieces(self) -> tuple[Piece, ...]:
        """Neighbours belong together unless some action has one without the other."""
        groups: dict[str, set[frozenset[str]]] = defaultdict(set)
        for own in self._actions:
            for unit in own.units:
                groups[unit].add(frozenset(own.units))
        pieces: list[Piece] = []
        for arrival in self._instance.arrivals.values():
            pieces.append(arrival.units[:1])
            for unit in arrival.units[1:]:
                if groups[unit] == groups[pieces[-1][-1]]:
                    pieces[-1] += (unit,)
                else:
                    pieces.append((unit,))
        return tuple(pieces)

    def _departures(self) -> dict[str, Piece]:
        """An exit does not name its departure. It is the nearest in time of those that fit."""
        instance = self._instance
        served = dict[str, Piece]()
        waiting = dict(instance.departures)
        by_time: dict[int, list[str]] = defaultdict(list)
        for name, departure in waiting.items():
            by_time[departure.time].append(name)
        for own in (own for own in self._actions if own.task in (kinds.EXIT, kinds.STAND_OUT)):
            fits = [fit for name in by_time[own.end] if name in waiting and (fit := self._fit(own, name))]
            if not fits or any(min(fits)[0]):
                fits = [fit for name in waiting if (fit := self._fit(own, name))]
            if fits:
                _, name, units = min(fits)
                served[name] = units
                del waiting[name]
            else:
                own.entry.fault(
                    None, f"no departure is left for this exit at {own.place!r}", "Check its location"
                )
        return served

    def _fit(self, own: _Action, name: str) -> tuple[tuple[int, ...], str, Piece] | None:
        """How far an exit is from being this departure's, and its units from left to right."""
        instance = self._instance
        departure = self._instance.departures[name]
        if departure.platform != (own.place if own.place in instance.layout.platforms else None):
            return None
        units = own.units
        if self._scenario.schema >= HEAD_FIRST and departure.platform:
            is_reversed = self._scenario.exit_end(name, own.place) == RIGHT
        else:
            is_reversed = not self._scenario.is_release_1 and own.place in self._scenario.turned
        if is_reversed:
            units = units[::-1]
        if not self._is_whole(units) and self._is_whole(units[::-1]):
            units = units[::-1]
        if any(wanted not in (None, unit) for wanted, unit in zip(departure.units, units, strict=False)):
            return None
        types = tuple(instance.units[unit].type for unit in units)
        is_elsewhere = departure.track not in (None, own.place)
        distance = (
            departure.types != types,
            departure.time > own.end,
            abs(departure.time - own.end),
            is_elsewhere,
        )
        return distance, name, units

    def _is_whole(self, units: Piece) -> bool:
        return sum(dict.fromkeys(self._piece_of[unit] for unit in units), ()) == units

    def _chain(self, own: _Action) -> list[str]:
        """A move's parts, with the circuits that we put between two tracks."""
        chain = [own.place]
        for resource in objects(own.entry, "resources", "action"):
            name = self._part(resource, first_key(resource, "trackPartId", "id"))
            joints = (f"{chain[-1]}~{name}", f"{name}~{chain[-1]}")
            chain += [*(joint for joint in joints if joint in self._instance.layout.parts), name]
        return chain

    def _movement(self, own: _Action) -> Movement | None:
        instance = self._instance
        layout = self._instance.layout
        chain = self._chain(own)
        if len(chain) == 1:
            return None
        comes = chain[0] in layout.platforms
        goes = chain[-1] in layout.platforms
        parts = tuple(chain[0 if comes else 1 : None if goes else -1])
        if not parts or not all(name in layout.parts for name in chain):
            own.entry.fault(None, "it does not lead over the yard's track parts", "Check its resources")
            return None
        leaves = None if comes else layout.side(chain[0], chain[1]) or LEFT
        enters = None if goes else layout.side(chain[-1], chain[-2]) or RIGHT
        path = traced(layout, Path(chain[0], leaves, parts, chain[-1], enters))
        formation = formation_of(instance, own.units)
        course = course_of(instance, path, formation.pace)
        members = frozenset(own.units)
        sets_off = own.start + instance.parameters.start_up
        times = times_of(
            course, sets_off - (instance.parameters.arrival_dwell if comes else 0), formation.reversal
        )
        times[-1] = own.end + (instance.parameters.dwell if goes else 0)
        kind = YARD
        train = None
        units = self._in_order(own.units)
        if comes:
            kind = ARRIVAL
            train = instance.arrival_of[units[0]]
            times[0] = self._ends.get((kinds.ARRIVE, members), own.start)
        elif goes:
            kind = DEPARTURE
            train = self._departure_of.get(members)
            units = self._served.get(train or "", own.units)
            if len(parts) > 1:
                times[-2] = max(times[-2], times[-1] - course.steps[-1].run)
            times[-1] = self._ends.get((kinds.EXIT, members), times[-1])
        tracks = (None if comes else chain[0], leaves, None if goes else chain[-1], enters)
        return Movement(kind, train, units, parts, tuple(times), *tracks)

    def _jobs(self) -> tuple[Job, ...]:
        """Tasks of one kind on a piece's units become one job, by the first free crew of its facility."""
        jobs: dict[tuple[Piece, str], Job] = {}
        busy_until: dict[str, int] = defaultdict(int)
        for own in (own for own in self._actions if own.task not in _NO_TASKS):
            units = self._in_order(own.units)
            if (units, own.task) not in jobs:
                resources = objects(own.entry, "resources", "action")
                used = [identifier(each, first_key(each, "facilityId", "id")) for each in resources]
                crews = [crew for crew, key in self._scenario.facilities.items() if key in used]
                crew = min(crews, key=busy_until.__getitem__, default="unknown")
                jobs[units, own.task] = Job(units, own.task, own.place, crew, own.start)
            busy_until[jobs[units, own.task].crew] = own.end
        return tuple(jobs.values())
