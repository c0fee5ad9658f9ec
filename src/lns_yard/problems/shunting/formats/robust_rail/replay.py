"""Follows a valid plan's actions with the books that release 1.2 of their evaluator keeps.

Those differ from the yard's true state in a few ways, such as where the pieces stand after a split. So a
plan that can be driven may still be refused, and this tells why.
"""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from lns_yard.files.times import format_clock
from lns_yard.problems.shunting.formats.robust_rail import actions as kinds
from lns_yard.problems.shunting.formats.robust_rail.actions import Action
from lns_yard.problems.shunting.instance import LEFT, OPPOSITE, Instance
from lns_yard.problems.shunting.plan import Piece
from lns_yard.problems.shunting.scenario import Scenario

START_UP, SHUT_DOWN = "start up", "shut down"
"""The steps that the evaluator puts before and after a move."""


class Refusal(Exception):  # noqa: N818
    def __init__(self, action: Action, reason: str) -> None:
        super().__init__(f"at {format_clock(action.start)}, {'+'.join(action.units)} {reason}")
        self.action = action


@dataclass(eq=False)
class _Train:
    number: int
    """The evaluator tells trains apart by it alone."""
    units: Piece
    """In the evaluator's own order, which begins with the last of a scenario's list."""
    track: str
    came_by_a: bool
    is_front_first: bool = True
    busy_until: int = 0


class _Step(NamedTuple):
    start: int
    seconds: int
    kind: str
    action: Action


