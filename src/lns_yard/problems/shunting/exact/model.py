"""The whole problem as one MILP, for small cases. A piece has up to a given number of stays."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, compress, pairwise

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Floats, Solution, solve_mip
from lns_yard.problems.shunting.courses import Course, course_of, passing_course
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.jobs import Workshop
from lns_yard.problems.shunting.exact.matching import MatchingModel, prove_in_units
from lns_yard.problems.shunting.exact.movements import Move, Traffic
from lns_yard.problems.shunting.exact.operating import Leaving, Operating
from lns_yard.problems.shunting.exact.rebasing import rebased, restored, time_origin
from lns_yard.problems.shunting.exact.stays import Stay, Yard
from lns_yard.problems.shunting.instance import FOR_EVER, LEFT, Instance, Path
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, YARD, Piece, Plan
from lns_yard.problems.shunting.trains import (
    Formation,
    admits,
    formation_of,
    make_of,
    may_take,
)

Last = tuple[Stay, int, int]
"""A stay, the binary that makes it the last before a departure, and its piece's position in that."""


TOLERANCES = {"mip_feasibility_tolerance": 1e-8}
"""A big M is some hours in seconds, and times must come out whole."""
TIE_NODES = 100


class ShuntingModel:
    """The plans with this many stays that cost less than `cutoff`. Unless `is_exact`, it leaves some out."""

    def __init__(self, instance: Instance, network: Network, stays: int, cutoff: float = math.inf) -> None:
        work = _serial_seconds(instance, network, stays)
        self._origin = time_origin(instance, work)
        self._instance = instance = rebased(instance, self._origin)
        self._estimates = estimates = Estimates(instance, network)
        self._network = network
        self._cutoff = cutoff
        self._matching = MatchingModel(estimates, lambda *_: 0.0)
        self.model = self._matching.model
        self.is_exact = network.is_complete
        self._latest = _last_opening(instance) + work
        self._traffic = Traffic(instance, self.model)
        self._leavings: list[Leaving] = []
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
        self._operating = cache(lambda: Operating(instance, self.model, self._traffic, every, self._leavings))
        weights = instance.weights
        if weights.platform_wait or weights.no_parking_wait or weights.reversal or weights.driving_second:
            self._operating().charge_costs()

    def solve(self, deadline: Deadline, nodes: int | None = None) -> Solution:
        """What it says of optimality and of a bound is confirmed by a second run."""
        if self._cutoff < math.inf:
            self._limit_cost(self._cutoff - self._estimates.tolerance(self._cutoff) / 2)
        # Once the binaries are fixed the rows bound differences of times, so whole times come for free.
        relaxed = self.model.copy()
        relaxed.integer = [
            upper - lower <= 1 for lower, upper in zip(relaxed.lower, relaxed.upper, strict=True)
        ]
        found = prove_in_units(relaxed, self._instance.least_cost, deadline, nodes, TOLERANCES)
        return found if found.x is None else self._with_whole_times(found, found.x, relaxed.integer)

    def _with_whole_times(self, found: Solution, x: Floats, is_binary: Sequence[bool]) -> Solution:
        fixed = self.model.copy()
        for column in compress(range(len(x)), is_binary):
            fixed.lower[column] = fixed.upper[column] = x[column]
        whole = solve_mip(fixed, options=TOLERANCES)
        is_equal = whole.objective <= found.objective + self._estimates.tolerance(found.objective)
        bound = whole.objective if found.optimal and is_equal else min(found.bound, whole.objective)
        return Solution(whole.x, whole.objective, bound, found.optimal and is_equal)

    def break_ties(self, solution: Solution, deadline: Deadline) -> Plan:
        """The tidiest plan found at the cost of this solution. It uses up the model."""
        assert solution.x is not None
        model = self.model
        operating = self._operating()
        self._limit_cost(solution.objective + self._estimates.tolerance(solution.objective) / 2)
        model.costs = [0.0] * model.column_count
        model.offset = 0.0
        operating.charge_ties()
        hint = dict(enumerate(solution.x.tolist()))
        x = solve_mip(model, deadline, nodes=TIE_NODES, hint=hint, options=TOLERANCES).x
        return self.plan(solution.x if x is None else x)

    def _limit_cost(self, cost: float) -> None:
        model = self.model
        unit = self._instance.least_cost
        columns = [column for column, own in enumerate(model.costs) if own]
        model.add_row(columns, [model.costs[c] / unit for c in columns], upper=(cost - model.offset) / unit)

    def _affordable(self, due: int, delay_cost: float) -> int:
        """The latest time whose delay alone stays within the cutoff. It keeps the big Ms small."""
        if delay_cost and self._cutoff < math.inf:
            return min(self._latest, due + math.ceil(self._cutoff / delay_cost))
        return self._latest

    def _ways(
        self, formation: Formation, origin: str | None, target: str | None
    ) -> Iterator[tuple[Path, Course]]:
        """None stands for any track."""
        for path in self._network.paths:
            ends = None if path.leaves else path.origin, None if path.enters else path.target
            if ends == (origin, target) and may_take(self._instance, path, formation):
                yield path, course_of(self._instance, path, formation.pace)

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
        pairs = [(stay.begin, move.end) if comes else (stay.end, move.start)]
        if comes and stay.booked != stay.begin:
            pairs.append((stay.booked, self._traffic.under_way(move)[0]))
        for one, other in pairs:
            model.precede(one, other, 0, switch)
            model.precede(other, one, 0, switch)

    def _charge(self, move: Move, fixed: float) -> None:
        self.model.costs[move.used] += fixed
        self.model.costs[move.end] += self._instance.weights.move_second
        self.model.costs[move.start] -= self._instance.weights.move_second

    def _add_stays(self, piece: Piece, count: int) -> list[Stay]:
        instance = self._instance
        model = self.model
        formation = formation_of(self._instance, piece)
        arrival = instance.arrivals[instance.arrival_of[piece[0]]]
        stays = list[Stay]()
        pairs = {pair: column for pair, column in self._matching.pairs.items() if pair.piece == piece}
        for number in range(count):
            used = model.add_column() if number else model.add_sum(list(pairs.values()))
            names = [arrival.track] if arrival.track and not number else instance.layout.tracks
            tracks = {name: model.add_column() for name in names if admits(instance, name, formation)}
            model.add_row([used, *tracks.values()], [-1, *[1] * len(tracks)], lower=0, upper=0)
            begin, end, ready = (model.add_time(arrival.time, self._latest + more) for more in (0, 1, 0))
            is_stock = arrival.platform is None and number == 0
            booked = begin
            if instance.parameters.locking == "move" and not is_stock:
                booked = model.add_time(arrival.time, self._latest)
            facts = (
                piece,
                number,
                formation.centimetres,
                is_stock,
                not is_stock or arrival.entered is not None,
            )
            ends = model.add_column(), model.add_column()
            stays.append(Stay(*facts, used, tracks, booked, begin, end, ready, *ends))
            model.add_row([end, begin], [1, -1], lower=max(instance.parameters.min_stay, 1))
            model.precede(begin, ready, 0 if is_stock else instance.parameters.start_up)
        for before, stay in pairwise(stays):
            model.add_row([stay.used, before.used], [1, -1], upper=0)
            window = (arrival.time, self._latest)
            ways = self._ways(formation, None, None)
            move = self._traffic.add((YARD, None, piece), stay.used, window, ways, formation.reversal)
            self._tie(before, move, stay.used, comes=False)
            self._tie(stay, move, stay.used, comes=True)
            self._charge(move, instance.weights.move)
            self._leave([(before, stay.used)], before.ready, move, formation.reversal)
        return stays

    def _leave(self, stays: Sequence[tuple[Stay, int]], ready: int, move: Move, reversal: int) -> None:
        """The movement starts after `ready`, and after reversing if a stay whose switch is on needs that."""
        model = self.model
        tracks = self._instance.layout.tracks
        self._leavings.append(stays)
        start_up = self._instance.parameters.start_up
        model.precede(ready, move.start, 0)
        if start_up:  # a cancelled departure must not be made late by starting up
            model.precede(ready, move.start, start_up, move.used)
        for stay, switch in stays:
            one_way = [column for name, column in stay.tracks.items() if not tracks[name].reversing]
            if reversal or one_way:
                reverses = model.add_column()
                stay.note_reversal(model, switch, reverses)
                model.add_row([reverses, *one_way], upper=1)
                model.precede(ready, move.start, reversal + start_up, reverses)

    def _add_arrival(self, name: str) -> None:
        instance = self._instance
        model = self.model
        arrival = self._instance.arrivals[name]
        firsts = [stays[0] for piece, stays in self._stays.items() if piece[0] in arrival.units]
        stops = model.constant(arrival.time)
        cutting = instance.parameters.uncoupling_time
        if arrival.platform:
            formation = formation_of(instance, arrival.units)
            ways = self._ways(formation, arrival.platform, None)
            title = (ARRIVAL, name, arrival.units)
            window = (arrival.time, self._latest)
            move = self._traffic.add(title, model.constant(1), window, ways, formation.reversal)
            model.upper[move.start] = self._affordable(arrival.time, instance.weights.held_arrival)
            model.costs[move.start] += instance.weights.held_arrival
            model.offset -= instance.weights.held_arrival * arrival.time
            if instance.parameters.charge_all_moves:
                self._charge(move, 0)
                model.offset -= instance.weights.move_second * self._estimates.coming[name]
            stops = move.end
        cut = model.add_time(arrival.time, self._latest)
        shut_down = instance.parameters.start_up if arrival.platform else 0
        columns = [cut, stops, *(own.used for own in firsts)]
        model.add_row(columns, [1, -1, *[-cutting] * len(firsts)], lower=shut_down - cutting)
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
        model = self.model
        lasts = dict[str | None, list[Last]]()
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
        instance = self._instance
        model = self.model
        departure = self._instance.departures[name]
        gathered, joined = (model.add_time(0, self._latest) for _ in range(2))
        shares = [share for _, share, _ in lasts]
        joining = instance.parameters.coupling_time
        model.add_row([joined, gathered, *shares], [1, -1, *[-joining] * len(shares)], lower=-joining)
        late = model.add_time(0, self._latest - departure.time, departure.delay_cost)
        served = model.add_column()
        model.add_row([served, self._matching.cancelled[name]], lower=1, upper=1)
        for stay, share, _ in lasts:
            model.precede(stay.ready, gathered, 0, share)
        if not departure.platform:
            model.precede(joined, late, -departure.time, served)
            for stay, share, _ in lasts:
                is_whole = len(stay.piece) == len(departure.types)
                self.is_exact = self.is_exact and len(departure.types) == 1
                tracks = [
                    c for track, c in stay.tracks.items() if is_whole and departure.track in (None, track)
                ]
                model.add_row([share, *tracks], [1, *[-1] * len(tracks)], upper=0)
            return
        formation = make_of(instance, departure.types)
        window = 0, max(0, self._affordable(departure.time, departure.delay_cost))
        ways = self._ways(formation, None, departure.platform)
        move = self._traffic.add((DEPARTURE, name, ()), served, window, ways, formation.reversal)
        model.precede(model.constant(departure.time), move.end, 0, served)
        if departure.time >= 0:
            model.add_row([late, move.end], [1, -1], lower=-departure.time)
        else:
            model.precede(move.end, late, -departure.time, served)
        if instance.parameters.charge_all_moves:
            self._charge(move, -instance.weights.move_second * self._estimates.going[name])
        for stay, share, _ in lasts:
            self._tie(stay, move, share, comes=False)
        self._leave([own[:2] for own in lasts], joined, move, formation.reversal)
        self._coupled += combinations(sorted(lasts, key=lambda own: own[2]), 2)

    def _add_passing(self) -> None:
        instance, model = self._instance, self.model
        for name, train in instance.passing.items():
            ways = ((None, passing_course(instance, route)) for route in train.routes)
            window = train.entry, self._affordable(train.exit, train.delay_cost)
            move = self._traffic.add((PASSING, name, ()), model.constant(1), window, ways, train.dwell)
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
        plan = Plan(
            tuple(sketch.pieces),
            sketch.departures,
            tuple(sorted(movements, key=lambda m: m.times[0])),
            tuple(self._workshop.jobs(x)),
        )
        return restored(plan, self._origin)


