"""Chooses platforms and gates for the moves of some platform stays, all at once, by a MIP.

A move has a binary for each link that it could take. Two moves that cross a track group close in time have a
binary for their order, which must then be the same on both sides. Passes that are already in the state cut
the track group into lanes, which need no binary.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.bits import WIDTH
from lns_yard.kernels.tables import as_array
from lns_yard.mip import Floats, Model, solve_mip
from lns_yard.problems.roadef.search.state.records import FIXED, NONE, PLATFORMS, STAY_SHIFT
from lns_yard.problems.roadef.search.state.reservations import reserve
from lns_yard.problems.roadef.search.state.tables import State

NODES, GAP = 30, 0.002


class Wish(NamedTuple):
    """A move to or from the platform, by any one of several corridors, each with its time of setting off."""

    call: int
    kind: int
    """A `FIXED` move must be made. A `SHUNTING` one earns its reward."""
    starts: Mapping[int, int]
    reward: float = 0.0


@dataclass
class Visit:
    """A stay on a platform. Rewards and costs are in steering units."""

    call: int
    begin: int
    end: int
    reward: float
    platform_costs: Mapping[int, float]
    wishes: list[Wish] = field(default_factory=list)


class _Crossing(NamedTuple):
    """One pass of a move that may be made. Each side has the gate of each of its columns."""

    time: int
    heading: int
    sides: tuple[dict[int, int], dict[int, int]]
    used: int
    """The column that says whether the move is made."""
    wish: Wish


class _Option(NamedTuple):
    wish: Wish
    corridor: int
    used: int
    bundles: list[dict[int, int]]
    """The column of each link."""


class PassModel:
    """`ignored` are the slots whose itineraries will be taken out."""

    def __init__(self, s: State, visits: Sequence[Visit], ignored: Container[int] = ()) -> None:
        self._s = s
        self._visits = visits
        self._ignored = ignored
        self.model = Model()
        self._platforms: list[dict[int, int]] = []
        self._options: list[list[_Option]] = []
        self._crossings: dict[int, list[_Crossing]] = defaultdict(list)
        for visit in visits:
            self._add_visit(visit)
        self._share_platforms()
        for group, crossings in self._crossings.items():
            for crossing in crossings:
                self._avoid_passes(group, crossing)
            for one, other in combinations(crossings, 2):
                if one.wish is not other.wish and self._are_close(group, one, other.time, other.heading):
                    self._keep_apart(one, other)

    def solve(self, deadline: Deadline) -> Floats | None:
        return solve_mip(self.model, deadline, nodes=NODES, gap=GAP).x

    def reserve(self, x: Floats, count: int | None = None) -> dict[int, int]:
        """Make the reservations of the first so many visits. Gives the platform of each, by its call."""
        s = self._s
        chosen = {}
        for visit, platforms, options in list(zip(self._visits, self._platforms, self._options, strict=True))[
            :count
        ]:
            place = next((place for place, column in platforms.items() if x[column]), None)
            if place is None:
                continue
            chosen[visit.call] = place
            calls = {visit.call, *(wish.call for wish in visit.wishes)}
            for call in calls:
                as_array(s.reservations)[call] = False, call == visit.call, (NONE, NONE), (0, 0)
            stay = s.stays[len(s.itineraries) * s.rules.legs + visit.call]
            stay.begin, stay.end, stay.place = visit.begin, visit.end, place
            stay.owner, stay.closure = NONE, True
            for wish, corridor, used, bundles in options:
                if x[used]:
                    s.reservations[wish.call].corridor[wish.kind] = corridor
                    s.reservations[wish.call].time[wish.kind] = wish.starts[corridor]
                    for step, columns in enumerate(bundles):
                        link = next(link for link, column in columns.items() if x[column])
                        s.reserved_links[2 * wish.call + wish.kind, step] = link
            for call in sorted(calls):
                reserve(s, call)
        return chosen

    def _add_visit(self, visit: Visit) -> None:
        model = self.model
        platforms = {
            place: model.add_column(cost - visit.reward)
            for place, cost in visit.platform_costs.items()
            if self._is_free(place, visit)
        }
        model.add_row(list(platforms.values()), upper=1)
        options = []
        for wish in visit.wishes:
            # On each platform the move is made at most once, and only if the train stands there.
            rows = {
                place: model.add_row([column], -1, lower=0 if wish.kind == FIXED else -1, upper=0)
                for place, column in platforms.items()
            }
            options += [self._add_option(wish, corridor, rows) for corridor in wish.starts]
        self._platforms.append(platforms)
        self._options.append(options)

    def _add_option(self, wish: Wish, number: int, platform_rows: Mapping[int, int]) -> _Option:
        s = self._s
        model = self.model
        corridor = s.corridors[number]
        hops = as_array(s.hops)[corridor.first_hop : corridor.first_hop + corridor.hops]
        fans = [hops[0].entry_fan, *hops["exit_fan"]]
        end = 0 if s.banks[corridor.bank[0]].kind == PLATFORMS else 1
        first_place = s.banks[corridor.bank[end]].first_place
        used = model.add_column(-wish.reward)
        bundles = []
        for step, fan in enumerate(fans):
            links = [link for link in range(WIDTH) if s.fans[fan].links >> link & 1]
            if step == end * len(hops):
                rows = {link: platform_rows.get(first_place + link) for link in links}
                columns = {link: model.add_column(0, [row]) for link, row in rows.items() if row is not None}
            else:
                columns = {link: model.add_column() for link in links}
            model.add_row([used, *columns.values()], [-1, *[1] * len(columns)], lower=0, upper=0)
            bundles.append(columns)
        for hop, entering, leaving in zip(hops, bundles, bundles[1:], strict=False):
            entry = {column: int(s.fan_gates[hop.entry_fan, link]) for link, column in entering.items()}
            exit_ = {column: int(s.fan_gates[hop.exit_fan, link]) for link, column in leaving.items()}
            sides = (exit_, entry) if hop.heading else (entry, exit_)
            time = wish.starts[number] + int(hop.offset)
            self._crossings[int(hop.group)].append(_Crossing(time, int(hop.heading), sides, used, wish))
        return _Option(wish, number, used, bundles)

    def _is_free(self, place: int, visit: Visit) -> bool:
        s = self._s
        for bucket in range(visit.begin >> STAY_SHIFT, (visit.end >> STAY_SHIFT) + 1):
            line = as_array(s.filed)[bucket * len(s.places) + place]
            for row in line[1 : line[0] + 1]:
                stay = s.stays[row]
                if stay.begin <= visit.end and visit.begin <= stay.end and stay.owner not in self._ignored:
                    return False
        return True

    def _share_platforms(self) -> None:
        """Of the visits that are under way when one begins, each platform takes one."""
        pairs = list(zip(self._visits, self._platforms, strict=True))
        for visit, platforms in pairs:
            present = [own for other, own in pairs if other.begin <= visit.begin <= other.end]
            for place in platforms:
                if len(columns := [own[place] for own in present if place in own]) > 1:
                    self.model.add_row(columns, upper=1)

    def _are_close(self, number: int, crossing: _Crossing, time: int, heading: int) -> bool:
        group = self._s.groups[number]
        window = group.headway + (group.travel if heading != crossing.heading else 0)
        return bool(abs(time - crossing.time) < window)

    def _passes_near(self, number: int, crossing: _Crossing) -> Iterator[Any]:
        s = self._s
        group = s.groups[number]
        bucket = (crossing.time + s.rules.lead) >> group.shift
        first = group.first_slot + bucket * group.bucket_size
        for other in as_array(s.passes)[first : first + s.pass_counts[group.first_bucket + bucket]]:
            if other.owner not in self._ignored and self._are_close(
                number, crossing, other.time, other.heading
            ):
                yield other

    def _avoid_passes(self, group: int, crossing: _Crossing) -> None:
        """A move is below a pass on both sides of the track group or on neither, and they share no gate."""
        for other in self._passes_near(group, crossing):
            below = []
            for gates, taken in zip(crossing.sides, other.gate.tolist(), strict=True):
                below.append([column for column, gate in gates.items() if gate < taken])
                for column, gate in gates.items():
                    if gate == taken:
                        self.model.upper[column] = 0
            weights = [1] * len(below[0]) + [-1] * len(below[1])
            self.model.add_row(below[0] + below[1], weights, lower=0, upper=0)

    def _keep_apart(self, one: _Crossing, other: _Crossing) -> None:
        """If both moves are made, one of them has the lower gate on both sides."""
        model = self.model
        orders = model.add_columns([0, 0]).tolist()
        model.add_row([*orders, one.used, other.used], [1, 1, -1, -1], lower=-1)
        for order, (lower, upper) in zip(orders, ((one, other), (other, one)), strict=True):
            for low, high in zip(lower.sides, upper.sides, strict=True):
                slack = max(low.values(), default=0) + 1
                weights = np.array([*low.values(), *(-gate for gate in high.values()), slack], float)
                model.add_row([*low, *high, order], weights, upper=slack - 1)
