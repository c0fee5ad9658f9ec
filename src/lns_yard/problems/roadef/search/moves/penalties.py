"""Adaptive penalties, as in guided local search. They steer the search, and are no part of the objective."""

from lns_yard.kernels.jit import entry
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State

PRICE_STEP = 0.01
SPARE_SLOTS = 0.5
PRICE_FADING = 0.97  # what a tick leaves of a day's price, once prices fade
COVERED_DECAY, UNCOVERED_DECAY = 0.995, 0.98  # the same for a call's penalty
LEAST_FAILURE_RATE = 0.05  # so that both ends of an unrouted pair get dearer
COMPOUND_GROWTH = 0.03  # of the penalty itself, so that no pair stays unrouted to the end


@entry
def steer_day_prices(s: State, ticks: float, fading: bool) -> None:
    """A subgradient step on the price of each day's maintenance, towards a quota that is nearly full."""
    for day in range(s.rules.days):
        excess = max(-2.0, min(2.0, s.services_on[day] - s.day_quotas[day] + SPARE_SLOTS))
        price = s.day_prices[day] * (PRICE_FADING if fading else 1 + PRICE_STEP * excess) ** ticks
        s.day_prices[day] = min(2 * s.rules.steering_unit, max(0.001 * s.rules.steering_unit, price))


@entry
def steer_calls(
    s: State, ticks: float, bonus: float, bonus_a_day: float, patience: float, urgency: float
) -> None:
    """Reward covered departures, the early ones most, and raise the price of pairs that stay unrouted.

    A departure that has been given up seldom comes back, so `bonus` keeps the other guidance from paying for
    that. The reward for being early frees the yards. It also puts a fleet's shortage off to the last days,
    so that a departure which finds no route can still give its train to one of those.

    A pair's price grows by `patience` at the call where routing fails, and with `urgency` at all.
    """
    forgetting = COVERED_DECAY**ticks
    for call in range(len(s.calls)):
        penalty, slot = s.penalties[call], s.holders[call]
        if call >= s.rules.arrivals:
            penalty.bonus = bonus + bonus_a_day * (s.rules.end - s.calls[call].time) / DAY
        if slot == NONE:
            penalty.unrouted_penalty *= UNCOVERED_DECAY**ticks
            continue
        penalty.unrouted_penalty *= forgetting
        if s.guidance.routing and not s.itineraries[slot].stays:
            growth = patience * (penalty.failure_rate + LEAST_FAILURE_RATE) + urgency
            if urgency > 0:
                growth += (
                    COMPOUND_GROWTH
                    * penalty.failure_rate
                    * min(penalty.unrouted_penalty, 3 * s.rules.uncovered_cost)
                )
            penalty.unrouted_penalty += growth * ticks
