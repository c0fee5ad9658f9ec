"""What can be said of a yard without a search."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import accumulate
from threading import Event

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import counted, listed
from lns_yard.problems.base import Bound, Summary
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.matching import bound_parts
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.trains import formation_of, make_of


def summarise(instance: Instance) -> Summary:
    network = Network(instance)
    layout = instance.layout
    sizes = {
        "arrivals": len(instance.arrivals),
        "units": len(instance.units),
        "departures": len(instance.departures),
        "tasks": sum(len(unit.tasks) for unit in instance.units.values()),
        "crews": len(instance.crews),
        "passing trains": len(instance.passing),
        "tracks": len(layout.tracks),
        "platforms": len(layout.platforms),
        "circuits": len(layout.circuits),
        "paths": len(network.paths),
        "closures": len(layout.closures),
    }
    parameters = {name: float(own) for name, own in asdict(instance.parameters).items() if name != "locking"}
    parameters |= {f"weights.{name}": own for name, own in instance.weights._asdict().items()}
    return Summary(
        sizes, parameters, (*instance.warnings, *_troubles(instance, Estimates(instance, network)))
    )


def _troubles(instance: Instance, estimates: Estimates) -> Iterator[str]:
    yield from (obstacle.rstrip(".") for obstacle in estimates.obstacles())
    if instance.units and (unreachable := estimates.reach.unreachable_tracks()):
        yield f"No train can reach {listed(unreachable)}: check the links, lengths, types and max_reversals"
    if stranded := [name for name, seconds in estimates.going.items() if seconds == math.inf]:
        yield f"No plan serves {listed(stranded)}: no track that takes it has an open path to its platform"
    wanted = Counter(kind for departure in instance.departures.values() for kind in departure.types)
    for kind, short in (wanted - Counter(unit.type for unit in instance.units.values())).items():
        yield f"The departures need {counted(short, 'unit')} of the type {kind} more than arrive"
    undone = [
        o for name, unit in instance.units.items() for o in unit.tasks if not estimates.hosts((name,), o)
    ]
    for operation, count in Counter(undone).items():
        yield f"No crew can do {operation} on a track in reach within its shift, for {counted(count, 'unit')}"
    changes = [
        (own.time, formation_of(instance, own.units).centimetres) for own in instance.arrivals.values()
    ]
    changes += [
        (d.time, -make_of(instance, d.types).centimetres) for d in instance.departures.values() if d.platform
    ]
    changes.sort()
    peak, time = max(
        zip(accumulate(step for _, step in changes), (t for t, _ in changes), strict=True), default=(0, 0)
    )
    if peak / 100 > (room := sum(track.length for track in instance.layout.tracks.values())):
        when = instance.clock(time)
        yield f"At {when}, {peak / 100:g} m of trains are there, and the tracks have {room:g} m"


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    return map(Bound, bound_parts(Estimates(instance, Network(instance)), Deadline(stop=stop)))
