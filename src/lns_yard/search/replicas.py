"""Several workers for a search that cannot be divided: each runs a copy, and laggards join the leader."""

from collections.abc import Sequence
from typing import Any, Generic, Protocol, Self, TypeVar

from lns_yard.search.engine import Batch, Engine, Proof, Tally

Plan_co = TypeVar("Plan_co", covariant=True)


class Replica(Engine[Plan_co], Protocol[Plan_co]):
    """An engine for one worker, whose number is always 0."""

    @property
    def standing(self) -> float:
        """The cost that the annealing sees in its current state."""

    def follow(self, other: Self) -> None:
        """Go on from the other's current state, with one's own random numbers and best plan."""


class Replicas(Generic[Plan_co]):
    """See `Engine`. The copies compare their standings `meetings` times a phase."""

    def __init__(self, replicas: Sequence[Replica[Plan_co]], meetings: int) -> None:
        self.replicas, self._meetings = replicas, meetings
        self.cost_scale = replicas[0].cost_scale
        self._met = 0

    @property
    def _best(self) -> Replica[Plan_co]:
        return min(self.replicas, key=lambda replica: (replica.best_cost, *replica.best_ties))

    @property
    def best_cost(self) -> float:
        return self._best.best_cost

    @property
    def best_ties(self) -> tuple[float, ...]:
        return self._best.best_ties

    @property
    def proof(self) -> Proof:
        return max((replica.proof for replica in self.replicas), key=lambda proof: proof.bound)

    @property
    def optimal(self) -> bool:
        return any(replica.optimal for replica in self.replicas)

    def best_plan(self) -> Plan_co:
        return self._best.best_plan()

    def begin_phase(self, options: Any) -> None:
        self._met = 0
        for replica in self.replicas:
            replica.begin_phase(options)

    def open_round(self, progress: float) -> None:
        if (due := int(progress * (self._meetings + 1))) > self._met:
            self._met = due
            leader = min(self.replicas, key=lambda replica: replica.standing)
            for replica in self.replicas:
                if replica.standing > leader.standing:
                    replica.follow(leader)
        for replica in self.replicas:
            replica.open_round(progress)

    def improve(self, worker: int, batch: Batch) -> Tally:
        return self.replicas[worker].improve(0, batch)

    def close_round(self) -> None:
        for replica in self.replicas:
            replica.close_round()

    def secure_best(self) -> None:
        for replica in self.replicas:
            replica.secure_best()

    def interrupt(self) -> None:
        for replica in self.replicas:
            replica.interrupt()
