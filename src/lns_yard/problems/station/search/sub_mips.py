"""The neighbourhoods that HiGHS solves: a window of trains anew, and proofs that let a search stop."""

import math
import random
from collections.abc import Callable, Mapping
from typing import NamedTuple

from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.problems.station.demands import Placement
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.exact.model import StationModel
from lns_yard.problems.station.exact.obstacles import no_plan
from lns_yard.problems.station.exact.packing import Packing, preference_price
from lns_yard.problems.station.exact.proofs import NODES, Examiner, least_busiest
from lns_yard.problems.station.scope import Scope
from lns_yard.problems.station.search.options import Options
from lns_yard.search.engine import DualBound

MARGIN = 7200
"""A repair sees the trains this near its window. The state refuses a result that meets any other."""
MOST_NODES = 1 << 28

Answer = tuple[int, Mapping[str, Placement | None] | None]
"""The work done, and any new placements."""


class Situation(NamedTuple):
    placement: Callable[[str], Placement | None]
    costly: list[str]
    best_rank: tuple[float, ...]


class Repairer:
    """Every call is limited by nodes, so that runs repeat."""

    def __init__(self, scope: Scope, options: Options, weights: Mapping[str, float], seed: int) -> None:
        self._scope = scope
        self._options = options
        self._weights = weights
        self._random = random.Random(seed)
        self._examiner = Examiner(scope)
        self._nodes = NODES
        self._has_bounded_busiest = False
        self._clashes: list[list[str]] = []
        self._impossible: DualBound | None = None
        stranded = [name for name, demand in scope.demands.items() if demand.needed and not demand.platforms]
        if stranded:
            self._impossible = no_plan(self._examiner, stranded, NO_LIMIT)
        self._tried: set[frozenset[str]] = set()
        self._is_solved = False
        self._covered = [name for name in scope.demands if scope.covers([name])]
        self._needed = [name for name, demand in scope.demands.items() if demand.needed]
        self.lower_bounds: dict[str, float] = dict.fromkeys(weights, 0)
        """What no plan can beat on a level, if it is at the lower bounds of the levels before."""

    @property
    def proof(self) -> DualBound:
        lower_bound = self.lower_bounds[self._scope.levels[0]]
        if self._impossible is None:
            return DualBound(lower_bound)
        return DualBound(max(lower_bound, self._impossible.bound), self._impossible.obstacle)

    @property
    def has_more_to_prove(self) -> bool:
        return not self._is_solved and self._impossible is None

    def repair(self, now: Situation, deadline: Deadline) -> Answer:
        """Pack the trains around a costly one. Each may also stay as it is."""
        instance, demands = self._scope.instance, self._scope.demands
        if not now.costly or {"busiest", "changes"}.intersection(self._scope.levels):
            return 0, None
        seed = self._random.choice(now.costly)
        size = self._random.randint(self._options.repair_trains // 2, self._options.repair_trains)
        names = [seed, *self._examiner.neighbours.nearest(seed, demands, size - 1)]
        window = {name: demands[name] for name in names}
        begin = min(d.span[0] for d in window.values()) - MARGIN
        end = max(d.span[1] for d in window.values()) + MARGIN
        near = (name for name, demand in demands.items() if demand.span[0] < end and demand.span[1] > begin)
        placed = {name: placement for name in near if (placement := now.placement(name))}
        present = {
            name: (placed.pop(name), 1.0 if name in now.costly else 0) for name in window if name in placed
        }
        background = Background(instance, demands, placed)
        packing = Packing(instance, window, background, 10.0 * size, present, preference_price(window, 0.5))
        found = packing.solve(deadline, NODES)
        return 5000 + 120 * packing.model.column_count, found and {name: found.get(name) for name in window}

    def prove(self, now: Situation, deadline: Deadline) -> Answer:
        """One step towards bounds that the best plan meets, or a proof that there is no plan."""
        scope, lower_bounds = self._scope, self.lower_bounds
        if len(scope.demands) <= self._options.prove_trains:
            return self._solve_whole(deadline)
        unplaced = [name for name in now.costly if now.placement(name) is None]
        if max(now.best_rank) == math.inf:
            return self._seek_clash(unplaced, self._needed, deadline), None
        best = dict(zip(scope.levels, now.best_rank, strict=True))
        if not self._covered or (scope.instance.may_cancel and scope.levels[0] != "cancelled"):
            return 0, None
        if best.get("cancelled", 0) == 0 and "busiest" in best and not self._has_bounded_busiest:
            self._has_bounded_busiest = True
            covered = {name: scope.demands[name] for name in self._covered}
            lower_bounds["busiest"] = least_busiest(scope, covered, deadline)
            return 1000 * len(scope.demands), None
        if best.get("cancelled", 0) <= lower_bounds["cancelled"]:
            return 0, None
        return self._seek_clash(unplaced, self._covered, deadline), None

    def _solve_whole(self, deadline: Deadline) -> Answer:
        scope = self._scope
        work = 0
        placements = None
        model = StationModel(scope.instance, scope.demands, Background(scope.instance))
        for outcome in model.outcomes(scope.levels, deadline, self._nodes):
            size = 100 * model.model.row_count + 20 * model.model.column_count
            work += (5000 + size) * self._nodes // NODES
            if outcome.placements is not None:
                placements = outcome.placements
            if outcome.value == math.inf:
                self._impossible = no_plan(self._examiner, self._needed, deadline)
            elif scope.is_whole:
                self.lower_bounds[outcome.level] = max(self.lower_bounds[outcome.level], outcome.value)
            self._is_solved = outcome.proved and outcome.level == scope.levels[-1]
        self._nodes = min(2 * self._nodes, MOST_NODES)
        return work, None if placements is None else {name: placements.get(name) for name in scope.demands}

    def _seek_clash(self, unplaced: list[str], among: list[str], deadline: Deadline) -> int:
        """Examine the smallest new group of the trains `among`, around one that has no place."""
        examiner = self._examiner
        before = self._examiner.work
        free = set(among).difference(*self._clashes)
        suspects = [name for name in unplaced if name in free]
        seeds = self._random.sample(suspects, min(len(suspects), 4))
        groups = (
            group for seed in seeds for group in examiner.groups(seed, free, self._options.prove_trains)
        )
        group = min((group for group in groups if frozenset(group) not in self._tried), key=len, default=None)
        if group is not None:
            self._tried.add(frozenset(group))
            if not examiner.cannot_run(group, deadline):
                return examiner.work - before
            if all(self._scope.demands[name].needed for name in group):
                self._impossible = no_plan(examiner, group, deadline)
            else:
                self._clashes.append(examiner.smallest(group, deadline))
                self.lower_bounds["cancelled"] = len(self._clashes)
        return examiner.work - before
