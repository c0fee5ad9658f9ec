"""One round of pricing: a sweep back through time that proves a Lagrangian bound and picks new legs.

The trains of a block are priced one by one, each with a share of what the block earns. Any shares that add
up give a valid bound, and they are chosen to leave no train with a gain that its partners would lose.
"""

import math

from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.exact.chain_data import STAY
from lns_yard.problems.roadef.exact.pricing.costs import dwell_cost, find_cheapest_days, pair_cost, slot_price
from lns_yard.problems.roadef.exact.pricing.labels import add_label, store_front, waste
from lns_yard.problems.roadef.exact.pricing.offers import (
    block_charge,
    furthest_departure,
    make_offers,
    offer_of,
    pick_legs,
)
from lns_yard.problems.roadef.exact.pricing.tables import NONE, SERVICE_COUNT, Pricing

HUGE = 1e15
"""Stands for an infinite reduced cost where shares are worked out."""


@entry
def sweep_convoys(p: Pricing, first: int, end: int, threshold: float, width: int) -> None:
    """Price these convoys, the latest first. Each block gets up to `width` legs below the threshold."""
    for number in range(end - 1, first - 1, -1):
        convoy = p.convoys[number]
        lead = p.convoy_trains[number, 0]
        find_cheapest_days(p, lead)
        for place in range(convoy.units):
            make_offers(p, p.convoy_trains[number, place], NONE)
        for block in range(convoy.first_block, convoy.end_block):
            pick_legs(p, lead, block, threshold, width)
            if p.blocks[block].units > 1:
                _share_charges(p, number, block)
        for place in range(convoy.units):
            _close(p, p.convoy_trains[number, place])


@kernel
def _share_charges(p: Pricing, convoy: int, block: int) -> None:
    """Lower each train's `share` to what this block gives it by each way and service."""
    own = p.blocks[block]
    lead = p.convoy_trains[convoy, 0]
    for way in range(own.first_way, own.end_way):
        if p.ways[way, 0] >= p.trains[lead].later:
            break
        for service in range(SERVICE_COUNT):
            if p.way_fits[way, service]:
                _share_charge(p, convoy, block, way, service)


@inlined
def _share_charge(p: Pricing, convoy: int, block: int, way: int, service: int) -> None:
    """Split the charge evenly, then let members with a reduced cost to spare make up for those below zero."""
    size = p.blocks[block].units
    even = block_charge(p, p.convoy_trains[convoy, 0], size, p.ways[way, 0], service) / size
    lack = spare = 0.0
    for member in range(size):
        place = p.block_places[block, member]
        cost = offer_of(p, place, p.ways[way, member], service).coupled
        # A linked arrival may yet come in a condition that is not known.
        if cost == math.inf and p.trains[p.convoy_trains[convoy, place]].feeder == NONE:
            return
        balance = min(cost, HUGE) + even
        lack += max(-balance, 0.0)
        spare += max(balance, 0.0)
    moved = min(lack, spare)
    for member in range(size):
        offer = offer_of(p, p.block_places[block, member], p.ways[way, member], service)
        balance = min(offer.coupled, HUGE) + even
        share = even
        if moved > 0:
            share -= moved * balance / (lack if balance < 0 else spare)
        offer.share = min(offer.share, share)


@kernel
def _close(p: Pricing, train: int) -> None:
    """Count a train's cheapest chain in the bound, and leave its labels for its linked departure."""
    _raise_prices(p, train)
    if p.trains[train].feeder != NONE:
        for fleet in range(len(p.fleets)):
            if p.entries[train, fleet].cost < math.inf:
                _build_front(p, train, fleet)


@kernel
def _raise_prices(p: Pricing, train: int) -> None:
    """Raise prices until no chain from a known condition of this train gains, at the bound's expense.

    Most goes on the best departure, which earlier trains would want too.
    """
    own = p.trains[train]
    best = STAY
    gain = second_gain = 0.0
    for departure in range(own.later):
        least = math.inf
        for service in range(SERVICE_COUNT):
            offer = offer_of(p, own.place, departure, service)
            least = min(least, offer.alone, offer.coupled + offer.share)
        if -least > gain:
            best = departure
            second_gain = gain
            gain = -least
        else:
            second_gain = max(second_gain, -least)
    own_rise = gain
    if best != STAY:
        own_rise = second_gain
        p.departures[best].surcharge += gain - own_rise / 2
        p.totals.bound -= gain - own_rise / 2
    # A linked arrival in its own condition shares a row with its linked departure.
    if own.feeder != NONE:
        p.departures[own.feeder].surcharge += own_rise
    p.totals.bound -= own_rise


@kernel
def _build_front(p: Pricing, train: int, fleet: int) -> None:
    """Extend the labels of all later departures back to a linked arrival, for one fleet."""
    p.totals.draft = 0
    # Whatever is no cheaper than ending the chain, or staying, is dominated.
    ceiling = min(0.0, _leg_cost(p, train, fleet, STAY, 0))
    add_label(p, 0.0, 0.0, ceiling, 0)
    for departure in range(p.trains[train].later - 1, furthest_departure(p, train) - 1, -1):
        if p.exits[fleet, departure].cost == math.inf:
            continue
        fed = p.departures[departure].fed
        for service in range(SERVICE_COUNT):
            cost = _leg_cost(p, train, fleet, departure, service)
            if cost < ceiling:
                _extend(p, train, fleet, departure, service, cost, NONE, ceiling)
            if fed != NONE:
                for row in range(p.fronts[fed, fleet].first, p.fronts[fed, fleet].end):
                    if cost + p.labels[row].cost >= ceiling:
                        break
                    _extend(p, train, fleet, departure, service, cost, row, ceiling)
    store_front(p, train, fleet)


@inlined
def _leg_cost(p: Pricing, train: int, fleet: int, departure: int, service: int) -> float:
    """A train's own reduced cost on a leg, alone or with its share of a block, before any waste."""
    dwell, alone, coupled = dwell_cost(p, train, fleet, departure, service)
    charge = slot_price(p, departure, service) if alone else math.inf
    if coupled:
        charge = min(charge, offer_of(p, p.trains[train].place, departure, service).share)
    return pair_cost(p, train, fleet, departure) + dwell + charge


@kernel
def _extend(
    p: Pricing, train: int, fleet: int, departure: int, service: int, cost: float, row: int, ceiling: float
) -> None:
    """Put a leg of this cost before the label in `row`, or with NONE let the chain end after it."""
    needs = p.departures[departure].needs
    full = p.fleets[fleet].full
    dbm = needs[0]
    tbm = needs[1]
    wasted = 0
    if row != NONE:
        label = p.labels[row]
        wasted = label.wasted
        cost += label.cost - waste(p, wasted, dbm, tbm)
        dbm += label.dbm
        tbm += label.tbm
    if (service & 1 and dbm > full[0] + TOLERANCE) or (service & 2 and tbm > full[1] + TOLERANCE):
        return
    cost += waste(p, wasted & service, full[0], full[1])
    wasted |= service
    if service & 1:
        dbm = 0.0
    if service & 2:
        tbm = 0.0
    fullest = p.fleets[fleet].fullest
    used = p.departures[p.trains[train].feeder].needs
    can_come = dbm <= fullest[0] - used[0] + TOLERANCE and tbm <= fullest[1] - used[1] + TOLERANCE
    if can_come and cost + waste(p, wasted, dbm, tbm) < ceiling:
        # A kind that costs nothing must not keep a label from dominating.
        charged = int(p.rules.rates[0] > 0) + 2 * int(p.rules.rates[1] > 0)
        add_label(p, dbm, tbm, cost, wasted & charged)
