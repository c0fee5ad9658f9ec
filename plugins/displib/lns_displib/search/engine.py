"""The search as the driver sees it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Self

from lns_displib.instance import Event, Instance, Plan
from lns_displib.search.batch import conclude, put_path, run_batch, start_anew
from lns_displib.search.neighbourhoods import NEIGHBOURHOODS
from lns_displib.search.options import Options
from lns_displib.search.packing import Packed
from lns_displib.search.sub_mips import repair_meet
from lns_displib.search.tables import NEVER, SHIFT, SOLUTION, STEP, State
from lns_yard.extend import (
    Batch,
    DualBound,
    Kernels,
    Replica,
    Replicas,
    Tally,
    as_array,
    copy_tables,
    tally_of,
)

KERNELS = Kernels(__name__)


class DisplibWorker(Replica[Plan]):
    neighbourhoods = NEIGHBOURHOODS

    def __init__(self, packed: Packed, options: Options, seed: int, number: int, bound: DualBound) -> None:
        super().__init__(number)
        self._packed = packed
        self._options = options
        self._bound = bound
        self.state: State = packed.new_state(seed, number)
        rules = self.state.rules
        rules.cluster_trains, rules.ejections = options.cluster_trains, options.ejections
        rules.window_before, rules.window_after = options.window_before, options.window_after
        rates = [rate for rate in as_array(self.state.trains)["rate"].tolist() if rate]
        self.cost_scale = packed.usual_duration * (sum(rates) / len(rates) if rates else 1.0)
        start_anew(self.state)
        conclude(self.state, math.inf)

    @property
    def has_plan(self) -> bool:
        return self.state.totals.missing == 0

    @property
    def has_nothing_to_move(self) -> bool:
        return not self._packed.sources

    @property
    def best_rank(self) -> tuple[float, ...]:
        best = self.state.totals.best_cost
        return (math.inf if best == NEVER else float(best),)

    @property
    def penalised_cost(self) -> float:
        return float(self.state.totals.cost) if self.has_plan else math.inf

    @property
    def proof(self) -> DualBound:
        return self._bound

    def run_moves(self, move: int, batch: Batch) -> Tally:
        run_batch(self.state, move, batch.moves, batch.work, batch.temperature, batch.criterion)
        return tally_of(self.state.score)

    def repair_meet(self, batch: Batch) -> Tally:
        return repair_meet(self._packed, self.state, self._options.meet_trains, self.deadline(batch))

    def load(self, events: Sequence[Event]) -> None:
        """Begin with the trains of a start plan, each of which is whole. The construction adds the others."""
        s, sources = self.state, self._packed.sources
        paths: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for _, same_second in groupby(events, key=lambda event: event.time):
            for rank, (time, train, number) in enumerate(same_second):
                operation, key = sources[train] + 1 + number, (time << SHIFT) + STEP * rank
                if operation == s.trains[train].kept:
                    s.events[operation].key = key
                else:
                    paths[train].append((operation, key + 1))
        for train, path in paths.items():
            as_array(s.path)[: len(path)], as_array(s.positions)[: len(path)] = zip(*path, strict=True)
            put_path(s, train, len(path))
        s.totals.missing -= len(paths)
        if not conclude(s, math.inf):
            start_anew(s)

    def follow(self, other: Self) -> None:
        s = self.state
        best_cost = s.totals.best_cost
        copy_tables(other.state, s, SOLUTION)
        s.totals.best_cost, s.totals.unsaved = best_cost, len(s.trains)
        as_array(s.unsaved)[:] = range(len(s.trains))
        as_array(s.trains)["is_unsaved"] = True

    def best_plan(self) -> Plan:
        return self._packed.best_plan(self.state)


def new_engine(
    instance: Instance,
    options: Options,
    seed: int,
    workers: int,
    start: Sequence[Event] = (),
    is_whole: bool = True,
) -> Replicas[Plan]:
    """An instance that pins have narrowed is not whole, and its bound says nothing of the problem."""
    KERNELS.load()
    packed = Packed(instance)
    bound = DualBound(packed.least_cost if is_whole else 0.0)
    if bound.bound == math.inf:
        bound = DualBound(math.inf, "A train cannot keep the latest starts of its operations, even alone.")
    copies = [DisplibWorker(packed, options, seed, number, bound) for number in range(workers)]
    for copy in copies if start else ():
        copy.load(start)
    return Replicas(copies, options.synchronisations)
