"""What in a scenario or its location makes their evaluator refuse every plan."""

from collections.abc import Collection, Iterator

from lns_yard.core.formatting import listed
from lns_yard.files.entries import Entry
from lns_yard.problems.shunting.formats.robust_rail.entries import schema_of
from lns_yard.problems.shunting.formats.robust_rail.location import Facility, Location
from lns_yard.problems.shunting.formats.robust_rail.trains import Train, Trains
from lns_yard.problems.shunting.scenario import RELEASE_1


def obstacles(top: Entry, location: Location, trains: Trains, tracks: Collection[str]) -> Iterator[str]:
    is_release_1 = schema_of(top) == RELEASE_1
    for operation in dict.fromkeys(key[1] for key in trains.durations if key not in trains.optional):
        able = [facility for facility in location.facilities if operation in facility.operations]
        parts = [key for facility in able for key in facility.parts]
        places = [key for key in parts if key in tracks and location.allows(key, "sawMovementAllowed")]
        if not parts:
            yield f"no facility does {operation}"
        elif not places:
            names = listed(location.names[key] for key in parts)
            yield f"{operation} is done only on {names}, where no train may stop without sawMovementAllowed"
        elif is_release_1 and not any(_serves_in_release_1(location, facility, places) for facility in able):
            yield (
                f"release 1.2 does {operation} only at a facility that has a timeWindow, on a track that has "
                "parkingAllowed and of whose facilities it is listed first"
            )
    if is_release_1:
        yield from _of_release_1(top, location, trains)


def _serves_in_release_1(location: Location, facility: Facility, places: Collection[str]) -> bool:
    for key in facility.parts:
        is_first = next(own for own in location.facilities if key in own.parts) is facility
        if key in places and is_first and location.allows(key, "parkingAllowed"):
            return facility.window[1] > 0
    return False


def _of_release_1(top: Entry, location: Location, trains: Trains) -> Iterator[str]:
    gateways = [own.part for own in trains.going if not own.is_stock]
    if shut := [location.names[key] for key in gateways if not location.allows(key, "parkingAllowed")]:
        yield f"release 1.2 lets no move end on the gateway {listed(shut)}, which lacks parkingAllowed"
    if location.unmarked() and any(own.truth("needsElectricity", False) for own in trains.types.values()):
        yield "release 1.2 wants isElectrified on every part that an electric train runs over"
    if not top.has("trainUnitTypes"):
        return  # the solver's dialect, which the evaluator does not read
    if worded := [own.name for own in (*trains.coming, *trains.going) if not own.name[:1].isdecimal()]:
        yield f"release 1.2 wants a number as the id of {listed(worded)}"
    start, end = top.integer("startTime", 0), top.integer("endTime", 0)
    if early := [own.name for own in (*trains.coming, *trains.going) if own.written_time < start]:
        yield f"the time of {listed(early)} is before startTime"
    if late := [own.name for own in (*trains.coming, *trains.going) if own.written_time > end]:
        yield f"the time of {listed(late)} is after endTime"
    if untimed := [own.name for own in trains.going if own.is_stock and not own.written_time]:
        yield f"release 1.2 wants the outStanding {listed(untimed)} ready at its own time, which is 0"
    if (work := sum(map(sum, trains.durations.values()))) > end:
        yield f"release 1.2 refuses tasks of {work:,} s in all, which is more than endTime"
    yield from _false_alarms(trains)


def _false_alarms(trains: Trains) -> Iterator[str]:
    """Release 1.2 tests a scenario before any plan, and two of its tests refuse sound ones."""

    def types(group: list[Train], *, is_stock: bool) -> set[str]:
        return {kind for own in group if own.is_stock == is_stock for kind in trains.types_of(own)}

    shared = types(trains.going, is_stock=True) & types(trains.going, is_stock=False)
    if miscounted := sorted(
        shared & types(trains.coming, is_stock=False) - types(trains.coming, is_stock=True)
    ):
        names = listed(miscounted)
        yield f"release 1.2 miscounts {names}, which are in out and outStanding but not in inStanding"
    named = [
        own.name
        for own in trains.going
        if len(set(trains.units_of(own))) > 1
        and len({kind.split("-")[0] for kind in trains.types_of(own)}) == 1
    ]
    if named:
        yield f"release 1.2 refuses departures that name two units of one family, as do {listed(named)}"
