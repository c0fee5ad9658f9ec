"""The exact model's waits, reversals and driving times: as costs, and as the goal that breaks ties."""

from collections import Counter
from collections.abc import Sequence

from lns_yard.mip import TimingModel
from lns_yard.problems.shunting import tie_breaking
from lns_yard.problems.shunting.exact.movements import Move, Traffic
from lns_yard.problems.shunting.exact.stays import Stay
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import ARRIVAL, PASSING, YARD

Sum = Counter[int]
"""The weight of each column."""
Leaving = Sequence[tuple[Stay, int]]
"""The stays that one movement may end, each with the binary that makes it so."""


class Operating:
    """Adds columns for the four counts. Each is right only where it is minimised."""

    def __init__(
        self,
        instance: Instance,
        model: TimingModel,
        traffic: Traffic,
        stays: Sequence[Stay],
        leavings: Sequence[Leaving],
    ) -> None:
        self._instance = instance
        self._model = model
        self._stays = stays
        self._spans = {move: traffic.under_way(move) for move in traffic.moves if move.kind != PASSING}
        self._platform_waits, self._no_parking_waits, self._reversals, self._driving = (
            Sum() for _ in range(4)
        )
        for move, (begin, end) in self._spans.items():
            self._add_move(move, begin, end)
        for stay in stays:
            self._add_stay(stay)
        for ended in leavings:
            self._add_setting_back(ended)

    def _add_move(self, move: Move, begin: int, end: int) -> None:
        self._driving.update({end: 1, begin: -1})
        self._no_parking_waits.update({end: 1, begin: -1})
        self._no_parking_waits.subtract(move.least)
        if move.kind != YARD:
            self._platform_waits.update({move.end: 1, move.start: -1})
            self._platform_waits.subtract(move.least)
            parameters = self._instance.parameters
            dwell = parameters.arrival_dwell if move.kind == ARRIVAL else parameters.dwell
            self._no_parking_waits.update({move.used: dwell})
        for column, (path, _, _) in move.paths.items():
            self._reversals[column] += len(path.turns) if path else 0

    def _add_stay(self, stay: Stay) -> None:
        model = self._model
        tracks = self._instance.layout.tracks
        unfit = [column for name, column in stay.tracks.items() if not tracks[name].parking]
        if not unfit or stay.is_stock:
            return
        longest = model.upper[stay.end] - model.lower[stay.begin]
        idle = model.add_time(0, longest)
        model.add_row(
            [idle, stay.end, stay.begin, *(work.here for work in stay.works), *unfit],
            [1, -1, 1, *(work.duration for work in stay.works), *[-longest] * len(unfit)],
            lower=-longest,
        )
        self._no_parking_waits[idle] = 1

    def _add_setting_back(self, ended: Leaving) -> None:
        reverses = self._model.add_column()
        self._reversals[reverses] = 1
        for stay, switch in ended:
            stay.note_reversal(self._model, switch, reverses)

    def _charge(self, platform_wait: float, no_parking_wait: float, reversal: float, driving: float) -> None:
        sums = self._platform_waits, self._no_parking_waits, self._reversals, self._driving
        for weight, own in zip((platform_wait, no_parking_wait, reversal, driving), sums, strict=True):
            for column, factor in own.items():
                self._model.costs[column] += weight * factor

    def charge_costs(self) -> None:
        weights = self._instance.weights
        self._charge(weights.platform_wait, weights.no_parking_wait, weights.reversal, weights.driving_second)

    def charge_ties(self) -> None:
        model = self._model
        grid = tie_breaking.time_grid(self._instance)
        self._charge(
            tie_breaking.PLATFORM_WAIT,
            tie_breaking.NO_PARKING_WAIT,
            tie_breaking.REVERSAL,
            tie_breaking.DRIVING_SECOND,
        )
        starts = {begin for begin, _ in self._spans.values()}
        starts.update(work.start for stay in self._stays for work in stay.works)
        for start in sorted(starts):
            steps = model.add_time(0, model.upper[start])
            is_odd = model.add_column(tie_breaking.ODD_TIME)
            model.add_row([start, steps], [1, -grid], lower=0)
            model.add_row([start, steps, is_odd], [1, -grid, 1 - grid], upper=0)
            model.costs[start] += tie_breaking.LATER_START
