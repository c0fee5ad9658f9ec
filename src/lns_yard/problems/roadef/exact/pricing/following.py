"""Completes the chains of new legs, since the master can use a leg only together with a way on from it."""

import math

from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.problems.roadef.exact.pricing.costs import find_cheapest_days
from lns_yard.problems.roadef.exact.pricing.labels import front_value, waste
from lns_yard.problems.roadef.exact.pricing.offers import is_offered, list_candidates, make_offers, pick_legs
from lns_yard.problems.roadef.exact.pricing.tables import NONE, Member, Pricing


@entry
def follow_legs(p: Pricing, first: int, end: int, width: int, slack: float) -> None:
    """Add the best way on from each condition that these legs lead to, unless a known one does as well."""
    for leg in range(first, end):
        for column in range(width):
            member = p.legs[leg, column]
            has_room = p.totals.nodes + width <= len(p.nodes)
            if has_room and _returns(p, member) and not _has_substitute(p, member, slack):
                _follow(p, leg, width, p.trains[p.departures[member.departure].fed].convoy)


@inlined
def _returns(p: Pricing, member: Member) -> bool:
    """Whether the unit comes back as a linked arrival that can be covered."""
    if member.train == NONE:
        return False
    fed = p.departures[member.departure].fed
    return fed != NONE and p.entries[fed, member.fleet].cost < math.inf


@inlined
def _reserves_on_return(p: Pricing, member: Member) -> tuple[float, float]:
    full = p.fleets[member.fleet].full
    needs = p.departures[member.departure].needs
    dbm = full[0] if member.service & 1 else member.dbm
    tbm = full[1] if member.service & 2 else member.tbm
    return dbm - needs[0], tbm - needs[1]


@kernel
def _has_substitute(p: Pricing, member: Member, slack: float) -> bool:
    """Whether a known condition, no better than the returning unit's, does as well but for `slack`."""
    train = p.departures[member.departure].fed
    dbm, tbm = _reserves_on_return(p, member)
    wanted = front_value(p, train, member.fleet, dbm, tbm) + slack
    number = p.trains[train].first_node
    while number != NONE:
        node = p.nodes[number]
        if not node.own and node.fleet == member.fleet and node.dbm <= dbm and node.tbm <= tbm:
            surplus = waste(p, 3, dbm - node.dbm, tbm - node.tbm)
            if surplus + front_value(p, train, node.fleet, node.dbm, node.tbm) <= wanted:
                return True
        number = node.successor
    return False


@kernel
def _node_on_return(p: Pricing, member: Member) -> int:
    """The node of the unit as it comes back. It is added if it is new."""
    train = p.departures[member.departure].fed
    dbm, tbm = _reserves_on_return(p, member)
    number = p.trains[train].first_node
    while number != NONE:
        node = p.nodes[number]
        if not node.own and node.fleet == member.fleet and node.dbm == dbm and node.tbm == tbm:
            return number
        number = node.successor
    number = p.totals.nodes
    p.totals.nodes += 1
    node = p.nodes[number]
    node.train = train
    node.fleet = member.fleet
    node.dbm = dbm
    node.tbm = tbm
    node.own = False
    node.price = 0.0
    node.successor = p.trains[train].first_node
    p.trains[train].first_node = number
    return number


@kernel
def _follow(p: Pricing, leg: int, width: int, number: int) -> None:
    """Add a leg for the units of a leg that return in one convoy: as blocks if that pays, or else alone."""
    convoy = p.convoys[number]
    lead = p.convoy_trains[number, 0]
    find_cheapest_days(p, lead)
    for place in range(convoy.units):
        p.offered[place] = False
    apart = 0.0
    for column in range(width):
        member = p.legs[leg, column]
        if _returns(p, member):
            train = p.departures[member.departure].fed
            if p.trains[train].convoy == number:
                make_offers(p, train, _node_on_return(p, member))
                apart += _cheapest(p, lead, convoy.first_block + p.trains[train].place)
    picked = 0
    for block in range(convoy.first_block + convoy.units, convoy.end_block):
        if is_offered(p, block):
            picked += pick_legs(p, lead, block, apart, 1)
    if not picked:
        for place in range(convoy.units):
            if p.offered[place]:
                pick_legs(p, lead, convoy.first_block + place, math.inf, 1)


@kernel
def _cheapest(p: Pricing, train: int, block: int) -> float:
    """The least reduced cost of a block by any way."""
    least = math.inf
    for number in range(list_candidates(p, train, block, math.inf)):
        least = min(least, p.candidates[number].cost)
    return least
