"""The shunting search as the driver sees it."""

import logging
import math
import random
from typing import Any, Self

from lns_yard.errors import Fault, InputError
from lns_yard.kernels.annealing import totals
from lns_yard.kernels.dice import seeded_state
from lns_yard.kernels.jit import entries_cached, load_entries
from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NONE
from lns_yard.mip import Deadline
from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.moves.batch import LOAD, run_batch
from lns_yard.problems.shunting.moves.passing import lay_passing
from lns_yard.problems.shunting.options import FIRST_STEPS, MOVES, Options, PhaseOptions
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Plan
from lns_yard.problems.shunting.repair import Models
from lns_yard.problems.shunting.sketch import Origin, first_come
from lns_yard.problems.shunting.state.locking import Pinned, freeze_servicing
from lns_yard.problems.shunting.state.translation import best_plan, served_by, write_matching, write_sketch
from lns_yard.search.engine import Batch, Proof, Tally
from lns_yard.search.replicas import Replica, Replicas

PACKAGE = __name__.rpartition(".")[0]
THAW = 0.5
"""Frozen decisions that have allowed no valid plan by this share of a phase are given up."""
KICKS = ("match", "match", "match", "cut", "rebuild")
MENDING, MENDING_FOCUS = ("rebuild", "order", "park", "shunt", "service") * 4, 0.8
HASTE = 4
"""Faults get dearer this much faster while there is no valid plan."""
HEAD_START = 5000
"""The first turn of each model is charged this work, which leaves the start to the moves."""

_FROZEN_MOVES = {
    "matching": ("match", "cut", "rematch"),
    "parking": ("cut", "park", "shunt", "rebuild", "rematch"),
    "servicing": ("rematch",),
    "routing": ("path",),
}
_NO_PLAN = "No plan was found in which every train has room and a way out. More time may help."

logger = logging.getLogger("lns_yard")

Solution = tuple[Any, Any, Any]
"""Copies of the tokens, the pieces and the passing trains' runs."""


def kernels_cached() -> bool:
    return entries_cached(PACKAGE)


def compile_kernels() -> None:
    load_entries(PACKAGE)


