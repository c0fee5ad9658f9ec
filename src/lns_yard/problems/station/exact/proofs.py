"""Small sets of trains that cannot all run, and the bounds that follow from them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from lns_yard.mip import Deadline, Model, solve_lp
from lns_yard.problems.station.demands import Demands, busy_sections, nearest
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.exact.model import StationModel
from lns_yard.problems.station.exact.packing import Packing
from lns_yard.problems.station.scope import Scope

NODES = 400
PARTNERS = 16
"""Of a train's nearest neighbours, this many are tried with it alone."""


class Examiner:
    """Solves small groups of trains as if the others did not exist. `work` grows with what that takes."""

    def __init__(self, scope: Scope) -> None:
        self.instance = scope.instance
        self._scope, self._closures = scope, Background(scope.instance)
        self._known: dict[tuple[frozenset[str], str], float] = {}
        self.work = 0

    def least(self, group: Sequence[str], level: str, deadline: Deadline) -> float:
        """A bound on a level if the whole group runs; infinite if it cannot."""
        key, instance = (frozenset(group), level), self.instance
        if key not in self._known:
            demands = {name: self._scope.demands[name]._replace(needed=True) for name in group}
            self._known[key], self.work = 0, self.work + 5000 * len(group)
            if len(Packing(instance, demands, self._closures).solve(deadline, NODES) or ()) < len(group):
                model = StationModel(instance, demands, self._closures)
                for outcome in model.outcomes([level], deadline, NODES):
                    self._known[key] = max(outcome.value, 0)
                    self.work += 10_000 + 150 * model.model.row_count
        return self._known[key]

    def groups(self, seed: str, others: Sequence[str], largest: int) -> Iterator[list[str]]:
        """The seed alone, with each near neighbour, and then with ever more of them."""
        near = nearest(self._scope.demands, seed, others)
        yield [seed]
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
    busiest, rows = model.add_column(1, upper=math.inf, integer=False), dict[str, int]()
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
    bound = solve_lp(model, deadline).bound
    return math.ceil(bound - 1e-6) if math.isfinite(bound) else 0


def bound_parts(scope: Scope, largest: int, deadline: Deadline) -> Iterator[dict[str, float]]:
    """Bounds on the first level, from groups that have no train in common."""
    instance, demands, level = scope.instance, scope.demands, scope.levels[0]
    if not scope.is_whole or (instance.may_cancel and level != "cancelled"):
        return
    if level == "busiest":
        yield {"paths that cannot be avoided": least_busiest(scope, demands, deadline)}
        return
    punctual = Packing(instance, demands, Background(instance)).solve(deadline)
    examiner, free, parts = Examiner(scope), list(demands), dict[str, float]()
    for seed in (name for name in demands if punctual is not None and name not in punctual and name in free):
        for group in examiner.groups(seed, free, largest):
            if value := examiner.least(group, level, deadline):
                parts[", ".join(group)] = 1 if instance.may_cancel else value
                free[:] = [name for name in free if name not in group]
                yield dict(parts)
                break
