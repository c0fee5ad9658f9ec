"""The dispatching search as the driver sees it."""

import math
import random
from collections.abc import Mapping
from statistics import fmean
from typing import Self

from lns_yard.core.tally import Tally
from lns_yard.kernels.annealing import copy_tables, tally_of
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import seeded_state
from lns_yard.kernels.tables import as_array
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.problems.dispatching.plan import Order, Pin, Plan
from lns_yard.problems.dispatching.search import tables as t
from lns_yard.problems.dispatching.search.moves import begin, run_batch
from lns_yard.problems.dispatching.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.dispatching.search.options import Options
from lns_yard.problems.dispatching.search.packing import new_state
from lns_yard.problems.dispatching.search.sub_mips import Prover
from lns_yard.search.engine import Batch, DualBound
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)


class DispatchingWorker(Replica[Plan]):
    """Trains in `pinned` keep their orders, and no other starts before `now`."""

    neighbourhoods = NEIGHBOURHOODS

    def __init__(
        self,
        instance: Instance,
        start: Mapping[str, Order],
        pinned: Mapping[str, Pin],
        now: int,
        options: Options,
        seed: int,
        worker: int,
    ) -> None:
        super().__init__(worker)
        self.instance: Instance = instance
        self._start = start
        self._pinned = pinned
        self._options = options
        seed = seeded_state(seed, worker)
        self._random = random.Random(seed)
        self._names = sorted(instance.trains, key=lambda name: instance.trains[name].earliest)
        self.state = new_state(instance, self._names, pinned, now, seed)
        self._prover = Prover(instance, pinned, now)
        self.cost_scale = 5 * fmean(
            [max(train.routes[0].duration, 1) for train in instance.trains.values()] or [1]
        )
        self._try_a_list()

    def _try_a_list(self) -> None:
        """Pinned trains come first. The rest follow the start plan, or else the clock."""
        s = self.state
        keys = []
        for number, name in enumerate(self._names):
            own = s.trains[number]
            old = self._start.get(name)
            routes = own.end_route - own.first_route
            kept = old is not None and old.route <= routes
            s.steps[number].route = own.first_route + (
                old.route - 1 if old and kept else self._random.randrange(routes)
            )
            s.undecided[number] = not kept and self._random.random() < 0.9
            start, onward = (old.start, old.start + old.dwell) if old else (own.earliest, own.earliest)
            is_free = name not in self._pinned
            keys += [(is_free and self.instance.trains[name].kind != "origin", start), (is_free, onward)]
            s.steps[number].patient = True
        as_array(s.events)[:] = sorted(range(len(keys)), key=keys.__getitem__)
        if not begin(s):
            self._start = {name: Order(*pin[:3]) for name, pin in self._pinned.items()}

    @property
    def proof(self) -> DualBound:
        return self._prover.proof

    @property
    def best_rank(self) -> tuple[float, ...]:
        return min(self._decoded_rank, self._prover.rank)

    @property
    def _decoded_rank(self) -> tuple[float, ...]:
        totals = self.state.totals
        best = {"makespan": float(totals.best_makespan), "end_sum": float(totals.best_sum)}
        return tuple(best[name] if totals.has_best else math.inf for name in self.instance.objective)

    @property
    def optimal(self) -> bool:
        return self.best_rank <= tuple(self._prover.lower_bounds[name] for name in self.instance.objective)

    @property
    def penalised_cost(self) -> float:
        return float(self.state.totals.cost) if self.state.totals.has_best else math.inf

    @property
    def has_nothing_to_move(self) -> bool:
        return not self._names

    def run_moves(self, move: int, batch: Batch) -> Tally:
        s = self.state
        if not s.totals.has_best:
            self._try_a_list()
            return Tally(tries=1, work=batch.work)
        run_batch(s, move, batch.moves, batch.work, batch.temperature * s.totals.sum_weight, batch.criterion)
        return tally_of(s.score)

    def is_worth_proving(self) -> bool:
        """The exact model is for a few trains, and for any number while there is no plan."""
        return len(self._names) <= self._options.prove_trains or math.isinf(self.best_rank[0])

    def prove(self, batch: Batch) -> Tally:
        work = self._prover.take_turn(self.deadline(batch))
        return Tally(tries=int(work > 0), work=work)

    def follow(self, other: Self) -> None:
        if self.state.totals.has_best:
            copy_tables(other.state, self.state, t.SOLUTION)
            self.state.totals.laid = other.state.totals.laid
            self.state.totals.cost = other.state.totals.cost

    def best_plan(self) -> Plan:
        if self._prover.rank < self._decoded_rank:
            return Plan(self._prover.orders)
        s = self.state
        found = {
            name: Order(
                int(step.route - s.trains[number].first_route + 1),
                int(step.start),
                int(step.onward - step.start),
            )
            for number, name in enumerate(self._names)
            for step in [s.best_steps[number]]
        }
        for name, pin in self._pinned.items():
            found[name] = Order(pin.route, pin.start, found[name].dwell if pin.stands else pin.dwell)
        return Plan({name: found[name] for name in self.instance.trains})


def new_engine(
    instance: Instance,
    options: Options,
    seed: int,
    workers: int,
    start: Plan | None = None,
    pinned: Mapping[str, Pin] | None = None,
    now: int = 0,
) -> Replicas[Plan]:
    KERNELS.load()
    orders = start.orders if start else {}
    replicas = [
        DispatchingWorker(instance, orders, pinned or {}, now, options, seed, n) for n in range(workers)
    ]
    return Replicas(replicas, options.meetings)
