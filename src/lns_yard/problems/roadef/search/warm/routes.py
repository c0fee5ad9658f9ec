"""Turns a schedule into the search's terms: stays, and between them corridors with their links."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from lns_yard.problems.roadef.instance import Gate
from lns_yard.problems.roadef.plan import EventKind
from lns_yard.problems.roadef.schedules import Schedule, Visit, VisitReader
from lns_yard.problems.roadef.search.state.layout import SIDES, Bundle, Corridor, End, may_meet_itself
from lns_yard.problems.roadef.search.state.network import Network
from lns_yard.problems.roadef.search.state.records import NONE


class Move(NamedTuple):
    """The corridor is NONE at the edge of the horizon."""

    time: int
    corridor: int
    links: tuple[int, ...]


class Route(NamedTuple):
    """Move i leads to place i. `split` counts stays from the first and `join` from the last."""

    places: tuple[int, ...]
    moves: tuple[Move, ...]
    split: int
    join: int


class RouteReader:
    """Tells the network of each corridor and of the longest route, so it must run before packing."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._layout = network.layout
        self._visits = VisitReader(network.instance)
        self._links: dict[tuple[End, Gate | None, End, Gate | None], tuple[Bundle, int]] = {
            (bundle.start, link.start, bundle.finish, link.finish): (bundle, link.bit)
            for bundles in self._layout.bundles.values()
            for bundle in bundles
            for link in bundle.links
        }

    def route(self, events: Schedule) -> Route | None:
        """None if the events do not follow the station's tracks."""
        visits = self._visits.visits(events)
        stops = [number for number, visit in enumerate(visits) if visit.resource in self._layout.seats]
        if not stops:
            return None
        padded: list[Visit | None] = [None, *visits, None]
        edges = [0, *(number + 1 for number in stops), len(visits) + 1]
        moves = [move for a, b in pairwise(edges) if (move := self._move(padded[a : b + 1]))]
        if len(moves) <= len(stops):
            return None
        self._network.most_stays = max(self._network.most_stays, len(stops))
        stays = [visits[number] for number in stops]
        splits = [index for index, stay in enumerate(stays) if stay.has(EventKind.BEGIN_DISJUNCTION)]
        joins = [index for index, stay in enumerate(stays[::-1]) if stay.has(EventKind.BEGIN_JUNCTION)]
        places = tuple(self._network.place_numbers[stay.resource] for stay in stays)
        return Route(places, tuple(moves), max(splits, default=0), max(joins, default=0))

    def _move(self, path: Sequence[Visit | None]) -> Move | None:
        """From one stay to the next. None stands for the outside."""
        first = path[0]
        last = path[-1]
        groups = [visit for visit in path[1:-1] if visit]
        time = first.end if first else 0  # a move into the station is timed by its arrival
        if not groups and not (first and last):
            return Move(time, NONE, ())
        if first and last:
            loops = may_meet_itself([self._layout.resources[visit.resource] for visit in groups])
            if loops or not 0 <= time <= self._network.instance.parameters.end:
                return None
        if any(not visit.entry or not visit.exit or visit.entry.side == visit.exit.side for visit in groups):
            return None
        steps = [step for pair in pairwise(path) if (step := self._links.get(self._key(*pair)))]
        if len(steps) <= len(groups):
            return None
        bundles, links = zip(*steps, strict=True)
        return Move(time, self._network.number(Corridor(bundles)), links)

    def _key(self, here: Visit | None, there: Visit | None) -> tuple[End, Gate | None, End, Gate | None]:
        """A link to the outside has its one gate at both ends."""
        way_out = here.exit if here else None
        way_in = there.entry if there else None
        return self._end(here, way_out), way_out or way_in, self._end(there, way_in), way_in or way_out

    def _end(self, visit: Visit | None, gate: Gate | None) -> End:
        if visit is None:
            return End(self._layout.outside, 0)
        seat = self._layout.seats.get(visit.resource)
        return End(seat[0] if seat else visit.resource, SIDES.index(gate.side) if gate else NONE)
