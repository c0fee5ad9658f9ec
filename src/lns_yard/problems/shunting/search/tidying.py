"""Breaks ties before a plan leaves the search: a short annealing of its waits, detours and odd times."""

import logging
import random
import time

from lns_yard.kernels.rng import seeded_state
from lns_yard.problems.shunting.formats import arrange
from lns_yard.problems.shunting.plan import Plan
from lns_yard.problems.shunting.search.annealer import Annealer
from lns_yard.problems.shunting.search.neighbourhoods import Move
from lns_yard.problems.shunting.search.options import Options
from lns_yard.problems.shunting.search.state.locking import Pinned
from lns_yard.problems.shunting.search.state.translation import best_plan

SHARES = {
    Move.TIDY: 1,
    Move.ORDER: 3,
    Move.PARK: 3,
    Move.REBUILD: 2,
    Move.SHUNT: 1,
    Move.MATCH: 1,
    Move.SERVICE: 1,
    Move.SHIFT: 2,
    Move.PATH: 2,
    Move.TIMING: 2,
    Move.RETIME: 6,
}
TEMPERATURES = (200, 120, 70, 40, 20, 10, 3, 0, 0, 0)
"""In the units of `tie_breaking`, which are about seconds."""
WORK_PER_EVENT, MOST_WORK = 3000, 300_000
WALK_STEPS, WALK_TRIES = 100, 10
TIME_SHARE = 0.05
"""The most that it takes of a run's time limit."""
STREAM = -1000
"""Of random numbers, apart from the workers'."""

logger = logging.getLogger("lns_yard")


class Tidier:
    """It has a state and random numbers of its own, so a run does not depend on when its plans are saved."""

    def __init__(self, pinned: Pinned, options: Options, seed: int) -> None:
        self._pinned = pinned
        self._options = options
        self._seed = seed
        self._last: tuple[object, Plan] | None = None
        self._has_warned = False

    def plan(self, source: Annealer, run_seconds: float) -> Plan:
        """One that costs the same as the annealer's best."""
        quickest_paths = bool(source.state.guidance.quickest_paths)
        key = source.best_cost, float(source.state.best.ties), source.frozen, quickest_paths
        if self._last is None or self._last[0] != key:
            annealer = self._copy_of(source)
            deadline = time.monotonic() + TIME_SHARE * run_seconds
            if annealer is not source:
                self._anneal(annealer, deadline)
            plan = self._plan_of(annealer)
            if annealer is not source and self._is_refused(plan):
                plan = self._walk_to_accepted(annealer, deadline + TIME_SHARE * run_seconds) or plan
            self._last = key, plan
            self._warn_of_stays(annealer)
        return self._last[1]

    def _copy_of(self, source: Annealer) -> Annealer:
        """The source itself if its best plan comes out otherwise under the present phase's options."""
        rng = random.Random(seeded_state(self._seed, STREAM))
        copy = Annealer(self._pinned, self._options, self._seed, STREAM, rng)
        guidance = copy.state.guidance
        guidance.quickest_paths = source.state.guidance.quickest_paths
        guidance.frozen_routing = source.state.guidance.frozen_routing
        copy.adopt(source.solution(best=True))
        copy.freeze(source.frozen)
        guidance.shunting_weight = 1.0
        guidance.breaks_ties = True
        guidance.penalty_weight = guidance.least_penalty = guidance.most_penalty
        is_same = abs(copy.best_cost - source.best_cost) <= copy.state.rules.tolerance
        return copy if is_same else source

    def _anneal(self, annealer: Annealer, deadline: float) -> None:
        events = int(annealer.state.kept.activities)
        work = min(WORK_PER_EVENT * events, MOST_WORK) // (len(TEMPERATURES) * sum(SHARES.values()))
        for temperature in TEMPERATURES:
            if temperature == 0 and annealer.state.kept.ties > annealer.state.best.ties:
                annealer.adopt(annealer.solution(best=True))
            for move, share in SHARES.items():
                if events == 0 or time.monotonic() > deadline:
                    return
                if not annealer.is_frozen(move):
                    annealer.run(move, 10**9, share * work, temperature)

    def _plan_of(self, annealer: Annealer) -> Plan:
        return best_plan(self._pinned.packed, annealer.state, self._pinned.passing)

    def _is_refused(self, plan: Plan) -> bool:
        """Whether a scenario's evaluator would stumble over a plan that is on time and complete."""
        instance = self._pinned.packed.instance
        scenario = self._pinned.packed.instance.scenario
        if scenario is None or scenario.obstacles:
            return False
        return arrange(instance, scenario, plan).refusal is not None

    def _walk_to_accepted(self, annealer: Annealer, deadline: float) -> Plan | None:
        """A random walk over the plans of this cost, which strays ever further from the tidiest."""
        moves = [move for move in SHARES if not annealer.is_frozen(move)]
        for step in range(1, WALK_STEPS + 1):
            if time.monotonic() > deadline:
                break
            for move in moves:
                annealer.run(move, SHARES[move] * WALK_TRIES, 10**9, step * TEMPERATURES[0] / 10)
            annealer.keep_as_best()
            if not self._is_refused(plan := self._plan_of(annealer)):
                return plan
        return None

    def _warn_of_stays(self, annealer: Annealer) -> None:
        packed = self._pinned.packed
        pieces = annealer.solution(best=True).pieces
        is_bound = any(own.head == unit and own.stays == packed.stays for unit, own in enumerate(pieces))
        if is_bound and packed.stays < packed.instance.parameters.max_stays and not self._has_warned:
            self._has_warned = True
            logger.warning(
                "A piece has %d stays, the most that the search gives, whatever max_stays.", packed.stays
            )
