"""Holds all that is claimed of an instance against checked plans."""

import math
import random
from dataclasses import replace
from threading import Event

from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.costs import weights_of
from lns_yard.problems.roadef.exact.lower_bound import bounds
from lns_yard.problems.roadef.invariants import MAX_DAYS, validate
from lns_yard.problems.roadef.plan import EventKind
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.problems.roadef.search.options import Options
from lns_yard.problems.roadef.views.obstacles import Obstacles
from lns_yard.search.engine import Batch
from tests.problems.roadef.searching import PHASES
from tests.problems.roadef.stations import tiny_odd_instance
from tests.problems.roadef.twins import scaled, shifted, shifted_plan


def bound_of(instance):
    return list(bounds(instance, Event()))[-1].value


def contradictions(instance, plans, bound):
    """The claims that one of these valid plans belies."""
    obstacles = Obstacles(instance)
    clashes = obstacles.clashes()
    for plan in plans:
        verdict = check(instance, plan)
        assert verdict.feasible
        if bound > verdict.objective * (1 + 1e-12):
            yield f"a bound of {bound}, but a plan of {verdict.objective}"
        events = [event for schedule in plan.schedules.values() for event in schedule]
        covered = {e.complement for e in events if e.kind in (EventKind.ARRIVAL, EventKind.DEPARTURE)}
        for name in covered & obstacles.impossible.keys():
            yield f"{name} is covered, though {obstacles.impossible[name].cause}"
        for movements, limit in clashes:
            if sum(any(j.name in covered for j in m.journeys) for m in movements) > limit:
                yield f"more than {limit} of a clash with {movements[0].journeys[0].name} are covered"
        for movement in obstacles.site.movements:
            if sum(j.name in covered for j in movement.journeys) > obstacles.site.room(movement):
                yield f"more of the joint of {movement.journeys[0].name} is covered than has room"
        for train, schedule in plan.schedules.items():
            visited = {event.resource for event in schedule}
            if train not in instance.initial_trains and not visited.isdisjoint(obstacles.cut_off):
                yield f"{train} gets to a place that no train can reach"


def random_case(seed):
    """A tiny instance and the days to shift it by. In every other one, some weights are far from usual."""
    rng, instance = random.Random(seed), tiny_odd_instance(seed)
    if seed % 4 == 1:
        instance = scaled(instance, 10.0 ** rng.randint(-6, 6))
    elif seed % 4 == 3:
        change = {rng.choice(list(weights_of(instance))): 10.0 ** rng.randint(-3, 9)}
        instance = replace(instance, parameters=replace(instance.parameters, **change))
    most = MAX_DAYS - instance.parameters.days
    return instance, rng.choice([0, rng.randint(1, 31), rng.randint(1, most), most])


def annealed(instance):
    """The engine after a short anneal. On a tiny case the driver's many rounds would take far longer."""
    engine = PROBLEM.engine(instance, Options(), 1, 1)
    engine.begin_phase(PHASES["routed"])
    for step, temperature in enumerate((0.1, 0.05, 0.02, 0.01, 0.005, 0.0)):
        engine.open_round(step / 6, 1)
        for name in ("cover", "swap", "couple", "reroute", "relieve", "service") * 2:
            engine.improve(0, Batch(name, 100, 10**9, temperature * engine.cost_scale, math.inf))
        engine.close_round()
    return engine


def audit(seed):
    """A random case's contradictions once it is shifted, its bound, and the cost of its best plan.

    The plan from before the shift is a second witness, if it is still valid.
    """
    original, days = random_case(seed)
    instance = shifted(original, days)
    validate(instance)
    engine, moved = annealed(instance), shifted_plan(original, annealed(original).best_plan(), days)
    plans = [engine.best_plan(), *[moved] * check(instance, moved).feasible]
    bound, costs = bound_of(instance), [check(instance, plan).objective for plan in plans]
    found = list(contradictions(instance, plans, bound))
    if engine.optimal and costs[0] > min(costs):
        found.append(f"{costs[0]} is called optimal, but a plan costs {min(costs)}")
    return found, bound, min(costs)
