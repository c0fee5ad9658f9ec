"""One thread's annealing of a ring. Each run starts again from the start plan."""

import math
from collections.abc import Collection
from typing import Self

import numpy as np

from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.costs import cost_scale
from lns_yard.problems.roadef.search.moves.batch import end_move, run_move
from lns_yard.problems.roadef.search.neighbourhoods import Move
from lns_yard.problems.roadef.search.options import Options, PhaseOptions
from lns_yard.problems.roadef.search.state.decoding import snapshot
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import NEVER, NONE
from lns_yard.problems.roadef.search.state.reset import recount_changes, recount_cost
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.state.zones import adopt_changes, claim_marked_calls
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher
from lns_yard.problems.roadef.search.worker import RoadefWorker, set_guidance
from lns_yard.search.replicas import Replica

SAMPLES = 16
"""Of the state in each phase, from which candidates are taken."""
FIRST_SAMPLE = 1 / 3
"""The states before this share of a phase are too hot: their many changes would only fill the pool."""


class RingWorker(RoadefWorker, Replica[Arrays]):
    """Its plans are snapshots, and its cost includes the changes."""

    def __init__(self, packed: Packed, matcher: Matcher, options: Options, seed: int, number: int) -> None:
        super().__init__(packed, matcher, options, seed, number)
        self.cost_scale = cost_scale(packed.instance)
        set_guidance(self.state, options, packed)
        self._effort_price = float(self.state.guidance.effort_price)
        self.state.guidance.routing = True
        self.state.guidance.stabling_window = NEVER
        as_array(self.state.day_prices)[:] = 0.0
        self._phase = PhaseOptions()
        self._progress = 0.0
        self._ring: list[int] = []
        self._best: tuple[float, Arrays] = math.inf, {}
        self.samples: list[Arrays] = []

    def reset(self, start: State, ring: Collection[int]) -> None:
        """Go back to the state `start`, and touch nothing but these calls from now on."""
        s = self.state
        as_array(start.changed)[:] = as_array(s.changed)
        adopt_changes(start, s)
        as_array(s.changed)[:] = False
        self._ring = list(ring)
        self._claim_ring()
        self._best = math.inf, {}
        self.samples = []

    def _claim_ring(self) -> None:
        zones = as_array(self.state.zones)
        zones[:] = NONE
        zones[self._ring] = 0
        claim_marked_calls(self.state, 0, 1, 0)

    def begin_phase(self, options: PhaseOptions) -> None:
        self._phase = options
        self._progress = 0.0
        self.state.guidance.frozen_matching = "matching" in options.frozen
        self.state.guidance.effort_price = options.effort_start * self._effort_price

    def steer(self, progress: float) -> None:
        s, phase = self.state, self._phase
        share = min(1.0, progress / phase.unrouted_until) if phase.unrouted_until else 1.0
        growth = phase.unrouted_price_end / phase.unrouted_price_start
        s.guidance.unrouted_price = s.rules.steering_unit * phase.unrouted_price_start * growth**share
        s.guidance.unrouted_allowed = progress < phase.unrouted_until
        if not s.guidance.unrouted_allowed:
            self.drop_unrouted()
        if _samples_due(progress) > _samples_due(self._progress):
            self.samples.append(snapshot(s))
        self._progress = progress
        self.keep_if_best()

    def drop_unrouted(self) -> None:
        """The units that then come back as others may be anywhere, so all calls are open for this."""
        s = self.state
        if s.totals.unrouted:
            s.guidance.unrouted_allowed = False
            as_array(s.zones)[:] = 0
            run_move(s, Move.DROP_UNROUTED, math.inf)
            end_move(s, True, s.totals.cost)
            self._claim_ring()

    def keep_if_best(self) -> None:
        cost = math.inf if self.state.totals.unrouted else self.penalised_cost
        if cost < self._best[0] - self.state.rules.tolerance:
            self._best = cost, snapshot(self.state)

    @property
    def penalised_cost(self) -> float:
        s = self.state
        is_booked = as_array(s.holders)[: s.rules.arrivals] == np.arange(s.rules.arrivals)
        effort = as_array(s.itineraries)["effort"][: s.rules.arrivals][is_booked].sum()
        return float(recount_cost(s) + recount_changes(s) + effort * s.guidance.effort_price)

    @property
    def best_rank(self) -> tuple[float]:
        return (self._best[0],)

    def best_plan(self) -> Arrays:
        return self._best[1]

    def follow(self, other: Self) -> None:
        """Workers never meet, since unlike results make better candidates."""


def _samples_due(progress: float) -> int:
    return int(SAMPLES * max(progress - FIRST_SAMPLE, 0.0) / (1 - FIRST_SAMPLE))
