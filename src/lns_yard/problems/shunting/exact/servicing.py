"""The matching and servicing model: a track, a crew and a start for each operation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations, takewhile

from lns_yard.core.deadline import Deadline
from lns_yard.mip import solve_mip
from lns_yard.problems.shunting.courses import course_of
from lns_yard.problems.shunting.exact.estimates import Estimates, pieces_in
from lns_yard.problems.shunting.exact.matching import MatchingModel
from lns_yard.problems.shunting.instance import FOR_EVER, Task
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Job, Piece
from lns_yard.problems.shunting.sketch import Sketch
from lns_yard.problems.shunting.trains import crews_for, end_of, tasks_of

BETWEEN = 120
"""Seconds between two users of a track."""
ALL_CUTS = 30
"""With more operations over all candidate pieces, the cuts are those of the matching model."""
TRACKS, NODES = 4, 300


def longest_move(estimates: Estimates, network: Network) -> int:
    """Of the quickest paths between each two places."""
    quickest: dict[tuple[str, str], int] = {}
    for path in network.paths:
        seconds = course_of(estimates.instance, path, 1.0).seconds()
        quickest[path.origin, path.target] = min(quickest.get((path.origin, path.target), seconds), seconds)
    return max(quickest.values(), default=0)


@dataclass
class _Work:
    piece: Piece
    operation: str
    task: Task
    done: int
    start: int
    tracks: dict[str, int] = field(default_factory=dict)
    crews: dict[str, int] = field(default_factory=dict)


class Servicing:
    """`matching` is the matching model's answer, which a list schedule turns into HiGHS's start."""

    def __init__(self, estimates: Estimates, travel: int, matching: Sketch) -> None:
        self._estimates = estimates
        self._travel = travel
        self._matching = matching
        self._instance = instance = estimates.instance
        self._due = {
            unit: instance.departures[name] for name, units in matching.departures.items() for unit in units
        }
        self._cut_time = instance.parameters.uncoupling_time + travel
        self._listed = self._list_schedule()

    def _list_schedule(self) -> dict[tuple[Piece, str], Job]:
        """The piece that is due first goes first. An operation is dropped if its delay would cost more."""
        instance = self._instance
        pieces = self._matching.pieces
        jobs = dict[tuple[Piece, str], Job]()
        for piece in sorted(
            pieces, key=lambda own: self._due[own[0]].time if own[0] in self._due else FOR_EVER
        ):
            arrival = instance.arrivals[instance.arrival_of[piece[0]]]
            due = self._due.get(piece[0])
            cuts = sum(own[0] in arrival.units for own in pieces) - 1
            here = None
            ready = arrival.time + self._travel + self._cut_time * cuts
            for operation, task in tasks_of(instance, piece).items():
                job = min(
                    self._choices(Job(piece, operation, here or "", "", ready), jobs), default=(0, None)
                )[1]
                late = job and due and job.start + task.duration - max(ready, due.time - self._travel)
                if job and (not due or due.delay_cost * (late or 0) < task.cancel_cost):
                    jobs[piece, operation] = job
                    here = job.track
                    ready = job.start + task.duration
        return jobs

    def _choices(
        self, wish: Job, jobs: Mapping[tuple[Piece, str], Job]
    ) -> Iterator[tuple[tuple[int, ...], Job]]:
        """Each track and crew with its first gap, ranked. `wish` says where and when the piece is ready."""
        instance = self._instance
        tasks = tasks_of(self._instance, wish.units)
        duration = tasks[wish.operation].duration
        later = list(tasks)[list(tasks).index(wish.operation) + 1 :]
        spans = [(job, end_of(instance, job)) for job in jobs.values()]
        spans.sort(key=lambda own: own[0].start)
        for track in sorted(self._estimates.hosts(wish.units, wish.operation)):
            travel = self._travel if wish.track not in ("", track) else 0
            suits = len(list(takewhile(lambda o: crews_for(instance, o, track), later)))  # noqa: B023
            for name in crews_for(instance, wish.operation, track):
                start = max(wish.start + travel, instance.crews[name].begin)
                for job, end in spans:
                    gap = BETWEEN if job.track == track and job.units != wish.units else 0
                    if (gap or job.crew == name) and job.start < start + duration + gap and start < end + gap:
                        start = end + gap
                if start + duration <= instance.crews[name].end:
                    uses = sum(job.track == track for job, _ in spans)
                    yield (start + travel, -suits, uses), wish._replace(track=track, crew=name, start=start)

    def solve(self, deadline: Deadline) -> Sketch:
        instance = self._instance
        every = [piece for arrival in instance.arrivals.values() for piece in pieces_in(arrival.units)]
        pieces = (
            every
            if sum(len(tasks_of(instance, piece)) for piece in every) <= ALL_CUTS
            else self._matching.pieces
        )
        self._base = base = MatchingModel(self._estimates, lambda *_: 0.0, None, pieces)
        self._model = base.model
        self._hint = dict[int, float]()
        tasks = (task for unit in instance.units.values() for task in unit.tasks.values())
        work = sum(task.duration + 2 * self._travel for task in tasks)
        last_start = max([0, *instance.times, *(crew.begin for crew in instance.crews.values())])
        self._latest = last_start + work + 9 * self._cut_time
        self._chosen = {
            piece: self._model.add_sum([c for pair, c in base.pairs.items() if pair.piece == piece])
            for piece in pieces
        }
        works = {piece: self._add_piece(piece) for piece in pieces}
        self._add_delays(works)
        for one, other in combinations([own for group in works.values() for own in group], 2):
            if set(one.piece).isdisjoint(other.piece):
                self._keep_apart(one, other)
        self._hint_matching()
        x = solve_mip(self._model, deadline, nodes=NODES, hint=self._hint).x
        if x is None:
            sketch = replace(self._matching, jobs=list(self._listed.values()))
        else:
            sketch = base.sketch(x)
            for own in (own for piece in sketch.pieces for own in works[piece] if x[own.done] > 0.5):
                track, crew = (
                    max(columns, key=lambda name: x[columns[name]]) for columns in (own.tracks, own.crews)
                )
                sketch.jobs.append(Job(own.piece, own.operation, track, crew, round(x[own.start])))
        done = {job[:2] for job in sketch.jobs}
        sketch.dropped = [(p, o) for p in sketch.pieces for o in tasks_of(instance, p) if (p, o) not in done]
        return sketch

    def _hint_matching(self) -> None:
        for pair, column in self._base.pairs.items():
            units = self._matching.departures.get(pair.departure or "", ())[pair.position :]
            is_matched = (
                units[: len(pair.piece)] == pair.piece if pair.departure else pair.piece[0] not in self._due
            )
            self._hint[column] = is_matched and pair.piece in self._matching.pieces

    def _add_piece(self, piece: Piece) -> list[_Work]:
        instance = self._instance
        model = self._model
        works = list[_Work]()
        arrival = instance.arrivals[instance.arrival_of[piece[0]]]
        siblings = [column for own, column in self._chosen.items() if own[0] in arrival.units]
        listed = [job.track for key, job in self._listed.items() if key[0][0] in arrival.units]
        for operation, task in tasks_of(instance, piece).items():
            start = model.add_column(lower=arrival.time + self._travel, upper=self._latest, integer=False)
            work = _Work(piece, operation, task, model.add_column(-task.cancel_cost), start)
            job = self._listed.get((piece, operation))
            model.costs[self._chosen[piece]] += task.cancel_cost
            model.add_row([work.done, self._chosen[piece]], [1, -1], upper=0)
            model.add_row(
                [start, *siblings],
                [1, *[-self._cut_time] * len(siblings)],
                lower=arrival.time + self._travel - self._cut_time,
            )
            hosts = sorted(
                self._estimates.hosts(piece, operation),
                key=lambda t: (not job or t != job.track, t not in listed, t),
            )
            work.tracks = {track: model.add_column() for track in hosts[:TRACKS]}
            work.crews = {
                name: model.add_column()
                for name in dict.fromkeys(n for t in work.tracks for n in crews_for(instance, operation, t))
            }
            for columns, wish in ((work.tracks, job and job.track), (work.crews, job and job.crew)):
                model.add_row([work.done, *columns.values()], [-1, *[1] * len(columns)], lower=0, upper=0)
                self._hint |= {column: name == wish for name, column in columns.items()}
            for name, column in work.crews.items():
                crew = instance.crews[name]
                model.precede(model.constant(crew.begin), start, 0, column)
                model.precede(start, model.constant(crew.end), task.duration, column)
                served = [own for track, own in work.tracks.items() if track in crew.tracks]
                model.add_row([column, *served], [1, *[-1] * len(served)], upper=0)
            for earlier in works:
                self._follow(earlier, work, is_next=earlier is works[-1])
            works.append(work)
        return works

    def _follow(self, one: _Work, other: _Work, *, is_next: bool) -> None:
        """A change of track takes time. It is priced too, or the tracks would be chosen at random."""
        model = self._model
        weights = self._instance.weights
        moves = model.add_column(is_next * (weights.move + weights.move_second * self._travel))
        for track, column in one.tracks.items():
            same = [other.tracks[track]] if track in other.tracks else []
            model.add_row([moves, column, other.done, *same], [1, -1, -1, *[1] * len(same)], lower=-1)
        model.precede(one.start, other.start, one.task.duration, one.done, other.done)
        model.precede(one.start, other.start, one.task.duration + self._travel, moves)

    def _add_delays(self, works: dict[Piece, list[_Work]]) -> None:
        instance, model = self._instance, self._model
        for name, departure in instance.departures.items():
            pairs = {pair: column for pair, column in self._base.pairs.items() if pair.departure == name}
            joining = instance.parameters.coupling_time
            ready = model.add_column(upper=2 * self._latest, integer=False)
            late = model.add_column(departure.delay_cost, upper=FOR_EVER, integer=False)
            model.add_row(
                [late, ready, *pairs.values()],
                [1, -1, *[-joining] * len(pairs)],
                lower=self._travel - joining - departure.time,
            )
            for pair, column in pairs.items():
                arrival = instance.arrivals[instance.arrival_of[pair.piece[0]]]
                model.precede(model.constant(arrival.time + self._travel), ready, 0, column)
                for work in works[pair.piece]:
                    model.precede(work.start, ready, work.task.duration, column, work.done)

    def _keep_apart(self, one: _Work, other: _Work) -> None:
        model = self._model
        shared = [(c, other.tracks[n], BETWEEN) for n, c in one.tracks.items() if n in other.tracks]
        shared += [(c, other.crews[n], 0) for n, c in one.crews.items() if n in other.crews]
        if shared:
            first = model.add_column()
            jobs = [self._listed.get((own.piece, own.operation)) for own in (one, other)]
            self._hint[first] = bool(jobs[0] and jobs[1] and jobs[0].start < jobs[1].start)
            for mine, theirs, gap in shared:
                model.precede(one.start, other.start, one.task.duration + gap, mine, theirs, first)
                model.precede(other.start, one.start, other.task.duration + gap, mine, theirs, unless=[first])
