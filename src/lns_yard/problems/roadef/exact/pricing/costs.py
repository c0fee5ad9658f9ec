"""Which legs there is time for, and the least that each costs."""

import math

from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.problems.roadef.exact.chain_data import STAY
from lns_yard.problems.roadef.exact.pricing.tables import NONE, SERVICE_COUNT, Legs, Network, Pricing


@inlined
def dwell_cost(p: Network, train: int, fleet: int, departure: int, service: int) -> tuple[float, bool, bool]:
    """The least dwell cost of one train of a leg.

    Also says whether there is time for it if it leaves its convoy, and if it stays coupled.
    """
    arriving = p.arriving[train]
    leaving = p.leaving[departure]
    rules = p.rules
    if departure == STAY:
        cost = 0.0 if p.trains[train].may_stay_on_platform else arriving.forced_cost
        return cost, service == 0, service == 0
    gap = p.departures[departure].time - p.trains[train].time
    away = p.away[p.trains[train].start, fleet * SERVICE_COUNT + service]
    most_squeeze = arriving.best - arriving.least + leaving.best - leaving.least
    squeeze = min(max(arriving.best + leaving.best + away - gap, 0.0), most_squeeze)
    seconds = abs(arriving.best - arriving.ideal) + abs(leaving.best - leaving.ideal) + squeeze
    cost = max(rules.dwell_cost * seconds, arriving.forced_cost + leaving.forced_cost)
    shunts = gap >= arriving.least + away + leaving.least
    turns_round = service == 0 and _may_turn_round(p, train, fleet, departure)
    if turns_round:
        turning_cost = rules.dwell_cost * abs(gap - arriving.ideal - leaving.ideal)
        cost = min(cost, turning_cost) if shunts else turning_cost
    coupled = shunts or turns_round
    if rules.relaxed:
        return cost, coupled, coupled
    alone = gap >= max(arriving.least, arriving.coupling) + away + max(leaving.least, leaving.coupling)
    alone = alone or (turns_round and gap >= arriving.coupling + leaving.coupling)
    return cost, alone, coupled and gap >= rules.assembled_time


@inlined
def _may_turn_round(p: Network, train: int, fleet: int, departure: int) -> bool:
    """Whether the train can stay on one platform from its arrival to the departure."""
    gap = p.departures[departure].time - p.trains[train].time
    if gap < max(p.arriving[train].least, p.rules.least_turnaround):
        return False
    if gap > max(p.arriving[train].longest, p.leaving[departure].longest):
        return False
    return p.share_a_platform[p.entries[train, fleet].platforms, p.exits[fleet, departure].platforms]


@inlined
def pair_cost(p: Pricing, train: int, fleet: int, departure: int) -> float:
    """The reduced cost of covering a train and a departure, before dwell and maintenance."""
    cost = p.trains[train].price + p.entries[train, fleet].cost - p.rules.uncovered_cost
    if departure == STAY:
        return cost
    cost += p.departure_prices[p.fleets[fleet].group, departure] + p.departures[departure].surcharge
    cost += p.exits[fleet, departure].cost - p.rules.uncovered_cost
    if p.trains[train].reuse == departure:
        cost -= p.rules.reuse_cost
    return cost


@kernel
def find_cheapest_days(p: Pricing, train: int) -> None:
    """Prepare `slot_price` for the trains that arrive with this one."""
    first_day = p.trains[train].first_day
    cheapest = math.inf
    for day in range(len(p.day_prices)):
        cheapest = min(cheapest, p.day_prices[max(day, first_day)])
        p.cheapest_day[day] = cheapest


@inlined
def slot_price(p: Pricing, departure: int, service: int) -> float:
    """What one train pays for its maintenance slots. Each operation takes the cheapest day that it can."""
    operations = (service & 1) + (service >> 1)
    return operations * p.cheapest_day[p.last_days[departure, service]]


@entry
def appraise_legs(p: Network, legs: Legs, width: int) -> None:
    """Fill in the dwell cost of each train of the legs, and whether there is time for it."""
    for leg in range(len(legs.members)):
        is_block = width > 1 and legs.members[leg, 1].train != NONE
        for column in range(width):
            member = legs.members[leg, column]
            if member.train != NONE:
                cost, alone, coupled = dwell_cost(
                    p, member.train, member.fleet, member.departure, member.service
                )
                legs.dwell_costs[leg, column] = cost
                legs.in_time[leg, column] = coupled if is_block else alone
