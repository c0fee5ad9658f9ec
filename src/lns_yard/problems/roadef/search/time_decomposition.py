"""Time decomposition: workers improve one plan together, each in its own stretch of the horizon."""

import math
import random
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.search.moves.batch import end_move, run_move
from lns_yard.problems.roadef.search.neighbourhoods import Move
from lns_yard.problems.roadef.search.state.decoding import snapshot
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.records import NEVER, NONE
from lns_yard.problems.roadef.search.state.reset import recount_cost
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.state.zones import adopt_changes, claim_marked_calls, claim_zones

UNDIVIDED_ROUNDS = 0.12  # in which one worker has the whole horizon, for the itineraries that no zone holds
LONG_TAIL_ROUNDS = 0.3
"""In these, one worker has most of the horizon up to its end, since a shortage of trains is settled there.
In the others the horizon is taken as a circle, and the stretches have equally many calls."""
HEAD_SHARES = (0.1, 0.35)  # of the calls, that the other of two workers then has
FLEET_NOISE = 1.2  # so that small fleets change hands
MOST_UNEVEN = 2.5  # one worker's calls over another's, beyond which fleets are not dealt
ROUNDING = 1e-12  # the share by which two sums of the same costs may differ


class Found(NamedTuple):
    """A valid plan."""

    cost: float
    effort: int
    tables: Arrays


class WorkerGroup:
    """Between rounds all its states are equal, and `lead` speaks for them."""

    def __init__(self, states: list[State], seed: int) -> None:
        self.states = states
        self.lead = states[0]
        self._random = random.Random(seed)
        self._times = as_array(self.lead.calls)["time"][as_array(self.lead.calls_by_time)]
        fleets = as_array(self.lead.calls)["fleet"]
        _, self._fleets, sizes = np.unique(fleets, return_inverse=True, return_counts=True)
        self._fleet_sizes: list[int] = sizes.tolist()

    def deal(self, workers: int) -> None:
        """Divide the calls among so many workers: by fleet if there are no routes, or else by time."""
        if len(self.states) == 1:
            return
        if workers <= 1 or not len(self._times):
            self.give_all_to_lead()
            return
        for state in self.states[workers:]:
            claim_zones(state, 0, 0)
        if not self.lead.guidance.routing and self._deal_fleets(self.states[:workers]):
            return
        if self._random.random() < UNDIVIDED_ROUNDS:
            self.give_all_to_lead()
        else:
            self._deal_stretches(self.states[:workers])

    def _deal_fleets(self, states: list[State]) -> bool:
        """The largest fleet goes first, to the worker that has least. False if that is too uneven."""
        loads = [0.0] * len(states)
        owners = np.zeros(len(self._fleet_sizes), int)
        sizes = [size * self._random.uniform(1 / FLEET_NOISE, FLEET_NOISE) for size in self._fleet_sizes]
        for fleet in sorted(range(len(sizes)), key=sizes.__getitem__, reverse=True):
            owners[fleet] = loads.index(min(loads))
            loads[owners[fleet]] += self._fleet_sizes[fleet]
        if max(loads) > MOST_UNEVEN * min(loads):
            return False
        turn = self._random.randrange(len(states))
        for worker, state in enumerate(states):
            as_array(state.zones)[:] = np.where(owners[self._fleets] == worker, 0, NONE)
            claim_marked_calls(state, worker, len(states), turn)
        return True

    def _deal_stretches(self, states: list[State]) -> None:
        workers = len(states)
        if self._random.random() < LONG_TAIL_ROUNDS:
            head = self._random.uniform(*HEAD_SHARES) * 2 * (workers - 1) / workers
            cuts = [0, *(self._time_at(head * n / (workers - 1)) for n in range(1, workers))]
            ends = [*cuts[1:], NEVER]
        else:
            turn = self._random.random()
            cuts = [self._time_at((turn + n / workers) % 1) for n in range(workers)]
            ends = cuts[1:] + cuts[:1]
        for state, begin, end in zip(states, cuts, ends, strict=True):
            claim_zones(state, begin, end)

    def _time_at(self, share: float) -> int:
        """By when this share of the calls is over."""
        return int(min(self._times[int(share * len(self._times))], self.lead.rules.end))

    def give_all_to_lead(self) -> None:
        """Leave the other workers nothing."""
        for state in self.states:
            claim_zones(state, 0, NEVER if state is self.lead else 0)

    def merge(self) -> None:
        """Have each worker adopt what the others have changed."""
        for source, target in permutations(self.states, 2):
            adopt_changes(source, target)
        for state in self.states:
            as_array(state.changed)[:] = False

    def follow(self, other: "WorkerGroup") -> None:
        """Go on from another group's plan."""
        other.give_all_to_lead()
        as_array(other.lead.changed)[:] = True
        for state in self.states:
            adopt_changes(other.lead, state)
            as_array(state.day_prices)[:] = as_array(other.lead.day_prices)
        as_array(other.lead.changed)[:] = False

    def without_unrouted(self, best: Found | None, *, keep: bool) -> Found | None:
        """Uncover the unrouted pairs, for good or just to look. Returns that plan if it beats `best`."""
        lead = self.lead
        cost = lead.totals.cost
        routing = lead.guidance.routing
        allowed = lead.guidance.unrouted_allowed
        if lead.totals.unrouted:
            self.give_all_to_lead()
            lead.guidance.routing = True
            lead.guidance.unrouted_allowed = False
            run_move(lead, Move.DROP_UNROUTED, math.inf)
            lead.guidance.routing = routing
            lead.guidance.unrouted_allowed = allowed
        found = None if lead.totals.unrouted else self._if_better(best)
        end_move(lead, keep, cost)
        self.merge()
        return found

    def _if_better(self, best: Found | None) -> Found | None:
        """Of two plans that cost the same, the better has less shunting."""
        cost = recount_cost(self.lead)
        to_beat = best.cost if best else math.inf
        tolerance = ROUNDING * cost
        if cost > to_beat + tolerance:
            return None
        effort = int(self.itineraries()["effort"].sum())
        if best and cost >= to_beat - tolerance and effort >= best.effort:
            return None
        return Found(min(cost, to_beat), effort, snapshot(self.lead))

    def itineraries(self) -> NDArray[Any]:
        """The records of all that are booked."""
        slots = np.arange(self.lead.rules.arrivals)
        return as_array(self.lead.itineraries)[np.flatnonzero(as_array(self.lead.holders)[slots] == slots)]
