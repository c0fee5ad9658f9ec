"""The shunting search as the driver sees it."""

import logging
import math
import random
import time
from typing import Self

from lns_yard.core.formatting import listed
from lns_yard.core.tally import Tally
from lns_yard.errors import Fault, InputError
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import seeded_state
from lns_yard.kernels.tables import as_array
from lns_yard.problems.shunting.exact.methods import NO_ROOM
from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Plan
from lns_yard.problems.shunting.search.annealer import Annealer
from lns_yard.problems.shunting.search.moves.passing import schedule_passing_trains
from lns_yard.problems.shunting.search.neighbourhoods import FIRST_STEPS, NEIGHBOURHOODS
from lns_yard.problems.shunting.search.options import Options, PhaseOptions
from lns_yard.problems.shunting.search.state.locking import Pinned
from lns_yard.problems.shunting.search.state.translation import served_by, write_matching, write_sketch
from lns_yard.problems.shunting.search.sub_mips import Models
from lns_yard.problems.shunting.search.tidying import Tidier
from lns_yard.problems.shunting.sketch import Origin, first_come
from lns_yard.search.engine import Batch, DualBound, Outlook
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)
THAW = 0.5
"""Frozen decisions that have allowed no valid plan by this share of a phase are given up."""
_NO_PLAN = "No plan was found in which every train has room and a way out."

logger = logging.getLogger("lns_yard")


