"""A start plan: what of it still makes sense, and what its pins hold."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from lns_yard.core.verdict import Verdict, Violation
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, Job, Movement, Piece, Plan
from lns_yard.problems.shunting.sketch import Origin, Sketch, Visit
from lns_yard.problems.shunting.stays import stays_of
from lns_yard.problems.shunting.trains import tasks_of
from lns_yard.search.engine import Engine
from lns_yard.search.start import Pins, StartNote

if TYPE_CHECKING:
    from lns_yard.problems.shunting.search.sub_mips import Models

_UNREADABLE = ("cutting", "matching", "continuity", "path")
Step = Movement | Job


class WarmStart:
    """See `Start`. `models` makes those of the instance, and may keep them for several starts."""

    fallback = None

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        verdict: Verdict,
        pins: Pins,
        judge: Callable[[Plan], Verdict],
        models: Callable[[], "Models"] | None = None,
    ) -> None:
        self._instance = instance
        self._plan = plan
        self._models = models
        self.judge = judge
        self.is_pinned = bool(pins)
        violations = verdict.violations
        reasons = {name: violation.message for violation in reversed(violations) for name in violation.trains}
        self._lost = {
            name for violation in violations if violation.rule in _UNREADABLE for name in violation.trains
        }
        self.notes = [
            StartNote(name, "dropped" if name in self._lost else "unrouted", reason)
            for name, reason in reasons.items()
        ]
        self._stays = {p: own for p, own in stays_of(instance, plan).items() if self._lost.isdisjoint(p)}
        sketch = self._sketch()
        now = pins.time()
        whole = self._named(pins)
        late = {u for m in plan.movements if m.kind == ARRIVAL and self._has_not_come(m) for u in m.units}
        pinned = [
            step
            for step in sketch.priorities
            if not whole.isdisjoint(_names(step))
            or (now is not None and _start(step) < now and late.isdisjoint(step.units))
        ]
        if stuck := [
            b.message
            for b in violations
            if (b.trains and whole.issuperset(b.trains)) or self._is_past(b, now, late)
        ]:
            raise pins.refusal(stuck)
        self._origin = Origin(sketch, pinned, [p for p in self._stays if p[0] in whole], now or 0)

    def _has_not_come(self, m: Movement) -> bool:
        arrival = self._instance.arrivals.get(m.train or "")
        return arrival is not None and m.times[0] < arrival.time

    def _is_past(self, violation: Violation, now: int | None, late: set[str]) -> bool:
        """Whether everything that it could be about is pinned."""
        if now is None or violation.time is None or not late.isdisjoint(violation.trains):
            return False
        steps: list[Step] = [*self._plan.movements, *self._plan.jobs]
        begun = (step for step in steps if _start(step) <= violation.time)
        own = [step for step in begun if not set(violation.trains).isdisjoint(_names(step))]
        is_under_way = any(isinstance(step, Movement) and step.times[-1] > violation.time for step in own)
        return (
            bool(own) and all(_start(step) < now for step in own) and (violation.time < now or is_under_way)
        )

    def _named(self, pins: Pins) -> set[str]:
        """The passing trains that are pinned, and the units of each piece that is."""
        instance = self._instance
        members = {name: (name,) for name in (*instance.passing, *instance.units)}
        groups = (
            members
            | {name: own.units for name, own in instance.arrivals.items()}
            | dict(self._plan.departures)
        )
        names = {member for name in pins.names(groups) for member in groups[name]}
        return names.union(*(piece for piece in self._plan.pieces if not names.isdisjoint(piece)))

    def _sketch(self) -> Sketch:
        instance = self._instance
        plan = self._plan
        stays = self._stays
        placed = {unit for piece in stays for unit in piece}
        pieces = [*stays, *((unit,) for unit in instance.units if unit not in placed)]
        uses = Counter(unit for units in plan.departures.values() for unit in units)
        departures = {
            name: units
            for name, units in plan.departures.items()
            if self._can_serve(name, units) and all(uses[unit] == 1 for unit in units)
        }
        visits = {
            piece: [Visit(stay.track, stay.came.times[0] if stay.came else 0, stay.came) for stay in own]
            for piece, own in stays.items()
        }
        jobs = [
            job for own in stays.values() for stay in own for job in stay.jobs if job.crew in instance.crews
        ]
        movements = [
            m
            for m in plan.movements
            if self._lost.isdisjoint(_names(m))
            and (m.kind == PASSING or (m.kind == DEPARTURE and departures.get(m.train or "") == m.units))
        ]
        done = {job[:2] for job in plan.jobs}
        dropped = [
            (piece, name)
            for piece in stays
            for name in tasks_of(instance, piece)
            if (piece, name) not in done
        ]
        steps: list[Step] = [
            *movements,
            *jobs,
            *(visit.movement for own in visits.values() for visit in own if visit.movement),
        ]
        priorities = _priorities(list(dict.fromkeys(steps)), instance.parameters.protection)
        # In a plan that no longer holds, a task that is not done may be new.
        if self.notes:
            dropped = []
        return Sketch(pieces, departures, visits, jobs, dropped, movements, priorities)

    def _can_serve(self, name: str, units: Piece) -> bool:
        own = self._instance.departures.get(name)
        known = self._instance.units
        return (
            own is not None
            and tuple(known[unit].type if unit in known else None for unit in units) == own.types
            and all(only in (None, unit) for only, unit in zip(own.units, units, strict=True))
        )

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.shunting.search.engine import new_engine

        return new_engine(
            self._instance, options, seed, workers, self._origin, self._models() if self._models else None
        )


def _start(step: Step) -> int:
    return step.start if isinstance(step, Job) else step.times[0]


def _names(step: Step) -> Piece:
    return step.units or (isinstance(step, Movement) and (step.train or "",)) or ()


def _priorities(steps: list[Step], protection: bool) -> dict[Step, float]:
    """Near their times, in an order that agrees with that on every track and of every unit."""
    lines: dict[tuple[str, str | None], list[tuple[int, int, int]]] = defaultdict(list)
    for number, step in enumerate(steps):
        if isinstance(step, Job):
            lines["track" if protection else "host", step.track].append((step.start, 2, number))
        elif step.units:
            lines["track", step.origin].append((step.times[0], 0, number))
            lines["track", step.target].append((step.times[-1], 1, number))
            for part, time in zip(step.path, step.times, strict=False):
                lines["track", part].append((time, 1, number))
        for unit in step.units:
            lines["unit", unit].append((_start(step), 0, number))
    tracks = {
        name for step in steps for name in ([step.track] if isinstance(step, Job) else step[5::2]) if name
    }
    after = defaultdict[int, list[int]](list)
    waiting = Counter[int]()
    for (kind, name), line in lines.items():
        for (*_, one), (*_, other) in pairwise(sorted(line) if kind == "unit" or name in tracks else []):
            if one != other:
                after[one].append(other)
            if one != other:
                waiting[other] += 1
    queue = [(waiting[n] > 0, _start(step), n) for n, step in enumerate(steps)]
    priorities = dict[Step, float]()
    priority = 0.0
    heapq.heapify(queue)
    while queue:  # a step in a cycle is taken last, as it stands
        _, start, number = heapq.heappop(queue)
        if steps[number] not in priorities:
            priority = priorities[steps[number]] = max(priority + 0.01, start)
            for later in after[number]:
                waiting[later] -= 1
                heapq.heappush(queue, (waiting[later] > 0, _start(steps[later]), later))
    return priorities
