"""A yard with its trains, tasks and crews. Times are seconds, and lengths metres."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from lns_yard.files.times import format_clock
from lns_yard.problems.shunting.scenario import Scenario
from lns_yard.version import Added

LEFT, RIGHT = ENDS = ("left", "right")
OPPOSITE = {LEFT: RIGHT, RIGHT: LEFT}
FOR_EVER = 10**10


class UnitType(NamedTuple):
    """A train is as slow as its slowest unit. It reverses in the longest `reversal` plus every `extra`."""

    length: float
    pace: float = 1.0
    reversal: int = 0
    reversal_extra: int = 0


class Circuit(NamedTuple):
    """What one train at a time may use."""

    run: int
    passing_run: int
    form: int
    release: int
    clear: int
    look_ahead: int
    """It is locked when the train enters the circuit this many before it."""
    tail: int
    """A train that waits on one of this many circuits after it still covers it."""
    reversal: int | None = None
    """None if no train may reverse here."""
    length: float | None = None
    pairs: tuple[tuple[str, str], ...] = ()
    """Of a crossing: the left and right neighbours that it joins. Without any, it joins them all."""
    types: Added[tuple[str, ...] | None] = None
    """Those that may run over it; None for all. A track has its own list."""
    parking: Added[bool] = True
    """Of a platform: whether an arrival or a departure may wait there."""


class Track(NamedTuple):
    length: float
    entry: tuple[str, ...]
    exit: tuple[str, ...]
    types: tuple[str, ...]
    operations: tuple[str, ...]
    parking: bool
    """If false, a piece stays here only for an operation."""
    reversing: bool
    """Whether a piece may leave by the end at which it came."""
    passable: bool
    circuit: Circuit
    """The track as part of a path. Its `run` also counts for a movement that begins or ends here."""


class Path(NamedTuple):
    """From a track or a platform to another. A platform is in `parts`, and has no end."""

    origin: str
    leaves: str | None
    parts: tuple[str, ...]
    target: str
    enters: str | None
    turns: tuple[int, ...] = ()
    """The positions at which the train reverses."""
    runs: tuple[int, ...] = ()
    """Running times that replace those of the parts."""


class Task(NamedTuple):
    duration: int
    cancel_cost: float


class Unit(NamedTuple):
    type: str
    tasks: Mapping[str, Task]
    planned: str | None


class Arrival(NamedTuple):
    """With a `track` and no platform, it is stock that is in the yard from the start."""

    time: int
    units: tuple[str, ...]
    platform: str | None
    track: str | None = None
    entered: str | None = None


class Departure(NamedTuple):
    """Without a platform it is stock that stays, and must be ready by `time` on `track` or on any."""

    time: int
    types: tuple[str, ...]
    units: tuple[str | None, ...]
    """For each position, the one unit that will do, or None."""
    platform: str | None
    track: str | None
    cancel_cost: float
    delay_cost: float


class Passing(NamedTuple):
    entry: int
    exit: int
    routes: tuple[str, ...]
    dwell: int
    delay_cost: float


class Crew(NamedTuple):
    skills: tuple[str, ...]
    begin: int
    end: int
    tracks: tuple[str, ...]


class Closure(NamedTuple):
    resource: str
    begin: int
    end: int


class Weights(NamedTuple):
    cancelled_departure: float = 135_000
    cancelled_operation: float = 13_500
    delay: float = 15
    held_arrival: float = 15
    coupling: float = 900
    move: float = 900
    move_second: float = 1
    change: float = 7
    platform_wait: Added[float] = 0
    no_parking_wait: Added[float] = 0
    reversal: Added[float] = 0
    driving_second: Added[float] = 0


PRESETS = {"calibrated": Weights(), "printed": Weights(delay=900, held_arrival=0, move=15)}


@dataclass(frozen=True)
class Parameters:
    min_stay: int
    coupling_time: int
    uncoupling_time: int
    dwell: int
    max_stays: int
    max_reversals: int
    paths_per_pair: int
    locking: str
    ordered_tasks: bool
    protection: bool
    charge_all_moves: bool
    start_up: Added[int] = 0
    """A train stands idle for this long before it sets off, and again after it has reached a track."""
    over_platforms: Added[bool] = False
    """Whether a yard move may run over a platform, or reverse on one."""

    @property
    def arrival_dwell(self) -> int:
        return self.dwell + self.start_up


@dataclass(frozen=True)
class Layout:
    """`links` are pairs of neighbours, the left one first. `paths` are those that the file lists."""

    circuits: Mapping[str, Circuit]
    platforms: Mapping[str, Circuit]
    tracks: Mapping[str, Track]
    links: tuple[tuple[str, str], ...]
    paths: tuple[Path, ...]
    routes: Mapping[str, tuple[str, ...]]
    """The ways of passing trains."""
    closures: tuple[Closure, ...]

    @cached_property
    def parts(self) -> dict[str, Circuit]:
        return {**self.circuits, **self.platforms} | {name: own.circuit for name, own in self.tracks.items()}

    @cached_property
    def open_to_line(self) -> frozenset[str]:
        """The parts on which trains come from outside or leave."""
        ends = (name for parts in self.routes.values() for name in (parts[0], parts[-1]))
        return frozenset((*self.platforms, *ends))

    def linked(self, part: str, side: str) -> Sequence[str]:
        return self._linked.get((part, side), ())

    def side(self, part: str, neighbour: str) -> str | None:
        """The end of the part at which the neighbour lies; None if they have no link."""
        return next((side for side in ENDS if neighbour in self.linked(part, side)), None)

    def neighbours(self, part: str, side: str) -> set[str]:
        """Those that are linked to this end, and those to which a listed path leads from it."""
        return {*self.linked(part, side), *self._listed_neighbours.get((part, side), ())}

    def listed(self, path: Path) -> Path | None:
        """The file's own entry for a path."""
        return self._listed.get(path[:5])

    @cached_property
    def _linked(self) -> dict[tuple[str, str], list[str]]:
        linked: dict[tuple[str, str], list[str]] = {}
        for left, right in self.links:
            linked.setdefault((left, RIGHT), []).append(right)
            linked.setdefault((right, LEFT), []).append(left)
        return linked

    @cached_property
    def _listed(self) -> dict[tuple[object, ...], Path]:
        return {path[:5]: path for path in reversed(self.paths)}

    @cached_property
    def _listed_neighbours(self) -> dict[tuple[str, str | None], set[str]]:
        found: dict[tuple[str, str | None], set[str]] = {}
        for path in self.paths:
            found.setdefault((path.origin, path.leaves), set()).add(path.parts[0])
            found.setdefault((path.target, path.enters), set()).add(path.parts[-1])
        return found