class ShuntingWorker(Replica[Plan]):
    """One worker. Only the first one proves, and so only it may have the exact model's plan."""

    neighbourhoods = NEIGHBOURHOODS

    def __init__(self, pinned: Pinned, models: Models, options: Options, seed: int, worker: int) -> None:
        super().__init__(worker)
        self._pinned = pinned
        self._packed = pinned.packed
        self._models = models
        self._options = options
        self._rng = random.Random(seeded_state(seed, -1 - worker))
        self._is_first = worker == 0
        self.annealer: Annealer = Annealer(pinned, options, seed, worker, self._rng)
        self.cost_scale = self.annealer.cost_scale
        self._phase = PhaseOptions()
        self._tidier = Tidier(pinned, options, seed)
        self._began = time.monotonic()
        self._seconds = math.inf
        self._is_fresh = True
        self._thawed: set[str] = set()
        self._has_pins = bool(pinned.origin.pinned or pinned.origin.whole or pinned.origin.now)
        obstacle = next(models.estimates.obstacles(), None) or self._begin()
        self._proof = DualBound(math.inf, obstacle) if obstacle else DualBound(0.0, _NO_PLAN)

    def _begin(self) -> str | None:
        """Load the first solution, or give an obstacle."""
        s = self.annealer.state
        write_sketch(self._packed, s, self._pinned.origin.sketch, self._rng)
        schedule_passing_trains(s)
        for name, run in zip(self._packed.passers, as_array(s.runs), strict=True):
            if run.start >= FOR_EVER:
                return f"Every route of the passing train {name} is closed for good before it is out."
        if not self.annealer.load():
            message = "the pins cannot hold: the start plan has changed too much"
            raise InputError(Fault(message, "pin", fix="Pin less"))
        return None

    @property
    def proof(self) -> DualBound:
        return self._proof

    @property
    def best_rank(self) -> tuple[float, ...]:
        return (min(self.annealer.best_cost, self._models.found[0] if self._is_first else math.inf),)

    def best_plan(self) -> Plan:
        cost, plan = self._models.found
        if plan is not None and self._is_first and cost < self.annealer.best_cost:
            return plan
        return self._tidier.plan(self.annealer, self._seconds)

    @property
    def penalised_cost(self) -> float:
        return self.annealer.penalised_cost

    def begin_run(self, outlook: Outlook) -> None:
        self._is_fresh &= outlook.uses_mip

    def begin_phase(self, options: PhaseOptions) -> None:
        annealer = self.annealer
        self._phase = options
        annealer.state.guidance.quickest_paths = options.quickest_paths
        annealer.adopt(annealer.solution(best=options.from_best and annealer.best_cost < math.inf))
        annealer.freeze(frozenset((*options.frozen, *self._options.frozen)) - self._thawed)

    def steer(self, progress: float) -> None:
        annealer = self.annealer
        annealer.steer(progress, self._phase.leniency)
        is_stuck = progress > THAW and annealer.best_cost == math.inf and not self._phase.quickest_paths
        if is_stuck and annealer.frozen:
            # The parking goes first, and the rest only if that has not helped by half of what is left.
            thawed = annealer.frozen & {"parking"}
            if thawed or not self._thawed or progress > (1 + THAW) / 2:
                self._thaw(thawed or annealer.frozen)

    def _thaw(self, decisions: frozenset[str]) -> None:
        if self._is_first:
            logger.warning(
                "No valid plan keeps the frozen %s so far, so the search changes it.",
                listed(sorted(decisions)),
            )
        self._thawed |= decisions
        self.annealer.freeze(self.annealer.frozen - decisions)

    def follow(self, other: Self) -> None:
        frozen = self.annealer.frozen
        self.annealer.freeze(frozenset())
        self.annealer.adopt(other.annealer.solution())
        self.annealer.freeze(frozen)

    def improve(self, batch: Batch) -> Tally:
        """A free search starts from the matching model, unless a first step of its own is asked for."""
        self._seconds = batch.deadline - self._began
        if self._is_fresh:
            self._is_fresh = False
            if self.has_units() and not self.annealer.frozen and batch.neighbourhood not in FIRST_STEPS:
                self.take_first_step("matching_model", batch)
        return super().improve(batch)

    def has_units(self) -> bool:
        return bool(self._packed.units)

    def has_passing_trains(self) -> bool:
        return bool(self._packed.passers)

    def may_rematch(self) -> bool:
        return self.has_units() and not self._has_pins and self.annealer.frozen <= {"routing"}

    def run_moves(self, move: int, batch: Batch) -> Tally:
        return self.annealer.run(move, batch.moves, batch.work, batch.temperature, batch.criterion)

    def prove(self, batch: Batch) -> Tally:
        is_small = len(self._packed.units) <= self._options.prove_units
        # The exact model knows nothing of what a scenario's evaluator refuses.
        is_free = not (self._has_pins or self.annealer.frozen or self._packed.instance.scenario)
        bound, work = self._models.prove(self.best_rank[0], is_small and is_free, self.deadline(batch))
        self._proof = DualBound(bound, NO_ROOM if bound == math.inf else _NO_PLAN)
        return Tally(tries=int(work > 0), work=work)

    def take_first_step(self, name: str, batch: Batch) -> Tally:
        """A start plan takes its place."""
        if self._pinned.origin.sketch.priorities:
            return Tally()
        annealer = self.annealer
        sketch = self._models.first_step(name, self.deadline(batch))
        if name == "greedy_parking" and not sketch.visits:
            self._thawed.add("parking")
        annealer.freeze(frozenset())
        write_sketch(self._packed, annealer.state, sketch, self._rng)
        annealer.keep_as_best()  # later phases must not go back to a plan from before
        return Tally(tries=1, accepts=1, work=1)

    def rematch(self, batch: Batch) -> Tally:
        annealer = self.annealer
        before = annealer.penalised_cost
        solution = annealer.solution()
        served = served_by(self._packed, solution.pieces)
        noise = 0.5 * self.cost_scale * self._rng.random()
        sketch, work = self._models.rematch(
            served, self._options.window_units, noise, self._rng, self.deadline(batch)
        )
        if sketch is None or sketch.departures == served:
            return Tally(tries=1, work=work)
        write_matching(self._packed, annealer.state, sketch)
        annealer.load()
        return annealer.repair(before, solution, batch, work)


def new_engine(
    instance: Instance,
    options: Options,
    seed: int,
    workers: int,
    origin: Origin | None = None,
    models: Models | None = None,
) -> Replicas[Plan]:
    KERNELS.load()
    models = models or Models(instance, Network(instance))
    pinned = Pinned(instance, models.network, origin or Origin(first_come(instance)))
    return Replicas(
        [ShuntingWorker(pinned, models, options, seed, n) for n in range(workers)], options.meetings
    )
