"""Packs the data of the chain model into the tables of the pricing problem."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.tables import f64, flag, i32, new_table, table_of
from lns_yard.problems.roadef.exact.assignment import SERVICES, TOLERANCE
from lns_yard.problems.roadef.exact.chain_data import STAY, ChainData
from lns_yard.problems.roadef.exact.pricing import tables as t
from lns_yard.problems.roadef.exact.pricing.tables import NONE, Network
from lns_yard.problems.roadef.instance import DAY, Arrival

LARGEST_JOINT = 4
"""Up to this size every part of a joint can be a block. With a larger one the bound counts no junctions."""

Arrays = dict[str, NDArray[Any]]


def pack_network(data: ChainData, relaxed: bool, buffer: int, forced_costs: Mapping[str, float]) -> Network:
    """See `ArcCosts` for the arguments."""
    parameters = data.parameters
    rules = {
        "uncovered_cost": parameters.uncovered_cost,
        "reuse_cost": parameters.reuse_cost,
        "dwell_cost": parameters.dwell_cost,
        "rates": [parameters.dbm_cost, parameters.tbm_cost],
        "least_turnaround": parameters.min_resource_time,
        "assembled_time": parameters.min_assembled_time,
        "relaxed": relaxed,
    }
    groups = sorted({fleet.category.group for fleet in data.fleets})
    fleets = [
        {
            "group": groups.index(fleet.category.group),
            "full": [fleet.category.max_dbm, fleet.category.max_tbm],
            "fullest": fullest,
        }
        for fleet, fullest in zip(data.fleets, data.fullest, strict=True)
    ]
    return Network(
        rules=table_of(t.Rules, [rules]),
        fleets=table_of(t.Fleet, fleets),
        last_days=_last_days(data, relaxed),
        **_trains(data, buffer, forced_costs),
        **_departures(data, forced_costs),
        **_platforms(data),
        **_blocks(data, relaxed),
    )


def _trains(data: ChainData, buffer: int, forced_costs: Mapping[str, float]) -> Arrays:
    parameters = data.parameters
    starts: dict[str | None, int] = {None: 0}
    numbers = {convoy: number for number, convoy in enumerate(data.convoys)}
    trains = []
    dwells = new_table(t.Dwell, len(data.trains))
    for train, origin in enumerate(data.origins):
        convoy = data.convoy_of[train]
        time = data.times[train]
        if isinstance(origin, Arrival):
            split = parameters.disjunction_time if len(convoy) > 1 else 0
            least = data.site.least_stay
            forced = forced_costs.get(origin.name, 0.0)
            dwells[train] = _dwell(origin.ideal_dwell, origin.max_dwell, least, split, forced)
        trains.append(
            {
                "time": time,
                "later": data.later[train],
                "feeder": data.feeder.get(train, NONE),
                "reuse": data.reuses.get(train) or NONE,
                "start": 0
                if isinstance(origin, Arrival)
                else starts.setdefault(origin.resource, len(starts)),
                "first_day": min(time // DAY, parameters.days - 1),
                "convoy": numbers[convoy],
                "place": convoy.index(train),
                "may_stay_on_platform": isinstance(origin, Arrival)
                and parameters.end - time <= origin.max_dwell,
            }
        )
    away = new_table(f64, len(starts), len(data.fleets) * len(SERVICES))
    for start, row in starts.items():
        times = [data.site.time_to_platform(fleet.category.name, start) for fleet in data.fleets]
        away[row] = np.ravel(times) + buffer
    return {"trains": table_of(t.Train, trains), "arriving": dwells, "away": away}


def _dwell(ideal: int, longest: int, least: int, coupling: int, forced_cost: float) -> tuple[float, ...]:
    return ideal, longest, least, max(min(ideal, longest), least), coupling, forced_cost


def _departures(data: ChainData, forced_costs: Mapping[str, float]) -> Arrays:
    parameters = data.parameters
    rows = []
    dwells = new_table(t.Dwell, len(data.departures))
    for number, departure in enumerate(data.departures):
        rows.append({"time": departure.time, "needs": data.need(number), "fed": data.fed.get(number, NONE)})
        is_joint = len(data.joint_of.get(number, ())) > 1
        assembly = parameters.junction_time + parameters.min_assembled_time if is_joint else 0
        forced = forced_costs.get(departure.name, 0.0)
        dwells[number] = _dwell(
            departure.ideal_dwell, departure.max_dwell, data.site.least_stay, assembly, forced
        )
    return {"departures": table_of(t.Departure, rows), "leaving": dwells}


def _platforms(data: ChainData) -> Arrays:
    sets: dict[frozenset[str], int] = {}
    entries = new_table(t.Access, len(data.trains), len(data.fleets), fill=(math.inf, 0))
    for train, origin in enumerate(data.origins):
        for fleet in data.possible_fleets(train):
            if isinstance(origin, Arrival):
                platforms = data.site.access(origin, data.fleets[fleet].category.name).platforms
            else:
                platforms = frozenset([origin.resource])
            entries[train, fleet] = data.entry_cost(train, fleet), sets.setdefault(platforms, len(sets))
    exits = new_table(t.Access, len(data.fleets), len(data.departures), fill=(math.inf, 0))
    for number, own in enumerate(data.fleets):
        for departure, access in own.accesses.items():
            exits[number, departure] = access.cost, sets.setdefault(access.platforms, len(sets))
    members = np.array([[p.name in names for p in data.site.platforms] for names in sets], float, ndmin=2)
    shared = new_table(flag, len(members), len(members), fill=members @ members.T > 0)
    return {"entries": entries, "exits": exits, "share_a_platform": shared}


def _last_days(data: ChainData, relaxed: bool) -> NDArray[Any]:
    durations = np.full((2, len(data.departures)), math.inf)
    for fleet in data.fleets:
        served = list(fleet.accesses)
        own = [[fleet.category.maintenance_time_d], [fleet.category.maintenance_time_t]]
        durations[:, served] = np.minimum(durations[:, served], own)
    durations[np.isinf(durations)] = 0
    both = durations.min(axis=0) if relaxed else durations.sum(axis=0)
    latest = data.departure_times - data.site.least_stay - np.array([0 * both, *durations, both])
    days = np.clip(latest // DAY, 0, data.parameters.days - 1)
    table: NDArray[Any] = new_table(i32, len(data.departures), len(SERVICES), fill=days.T)
    return table


def _blocks(data: ChainData, relaxed: bool) -> Arrays:
    width = max(map(len, data.convoys), default=1)
    ways = [(departure,) for departure in range(len(data.departures))]
    spans = {1: (0, len(ways))}
    orders = (1, -1) if relaxed and data.site.may_turn_round else (1,)
    leaving = [part for joint in data.joints for part in _parts(joint, relaxed)]
    for size in range(2, width + 1):
        own = [(STAY,) * size, *(part[::order] for part in leaving if len(part) == size for order in orders)]
        spans[size] = len(ways), len(ways) + len(own)
        ways += own  # type: ignore[arg-type]
    convoys = []
    blocks: list[tuple[int, ...]] = []
    for convoy in data.convoys:
        first = len(blocks)
        blocks += [(place,) for place in range(len(convoy))]
        blocks += _parts(range(len(convoy)), relaxed)
        convoys.append({"units": len(convoy), "first_block": first, "end_block": len(blocks)})
    rows = [{"units": len(b), "first_way": spans[len(b)][0], "end_way": spans[len(b)][1]} for b in blocks]
    fits = [[True] * len(SERVICES) if len(way) == 1 else _fits(data, way, relaxed) for way in ways]
    return {
        "convoys": table_of(t.Convoy, convoys),
        "convoy_trains": padded(data.convoys, width),
        "blocks": table_of(t.Block, rows),
        "block_places": padded(blocks, width),
        "ways": padded(ways, width),
        "way_fits": new_table(flag, len(ways), len(SERVICES), fill=fits),
    }


def padded(rows: Sequence[Sequence[int]], width: int | None = None) -> NDArray[Any]:
    """Rows of different lengths as a grid, filled up with NONE."""
    width = max(map(len, rows), default=0) if width is None else width
    filled = [[*row, *[NONE] * (width - len(row))] for row in rows]
    table: NDArray[Any] = new_table(i32, len(rows), width, fill=filled or None)
    return table


def _parts(joint: Sequence[int], relaxed: bool) -> Iterator[tuple[int, ...]]:
    """The members of a joint that can stay coupled. Those in between would have to be uncovered."""
    for size in range(2, len(joint) + 1):
        if relaxed and len(joint) <= LARGEST_JOINT:
            yield from combinations(joint, size)
        else:
            yield from (tuple(joint[first : first + size]) for first in range(len(joint) - size + 1))


def _fits(data: ChainData, way: Sequence[int], relaxed: bool) -> list[bool]:
    """By service, whether some facility is long enough for the coupled trains of these departures."""
    instance = data.instance
    pick = min if relaxed else max
    units = [[instance.categories[name] for name in data.departures[d].categories] for d in way]
    length = sum(pick((unit.length for unit in accepted), default=0.0) for accepted in units)
    # A stay of no duration takes no room.
    instant = any(not min(unit.maintenance_time_d, unit.maintenance_time_t) for unit in units[0])
    kinds = {
        facility.maintenance
        for facility in instance.resources.values()
        if facility.maintenance and (instant or length <= (facility.length or 0) + TOLERANCE)
    }
    return [kinds.issuperset(service) for service in SERVICES]
