"""The trains of a feed that call at some stops, with their times on any service day."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import shown
from lns_yard.files.gtfs.feed import Feed, Record
from lns_yard.files.numbers import parse_integer
from lns_yard.files.scalars import within

_ON_RAILS = {0, 1, 2, 5, 7, 12, *range(100, 118), *range(400, 406), *range(900, 907), 1400}
"""The reference's route types, and the extended ones."""


class StopTime(NamedTuple):
    stop: str
    arrival: int
    departure: int
    track: str


class Trip(NamedTuple):
    """One run. A trip with frequencies gives several."""

    key: str
    number: str
    """Its own short name, if it has one."""
    route: str
    service: str
    block: str
    is_on_rails: bool
    stop_times: Sequence[StopTime]


def trips_at(
    feed: Feed, stops: Collection[str], services: Collection[str], known: Collection[str]
) -> list[Trip]:
    """Those of these services that call at one of these stops."""
    calling = {
        row.cells["trip_id"]
        for row in feed.records("stop_times", ("stop_id", "trip_id"), (), stops.__contains__)
    }
    columns = ("trip_id", "service_id", "route_id")
    rows = {
        row.cells["trip_id"]: row.cells
        for row in feed.records("trips", columns, ("trip_short_name", "block_id"), calling.__contains__)
        if row.cells["service_id"] in services
    }
    routes = {
        row.cells["route_id"]: (
            row.cells["route_short_name"] or row.cells["route_long_name"],
            row.value("route_type", int),
        )
        for row in feed.records("routes", ("route_id", "route_type"), ("route_short_name", "route_long_name"))
    }
    stop_times, starts = _stop_times(feed, rows, known), _starts(feed, rows)
    trips: list[Trip] = []
    for key, cells in rows.items():
        if cells["route_id"] not in routes:
            message = (
                f"the trip {shown(key)} has the route {shown(cells['route_id'])}, which routes.txt lacks"
            )
            raise InputError(Fault(message, str(feed.path), fix="Add the route, or download the feed again"))
        route, kind = routes[cells["route_id"]]
        about = cells["trip_short_name"], route, cells["service_id"], cells["block_id"], kind in _ON_RAILS
        first = stop_times[key][0].departure
        trips += (
            Trip(key, *about, _shifted(stop_times[key], start - first)) for start in starts.get(key, [first])
        )
    return trips


def _shifted(stop_times: Sequence[StopTime], seconds: int) -> list[StopTime]:
    return [
        own._replace(arrival=own.arrival + seconds, departure=own.departure + seconds) for own in stop_times
    ]


def _stop_times(feed: Feed, trips: Collection[str], stops: Collection[str]) -> dict[str, list[StopTime]]:
    rows: dict[str, list[Record]] = defaultdict(list)
    optional = ("arrival_time", "departure_time", "track")
    for row in feed.records(
        "stop_times", ("trip_id", "stop_id", "stop_sequence"), optional, trips.__contains__
    ):
        if row.cells["stop_id"] not in stops:
            message = f"stop_id {shown(row.cells['stop_id'])} is not in stops.txt"
            raise InputError(Fault(message, row.file, row.line, "Add the stop, or download the feed again"))
        rows[row.cells["trip_id"]].append(row)
    return {
        trip: list(_timed(sorted(own, key=lambda row: row.value("stop_sequence", int))))
        for trip, own in rows.items()
    }


def _timed(rows: Sequence[Record]) -> Iterator[StopTime]:
    """Only the first and the last stop need a time. Those without one are spread evenly."""
    times = {}
    for at, row in enumerate(rows):
        given = [row.seconds(column) for column in ("arrival_time", "departure_time") if row.cells[column]]
        if given:
            times[at] = given[0], max(given)
        elif at in (0, len(rows) - 1):
            raise InputError(
                Fault("a trip's first or last stop has no time", row.file, row.line, "Fill it in")
            )
    for before, after in pairwise(list(times)):
        leaves, comes = times[before][1], times[after][0]
        for at in range(before + 1, after):
            times[at] = (leaves + (comes - leaves) * (at - before) // (after - before),) * 2
    for at, row in enumerate(rows):
        yield StopTime(row.cells["stop_id"], *times[at], row.cells["track"])


def _starts(feed: Feed, trips: Collection[str]) -> dict[str, list[int]]:
    """When each trip with frequencies leaves its first stop."""
    starts: dict[str, list[int]] = defaultdict(list)
    if feed.has("frequencies"):
        columns = ("trip_id", "start_time", "end_time", "headway_secs")
        for row in feed.records("frequencies", columns, (), trips.__contains__):
            headway = row.value("headway_secs", within(parse_integer, 1))
            starts[row.cells["trip_id"]] += range(row.seconds("start_time"), row.seconds("end_time"), headway)
    return starts
