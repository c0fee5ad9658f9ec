"""The arc costs of the chain model: which legs there is time for, and the least that each costs."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lns_yard.mip.model import Floats, Indices
from lns_yard.problems.roadef.exact.assignment import SERVICES, TOLERANCE
from lns_yard.problems.roadef.exact.chain_data import STAY, ChainData, Leg
from lns_yard.problems.roadef.instance import DAY, Arrival, Parameters

LARGEST_JOINT = 4
"""Up to this size every part of a joint can be a block. With a larger one the bound counts no junctions."""
CACHED_ENTRIES = 20_000_000


class DwellCosts(NamedTuple):
    """For one train and fleet, by service and by the fleet's later departures."""

    dwell: Floats
    alone: NDArray[np.bool_]
    """Whether there is time for a train that leaves its convoy."""
    coupled: NDArray[np.bool_]


class Blocks(NamedTuple):
    """The ways for so many coupled trains to leave, the latest first."""

    departures: Indices
    """A row for each way, and a column for each train."""
    fits: NDArray[np.bool_]
    """By service and way, whether the facilities are long enough."""


class ArcCosts:
    """When `relaxed`, it allows every leg of every valid plan, and charges no more than that plan pays.

    Otherwise it allows time for junctions and `buffer` seconds for each way between platforms, and keeps
    only neighbours coupled and in their order, which is what a router can be expected to do.
    """

    def __init__(self, data: ChainData, *, relaxed: bool = False, buffer: int = 0) -> None:
        self.data = data
        self.relaxed = relaxed
        self.buffer = buffer
        parameters = data.parameters
        departures = data.departures
        stay = data.site.least_stay
        largest = max(map(len, [(), *data.convoys, *data.joints]))
        weight = 0 if relaxed and largest > LARGEST_JOINT else 2 if parameters.junction_cost_per_event else 1
        self.junction_cost = weight * parameters.junction_cost
        self.disjunction_cost = weight * parameters.disjunction_cost
        self._ideal = np.array([d.ideal_dwell for d in departures], float)
        self._longest = np.array([d.max_dwell for d in departures], float)
        self._best = np.maximum(np.minimum(self._ideal, self._longest), stay)
        joint = np.array([len(data.joint_of.get(index, ())) > 1 for index in range(len(departures))])
        self._assembly = joint * (parameters.junction_time + parameters.min_assembled_time)
        self.first_day = [min(time // DAY, parameters.days - 1) for time in data.times]
        self.last_day = self._last_days()
        """By service and departure, the last day on which a maintenance can begin."""
        self._dwell_costs: dict[tuple[int, int], DwellCosts] = {}
        self._cached = 0
        self._blocks: dict[int, Blocks] = {}

    def _last_days(self) -> Indices:
        data = self.data
        durations = np.full((2, len(data.departures)), math.inf)
        for fleet in data.fleets:
            own = [[fleet.category.maintenance_time_d], [fleet.category.maintenance_time_t]]
            durations[:, fleet.departures] = np.minimum(durations[:, fleet.departures], own)
        durations[np.isinf(durations)] = 0
        both = durations.min(axis=0) if self.relaxed else durations.sum(axis=0)
        latest = data.departure_times - data.site.least_stay - np.array([0 * both, *durations, both])
        return np.asarray(np.clip(latest // DAY, 0, data.parameters.days - 1), np.int64)

    def days(self, leg: Leg) -> range:
        """The days on which a leg's maintenance can begin."""
        first = self.first_day[leg.nodes[0].train]
        return range(first, max(first, int(self.last_day[leg.service, leg.departures[0]])) + 1)

    def dwell_costs(self, train: int, fleet: int) -> DwellCosts:
        if (dwell_costs := self._dwell_costs.get((train, fleet))) is None:
            dwell_costs = self._work_out(train, fleet)
            if self._cached < CACHED_ENTRIES:
                self._cached += dwell_costs.dwell.size
                self._dwell_costs[train, fleet] = dwell_costs
        return dwell_costs

    def _work_out(self, train: int, fleet_index: int) -> DwellCosts:
        data = self.data
        parameters = self.data.parameters
        site = data.site
        origin = data.origins[train]
        fleet = data.fleets[fleet_index]
        later = fleet.departures[: np.searchsorted(fleet.departures, data.later[train])]
        gap = data.departure_times[later] - data.times[train]
        stay = site.least_stay
        if isinstance(origin, Arrival):
            ideal = origin.ideal_dwell
            longest = origin.max_dwell
            least = stay
            start = None
            platforms = site.access(origin, fleet.category.name).platforms
        else:
            ideal = 0
            longest = 0
            least = 0
            start = origin.resource
            platforms = frozenset([origin.resource])
        best = max(min(ideal, longest), least)
        away = np.array(site.time_to_platform(fleet.category.name, start))[:, None] + self.buffer
        squeeze = np.clip(best + self._best[later] + away - gap, 0, best - least + self._best[later] - stay)
        dwell = abs(best - ideal) + np.abs(self._best[later] - self._ideal[later]) + squeeze
        coupled = gap >= least + away + stay
        turns = (gap >= max(least, parameters.min_resource_time)) & (
            gap <= np.maximum(longest, self._longest[later])
        )
        turns &= (fleet.platforms[: len(later)] & data.platform_mask(platforms)).any(axis=1)
        turning = np.abs(gap - ideal - self._ideal[later])
        dwell[0] = np.where(turns & (~coupled[0] | (turning < dwell[0])), turning, dwell[0])
        coupled[0] |= turns
        alone = coupled
        if not self.relaxed:
            split = parameters.disjunction_time if len(data.convoy_of[train]) > 1 else 0
            alone = gap >= max(least, split) + away + np.maximum(stay, self._assembly[later])
            alone[0] |= turns & (gap >= split + self._assembly[later])
            coupled &= gap >= parameters.min_assembled_time
        dwell[:, STAY] = 0
        alone[:, STAY] = coupled[:, STAY] = [not service for service in SERVICES]
        return DwellCosts(parameters.dwell_cost * dwell, alone, coupled)

    def parts(self, joint: Sequence[int]) -> Iterator[tuple[int, ...]]:
        """The members of a joint that can be a block. Those in between would have to be uncovered."""
        for size in range(2, len(joint) + 1):
            if self.relaxed and len(joint) <= LARGEST_JOINT:
                yield from combinations(joint, size)
            else:
                yield from (tuple(joint[first : first + size]) for first in range(len(joint) - size + 1))

    def blocks(self, size: int) -> Blocks:
        if size not in self._blocks:
            data = self.data
            orders = (1, -1) if self.relaxed and data.site.may_turn_round else (1,)
            parts = [part for joint in data.joints for part in self.parts(joint) if len(part) == size]
            ways = [(STAY,) * size, *(part[::order] for part in parts for order in orders)]
            self._blocks[size] = Blocks(np.array(ways), np.array([self._fits(way) for way in ways]).T)
        return self._blocks[size]

    def _fits(self, way: Sequence[int]) -> list[bool]:
        instance = self.data.instance
        pick = min if self.relaxed else max
        units = [[instance.categories[name] for name in self.data.departures[d].categories] for d in way]
        length = sum(pick((unit.length for unit in accepted), default=0.0) for accepted in units)
        # A stay of no duration takes no room.
        instant = any(not min(unit.maintenance_time_d, unit.maintenance_time_t) for unit in units[0])
        kinds = {
            facility.maintenance
            for facility in instance.resources.values()
            if facility.maintenance and (instant or length <= (facility.length or 0) + TOLERANCE)
        }
        return [kinds.issuperset(service) for service in SERVICES]

    def terms(self, leg: Leg, parameters: Parameters) -> tuple[float, float, float, float, float]:
        """What a leg adds to the empty plan's cost: uncovered, maintenance, dwell, platform and reuse."""
        data = self.data
        covered = 0
        maintenance = 0.0
        dwell = 0.0
        platform = 0.0
        reused = 0
        for node, departure in zip(leg.nodes, leg.departures, strict=True):
            fleet = data.fleets[node.fleet]
            place = int(fleet.departures.searchsorted(departure))
            covered += 1 + int(departure != STAY)
            maintenance += parameters.dbm_cost * node.dbm * (leg.service & 1)
            maintenance += parameters.tbm_cost * node.tbm * (leg.service >> 1)
            dwell += self.dwell_costs(node.train, node.fleet).dwell.item(leg.service, place)
            platform += data.entry_cost(node.train, node.fleet) + fleet.platform_costs.item(place)
            if data.reuses.get(node.train) == departure:
                reused += 1
        return (
            -parameters.uncovered_cost * covered,
            maintenance,
            dwell,
            platform,
            -parameters.reuse_cost * reused,
        )
