"""Matching first, routing second: a whole assignment from a model is routed in time order, once."""

from collections import defaultdict

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.exact.assignment import Assignment
from lns_yard.problems.roadef.exact.chains import match_chains
from lns_yard.problems.roadef.exact.decomposition import decompose
from lns_yard.problems.roadef.exact.windows import conditions_of
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.reservations import release_all
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher, Order, give_orders
from lns_yard.problems.roadef.search.sub_mips.passes import PassModel, Visit
from lns_yard.problems.roadef.search.sub_mips.visits import has_sequence, visit_of

MODEL_SHARE, PASSES_SHARE = 0.65, 0.75  # of the time that is left
WINDOW, STRIDE = 8, 5
"""The passes are chosen for so many visits at a time, of which so many are kept."""


def assign(matcher: Matcher, deadline: Deadline, *, by_chains: bool) -> Assignment:
    """Match the whole timetable by Cambazard and Catusse's rounds, or by their column generation."""
    site = matcher.site
    allowed = deadline.share(MODEL_SHARE)
    return match_chains(site, deadline=allowed) if by_chains else decompose(site, deadline=allowed)


def route_in_time_order(matcher: Matcher, s: State, assignment: Assignment, deadline: Deadline) -> None:
    """Reserve the fixed-time passes, and route each pair around those of the later ones.

    A pair that finds no route stays unrouted if the phase allows that, or else has one more try at the end.
    """
    orders = sorted(matcher.orders(assignment.duties), key=lambda order: s.calls[order.arrival].time)
    _reserve_passes(s, _visits(matcher, s, assignment, orders), deadline.share(PASSES_SHARE))
    for order in orders:
        give_orders(s, [order], 0.0)
    release_all(s)
    for order in orders:
        if s.holders[order.arrival] == NONE:
            give_orders(s, [order], 0.0)


def _visits(matcher: Matcher, s: State, assignment: Assignment, orders: list[Order]) -> list[Visit]:
    """One for each covered lone or joint call, in order of time."""
    units = conditions_of(matcher.site, assignment.duties)
    numbers = matcher.packed.timetable.category_numbers
    joints: dict[int, dict[int, int]] = defaultdict(dict)
    for order in orders:
        for first in (order.arrival, order.departure):
            for unit in range(order.units):
                if has_sequence(s, first):
                    category = units[matcher.trains[order.arrival + unit]].category
                    joints[int(s.calls[first].joint)][first + unit] = numbers[category]
    dwells = as_array(s.calls)["ideal_dwell"].clip(s.rules.min_stay).tolist()
    visits = [visit_of(s, categories, dwells[joint]) for joint, categories in joints.items()]
    return sorted(visits, key=lambda visit: s.calls[visit.call].time)


def _reserve_passes(s: State, visits: list[Visit], deadline: Deadline) -> None:
    """A rolling horizon. If the time runs out, the later visits have no reservation."""
    for first in range(0, len(visits), STRIDE):
        if deadline.passed():
            return
        model = PassModel(s, visits[first : first + WINDOW])
        if (x := model.solve(deadline)) is not None:
            model.reserve(x, STRIDE)
