"""Small sets of trains that cannot all run, and the bounds that follow from them."""

import math
from collections import Counter
from collections.abc import Container, Iterator, Sequence

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Model, prove_lp, rounded_up
from lns_yard.problems.station.demands import Demands, Placement, busy_sections
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.exact.model import StationModel
from lns_yard.problems.station.exact.neighbours import Neighbours
from lns_yard.problems.station.exact.packing import Packing, first_fit
from lns_yard.problems.station.scope import Scope

NODES = 400
PARTNERS = 16
"""Of a train's nearest neighbours, this many are tried with it alone."""
BLOCK = 300
"""Trains that are packed at once, to find those that cannot run to time."""


class Examiner:
    """Solves small groups of trains as if the others did not exist. `work` grows with what that takes.

    What it finds holds for the instance only if the scope `covers` the group.
    """

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.neighbours = Neighbours(scope.demands)
        self._closures = Background(scope.instance)
        self._known: dict[tuple[frozenset[str], str], float] = {}
        self.work = 0

    def least(self, group: Sequence[str], level: str, deadline: Deadline) -> float:
        """A bound on a level if the whole group runs; infinite if it cannot."""
        key = (frozenset(group), level)
        if key not in self._known:
            demands = {name: self.scope.demands[name]._replace(needed=True) for name in group}
            self._known[key] = self._least(demands, level, deadline)
        return self._known[key]

    def _least(self, demands: Demands, level: str, deadline: Deadline) -> float:
        instance = self.scope.instance
        bound = 0.0
        self.work += 500 * len(demands)
        if not all(demand.platforms for demand in demands.values()):
            return math.inf
        if first_fit(instance, demands, self._closures):
            return 0
        self.work += 5000 * len(demands)
        if len(Packing(instance, demands, self._closures).solve(deadline, NODES) or ()) < len(demands):
            model = StationModel(instance, demands, self._closures)
            for outcome in model.outcomes([level], deadline, NODES):
                bound = outcome.value
                self.work += 10_000 + 150 * model.model.row_count + 30 * model.model.column_count
        return bound

    def groups(self, seed: str, others: Container[str], largest: int) -> Iterator[list[str]]:
        """The seed alone, with each near neighbour, and then with ever more of them."""
        yield [seed]
        near = self.neighbours.nearest(seed, others, max(PARTNERS, largest))
        yield from ([seed, other] for other in near[:PARTNERS])
        yield from ([seed, *near[:size]] for size in range(2, min(largest, len(near) + 1)))

    def cannot_run(self, group: Sequence[str], deadline: Deadline) -> bool:
        return self.least(group, "cancelled", deadline) == math.inf

    def smallest(self, clash: Sequence[str], deadline: Deadline) -> list[str]:
        """A set that cannot run, less every train that it does not need for that."""
        kept = list(clash)
        for name in reversed(clash):
            if len(kept) > 1 and self.cannot_run(
                fewer := [other for other in kept if other != name], deadline
            ):
                kept = fewer
        return kept


def least_busiest(scope: Scope, demands: Demands, deadline: Deadline) -> int:
    """If all these trains run, whatever their times: the LP that spreads them over their paths."""
    model = Model()
    busiest = model.add_column(1, upper=math.inf, integer=False)
    rows = dict[str, int]()
    alike = Counter(
        tuple(tuple(leg.routes[p] for leg in demand.legs) for p in demand.platforms)
        for demand in demands.values()
    )
    for platforms, count in alike.items():
        total = model.add_row(lower=count, upper=count)
        for legs in platforms:
            shares = [model.add_row(lower=0, upper=0) for _ in legs]
            model.add_column(0, [total, *shares], [1, *[-1] * len(legs)], upper=count)
            for share, route in (
                (share, route) for share, routes in zip(shares, legs, strict=True) for route in routes
            ):
                for section in (sections := busy_sections(scope.instance, route)):
                    if section not in rows:
                        rows[section] = model.add_row([busiest], -1, upper=0)
                model.add_column(0, [share, *map(rows.__getitem__, sections)], upper=count)
    bound = prove_lp(model, deadline).bound
    return int(rounded_up(bound)) if math.isfinite(bound) else 0


def bound_parts(scope: Scope, largest: int, deadline: Deadline) -> Iterator[dict[str, float]]:
    """Bounds on the first level, from groups that have no train in common."""
    instance = scope.instance
    level = scope.levels[0]
    demands = {name: demand for name, demand in scope.demands.items() if scope.covers([name])}
    if instance.may_cancel and level != "cancelled":
        return
    if level == "busiest":
        yield {"paths that cannot be avoided": least_busiest(scope, demands, deadline)}
        return
    examiner = Examiner(scope)
    free = set(demands)
    parts = dict[str, float]()
    for seed in (name for name in _unpunctual(scope, demands, deadline) if name in free):
        for group in examiner.groups(seed, free, largest):
            if deadline.passed():
                return
            if value := examiner.least(group, level, deadline):
                parts[", ".join(group)] = 1 if instance.may_cancel else value
                free.difference_update(group)
                yield dict(parts)
                break


def _unpunctual(scope: Scope, demands: Demands, deadline: Deadline) -> Iterator[str]:
    """The trains that a packing leaves out. Each block of the timetable is packed around the one before."""
    names = sorted(demands, key=lambda name: demands[name].span)
    placed: dict[str, Placement] | None = {}
    for first in range(0, len(names), BLOCK):
        block = {name: demands[name] for name in names[first : first + BLOCK]}
        background = Background(scope.instance, demands, placed)
        if (placed := Packing(scope.instance, block, background).solve(deadline)) is None:
            return
        yield from (name for name in block if name not in placed)
