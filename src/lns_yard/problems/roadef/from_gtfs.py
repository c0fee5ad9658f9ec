"""A site file for a station of a GTFS feed, with a plain layout that is assumed to suit its traffic."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from lns_yard.files.gtfs.calls import LEAST_DWELL, Call, Side, StopTimetable
from lns_yard.files.gtfs.sizing import heading, line_names, most_in_an_hour, peak, platform_names
from lns_yard.files.own_formats import flow_text
from lns_yard.files.templates import Template
from lns_yard.files.times import DAY, format_clock, format_day

MINUTE = 60
ARRIVAL_DWELL, DEPARTURE_DWELL, MAX_DWELL = 5 * MINUTE, 10 * MINUTE, 45 * MINUTE
REVERSAL = 3 * MINUTE
TURN_ROUND = 25 * MINUTE
"""From an arrival until its unit can serve any departure."""
TRAINS_PER_TRACK = 12
"""In an hour, on a line or on the way to a yard."""
CLOSE = 90
"""Trains within twice these seconds of each other may need a track each."""
SPARE_PLATFORMS = 1.25
YARDS = ("upper yard", "lower yard")
"""At both edges of the throat, so that few moves cross all of it."""
FLEET = "train"


def site_template(timetable: StopTimetable) -> Template:
    lines = line_names(timetable)
    rows = [row for call in timetable.calls for row in _rows(timetable, call, lines)]
    header = ["name", "movement", "date", "time", "line", "platform", "forms"]
    return Template(
        "\n".join(_text(timetable, lines)) + "\n", {"timetable": [header, *(r for _, r in sorted(rows))]}
    )


def _rows(timetable: StopTimetable, call: Call, lines: Mapping[Side, str]) -> Iterator[tuple[int, list[str]]]:
    forms = call.name if call.departure is not None else call.forms.name if call.forms else ""
    movements = (
        ("arrives", call.arrival, call.comes_from, forms),
        ("departs", call.departure, call.goes_to, ""),
    )
    for movement, time, side, onward in movements:
        if time is not None:
            day, clock = format_day(time // DAY, timetable.start_date), format_clock(time % DAY)
            yield time, [call.name, movement, day, clock, lines[side], call.platform, onward]


def _text(timetable: StopTimetable, lines: Mapping[Side, str]) -> Iterator[str]:
    calls = timetable.calls
    platforms = platform_names(timetable, math.ceil(SPARE_PLATFORMS * peak(map(_stay, calls))))
    throats = {side: f"{side} throat" if len(lines) > 1 else "throat" for side in lines}
    reversals = [
        call.departure - call.arrival
        for call in calls
        if call.arrival is not None and call.departure is not None and call.comes_from == call.goes_to
    ]
    ready = _first_departures(calls, platforms)
    stock, most = _stock(calls)
    parked = max(stock - len(ready), 0)
    yield heading(timetable) + "# So are the fleet and the stock. docs/roadef/site-file.md explains each key."
    yield f"problem: roadef\nversion: 1\nstart_date: {timetable.start_date}\n"
    yield f"# Each train is one unit, and any can serve any departure.\nfleets:\n  {FLEET}: {{length: 200}}\n"
    yield f"lines: {flow_text(list(lines.values()))}"
    yield "throats:"
    yield from (f"  {name}: {{run: 1 min, headway: 1 min}}" for name in throats.values())
    yield "# Each holds one train. To change that, write them as in P1: {length: 400}."
    yield f"platforms: {flow_text(platforms)}"
    yield "yards:"
    yield from (f"  {name}: {{capacity: {math.ceil(0.75 * most) + 1}}}" for name in YARDS)
    yield "\n# From the top of the track diagram to its bottom.\nlinks:"
    yield from (f"  - {flow_text(link)}" for link in _links(calls, lines, throats, platforms))
    yield "\n# Enough for the departures that come before their arrivals.\nstock:"
    counts = {**dict.fromkeys(ready, 1), YARDS[0]: (parked + 1) // 2, YARDS[1]: parked // 2}
    yield from (
        f"  - {flow_text({'units': f'{n} x {FLEET}', 'track': track})}" for track, n in counts.items() if n
    )
    yield f"\narrival_dwell: {ARRIVAL_DWELL // MINUTE} min\ndeparture_dwell: {DEPARTURE_DWELL // MINUTE} min"
    yield f"max_dwell: {MAX_DWELL // MINUTE} min"
    yield f"min_stay: {LEAST_DWELL} s\nreversal: {min([REVERSAL, *reversals])} s"
    yield "# A train should keep its unit and its published platform, even if it then dwells for longer."
    yield "weights: {uncovered: 2000, reuse: 500, platform: 100, dwell: 0.03}\n"
    yield "timetable: timetable.csv"


def _stay(call: Call) -> tuple[int, int]:
    """On its platform, with the time to get on and off it."""
    begin = call.time - (DEPARTURE_DWELL if call.arrival is None else 0)
    end = call.time + ARRIVAL_DWELL if call.departure is None else call.departure
    return begin - MINUTE, end + MINUTE


def _links(
    calls: Sequence[Call], lines: Mapping[Side, str], throats: Mapping[Side, str], platforms: Sequence[str]
) -> Iterator[dict[str, object]]:
    def tracks(times: Sequence[int], least: int) -> int:
        return max(least, math.ceil(most_in_an_hour(times) / TRAINS_PER_TRACK))

    def line_tracks(side: Side) -> int:
        coming = [own.arrival for own in calls if own.arrival is not None and own.comes_from == side]
        going = [own.departure for own in calls if own.departure is not None and own.goes_to == side]
        at_once = peak((time - CLOSE, time + CLOSE) for time in coming + going)
        return tracks(coming + going, max(2, at_once))

    ends = [call.time for call in calls if call.arrival is None or call.departure is None]
    to_a_yard = math.ceil(tracks(ends, 1) / 2)
    yield {"left": YARDS[0], "right": throats["left"], "tracks": to_a_yard}
    yield {"left": [lines["left"]], "right": throats["left"], "tracks": line_tracks("left")}
    yield {"left": YARDS[1], "right": throats["left"], "tracks": to_a_yard}
    yield {"left": throats["left"], "right": platforms}
    if "right" in lines:
        yield {"left": platforms, "right": throats["right"]}
        yield {"left": throats["right"], "right": [lines["right"]], "tracks": line_tracks("right")}


def _first_departures(calls: Sequence[Call], platforms: Sequence[str]) -> list[str]:
    """The platforms of those that leave too soon after the start for a unit to come from a yard."""
    early = [call for call in calls if call.arrival is None and call.time < DEPARTURE_DWELL]
    ready = dict.fromkeys(call.platform for call in early if call.platform)
    free = [name for name in platforms if name not in ready]
    return [*ready, *free[: len(early) - len(ready)]]


def _stock(calls: Sequence[Call]) -> tuple[int, int]:
    """The units that are needed at the start, and the most that are in the station at one time."""
    changes = [(call.time + TURN_ROUND, 1) for call in calls if call.departure is None]
    changes += [(call.time, -1) for call in calls if call.arrival is None]
    levels = list(accumulate((step for _, step in sorted(changes)), initial=0))
    return -min(levels), max(levels) - min(levels)