def _serial_seconds(instance: Instance, network: Network, stays: int) -> int:
    """Enough to do every movement and operation one after the other."""
    parameters = instance.parameters
    formation = (
        formation_of(instance, list(instance.units)) if instance.units else Formation(frozenset(), 0, 1, 0)
    )
    turn = max([formation.reversal, *(train.dwell for train in instance.passing.values())])
    courses = [course_of(instance, path, formation.pace) for path in network.paths]
    courses += [passing_course(instance, route) for route in instance.layout.routes]
    margins = max((own.form + own.clear + own.release for own in instance.layout.parts.values()), default=0)
    move = max((course.seconds(turn) for course in courses), default=0) + margins
    move += turn + parameters.min_stay + parameters.coupling_time + parameters.uncoupling_time + 1
    move += 2 * parameters.start_up
    work = sum(task.duration for unit in instance.units.values() for task in unit.tasks.values())
    joining = len(instance.units) * parameters.coupling_time
    return (
        work
        + joining
        + move * (len(instance.units) * stays + len(instance.departures) + len(instance.passing))
    )


def _last_opening(instance: Instance) -> int:
    """By when all has come and opened."""
    times = [0, *instance.times, *(own.entry for own in instance.passing.values())]
    times += (own.begin for own in instance.crews.values())
    times += (own.end for own in instance.layout.closures if own.end < FOR_EVER)
    return max(times)