@dataclass(frozen=True)
class Instance:
    """`operations` are in the order in which they are done."""

    parameters: Parameters
    weights: Weights
    rules: str
    layout: Layout
    types: Mapping[str, UnitType]
    operations: tuple[str, ...]
    units: Mapping[str, Unit]
    arrivals: Mapping[str, Arrival]
    departures: Mapping[str, Departure]
    passing: Mapping[str, Passing]
    crews: Mapping[str, Crew]
    scenario: Scenario | None = None
    """If it was read from a Robust-Rail-NL scenario."""
    warnings: tuple[str, ...] = field(default=(), compare=False)
    start_date: date | None = field(default=None, compare=False)
    """That of day 1. It only changes how times are written."""

    def clock(self, time: int) -> str:
        """A time as people read it."""
        return format_clock(time, start_date=self.start_date)

    @cached_property
    def arrival_of(self) -> dict[str, str]:
        return {unit: name for name, arrival in self.arrivals.items() for unit in arrival.units}

    @property
    def times(self) -> list[int]:
        """Those of all arrivals and departures."""
        return [own.time for own in self.arrivals.values()] + [own.time for own in self.departures.values()]

    @cached_property
    def train_lengths(self) -> list[int]:
        """In centimetres and in order, those of each departure and each possible piece."""
        trains = [departure.types for departure in self.departures.values()]
        for arrival in self.arrivals.values():
            types = tuple(self.units[unit].type for unit in arrival.units)
            trains += (types[first:last] for first, last in combinations(range(len(types) + 1), 2))
        return sorted({sum(round(100 * self.types[kind].length) for kind in train) for train in trains})

    @cached_property
    def least_cost(self) -> float:
        """The smallest price above 0, against which tolerances are set."""
        costs = [*self.weights, *(own.delay_cost for own in self.passing.values())]
        costs += (cost for own in self.departures.values() for cost in (own.cancel_cost, own.delay_cost))
        costs += (task.cancel_cost for unit in self.units.values() for task in unit.tasks.values())
        return min((cost for cost in costs if cost > 0), default=1.0)

    @cached_property
    def has_roster(self) -> bool:
        return any(unit.planned for unit in self.units.values())
