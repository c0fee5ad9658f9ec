"""What the stages of a check hand on. Each passes on only what made sense."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.core.verdict import Violation
from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, Job, Movement, Piece, Plan


class Holding(NamedTuple):
    begin: int
    end: int
    part: str
    movement: Movement
    position: int | None
    """In the movement's path; None for its target track."""


class Running(NamedTuple):
    """What a movement's path asks of its train."""

    runs: list[int]
    """The least time at each position."""
    turns: list[int]
    """The positions at which it reverses."""
    stops: list[int]
    """Those, and the positions at which it calls."""


@dataclass
class Stay:
    """Without a movement that `came` it is stock, and without one that `went` it lasts for ever."""

    piece: Piece
    track: str
    begin: int
    entered: str | None
    came: Movement | None
    went: Movement | None = None
    free: int = 0
    """When it is shut down and cut."""
    ready: int = 0
    """When its operations are over too."""
    serviced: int = 0
    """The seconds of its operations."""

    @property
    def end(self) -> int:
        return self.went.times[0] if self.went else FOR_EVER


@dataclass
class Inquiry:
    instance: Instance
    plan: Plan
    violations: list[Violation] = field(default_factory=list)
    piece_of: dict[str, Piece] = field(default_factory=dict)
    served: dict[str, list[Piece]] = field(default_factory=dict)
    movements: list[Movement] = field(default_factory=list)
    running: dict[Movement, Running] = field(default_factory=dict)
    """Of those movements whose path is sound."""
    holdings: list[Holding] = field(default_factory=list)
    stays: dict[Piece, list[Stay]] = field(default_factory=dict)
    jobs: list[Job] = field(default_factory=list)

    def violation(
        self,
        rule: str,
        message: str,
        trains: Iterable[str],
        where: str | None = None,
        time: int | None = None,
    ) -> None:
        when = "" if time is None else f" at {self.instance.clock(time)}"
        self.violations.append(Violation(rule, message + when, tuple(dict.fromkeys(trains)), where, time))

    def pieces_in(self, units: Sequence[str]) -> list[Piece]:
        return list(dict.fromkeys(self.piece_of[unit] for unit in units if unit in self.piece_of))

    def length(self, units: Sequence[str]) -> float:
        return sum(self.instance.types[self.instance.units[unit].type].length for unit in units)

    def reversal(self, units: Sequence[str]) -> int:
        kinds = [self.instance.types[self.instance.units[unit].type] for unit in units]
        needed = max(kind.reversal for kind in kinds) + sum(kind.reversal_extra for kind in kinds)
        return 0 if self.instance.rules == "lenient" else needed

    def counts_on_target_from(self, m: Movement) -> int:
        """Under `locking: move` that is when the train sets off, and otherwise when it gets there."""
        if self.instance.parameters.locking != "move":
            return m.times[-1]
        return self.under_way(m)[0]

    def under_way(self, m: Movement) -> tuple[int, int]:
        """When a train begins and ends to run, its run along a platform included."""
        begin = m.times[0]
        end = m.times[-1]
        dwell = self.instance.parameters.dwell
        if m in self.running and m.kind == ARRIVAL:
            begin = m.times[1] - (self.running[m].runs[0] - dwell - self.instance.parameters.start_up)
        if m in self.running and m.kind == DEPARTURE:
            end = m.times[-2] + (self.running[m].runs[-1] - dwell)
        return begin, end

    def platform_wait(self, m: Movement) -> int:
        """How long an arrival or a departure is on its platform beyond the least time."""
        if m not in self.running or m.kind not in (ARRIVAL, DEPARTURE):
            return 0
        at = 0 if m.kind == ARRIVAL else len(m.path) - 1
        return max(0, m.times[at + 1] - m.times[at] - self.running[m].runs[at])

    def wait_on_the_way(self, m: Movement) -> int:
        """How long a train takes beyond the least time, apart from its wait on a platform."""
        return max(0, m.times[-1] - m.times[0] - sum(self.running[m].runs) - self.platform_wait(m))

    def duration(self, job: Job) -> int:
        tasks = (self.instance.units[unit].tasks.get(job.operation) for unit in job.units)
        return sum(task.duration for task in tasks if task)


def title(own: Movement | Piece) -> str:
    if isinstance(own, Movement):
        return own.train or f"the move of {'+'.join(own.units)}"
    return "+".join(own)


def names(movement: Movement) -> tuple[str, ...]:
    return movement.units or (movement.train or "",)
