"""The paper's MILP on holds. Rows against overloads are added only where a solution has one."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple, TypeVar

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Floats, TimingModel, confirm, solve_mip
from lns_yard.problems.capacity.calendar import budget, counted_minutes, pauses
from lns_yard.problems.capacity.demands import Demands, Option, holds_of, runs_of
from lns_yard.problems.capacity.exact.bounds import knapsacks
from lns_yard.problems.capacity.instance import Instance, Window
from lns_yard.problems.capacity.plan import Schedule

K = TypeVar("K")


class _Hold(NamedTuple):
    """Columns: whether it is made, its begin, and its release."""

    made: int
    begin: int
    release: int


class Overload(NamedTuple):
    resource: str
    time: int | None
    """None for the ceiling."""


class Round(NamedTuple):
    """One solve. With neither schedules nor `impossible`, rows were added or a limit was reached."""

    schedules: dict[str, Schedule] | None = None
    impossible: bool = False
    stalled: bool = False


class YardModel:
    """Schedules the `demands` around the `background`, whose trains stay as they are.

    Its times count from the first arrival. Only if it is `confirmed` may `impossible` be claimed.
    """

    def __init__(
        self,
        instance: Instance,
        demands: Demands,
        background: Sequence[Schedule] = (),
        confirmed: bool = True,
    ) -> None:
        self._instance = instance
        self._confirmed = confirmed
        self.model = TimingModel()
        self._origin = min((instance.services[name].arrival.earliest for name in demands), default=0)
        self._options: dict[tuple[str, str], tuple[int, list[int]]] = {}
        self._holds: dict[str, list[_Hold]] = defaultdict(list)
        self._overlaps: dict[tuple[_Hold, _Hold, int], int] = {}
        self._spent: Counter[str] = Counter()
        self.overloads: list[Overload] = []
        """Those that rows were added against, in order."""
        for name, (needed, options) in demands.items():
            self.model.add_row([self._add_option(name, option) for option in options], lower=needed, upper=1)
        chosen = [column for column, _ in self._options.values()]
        self._served = self.model.add_row(chosen, lower=0)
        for knapsack in knapsacks(instance, demands):
            self.model.add_row(chosen, [knapsack.takes[key] for key in self._options], upper=knapsack.minutes)
        self._background: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for resource, begin, end in (
            hold for schedule in background for hold in holds_of(instance, schedule)
        ):
            self._spent[resource] += counted_minutes(instance, resource, begin, end)
            self._background[resource].append((begin, end))

    def _add_option(self, name: str, option: Option) -> int:
        model, instance = self.model, self._instance
        chosen = model.add_column()
        times = [model.add_time(low - self._origin, high - self._origin) for low, high in option.windows]
        for step, (begin, end) in zip(instance.steps(option.plan), pairwise(times), strict=True):
            met = pauses(instance, step.resources, self._limits(begin).earliest, self._limits(end).latest)
            spanned = []
            for pause in met:
                before, after, paused = (model.add_column() for _ in range(3))
                model.add_row([before, after, paused, chosen], [1, 1, 1, -1], lower=0, upper=0)
                model.precede(end, self._constant(pause.begin), 0, before)
                model.precede(self._constant(pause.end), begin, 0, after)
                spanned.append(paused)
            longest = math.inf if step.extra is None else step.work + step.extra
            lengths = [pause.begin - pause.end for pause in met]
            model.add_row([end, begin, *spanned], [1, -1, *lengths], lower=step.work)
            model.add_row([end, begin], [1, -1], upper=longest)
        for resource, first, last in runs_of(instance, option.plan):
            self._holds[resource].append(_Hold(chosen, times[first], times[last]))
        self._options[name, option.plan] = chosen, times
        return chosen

    def reward(self, served: float, old: Mapping[str, Schedule], kept: float) -> None:
        """Give the model an objective: so much for each train served, and more if it keeps its schedule."""
        model = self.model
        for (name, plan), (chosen, times) in self._options.items():
            model.costs[chosen] = -served
            if name in old and old[name].plan == plan and len(old[name].times) == len(times):
                keeps = model.add_column(-kept)
                model.add_row([keeps, chosen], [1, -1], upper=0)
                for column, time in zip(times, old[name].times, strict=True):
                    model.precede(column, self._constant(time), 0, keeps)
                    model.precede(self._constant(time), column, 0, keeps)

    def _constant(self, time: int) -> int:
        return self.model.constant(time - self._origin)

    def _limits(self, time: int) -> Window:
        return Window(*(self._origin + int(side[time]) for side in (self.model.lower, self.model.upper)))

    def _span(self, hold: _Hold, x: Floats) -> tuple[int, int]:
        """When the unit is taken, and until when it is blocked."""
        return self._origin + int(x[hold.begin]), self._origin + int(x[hold.release]) + self._instance.epsilon

    def solve(self, at_least: int, deadline: Deadline, nodes: int | None = None) -> Round:
        """Look for a schedule of this many of the demands."""
        self.model.row_lower[self._served] = at_least
        solution = solve_mip(self.model, deadline, nodes=nodes)
        if solution.bound == math.inf and self._confirmed:
            solution = confirm(self.model, solution, deadline, nodes=nodes)
        if solution.x is None:
            return Round(impossible=solution.bound == math.inf, stalled=solution.bound < math.inf)
        x = solution.x
        before = len(self.overloads)
        for resource in list(self._holds):
            self._forbid_overloads(resource, x)
            self._keep_ceiling(resource, x)
        if len(self.overloads) > before:
            return Round()
        chosen = {key: times for key, (column, times) in self._options.items() if x[column] > 0.5}
        return Round(
            {
                name: Schedule(plan, tuple(self._origin + int(x[t]) for t in times))
                for (name, plan), times in chosen.items()
            }
        )

    def rounds(self, at_least: int, deadline: Deadline, nodes: int | None = None) -> Iterator[Round]:
        """Solve until no rows are left to add."""
        while True:
            yield (last := self.solve(at_least, deadline, nodes))
            if last != Round():
                return

    def _forbid_overloads(self, resource: str, x: Floats) -> None:
        """Of one more holds than there are units, two at least must lie apart."""
        instance, model = self._instance, self.model
        spans: dict[_Hold | int, tuple[int, int]] = dict(enumerate(self._background[resource]))
        for hold in self._holds[resource]:
            if x[hold.made] > 0.5:
                spans[hold] = self._span(hold, x)
        for time, clique in _cliques(spans, instance.resources[resource].units + 1, instance.period):
            copies = []
            for member, shift in clique:
                if isinstance(member, int):
                    begin, end = spans[member]
                    member = _Hold(
                        model.constant(1), self._constant(begin), self._constant(end - instance.epsilon)
                    )
                copies.append((member, shift))
            pairs = [self._overlap(*one, *other) for one, other in combinations(sorted(copies), 2)]
            # An empty hold meets nothing.
            empty = [self._is_empty(hold) for hold, _ in copies if not instance.epsilon]
            made = [hold.made for hold, _ in copies]
            weights = [1] * (len(pairs) + len(made)) + [-1] * len(empty)
            model.add_row([*pairs, *made, *empty], weights, upper=len(pairs) + len(made) - 1)
            self.overloads.append(Overload(resource, time))

    def _is_empty(self, hold: _Hold) -> int:
        empty = self.model.add_column()
        self.model.precede(hold.release, hold.begin, 0, empty)
        return empty

    def _overlap(self, one: _Hold, shift: int, other: _Hold, other_shift: int) -> int:
        """The column that permits two copies to overlap."""
        key = (one, other, other_shift - shift)
        model = self.model
        epsilon = self._instance.epsilon
        if all(model.lower[time] == model.upper[time] for time in (*one[1:], *other[1:])):
            return model.constant(1)
        if key not in self._overlaps:
            first, second, self._overlaps[key] = (model.add_column() for _ in range(3))
            model.add_row([first, second, self._overlaps[key]], lower=1, upper=1)
            model.precede(one.release, other.begin, epsilon - key[2], first)
            model.precede(other.release, one.begin, epsilon + key[2], second)
        return self._overlaps[key]

    def _keep_ceiling(self, resource: str, x: Floats) -> None:
        instance = self._instance
        model = self.model
        allowed = budget(self._instance, resource)
        made = (hold for hold in self._holds[resource] if x[hold.made] > 0.5)
        spans = (self._span(hold, x) for hold in made)
        if (
            allowed is None
            or self._spent[resource] + sum(counted_minutes(instance, resource, *s) for s in spans) <= allowed
        ):
            return
        lengths = []
        for hold in self._holds[resource]:
            lengths.append(model.add_column(upper=math.inf, integer=False))
            begin = self._counted(resource, hold.begin, 0)
            end = self._counted(resource, hold.release, instance.epsilon)
            slack = max(model.upper[end] - model.lower[begin], 0)
            model.add_row([lengths[-1], end, begin, hold.made], [1, -1, 1, -slack], lower=-slack)
        model.add_row(lengths, upper=allowed - self._spent[resource])
        self.overloads.append(Overload(resource, None))

    def _counted(self, resource: str, time: int, later: int) -> int:
        """A column for the minutes that count against the ceiling, up to `later` after a time."""
        instance, model = self._instance, self.model
        low, high = (limit + later for limit in self._limits(time))
        closed = pauses(instance, [resource], low, high) if instance.basis == "open" else []
        edges = sorted({low, high, *(min(max(edge, low), high) for pause in closed for edge in pause)})
        values = [counted_minutes(instance, resource, self._origin, edge) for edge in edges]
        return model.piecewise(time, [edge - later - self._origin for edge in edges], values)


def _cliques(
    spans: Mapping[K, tuple[int, int]], size: int, period: int | None
) -> Iterator[tuple[int, list[tuple[K, int]]]]:
    """A time and `size` copies that cover it, each with its shift, wherever a hold begins an overload."""
    events = []
    for key, (begin, end) in spans.items():
        shifts = range(-((end - 1) // period) * period, period - begin, period) if period else (0,)
        events += [(begin + shift, end + shift, key, shift) for shift in shifts if begin < end]
    present: list[tuple[int, int, K, int]] = []
    for event in sorted(events, key=lambda event: event[:2]):
        present = [other for other in present if other[1] > event[0]]
        if len(present) >= size - 1:
            longest = sorted(present, key=lambda other: -other[1])[: size - 1]
            yield (
                event[0] % period if period else event[0],
                [(key, shift) for _, _, key, shift in (*longest, event)],
            )
        present.append(event)
