"""Set packing: a platform and a path for each movement, with no deviation and no waits."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise

from lns_yard.mip import Deadline, Model, solve_mip
from lns_yard.mip.cliques import overlapping_sets
from lns_yard.problems.station.demands import Demand, Demands, Placement, holds_of, stay_of
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.routes import Route

_Times = tuple[int, ...]


class Packing:
    """Places the trains that are worth most. One in `present` may keep its placement, at its cost."""

    def __init__(
        self,
        instance: Instance,
        demands: Demands,
        background: Background,
        worth: float = 1.0,
        present: Mapping[str, tuple[Placement, float]] | None = None,
    ) -> None:
        self._instance, self._background, self.model = instance, background, Model()
        self._spans: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        self._platforms: dict[int, tuple[str, str | None, list[dict[int, tuple[Route, _Times]]]]] = {}
        self._kept: dict[int, tuple[str, Placement]] = {}
        for name, demand in demands.items():
            columns = [self._add_platform(name, demand, platform, worth) for platform in demand.platforms]
            if present and name in present:
                placement, cost = present[name]
                columns.append(self._add(cost - worth, (hold[1:] for hold in holds_of(demand, placement))))
                self._kept |= {column: (name, placement) for column in columns[-1:] if column is not None}
            self.model.add_row([column for column in columns if column is not None], upper=1)
        for spans in self._spans.values():
            for clique in overlapping_sets(spans):
                self.model.add_row(clique, upper=1)

    def _add(self, cost: float, holds: Iterable[tuple[str, int, int]]) -> int | None:
        spans = [(resource, begin, end + self._instance.parameters.gap) for resource, begin, end in holds]
        if any(self._background.meets(*span) for span in spans):
            return None
        column = self.model.add_column(cost)
        for resource, begin, end in spans:
            if resource not in self._instance.shared:
                self._spans[resource].append((begin, end, column))
        return column

    def _add_platform(self, name: str, demand: Demand, platform: str | None, worth: float) -> int | None:
        options = [
            {route: _punctual(demand, at, route) for route in leg.routes[platform]}
            for at, leg in enumerate(demand.legs)
        ]
        options = [
            {r: t for r, t in own.items() if t[-1] + r.tail <= leg.limit}
            for own, leg in zip(options, demand.legs, strict=True)
        ]
        if not all(options) or not _are_in_order(
            demand, firsts := [next(iter(own.items())) for own in options]
        ):
            return None
        column = self._add(
            -worth, [(platform, *stay_of(demand, [times for _, times in firsts]))] if platform else []
        )
        if column is not None:
            legs = [
                {
                    c: (route, times)
                    for route, times in own.items()
                    if (c := self._add(0, route.holds(times))) is not None
                }
                for own in options
            ]
            for own in legs:
                self.model.add_row([column, *own], [-1, *[1] * len(own)], lower=0, upper=0)
            self._platforms[column] = name, platform, legs
        return column

    def solve(self, deadline: Deadline, nodes: int | None = None) -> dict[str, Placement] | None:
        """The trains that are placed."""
        if (x := solve_mip(self.model, deadline, nodes=nodes).x) is None:
            return None
        placements = dict(kept for column, kept in self._kept.items() if x[column] > 0.5)
        for column, (name, platform, legs) in self._platforms.items():
            if x[column] > 0.5:
                routes, times = zip(
                    *(run for own in legs for c, run in own.items() if x[c] > 0.5), strict=True
                )
                placements[name] = Placement(platform, routes, times)
        return placements


def _punctual(demand: Demand, at: int, route: Route) -> _Times:
    leg, gaps = demand.legs[at], list(route.gaps[1:])
    if leg.lingers:
        gaps[0] = demand.legs[at + 1].earliest - leg.clear - leg.earliest
    return leg.frozen or tuple(accumulate(gaps, initial=leg.earliest))


def _are_in_order(demand: Demand, runs: list[tuple[Route, _Times]]) -> bool:
    for (one, (route, before)), (other, (_, after)) in pairwise(zip(demand.legs, runs, strict=True)):
        least = route.gaps[1] + one.clear if one.sign > 0 else demand.dwell * (other.sign > 0)
        if other.sign * after[0] - one.sign * before[0] < least:
            return False
    return all(leg.earliest <= leg.latest for leg in demand.legs)
