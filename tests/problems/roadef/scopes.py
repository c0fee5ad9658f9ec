"""Duties read off a plan, an independent check of them, and a search through all."""

from lns_yard.problems.roadef.exact.assignment import SERVICES, Condition, Duty, Scope
from lns_yard.problems.roadef.exact.costing import appraise
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.plan import EventKind
from tests.problems.roadef.builders import arrival, departure, make_instance


def duties_of(plan):
    return {
        train: Duty(
            next((event.complement for event in events if event.kind is EventKind.DEPARTURE), None),
            {e.complement: e.time // DAY for e in events if e.kind is EventKind.BEGIN_MAINTENANCE},
        )
        for train, events in plan.schedules.items()
    }


def conditions(instance, duties):
    """Each train's condition on entry. It asserts that every departure's needs and the quota are met."""
    units, leaving = dict(Scope.whole(instance).trains), {}
    arrivals = sorted(instance.arrivals.values(), key=lambda arrival: arrival.time)
    for train, link in [
        *((t, None) for t in instance.initial_trains),
        *((a.train, a.linked_departure) for a in arrivals),
    ]:
        name, dbm, tbm = units[train] = leaving.get(link, units[train])
        if train in duties and (duty := duties[train]).departure:
            category, journey = instance.categories[name], instance.departures[duty.departure]
            dbm = (category.max_dbm if "D" in duty.maintenance else dbm) - journey.dbm
            tbm = (category.max_tbm if "T" in duty.maintenance else tbm) - journey.tbm
            assert name in journey.categories
            assert min(dbm, tbm) >= 0
            assert duty.departure not in leaving
            leaving[duty.departure] = Condition(name, dbm, tbm)
    assert min(quota_left(instance, duties.values())) >= 0
    return units


def quota_left(instance, duties):
    days = [day for duty in duties for day in duty.maintenance.values()]
    return [
        instance.parameters.max_maintenances_per_day - days.count(day)
        for day in range(instance.parameters.days)
    ]


def busy_instance(rng):
    """A joint that may go out and come back as one, with time for any maintenance between the events."""

    def unit():
        return {"dbm": rng.choice([300, 500, 900]), "tbm": rng.choice([30_000, 90_000])}

    return make_instance(
        arrival("T", 1000, joint="in", **unit()),
        arrival("U", 1000, joint="in", **unit()),
        *(departure(name, 15_000, joint="out") for name in "DE"),
        arrival("V", 20_000, joint="back", linked_departure="D", **unit()),
        arrival("W", 20_000, joint="back", linked_departure=rng.choice(["E", None]), **unit()),
        *(departure(name, 40_000, joint="last", dbm=rng.choice([100, 450])) for name in "FG"),
        max_maintenances_per_day=rng.choice([0, 1, 2, 4]),
        uncovered_cost=rng.choice([150, 1000]),
    )


def best_by_trying_all(arc_costs):
    """The least cost by the model of any duties for a `busy_instance`."""
    instance, ranked = arc_costs.data.instance, [{}]
    for journey in instance.arrivals.values():
        later = [name for name, out in instance.departures.items() if out.time > journey.time]
        options = [Duty(), *(Duty(name, dict.fromkeys(kinds, 0)) for name in later for kinds in SERVICES)]
        extended = (duties | {journey.train: duty} for duties in ranked for duty in options)
        ranked += [duties for duties in extended if _is_sound(instance, duties)]
    return min(appraise(arc_costs, duties).cost for duties in ranked)


def _is_sound(instance, duties):
    try:
        conditions(instance, duties)
    except AssertionError:
        return False
    return True