class Shunter(Replica[Plan]):
    """One worker."""

    def __init__(self, pinned: Pinned, models: Models, options: Options, seed: int, worker: int) -> None:
        super().__init__()
        self._pinned, self._packed, self._models, self._options = pinned, pinned.packed, models, options
        self._random, self._worker = random.Random(seeded_state(seed, -1 - worker)), worker
        self.state = s = self._packed.new_state(seed, worker)
        instance, weights = self._packed.instance, self._packed.instance.weights
        self.cost_scale = (
            max(weights.move + weights.move_second * self._packed.travel, weights.coupling) or 1.0
        )
        self._least_lift = max(1.0, 60 * weights.delay / self.cost_scale)
        self._phase, self._frozen, self._done = PhaseOptions(), set[str](), set[str]()
        self._may_freeze, self._is_free = True, not pinned.origin.pinned and not pinned.origin.now
        s.guidance.focus, s.guidance.mends = options.focus, options.mends
        s.guidance.most_price = 1e3 * max(
            [self.cost_scale, *(own.cancel_cost for own in instance.departures.values())]
        )
        s.guidance.fault_price = 2 * self.cost_scale * self._least_lift
        pinned.apply(s)
        self._locks = as_array(s.locks).copy()
        self.steer(0)
        self.proof = (
            Proof(math.inf, obstacle)
            if (obstacle := next(models.estimates.obstacles(), ""))
            else Proof(0.0, _NO_PLAN)
        )
        if not obstacle:
            self._begin()

    def _begin(self) -> None:
        s = self.state
        write_sketch(self._packed, s, self._pinned.origin.sketch, self._random)
        lay_passing(s)
        if shut_out := [
            name
            for name, run in zip(self._packed.passers, as_array(s.runs), strict=True)
            if run.start >= FOR_EVER
        ]:
            self.proof = Proof(
                math.inf,
                f"Every route of the passing train {shut_out[0]} is closed for good before it is out.",
            )
        elif not self._load():
            raise InputError(
                Fault("the pins cannot hold: the start plan has changed too much", "pin", fix="Pin less")
            )

    def _load(self) -> bool:
        run_batch(self.state, LOAD, 1, 1, 0.0)
        return bool(self.state.score.accepts)

    def _solution(self) -> Solution:
        return (
            as_array(self.state.tokens).copy(),
            as_array(self.state.pieces).copy(),
            as_array(self.state.runs).copy(),
        )

    def _adopt(self, solution: Solution) -> None:
        s = self.state
        as_array(s.tokens)[:], as_array(s.pieces)[:], as_array(s.runs)[:] = solution
        slots = as_array(s.pieces)["slot"]
        as_array(s.holders)[:], as_array(s.jobs)["duration"] = NONE, 1
        as_array(s.holders)[slots[slots != NONE]] = (slots != NONE).nonzero()[0]
        lay_passing(s)
        self._load()

    @property
    def _own_best(self) -> float:
        best = self.state.best
        return math.inf if best.faults else float(best.hard + best.soft)

    @property
    def best_rank(self) -> tuple[float, ...]:
        return (self._own_best if self._worker else min(self._own_best, self._models.found[0]),)

    @property
    def standing(self) -> float:
        kept, guidance = self.state.kept, self.state.guidance
        return float(
            kept.hard + guidance.lift * kept.soft + 5 * self.cost_scale * guidance.lift * kept.faults
        )

    def begin_phase(self, options: PhaseOptions) -> None:
        s, self._phase = self.state, options
        s.guidance.quickest_paths = options.quickest_paths
        if self.proof.bound < math.inf:
            is_back = options.from_best and not s.best.faults
            self._adopt((s.best_tokens, s.best_pieces, s.best_runs) if is_back else self._solution())
        self._freeze({*options.frozen, *self._options.frozen} if self._may_freeze else set())

    def _freeze(self, frozen: set[str]) -> None:
        s = self.state
        if (
            "greedy_parking" in self._done
            and not self._models.first_step("greedy_parking", Deadline()).visits
        ):
            frozen.discard("parking")
        if "servicing" not in frozen:
            as_array(s.locks)[:] = self._locks
        elif "servicing" not in self._frozen:
            freeze_servicing(s)
        self._frozen = frozen
        s.guidance.frozen_matching, s.guidance.frozen_parking = "matching" in frozen, "parking" in frozen
        s.guidance.frozen_routing = "routing" in frozen

    def steer(self, progress: float) -> None:
        guidance = self.state.guidance
        guidance.lift = self._least_lift ** (1 - progress**4) * self._phase.leniency ** (1 - progress)
        tries = self._options.patience * max(len(self.state.units), 1)
        guidance.price_step = 2 ** ((HASTE if self.state.best.faults else 1) / tries)
        guidance.least_price = 0.5 * self.cost_scale * guidance.lift
        if self._frozen and progress > THAW and self.state.best.faults and not self._phase.quickest_paths:
            last = "parking" if "parking" in self._frozen else None
            if self._worker == 0:
                logger.warning(
                    "The frozen %s allowed no valid plan, so the search changes it.", last or "decisions"
                )
            self._may_freeze = last is not None
            self._freeze(self._frozen - {last} if last else set())

    def _is_frozen(self, neighbourhood: str) -> bool:
        return any(neighbourhood in _FROZEN_MOVES[decision] for decision in self._frozen)

    def improve(self, batch: Batch) -> Tally:
        s, name = self.state, batch.neighbourhood
        if (
            self._is_frozen(name)
            or self.proof.bound == math.inf
            or not len(s.runs if name == "passing" else s.units)
        ):
            return Tally()
        temperature, deadline = (
            batch.temperature * s.guidance.lift,
            Deadline(batch.deadline, self.interrupted),
        )
        if name in MOVES:
            run_batch(s, MOVES.index(name), batch.moves, batch.work, temperature)
            return Tally(*totals(s.score))
        if name == "shake":
            return self._shake(temperature)
        if name in FIRST_STEPS:
            return self._take_first_step(name, deadline)
        if f"wait for {name}" not in self._done:
            self._done.add(f"wait for {name}")
            return Tally(work=HEAD_START)
        if name == "rematch":
            return self._rematch(temperature, deadline) if self._is_free else Tally()
        return Tally() if self._worker else self._prove(deadline)

    def _prove(self, deadline: Deadline) -> Tally:
        is_small = len(self.state.units) <= self._options.prove_units
        bound, work = self._models.prove(
            self.best_rank[0], is_small and self._is_free and not self._frozen, deadline
        )
        self.proof = Proof(bound, "The trains do not fit in the yard." if bound == math.inf else _NO_PLAN)
        return Tally(tries=int(work > 0), work=work)

    def _take_first_step(self, name: str, deadline: Deadline) -> Tally:
        """A start plan takes its place."""
        if name in self._done or self._pinned.origin.sketch.keys:
            return Tally()
        self._freeze(set())
        self._done.add(name)
        write_sketch(self._packed, self.state, self._models.first_step(name, deadline), self._random)
        self.state.best.faults = 1
        self._load()
        return Tally(tries=1, accepts=1, work=1)

    def _shake(self, temperature: float) -> Tally:
        """Force one change of the matching or of an itinerary, whatever it costs."""
        s, before, solution = self.state, self.standing, self._solution()
        kicks = [name for name in KICKS if not self._is_frozen(name)]
        for _ in range(20 * bool(kicks)):
            run_batch(s, MOVES.index(self._random.choice(kicks)), 1, 1, 1e3 * temperature)
            if self.standing != before:
                return self._mend(before, solution, temperature, 200)
        return Tally(work=200)

    def _rematch(self, temperature: float, deadline: Deadline) -> Tally:
        s, before, solution = self.state, self.standing, self._solution()
        served, size = served_by(self._packed, as_array(s.pieces)), self._options.window_units
        noise = 0.5 * self.cost_scale * self._random.random()
        sketch, work = self._models.rematch(served, size, noise, self._random, deadline)
        if sketch is None or sketch.departures == served:
            return Tally(tries=1, work=work)
        write_matching(self._packed, s, sketch)
        self._load()
        return self._mend(before, solution, temperature, work)

    def _mend(self, before: float, solution: Solution, temperature: float, work: int) -> Tally:
        """Let the moves work on what a large change has upset, and go back unless it then pays."""
        s, tries = self.state, 1
        s.guidance.focus = MENDING_FOCUS
        for name in (name for name in MENDING if not self._is_frozen(name)):
            run_batch(s, MOVES.index(name), self._options.mending_tries, 10**6, temperature)
            tries, work = tries + int(s.score.tries), work + totals(s.score)[3]
        s.guidance.focus, gain = self._options.focus, before - self.standing
        is_accepted = gain >= temperature * math.log(1 - self._random.random())
        if not is_accepted:
            self._adopt(solution)
        return Tally(tries, int(is_accepted), max(gain, 0.0), work + 300)

    def follow(self, other: Self) -> None:
        frozen = self._frozen
        self._freeze(set())
        self._adopt(other._solution())
        self._freeze(frozen)

    def best_plan(self) -> Plan:
        cost, plan = self._models.found
        if plan is not None and not self._worker and cost < self._own_best:
            return plan
        return best_plan(self._packed, self.state, self._pinned.passing)


def new_engine(
    instance: Instance, options: Options, seed: int, workers: int, origin: Origin | None = None
) -> Replicas[Plan]:
    compile_kernels()
    network = Network(instance)
    pinned, models = (
        Pinned(instance, network, origin or Origin(first_come(instance))),
        Models(instance, network),
    )
    return Replicas(
        [Shunter(pinned, models, options, seed, worker) for worker in range(workers)], options.meetings
    )
