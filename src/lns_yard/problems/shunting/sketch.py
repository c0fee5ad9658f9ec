"""A plan's decisions without exact times: what the models and a start plan hand to the search."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Job, Movement, Piece


class Visit(NamedTuple):
    """A stay, with about the time at which the piece sets out for it."""

    track: str
    time: float
    movement: Movement | None = None


@dataclass
class Sketch:
    """What a piece lacks in `visits` and `jobs`, the search fills in. Jobs in `dropped` stay cancelled."""

    pieces: list[Piece]
    departures: Mapping[str, Piece]
    visits: dict[Piece, list[Visit]] = field(default_factory=dict)
    jobs: list[Job] = field(default_factory=list)
    dropped: list[tuple[Piece, str]] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    """Those of departures and passing trains."""
    priorities: dict[Movement | Job, float] = field(default_factory=dict)
    """For scheduling them in an order that is not that of their times."""


def first_come(instance: Instance) -> Sketch:
    """The planned matching where it holds. Otherwise each departure takes the units that came first."""
    free = sorted(instance.units, key=lambda unit: instance.arrivals[instance.arrival_of[unit]].time)
    named = {unit for departure in instance.departures.values() for unit in departure.units}
    served: dict[str, Piece] = {}
    for name, departure in sorted(instance.departures.items(), key=lambda pair: pair[1].time):
        chosen: list[str] = []
        for kind, only in zip(departure.types, departure.units, strict=True):
            able = [
                u for u in free if instance.units[u].type == kind and only in (None, u) and u not in chosen
            ]
            able.sort(
                key=lambda u: (u in named, instance.units[u].planned != name, bool(instance.units[u].planned))
            )
            chosen += able[:1]
        if len(chosen) == len(departure.types):
            served[name] = tuple(chosen)
            free = [unit for unit in free if unit not in chosen]
    return Sketch([arrival.units for arrival in instance.arrivals.values()], served)


class Origin(NamedTuple):
    """Where a search starts. The pieces in `whole` do nothing but what is pinned, and nothing new begins
    before `now`."""

    sketch: Sketch
    pinned: Sequence[Movement | Job] = ()
    whole: Sequence[Piece] = ()
    now: int = 0
