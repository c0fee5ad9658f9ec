"""The dispatching search as the driver sees it."""

import math
import random
from collections.abc import Mapping
from statistics import fmean
from typing import Any, Self

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.annealing import copy_tables, totals
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import seeded_state
from lns_yard.kernels.tables import as_array
from lns_yard.problems.dispatching.instance import Dispatch, Order, Orders
from lns_yard.problems.dispatching.search import tables as t
from lns_yard.problems.dispatching.search.moves import begin, run_batch
from lns_yard.problems.dispatching.search.packing import new_state
from lns_yard.problems.dispatching.search.sub_mips import Prover
from lns_yard.problems.station.search.options import Options
from lns_yard.search.engine import Batch, DualBound, Tally
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)
MOVES = ("platform", "path", "deviation", "order")


class Dispatcher(Replica[Orders]):
    """One worker. Trains in `pinned` keep their orders, and no other starts before `now`.

    It solves up to `prove_trains` trains exactly. With None, it leaves all proofs to another worker.
    """

    def __init__(
        self,
        instance: Dispatch,
        start: Mapping[str, Order],
        pinned: Mapping[str, Order],
        now: int,
        seed: int,
        prove_trains: int | None,
    ) -> None:
        super().__init__()
        self._instance, self._start, self._pinned, self._random = instance, start, pinned, random.Random(seed)
        self._names = sorted(instance.trains, key=lambda name: instance.trains[name].earliest)
        self.state = new_state(instance, self._names, pinned, now, seed)
        self._prover, self._prove_trains = Prover(instance, pinned, now), prove_trains
        self.cost_scale = 5 * fmean(
            [max(train.routes[0].duration, 1) for train in instance.trains.values()] or [1]
        )
        self._try_a_list()

    def _try_a_list(self) -> None:
        """Pinned trains come first. The rest follow the start plan, or else the clock."""
        s, keys = self.state, []
        for number, name in enumerate(self._names):
            own, old = s.trains[number], self._start.get(name)
            routes = own.end_route - own.first_route
            kept = old is not None and old.route <= routes
            s.steps[number].route = own.first_route + (
                old.route - 1 if old and kept else self._random.randrange(routes)
            )
            s.undecided[number] = not kept and self._random.random() < 0.9
            start, onward = (old.start, old.start + old.dwell) if old else (own.earliest, own.earliest)
            is_free = name not in self._pinned
            keys += [(is_free and self._instance.trains[name].kind != "origin", start), (is_free, onward)]
            s.steps[number].patient = True
        as_array(s.events)[:] = sorted(range(len(keys)), key=keys.__getitem__)
        if not begin(s):
            self._start = self._pinned

    @property
    def proof(self) -> DualBound:  # type: ignore[override]
        return self._prover.proof

    @property
    def best_rank(self) -> tuple[float, ...]:
        return min(self._decoded_rank, self._prover.rank)

    @property
    def _decoded_rank(self) -> tuple[float, ...]:
        ledger = self.state.ledger
        best = {"makespan": float(ledger.best_makespan), "end_sum": float(ledger.best_sum)}
        return tuple(best[name] if ledger.has_best else math.inf for name in self._instance.objective)

    @property
    def optimal(self) -> bool:
        return self.best_rank <= tuple(self._prover.floors[name] for name in self._instance.objective)

    @property
    def standing(self) -> float:
        return float(self.state.ledger.cost) if self.state.ledger.has_best else math.inf

    def begin_phase(self, options: Any) -> None:
        """No option of a phase applies here."""

    def improve(self, batch: Batch) -> Tally:
        s = self.state
        if batch.neighbourhood == "prove":
            return self._prove(Deadline(batch.deadline, self.interrupted))
        if batch.neighbourhood not in MOVES or not self._names:
            return Tally()
        if not s.ledger.has_best:
            self._try_a_list()
            return Tally(tries=1, work=batch.work)
        run_batch(
            s,
            MOVES.index(batch.neighbourhood),
            batch.moves,
            batch.work,
            batch.temperature * s.ledger.sum_weight,
        )
        return Tally(*totals(s.score))

    def _prove(self, deadline: Deadline) -> Tally:
        has_plan = math.isfinite(self.best_rank[0])
        if self._prove_trains is None or (has_plan and len(self._names) > self._prove_trains):
            return Tally()
        work = self._prover.take_turn(deadline)
        return Tally(tries=int(work > 0), work=work)

    def follow(self, other: Self) -> None:
        if self.state.ledger.has_best:
            copy_tables(other.state, self.state, t.SOLUTION)
            self.state.ledger.laid, self.state.ledger.cost = other.state.ledger.laid, other.state.ledger.cost

    def best_plan(self) -> Orders:
        if self._prover.rank < self._decoded_rank:
            return Orders(self._prover.orders)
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
        return Orders({name: self._pinned.get(name) or found[name] for name in self._instance.trains})


def new_engine(
    instance: Dispatch,
    options: Options,
    seed: int,
    workers: int,
    start: Orders | None = None,
    pinned: Mapping[str, Order] | None = None,
    now: int = 0,
) -> Replicas[Orders]:
    KERNELS.load()
    orders = start.orders if start else {}
    replicas = [
        Dispatcher(
            instance,
            orders,
            pinned or {},
            now,
            seeded_state(seed, worker),
            None if worker else options.prove_trains,
        )
        for worker in range(workers)
    ]
    return Replicas(replicas, options.meetings)
