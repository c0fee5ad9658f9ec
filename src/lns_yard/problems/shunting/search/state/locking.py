"""Pins and frozen servicing, as tables."""

from typing import Any

from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.courses import holds_of
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, Job, Movement
from lns_yard.problems.shunting.search.state import tables as t
from lns_yard.problems.shunting.search.state.packing import Hold, Packed
from lns_yard.problems.shunting.search.state.routes import Routes, Way
from lns_yard.problems.shunting.sketch import Origin
from lns_yard.problems.shunting.trains import course_taken, path_of, tasks_of


class Pinned:
    """Packs an instance around its pinned movements, whose circuits are simply closed to all others."""

    def __init__(self, instance: Instance, network: Network, origin: Origin) -> None:
        self.origin = origin
        sketch = origin.sketch
        made = [step for step in sketch.priorities if isinstance(step, Movement) and step.units]
        routes = Routes(instance, network, (path_of(instance, m) for m in made))
        fixed = list[Hold]()
        self._ways: dict[Movement, int] = {}
        for m in (step for step in origin.pinned if isinstance(step, Movement)):
            course, reversal = course_taken(instance, m)
            fixed += holds_of(course, m.times, reversal)
            if m.units:
                self._ways[m] = routes.add_pinned(Way(path_of(instance, m), course, m), reversal)
        self.passing = tuple(m for m in origin.pinned if isinstance(m, Movement) and m.kind == PASSING)
        passers = [name for name in instance.passing if all(m.train != name for m in self.passing)]
        self.packed = Packed(
            instance, routes, passers, fixed, max(map(len, sketch.visits.values()), default=0)
        )

    def apply(self, s: t.State) -> None:
        packed = self.packed
        origin = self.origin
        trains = self.packed.instance.passing
        s.rules.now = origin.now
        s.rules.pins = len(origin.pinned) - len(self.passing)
        late = ((trains[m.train or ""], m.times[-1]) for m in self.passing)
        s.rules.fixed_cost = sum(train.delay_cost * max(0, time - train.exit) for train, time in late)
        for step in origin.pinned:
            for unit in step.units:
                # The past need not suit the evaluator.
                s.trains[s.units[packed.units[unit]].arrival].cut_end = NONE
            if isinstance(step, Job):
                self._pin_job(s, step)
            elif step.units:
                self._pin_movement(s, step)
        for piece in origin.whole:
            head = packed.units[piece[0]]
            done = {job.operation for job in origin.sketch.jobs if job.units == piece}
            as_array(s.units)["is_pinned"][head : head + len(piece)] = True
            s.units[head].most_stays = len(origin.sketch.visits[piece])
            for operation in tasks_of(packed.instance, piece).keys() - done:
                s.locks[head, packed.operations[operation]].track = NONE

    def _pin(self, s: t.State, activity: int, units: tuple[str, ...], **fields: Any) -> None:
        pin = as_array(s.pins)[activity]
        for name, value in (
            fields | {"activity": activity, "head": self.packed.units[units[0]], "units": len(units)}
        ).items():
            pin[name] = value

    def _pin_job(self, s: t.State, job: Job) -> None:
        packed = self.packed
        head = packed.units[job.units[0]]
        operation = packed.operations[job.operation]
        track = packed.tracks[job.track]
        activity = head * packed.stride + packed.stays + operation
        self._pin(s, activity, job.units, origin=track, target=NONE, end=NONE, start=job.start)
        as_array(s.locks)[head, operation] = track, packed.crews[job.crew]

    def _pin_movement(self, s: t.State, m: Movement) -> None:
        packed = self.packed
        activity = packed.units[m.units[0]] * packed.stride
        if m.kind == DEPARTURE:
            activity = s.trains[packed.departures[m.train or ""]].activity
            as_array(s.units)["is_pinned"][[packed.units[unit] for unit in m.units]] = True
        elif m.kind != ARRIVAL:
            activity += [visit.movement for visit in self.origin.sketch.visits[m.units]].index(m)
        places = {
            "origin": packed.routes.parts[m.origin or m.path[0]],
            "target": packed.tracks.get(m.target or "", NONE),
        }
        times = {"entry": m.times[0], "start": m.times[m.kind == ARRIVAL]}
        self._pin(s, activity, m.units, end=packed.end_number(m.enters), way=self._ways[m], **places, **times)


def freeze_servicing(s: t.State) -> None:
    """Each operation keeps its track and its crew, or stays cancelled."""
    locks = as_array(s.locks)
    events = as_array(s.kept_events)[: s.kept.activities]
    locks["track"][locks["track"] == t.FREE] = NONE
    for event in events[events["kind"] == t.WORK]:
        activity = s.activities[event.activity]
        crew = next(crew for crew in (activity.way, event.way, t.FREE) if crew != NONE)
        locks[event.head : event.head + event.units, s.roles[event.activity].number] = event.origin, crew
