"""A plan as the actions of the Robust-Rail-NL projects, whatever the dialect."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple

from lns_yard.problems.shunting.instance import LEFT, OPPOSITE, Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, Job, Movement, Piece, Plan
from lns_yard.problems.shunting.scenario import NO_REVERSING_MOVES, Scenario
from lns_yard.problems.shunting.stays import Stay, stays_of
from lns_yard.problems.shunting.trains import course_taken, end_of, formation_of

ARRIVE, STAND_IN, MOVE, REVERSE, WAIT, SPLIT, COMBINE, EXIT, STAND_OUT = PREDEFINED = (
    "Arrive",
    "StandIn",
    "Move",
    "Reverse",
    "Wait",
    "Split",
    "Combine",
    "Exit",
    "StandOut",
)
SERVICE = "Service"


class Action(NamedTuple):
    start: int
    end: int
    kind: str
    units: Piece
    """From left to right."""
    place: str
    head: str | None = None
    """The end of the train at which its driver is."""
    train: str = ""
    """The arrival or the departure."""
    movement: Movement | None = None
    job: Job | None = None
    children: tuple[Piece, ...] = ()
    """What a split or a join makes."""
    durations: tuple[int, ...] = ()
    """Of a service, for each unit that has the task."""


class Join(NamedTuple):
    """Release 1 minds the order of a train's joins, and of the two actions of each."""

    from_right: bool = False
    swapped: int = 0
    """A bit for each join of the train, set if its right piece is listed first."""


