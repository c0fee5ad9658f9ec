"""The station's graph in the form that the router searches: banks, corridors and ways.

A *bank* is a set of parallel tracks with the same neighbours at both ends, or one yard, or the outside.
A *bundle* is the links between two neighbours. Neither has more members than a mask has bits; larger ones
are cut into several, which is why the search has no limit on places or gates. A *corridor* runs from one
bank to another without a stop. A *way* is a few corridors with short stops between them.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple, TypeVar

from lns_yard.kernels.bits import WIDTH
from lns_yard.problems.roadef.instance import Category, Gate, Instance, Resource, ResourceKind

Item = TypeVar("Item")

SIDES = "AB"
_ALTERNATIVES = 3  # paths kept through any one point, so that a meshed station does not explode
_MAX_STOPS = 3  # stops on one way
_MAX_DETOUR = 4  # how much longer than the shortest a way may be, in the units of `Way.effort`


class End(NamedTuple):
    """One side (0 for A, 1 for B) of a bank, given by number, or of a track group, given by name."""

    node: int | str
    side: int


class Link(NamedTuple):
    """Two gates that touch. `bit` stands for the link in masks; for a track it is the track's own bit."""

    bit: int
    start: Gate
    finish: Gate


@dataclass(frozen=True, eq=False)
class Bundle:
    """The links from one end to another. `twin` names the same links in the other direction."""

    start: End
    finish: End
    links: tuple[Link, ...]
    part: int

    @property
    def twin(self) -> tuple[End, End, int]:
        return self.finish, self.start, self.part


@dataclass(frozen=True)
class Bank:
    """Places that the router treats together. The outside has none."""

    places: tuple[Resource, ...]

    @property
    def kind(self) -> ResourceKind | None:
        """The kind of the first place. Facilities and single tracks may share a bank."""
        return self.places[0].kind if self.places else None

    @property
    def pooled(self) -> bool:
        """Whether all its gates lead to the same place."""
        return self.kind in (None, ResourceKind.YARD)


@dataclass(frozen=True)
class Corridor:
    """Bundles with a track group between each two."""

    bundles: tuple[Bundle, ...]

    @cached_property
    def groups(self) -> tuple[str, ...]:
        return tuple(str(bundle.finish.node) for bundle in self.bundles[:-1])

    @property
    def origin(self) -> int:
        return int(self.bundles[0].start.node)

    @property
    def target(self) -> int:
        return int(self.bundles[-1].finish.node)

    @property
    def origin_side(self) -> int:
        return self.bundles[0].start.side

    @property
    def target_side(self) -> int:
        return self.bundles[-1].finish.side

    @property
    def flips(self) -> bool:
        """Whether coupled trains stand in the opposite order afterwards, counted from side A."""
        return sum(bundle.start.side == bundle.finish.side for bundle in self.bundles) % 2 == 1


class Way(NamedTuple):
    """Corridors with a stop between each two. `effort` counts track groups, stops and reversals."""

    effort: int
    corridors: tuple[Corridor, ...]


class _Access(NamedTuple):
    """What one category may use. Categories with equal access share their ways."""

    banks: frozenset[int]
    groups: frozenset[str]


