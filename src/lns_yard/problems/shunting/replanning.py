"""What replanning needs of a depot. Its trains are the units, and the passing trains."""

from collections import defaultdict
from typing import Any

from lns_yard.core.diagrams import Diagram, Diagrams, Stop
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Step
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Job, Movement, Plan

CHANGE_PRICE = 0.25
"""In yard moves."""


def diagrams_of(instance: Instance, plan: Plan) -> Diagrams:
    movements, jobs = defaultdict(list), defaultdict(list)
    for movement in sorted(plan.movements, key=lambda m: m.times[0]):
        for name in movement.units or (movement.train or "",):
            movements[name].append(movement)
    for job in sorted(plan.jobs, key=lambda job: job.start):
        for unit in job.units:
            jobs[unit].append(job)
    serves = {unit: name for name, units in plan.departures.items() for unit in units}
    pieces = {unit: piece for piece in plan.pieces for unit in piece}
    by_train = {
        name: _diagram(instance, name, movements[name], jobs[name], serves.get(name), pieces.get(name, ()))
        for name in {**pieces, **movements}
    }
    return Diagrams(by_train, {*instance.units, *instance.passing, *instance.departures})


def _diagram(
    instance: Instance,
    name: str,
    movements: list[Movement],
    jobs: list[Job],
    departure: str | None,
    piece: tuple[str, ...],
) -> Diagram:
    rows: list[tuple[Any, ...]] = [(m.times[0], m) for m in movements] + [(job.start, job) for job in jobs]
    rows.sort(key=lambda row: row[0])
    stops = []
    stock = instance.arrivals[instance.arrival_of[name]] if name in instance.units else None
    if stock is not None and stock.track:
        stops.append(Stop(stock.track, stock.time, None, False))
        # Stock may do nothing at all, and still serve a departure that stays.
        rows.append((rows[-1][0] if rows else stock.time, departure, piece))
    for movement in movements:
        if stops:
            stops[-1] = stops[-1]._replace(end=movement.times[0])
        if movement.target:
            stops.append(Stop(movement.target, movement.times[-1], None, False))
    if not rows or (departure in instance.departures and not instance.departures[departure or ""].platform):
        rows.append((rows[-1][0] if rows else 0, departure))
    partners = frozenset(piece).union(*(movement.units for movement in movements)) - {name}
    tasks = tuple(Step(job.start, f"{job.operation} by {job.crew}") for job in jobs)
    return Diagram(tuple(rows), tuple(stops), departure, tasks, partners)


def change_price(instance: Instance) -> tuple[float, int]:
    weights = instance.weights
    return CHANGE_PRICE * (weights.move or weights.coupling or instance.least_cost), 0


def units_hit(instance: Instance, plan: Plan, verdict: Verdict) -> set[str]:
    """A breach may name an arrival or a departure in place of its units."""
    groups = {name: own.units for name, own in instance.arrivals.items()} | dict(plan.departures)
    names = (name for violation in verdict.violations for name in violation.trains)
    return {
        unit for name in names for unit in ((name,) if name in instance.units else groups.get(name, (name,)))
    }
