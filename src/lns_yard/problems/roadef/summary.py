"""The sizes of an instance, and the signs of trouble that need no search."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from lns_yard.files.times import format_time
from lns_yard.problems.protocol import Summary
from lns_yard.problems.roadef.instance import Arrival, Departure, InitialTrain, Instance, ResourceKind
from lns_yard.problems.roadef.invariants import PARAMETERS

NAMES_SHOWN = 5


def summarise(instance: Instance) -> Summary:
    """Parameters go by their names in parameters.csv, with durations in seconds."""
    parameters = {name: getattr(instance.parameters, field) for name, (field, _) in PARAMETERS.items()}
    return Summary(_sizes(instance), parameters, (*instance.warnings, *_troubles(instance)))


def _sizes(instance: Instance) -> dict[str, int]:
    kinds = Counter(resource.kind for resource in instance.resources.values())
    return {
        "days": instance.parameters.days,
        "arrivals": len(instance.arrivals),
        "departures": len(instance.departures),
        "initial_trains": len(instance.initial_trains),
        "linked_arrivals": sum(
            arrival.linked_departure is not None for arrival in instance.arrivals.values()
        ),
        "joint_arrivals": len(instance.joint_arrivals),
        "joint_departures": len(instance.joint_departures),
        "reuses": len(instance.reuses),
        "categories": len(instance.categories),
        "platforms": kinds[ResourceKind.PLATFORM],
        "single_tracks": kinds[ResourceKind.SINGLE_TRACK],
        "facilities": kinds[ResourceKind.FACILITY],
        "yards": kinds[ResourceKind.YARD],
        "track_groups": kinds[ResourceKind.TRACK_GROUP],
        "closures": len(instance.closures),
        "imposed_moves": len(instance.imposed_moves),
    }


def _troubles(instance: Instance) -> Iterator[str]:
    yield from _shortage(instance)
    early = [
        arrival.name
        for arrival in instance.arrivals.values()
        if arrival.time < sum(instance.resources[group].travel_time for group in arrival.sequence)
    ]
    yield from _listed("Arrivals that would enter the station before the horizon begins", early)
    yield from _listed("Departures that no unit suits even after maintenance", _unsuited(instance))


def _shortage(instance: Instance) -> Iterator[str]:
    """The moment at which departures have most outrun the units that could serve them."""
    changes = sorted(
        [(arrival.time, 1) for arrival in instance.arrivals.values()]
        + [(departure.time, -1) for departure in instance.departures.values()],
        key=lambda change: (change[0], -change[1]),
    )
    balances = accumulate(change for _, change in changes)
    lowest, time = min(zip(balances, (time for time, _ in changes), strict=True), default=(0, 0))
    if (short := -lowest - len(instance.initial_trains)) > 0:
        yield f"By {format_time(time)}, departures outnumber units by {short}, so some stay uncovered"


def _unsuited(instance: Instance) -> list[str]:
    units: list[Arrival | InitialTrain] = [*instance.arrivals.values(), *instance.initial_trains.values()]
    present = [instance.categories[name] for name in {unit.category for unit in units}]
    # A unit may bring more than its category's maximum, and a link may pass that on to any other.
    spare_dbm = max((u.dbm for u in units if u.dbm > instance.categories[u.category].max_dbm), default=0.0)
    spare_tbm = max((u.tbm for u in units if u.tbm > instance.categories[u.category].max_tbm), default=0)

    def is_suited(departure: Departure) -> bool:
        return any(
            category.name in departure.categories
            and departure.dbm <= max(category.max_dbm, spare_dbm)
            and departure.tbm <= max(category.max_tbm, spare_tbm)
            for category in present
        )

    return [departure.name for departure in instance.departures.values() if not is_suited(departure)]


def _listed(what: str, names: Sequence[str]) -> Iterator[str]:
    if names:
        more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
        yield f"{what} cannot be covered: {', '.join(names[:NAMES_SHOWN])}{more}"
