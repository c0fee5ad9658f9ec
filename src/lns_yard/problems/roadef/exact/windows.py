"""Cut a scope out of the duties for a whole instance, so that any answer for it fits back in."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from lns_yard.problems.roadef.exact.assignment import Condition, Duty, Return, Scope
from lns_yard.problems.roadef.exact.chain_data import ChainData
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import DAY, Arrival


def cut_window(
    site: Site, duties: Mapping[str, Duty], trains: Iterable[str]
) -> tuple[Scope, dict[str, Duty]]:
    """The scope of these trains, and its incumbent. It grows to whole joints.

    It has their departures, and the uncovered ones that they suit up to a day after the last of them comes.
    """
    instance = site.instance
    units = conditions_of(site, duties)
    server = {duty.departure: train for train, duty in duties.items() if duty.departure}
    trains = list(trains)
    times = [_time(site, train) for train in trains]
    categories = {units[train].category for train in trains}
    uncovered = [
        departure.name
        for departure in instance.departures.values()
        if departure.name not in server
        and min(times) <= departure.time <= max(times) + DAY
        and any(site.access(departure, name).platforms for name in categories & departure.categories)
    ]
    inside, departures = _close(site, duties, server, trains, uncovered)
    outside = {train: duty for train, duty in duties.items() if train not in inside}
    used = Counter(day for duty in outside.values() for day in duty.maintenance.values())
    given = {train: units[train] for train in inside}
    returns = {
        name: Return(
            frozenset([units[arrival.train].category]), *_reserves(site, outside, given, arrival.train)
        )
        for name in departures
        if (arrival := site.linked_arrival.get(name)) and arrival.train in outside
    }
    scope = Scope(
        given,
        departures,
        [instance.parameters.max_maintenances_per_day - used[day] for day in range(instance.parameters.days)],
        returns,
        {site.origins[train].name for train in outside} | (server.keys() - departures),
    )
    return scope, {train: duty for train, duty in duties.items() if train in inside}


def fleet_windows(data: ChainData, size: int, shift: int = 0) -> Iterator[list[str]]:
    """Runs of `size` trains that compete for the same departures, earliest first, overlapping by a third."""
    family = list(range(len(data.fleets)))
    for departure, fleets in data.fleets_at.items():
        if departure:
            merged = {family[fleet] for fleet in fleets}
            family = [min(merged) if known in merged else known for known in family]
    members = defaultdict(list)
    for node in data.own:
        members[family[node.fleet]].append(node.train)
    stride = max(1, 2 * size // 3)
    runs = [
        trains[max(first, 0) : first + size]
        for trains in members.values()
        for first in range(-(shift % stride), max(1, len(trains) - size + stride), stride)
    ]
    return ([data.trains[train] for train in run] for run in sorted(runs))


def _time(site: Site, train: str) -> int:
    origin = site.origins[train]
    return origin.time if isinstance(origin, Arrival) else 0


def conditions_of(site: Site, duties: Mapping[str, Duty]) -> dict[str, Condition]:
    """The condition in which each train comes under these duties."""
    instance = site.instance
    units = dict(Scope.whole(site.instance).trains)
    for train in sorted(duties, key=lambda train: _time(site, train)):
        duty, (name, dbm, tbm) = duties[train], units[train]
        if duty.departure in site.linked_arrival:
            category = instance.categories[name]
            journey = instance.departures[duty.departure]
            dbm = category.max_dbm if "D" in duty.maintenance else dbm
            tbm = category.max_tbm if "T" in duty.maintenance else tbm
            units[site.linked_arrival[journey.name].train] = Condition(
                name, dbm - journey.dbm, tbm - journey.tbm
            )
    return units


def _close(
    site: Site,
    duties: Mapping[str, Duty],
    server: Mapping[str, str],
    trains: Collection[str],
    free: Collection[str],
) -> tuple[set[str], set[str]]:
    inside: set[str] = set()
    departures: set[str] = set()
    new_trains, new_departures = set(trains), set(free)
    while new_trains or new_departures:
        inside |= new_trains
        departures |= new_departures
        arrivals = [origin.name for train in new_trains if isinstance(origin := site.origins[train], Arrival)]
        partners = [j for name in (*arrivals, *new_departures) for j in site.movement_of[name].journeys]
        served = {duty.departure for train in new_trains if (duty := duties.get(train)) and duty.departure}
        new_trains = {server[name] for name in new_departures if name in server}
        new_trains = (new_trains | {j.train for j in partners if isinstance(j, Arrival)}) - inside
        new_departures = (served | {j.name for j in partners if not isinstance(j, Arrival)}) - departures
    return inside, departures


def _reserves(
    site: Site, outside: Mapping[str, Duty], inside: Mapping[str, Condition], train: str
) -> tuple[float, int]:
    """The least DBM and TBM for a train's chain. If it leads back in, the scope's condition must hold."""
    chain = []
    dbm = 0.0
    tbm = 0
    while (duty := outside.get(train)) and duty.departure:
        chain.append((duty, site.instance.departures[duty.departure]))
        if (arrival := site.linked_arrival.get(duty.departure)) is None:
            break
        if (train := arrival.train) in inside:
            _, dbm, tbm = inside[train]
    for duty, journey in reversed(chain):
        dbm = 0.0 if "D" in duty.maintenance else dbm + journey.dbm
        tbm = 0 if "T" in duty.maintenance else tbm + journey.tbm
    return dbm, tbm
