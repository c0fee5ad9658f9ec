"""Matching first, routing second: a whole assignment from a model is routed in time order, once."""

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.exact import Assignment, decompose, match_chains
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher, give_orders

MODEL_SHARE = 0.9  # of the time that is left; routing takes next to none


def assign(matcher: Matcher, deadline: Deadline, *, by_chains: bool) -> Assignment:
    """Match the whole timetable by Cambazard and Catusse's rounds, or by their column generation."""
    site = matcher.site
    allowed = deadline.share(MODEL_SHARE)
    return match_chains(site, deadline=allowed) if by_chains else decompose(site, deadline=allowed)


def route_in_time_order(matcher: Matcher, s: State, assignment: Assignment) -> None:
    """A pair gets the model's platforms if it can, and others if not. One with no route stays uncovered."""
    places = matcher.packed.network.place_numbers
    hints = as_array(s.platform_hints)
    orders = sorted(matcher.orders(assignment.duties), key=lambda order: s.calls[order.arrival].time)
    for order in orders:
        duty = assignment.duties[matcher.trains[order.arrival]]
        for call, platform in (
            (order.arrival, duty.arrival_platform),
            (order.departure, duty.departure_platform),
        ):
            if platform is not None and call != NONE:
                hints[call] = places[platform]
        give_orders(s, [order], 0.0)
        hinted = hints[order.arrival] != NONE or hints[order.departure] != NONE
        hints[[order.arrival, order.departure]] = NONE
        if hinted and s.holders[order.arrival] == NONE:
            give_orders(s, [order], 0.0)
