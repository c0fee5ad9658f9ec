"""Duties from a solution of the chain LP: in order of time, each train takes its fullest leg that is left."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from lns_yard.problems.roadef.exact.arc_costs import Tariff
from lns_yard.problems.roadef.exact.assignment import SERVICES, Duty
from lns_yard.problems.roadef.exact.blocking import Movement
from lns_yard.problems.roadef.exact.chain_data import STAY, Leg, Node
from lns_yard.problems.roadef.instance import Arrival, MaintenanceType

_Way = tuple[tuple[int, ...], tuple[int, ...], int]
"""A leg's trains, departures and service, in whatever condition."""


def round_flows(tariff: Tariff, flows: Mapping[Leg, float]) -> dict[str, Duty]:
    market = tariff.market
    ledger = _Ledger(tariff)
    ways: dict[tuple[int, ...], dict[_Way, float]] = defaultdict(lambda: defaultdict(float))
    for leg, flow in flows.items():
        trains = tuple(node.train for node in leg.nodes)
        ways[market.convoy_of[trains[0]]][trains, leg.departures, leg.service] += flow
    for convoy in market.convoys:
        ranked = sorted(ways[convoy], key=ways[convoy].__getitem__, reverse=True)
        for trains, departures, service in [*ranked, *(((train,), (STAY,), 0) for train in convoy)]:
            ledger.offer(Leg(tuple(ledger.nodes[train] for train in trains), departures, service))
    return ledger.duties


class _Ledger:
    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self.market = tariff.market
        self.nodes = list(self.market.own)
        self.quota = list(self.market.scope.quota)
        self.duties: dict[str, Duty] = {}
        self.groups: dict[int, str] = {}
        """Of the unit on each covered departure."""
        self.loads = Counter[Movement]()

    def offer(self, leg: Leg) -> None:
        """Take the leg if it breaks no row of the model."""
        market = self.market
        members = list(zip(leg.nodes, leg.departures, strict=True))
        if not all(self._suits(node, departure, leg) for node, departure in members):
            return
        events = [o.name for node in leg.nodes if isinstance(o := market.origins[node.train], Arrival)]
        events += [market.departures[departure].name for departure in leg.departures if departure != STAY]
        added = Counter(market.site.movement_of[name] for name in events)
        quota = self.quota[:]
        days: dict[MaintenanceType, int] = {}
        for kind in SERVICES[leg.service]:
            if not (free := [day for day in self.tariff.days(leg) if quota[day] >= len(members)]):
                return
            days[kind] = free[0]
            quota[free[0]] -= len(members)
        groups = {market.fleets[node.fleet].category.group for node in leg.nodes}
        groups |= {self.groups[d] for d in market.joint_of.get(leg.departures[0], ()) if d in self.groups}
        if not self._has_room(added) or (len(groups) > 1 and leg.departures[0] != STAY):
            return
        self.quota = quota
        self.loads.update(added)
        for node, departure in members:
            self.duties[market.trains[node.train]] = Duty(market.departures[departure].name or None, days)
            if departure != STAY:
                self.groups[departure] = min(groups)
        for node in market.successors(leg):
            self.nodes[node.train] = node

    def _suits(self, node: Node, departure: int, leg: Leg) -> bool:
        market = self.market
        fleet = self.market.fleets[node.fleet]
        if market.trains[node.train] in self.duties or departure in self.groups:
            return False
        if node.fleet not in market.fleets_at[departure] or node.fleet not in market.possible_fleets(
            node.train
        ):
            return False
        fares, (dbm, tbm) = self.tariff.fares(node.train, node.fleet), market.need(departure)
        in_time = fares.coupled if len(leg.nodes) > 1 else fares.alone
        return (
            bool(in_time[leg.service, fleet.departures.searchsorted(departure)])
            and dbm <= (fleet.category.max_dbm if leg.service & 1 else node.dbm)
            and tbm <= (fleet.category.max_tbm if leg.service & 2 else node.tbm)
        )

    def _has_room(self, added: Counter[Movement]) -> bool:
        site = self.market.site
        return all(self.loads[m] + count <= site.room(m) for m, count in added.items()) and all(
            sum(m in self.loads or m in added for m in movements) <= limit
            for movements, limit in site.clashes
            if not added.keys().isdisjoint(movements)
        )
