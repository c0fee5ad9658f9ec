"""A movement as its driver sees it: when to set off, where to wait, and when the train gets there."""

from typing import NamedTuple

from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, Movement
from lns_yard.problems.shunting.trains import course_taken


class Wait(NamedTuple):
    part: str
    begin: int
    end: int


class Drive(NamedTuple):
    sets_off: int
    gets_there: int
    on_platform: Wait | None
    """An arrival's time before it sets off, or a departure's after it gets there."""
    on_the_way: tuple[Wait, ...]

    @property
    def waits(self) -> tuple[Wait, ...]:
        return self.on_the_way if self.on_platform is None else (self.on_platform, *self.on_the_way)


def drive_of(instance: Instance, m: Movement) -> Drive:
    """A train that takes longer over a part than it must is taken to wait at the part's far end."""
    course, reversal = course_taken(instance, m)
    runs = course.runs(reversal)
    times = m.times
    sets_off = times[0]
    gets_there = times[-1]
    on_platform = None
    positions = range(len(runs))
    # Only under `locking: move` is the run along the platform a part of the drive.
    is_driven = instance.parameters.locking == "move"
    if m.kind == ARRIVAL:
        sets_off = times[1] - (runs[0] - instance.parameters.arrival_dwell if is_driven else 0)
        on_platform = Wait(m.path[0], times[0], sets_off)
        positions = positions[1:]
    elif m.kind == DEPARTURE:
        gets_there = times[-2] + (runs[-1] - instance.parameters.dwell if is_driven else 0)
        on_platform = Wait(m.path[-1], gets_there, times[-1])
        positions = positions[:-1]
    spans = (Wait(m.path[at], times[at] + runs[at], times[at + 1]) for at in positions)
    if on_platform is not None and on_platform.end <= on_platform.begin:
        on_platform = None
    return Drive(sets_off, gets_there, on_platform, tuple(own for own in spans if own.begin < own.end))
