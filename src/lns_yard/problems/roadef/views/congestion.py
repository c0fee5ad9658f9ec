"""The plan's own trains that stand in the way of an event that it leaves out."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from lns_yard.core.formatting import listed
from lns_yard.problems.roadef.exact.blocking import (
    Blocked,
    Journey,
    blocked_events,
    holds,
    possible_categories,
    suitable,
    survey,
)
from lns_yard.problems.roadef.instance import Arrival, ImposedMove, ResourceKind
from lns_yard.problems.roadef.plan import EventKind
from lns_yard.problems.roadef.views.obstacles import Reason, only
from lns_yard.problems.roadef.views.roster import Roster


def congestion(roster: Roster, journeys: Sequence[Journey]) -> dict[str, Reason]:
    """The journeys that cannot reach a platform with room, as long as the plan's moves stay as they are."""
    instance = roster.instance
    reasons: dict[str, Reason | None] = {}
    alone = []
    for journey in journeys:
        if platform := _partners_platform(roster, journey):
            reasons[journey.name] = _full(roster, journey, [platform])
        else:
            alone.append(journey)
    owners = _moves(roster) if alone else {}
    movements = survey(replace(only(instance, alone), imposed_moves=(*instance.imposed_moves, *owners)))
    for movement in movements:
        (journey,) = movement.journeys
        reasons[journey.name] = _full(roster, journey, movement.platforms)
    for blocked in blocked_events(instance, movements):
        reasons[blocked.event] = _crossed(roster, blocked, owners)
    return {name: reason for name, reason in reasons.items() if reason}


def _partners_platform(roster: Roster, journey: Journey) -> str | None:
    """Where the covered members of its joint call. It would share their move and their platform."""
    instance = roster.instance
    if journey.joint is None:
        return None
    if isinstance(journey, Arrival):
        names = instance.joint_arrivals[journey.joint]
        partners = [roster.trains.get(instance.arrivals[n].train) for n in names]
        call = EventKind.ARRIVAL
    else:
        names = instance.joint_departures[journey.joint]
        partners = [roster.served.get(name) for name in names]
        call = EventKind.DEPARTURE
    return next((v.resource for train in partners if train for v in train.visits if v.has(call)), None)


def _moves(roster: Roster) -> dict[ImposedMove, list[str]]:
    """The plan's passes over track groups as if they were imposed, each with its trains."""
    owners = defaultdict(list)
    for name, group in roster.instance.resources.items():
        if group.kind is ResourceKind.TRACK_GROUP:
            for train, visit in roster.visitors[name]:
                if visit.entry and visit.exit and visit.entry.side != visit.exit.side:
                    owners[ImposedMove(name, visit.begin, visit.entry, visit.exit)].append(train.name)
    return owners


def _crossed(roster: Roster, blocked: Blocked, owners: dict[ImposedMove, list[str]]) -> Reason | None:
    moves = sorted((move for move in blocked.moves if move in owners), key=lambda move: move.time)
    if not moves:
        return None
    trains = tuple(dict.fromkeys(train for move in moves for train in owners[move]))
    text = (
        f"No gates to a platform are free between the moves of {listed(trains)} over "
        f"{listed(move.resource for move in moves)}, from {roster.instance.clock(moves[0].time)} on. "
        "Shifting or rerouting one of them may make room."
    )
    return Reason("track groups busy", text, trains)


def _full(roster: Roster, journey: Journey, platforms: Sequence[str]) -> Reason | None:
    """If none of these platforms has the length left when the journey calls."""
    instance = roster.instance
    moment = journey.time if isinstance(journey, Arrival) else journey.time - 1
    categories = possible_categories(instance, journey)
    if isinstance(journey, Arrival):
        categories = frozenset([roster.units[journey.train].category])
    standing: dict[str, list[str]] = {}
    for category in sorted(categories):
        for name in suitable(instance, journey.sequence, platforms, category):
            standing[name] = [
                t.name for t, visit in roster.visitors[name] if visit.begin <= moment < visit.end
            ]
            length = instance.categories[category].length + sum(map(roster.length, standing[name]))
            if holds(instance, instance.resources[name], length):
                return None
    if not standing:
        return None
    held = listed((f"{name} holds {listed(standing[name])}" for name in platforms if name in standing), 3)
    trains = tuple(train for name in platforms for train in standing.get(name, ()))
    return Reason("platforms full", f"No platform that it can reach has the length left: {held}.", trains)
