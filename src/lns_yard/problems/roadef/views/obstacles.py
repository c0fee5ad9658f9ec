"""What an instance rules out whatever the plan. All that is said here is proved."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from lns_yard.files.times import format_time
from lns_yard.mip import Deadline
from lns_yard.problems.roadef.exact import Blocked, Site, blocked_events
from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.exact.blocking import Journey, possible_categories, survey
from lns_yard.problems.roadef.exact.clashes import Clash, find_clashes
from lns_yard.problems.roadef.instance import Arrival, Closure, Departure, ImposedMove, Instance
from lns_yard.problems.roadef.views.roster import available_from
from lns_yard.problems.roadef.views.words import reserves
from lns_yard.problems.roadef.warm.schedules import Origin
from lns_yard.words import listed

CLASH_SECONDS = 5.0
"""The search for clashes ends then, and keeps those that it has."""

HORIZON = "too near the edge of the horizon"
LAYOUT = "no platform by its sequence"
CATEGORY = "no platform for its category"
IMPOSED = "blocked by imposed traffic or closures"
NO_UNIT = "no compatible unit by then"
NO_RESERVE = "no unit can have the reserves"


class Reason(NamedTuple):
    """A cause in a few words, the same in full, and the trains and events that it names."""

    cause: str
    text: str
    related: tuple[str, ...] = ()


class Obstacles:
    """The events that no valid plan covers, and the sets of events that none covers whole."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.site = Site(instance)
        self.journeys: dict[str, Journey] = {**instance.arrivals, **instance.departures}
        self.impossible = dict(_unsuited(instance, list(self.site.origins.values())))
        for blocked in blocked_events(instance, self.site.movements):
            self.impossible[blocked.event] = self._blocked(blocked, self.journeys[blocked.event])

    def clashes(self, around: Sequence[str] | None = None) -> list[Clash]:
        """Movements that rule each other out: all of them, or at least those of the events `around`."""
        movements = self.site.movements
        if around is not None:
            groups = [
                self.instance.resources[g] for g in {g for j in self.journeys.values() for g in j.sequence}
            ]
            reach = 1 + 2 * sum(group.travel_time for group in groups)
            reach += 2 * max((group.headway for group in groups), default=0)
            near = {self.journeys[name].time // reach + step for name in around for step in (-1, 0, 1)}
            movements = [movement for movement in movements if movement.time // reach in near]
        return find_clashes(self.instance, movements, Deadline.after(CLASH_SECONDS))

    def _blocked(self, blocked: Blocked, journey: Journey) -> Reason:
        way = ", ".join(journey.sequence)
        if blocked.cause == "horizon":
            text = "There is no time for its approach or its shortest stay within the horizon."
            return Reason(HORIZON, f"{text} Move it, or lengthen the horizon.")
        if blocked.cause == "layout":
            return Reason(LAYOUT, f"No platform connects to the outside over {way}. Check the gates.")
        if blocked.cause == "category":
            kinds = listed(sorted(possible_categories(self.instance, journey)), last="or") or "any category"
            text = f"No platform over {way} is open to {kinds} and long enough."
            return Reason(CATEGORY, f"{text} Check the compatible categories and the lengths.")
        blocked = narrowed(self.instance, journey, blocked)
        culprits = [*_imposed_trains(blocked.moves), *map(_closure, blocked.closures)]
        text = f"Every platform that suits it is cut off by {listed(culprits, 4)}."
        return Reason(IMPOSED, f"{text} One of them, or {journey.name}, needs another time.")


def narrowed(instance: Instance, journey: Journey, blocked: Blocked) -> Blocked:
    """The same, with only such moves as it takes to block the journey."""
    alone = replace(only(instance, [journey]), closures=blocked.closures)
    moves = blocked.moves
    for move in blocked.moves:
        fewer = tuple(other for other in moves if other is not move)
        if blocked_events(instance, survey(replace(alone, imposed_moves=fewer))):
            moves = fewer
    return replace(blocked, moves=moves)


def only(instance: Instance, journeys: Sequence[Journey]) -> Instance:
    """An instance for `survey` that has these journeys alone, none of them joint."""
    arrivals = {j.name: replace(j, joint=None) for j in journeys if isinstance(j, Arrival)}
    departures = {j.name: replace(j, joint=None) for j in journeys if isinstance(j, Departure)}
    return replace(instance, arrivals=arrivals, departures=departures)


def _imposed_trains(moves: Sequence[ImposedMove]) -> Iterator[str]:
    for move in sorted(moves, key=lambda move: move.time):
        gates = f"gate {move.origin} to {move.destination}"
        yield f"the imposed train on {move.resource} at {format_time(move.time)} ({gates})"


def _closure(closure: Closure) -> str:
    return (
        f"the closure of {closure.resource} from {format_time(closure.begin)} to {format_time(closure.end)}"
    )


def _unsuited(instance: Instance, units: list[Origin]) -> Iterator[tuple[str, Reason]]:
    """A linked arrival brings back a unit that came earlier, and with less left, so links add nothing."""
    offered = {resource.maintenance for resource in instance.resources.values()}
    if not instance.parameters.max_maintenances_per_day:
        offered.clear()
    units = sorted(units, key=available_from, reverse=True)
    best: dict[str, tuple[float, int]] = {}
    for departure in sorted(instance.departures.values(), key=lambda departure: departure.time):
        while units and available_from(units[-1]) <= departure.time:
            unit = units.pop()
            category = instance.categories[unit.category]
            dbm, tbm = best.get(unit.category, (unit.dbm, unit.tbm))
            best[unit.category] = (
                max(dbm, unit.dbm, category.max_dbm if "D" in offered else dbm),
                max(tbm, unit.tbm, category.max_tbm if "T" in offered else tbm),
            )
        ceilings = [best[name] for name in departure.categories if name in best]
        kinds = listed(sorted(departure.categories), last="or")
        if not ceilings:
            text = f"It takes {kinds}, and no such unit is on site or arrives before it."
            yield departure.name, Reason(NO_UNIT, text if kinds else "No category is compatible with it.")
        elif not any(departure.dbm <= dbm + TOLERANCE and departure.tbm <= tbm for dbm, tbm in ceilings):
            text = f"It takes {reserves(departure.dbm, departure.tbm)}, which no unit of {kinds} has"
            why = "even after maintenance" if offered >= {"D", "T"} else "with the facilities and quota given"
            yield departure.name, Reason(NO_RESERVE, f"{text}, {why}.")
