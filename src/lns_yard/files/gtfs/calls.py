"""The trains that call at one station on some service days."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta, tzinfo
from itertools import pairwise
from pathlib import Path
from typing import Literal

from lns_yard.core.formatting import counted
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import shown
from lns_yard.files.gtfs.feed import Feed
from lns_yard.files.gtfs.services import local_time, service_days, time_zone
from lns_yard.files.gtfs.stops import (
    Stop,
    find_stops,
    on_the_right,
    read_stops,
    refuse_namesakes,
    station_name,
)
from lns_yard.files.gtfs.trips import Trip, trips_at
from lns_yard.files.times import DAY

Side = Literal["left", "right"]

LEAST_DWELL = 30
"""Feeds often give one time for both. A train that goes on then arrives this much earlier."""


@dataclass(eq=False)
class Call:
    """A train that ends here has no departure, and one that starts here no arrival.

    Times are seconds on the local clock, from the start of the timetable's first day.
    """

    name: str
    arrival: int | None
    departure: int | None
    platform: str
    """As published; empty if it is not."""
    comes_from: Side = "left"
    goes_to: Side = "left"
    forms: "Call | None" = field(default=None, repr=False)
    """The next trip of its block."""

    @property
    def time(self) -> int:
        return self.departure or 0 if self.arrival is None else self.arrival


@dataclass(frozen=True)
class StopTimetable:
    station: str
    start_date: date
    calls: Sequence[Call]
    """In order of time."""
    lines: Mapping[Side, str]
    """The busiest neighbour on each side that has trains."""
    notices: Sequence[str]

    @property
    def platforms(self) -> list[str]:
        """The published ones in natural order, with 2 before 10."""
        names = {call.platform for call in self.calls if call.platform}
        return sorted(names, key=lambda name: (re.sub(r"\d+", lambda run: run[0].zfill(9), name), name))


def read_stop_timetable(path: Path, stop: str, first_day: date, days: int) -> StopTimetable:
    """A service day's trains after midnight are on the next date. Raises InputError."""
    feed = Feed(path)
    stops = read_stops(feed)
    here = find_stops(feed, stops, stop)
    dates = [first_day + timedelta(days=number) for number in range(days)]
    services, zone = service_days(feed, dates), time_zone(feed)
    every = [trip for trip in trips_at(feed, here, services, stops) if len(trip.stop_times) > 1]
    trips = [trip for trip in every if trip.is_on_rails]
    if not trips:
        fix = "Only buses or boats call there" if every else "Choose another date, or another stop"
        raise InputError(Fault(f"has no train at {shown(stop)} on {first_day}", str(path), fix=fix))
    served = {own.stop for trip in trips for own in trip.stop_times if own.stop in here}
    refuse_namesakes(feed, stops, served)
    neighbours = _neighbours(trips, here)
    right = on_the_right(stops[min(served)], stops, neighbours)
    reader = _CallReader(stops, here, right, zone, first_day)
    calls = [
        call for day in dates for call in reader.calls([t for t in trips if day in services[t.service]], day)
    ]
    lines: dict[Side, str] = {}
    for neighbour, _ in neighbours.most_common():
        lines.setdefault("right" if neighbour in right else "left", station_name(stops, neighbour))
    notices = _notices(dates, zone, services.values(), len(every) - len(trips))
    calls.sort(key=lambda call: call.time)
    _make_names_unique(calls)
    start_date = first_day + timedelta(days=_start_at_first_day(calls))
    return StopTimetable(
        station_name(stops, min(served)), start_date, calls, lines or {"left": ""}, list(notices)
    )


def _neighbours(trips: Sequence[Trip], here: Collection[str]) -> Counter[str]:
    pairs = (pair for trip in trips for pair in pairwise(own.stop for own in trip.stop_times))
    return Counter(other if one in here else one for one, other in pairs if (one in here) != (other in here))


@dataclass(frozen=True)
class _CallReader:
    stops: Mapping[str, Stop]
    here: Collection[str]
    right: Collection[str]
    zone: tzinfo
    first_day: date

    def calls(self, trips: Sequence[Trip], day: date) -> list[Call]:
        """Those of one service day."""
        calls: list[Call] = []
        ended: dict[str, Call] = {}
        for trip in sorted(trips, key=lambda trip: trip.stop_times[0].departure):
            own = [self._call(trip, at, day) for at, s in enumerate(trip.stop_times) if s.stop in self.here]
            before = ended.pop(trip.block, None)
            if before is not None and own[0].arrival is None and before.time <= own[0].time:
                before.forms = own[0]
            if trip.block and own[-1].departure is None:
                ended[trip.block] = own[-1]
            calls += own
        return calls

    def _call(self, trip: Trip, at: int, day: date) -> Call:
        own = trip.stop_times[at]
        start = trip.stop_times[0].departure
        name = trip.number or f"{trip.route} {start // 3600:02}{start // 60 % 60:02}".strip()
        call = Call(name, None, None, own.track or self.stops[own.stop].platform)
        if at + 1 < len(trip.stop_times):
            call.departure, call.goes_to = self._seconds(day, own.departure), self._side(trip, at + 1)
        if at > 0:
            call.arrival, call.comes_from = self._seconds(day, own.arrival), self._side(trip, at - 1)
        if call.arrival is not None and call.departure is not None:
            call.arrival = min(call.arrival, call.departure - LEAST_DWELL)
        return call

    def _side(self, trip: Trip, at: int) -> Side:
        return "right" if trip.stop_times[at].stop in self.right else "left"

    def _seconds(self, day: date, seconds: int) -> int:
        time = local_time(day, seconds, self.zone)
        return (time.date() - self.first_day).days * DAY + time.hour * 3600 + time.minute * 60 + time.second


def _make_names_unique(calls: Sequence[Call]) -> None:
    """Within one date. Trips with frequencies share a name, and so may any two of a feed."""
    seen: dict[int, Counter[str]] = defaultdict(Counter)
    for call in calls:
        count = seen[call.time // DAY]
        count[call.name] += 1
        if count[call.name] > 1:
            call.name += f".{count[call.name]}"


def _start_at_first_day(calls: Sequence[Call]) -> int:
    """If a train comes just before the first midnight, count from that day. Gives -1 then, or else 0."""
    if calls[0].time >= 0:
        return 0
    for call in calls:
        call.arrival = None if call.arrival is None else call.arrival + DAY
        call.departure = None if call.departure is None else call.departure + DAY
    return -1


def _notices(
    dates: Sequence[date], zone: tzinfo, running: Collection[set[date]], others: int
) -> Iterator[str]:
    if others:
        yield f"Left out, since they do not run on rails: {counted(others, 'trip')}"
    if idle := sorted(set(dates).difference(*running)):
        yield f"The feed has no service on {counted(len(idle), 'day')}, the first of which is {idle[0]}"
    for day in dates:
        if local_time(day, 0, zone).utcoffset() != local_time(day, DAY, zone).utcoffset():
            yield f"The clocks change on {day}. Times are those of the clock, and a day counts as 24 hours"
