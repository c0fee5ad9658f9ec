"""The same instance in another guise: later, in another currency, renamed or mirrored."""

from dataclasses import fields, is_dataclass, replace

from lns_yard.problems.roadef.costs import weights_of, with_weights
from lns_yard.problems.roadef.instance import DAY, Gate
from lns_yard.problems.roadef.invariants import MAX_GATE
from lns_yard.problems.roadef.plan import Plan
from tests.problems.roadef.stations import OPPOSITE


def shifted(instance, days):
    """Initial trains still stand there from the first day, so they gain time and maintenance slots."""
    by = days * DAY
    return replace(
        instance,
        parameters=replace(instance.parameters, days=instance.parameters.days + days),
        arrivals={name: replace(a, time=a.time + by) for name, a in instance.arrivals.items()},
        departures={name: replace(d, time=d.time + by) for name, d in instance.departures.items()},
        closures=tuple(replace(c, begin=c.begin + by, end=c.end + by) for c in instance.closures),
        imposed_moves=tuple(replace(move, time=move.time + by) for move in instance.imposed_moves),
    )


def shifted_plan(instance, plan, days):
    def later(train, events):
        kept = 2 * (train in instance.initial_trains)
        return (*events[:kept], *(event._replace(time=event.time + days * DAY) for event in events[kept:]))

    return Plan({train: later(train, events) for train, events in plan.schedules.items()})


def scaled(instance, factor):
    return with_weights(instance, weights_of(instance), factor)


def renamed(instance):
    """The new names sort in the opposite order. Returns the instance, and the old name by the new."""
    tables = [
        "categories",
        "resources",
        "arrivals",
        "departures",
        "initial_trains",
        "joint_arrivals",
        "joint_departures",
    ]
    names = {name for table in tables for name in getattr(instance, table)}
    names |= {arrival.train for arrival in instance.arrivals.values()}
    new = {name: f"n{number:04}" for number, name in enumerate(sorted(names, reverse=True))}

    def rename(value, field=""):
        if isinstance(value, Gate) or field in ("maintenance", "kind"):
            return value
        if is_dataclass(value):
            return replace(value, **{f.name: rename(getattr(value, f.name), f.name) for f in fields(value)})
        if isinstance(value, dict):
            return {rename(key): rename(item) for key, item in value.items()}
        if isinstance(value, tuple | frozenset):
            return type(value)(map(rename, value))
        return new.get(value, value)

    return rename(instance), {name: old for old, name in new.items()}


def mirrored(instance):
    """Sides A and B change places, and the gates are counted from the other edge."""

    def mirror(gate):
        return Gate(OPPOSITE[gate.side], MAX_GATE - gate.number)

    def gates(resource):
        return {mirror(gate): to and (to[0], mirror(to[1])) for gate, to in resource.gates.items()}

    return replace(
        instance,
        resources={name: replace(r, gates=gates(r)) for name, r in instance.resources.items()},
        initial_trains=dict(reversed(instance.initial_trains.items())),
        joint_arrivals={name: members[::-1] for name, members in instance.joint_arrivals.items()},
        joint_departures={name: members[::-1] for name, members in instance.joint_departures.items()},
        imposed_moves=tuple(
            replace(move, origin=mirror(move.origin), destination=mirror(move.destination))
            for move in instance.imposed_moves
        ),
    )
