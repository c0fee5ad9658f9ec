"""The chain LP as the search's guide, and as its bound.

Its column generation runs round by round beside the moves. The flows become rewards for the pairs that carry
them, so that the annealing of the matching does the rounding. The same pool of legs then goes on under the
relaxed costs, which proves a bound.
"""

import math
import time
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import new_table
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import Scope
from lns_yard.problems.roadef.exact.chain_data import STAY, ChainData
from lns_yard.problems.roadef.exact.column_generation import OPENING, ColumnGeneration
from lns_yard.problems.roadef.exact.forced_dwell import forced_costs
from lns_yard.problems.roadef.exact.lower_bound import bounds_from
from lns_yard.problems.roadef.exact.master import Master
from lns_yard.problems.roadef.search.state.records import HINTS, NONE, Hint
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher
from lns_yard.search.engine import Outlook, SideTask

GUIDE_SHARE, PROOF_SHARE = 0.3, 0.15
"""Of a search's time, the most that one worker spends on each."""
SECONDS_PER_TRAIN, SECONDS_PER_PAIR = 3.5e-4, 6e-7
"""What a round takes on an ordinary machine. Exact pricing adds a time that grows with the trains' square."""
FIRST_USEFUL_ROUND = 5
LEAST_ROUNDS, MOST_ROUNDS = len(OPENING), 24
ROUNDS_PER_SECOND = 0.2
"""Beyond the opening, the guide gets this many rounds for each second of the search that a round takes."""
TRUST_IN_OBSERVED = 0.25
"""A pilot pays several times the dwell of a long run, and partly by chance."""
LEAST_FLOW = 0.1
SHORTEST_PROOF_SECONDS, LEAST_PROOF_ROUNDS = 1.0, 3


class Advice(NamedTuple):
    hints: NDArray[Any]
    """By call, the partners that the LP sends most to."""
    day_prices: NDArray[np.float64]


class ChainGuide:
    """Tasks replace `advice` and `bound` whole, so the engine may read them at any time."""

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        trains = len(matcher.trains)
        self._round_seconds = 0.01 + trains * SECONDS_PER_TRAIN
        self._exact_round_seconds = 2 * self._round_seconds + trains**2 * SECONDS_PER_PAIR
        self._generation: ColumnGeneration | None = None
        self._is_guiding = True
        self._proof: Iterator[float] | None = None
        self._is_proving = True
        self._guide_seconds = self._proof_seconds = 0.0
        self._observed: Mapping[str, float] = {}
        self._priced: Mapping[str, float] | None = None
        self.advice: Advice | None = None
        self.bound = -math.inf

    def observe(self, dwell_costs: Mapping[str, float]) -> None:
        """Let later rounds charge a shunting train what a routed plan paid at each arrival and departure."""
        self._observed = dwell_costs

    def guiding_task(self, outlook: Outlook) -> SideTask | None:
        """The next round, if it is worth its time."""
        allowed = GUIDE_SHARE * outlook.total_seconds
        rounds = self._generation.rounds if self._generation else 0
        wanted = min(LEAST_ROUNDS + ROUNDS_PER_SECOND * allowed / self._round_seconds, MOST_ROUNDS)
        is_affordable = LEAST_ROUNDS * self._round_seconds <= allowed and self._guide_seconds < allowed
        if not (self._is_guiding and is_affordable and rounds < wanted):
            return None

        def run(deadline: Deadline) -> None:
            began = time.monotonic()
            self._guide(deadline)
            self._guide_seconds += time.monotonic() - began if outlook.is_timed else self._round_seconds

        return SideTask("chain_lp", run)

    def proving_task(self, outlook: Outlook) -> SideTask | None:
        """The next step towards a bound, if the search is long enough for the guide to have run."""
        allowed = PROOF_SHARE * outlook.total_seconds
        step_seconds = self._exact_round_seconds
        is_affordable = allowed >= max(SHORTEST_PROOF_SECONDS, LEAST_PROOF_ROUNDS * step_seconds)
        if not (self._is_proving and is_affordable) or self._generation is None:
            return None
        if self._proof_seconds + step_seconds > allowed:
            return None

        def run(deadline: Deadline) -> None:
            began = time.monotonic()
            self._prove(deadline)
            self._proof_seconds += time.monotonic() - began if outlook.is_timed else step_seconds

        return SideTask("bound", run)

    def _guide(self, deadline: Deadline) -> None:
        site = self._matcher.site
        if self._generation is None:
            master = self._master(ChainData(site, Scope.whole(site.instance)))
            self._generation = ColumnGeneration(master, proving=False)
        elif self._observed is not self._priced:
            self._generation = self._generation.under(self._master(self._generation.data), proving=False)
        self._is_guiding = self._generation.step(deadline)
        is_useful = self._generation.rounds >= FIRST_USEFUL_ROUND or self._generation.converged
        if is_useful:
            self.advice = self._advise(self._generation)

    def _master(self, data: ChainData) -> Master:
        self._priced = observed = self._observed
        costs = forced_costs(data.site)
        for name, cost in observed.items():
            costs[name] = max(costs.get(name, 0.0), TRUST_IN_OBSERVED * cost)
        return Master(ArcCosts(data, forced_costs=costs))

    def _prove(self, deadline: Deadline) -> None:
        if self._proof is None:
            site = self._matcher.site.with_costs(self._matcher.packed.instance)
            # The run's end moves a little, so the proof obeys only a stop.
            steps = bounds_from(site, Deadline(stop=deadline.stop), self._generation)
            self._proof = (bound.value for bound in steps)
        bound = next(self._proof, None)
        self._is_proving = bound is not None
        self.bound = max(self.bound, bound or -math.inf)

    def _advise(self, generation: ColumnGeneration) -> Advice:
        data = generation.data
        timetable = self._matcher.packed.timetable
        arrivals = np.array([self._matcher.numbers[train] for train in data.trains], int)
        departures = np.array([NONE, *(timetable.departure_numbers[d.name] for d in data.departures[1:])])
        pool = generation.pool
        legs, places = np.nonzero((pool["train"] != NONE) & (pool["departure"] != STAY))
        members = pool[legs, places]
        calls = len(timetable.calls)
        keys = arrivals[members["train"]] * calls + departures[members["departure"]]
        pairs, numbers = np.unique(keys, return_inverse=True)
        flows = np.bincount(numbers, generation.flows[legs], len(pairs))
        hints = new_table(Hint, calls, HINTS, fill=(NONE, 0.0))
        counts = [0] * calls
        for number in np.argsort(-flows, kind="stable")[: np.count_nonzero(flows >= LEAST_FLOW)].tolist():
            arrival, departure = divmod(int(pairs[number]), calls)
            if max(counts[arrival], counts[departure]) < HINTS:
                for call, partner in ((arrival, departure), (departure, arrival)):
                    hints[call, counts[call]] = partner, min(flows[number], 1.0)
                    counts[call] += 1
        return Advice(hints, generation.day_prices / self._matcher.cost_factor)
