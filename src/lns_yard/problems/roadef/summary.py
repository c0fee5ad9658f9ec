"""What can be said of an instance without a search."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from lns_yard.core.formatting import counted, listed
from lns_yard.problems.base import Summary
from lns_yard.problems.roadef.exact.reach import parking_warning
from lns_yard.problems.roadef.instance import Arrival, Departure, Instance, ResourceKind
from lns_yard.problems.roadef.invariants import PARAMETERS
from lns_yard.problems.roadef.views import PLACES_SHOWN, Obstacles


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
    obstacles = Obstacles(instance)
    yield from _places_out_of_reach(obstacles)
    yield from _shortage(instance)
    by_cause = defaultdict(list)
    for name in sorted(obstacles.impossible, key=lambda name: obstacles.journeys[name].time):
        by_cause[obstacles.impossible[name].cause].append(name)
    for cause, names in by_cause.items():
        example = f"For {names[0]}: {obstacles.impossible[names[0]].text}"
        yield f"No plan covers {counted(len(names), 'event')}, {cause}: {listed(names)}. {example}"
    site = obstacles.site
    if joints := [_names(m.journeys) for m in site.movements if 0 < site.room(m) < len(m.journeys)]:
        yield f"No platform within reach is long enough for {counted(len(joints), 'joint')}: {listed(joints)}"
    if clashes := [" / ".join(_names(m.journeys) for m in clash.movements) for clash in obstacles.clashes()]:
        sets = listed((f"({clash})" for clash in clashes), 3)
        yield f"No plan covers all of {counted(len(clashes), 'set')} of events whose paths cross: {sets}"


def _places_out_of_reach(obstacles: Obstacles) -> Iterator[str]:
    if unconnected := obstacles.unconnected:
        yield (
            f"No train can reach {listed(unconnected, PLACES_SHOWN)}: no tracks lead there from a platform "
            "in use. Check the links or gates. A track group is always crossed from one side to the other."
        )
    if barred := [name for name in obstacles.cut_off if name not in unconnected]:
        yield (
            f"No train can reach {listed(barred, PLACES_SHOWN)}. Check the compatible categories, lengths, "
            "capacities and closures there and on the way."
        )
    if warning := parking_warning(obstacles.reach):
        yield warning


def _names(journeys: Sequence[Arrival | Departure]) -> str:
    return "+".join(journey.name for journey in journeys)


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
        yield f"By {instance.clock(time)}, departures outnumber units by {short}, so some stay uncovered"
