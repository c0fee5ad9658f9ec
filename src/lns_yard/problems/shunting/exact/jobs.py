"""The exact model's operations: C9, C10, and C11 for the crews."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from lns_yard.mip import Floats, TimingModel
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.movements import either
from lns_yard.problems.shunting.exact.stays import Stay, Work
from lns_yard.problems.shunting.instance import Task
from lns_yard.problems.shunting.plan import Job, Piece
from lns_yard.problems.shunting.trains import crews_for, tasks_of


class _Columns(NamedTuple):
    piece: Piece
    operation: str
    duration: int
    done: int
    start: int
    end: int
    stays: dict[Stay, int]
    crews: dict[str, int]


class Workshop:
    """Adds each piece's operations to its stays."""

    def __init__(
        self, estimates: Estimates, model: TimingModel, stays: Mapping[Piece, Sequence[Stay]], latest: int
    ) -> None:
        self._estimates = estimates
        self._instance = estimates.instance
        self._model = model
        self._latest = latest
        self._jobs: list[_Columns] = []
        for piece, own in stays.items():
            tasks = tasks_of(self._instance, piece)
            self._jobs += (self._add(own, operation, task) for operation, task in tasks.items())
            for stay in own:
                if not stay.is_stock:
                    self._forbid_parking(stay)
        for one, other in combinations(self._jobs, 2):
            self._keep_apart(one, other)

    def _add(self, stays: Sequence[Stay], operation: str, task: Task) -> _Columns:
        instance = self._instance
        model = self._model
        piece = stays[0].piece
        done = model.add_column(-task.cancel_cost)
        start = model.add_time(0, self._latest)
        end = model.add_time(task.duration, self._latest + task.duration)
        model.add_row([end, start], [1, -1], lower=task.duration, upper=task.duration)
        model.costs[stays[0].used] += task.cancel_cost
        tracks = sorted(self._estimates.hosts(piece, operation))
        hosts = {name: crews_for(instance, operation, name) for name in tracks}
        crews = {name: model.add_column() for name in sorted(set().union(*hosts.values()))}
        columns = {own: model.add_column() for own in stays}
        job = _Columns(piece, operation, task.duration, done, start, end, columns, crews)
        for choices in (job.stays.values(), crews.values()):
            model.add_row([done, *choices], [-1, *[1] * len(choices)], lower=0, upper=0)
        for name, column in crews.items():
            model.precede(model.constant(instance.crews[name].begin), start, 0, column)
            model.precede(end, model.constant(instance.crews[name].end), 0, column)
        for stay in stays:
            self._place(job, stay, hosts)
        return job

    def _place(self, job: _Columns, stay: Stay, hosts: Mapping[str, list[str]]) -> None:
        model = self._model
        here = job.stays[stay]
        suitable = {name: column for name, column in stay.tracks.items() if name in hosts}
        stay.works.append(Work(here, job.start, job.end, job.duration))
        model.add_row([here, *suitable.values()], [1, *[-1] * len(suitable)], upper=0)
        model.precede(stay.begin, job.start, 0 if stay.is_stock else self._instance.parameters.start_up, here)
        model.precede(job.end, stay.ready, 0, here)
        for name, column in suitable.items():
            strangers = [own for crew, own in job.crews.items() if crew not in hosts[name]]
            model.add_row([here, column, *strangers], upper=2)

    def _forbid_parking(self, stay: Stay) -> None:
        """A stay on a track that is not for parking has an operation, and an end."""
        model = self._model
        tracks = self._instance.layout.tracks
        unfit = [column for name, column in stay.tracks.items() if not tracks[name].parking]
        works = [own.here for own in stay.works]
        model.add_row([*unfit, *works], [*[1] * len(unfit), *[-1] * len(works)], upper=0)
        for column in unfit:
            model.precede(stay.end, model.constant(self._latest), 0, column)

    def _keep_apart(self, one: _Columns, other: _Columns) -> None:
        model = self._model
        orders = ((one.end, other.start), (other.end, one.start))
        if one.piece == other.piece and self._instance.parameters.ordered_tasks:
            model.precede(one.end, other.start, 0, one.done, other.done)
        elif one.piece == other.piece:
            either(model, *orders, one.done, other.done)
        elif set(one.piece).isdisjoint(other.piece):
            for name in (name for name in one.crews if name in other.crews):
                either(model, *orders, one.crews[name], other.crews[name])

    def jobs(self, x: Floats) -> Iterator[Job]:
        def chosen(columns: Mapping[str, int]) -> str:
            return next(name for name, column in columns.items() if x[column] > 0.5)

        for job in self._jobs:
            for stay in (stay for stay, here in job.stays.items() if x[here] > 0.5):
                yield Job(
                    job.piece, job.operation, chosen(stay.tracks), chosen(job.crews), round(x[job.start])
                )
