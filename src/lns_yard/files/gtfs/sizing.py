"""What the layouts that are assumed for a feed's station have in common."""

from collections.abc import Iterable
from itertools import accumulate

from lns_yard.files.gtfs.calls import Side, StopTimetable

HOUR = 3600


def peak(spans: Iterable[tuple[int, int]]) -> int:
    """The most of these spans at one time."""
    changes = sorted(change for begin, end in spans for change in ((begin, 1), (end, -1)))
    return max(accumulate(step for _, step in changes), default=0)


def most_in_an_hour(times: Iterable[int]) -> int:
    return peak((time, time + HOUR) for time in times)


def line_names(timetable: StopTimetable) -> dict[Side, str]:
    """Each by the neighbour to which it leads. On a loop that is the same on both sides."""
    names = {side: f"{name} line".strip() for side, name in sorted(timetable.lines.items())}
    return names if len(set(names.values())) == len(names) else {s: f"{n} ({s})" for s, n in names.items()}


def platform_names(timetable: StopTimetable, needed: int) -> list[str]:
    """The published ones, and as many more as it takes."""
    published = timetable.platforms
    more = (
        name for number in range(1, needed + len(published) + 1) if (name := f"P{number}") not in published
    )
    return [*published, *(next(more) for _ in range(needed - len(published)))]


def heading(timetable: StopTimetable) -> str:
    """The comment with which such a file begins."""
    station = "".join(filter(str.isprintable, timetable.station))
    return (
        f"# {station}, with its timetable from a GTFS feed.\n"
        "#\n"
        "# THE LAYOUT IS ASSUMED. A feed tells only the times and perhaps the platforms. All other\n"
        "# parts, their links and the running times are made up. Correct them before you trust a plan.\n"
    )
