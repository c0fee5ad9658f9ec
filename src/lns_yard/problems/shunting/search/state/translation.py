"""Writes a sketch into the state, and reads the best plan out of it."""

import random
from collections.abc import Iterator
from typing import Any

from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.courses import times_of
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, YARD, Job, Movement, Piece, Plan
from lns_yard.problems.shunting.search.state import tables as t
from lns_yard.problems.shunting.search.state.packing import Packed
from lns_yard.problems.shunting.sketch import Sketch
from lns_yard.problems.shunting.trains import admits, crews_for, formation_of, path_of, tasks_of

_KINDS = {t.ARRIVE: ARRIVAL, t.SHUNT: YARD, t.DEPART: DEPARTURE}


def write_matching(packed: Packed, s: t.State, sketch: Sketch) -> None:
    """A cut is forced only where the matching does not make it."""
    pieces, holders = as_array(s.pieces), as_array(s.holders)
    pieces["slot"] = NONE
    holders[:] = NONE
    for name, units in sketch.departures.items():
        for slot, unit in enumerate(units, s.trains[packed.departures[name]].first):
            pieces["slot"][packed.units[unit]] = slot
            holders[slot] = packed.units[unit]
    pieces["cut"] = False
    for head in (packed.units[piece[0]] for piece in sketch.pieces):
        left, own = (int(pieces["slot"][unit]) for unit in (max(head - 1, 0), head))
        are_neighbours = (
            own == left + 1 and left != NONE and s.slots[own].departure == s.slots[left].departure
        )
        pieces["cut"][head] = are_neighbours or own == left == NONE


def write_sketch(packed: Packed, s: t.State, sketch: Sketch, rng: random.Random) -> None:
    """The state has then to be loaded, unless the sketch is that of a valid plan."""
    instance = packed.instance
    activities = as_array(s.activities)
    write_matching(packed, s, sketch)
    activities[:] = (t.FRESH, NONE, 0, 0, NONE, NONE, False, False)
    as_array(s.pieces)["head"] = range(len(s.pieces))
    as_array(s.pieces)["stays"] = 1
    as_array(s.jobs)["duration"] = 1  # so that loading takes no operation for a new one
    for train in as_array(s.trains):
        activities[train.activity].priority = train.priority
    for arrival in instance.arrivals.values():
        activity = activities[packed.units[arrival.units[0]] * packed.stride]
        activity.track = packed.tracks[arrival.track or _first_track(packed, arrival.units, sketch, rng)]
        activity.end = packed.end_number(arrival.entered) if arrival.track else rng.randrange(2)
    for piece, visits in sketch.visits.items():
        s.pieces[packed.units[piece[0]]].stays = min(len(visits), packed.stays)
        for number, visit in enumerate(visits[: packed.stays]):
            arrival = instance.arrivals[instance.arrival_of[piece[0]]]
            if number or arrival.platform:
                activity = activities[
                    packed.units[piece[0] if number else arrival.units[0]] * packed.stride + number
                ]
                activity.track = packed.tracks[visit.track]
                activity.priority = visit.time
                activity.end = _open_end(packed, visit.track, rng)
                if visit.movement:
                    _follow(packed, activity, visit.movement, sketch)
    _write_jobs(packed, activities, sketch)
    passers = {name: number for number, name in enumerate(packed.passers)}
    for m in sketch.movements:
        if m.kind == DEPARTURE:
            _follow(packed, activities[s.trains[packed.departures[m.train or ""]].activity], m, sketch)
        elif m.train in passers:
            routes = (r for r in instance.passing[m.train].routes if instance.layout.routes[r] == m.path)
            run = s.runs[passers[m.train]]
            run.path = packed.routes.through.get(next(routes, ""), NONE)
            run.start = m.times[0]


def _open_end(packed: Packed, track: str, rng: random.Random) -> int:
    columns = {column for _, column in packed.routes.families}
    return rng.choice([end for end in (0, 1) if 2 * packed.tracks[track] + end in columns] or [0])


def _first_track(packed: Packed, units: Piece, sketch: Sketch, rng: random.Random) -> str:
    """One for the train's first operation, if it can be."""
    instance = packed.instance
    formation = formation_of(packed.instance, units)
    tracks = [name for name in packed.tracks if admits(instance, name, formation)] or list(packed.tracks)
    wanted = [job.track for job in sorted(sketch.jobs, key=lambda job: job.start) if job.units[0] in units][
        :1
    ]
    wanted += (
        n
        for operation in list(tasks_of(instance, units))[:1]
        for n in tracks
        if crews_for(instance, operation, n)
    )
    suitable = [name for name in wanted if name in tracks]
    return suitable[0] if suitable and sketch.jobs else rng.choice(suitable or tracks)


