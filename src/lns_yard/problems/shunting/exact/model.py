"""The whole problem as one MILP, for small cases. A piece has up to a given number of stays."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from lns_yard.mip.model import Floats
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.jobs import Workshop
from lns_yard.problems.shunting.exact.matching import MatchingModel
from lns_yard.problems.shunting.exact.movements import Move, Traffic
from lns_yard.problems.shunting.exact.stays import Stay, Yard
from lns_yard.problems.shunting.instance import FOR_EVER, LEFT, Path
from lns_yard.problems.shunting.paths import Course, Network, course_of, passing_course
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, YARD, Piece, Plan
from lns_yard.problems.shunting.trains import (
    Make,
    admits,
    make_of,
    make_of_units,
    may_take,
)

Last = tuple[Stay, int, int]
"""A stay, the binary that makes it the last before a departure, and its piece's position in that."""


class ShuntingModel:
    """`is_exact` is false if the model leaves out some valid plans with this many stays."""

    def __init__(self, estimates: Estimates, network: Network, stays: int) -> None:
        self._estimates, self._network, self._instance = estimates, network, estimates.instance
        self._matching = MatchingModel(estimates, lambda *_: 0.0)
        self.model, self.is_exact = self._matching.model, network.is_complete
        self._latest = self._horizon(stays)
        self._traffic = Traffic(self._instance, self.model, self._latest)
        pieces = dict.fromkeys(pair.piece for pair in self._matching.pairs)
        self._stays = {piece: self._add_stays(piece, stays) for piece in pieces}
        self._workshop = Workshop(estimates, self.model, self._stays, self._latest)
        for name in self._instance.arrivals:
            self._add_arrival(name)
        self._coupled: list[tuple[Last, Last]] = []
        self._add_departures()
        self._add_passing()
        self._traffic.separate()
        order = {unit: number for number, unit in enumerate(self._instance.units)}
        every = sorted(
            (own for group in self._stays.values() for own in group), key=lambda own: order[own.piece[0]]
        )
        yard = Yard(self._instance, self.model, every)
        self.is_exact &= yard.keep_clear(self._traffic)
        for (left, one, position), (right, other, later) in self._coupled:
            if position < later:
                yard.put_in_order(left, right, (one, other))

    def _horizon(self, stays: int) -> int:
        """Late enough to do everything one after the other, once all has come and opened."""
        instance, parameters = self._instance, self._instance.parameters
        times = instance.times
        times += [own.entry for own in instance.passing.values()] + [
            own.begin for own in instance.crews.values()
        ]
        times += [own.end for own in instance.layout.closures if own.end < FOR_EVER]
        make = make_of_units(instance, list(instance.units)) if instance.units else Make(frozenset(), 0, 1, 0)
        turn = max([make.reversal, *(train.dwell for train in instance.passing.values())])
        courses = [course_of(instance, path, make.pace) for path in self._network.paths]
        courses += [passing_course(instance, route) for route in instance.layout.routes]
        move = max(
            (
                sum(s.run + s.turns * turn for s in own) + max(s.form + s.after for s in own)
                for own in courses
            ),
            default=0,
        )
        move += turn + parameters.min_stay + parameters.coupling_time + parameters.uncoupling_time + 1
        work = sum(task.duration for unit in instance.units.values() for task in unit.tasks.values())
        moves = len(instance.units) * stays + len(instance.departures) + len(instance.passing)
        return max(times, default=0) + work + moves * move

    def _ways(self, make: Make, origin: str | None, target: str | None) -> Iterator[tuple[Path, Course]]:
        """None stands for any track."""
        for path in self._network.paths:
            ends = None if path.leaves else path.origin, None if path.enters else path.target
            if ends == (origin, target) and may_take(self._instance, path, make):
                yield path, course_of(self._instance, path, make.pace)

    def _equal(self, one: Sequence[int], other: Sequence[int], switch: int) -> None:
        """Two sums of binaries are equal if the switch is on."""
        for sign in (1, -1):
            self.model.add_row(
                [*one, *other, switch], [*[sign] * len(one), *[-sign] * len(other), 1], upper=1
            )

    def _tie(self, stay: Stay, move: Move, switch: int, *, comes: bool) -> None:
        """If the switch is on, the movement begins or ends this stay."""
        model, place, end = self.model, *(("target", "enters") if comes else ("origin", "leaves"))
        for name in self._instance.layout.tracks:
            self._equal(
                [stay.tracks[name]] if name in stay.tracks else [], move.over(**{place: name}), switch
            )
        self._equal([stay.enters_left if comes else stay.leaves_left], move.over(**{end: LEFT}), switch)
        times = (stay.begin, move.end) if comes else (stay.end, move.start)
        model.precede(*times, 0, switch)
        model.precede(*times[::-1], 0, switch)

    def _charge(self, move: Move, fixed: float) -> None:
        self.model.costs[move.used] += fixed
        self.model.costs[move.end] += self._instance.weights.move_second
        self.model.costs[move.start] -= self._instance.weights.move_second

    def _add_stays(self, piece: Piece, count: int) -> list[Stay]:
        instance, model, make = self._instance, self.model, make_of_units(self._instance, piece)
        arrival, stays = instance.arrivals[instance.arrival_of[piece[0]]], list[Stay]()
        pairs = {pair: column for pair, column in self._matching.pairs.items() if pair.piece == piece}
        for number in range(count):
            used = model.add_column() if number else model.add_sum(list(pairs.values()))
            names = [arrival.track] if arrival.track and not number else instance.layout.tracks
            tracks = {name: model.add_column() for name in names if admits(instance, name, make)}
            model.add_row([used, *tracks.values()], [-1, *[1] * len(tracks)], lower=0, upper=0)
            begin, end, ready = (model.add_time(arrival.time, self._latest + more) for more in (0, 1, 0))
            ends = model.add_column(), model.add_column()
            stays.append(Stay(piece, number, make.centimetres, used, tracks, begin, end, ready, *ends))
            model.add_row([end, begin], [1, -1], lower=max(instance.parameters.min_stay, 1))
            model.precede(begin, ready, 0)
        for before, stay in pairwise(stays):
            model.add_row([stay.used, before.used], [1, -1], upper=0)
            move = self._traffic.add(
                (YARD, None, piece), stay.used, arrival.time, self._ways(make, None, None), make.reversal
            )
            self._tie(before, move, stay.used, comes=False)
            self._tie(stay, move, stay.used, comes=True)
            self._charge(move, instance.weights.move)
            self._leave([(before, stay.used)], before.ready, move.start, make.reversal)
        return stays

    def _leave(self, stays: Sequence[tuple[Stay, int]], ready: int, start: int, reversal: int) -> None:
        """The movement starts after `ready`, and after reversing if a stay whose switch is on needs that."""
        model, tracks = self.model, self._instance.layout.tracks
        model.precede(ready, start, 0)
        for stay, switch in stays:
            arrival = self._instance.arrivals[self._instance.arrival_of[stay.piece[0]]]
            one_way = [column for name, column in stay.tracks.items() if not tracks[name].reversing]
            if (reversal or one_way) and (stay.number or arrival.platform or arrival.entered):
                turns, columns = model.add_column(), [stay.enters_left, stay.leaves_left, switch]
                model.add_row([turns, *columns], [1, -1, -1, -1], lower=-2)
                model.add_row([turns, *columns], [1, 1, 1, -1], lower=0)
                model.add_row([turns, *one_way], upper=1)
                model.precede(ready, start, reversal, turns)

    def _add_arrival(self, name: str) -> None:
        instance, model, arrival = self._instance, self.model, self._instance.arrivals[name]
        firsts = [stays[0] for piece, stays in self._stays.items() if piece[0] in arrival.units]
        stops, cutting = model.constant(arrival.time), instance.parameters.uncoupling_time
        if arrival.platform:
            make = make_of_units(instance, arrival.units)
            ways = self._ways(make, arrival.platform, None)
            move = self._traffic.add(
                (ARRIVAL, name, arrival.units), model.constant(1), arrival.time, ways, make.reversal
            )
            model.costs[move.start] += instance.weights.held_arrival
            model.offset -= instance.weights.held_arrival * arrival.time
            if instance.parameters.charge_all_moves:
                self._charge(move, 0)
                model.offset -= instance.weights.move_second * self._estimates.coming[name]
            stops = move.end
        cut = model.add_time(arrival.time, self._latest)
        model.add_row(
            [cut, stops, *(own.used for own in firsts)], [1, -1, *[-cutting] * len(firsts)], lower=-cutting
        )
        for stay in firsts:
            if arrival.platform:
                self._tie(stay, move, stay.used, comes=True)
            else:
                model.upper[stay.begin] = arrival.time
                model.lower[stay.enters_left] = model.upper[stay.enters_left] = arrival.entered == LEFT
            model.precede(cut, stay.ready, 0, stay.used)
            for work in stay.works:
                model.precede(cut, work.start, 0, work.here)

    def _add_departures(self) -> None:
        """A pair is split by the stay that is its piece's last."""
        model, lasts = self.model, dict[str | None, list[Last]]()
        ends: dict[Stay, list[int]] = {stay: [] for stays in self._stays.values() for stay in stays}
        for pair, column in self._matching.pairs.items():
            shares = {stay: model.add_column() for stay in self._stays[pair.piece]}
            model.add_row([column, *shares.values()], [-1, *[1] * len(shares)], lower=0, upper=0)
            for stay, share in shares.items():
                ends[stay].append(share)
                lasts.setdefault(pair.departure, []).append((stay, share, pair.position))
                if pair.departure is None or not self._instance.departures[pair.departure].platform:
                    model.precede(model.constant(self._latest + 1), stay.end, 0, share)
        for stays in self._stays.values():
            for stay, *later in (stays[at : at + 2] for at in range(len(stays))):
                columns = [*ends[stay], *(own.used for own in later)]
                model.add_row([stay.used, *columns], [-1, *[1] * len(columns)], lower=0, upper=0)
        for name in (name for name in self._instance.departures if name in lasts):
            self._add_departure(name, lasts[name])

    def _add_departure(self, name: str, lasts: list[Last]) -> None:
        instance, model, departure = self._instance, self.model, self._instance.departures[name]
        gathered, joined = (model.add_time(0, self._latest) for _ in range(2))
        shares, joining = [share for _, share, _ in lasts], instance.parameters.coupling_time
        model.add_row([joined, gathered, *shares], [1, -1, *[-joining] * len(shares)], lower=-joining)
        late, served = model.add_time(0, self._latest, departure.delay_cost), model.add_column()
        model.add_row([served, self._matching.cancelled[name]], lower=1, upper=1)
        for stay, share, _ in lasts:
            model.precede(stay.ready, gathered, 0, share)
        if not departure.platform:
            model.add_row([late, joined], [1, -1], lower=-departure.time)
            for stay, share, _ in lasts:
                is_whole, self.is_exact = (
                    len(stay.piece) == len(departure.types),
                    self.is_exact and len(departure.types) == 1,
                )
                tracks = [
                    c for track, c in stay.tracks.items() if is_whole and departure.track in (None, track)
                ]
                model.add_row([share, *tracks], [1, *[-1] * len(tracks)], upper=0)
            return
        make = make_of(instance, departure.types)
        move = self._traffic.add(
            (DEPARTURE, name, ()), served, 0, self._ways(make, None, departure.platform), make.reversal
        )
        model.precede(model.constant(departure.time), move.end, 0, served)
        model.add_row([late, move.end], [1, -1], lower=-departure.time)
        if instance.parameters.charge_all_moves:
            self._charge(move, -instance.weights.move_second * self._estimates.going[name])
        for stay, share, _ in lasts:
            self._tie(stay, move, share, comes=False)
        self._leave([own[:2] for own in lasts], joined, move.start, make.reversal)
        self._coupled += combinations(sorted(lasts, key=lambda own: own[2]), 2)

    def _add_passing(self) -> None:
        instance, model = self._instance, self.model
        for name, train in instance.passing.items():
            ways = ((None, passing_course(instance, route)) for route in train.routes)
            move = self._traffic.add((PASSING, name, ()), model.constant(1), train.entry, ways, train.dwell)
            model.add_row(
                [model.add_time(0, self._latest, train.delay_cost), move.end], [1, -1], lower=-train.exit
            )

    def plan(self, x: Floats) -> Plan:
        sketch = self._matching.sketch(x)
        movements = (
            move.taken(x, sketch.departures[move.train or ""] if move.kind == DEPARTURE else move.units)
            for move in self._traffic.moves
            if x[move.used] > 0.5
        )
        return Plan(
            tuple(sketch.pieces),
            sketch.departures,
            tuple(sorted(movements, key=lambda m: m.times[0])),
            tuple(self._workshop.jobs(x)),
        )
