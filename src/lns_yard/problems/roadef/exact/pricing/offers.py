"""The cheapest chains of one convoy's trains, by departure and service, and the legs picked from them."""

import math

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.exact.chain_data import STAY
from lns_yard.problems.roadef.exact.pricing.costs import dwell_cost, pair_cost, slot_price
from lns_yard.problems.roadef.exact.pricing.labels import cheapest_label, onward_value, waste
from lns_yard.problems.roadef.exact.pricing.tables import NONE, SERVICE_COUNT, Offer, Pricing


@inlined
def offer_of(p: Pricing, place: int, departure: int, service: int) -> Offer:
    return p.offers[place, departure * SERVICE_COUNT + service]


@inlined
def furthest_departure(p: Pricing, train: int) -> int:
    """The lowest number among the departures that a train may choose. Their numbers run back in time."""
    return max(p.trains[train].later - p.rules.most_departures, STAY + 1)


@kernel
def make_offers(p: Pricing, train: int, only: int) -> None:
    """Fill in a train's offers, from the node `only`, or with NONE from all that it has."""
    own = p.trains[train]
    p.offered[own.place] = True
    for column in range(own.later * SERVICE_COUNT):
        offer = p.offers[own.place, column]
        offer.alone = offer.coupled = offer.share = math.inf
    for fleet in range(len(p.fleets)):
        count = 0
        node = own.first_node
        while node != NONE:
            if p.nodes[node].fleet == fleet and (only == NONE or node == only):
                p.fleet_nodes[count] = node
                count += 1
            node = p.nodes[node].successor
        if count and p.entries[train, fleet].cost < math.inf:
            if p.exits[fleet, STAY].cost < math.inf:
                _offer_departure(p, train, fleet, STAY, count)
            for departure in range(furthest_departure(p, train), own.later):
                if p.exits[fleet, departure].cost < math.inf:
                    _offer_departure(p, train, fleet, departure, count)


@inlined
def _offer_departure(p: Pricing, train: int, fleet: int, departure: int, count: int) -> None:
    """Offer one departure with each service, from the best of the first `count` of `fleet_nodes`."""
    pair = pair_cost(p, train, fleet, departure)
    full = p.fleets[fleet].full
    fed = p.departures[departure].fed
    least_onward = 0.0 if fed == NONE else cheapest_label(p, fed, fleet)
    for service in range(SERVICE_COUNT):
        dwell, alone, coupled = dwell_cost(p, train, fleet, departure, service)
        if not (alone or coupled):
            continue
        best = math.inf
        best_node = NONE
        for number in range(count):
            node = p.nodes[p.fleet_nodes[number]]
            dbm = full[0] if service & 1 else node.dbm
            tbm = full[1] if service & 2 else node.tbm
            value = node.price + waste(p, service, node.dbm, node.tbm)
            if value + least_onward >= best:
                continue
            if departure != STAY:
                value += onward_value(p, departure, fleet, dbm, tbm)
            if value < best:
                best = value
                best_node = p.fleet_nodes[number]
        cost = pair + dwell + best
        offer = offer_of(p, p.trains[train].place, departure, service)
        if coupled and cost < offer.coupled:
            offer.coupled = cost
            offer.coupled_node = best_node
        cost += slot_price(p, departure, service)
        if alone and cost < offer.alone:
            offer.alone = cost
            offer.alone_node = best_node


@inlined
def block_charge(p: Pricing, train: int, size: int, departure: int, service: int) -> float:
    """What a block pays for its maintenance slots, less what it earns for the couplings that it keeps."""
    earned = p.trains[train].bond + p.departures[departure].bond
    return size * slot_price(p, departure, service) - (size - 1) * earned


@inlined
def _way_cost(p: Pricing, train: int, block: int, way: int, service: int) -> float:
    """The least reduced cost of a block's chains by one way. `train` is any of its convoy."""
    size = p.blocks[block].units
    if size == 1:
        return offer_of(p, p.block_places[block, 0], p.ways[way, 0], service).alone
    if not p.way_fits[way, service]:
        return math.inf
    cost = block_charge(p, train, size, p.ways[way, 0], service)
    for member in range(size):
        cost += offer_of(p, p.block_places[block, member], p.ways[way, member], service).coupled
    return cost


@kernel
def is_offered(p: Pricing, block: int) -> bool:
    """Whether all the trains of a block have offers."""
    for member in range(p.blocks[block].units):
        if not p.offered[p.block_places[block, member]]:
            return False
    return True


@kernel
def list_candidates(p: Pricing, train: int, block: int, threshold: float) -> int:
    """List and count the ways of a block that cost less than the threshold, each with its best service."""
    count = 0
    for way in range(p.blocks[block].first_way, p.blocks[block].end_way):
        if p.ways[way, 0] >= p.trains[train].later:
            break
        candidate = p.candidates[count]
        candidate.cost = math.inf
        for service in range(SERVICE_COUNT):
            cost = _way_cost(p, train, block, way, service)
            if cost < candidate.cost:
                candidate.cost = cost
                candidate.service = service
        if candidate.cost < threshold:
            candidate.way = way
            candidate.score = candidate.cost
            for member in range(p.blocks[block].units):
                candidate.score += p.departures[p.ways[way, member]].reluctance
            count += 1
    return count


@kernel
def pick_legs(p: Pricing, train: int, block: int, threshold: float, width: int) -> int:
    """Add up to `width` legs for a block that cost less than the threshold, and count them.

    A departure that has been picked is less likely to be picked again, or all trains would ask for the same.
    """
    count = list_candidates(p, train, block, threshold)
    size = p.blocks[block].units
    picks = min(width, count, len(p.legs) - p.totals.legs)
    for _ in range(picks):
        best = p.candidates[0]
        for number in range(1, count):
            if p.candidates[number].score < best.score:
                best = p.candidates[number]
        best.score = math.inf
        gain = max(-best.cost, 0.0) / (2 * size) if threshold <= 0 else 0.0
        for member in range(size):
            departure = p.ways[best.way, member]
            _write_member(p, block, member, departure, best.service)
            if departure != STAY:
                p.departures[departure].reluctance += gain + p.rules.crowding
        p.totals.legs += 1
    return picks


@inlined
def _write_member(p: Pricing, block: int, column: int, departure: int, service: int) -> None:
    """Write one train of the next leg."""
    offer = offer_of(p, p.block_places[block, column], departure, service)
    node = p.nodes[offer.alone_node if p.blocks[block].units == 1 else offer.coupled_node]
    member = p.legs[p.totals.legs, column]
    member.train = node.train
    member.fleet = node.fleet
    member.dbm = node.dbm
    member.tbm = node.tbm
    member.own = node.own
    member.departure = departure
    member.service = service
