"""Set packing: a platform and a path for each movement, with no deviation and no waits."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate, pairwise

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Model, overlapping_sets, solve_mip
from lns_yard.problems.station.demands import Demand, Demands, Placement, holds_of, stay_of
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.routes import Route

_Times = tuple[int, ...]
_Runs = list[list[tuple[Route, _Times]]]
"""By leg: its routes, each with the times of its nodes."""


def preference_price(demands: Demands, price: float) -> Callable[[str, str | None], float]:
    """For `Packing`: this much for each train that is replatformed."""
    return lambda name, platform: price * demands[name].is_replatformed(platform)


class Packing:
    """Places the trains that are worth most. One in `present` may keep its placement, at its cost.

    Any other placement costs the `price` of that train on that platform.
    """

    def __init__(
        self,
        instance: Instance,
        demands: Demands,
        background: Background,
        worth: float = 1.0,
        present: Mapping[str, tuple[Placement, float]] | None = None,
        price: Callable[[str, str | None], float] = lambda name, platform: 0.0,
    ) -> None:
        self._instance = instance
        self._background = background
        self.model = Model()
        self._spans: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
        self._platforms: dict[int, tuple[str, str | None, list[dict[int, tuple[Route, _Times]]]]] = {}
        self._kept: dict[int, tuple[str, Placement]] = {}
        for name, demand in demands.items():
            columns = [
                self._add_platform(name, demand, own, worth - price(name, own)) for own in demand.platforms
            ]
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
        if not (options := _punctual_runs(demand, platform)):
            return None
        column = self._add(-worth, _stay(demand, platform, options))
        if column is not None:
            legs = [
                {
                    c: (route, times)
                    for route, times in own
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


def first_fit(instance: Instance, demands: Demands, background: Background) -> bool:
    """Whether all run to time if each takes the first platform and paths that are free."""
    gap = instance.parameters.gap
    taken = list[tuple[str, int, int]]()

    def is_free(holds: Iterable[tuple[str, int, int]]) -> bool:
        return not any(
            background.meets(resource, begin, end + gap)
            or any(
                resource == other and begin < last + gap and first < end + gap for other, first, last in taken
            )
            for resource, begin, end in holds
        )

    def place(demand: Demand, platform: str | None) -> bool:
        if not (options := _punctual_runs(demand, platform)):
            return False
        before = len(taken)
        legs = ((list(route.holds(times)) for route, times in own) for own in options)
        for alternatives in ([_stay(demand, platform, options)], *legs):
            holds = next(filter(is_free, alternatives), None)
            if holds is None:
                del taken[before:]
                return False
            taken.extend(hold for hold in holds if hold[0] not in instance.shared)
        return True

    return all(any(place(demand, platform) for platform in demand.platforms) for demand in demands.values())


def _punctual_runs(demand: Demand, platform: str | None) -> _Runs:
    """Empty if the train cannot run to time at this platform."""
    options = []
    for at, leg in enumerate(demand.legs):
        runs = ((route, _punctual(demand, at, route)) for route in leg.routes[platform])
        options.append([(route, times) for route, times in runs if times[-1] + route.tail <= leg.limit])
    return options if all(options) and _are_in_order(demand, [own[0] for own in options]) else []


def _stay(demand: Demand, platform: str | None, options: _Runs) -> list[tuple[str, int, int]]:
    """The hold on the platform, which is the same for all routes."""
    return [(platform, *stay_of(demand, [own[0][1] for own in options]))] if platform else []


def _punctual(demand: Demand, at: int, route: Route) -> _Times:
    leg = demand.legs[at]
    gaps = list(route.gaps[1:])
    if leg.lingers:
        gaps[0] = demand.legs[at + 1].earliest - leg.clear - leg.earliest
    return leg.frozen or tuple(accumulate(gaps, initial=leg.earliest))


def _are_in_order(demand: Demand, runs: list[tuple[Route, _Times]]) -> bool:
    for (one, (route, before)), (other, (_, after)) in pairwise(zip(demand.legs, runs, strict=True)):
        least = route.gaps[1] + one.clear if one.sign > 0 else (demand.dwell if other.sign > 0 else 0)
        if other.sign * after[0] - one.sign * before[0] < least:
            return False
    return all(leg.earliest <= leg.latest for leg in demand.legs)