class Layout:
    """The banks of an instance, platforms first and the outside last, and the paths between them."""

    def __init__(self, instance: Instance) -> None:
        self.resources = instance.resources
        self.banks = [*_banks(instance), Bank(())]
        self.outside = len(self.banks) - 1
        self.seats = {
            place.name: (number, bit)
            for number, bank in enumerate(self.banks)
            for bit, place in enumerate(bank.places)
        }
        self.bundles: dict[End, list[Bundle]] = defaultdict(list)
        self._named: dict[tuple[End, End, int], Bundle] = {}
        for bundle in self._bundles():
            self.bundles[bundle.start].append(bundle)
            self._named[bundle.start, bundle.finish, bundle.part] = bundle
        self._accesses = list(dict.fromkeys(map(self._access, instance.categories.values())))

    def reverse(self, corridor: Corridor) -> Corridor:
        """The same corridor in the other direction."""
        return Corridor(tuple(self._named[bundle.twin] for bundle in reversed(corridor.bundles)))

    def duration(self, corridor: Corridor) -> int:
        """Seconds from leaving one bank to entering the other."""
        return sum(self.resources[group].travel_time for group in corridor.groups)

    def approaches(self, sequence: Sequence[str]) -> list[Corridor]:
        """The corridors from the outside through exactly these track groups to a bank of platforms."""
        paths: list[tuple[Bundle, ...]] = [(bundle,) for bundle in self.bundles[End(self.outside, 0)]]
        for group in sequence:
            arrived = [path for path in paths if path[-1].finish.node == group]
            paths = [(*path, bundle) for path in arrived for bundle in self._onward(path[-1])]
        ended = [Corridor(path) for path in paths if isinstance(path[-1].finish.node, int)]
        return [corridor for corridor in ended if self.banks[corridor.target].kind is ResourceKind.PLATFORM]

    def ways(self) -> dict[tuple[int, int], list[Way]]:
        """The few best ways between any two banks, for any category, least effort first."""
        found: dict[tuple[int, int], dict[Way, None]] = defaultdict(dict)
        for access in self._accesses:
            corridors = {bank: self._corridors(bank, access) for bank in sorted(access.banks)}
            for origin in corridors:
                for way in _ways_from(origin, corridors):
                    found[origin, way.corridors[-1].target][way] = None
        return {pair: sorted(ways, key=lambda way: way.effort) for pair, ways in found.items()}

    def _access(self, category: Category) -> _Access:
        def admits(resource: Resource) -> bool:
            too_short = resource.length is not None and resource.length < category.length
            return category.name in resource.categories and not too_short

        return _Access(
            frozenset(number for number, bank in enumerate(self.banks) if any(map(admits, bank.places))),
            frozenset(
                name for name, group in self.resources.items() if name not in self.seats and admits(group)
            ),
        )

    def _onward(self, bundle: Bundle) -> list[Bundle]:
        """The bundles that leave the track group which this one enters."""
        return self.bundles[End(bundle.finish.node, 1 - bundle.finish.side)]

    def _corridors(self, bank: int, access: _Access) -> list[Corridor]:
        serial, visits, found = count(), Counter[End](), []
        queue: list[tuple[int, int, tuple[Bundle, ...]]]
        queue = [(0, next(serial), (bundle,)) for side in (0, 1) for bundle in self.bundles[End(bank, side)]]
        while queue:
            seconds, _, path = heapq.heappop(queue)
            node = path[-1].finish.node
            if isinstance(node, int):
                found += [Corridor(path)] if node in access.banks else []
                continue
            visits[path[-1].finish] += 1
            looped = any(bundle.finish.node == node for bundle in path[:-1])
            if node in access.groups and not looped and visits[path[-1].finish] <= _ALTERNATIVES:
                for bundle in self._onward(path[-1]):
                    arrival = seconds + self.resources[node].travel_time
                    heapq.heappush(queue, (arrival, next(serial), (*path, bundle)))
        return found

    def _end(self, resource: str, gate: Gate) -> End:
        return End(self.seats[resource][0] if resource in self.seats else resource, SIDES.index(gate.side))

    def _bundles(self) -> Iterator[Bundle]:
        touching: dict[tuple[End, End], list[tuple[int | None, Gate, Gate]]] = defaultdict(list)
        for name, resource in self.resources.items():
            for gate, neighbour in sorted(resource.gates.items()):
                here = self._end(name, gate)
                there = self._end(*neighbour) if neighbour else End(self.outside, 0)
                if (there, here) not in touching and (neighbour or name not in self.seats):
                    bit = self._track_bit(name, neighbour[0] if neighbour else "")
                    touching[here, there].append((bit, gate, neighbour[1] if neighbour else gate))
        for (here, there), pairs in touching.items():
            for part, some in enumerate(_chunks(pairs)):
                links = [Link(n if bit is None else bit, *gates) for n, (bit, *gates) in enumerate(some)]
                yield Bundle(here, there, tuple(links), part)
                yield Bundle(there, here, tuple(Link(bit, b, a) for bit, a, b in links), part)

    def _track_bit(self, *names: str) -> int | None:
        seats = [self.seats[name] for name in names if name in self.seats]
        return next((bit for bank, bit in seats if not self.banks[bank].pooled), None)


def _chunks(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    return (items[start : start + WIDTH] for start in range(0, len(items), WIDTH))


def _banks(instance: Instance) -> list[Bank]:
    alike: dict[object, list[Resource]] = defaultdict(list)
    for place in instance.resources.values():
        if place.kind is ResourceKind.TRACK_GROUP:
            continue
        wiring = sorted((gate.side, to[0], to[1].side) for gate, to in place.gates.items() if to)
        plain = all(instance.resources[name].kind is ResourceKind.TRACK_GROUP for _, name, _ in wiring)
        shares = plain and place.kind is not ResourceKind.YARD
        alike[(place.kind is ResourceKind.PLATFORM, *wiring) if shares else place.name].append(place)
    banks = [Bank(tuple(some)) for places in alike.values() for some in _chunks(_side_by_side(places))]
    return sorted(banks, key=lambda bank: bank.kind is not ResourceKind.PLATFORM)


def _side_by_side(places: Iterable[Resource]) -> list[Resource]:
    return sorted(places, key=lambda place: [to[1].number for _, to in sorted(place.gates.items()) if to])


def _ways_from(origin: int, corridors: dict[int, list[Corridor]]) -> Iterator[Way]:
    """Best first. No bank is visited twice, but a way may lead back to its origin."""
    serial, visits, least = count(), Counter[tuple[int, int, int]](), dict[int, int]()
    queue: list[tuple[int, int, tuple[Corridor, ...]]]
    queue = sorted((len(corridor.groups), next(serial), (corridor,)) for corridor in corridors[origin])
    while queue:
        effort, _, path = heapq.heappop(queue)
        last = path[-1]
        point = (path[0].origin_side, last.target, last.target_side)
        visits[point] += 1
        if visits[point] > _ALTERNATIVES or effort > least.setdefault(last.target, effort) + _MAX_DETOUR:
            continue
        yield Way(effort, path)
        if last.target == origin or len(path) > _MAX_STOPS:
            continue
        for corridor in corridors[last.target]:
            if all(corridor.target != before.target for before in path):
                more = len(corridor.groups) + 1 + (corridor.origin_side == last.target_side)
                heapq.heappush(queue, (effort + more, next(serial), (*path, corridor)))
