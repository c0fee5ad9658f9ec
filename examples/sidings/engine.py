"""The search as the driver sees it."""

from collections.abc import Collection
from statistics import fmean
from typing import Self

from lns_yard.problems.sidings.instance import Instance, Plan
from lns_yard.problems.sidings.moves import OUT, Ledger, State, Train, run_batch
from lns_yard.problems.sidings.options import NEIGHBOURHOODS, Options, PhaseOptions

from lns_yard.kernels.annealing import TICKS, Score, copy_tables, totals
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import Rng, seeded_state
from lns_yard.kernels.tables import as_array, i64, new_table, table_of
from lns_yard.search.engine import Batch, DualBound, Tally
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)


class Stabler(Replica[Plan]):
    """One worker."""

    proof = DualBound(0.0)

    def __init__(self, instance: Instance, start: Plan, pinned: Collection[str], seed: int) -> None:
        super().__init__()
        self._instance, self._places = instance, ["", *instance.sidings]
        self.cost_scale = fmean(list(instance.trains.values()) or [1])
        room, trains = [sum(instance.trains.values()), *instance.sidings.values()], []
        for name, length in instance.trains.items():
            place = self._places.index(start.get(name, ""))
            room[place] -= length
            trains.append({"length": length, "place": place, "best_place": place, "pinned": name in pinned})
        cost = sum(train["length"] for train in trains if train["place"] == OUT)
        self.state = State(
            rng=table_of(Rng, [{"state": seed}]),
            score=new_table(Score, 1),
            ledger=table_of(Ledger, [{"cost": cost, "best_cost": cost}]),
            trains=table_of(Train, trains),
            room=new_table(i64, len(room), fill=room),
        )

    @property
    def best_rank(self) -> tuple[float, ...]:
        return (float(self.state.ledger.best_cost),)

    @property
    def standing(self) -> float:
        return float(self.state.ledger.cost)

    def begin_phase(self, options: PhaseOptions) -> None:
        """There is nothing to switch."""

    def improve(self, batch: Batch) -> Tally:
        move = NEIGHBOURHOODS.index(batch.neighbourhood)
        run_batch(self.state, move, batch.moves, batch.work * TICKS, batch.temperature)
        return Tally(*totals(self.state.score))

    def follow(self, other: Self) -> None:
        copy_tables(other.state, self.state, ("ledger", "trains", "room"))

    def best_plan(self) -> Plan:
        places = zip(self._instance.trains, as_array(self.state.trains)["best_place"], strict=True)
        return {train: self._places[place] for train, place in places if place != OUT}


def new_engine(
    instance: Instance,
    options: Options,
    seed: int,
    workers: int,
    start: Plan | None = None,
    pinned: Collection[str] = (),
) -> Replicas[Plan]:
    KERNELS.load()
    copies = [Stabler(instance, start or {}, pinned, seeded_state(seed, n)) for n in range(workers)]
    return Replicas(copies, options.meetings)
