"""Arranges a plan's actions so that their evaluator accepts them, or says why it will not."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from lns_yard.core.formatting import listed
from lns_yard.problems.shunting.formats.robust_rail.actions import EXIT, STAND_OUT, Action, ActionList, Join
from lns_yard.problems.shunting.formats.robust_rail.replay import Refusal, Replay
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import ARRIVAL, Plan
from lns_yard.problems.shunting.scenario import Scenario

MOST_JOINS_TRIED = 4
"""Of one train's joins, those for which both orders of the two actions are tried."""


class Arranged(NamedTuple):
    actions: list[Action]
    shortfalls: list[str]
    """What is late or left out, which the evaluator has no price for."""
    refusal: str | None
    """What release 1.2 would stumble over in a plan without any shortfall."""


def arrange(instance: Instance, scenario: Scenario, plan: Plan) -> Arranged:
    """The plan must be valid."""
    source = ActionList(instance, scenario, plan)
    joins = dict[str, Join]()
    actions = source.actions(joins)
    shortfalls = list(_shortfalls(instance, scenario, plan, actions))
    if shortfalls or not scenario.is_release_1:
        return Arranged(actions, shortfalls, None)
    refusal, waits = _replayed(instance, scenario, actions)
    untried = {
        name: count for name, units in plan.departures.items() if (count := len(source.pieces_of(units)) - 1)
    }
    while refusal is not None and (name := _last_joined(actions, untried, refusal)) is not None:
        for from_right, swapped in product(
            (False, True), range(2 ** min(untried.pop(name), MOST_JOINS_TRIED))
        ):
            other = source.actions(joins | {name: Join(from_right, swapped)})
            later, other_waits = _replayed(instance, scenario, other)
            if later is None or later.action.start > refusal.action.start:
                joins[name] = Join(from_right, swapped)
                actions = other
                refusal = later
                waits = other_waits
            if refusal is None:
                break
    if refusal is not None:
        return Arranged(actions, [], str(refusal))
    return Arranged(_with_waits(actions, waits), [], None)


def refusal_warnings(instance: Instance, scenario: Scenario, plan: Plan) -> tuple[str, ...]:
    arranged = arrange(instance, scenario, plan)
    reasons = arranged.shortfalls or ([arranged.refusal] if arranged.refusal else scenario.obstacles[:1])
    return tuple(f"The Robust-Rail-NL evaluator will refuse this plan: {reason}" for reason in reasons)


def _replayed(
    instance: Instance, scenario: Scenario, actions: list[Action]
) -> tuple[Refusal | None, list[Action]]:
    try:
        return None, Replay(instance, scenario, actions).waits
    except Refusal as refusal:
        return refusal, []


def _last_joined(actions: list[Action], untried: dict[str, int], refusal: Refusal) -> str | None:
    """The departure whose joining is the likeliest to blame."""
    joined = (
        own for own in actions if own.children and own.train in untried and own.start <= refusal.action.start
    )
    return next((own.train for own in reversed(list(joined))), None)


def _with_waits(actions: list[Action], waits: list[Action]) -> list[Action]:
    """Each goes before the first action of its second that takes time."""
    merged = []
    pending = waits[::-1]
    for action in actions:
        while (
            pending
            and action.kind != EXIT
            and (pending[-1].start, 0) < (action.start, action.end - action.start)
        ):
            merged.append(pending.pop())
        merged.append(action)
    return merged


def _shortfalls(instance: Instance, scenario: Scenario, plan: Plan, actions: list[Action]) -> Iterator[str]:
    if cancelled := [name for name in instance.departures if name not in plan.departures]:
        yield f"it cancels {listed(cancelled)}"
    exits = (own for own in actions if own.kind in (EXIT, STAND_OUT))
    late = [own.train for own in exits if own.end > instance.departures[own.train].time]
    late += (
        m.train or ""
        for m in plan.movements
        if m.kind == ARRIVAL and m.times[0] > instance.arrivals[m.train or ""].time
    )
    if late:
        yield f"it is late with {listed(late)}"
    done = scenario.optional.union((unit, job.operation) for job in plan.jobs for unit in job.units)
    undone = ((name, operation) for name, unit in instance.units.items() for operation in unit.tasks)
    if missing := [f"{operation} of {unit}" for unit, operation in undone if (unit, operation) not in done]:
        yield f"it cancels {listed(missing)}"
    served = {unit for units in plan.departures.values() for unit in units}
    if staying := [unit for unit in instance.units if unit not in served]:
        yield f"it leaves {listed(staying)} in the yard, with no train in out or outStanding"