class Replay:
    """Raises `Refusal`. `waits` keep the evaluator's clock going while a train starts up."""

    def __init__(self, instance: Instance, scenario: Scenario, actions: list[Action]) -> None:
        self._instance = instance
        self._scenario = scenario
        self._now = 0
        self._trains: dict[str, _Train] = {}
        self._rows: dict[str, list[_Train]] = defaultdict(list)
        """From each track's A side."""
        self._reserved_until: dict[str, int] = defaultdict(int)
        self._services: dict[str, list[int]] = defaultdict(list)
        self._started_up = 0
        """When the last start-up is over."""
        self._first_of_join: Action | None = None
        self._timetable = sorted(instance.times)
        self.waits: list[Action] = []
        for step in _steps(actions):
            self._now = max(self._now, step.start)
            if step.kind in (kinds.ARRIVE, kinds.EXIT, kinds.STAND_OUT):
                self._wait_until(step.action.end, step.start)
                if self._now != step.action.end:
                    raise Refusal(step.action, "comes or goes while another train starts up")
            elif step.seconds and step.kind != kinds.STAND_IN:
                self._wait_until(self._started_up, step.start)
            self._apply(step.kind, step.action)

    def _wait_until(self, time: int, start: int) -> None:
        """Its clock stands while any train is idle, and it tries the next action at once. So all must wait.

        It sorts the actions of one `start` by their ends, and a wait lasts until the next event.
        """
        while self._now < time:
            trains = dict.fromkeys(self._trains.values())
            for train in (own for own in trains if own.busy_until <= self._now):
                self.waits.append(Action(start, self._now + 1, kinds.WAIT, train.units, train.track))
            events = [own.busy_until for own in trains if own.busy_until > self._now]
            events += self._timetable[bisect_right(self._timetable, self._now) :][:1]
            self._now = min(events, default=time)

    def _apply(self, kind: str, action: Action) -> None:
        if kind in (kinds.ARRIVE, kinds.STAND_IN):
            self._arrive(action)
            return
        train = self._trains.get(action.units[0])
        if train is None:
            raise Refusal(action, "is not in the yard")
        if train.busy_until > self._now:
            raise Refusal(action, "is still busy, since it was held up while another train started up")
        if kind in (START_UP, SHUT_DOWN):
            front = train.units[0 if train.is_front_first else -1]
            train.busy_until = self._now + self._scenario.start_ups.get(self._instance.units[front].type, 0)
            if kind == START_UP:
                self._started_up = max(self._started_up, train.busy_until)
        elif kind == kinds.MOVE:
            self._move(train, action)
        elif kind == kinds.SPLIT:
            self._split(train, action)
        elif kind == kinds.COMBINE:
            self._combine(train, action)
        elif kind == kinds.SERVICE:
            self._service(train, action)
        else:
            self._exit(train, action)

    def _put(self, train: _Train, position: int | None = None) -> None:
        row = self._rows[train.track]
        if position is None:
            position = 0 if train.came_by_a else len(row)
        row.insert(position, train)
        self._trains.update(dict.fromkeys(train.units, train))

    def _take(self, train: _Train, end: str | None, action: Action) -> None:
        row = self._rows[train.track]
        if train is not row[0 if self._scenario.is_a_side(train.track, end) else -1]:
            raise Refusal(
                action, f"is blocked in on {train.track}, by the evaluator's order of the trains there"
            )
        row.remove(train)

    def _need_free(self, part: str, action: Action) -> None:
        if self._reserved_until[part] > self._now:
            raise Refusal(action, f"needs {part}, which a move has reserved")

    def _arrive(self, action: Action) -> None:
        arrival = self._instance.arrivals[action.train]
        end = arrival.entered if arrival.track else OPPOSITE.get(action.head or "")
        is_as_listed = arrival.platform is not None or end == LEFT
        units = action.units[::-1] if is_as_listed else action.units
        number = int(action.train) if action.train.isdecimal() else -1
        if number >= 0 and number in self._numbers():
            raise Refusal(
                action,
                f"arrives as train {number}, but release 1.2 has given that id to part of a split train. "
                "Give the trains ids that are further apart, such as 1000, 2000 and 3000.",
            )
        self._put(_Train(number, units, action.place, self._scenario.is_a_side(action.place, end)))

    def _numbers(self) -> set[int]:
        return {train.number for train in self._trains.values()}

    def _move(self, train: _Train, action: Action) -> None:
        m = action.movement
        layout = self._instance.layout
        assert m is not None
        parts = [name for name in (m.origin, *m.path, m.target) if name]
        self._take(train, action.head, action)
        for name in parts[1:]:
            self._need_free(name, action)
        if m.target and not layout.tracks[m.target].parking:
            raise Refusal(action, f"goes to {m.target}, which lacks parkingAllowed")
        train.busy_until = self._now + sum(layout.parts[name].run for name in parts)
        self._reserved_until.update(dict.fromkeys(parts[1:], train.busy_until))
        train.track = parts[-1]
        train.came_by_a = self._scenario.is_a_side(parts[-1], layout.side(parts[-1], parts[-2]))
        self._put(train)
        units = (unit for own in self._rows[train.track] for unit in own.units)
        length = sum(self._instance.types[self._instance.units[unit].type].length for unit in units)
        if length > (layout.parts[train.track].length or length):
            raise Refusal(action, f"sets off for {train.track} in the second in which room is made there")

    def _split(self, train: _Train, action: Action) -> None:
        """Its front unit comes off, and is put innermost. The rest gets the next number that is free."""
        self._need_free(train.track, action)
        units = train.units if train.is_front_first else train.units[::-1]
        if units[:1] != action.children[0]:
            raise Refusal(action, f"is cut otherwise than by taking off {units[0]} as its innermost unit")
        position = self._rows[train.track].index(train)
        self._rows[train.track].remove(train)
        number = train.number + 1
        taken = self._numbers()
        while number in taken:
            number += 1
        state = train.track, train.came_by_a, True, self._now + action.end - action.start
        self._put(_Train(train.number, units[:1], *state), position)
        self._put(_Train(number, units[1:], *state), position if train.came_by_a else position + 1)

    def _combine(self, front: _Train, action: Action) -> None:
        if self._first_of_join is None:
            self._first_of_join = action
            return
        rear = self._trains[self._first_of_join.units[0]]
        self._first_of_join = None
        row = self._rows[front.track]
        self._need_free(front.track, action)
        if rear.came_by_a != front.came_by_a or rear not in row:
            raise Refusal(action, "is joined to a piece that came by the other end")
        position = row.index(front)
        if abs(row.index(rear) - position) != 1:
            raise Refusal(action, "is joined to a piece that is not next to it, by the evaluator's order")
        row.remove(front)
        row.remove(rear)
        if front.is_front_first != front.came_by_a:
            units = rear.units + front.units
        else:
            units = rear.units[::-1] + front.units[::-1]
        busy_until = self._now + action.end - action.start
        joined = _Train(front.number, units, front.track, front.came_by_a, front.came_by_a, busy_until)
        # A position past the end wraps round to the A side.
        self._put(joined, position if position <= len(row) else 0)

    def _service(self, train: _Train, action: Action) -> None:
        assert action.job is not None
        facility = self._scenario.facilities.get(action.job.crew, "")
        if self._scenario.first_facilities.get(train.track) != facility:
            raise Refusal(
                action, f"has {action.job.operation} at a facility that is not the first on {train.track}"
            )
        ends = [end for end in self._services[facility] if end > self._now]
        ends += (self._now + seconds for seconds in action.durations)
        if len(ends) > self._scenario.unit_limits[facility]:
            raise Refusal(action, f"makes {len(ends)} units at one facility, and release 1.2 counts units")
        self._services[facility] = ends
        train.busy_until = self._now + max(action.durations)

    def _exit(self, train: _Train, action: Action) -> None:
        self._take(train, self._scenario.exit_end(action.train, train.track), action)
        for unit in train.units:
            del self._trains[unit]
        departure = self._instance.departures[action.train]
        for units in (train.units, train.units[::-1]):
            wishes = zip(units, departure.types, departure.units, strict=True)
            if all(
                self._instance.units[unit].type == kind and only in (None, unit)
                for unit, kind, only in wishes
            ):
                return
        raise Refusal(action, "has its units in another order, by the evaluator's way of joining")


def _steps(actions: list[Action]) -> list[_Step]:
    """In the evaluator's order: by start, then the shortest, and arrivals before their like."""
    steps = []
    for action, following in pairwise([*actions, None]):
        assert action is not None
        if action.kind == kinds.MOVE:
            steps.append(_Step(action.start, 0, START_UP, action))
        steps.append(_Step(action.start, action.end - action.start, action.kind, action))
        if action.kind == kinds.MOVE and not (following and following.kind in (kinds.EXIT, kinds.STAND_OUT)):
            steps.append(_Step(action.end, 0, SHUT_DOWN, action))
    return sorted(
        steps, key=lambda own: (own.start, own.seconds, own.kind not in (kinds.ARRIVE, kinds.STAND_IN))
    )
