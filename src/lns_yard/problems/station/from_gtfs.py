"""An instance for a station of a GTFS feed, with a plain layout that is assumed to suit its traffic."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from lns_yard.files.gtfs.calls import Call, Side, StopTimetable
from lns_yard.files.gtfs.sizing import heading, line_names, most_in_an_hour, peak, platform_names
from lns_yard.files.own_formats import flow_text
from lns_yard.files.templates import Template
from lns_yard.files.times import DAY, format_clock, format_day
from lns_yard.problems.station.instance import ENTER, LEAVE

MINUTE = 60
ARRIVAL_DWELL, DEPARTURE_DWELL, LONGEST_TURN_ROUND = 5 * MINUTE, 10 * MINUTE, 30 * MINUTE
MOVEMENTS_PER_TRACK = 12
"""In an hour, on one track of a throat."""
SPARE_PLATFORMS = 1.25
DEPOT = "depot"


class _End(NamedTuple):
    """How a train comes or goes. An empty movement has no call, and runs to or from the depot."""

    time: int
    side: Side
    call: Call | None


_Train = tuple[_End, _End]


def station_template(timetable: StopTimetable) -> Template:
    lines, trains = line_names(timetable), list(_trains(timetable.calls))
    rows = [["train", "movement", "via", "date", "time", "technical", "preferred_platforms"]]
    seen = Counter[str]()
    for train in trains:
        calls = [end.call for end in train if end.call is not None]
        name = " / ".join(dict.fromkeys(call.name for call in calls))
        seen[name] += 1
        if seen[name] > 1:
            name += f" ({format_day(train[0].time // DAY, timetable.start_date)})"
        # Those who wait for a departure go by its platform.
        platform = calls[-1].platform or calls[0].platform
        for movement, (time, side, call) in zip((ENTER, LEAVE), train, strict=True):
            day, clock = format_day(time // DAY, timetable.start_date), format_clock(time % DAY)
            rows.append(
                [name, movement, lines[side] if call else DEPOT, day, clock, "" if call else "yes", platform]
            )
    return Template("\n".join(_text(timetable, lines, trains)) + "\n", {"timetable": rows})


def _trains(calls: Sequence[Call]) -> Iterator[_Train]:
    """Every train enters and leaves. One that ends or starts here turns round, or runs empty."""
    onward = _turn_rounds(calls)
    formed = set(onward.values())
    for call in calls:
        last = onward.get(call, call)
        if call not in formed:
            coming = _End(max(call.time - DEPARTURE_DWELL, 0), "left", None)
            going = _End(call.time + ARRIVAL_DWELL, "left", None)
            yield (
                coming if call.arrival is None else _End(call.arrival, call.comes_from, call),
                going if last.departure is None else _End(last.departure, last.goes_to, last),
            )


def _turn_rounds(calls: Sequence[Call]) -> dict[Call, Call]:
    """By the feed's blocks; or else an arrival forms the next train to start from its platform."""
    onward = {call: call.forms for call in calls if call.forms}
    formed = set(onward.values())
    last: dict[str, Call] = {}
    for call in calls:
        before = last.get(call.platform)
        if before and before.departure is None and call.arrival is None and call not in formed:
            onward.setdefault(before, call)
        if call.platform:
            last[call.platform] = call
    return {call: other for call, other in onward.items() if 0 < other.time - call.time <= LONGEST_TURN_ROUND}


def _text(timetable: StopTimetable, lines: Mapping[Side, str], trains: Sequence[_Train]) -> Iterator[str]:
    stays = ((coming.time - MINUTE, going.time + MINUTE) for coming, going in trains)
    platforms = platform_names(timetable, math.ceil(SPARE_PLATFORMS * peak(stays)))
    tracks: dict[Side, list[str]] = {}
    for side in lines:
        busiest = most_in_an_hour(end.time for train in trains for end in train if end.side == side)
        count = min(max(2, math.ceil(busiest / MOVEMENTS_PER_TRACK)), len(platforms))
        tracks[side] = [f"{side} {number}" for number in range(1, count + 1)]
    outside = [*lines.values(), DEPOT]
    yield (
        heading(timetable)
        + "# So are the empty movements and any turn-rounds. docs/station/README.md explains each key."
    )
    yield f"problem: station\nversion: 1\nstart_date: {timetable.start_date}\n"
    yield "run_time: 30 s\nclear_time: 20 s\ngap: 10 s"
    yield "# A second of waiting in the throat counts as much as one of deviation.\nwait_price: 1\n"
    yield f"external: {flow_text(outside)}\nplatforms: {flow_text(platforms)}"
    yield "# The tracks of the throat. Each leads to some of the platforms."
    yield f"internal: {flow_text([n for own in tracks.values() for n in own])}"
    yield "# Nothing limits the trains beyond the throat."
    yield f"shared: {flow_text([*outside, *(f'{side} junction' for side in lines)])}\n\ndoublets:"
    for side, own in tracks.items():
        ends = [lines[side], DEPOT] if side == "left" else [lines[side]]
        yield f"  - {flow_text({'from': ends, 'over': f'{side} junction', 'to': own})}"
        for number, track in enumerate(own):
            fan = platforms[number * len(platforms) // len(own) : (number + 1) * len(platforms) // len(own)]
            yield f"  - {flow_text({'from': track, 'over': f'{track} points', 'to': fan})}"
    yield "\ntimetable: timetable.csv"
