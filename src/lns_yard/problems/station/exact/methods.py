"""`method=exact`, and the thesis's rolling horizon over the same model."""

import math
from collections.abc import Iterator, Mapping

from lns_yard.core.deadline import Deadline
from lns_yard.problems.station.demands import Demands, Placement, schedule_of
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.exact.model import StationModel
from lns_yard.problems.station.exact.obstacles import no_plan
from lns_yard.problems.station.exact.packing import Packing, preference_price
from lns_yard.problems.station.exact.proofs import Examiner
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.scope import Scope
from lns_yard.search.engine import NO_BOUND, DualBound
from lns_yard.search.methods import SolutionUpdate, Task


def _plan(demands: Demands, placements: Mapping[str, Placement]) -> Plan:
    return Plan(
        {name: schedule_of(demands[name], placements[name]) for name in demands if name in placements}
    )


def _is_valid(demands: Demands, placements: Mapping[str, Placement]) -> bool:
    return all(name in placements for name, demand in demands.items() if demand.needed)


def _packing(instance: Instance, demands: Demands, background: Background) -> Packing:
    """All preferences together are worth less than one train."""
    return Packing(instance, demands, background, price=preference_price(demands, 1 / (len(demands) + 1)))


def _is_perfect(scope: Scope, demands: Demands, placements: Mapping[str, Placement]) -> bool:
    """Whether a packing leaves nothing to gain. A pinned movement may deviate or wait even in a packing."""
    if len(placements) < len(demands) or {"busiest", "changes"}.intersection(scope.levels):
        return False
    if "replatformed" in scope.levels and any(
        demands[name].is_replatformed(placement.platform) for name, placement in placements.items()
    ):
        return False
    runs = (run for schedule in _plan(demands, placements).schedules.values() for run in schedule.runs)
    return all(run.due in (None, run.time) and not run.waits for run in runs)


def _scope_of(instance: Instance, task: Task) -> Scope:
    scope: Scope = task.start.scope if task.start else Scope.of(instance)
    scope.log_warnings()
    return scope


def solve_exactly(instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
    """Trains that can all run to time need only the packing model."""
    scope = _scope_of(instance, task)
    deadline = Deadline(task.deadline, task.stop)
    demands = scope.demands
    closures = Background(instance)
    packed = _packing(instance, demands, closures).solve(deadline.share(0.5))
    if packed is not None and _is_valid(demands, packed):
        yield SolutionUpdate(_plan(demands, packed), optimal=_is_perfect(scope, demands, packed))
    holds_for_all = True
    for level, placements, value, proved in StationModel(instance, demands, closures).outcomes(
        scope.levels, deadline
    ):
        # A bound of 0 holds whatever is pinned or left unlisted.
        holds_for_all &= scope.is_whole or value == 0
        proof = DualBound(value) if holds_for_all and level == scope.levels[0] else NO_BOUND
        if value == math.inf:
            needed = [name for name, demand in demands.items() if demand.needed]
            proof = no_plan(Examiner(scope), needed, deadline.share(0.5))
        optimal = proved and holds_for_all and level == scope.levels[-1]
        yield SolutionUpdate(None if placements is None else _plan(demands, placements), proof, optimal)


def roll_horizon(instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
    """Each step plans some trains around every train that is frozen, and then freezes the first of them."""
    scope = _scope_of(instance, task)
    deadline = Deadline(task.deadline, task.stop)
    demands = scope.demands
    size = task.options.horizon_trains
    names = sorted(demands, key=lambda name: demands[name].span)
    step = min(task.options.horizon_step, size)
    frozen: dict[str, Placement] = {}
    for first in range(0, len(names), step):
        share = deadline.share(min(1, 3 * step / (len(names) - first)))
        window = {name: demands[name] for name in names[first : first + size]}
        background = Background(instance, demands, frozen)
        best = _packing(instance, window, background).solve(share.share(0.5))
        if best is None or not _is_perfect(scope, window, best):
            model = StationModel(instance, window, background)
            for outcome in model.outcomes(scope.levels, share, confirmed=False):
                is_better = outcome.placements is not None and (
                    outcome.proved or len(outcome.placements) > len(best or ())
                )
                best = outcome.placements if is_better else best
        if best is None or not _is_valid(window, best):
            where = f"{names[first]} to {list(window)[-1]}"
            yield SolutionUpdate(
                proof=DualBound(obstacle=f"The step from {where} found no plan around the frozen trains.")
            )
            return
        is_last = first + size >= len(names)
        frozen |= {name: best[name] for name in list(window)[: None if is_last else step] if name in best}
        if is_last:
            break
        yield SolutionUpdate()
    yield SolutionUpdate(_plan(demands, frozen))
