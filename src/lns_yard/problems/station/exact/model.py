"""The exact path-based MILP. Two movements get their order variables only once a solution has them meet."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Floats, TimingModel, minimise, overlapping_sets
from lns_yard.problems.station.demands import Demand, Demands, Leg, Placement, busy_sections, holds_of
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.exact.periods import busy_periods
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.routes import Route

STAY = -1
_Holder = tuple[str, int]
"""A train, and the number of one of its legs or STAY."""


class _Hold(NamedTuple):
    """Columns. The end includes the gap."""

    made: int
    begin: int
    end: int


class Outcome(NamedTuple):
    """One solve. `placements` have no conflict. They meet the level's bound, `value`, if `proved`."""

    level: str
    placements: dict[str, Placement] | None
    value: float
    proved: bool


class StationModel:
    """Its times run forwards, from the first event of each busy period."""

    def __init__(self, instance: Instance, demands: Demands, background: Background) -> None:
        self._instance = instance
        self._demands = demands
        self._background = background
        self.model = model = TimingModel()
        self._terms: dict[str, list[int]] = defaultdict(list)
        self._platforms: dict[str, dict[str | None, int]] = {}
        self._routes: dict[_Holder, dict[Route, int]] = {}
        self._nodes: dict[_Holder, list[int]] = {}
        self._holds: dict[tuple[_Holder, str], _Hold] = {}
        self._separated: set[tuple[_Hold, _Hold]] = set()
        self._periods = busy_periods(instance, demands, background)
        for name, demand in demands.items():
            cancelled = model.add_column(upper=not demand.needed)
            self._terms["cancelled"].append(cancelled)
            usable = demand.platforms if all(leg.earliest <= leg.latest for leg in demand.legs) else ()
            self._platforms[name] = {platform: model.add_column() for platform in usable}
            model.add_row([cancelled, *self._platforms[name].values()], lower=1, upper=1)
            if usable:
                self._add_train(name, _counted_from(self._periods[name].origin, demand), cancelled)

    def _add_train(self, name: str, demand: Demand, cancelled: int) -> None:
        model = self.model
        usual = demand.usual
        for at, leg in enumerate(demand.legs):
            routes = self._routes[name, at] = {}
            for platform, column in self._platforms[name].items():
                own = {route: model.add_column() for route in leg.routes[platform]}
                model.add_row([column, *own.values()], [-1, *[1] * len(own)], lower=0, upper=0)
                routes |= own
            self._add_nodes((name, at), leg, cancelled)
            if usual and at < len(usual.runs):
                self._terms["changes"] += [
                    c for route, c in routes.items() if route.path != usual.runs[at].path
                ]
        self._terms["changes"] += [
            c for platform, c in self._platforms[name].items() if usual and platform != usual.platform
        ]
        self._terms["replatformed"] += [
            c for platform, c in self._platforms[name].items() if demand.is_replatformed(platform)
        ]
        for at, (one, other) in enumerate(pairwise(demand.legs)):
            before = self._nodes[name, at]
            after = self._nodes[name, at + 1]
            routes = self._routes[name, at]
            if one.sign < 0:
                model.precede(before[0], after[0], demand.dwell if other.sign > 0 else 0, unless=[cancelled])
            if one.sign > 0:
                for route, column in routes.items():
                    model.precede(before[0], after[0], route.gaps[1] + one.clear, column)
            if one.lingers:
                model.precede(before[1], after[0], one.clear, unless=[cancelled])
                model.precede(after[0], before[1], -one.clear, unless=[cancelled])

    def _add_nodes(self, holder: _Holder, leg: Leg, cancelled: int) -> None:
        model = self.model
        routes = self._routes[holder]
        sign = leg.sign
        period = self._periods[holder[0]]
        last = leg.latest + max(sum(route.gaps) for route in routes)
        if self._instance.parameters.waits or leg.lingers or leg.frozen:
            last = sign * ((period.end if sign > 0 else period.begin) - period.origin)
        last = max(min(leg.limit, last), leg.latest)
        ranges = [(leg.earliest, leg.latest)] + [(leg.earliest, last)] * (
            max(len(route.gaps) for route in routes) - 1
        )
        ranges[: len(leg.frozen)] = [(time, time) for time in leg.frozen]
        nodes = self._nodes[holder] = [
            model.add_column(
                lower=min(sign * low, sign * high), upper=max(sign * low, sign * high), integer=False
            )
            for low, high in ranges
        ]
        on_platform = self._instance.rules == "thesis" and sign > 0 and leg.due is not None
        for node, (before, after) in enumerate(pairwise(nodes), 1):
            gaps = [-route.gaps[node] if node < len(route.gaps) else 0 for route in routes]
            columns = [after, before, *routes.values()]
            weights = [sign, -sign, *gaps]
            model.add_row(columns, weights, lower=0)
            if node == 1 and leg.lingers:
                continue
            waits = model.add_column(upper=self._instance.parameters.waits and (node > 1 or on_platform))
            model.add_row([*columns, waits], [*weights, leg.earliest - last], upper=0)
            self._terms["waits"].append(waits)
            if price := self._instance.parameters.wait_price:
                priced = model.add_time(0, price * (last - leg.earliest))
                model.add_row([*columns, priced], [*(price * weight for weight in weights), -1], upper=0)
                self._terms["deviation"].append(priced)
        if leg.limit < last + max(route.tail for route in routes):
            model.add_row(
                [nodes[-1], *routes.values()],
                [sign, *(route.tail for route in routes)],
                upper=max(leg.limit, leg.earliest),
            )
        if leg.due is not None:
            deviation = model.add_time(0, leg.latest - leg.due)
            model.add_row([deviation, nodes[0], cancelled], [1, -sign, leg.latest - leg.due], lower=-leg.due)
            self._terms["deviation"].append(deviation)

    def _level(self, name: str) -> int:
        """A column that is at least the level's value."""
        model = self.model
        level = self.model.add_time(0, math.inf)
        sums = [(self._terms[name], 0)]
        if name == "busiest":
            users: dict[str, list[int]] = {section: [] for section in self._background.uses}
            for route, column in (item for routes in self._routes.values() for item in routes.items()):
                for section in busy_sections(self._instance, route):
                    users.setdefault(section, []).append(column)
            sums = [(columns, self._background.uses[section]) for section, columns in users.items()]
        for columns, fixed in sums:
            model.add_row([level, *columns], [1, *[-1] * len(columns)], lower=fixed)
        return level

    def outcomes(
        self, levels: Sequence[str], deadline: Deadline, nodes: int | None = None, confirmed: bool = True
    ) -> Iterator[Outcome]:
        """Minimise level by level, until one is not proved. Only `confirmed` values may be claimed."""
        columns = (self._level(name) for name in levels)
        steps = minimise(
            self.model, columns, lambda x: self._separate(self._placements(x)), deadline, nodes, confirmed
        )
        for level, x, bound, proved in steps:
            yield Outcome(levels[level], None if x is None else self._placements(x), bound, proved)

    def _placements(self, x: Floats) -> dict[str, Placement]:
        placements = {}
        for name, platforms in self._platforms.items():
            for platform in (platform for platform, column in platforms.items() if x[column] > 0.5):
                legs = range(len(self._demands[name].legs))
                routes = tuple(
                    route for at in legs for route, c in self._routes[name, at].items() if x[c] > 0.5
                )
                origin = self._periods[name].origin
                times = (
                    tuple(r.sign * (origin + int(x[n])) for n in self._nodes[name, at][: len(r.gaps)])
                    for at, r in enumerate(routes)
                )
                placements[name] = Placement(platform, routes, tuple(times))
        return placements

    def _separate(self, placements: dict[str, Placement]) -> bool:
        """Keep apart whoever meets in these placements, on all that they may share. False if nobody does."""
        model = self.model
        gap = self._instance.parameters.gap
        is_in_conflict = False
        holders: list[_Holder] = []
        spans: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        for name, placement in placements.items():
            for at, resource, begin, end in holds_of(self._demands[name], placement):
                for fixed in self._background.meets(resource, begin, end + gap):
                    is_in_conflict = True
                    edges = (model.constant(time - self._periods[name].origin) for time in fixed)
                    self._keep_apart(self._hold((name, at), resource), _Hold(model.constant(1), *edges))
                if resource not in self._instance.shared:
                    spans[resource].append((begin, end + gap, len(holders)))
                holders.append((name, at))
        cliques = (clique for own in spans.values() for clique in overlapping_sets(own))
        pairs = {pair for clique in cliques for pair in combinations(sorted(holders[n] for n in clique), 2)}
        for one, other in sorted(pairs):
            for resource in sorted((self._resources(one) & self._resources(other)) - self._instance.shared):
                self._keep_apart(self._hold(one, resource), self._hold(other, resource))
        return is_in_conflict or bool(pairs)

    def _keep_apart(self, one: _Hold, other: _Hold) -> None:
        if (one, other) in self._separated:
            return
        self._separated.add((one, other))
        first = self.model.add_column()
        self.model.precede(one.end, other.begin, 0, one.made, other.made, first)
        self.model.precede(other.end, one.begin, 0, one.made, other.made, unless=[first])

    def _resources(self, holder: _Holder) -> set[str]:
        if holder[1] == STAY:
            return {platform for platform in self._platforms[holder[0]] if platform}
        return {blocking.resource for route in self._routes[holder] for blocking in route.blocking_times}

    def _hold(self, holder: _Holder, resource: str) -> _Hold:
        if (holder, resource) not in self._holds:
            model, (name, at), gap = self.model, holder, self._instance.parameters.gap
            # Each edge is a column that is 1 if it applies, a node, and the seconds after that node.
            edges: list[tuple[int, int, int]] = []
            if at == STAY:
                made = self._platforms[name][resource]
                legs = enumerate(self._demands[name].legs)
                edges = [(made, self._nodes[name, number][1], leg.sign * leg.clear) for number, leg in legs]
            else:
                blocking_times = {
                    c: (r.sign, blocking)
                    for r, c in self._routes[holder].items()
                    for blocking in r.blocking_times
                    if blocking.resource == resource
                }
                made = model.add_sum(list(blocking_times))
                nodes = self._nodes[holder]
                for sign, blocking in dict.fromkeys(blocking_times.values()):
                    applies = model.add_sum(
                        [column for column, own in blocking_times.items() if own[1] == blocking]
                    )
                    edges += [
                        (applies, nodes[blocking.first], sign * blocking.after_first),
                        (applies, nodes[blocking.last], sign * blocking.after_last),
                    ]
            low = min(model.lower[node] + seconds for _, node, seconds in edges)
            high = max(model.upper[node] + seconds for _, node, seconds in edges) + gap
            begin, end = (model.add_column(lower=low, upper=high, integer=False) for _ in range(2))
            for applies, node, seconds in edges:
                model.precede(begin, node, -seconds, applies)
                model.precede(node, end, seconds + gap, applies)
            self._holds[holder, resource] = _Hold(made, begin, end)
        return self._holds[holder, resource]


def _counted_from(origin: int, demand: Demand) -> Demand:
    def shifted(leg: Leg) -> Leg:
        zero = leg.sign * origin
        return leg._replace(
            due=None if leg.due is None else leg.due - zero,
            earliest=leg.earliest - zero,
            latest=leg.latest - zero,
            limit=leg.limit - zero,
            frozen=tuple(time - zero for time in leg.frozen),
        )

    return demand._replace(legs=tuple(map(shifted, demand.legs)))
