"""Warnings of times after midnight that were written without their day, and so fall on day 1."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise

from lns_yard.core.formatting import listed
from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.times import DAY

LONG_BEFORE = 3 * 3600
"""More than a delay would explain."""
_LONGEST_NIGHT = 6 * 3600

Clock = Callable[[int], str]
"""Writes a time in seconds as the instance does."""


def may_mean(time: int, after: int, clock: Clock) -> str:
    """Advice to move a time to the first day on which it is not before `after`. Times are seconds."""
    days = max(1, -((time - after) // DAY))
    return f"It may mean {clock(time + days * DAY)}"


def warn_of_order(times: Mapping[str, int], what: str, log: FaultLog, clock: Clock) -> None:
    """A list that runs up to midnight and goes on in the small hours most likely goes on into day 2."""
    names, seconds = list(times), list(times.values())
    for at, (before, time) in enumerate(pairwise(seconds), 1):
        if before < DAY and time + DAY - before <= _LONGEST_NIGHT:
            if max(seconds[at:]) < min(seconds[:at]):
                rest = f", and so may {listed(map(shown, names[at + 1 :]))}" if names[at + 1 :] else ""
                log.warn(
                    f"The {what} {shown(names[at])} at {clock(time)} is listed after one at "
                    f"{clock(before)}. {may_mean(time, before, clock)}{rest}"
                )
            return


def extremes(times: Iterable[int]) -> tuple[int, int]:
    """The first and the last time."""
    every = list(times)
    return min(every, default=0), max(every, default=0)


def warn_of_span(
    what: str, begin: int, end: int, trains: tuple[int, int], log: FaultLog, clock: Clock
) -> None:
    """Of a closure or a shift that is over long before the `trains`, and would meet them a day later."""
    first, last = trains
    if 0 <= begin < end <= min(DAY, first - LONG_BEFORE) and begin + DAY < last:
        log.warn(
            f"{what} from {clock(begin)} is over before the first train at {clock(first)}. "
            f"{may_mean(begin, first - (end - begin), clock)}"
        )
