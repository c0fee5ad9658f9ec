"""Parallel annealing for a search that cannot be divided: each worker runs a copy of it.

At each synchronisation the copies that lag go on from the best one's state, as in "go with the winners"
(Aldous and Vazirani, 1994).
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Generic, Self, TypeVar

from lns_yard.core.tally import Tally
from lns_yard.search.engine import NO_BOUND, Batch, DualBound, Outlook
from lns_yard.search.neighbourhoods import Worker

Plan_co = TypeVar("Plan_co", covariant=True)

BOUND_TOLERANCE = 1e-6
"""A plan this close to its bound is optimal. Below a cost of 1 it is a share of the cost."""


class Replica(Worker, Generic[Plan_co]):
    """An `Engine` for one worker. It keeps its best plan as it finds it."""

    cost_scale: float
    """The cost that a temperature of 1 stands for."""

    @property
    def proof(self) -> DualBound:
        """What this worker has proved so far."""
        return NO_BOUND

    @property
    @abstractmethod
    def best_rank(self) -> tuple[float, ...]:
        """The best cost and its ties; an infinite cost while there is no plan."""

    @property
    @abstractmethod
    def penalised_cost(self) -> float:
        """The cost that the annealing sees in its current state."""

    @property
    def optimal(self) -> bool:
        """A bound says nothing of later levels, so a search that has them must say when it is done."""
        cost, *ties = self.best_rank
        if any(ties) or not math.isfinite(self.proof.bound) or not math.isfinite(cost):
            return False
        return cost <= self.proof.bound + BOUND_TOLERANCE * min(abs(cost), 1.0)

    def begin_run(self, outlook: Outlook) -> None:
        """Prepare for a run through the phases. By default it goes on from where a pilot has ended."""

    def begin_phase(self, options: Any) -> None:
        """Switch to a phase with these `options`."""

    def steer(self, progress: float) -> None:
        """Set the penalty weights for this share of the phase."""

    @abstractmethod
    def follow(self, other: Self) -> None:
        """Go on from the other's current state, with one's own random numbers and best plan."""

    @abstractmethod
    def best_plan(self) -> Plan_co: ...


class Replicas(Generic[Plan_co]):
    """See `Engine`. The copies are compared `synchronisations` times a phase."""

    def __init__(self, replicas: Sequence[Replica[Plan_co]], synchronisations: int) -> None:
        self.replicas = replicas
        self._synchronisations = synchronisations
        self.cost_scale = replicas[0].cost_scale
        self._done = 0

    @property
    def best(self) -> Replica[Plan_co]:
        """The copy that has the best plan."""
        return min(self.replicas, key=lambda replica: replica.best_rank)

    @property
    def best_cost(self) -> float:
        return self.best.best_rank[0]

    @property
    def current_cost(self) -> float:
        return min(replica.penalised_cost for replica in self.replicas)

    @property
    def best_ties(self) -> tuple[float, ...]:
        return self.best.best_rank[1:]

    @property
    def proof(self) -> DualBound:
        return max((replica.proof for replica in self.replicas), key=lambda proof: proof.bound)

    @property
    def optimal(self) -> bool:
        return any(replica.optimal for replica in self.replicas)

    def best_plan(self) -> Plan_co:
        return self.best.best_plan()

    def detach_best(self) -> Callable[[], Plan_co]:
        plan = self.best_plan()
        return lambda: plan

    def begin_run(self, outlook: Outlook) -> None:
        for replica in self.replicas:
            replica.begin_run(outlook)

    def next_task(self) -> None:
        """The copies do all their work as neighbourhoods."""

    def begin_phase(self, options: Any) -> None:
        self._done = 0
        for replica in self.replicas:
            replica.begin_phase(options)

    def open_round(self, progress: float, workers: int) -> None:
        if (due := int(progress * (self._synchronisations + 1))) > self._done:
            self._done = due
            leader = min(self.replicas, key=lambda replica: replica.penalised_cost)
            for replica in self.replicas:
                if replica.penalised_cost > leader.penalised_cost:
                    replica.follow(leader)
        for replica in self.replicas:
            replica.steer(progress)

    def improve(self, worker: int, batch: Batch) -> Tally:
        return self.replicas[worker].improve(batch)

    def close_round(self) -> None:
        """The copies have nothing to merge."""

    def extract_plan(self) -> None:
        """Each copy has kept its best plan already."""

    def interrupt(self) -> None:
        for replica in self.replicas:
            replica.interrupted.set()
