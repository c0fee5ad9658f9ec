"""What an instance rules out whatever the plan. All that is said here is proved."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed
from lns_yard.problems.roadef.exact.blocking import (
    Blocked,
    Journey,
    blocked_events,
    possible_categories,
    survey,
)
from lns_yard.problems.roadef.exact.clashes import Clash, find_clashes
from lns_yard.problems.roadef.exact.reach import Reach
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import Arrival, Closure, Departure, ImposedMove, Instance
from lns_yard.problems.roadef.views.supply import Supply, stranded
from lns_yard.problems.roadef.views.words import reserves

logger = logging.getLogger("lns_yard")

CLASH_SECONDS = 5.0
"""The search for clashes ends then, or after this long for every 1,000 movements, with those that it has."""
PLACES_SHOWN = 20

HORIZON = "too near the edge of the horizon"
LAYOUT = "no platform by its sequence"
CATEGORY = "no platform for its category"
IMPOSED = "blocked by imposed traffic or closures"
NO_UNIT = "no compatible unit by then"
NO_RESERVE = "no unit can have the reserves"
OUT_OF_REACH = "no unit can get to its platform"
STRANDED = "nowhere to go from its platform"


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
        self.reach = Reach(self.site)
        self.unconnected = self.reach.cut_off(by_gates=True)
        self.cut_off = self.reach.cut_off(by_gates=False)
        self.impossible = dict(self._unserved()) | {a.name: self._stranded() for a in stranded(self.reach)}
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
        deadline = Deadline.after(CLASH_SECONDS * max(1, len(movements) / 1000))
        clashes = find_clashes(self.instance, movements, deadline)
        if deadline.passed():
            logger.warning("The search for events whose paths cross was cut short, so there may be more.")
        return clashes

    def naming_cut_off(self, reason: Reason) -> Reason:
        """The reason, and the places that no train can reach, since they may be what is missing."""
        if not self.cut_off:
            return reason
        return reason._replace(text=f"{reason.text} No train can reach {listed(self.cut_off, PLACES_SHOWN)}.")

    def _unserved(self) -> Iterator[tuple[str, Reason]]:
        supply = Supply(self.reach)
        for departure in sorted(self.instance.departures.values(), key=lambda departure: departure.time):
            supply.advance(departure.time)
            if supply.can_serve(departure):
                continue
            ceilings = [supply.best[name] for name in departure.categories if name in supply.best]
            kinds = listed(sorted(departure.categories), last="or")
            if not ceilings:
                text = f"It takes {kinds}, and no such unit is on site or arrives before it."
                text += (
                    f" Add one to the stock: that fleet is short at {self.instance.clock(departure.time)}."
                )
                yield departure.name, Reason(NO_UNIT, text if kinds else "No category is compatible with it.")
            elif not any(ceiling.suffice(departure) for ceiling in ceilings):
                yield (
                    departure.name,
                    self._no_reserve(departure, kinds, departure.categories & supply.best.keys()),
                )
            else:
                text = (
                    f"No unit of {kinds} that has the reserves can be shunted to its platform, or wait there."
                )
                yield departure.name, self.naming_cut_off(Reason(OUT_OF_REACH, text))

    def _no_reserve(self, departure: Departure, kinds: str, on_site: Iterable[str]) -> Reason:
        text = f"It takes {reserves(departure.dbm, departure.tbm)}, which no unit of {kinds} has"
        categories = [self.instance.categories[name] for name in on_site]
        if all(c.max_dbm < departure.dbm or c.max_tbm < departure.tbm for c in categories):
            return Reason(NO_RESERVE, f"{text}, even after maintenance.")
        text += ", with the quota given and the facilities that it can reach."
        return self.naming_cut_off(Reason(NO_RESERVE, text))

    def _stranded(self) -> Reason:
        text = "It cannot be shunted off its platform, and no departure that it could serve leaves in time."
        return self.naming_cut_off(Reason(STRANDED, text))

    def _blocked(self, blocked: Blocked, journey: Journey) -> Reason:
        way = ", ".join(journey.sequence)
        if blocked.cause == "horizon":
            text = "There is no time for its approach or its shortest stay within the horizon."
            return Reason(HORIZON, f"{text} Move it, or lengthen the horizon.")
        if blocked.cause == "layout":
            return Reason(
                LAYOUT, f"No platform connects to the outside over {way}. Check the links or gates."
            )
        if blocked.cause == "category":
            kinds = listed(sorted(possible_categories(self.instance, journey)), last="or") or "any category"
            text = f"No platform over {way} is open to {kinds} and long enough."
            return Reason(CATEGORY, f"{text} Check the compatible categories and the lengths.")
        blocked = narrowed(self.instance, journey, blocked)
        culprits = list(_imposed_trains(self.instance, blocked.moves))
        culprits += (_closure(self.instance, closure) for closure in blocked.closures)
        resources = [move.resource for move in blocked.moves] + [own.resource for own in blocked.closures]
        places = tuple(dict.fromkeys(resources))
        text = f"Every platform that suits it is cut off by {listed(culprits, 4)}."
        return Reason(IMPOSED, f"{text} One of them, or {journey.name}, needs another time.", places)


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


def _imposed_trains(instance: Instance, moves: Sequence[ImposedMove]) -> Iterator[str]:
    for move in sorted(moves, key=lambda move: move.time):
        gates = f"gate {move.origin} to {move.destination}"
        yield f"the imposed train on {move.resource} at {instance.clock(move.time)} ({gates})"


def _closure(instance: Instance, closure: Closure) -> str:
    begin, end = instance.clock(closure.begin), instance.clock(closure.end)
    return f"the closure of {closure.resource} from {begin} to {end}"
