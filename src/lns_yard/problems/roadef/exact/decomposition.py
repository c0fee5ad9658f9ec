"""Cambazard and Catusse's method: rounds of their assignment model, each admitting more linked arrivals."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.mip import Floats, solve_mip
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import SERVICES, Assignment, Condition, Duty, Scope
from lns_yard.problems.roadef.exact.chain_data import ChainData
from lns_yard.problems.roadef.exact.costing import appraise
from lns_yard.problems.roadef.exact.days import choose_days
from lns_yard.problems.roadef.exact.pairing import Pair, Pairing
from lns_yard.problems.roadef.exact.platforming import add_platforms
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import DAY, Arrival, Departure

ROUND_SHARE = 0.3
"""Of the time that is left for matching, for each round."""
MATCHING_SHARE = 0.75
"""Of the time, if a last round must choose the platforms."""


@dataclass(frozen=True)
class DecompositionOptions:
    """With `candidates` None and `platforms_throughout`, every round solves the paper's whole model."""

    routing_buffer: int | None = None
    """The paper's b1, in seconds. None is its choice, twice `revTime` and 400."""
    platform_buffer: int = 30
    """The paper's b2."""
    candidates: int | None = 12
    """For each train, so many of the next departures that need no maintenance, and half as many that do."""
    platforms_throughout: bool = False
    """Otherwise a last round chooses the platforms, and drops the pairs that find none."""
    gap: float = 0.001
    nodes: int = 100


def decompose(
    site: Site, options: DecompositionOptions | None = None, deadline: Deadline = NO_LIMIT
) -> Assignment:
    """Match the whole instance. If the deadline cuts in, fewer trains are used or platforms are left open."""
    rounds = _Rounds(site, options or DecompositionOptions())
    matching = deadline if rounds.options.platforms_throughout else deadline.share(MATCHING_SHARE)
    while not matching.passed():
        rounds.solve(matching.share(ROUND_SHARE), last=False)
        if not (rounds.admit_inherited() or rounds.admit_own()):
            break
    if not rounds.options.platforms_throughout:
        rounds.solve(deadline, last=True)
    return appraise(ArcCosts(ChainData(site, Scope.whole(site.instance))), rounds.duties())


