"""Why a plan leaves out each arrival, departure and initial train: a proof if there is one."""

from collections.abc import Iterator

from lns_yard.core.formatting import counted, listed
from lns_yard.core.views import Certainty, Explanation, Omission
from lns_yard.problems.roadef.exact.blocking import Journey
from lns_yard.problems.roadef.exact.clashes import Clash
from lns_yard.problems.roadef.instance import Arrival, Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.views.congestion import congestion
from lns_yard.problems.roadef.views.itineraries import itinerary_of
from lns_yard.problems.roadef.views.obstacles import Obstacles, Reason
from lns_yard.problems.roadef.views.roster import Roster
from lns_yard.problems.roadef.views.stock import Stock


def explain(instance: Instance, plan: Plan) -> Explanation:
    """The omissions in order of time, and the itineraries of all trains."""
    roster = Roster(instance, plan)
    aliases = {name: train.name for name, train in roster.served.items()}
    for arrival in instance.arrivals.values():
        covered = arrival.train in roster.trains
        aliases[arrival.name if covered else arrival.train] = arrival.train if covered else arrival.name
    return Explanation(
        sorted(_omissions(roster), key=lambda omission: omission.time),
        {name: itinerary_of(roster, train) for name, train in roster.trains.items()},
        aliases,
    )


def _omissions(roster: Roster) -> Iterator[Omission]:
    instance = roster.instance
    missed: dict[str, Journey] = {n: a for n, a in instance.arrivals.items() if a.train not in roster.trains}
    missed |= {
        name: departure for name, departure in instance.departures.items() if name not in roster.served
    }
    obstacles = Obstacles(instance)
    found: dict[str, tuple[Reason, Certainty]] = {
        name: (obstacles.impossible[name], "proved") for name in missed if name in obstacles.impossible
    }
    clashes = obstacles.clashes([name for name in missed if name not in found])
    for name, reason in (*_overlong(obstacles, missed), *_clashing(clashes, missed)):
        found.setdefault(name, (reason, "choice"))
    stock = Stock(roster, obstacles.reach, hopeless=set(found))
    crowded = congestion(roster, [journey for name, journey in missed.items() if name not in found])
    for name, journey in missed.items():
        if name in found:
            reason, certainty = found[name]
        else:
            reason = _observed(journey, stock, crowded.get(name), obstacles)
            certainty = "observed"
        kind = "arrival" if isinstance(journey, Arrival) else "departure"
        yield Omission(name, kind, journey.time, reason.cause, reason.text, certainty, reason.related)
    for name in instance.initial_trains:
        if name not in roster.trains:
            reason = obstacles.naming_cut_off(stock.surplus(name))
            yield Omission(name, "initial train", 0, reason.cause, reason.text, "observed", reason.related)


def _observed(journey: Journey, stock: Stock, crowding: Reason | None, obstacles: Obstacles) -> Reason:
    if isinstance(journey, Arrival):
        return crowding or obstacles.naming_cut_off(stock.surplus(journey.train))
    if shortage := stock.shortage(journey):
        return obstacles.naming_cut_off(shortage)
    return crowding or obstacles.naming_cut_off(stock.spare(journey))


def _overlong(obstacles: Obstacles, missed: dict[str, Journey]) -> Iterator[tuple[str, Reason]]:
    """Members of joints whose covered members already fill the longest platform that is open to them."""
    for name in missed:
        movement = obstacles.site.movement_of[name]
        covered = tuple(journey.name for journey in movement.journeys if journey.name not in missed)
        if covered and len(covered) >= obstacles.site.room(movement):
            text = f"No platform within reach holds more than {counted(len(covered), 'unit')} of its train"
            text += f", and the plan covers {listed(covered)}. It needs a longer platform, or fewer units."
            yield name, Reason("coupled train too long", text, covered)


def _clashing(clashes: list[Clash], missed: dict[str, Journey]) -> Iterator[tuple[str, Reason]]:
    """Events of clashes whose covered movements already reach the limit."""
    for movements, limit in sorted(clashes, key=lambda clash: len(clash.movements)):
        covered = [[j.name for j in movement.journeys if j.name not in missed] for movement in movements]
        rivals = tuple(name for names in covered for name in names)
        if not rivals or sum(map(bool, covered)) < limit:
            continue
        text = (
            f"Whichever gates are chosen, there is no room on the track groups for it beside "
            f"{listed(rivals)}, which the plan covers. One of them needs another time."
        )
        for movement, names in zip(movements, covered, strict=True):
            if not names:
                for journey in movement.journeys:
                    yield journey.name, Reason("clashes with other events", text, rivals)
