"""Duties from a solution of the chain LP: in order of time, each train takes its fullest leg that is left."""

from collections import Counter, defaultdict

from lns_yard.mip import Floats
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import SERVICES, Duty
from lns_yard.problems.roadef.exact.blocking import Movement
from lns_yard.problems.roadef.exact.chain_data import STAY, Leg, Node
from lns_yard.problems.roadef.exact.pool import Pool, legs_in, pool_of
from lns_yard.problems.roadef.instance import Arrival, MaintenanceType

_Way = tuple[tuple[int, ...], tuple[int, ...], int]
"""A leg's trains, departures and service, in whatever condition."""


def round_flows(arc_costs: ArcCosts, pool: Pool, flows: Floats) -> dict[str, Duty]:
    data = arc_costs.data
    usage = _Usage(arc_costs)
    ways: dict[tuple[int, ...], dict[_Way, float]] = defaultdict(lambda: defaultdict(float))
    for leg, flow in zip(legs_in(pool), flows.tolist(), strict=True):
        trains = tuple(node.train for node in leg.nodes)
        ways[data.convoy_of[trains[0]]][trains, leg.departures, leg.service] += flow
    for convoy in data.convoys:
        ranked = sorted(ways[convoy], key=ways[convoy].__getitem__, reverse=True)
        for trains, departures, service in [*ranked, *(((train,), (STAY,), 0) for train in convoy)]:
            usage.offer(Leg(tuple(usage.nodes[train] for train in trains), departures, service))
    return usage.duties


class _Usage:
    def __init__(self, arc_costs: ArcCosts) -> None:
        self.arc_costs = arc_costs
        self.data = arc_costs.data
        self.nodes = list(self.data.own)
        self.quota = list(self.data.scope.quota)
        self.duties: dict[str, Duty] = {}
        self.groups: dict[int, str] = {}
        """Of the unit on each covered departure."""
        self.loads = Counter[Movement]()

    def offer(self, leg: Leg) -> None:
        """Take the leg if it breaks no row of the model."""
        data = self.data
        members = list(zip(leg.nodes, leg.departures, strict=True))
        if not all(self._suits(node, departure, leg) for node, departure in members):
            return
        if not self.arc_costs.is_in_time(pool_of([leg], self.arc_costs.width)).all():
            return
        events = [o.name for node in leg.nodes if isinstance(o := data.origins[node.train], Arrival)]
        events += [data.departures[departure].name for departure in leg.departures if departure != STAY]
        added = Counter(data.site.movement_of[name] for name in events)
        quota = self.quota[:]
        days: dict[MaintenanceType, int] = {}
        for kind in SERVICES[leg.service]:
            if not (free := [day for day in self.arc_costs.days(leg) if quota[day] >= len(members)]):
                return
            days[kind] = free[0]
            quota[free[0]] -= len(members)
        groups = {data.fleets[node.fleet].category.group for node in leg.nodes}
        groups |= {self.groups[d] for d in data.joint_of.get(leg.departures[0], ()) if d in self.groups}
        if not self._has_room(added) or (len(groups) > 1 and leg.departures[0] != STAY):
            return
        self.quota = quota
        self.loads.update(added)
        for node, departure in members:
            self.duties[data.trains[node.train]] = Duty(data.departures[departure].name or None, days)
            if departure != STAY:
                self.groups[departure] = min(groups)
        for node in data.successors(leg):
            self.nodes[node.train] = node

    def _suits(self, node: Node, departure: int, leg: Leg) -> bool:
        data = self.data
        fleet = self.data.fleets[node.fleet]
        if data.trains[node.train] in self.duties or departure in self.groups:
            return False
        if node.fleet not in data.fleets_at[departure] or node.fleet not in data.possible_fleets(node.train):
            return False
        dbm, tbm = data.need(departure)
        has_distance = dbm <= (fleet.category.max_dbm if leg.service & 1 else node.dbm)
        return has_distance and tbm <= (fleet.category.max_tbm if leg.service & 2 else node.tbm)

    def _has_room(self, added: Counter[Movement]) -> bool:
        site = self.data.site
        return all(self.loads[m] + count <= site.room(m) for m, count in added.items()) and all(
            sum(m in self.loads or m in added for m in movements) <= limit
            for movements, limit in site.clashes
            if not added.keys().isdisjoint(movements)
        )