class ActionList:
    def __init__(self, instance: Instance, scenario: Scenario, plan: Plan) -> None:
        self._instance = instance
        self._scenario = scenario
        self._plan = plan
        self._stays = stays_of(instance, plan)
        self._piece_of = {unit: piece for piece in self._stays for unit in piece}
        self._fixed = [*self._stock(), *self._splits(), *self._services()]
        for m in plan.movements:
            if m.units:
                self._fixed += self._move(m)
        self._fixed += self._stock_that_stays()
        if scenario.is_release_1:
            self._fixed = list(map(self._ahead_of_start_ups, self._fixed))

    def _ahead_of_start_ups(self, action: Action) -> Action:
        """The evaluator takes a start-up and its move together, so what falls between must sort first."""
        start_up = self._instance.parameters.start_up
        if not start_up or action.kind not in (ARRIVE, EXIT, STAND_OUT):
            return action
        starts = (own.start for own in self._fixed if own.kind == MOVE and own.units != action.units)
        meanwhile = (start for start in starts if start < action.start <= start + start_up)
        return action._replace(start=min(meanwhile, default=action.start))

    def pieces_of(self, units: Piece) -> list[Piece]:
        return list(dict.fromkeys(self._piece_of[unit] for unit in units if unit in self._piece_of))

    def actions(self, joins: Mapping[str, Join]) -> list[Action]:
        """By time, but for each exit, which follows its move at once as the evaluator expects."""
        actions = sorted(
            [*self._fixed, *self._joins(joins)], key=lambda own: (own.start, own.end - own.start)
        )
        exits = {own.units: own for own in actions if own.kind == EXIT}
        ordered = []
        for own in (own for own in actions if own.kind != EXIT):
            ordered.append(own)
            if own.movement is not None and own.movement.kind == DEPARTURE:
                ordered.append(exits[own.units])
        return ordered

    def _stock(self) -> Iterator[Action]:
        """The evaluator pushes each in from its side, and takes the shortest action of a second first."""
        stock = [(name, own) for name, own in self._instance.arrivals.items() if own.track]
        from_left = [pair for pair in reversed(stock) if pair[1].entered == LEFT]
        placed: dict[tuple[str, int], int] = {}
        for name, own in (*from_left, *(pair for pair in stock if pair[1].entered != LEFT)):
            rank = placed[own.track or "", own.time] = placed.get((own.track or "", own.time), -1) + 1
            end = own.time + rank if self._scenario.is_release_1 else own.time
            yield Action(own.time, end, STAND_IN, own.units, own.track or "", train=name)

    def _stock_that_stays(self) -> list[Action]:
        """The evaluator wants each to be able to leave by its side, so the outermost goes first."""
        actions = []
        for name, units in self._plan.departures.items():
            departure = self._instance.departures.get(name)
            last = self._last_stays(units)
            if departure is not None and departure.platform is None and last:
                time = max(departure.time, *(stay.joined_until for stay in last))
                side = 1 if self._scenario.exit_end(name, last[0].track) == LEFT else -1
                rank = tuple(side * own for own in self._place_in_row(last[0], units))
                actions.append((rank, Action(time, time, STAND_OUT, units, last[0].track, train=name)))
        return [action for _, action in sorted(actions, key=lambda pair: pair[0])]

    def _place_in_row(self, stay: Stay, units: Piece) -> tuple[int, int]:
        """Lower is further left. The later a train came, the further out it stands."""
        number = list(self._instance.units).index(units[0])
        if stay.came is None:
            return 0, number
        return (-stay.begin if stay.came.enters == LEFT else stay.begin), number

    def _last_stays(self, units: Piece) -> list[Stay]:
        return [self._stays[piece][-1] for piece in self.pieces_of(units)]

    def _entered(self, stay: Stay, units: Piece) -> str | None:
        if stay.came is not None:
            return stay.came.enters
        return self._instance.arrivals[self._instance.arrival_of[units[0]]].entered

    def _head(self, stay: Stay, units: Piece) -> str | None:
        return OPPOSITE.get(self._entered(stay, units) or "")

    def _move(self, m: Movement) -> Iterator[Action]:
        instance = self._instance
        name = m.train or ""
        course, reversal = course_taken(instance, m)
        begin = m.times[0]
        end = m.times[-1]
        dwell, start_up = instance.parameters.dwell, instance.parameters.start_up
        chain = [own for own in (m.origin, *m.path, m.target) if own]
        head = m.leaves or instance.layout.side(chain[0], chain[1])
        if m.kind == ARRIVAL:
            begin = m.times[1] - course.steps[0].run + instance.parameters.arrival_dwell
            yield Action(m.times[0], m.times[0], ARRIVE, m.units, m.path[0], head, name)
        elif self._scenario.schema >= NO_REVERSING_MOVES:
            stays = (stay for stay in self._stays[self._piece_of[m.units[0]]] if stay.went == m)
            if any(self._entered(stay, m.units) == m.leaves for stay in stays):
                turned = begin - start_up
                yield Action(
                    turned - reversal, turned, REVERSE, m.units, chain[0], OPPOSITE[m.leaves or LEFT]
                )
        if m.kind == DEPARTURE:
            end = m.times[-2] + course.steps[-1].run - dwell
            outward = self._scenario.exit_end(name, m.path[-1])
            yield Action(m.times[-1], m.times[-1], EXIT, m.units, m.path[-1], outward, name)
        # The evaluator starts the train up within the action, and shuts it down after its end.
        yield Action(begin - start_up, end, MOVE, m.units, chain[0], head, name, m)

    def _splits(self) -> Iterator[Action]:
        """One piece comes off at a time, the innermost first."""
        seconds = self._instance.parameters.uncoupling_time
        for arrival in self._instance.arrivals.values():
            pieces = self.pieces_of(arrival.units)
            for number in range(len(pieces) - 1):
                stay = self._stays[pieces[0]][0]
                units = sum(pieces, ())
                start = stay.cut_from + number * seconds
                taken = pieces.pop(-1 if self._entered(stay, units) == LEFT else 0)
                children = (taken, sum(pieces, ()))
                yield Action(
                    start,
                    start + seconds,
                    SPLIT,
                    units,
                    stay.track,
                    self._head(stay, units),
                    children=children,
                )

    def _services(self) -> Iterator[Action]:
        """A unit's second task of one kind needs a second action."""
        for piece, stays in self._stays.items():
            for stay, job in ((own, job) for own in stays for job in own.jobs):
                tasks = [self._scenario.durations.get((unit, job.operation), ()) for unit in piece]
                rounds = [
                    tuple(own for own in group if own is not None) for group in zip_longest(*tasks)
                ] or [(0,)]
                start = job.start
                for number, durations in enumerate(rounds, 1):
                    end = end_of(self._instance, job) if number == len(rounds) else start + max(durations)
                    head = self._head(stay, piece)
                    yield Action(start, end, SERVICE, piece, stay.track, head, job=job, durations=durations)
                    start = end

    def _joins(self, joins: Mapping[str, Join]) -> Iterator[Action]:
        """As late as can be, when the track is sure to be free. The evaluator merges joins of one second."""
        seconds = self._instance.parameters.coupling_time
        taken = set[int]()
        for name, units in self._plan.departures.items():
            pieces = self.pieces_of(units)
            last = self._last_stays(units)
            join = joins.get(name, Join())
            if len(pieces) < 2 or name not in self._instance.departures:
                continue
            first = self._join_start(name, units, last)
            while not taken.isdisjoint(first + number * seconds for number in range(len(pieces) - 1)):
                first += -1 if first > last[0].joined_from else 1
            for number in range(len(pieces) - 1):
                at = len(pieces) - 2 if join.from_right else 0
                pair = pieces[at : at + 2]
                start = first + number * max(seconds, 1)
                pieces[at : at + 2] = [pair[0] + pair[1]]
                taken.add(start)
                for piece in reversed(pair) if join.swapped >> number & 1 else pair:
                    facts = last[0].track, self._head(last[0], units), name
                    yield Action(start, start + seconds, COMBINE, piece, *facts, children=(pieces[at],))

    def _join_start(self, name: str, units: Piece, last: list[Stay]) -> int:
        done_by = self._instance.departures[name].time
        if went := last[0].went:
            done_by = went.times[0] - self._instance.parameters.start_up
            if self._entered(last[0], units) == went.leaves:
                done_by -= formation_of(self._instance, units).reversal
        return max(last[0].joined_from, done_by - (last[0].joined_until - last[0].joined_from))
