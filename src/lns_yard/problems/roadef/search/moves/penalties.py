"""Guidance: prices that are not part of the objective but lead the search to plans that are good by it."""

from lns_yard.kernels.jit import entry
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State

PRICE_STEP = 0.01
SPARE_SLOTS = 0.5


@entry
def steer_day_prices(s: State, ticks: float, fading: bool) -> None:
    """Price each day's maintenance slots so that its quota is nearly full, or let the prices fade."""
    for day in range(s.rules.days):
        excess = max(-2.0, min(2.0, s.services_on[day] - s.day_quotas[day] + SPARE_SLOTS))
        price = s.day_prices[day] * (0.97 if fading else 1 + PRICE_STEP * excess) ** ticks
        s.day_prices[day] = min(2 * s.rules.steering_unit, max(0.001 * s.rules.steering_unit, price))


@entry
def steer_calls(s: State, ticks: float, bonus_a_day: float, patience: float, urgency: float) -> None:
    """Reward early departures, and raise the price of pairs that stay unrouted.

    The reward frees the yards. It also puts a fleet's shortage off to the last days, so that a departure
    which finds no route can still give its train to one of those.

    A pair's price grows by `patience` at the call that is to blame, and with `urgency` at all.
    """
    forgetting = 0.995**ticks
    for call in range(len(s.calls)):
        pressure, slot = s.pressures[call], s.holders[call]
        if call >= s.rules.arrivals:
            pressure.bonus = bonus_a_day * (s.rules.end - s.calls[call].time) / DAY
        if slot == NONE:
            pressure.stubbornness *= 0.98**ticks  # so that it is given another chance
            continue
        pressure.stubbornness *= forgetting
        if s.guidance.routing and not s.itineraries[slot].stays:
            growth = patience * (pressure.blame + 0.05) + urgency
            if urgency > 0:
                growth += 0.03 * pressure.blame * min(pressure.stubbornness, 3 * s.rules.uncovered_cost)
            pressure.stubbornness += growth * ticks
