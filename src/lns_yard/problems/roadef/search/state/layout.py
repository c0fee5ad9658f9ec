"""The station's graph in the form that the router searches: banks and corridors.

A *bank* is a set of parallel tracks with the same neighbours at both ends, or one yard, or the outside.
A *bundle* is the links between two neighbours. Neither has more members than a mask has bits; larger ones
are cut into several, which is why the search has no limit on places or gates. A *corridor* runs from one
bank to another without a stop.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple, TypeVar

from lns_yard.problems.roadef.instance import Category, Gate, Instance, Resource, ResourceKind

Item = TypeVar("Item")

SIDES = "AB"
WIDTH = 63  # of a mask in the kernels, which are not imported, since `info` and `explain` need no compiler
ALTERNATIVES = 3  # paths kept through any one point, so that a meshed station does not explode

Nodes = frozenset[int | str]
"""Banks, by number, and track groups, by name."""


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

    @cached_property
    def origin(self) -> int:
        return int(self.bundles[0].start.node)

    @cached_property
    def target(self) -> int:
        return int(self.bundles[-1].finish.node)

    @cached_property
    def origin_side(self) -> int:
        return self.bundles[0].start.side

    @cached_property
    def target_side(self) -> int:
        return self.bundles[-1].finish.side

    @property
    def flips(self) -> bool:
        """Whether coupled trains stand in the opposite order afterwards, counted from side A."""
        return sum(bundle.start.side == bundle.finish.side for bundle in self.bundles) % 2 == 1


class Layout:
    """The banks of an instance, platforms first and the outside last, and the corridors between them."""

    def __init__(self, instance: Instance) -> None:
        self.resources = instance.resources
        self._parameters = instance.parameters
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
        self._corridors: dict[tuple[int, frozenset[str], bool], list[Corridor]] = {}
        self._known: dict[tuple[Bundle, ...], Corridor] = {}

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

    def access(self, convoy: Sequence[Category]) -> Nodes:
        """The banks and track groups that take these units, coupled."""
        names = {unit.name for unit in convoy}
        length = sum(unit.length for unit in convoy)

        def admits(resource: Resource) -> bool:
            too_short = resource.length is not None and resource.length < length - 1e-9
            too_small = resource.capacity is not None and resource.capacity < len(convoy)
            return names <= resource.categories and not too_short and not too_small

        banks = [number for number, bank in enumerate(self.banks) if any(map(admits, bank.places))]
        groups = [name for name, group in self.resources.items() if name not in self.seats and admits(group)]
        return frozenset([*banks, *groups])

    def least_stop(self, turns: bool) -> int:
        """The shortest stay between two corridors."""
        return max(1, self._parameters.min_resource_time, self._parameters.reversal_time if turns else 0)

    def may_stop(self, bank: int, turns: bool) -> bool:
        """Whether that stay is within a platform's dwell limit."""
        is_platform = self.banks[bank].kind is ResourceKind.PLATFORM
        return not is_platform or self.least_stop(turns) <= self._parameters.max_dwell_time

    def _onward(self, bundle: Bundle) -> list[Bundle]:
        """The bundles that leave the track group which this one enters."""
        return self.bundles[End(bundle.finish.node, 1 - bundle.finish.side)]

    def corridors(self, bank: int, nodes: Nodes, *, loops: bool) -> list[Corridor]:
        """The quickest few from a bank to each other within `nodes`. A loop crosses a track group twice."""
        key = bank, frozenset(node for node in nodes if isinstance(node, str)), loops
        if key not in self._corridors:
            self._corridors[key] = list(self._find_corridors(*key))
        return [corridor for corridor in self._corridors[key] if corridor.target in nodes]

    def _find_corridors(self, bank: int, groups: frozenset[str], loops: bool) -> Iterator[Corridor]:
        serial = count()
        visits = Counter[End]()
        queue: list[tuple[int, int, tuple[Bundle, ...]]]
        queue = [(0, next(serial), (bundle,)) for side in (0, 1) for bundle in self.bundles[End(bank, side)]]
        while queue:
            seconds, _, path = heapq.heappop(queue)
            node = path[-1].finish.node
            if isinstance(node, int):
                yield self._known.setdefault(path, Corridor(path))
                continue
            if any(bundle.finish.node == node for bundle in path[:-1]):
                crossed = [self.resources[str(bundle.finish.node)] for bundle in path]
                if not loops or may_meet_itself(crossed):
                    continue
            visits[path[-1].finish] += 1
            if node in groups and visits[path[-1].finish] <= ALTERNATIVES:
                for bundle in self._onward(path[-1]):
                    arrival = seconds + self.resources[node].travel_time
                    heapq.heappush(queue, (arrival, next(serial), (*path, bundle)))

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


def may_meet_itself(groups: Sequence[Resource]) -> bool:
    """Whether a move crosses a track group twice within a headway. The search does not test for that."""
    time = 0
    free_from = dict[str, int]()
    for group in groups:
        if time < free_from.get(group.name, 0):
            return True
        free_from[group.name] = time + group.travel_time + group.headway
        time += group.travel_time
    return False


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