def _follow(packed: Packed, activity: Any, m: Movement, sketch: Sketch) -> None:
    activity.wished_time, activity.end = m.times[m.kind == ARRIVAL], packed.end_number(m.enters)
    activity.priority = sketch.priorities.get(m, activity.wished_time)
    pace = formation_of(packed.instance, m.units).pace
    activity.way = packed.routes.numbers.get((path_of(packed.instance, m), pace), NONE)


def _write_jobs(packed: Packed, activities: Any, sketch: Sketch) -> None:
    def activity_of(piece: Piece, operation: str) -> Any:
        return activities[
            packed.units[piece[0]] * packed.stride + packed.stays + packed.operations[operation]
        ]

    for job in sketch.jobs:
        activity = activity_of(job.units, job.operation)
        visits = sketch.visits.get(job.units, [])
        there = [
            n
            for n, visit in enumerate(visits)
            if visit.track == job.track and (visit.time <= job.start or not n)
        ]
        activity.priority = sketch.priorities.get(job, job.start)
        activity.stay = max(there, default=NONE)
        activity.way = packed.crews[job.crew]
        activity.wished_time = job.start if job in sketch.priorities else NONE
    for piece, operation in sketch.dropped:
        activity_of(piece, operation).skipped = True


def served_by(packed: Packed, pieces: Any) -> dict[str, Piece]:
    """The units of each departure that is served."""
    holders = dict(zip(pieces["slot"].tolist(), packed.units, strict=True))
    first = 0
    served = {}
    for name, departure in packed.instance.departures.items():
        if first in holders:
            served[name] = tuple(holders[first + at] for at in range(len(departure.types)))
        first += len(departure.types)
    return served


def best_plan(packed: Packed, s: t.State, pinned_passing: tuple[Movement, ...]) -> Plan:
    units = list(packed.units)
    heads = as_array(s.best_pieces)
    pieces = tuple(tuple(units[n : n + own.units]) for n, own in enumerate(heads) if own.head == n)
    departures = served_by(packed, heads)
    events = as_array(s.best_events)[: s.best.activities]
    names = [*packed.arrivals, *packed.departures]
    movements = []
    jobs = []
    for event in events:
        role = s.roles[event.activity]
        own = (
            departures[names[role.train]]
            if event.kind == t.DEPART
            else tuple(units[event.head :][: event.units])
        )
        if event.kind != t.WORK:
            movements.append(
                _movement(packed, event, None if event.kind == t.SHUNT else names[role.train], own)
            )
        elif event.way != NONE:
            facts = (packed.operations, role.number), (packed.tracks, event.origin), (packed.crews, event.way)
            operation, track, crew = (list(numbers)[number] for numbers, number in facts)
            jobs.append(Job(own, operation, track, crew, int(event.start)))
    movements += (*_passing(packed, s), *pinned_passing)
    # Events of one moment on one track are checked in the order of this list.
    return Plan(pieces, departures, _by_time(movements), tuple(sorted(jobs, key=lambda job: job.start)))


def _by_time(movements: list[Movement]) -> tuple[Movement, ...]:
    """By their starts, unless two of them end on one track at one moment."""
    ends = [(m.target, m.times[-1]) for m in movements if m.target]
    return tuple(sorted(movements, key=lambda m: m.times[0]) if len(set(ends)) == len(ends) else movements)


def _movement(packed: Packed, event: Any, train: str | None, units: Piece) -> Movement:
    path, course, pinned = packed.routes.ways[int(event.way)]
    if pinned:
        return pinned
    assert path is not None
    comes = bool(event.kind == t.ARRIVE)
    times = times_of(course, int(event.start) - comes * course.steps[0].run, int(event.reversal))
    times[0] = int(event.entry) if comes else times[0]
    times[-1] = int(event.finish)
    tracks = (
        path.origin if path.leaves else None,
        path.leaves,
        path.target if path.enters else None,
        path.enters,
    )
    return Movement(_KINDS[event.kind], train, units, path.parts, tuple(times), *tracks)


def _passing(packed: Packed, s: t.State) -> Iterator[Movement]:
    runs = (*as_array(s.best_runs), *as_array(s.best_detours)[: s.best.detours])
    for number, run in {int(run.passer): run for run in runs}.items():
        name = packed.passers[number]
        course = packed.routes.ways[run.path].course
        times = times_of(course, int(run.start), packed.instance.passing[name].dwell)
        yield Movement(PASSING, name, (), course.parts, tuple(times))
