"""The search as the driver sees it."""

from collections.abc import Collection
from statistics import fmean
from typing import Self

from lns_sidings.instance import Instance, Plan
from lns_sidings.moves import OUT, State, Totals, Train, run_batch
from lns_sidings.neighbourhoods import NEIGHBOURHOODS
from lns_yard.extend import (
    TICKS,
    Batch,
    DualBound,
    Kernels,
    Replica,
    Replicas,
    Rng,
    Score,
    Tally,
    as_array,
    copy_tables,
    i64,
    new_table,
    seeded_state,
    table_of,
    tally_of,
)

KERNELS = Kernels(__name__)
SYNCHRONISATIONS = 4
"""Times a phase that the workers go on from the best one's state."""


class SidingsWorker(Replica[Plan]):
    neighbourhoods = NEIGHBOURHOODS

    def __init__(
        self, instance: Instance, start: Plan, pinned: Collection[str], seed: int, number: int
    ) -> None:
        super().__init__(number)
        self._instance = instance
        self._places = ["", *instance.sidings]
        self.cost_scale = fmean(list(instance.trains.values()) or [1])
        room = [sum(instance.trains.values()), *instance.sidings.values()]
        trains = []
        for name, length in instance.trains.items():
            place = self._places.index(start.get(name, ""))
            room[place] -= length
            trains.append({"length": length, "place": place, "best_place": place, "pinned": name in pinned})
        cost = sum(train["length"] for train in trains if train["place"] == OUT)
        self.state = State(
            rng=table_of(Rng, [{"state": seeded_state(seed, number)}]),
            score=new_table(Score, 1),
            totals=table_of(Totals, [{"cost": cost, "best_cost": cost}]),
            trains=table_of(Train, trains),
            room=new_table(i64, len(room), fill=room),
        )

    @property
    def best_rank(self) -> tuple[float, ...]:
        return (float(self.state.totals.best_cost),)

    @property
    def penalised_cost(self) -> float:
        return float(self.state.totals.cost)

    @property
    def proof(self) -> DualBound:
        """A plan that leaves nothing out is optimal, and ends the run."""
        return DualBound(0.0)

    def run_moves(self, move: int, batch: Batch) -> Tally:
        run_batch(self.state, move, batch.moves, batch.work * TICKS, batch.temperature, batch.criterion)
        return tally_of(self.state.score)

    def follow(self, other: Self) -> None:
        copy_tables(other.state, self.state, ("totals", "trains", "room"))

    def best_plan(self) -> Plan:
        places = zip(self._instance.trains, as_array(self.state.trains)["best_place"], strict=True)
        return {train: self._places[place] for train, place in places if place != OUT}


def new_engine(
    instance: Instance, start: Plan, pinned: Collection[str], seed: int, workers: int
) -> Replicas[Plan]:
    KERNELS.load()
    copies = [SidingsWorker(instance, start, pinned, seed, number) for number in range(workers)]
    return Replicas(copies, SYNCHRONISATIONS)
