"""Why a dispatching instance has no plan."""

import math
from dataclasses import replace

from lns_yard.core.formatting import listed
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.search.engine import DualBound

_STANDING = ("origin", "dest")


def suspects(instance: Instance, others: int) -> Instance:
    """The trains that begin or end in the station, with the `others` that come soonest after one of them.

    Any other train could wait until the station is empty. Leaving trains out only relaxes the rules.
    """
    standing = {name: train for name, train in instance.trains.items() if train.kind in _STANDING}

    def distance(name: str) -> float:
        gaps = (instance.trains[name].earliest - train.earliest for train in standing.values())
        return min((gap for gap in gaps if gap >= 0), default=math.inf)

    rest = sorted((name for name in instance.trains if name not in standing), key=distance)
    kept = {*standing, *rest[:others]}
    return replace(instance, trains={name: train for name, train in instance.trains.items() if name in kept})


def no_plan(instance: Instance, is_whole: bool) -> DualBound:
    """Of trains that cannot all run. With pins that is no proof."""
    who = f"{listed(instance.trains, 9)} cannot all run"
    if not is_whole:
        return DualBound(obstacle=f"With these pins, {who}, so a longer run cannot help.")
    standing = [name for name, train in instance.trains.items() if train.kind in _STANDING]
    advice = f" Check the routes of those that begin or end in the station: {listed(standing, 9)}."
    return DualBound(math.inf, f"{who}.{advice if standing else ''}")