class _Rounds:
    def __init__(self, site: Site, options: DecompositionOptions) -> None:
        self.site = site
        self.options = options
        self.instance = site.instance
        buffer = options.routing_buffer
        self.buffer = 2 * self.instance.parameters.reversal_time + 400 if buffer is None else buffer
        self.departures = sorted(self.instance.departures.values(), key=lambda departure: departure.time)
        self.own = Scope.whole(self.instance).trains
        self.waiting = dict(site.linked_arrival)
        """The linked arrivals that are not in the model yet, by their departure."""
        self.units: dict[str, Condition] = {}
        self.fixed: dict[str, Pair] = {}
        """By train, the pairs that a linked arrival has its condition from."""
        self.closed: set[str] = set()
        """Departures that no other train may take, because their linked arrival is in the model."""
        self.used: list[str] = []
        self.pairs: dict[str, Pair] = {}
        self.platforms: dict[str, str] = {}
        linked = {arrival.train for arrival in self.waiting.values()}
        for train, unit in self.own.items():
            if train not in linked:
                self._admit(train, unit)

    def _admit(self, train: str, unit: Condition) -> None:
        origin = self.site.origins[train]
        if isinstance(origin, Arrival):
            if self.site.access(origin, unit.category).platforms:
                self.units[train] = unit
        elif unit.category in self.instance.resources[origin.resource].categories:
            self.units[train] = unit

    def admit_inherited(self) -> bool:
        """Fix the pairs that cover a linked departure, and let their arrivals in."""
        pairs = [pair for pair in self.pairs.values() if pair.departure in self.waiting]
        for pair in pairs:
            name, dbm, tbm = self.units[pair.train]
            category = self.instance.categories[name]
            journey = self.instance.departures[pair.departure]
            dbm = category.max_dbm if pair.service & 1 else dbm
            tbm = category.max_tbm if pair.service & 2 else tbm
            self._admit(
                self.waiting.pop(pair.departure).train, Condition(name, dbm - journey.dbm, tbm - journey.tbm)
            )
            self.fixed[pair.train] = pair
            self.closed.add(pair.departure)
        return bool(pairs)

    def admit_own(self) -> bool:
        """Let the earliest day's waiting arrivals in as they are, and give up their linked departures."""
        day = min((arrival.time // DAY for arrival in self.waiting.values()), default=None)
        for departure, arrival in list(self.waiting.items()):
            if arrival.time // DAY == day:
                self._admit(self.waiting.pop(departure).train, self.own[arrival.train])
                self.closed.add(departure)
        return day is not None

    def solve(self, deadline: Deadline, *, last: bool) -> None:
        """Keep the last answer if there is no new one."""
        pairs = dict.fromkeys(self.pairs.values())
        if not last:
            for train in self.units:
                pairs |= dict.fromkeys(() if train in self.fixed else self._candidates(train))
        pairing = Pairing(self.site, self.units, list(pairs))
        for pair in self.fixed.values():
            if not last:
                pairing.model.lower[pairing.chosen[pair]] = 1
            elif (arrival := self.site.linked_arrival[pair.departure]).train in pairing.used:
                pairing.limit([pairing.used[arrival.train]], [pairing.chosen[pair]])
        whole = last or self.options.platforms_throughout
        platforms = add_platforms(pairing, self.options.platform_buffer) if whole else {}
        hint = {x: float(self.pairs.get(pair.train) == pair) for pair, x in pairing.chosen.items()}
        options = self.options
        x = solve_mip(
            pairing.model, deadline, nodes=options.nodes, gap=options.gap, hint=None if whole else hint
        ).x
        if x is not None:
            self._adopt(pairing, platforms, x)

    def _adopt(self, pairing: Pairing, platforms: Mapping[str, Mapping[str, int]], x: Floats) -> None:
        self.used = [train for train, column in pairing.used.items() if x[column]]
        self.pairs = {pair.train: pair for pair, column in pairing.chosen.items() if x[column]}
        self.platforms = {event: name for event, own in platforms.items() for name, c in own.items() if x[c]}

    def _candidates(self, train: str) -> Iterator[Pair]:
        origin = self.site.origins[train]
        count = self.options.candidates
        first = bisect_left(self.departures, getattr(origin, "time", 0), key=lambda departure: departure.time)
        for serviced in (False, True):
            pairs = (
                self._pair(train, departure, serviced) for departure in islice(self.departures, first, None)
            )
            yield from islice(filter(None, pairs), count and count // (1 + serviced))
        if isinstance(origin, Arrival) and (reuse := self.instance.reuses.get(origin.name)):
            yield from filter(
                None, (self._pair(train, self.instance.departures[reuse], s) for s in (False, True))
            )

    def _pair(self, train: str, departure: Departure, serviced: bool) -> Pair | None:
        """The pair, if it passes the paper's three tests: categories, maintenance capacity and chronology."""
        name, dbm, tbm = self.units[train]
        service = (dbm < departure.dbm) + (2 if tbm < departure.tbm else 0)
        if name not in departure.categories or bool(service) != serviced or departure.name in self.closed:
            return None
        instance = self.instance
        origin = self.site.origins[train]
        category = instance.categories[name]
        parameters = instance.parameters
        if max(dbm, category.max_dbm) < departure.dbm or max(tbm, category.max_tbm) < departure.tbm:
            return None
        ready = getattr(origin, "time", 0)
        due = departure.time - self.buffer
        due -= category.maintenance_time_d * (service & 1) + category.maintenance_time_t * (service >> 1)
        if isinstance(origin, Arrival) and origin.joint:
            ready += parameters.disjunction_time * (len(instance.joint_arrivals[origin.joint]) - 1)
        if departure.joint:
            due -= parameters.junction_time * (len(instance.joint_departures[departure.joint]) - 1)
            due -= parameters.min_assembled_time
        if ready > due or not self.site.access(departure, name).platforms:
            return None
        if service and self.site.time_to_platform(name, None)[service] == float("inf"):
            return None
        return Pair(train, departure.name, service, range(ready // DAY, due // DAY + 1))

    def duties(self) -> dict[str, Duty]:
        parameters = self.instance.parameters
        spans = [pair.days for pair in self.pairs.values() for _ in SERVICES[pair.service]]
        days = iter(choose_days(spans, [parameters.max_maintenances_per_day] * parameters.days))
        duties = {t: Duty(arrival_platform=self.platforms.get(self.site.origins[t].name)) for t in self.used}
        for train, departure, service, _ in self.pairs.values():
            maintenance = {kind: next(days) for kind in SERVICES[service]}
            duties[train] = replace(
                duties[train],
                departure=departure,
                maintenance=maintenance,
                departure_platform=self.platforms.get(departure),
            )
        return duties
