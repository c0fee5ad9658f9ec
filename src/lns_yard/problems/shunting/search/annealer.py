"""One worker's state, and what Python does with it between batches of moves."""

import math
import random
from typing import Any, NamedTuple

from lns_yard.core.tally import Tally
from lns_yard.kernels.acceptance import METROPOLIS, Criterion
from lns_yard.kernels.annealing import tally_of
from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.batch import run_batch
from lns_yard.problems.shunting.search.moves.passing import schedule_passing_trains
from lns_yard.problems.shunting.search.neighbourhoods import DECISIONS, Move
from lns_yard.problems.shunting.search.options import Options
from lns_yard.problems.shunting.search.state.locking import Pinned, freeze_servicing
from lns_yard.search.engine import Batch

KICKS = (Move.MATCH, Move.MATCH, Move.MATCH, Move.CUT, Move.REBUILD)
KICK_TRIES, KICK_HEAT = 20, 1000
REPAIRS = (Move.REBUILD, Move.ORDER, Move.PARK, Move.SHUNT, Move.SERVICE, Move.SHIFT) * 4
REPAIR_FOCUS = 0.8
HASTE = 4
"""Violations get dearer this much faster while there is no valid plan."""
VIOLATION_WORTH = 5
"""In yard moves, when two solutions are compared."""
PYTHON_WORK = 250


class Solution(NamedTuple):
    activities: Any
    pieces: Any
    runs: Any


class Annealer:
    def __init__(self, pinned: Pinned, options: Options, seed: int, worker: int, rng: random.Random) -> None:
        instance = pinned.packed.instance
        weights = pinned.packed.instance.weights
        self._options = options
        self._rng = rng
        self.state = s = pinned.packed.new_state(seed, worker)
        self.cost_scale = max(weights.move + weights.move_second * s.rules.travel, weights.coupling) or 1.0
        self._first_weight = max(1.0, 60 * weights.delay / self.cost_scale)
        dearest = max([self.cost_scale, *(own.cancel_cost for own in instance.departures.values())])
        s.guidance.focus = options.focus
        s.guidance.repairs = options.mends
        s.guidance.penalty_weight = 2 * self.cost_scale * self._first_weight
        s.guidance.most_penalty = 1e3 * dearest
        pinned.apply(s)
        self._pin_locks = as_array(s.locks).copy()
        self.frozen: frozenset[str] = frozenset()
        self.steer(0.0, 1.0)

    @property
    def best_cost(self) -> float:
        best = self.state.best
        return math.inf if best.violations else float(best.timetable_cost + best.shunting_cost)

    @property
    def penalised_cost(self) -> float:
        kept = self.state.kept
        shunting_weight = self.state.guidance.shunting_weight
        return float(
            kept.timetable_cost
            + shunting_weight * kept.shunting_cost
            + VIOLATION_WORTH * self.cost_scale * shunting_weight * kept.violations
        )

    def steer(self, progress: float, leniency: float) -> None:
        """Set the weights for this share of a phase."""
        guidance = self.state.guidance
        tries = self._options.patience * max(len(self.state.units), 1)
        guidance.shunting_weight = self._first_weight ** (1 - progress**4) * leniency ** (1 - progress)
        guidance.penalty_growth = 2 ** ((HASTE if self.state.best.violations else 1) / tries)
        guidance.least_penalty = 0.5 * self.cost_scale * guidance.shunting_weight

    def freeze(self, frozen: frozenset[str]) -> None:
        """These decisions stay as they now are, and all others are free."""
        s = self.state
        if "servicing" not in frozen:
            as_array(s.locks)[:] = self._pin_locks
        elif "servicing" not in self.frozen:
            freeze_servicing(s)
        self.frozen = frozen
        s.guidance.frozen_routing = "routing" in frozen
        s.guidance.frozen_matching = "matching" in frozen
        s.guidance.frozen_parking = "parking" in frozen

    def is_frozen(self, move: Move) -> bool:
        return not self.frozen.isdisjoint(DECISIONS.get(move, ()))

    def solution(self, *, best: bool = False) -> Solution:
        """A copy of the decisions."""
        s = self.state
        tables = (
            Solution(s.best_activities, s.best_pieces, s.best_runs)
            if best
            else Solution(s.activities, s.pieces, s.runs)
        )
        return Solution(*(table.copy() for table in tables))

    def load(self) -> bool:
        """Decode and keep what has been written into the state. False if it goes against the pins."""
        run_batch(self.state, Move.LOAD.value, 1, 1, 0.0, METROPOLIS)
        return bool(self.state.score.accepts)

    def keep_as_best(self) -> None:
        """Forget the best plan, and load the state."""
        self.state.best.violations = 1
        self.load()

    def adopt(self, solution: Solution) -> None:
        """Go on from a copy."""
        s = self.state
        slots = solution.pieces["slot"]
        has_same_runs = bool((as_array(s.runs) == solution.runs).all())
        as_array(s.activities)[:], as_array(s.pieces)[:], as_array(s.runs)[:] = solution
        as_array(s.holders)[:] = NONE
        as_array(s.holders)[slots[slots != NONE]] = (slots != NONE).nonzero()[0]
        as_array(s.jobs)["duration"] = 1  # so that loading takes no operation for a new one
        if not has_same_runs:
            schedule_passing_trains(s)
        self.load()

    def run(
        self, move: int, tries: int, work: int, temperature: float, criterion: Criterion = METROPOLIS
    ) -> Tally:
        temperature *= self.state.guidance.shunting_weight
        run_batch(self.state, int(move), tries, work, temperature, criterion)
        return tally_of(self.state.score)

    def kick(self, batch: Batch) -> Tally:
        """The kick of an iterated local search: force a change of matching or itinerary, and repair it."""
        before = self.penalised_cost
        solution = self.solution()
        kicks = [move for move in KICKS if not self.is_frozen(move)]
        if not kicks:
            return Tally(work=PYTHON_WORK)
        for _ in range(KICK_TRIES):
            self.run(self._rng.choice(kicks), 1, 1, KICK_HEAT * batch.temperature)
            if self.penalised_cost != before:
                return self.repair(before, solution, batch, PYTHON_WORK)
        return Tally(work=PYTHON_WORK)

    def repair(self, before: float, solution: Solution, batch: Batch, work: int) -> Tally:
        """Let the moves work on what a large change has upset, and undo it unless it is then accepted."""
        guidance = self.state.guidance
        tries = 1
        guidance.focus = REPAIR_FOCUS
        for move in REPAIRS:
            if self.is_frozen(move):
                continue
            done = self.run(move, self._options.mending_tries, 10**6, batch.temperature)
            tries += done.tries
            work += done.work
        guidance.focus = self._options.focus
        gain = before - self.penalised_cost
        temperature = batch.temperature * guidance.shunting_weight
        is_accepted = batch.criterion.accepts(-gain, temperature, 1 - self._rng.random())
        if not is_accepted:
            self.adopt(solution)
        return Tally(tries, int(is_accepted), max(gain, 0.0), work + PYTHON_WORK)
