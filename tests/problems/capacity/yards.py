"""Small yards, and a brute force that uses nothing but the checker."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import lns_yard
from lns_yard.problems.capacity.check import _holds, check
from lns_yard.problems.capacity.plan import Plan, Schedule


def example(name, **overrides):
    settings = lns_yard.Settings(overrides={f"instance.{key}": value for key, value in overrides.items()})
    return lns_yard.read(f"capacity/{name}", settings)


def solved(instance, method="search", iterations=10**7, overrides=(), **more):
    settings = lns_yard.Settings(
        overrides={"method": method, **dict(overrides)}, workers=1, iterations=iterations
    )
    return lns_yard.solve(instance, settings, **more)


def random_yard(seed):
    return lns_yard.build("capacity", random_contents(seed))


def random_contents(seed):
    """Four services on three resources, with every feature now and then."""
    rng = random.Random(seed)
    resources = {name: {"units": rng.choice([1, 1, 2]), "track": name != "R"} for name in "ABR"}
    for name in ("B", "R"):
        if rng.random() < 0.4:
            begin = rng.randrange(12)
            resources[name]["closed"] = [[begin, begin + rng.randint(1, 3)]]
    operations = {
        name: {"resources": used, "work": rng.randint(0, 2), "extra": rng.choice([None, None, 0, 3])}
        for name, used in (("in", ["A"]), ("work", ["B", "R"]), ("wait", ["B"]))
    }
    services = {}
    for name in "PQRS":
        arrival, stay, width = rng.randrange(12), rng.choice([2, 3, 4, 5, 6, 7, 13]), rng.randint(0, 1)
        windows = {
            "arrival": [arrival, arrival + width],
            "departure": [arrival + stay, arrival + stay + width],
        }
        services[name] = {"fixed": rng.random() < 0.2, **windows}
    plans = rng.sample([["in", "work"], ["in", "work", "in"], ["work", "wait"], ["in"]], rng.randint(1, 2))
    contents = {
        rng.choice(["period", "period", "horizon"]): 12,
        "epsilon": rng.choice([0, 1, 1, 2]),
        "ceiling": rng.choice([1, 1, 0.8, 0.6]),
        "basis": rng.choice(["period", "open"]),
    }
    contents |= {"resources": resources, "operations": operations, "services": services}
    return contents | {"plans": {"-".join(plan): plan for plan in plans}}


def brute_force(instance):
    """The most that can be served, or None."""
    yard = instance.data
    optional = replace(yard, services={n: replace(s, fixed=False) for n, s in yard.services.items()})

    def fits(schedules):
        return check(optional, Plan(schedules)).feasible

    def schedules_of(name):
        service = yard.services[name]
        for plan, arrival, departure in product(
            service.plans, *(range(a, b + 1) for a, b in (service.arrival, service.departure))
        ):
            for inner in product(range(arrival, departure + 1), repeat=len(yard.plans[plan]) - 1):
                if fits({name: (schedule := Schedule(plan, (arrival, *inner, departure)))}):
                    yield schedule

    def undominated(name):
        """A schedule that holds all that another holds is of no use."""
        uses, kept = {}, []
        for schedule in schedules_of(name):
            holds = _holds(yard, name, schedule)
            uses[schedule] = Counter((pool, t) for pool, hold in holds for t in range(hold.begin, hold.end))
        for schedule in sorted(uses, key=lambda schedule: uses[schedule].total()):
            if not any(uses[other] <= uses[schedule] for other in kept):
                kept.append(schedule)
        return kept

    names = sorted(yard.services, key=lambda name: not yard.services[name].fixed)
    choices, best = {name: undominated(name) for name in names}, -1

    def extend(chosen, rest):
        nonlocal best
        if not rest:
            best = max(best, len(chosen))
            return
        for schedule in choices[rest[0]]:
            if len(chosen) + len(rest) > best and fits(more := chosen | {rest[0]: schedule}):
                extend(more, rest[1:])
        if not yard.services[rest[0]].fixed and len(chosen) + len(rest) - 1 > best:
            extend(chosen, rest[1:])

    extend({}, names)
    return None if best < 0 else best
