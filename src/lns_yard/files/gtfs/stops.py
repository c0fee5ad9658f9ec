"""Finds a station among a feed's stops, and the side of it on which each neighbour lies."""

import cmath
import math
from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

from lns_yard.core.formatting import listed
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import closest, shown
from lns_yard.files.gtfs.feed import Feed
from lns_yard.files.sheets import tidy

SAME_STATION = 1000
"""In metres. Stops of one name that lie further apart are different stations."""
_METRES_PER_DEGREE = 111_000


class Stop(NamedTuple):
    name: str
    code: str
    parent: str
    platform: str
    place: complex | None
    """Its longitude and its latitude."""


def read_stops(feed: Feed) -> dict[str, Stop]:
    stops = {}
    optional = ("stop_name", "stop_code", "parent_station", "platform_code", "stop_lat", "stop_lon")
    for row in feed.records("stops", ("stop_id",), optional):
        name, code, parent, platform, latitude, longitude = (row.cells[column] for column in optional)
        has_place = latitude and longitude
        place = complex(row.value("stop_lon", float), row.value("stop_lat", float)) if has_place else None
        stops[row.cells["stop_id"]] = Stop(tidy(name), code, parent, platform, place)
    return stops


def station_name(stops: Mapping[str, Stop], stop: str) -> str:
    """A platform goes by the name of its station."""
    own = stops.get(stops[stop].parent) or stops[stop]
    return own.name or stop


def find_stops(feed: Feed, stops: Mapping[str, Stop], wanted: str) -> set[str]:
    """All stops of the stations with this name, or else with this stop_id or stop_code."""
    name = tidy(wanted).casefold()
    found = [key for key, stop in stops.items() if stop.name.casefold() == name]
    found = (
        found or [key for key in stops if key == wanted] or [k for k, s in stops.items() if s.code == wanted]
    )
    if not (found and wanted):
        names = sorted({station_name(stops, key) for key in stops})
        alike = [other for other in names if name in other.casefold()] or list(
            filter(None, [closest(wanted, names)])
        )
        fix = (
            f"Did you mean {listed(map(shown, alike), last='or')}?" if alike else "Give a name from stops.txt"
        )
        raise InputError(Fault(f"has no stop {shown(wanted)}", str(feed.path), fix=fix))
    stations = {stops[key].parent or key for key in found}
    return {key for key, stop in stops.items() if key in stations or stop.parent in stations}


def refuse_namesakes(feed: Feed, stops: Mapping[str, Stop], served: Collection[str]) -> None:
    first, *others = sorted(served)
    if far := [other for other in others if abs(_towards(stops[first], stops[other])) > SAME_STATION]:
        ids = listed((shown(stops[key].parent or key) for key in (first, *far)), last="or")
        message = f"has several stations named {shown(station_name(stops, first))}"
        raise InputError(Fault(message, str(feed.path), fix=f"Give the stop_id of one: {ids}"))


def on_the_right(here: Stop, stops: Mapping[str, Stop], neighbours: Counter[str]) -> set[str]:
    """The neighbours that lie the other way along the station's axis than the busiest one does."""
    headings = {key: way / abs(way) for key in neighbours if (way := _towards(here, stops[key]))}
    if not headings:
        return set()
    # Squares make opposite headings equal, so their sum has twice the angle of the axis.
    axis = cmath.sqrt(sum(neighbours[key] * heading**2 for key, heading in headings.items())) or 1
    is_ahead = {key: (heading / axis).real > 0 for key, heading in headings.items()}
    busiest = max(headings, key=neighbours.__getitem__)
    return {key for key in headings if is_ahead[key] != is_ahead[busiest]}


def _towards(here: Stop, there: Stop) -> complex:
    """Metres east and north; 0 if either has no place."""
    if here.place is None or there.place is None or not cmath.isfinite(here.place + there.place):
        return 0
    degrees = there.place - here.place
    return _METRES_PER_DEGREE * complex(degrees.real * math.cos(math.radians(here.place.imag)), degrees.imag)
