"""What the stages of a check hand on. Each passes on only what made sense."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.files.times import format_clock
from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.plan import Job, Movement, Piece, Plan
from lns_yard.verdict import Violation


class Holding(NamedTuple):
    begin: int
    end: int
    part: str
    movement: Movement
    reverses: bool


@dataclass
class Stay:
    """Without a movement that `came` it is stock, and without one that `went` it lasts for ever."""

    piece: Piece
    track: str
    begin: int
    entered: str | None
    came: Movement | None
    went: Movement | None = None
    ready: int = 0
    """When its cutting and its operations are over."""
    is_serviced: bool = False

    @property
    def end(self) -> int:
        return self.went.times[0] if self.went else FOR_EVER


@dataclass
class Inquiry:
    instance: Instance
    plan: Plan
    breaches: list[Violation] = field(default_factory=list)
    piece_of: dict[str, Piece] = field(default_factory=dict)
    served: dict[str, list[Piece]] = field(default_factory=dict)
    movements: list[Movement] = field(default_factory=list)
    holdings: list[Holding] = field(default_factory=list)
    stays: dict[Piece, list[Stay]] = field(default_factory=dict)
    jobs: list[Job] = field(default_factory=list)

    def breach(
        self,
        rule: str,
        message: str,
        trains: Iterable[str],
        where: str | None = None,
        time: int | None = None,
    ) -> None:
        when = "" if time is None else f" at {format_clock(time)}"
        self.breaches.append(Violation(rule, message + when, tuple(dict.fromkeys(trains)), where, time))

    def pieces_in(self, units: Sequence[str]) -> list[Piece]:
        return list(dict.fromkeys(self.piece_of[unit] for unit in units if unit in self.piece_of))

    def length(self, units: Sequence[str]) -> float:
        return sum(self.instance.types[self.instance.units[unit].type].length for unit in units)

    def reversal(self, units: Sequence[str]) -> int:
        kinds = [self.instance.types[self.instance.units[unit].type] for unit in units]
        needed = max(kind.reversal for kind in kinds) + sum(kind.reversal_extra for kind in kinds)
        return 0 if self.instance.rules == "lenient" else needed

    def duration(self, job: Job) -> int:
        tasks = (self.instance.units[unit].tasks.get(job.operation) for unit in job.units)
        return sum(task.duration for task in tasks if task)


def title(own: Movement | Piece) -> str:
    if isinstance(own, Movement):
        return own.train or f"the move of {'+'.join(own.units)}"
    return "+".join(own)


def names(movement: Movement) -> tuple[str, ...]:
    return movement.units or (movement.train or "",)
