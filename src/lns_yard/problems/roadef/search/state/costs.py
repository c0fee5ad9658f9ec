"""What an itinerary costs: its units, its stays on platforms, and the effort that guides the search."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.search.state.changes import changes_of
from lns_yard.problems.roadef.search.state.crossings import diagonal
from lns_yard.problems.roadef.search.state.records import NONE, Itinerary
from lns_yard.problems.roadef.search.state.servicing import dwell_bound, unit_cost
from lns_yard.problems.roadef.search.state.stays import bit_of, calls_at, dwell_of
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def set_costs(s: State, itinerary: Itinerary) -> None:
    """Work out the costs of an itinerary that is not booked."""
    arrival = itinerary.arrival
    departure = itinerary.departure
    size = itinerary.units
    itinerary.unit_cost = unit_cost(s, arrival, departure, size, itinerary.services)
    itinerary.effort = _effort(s, itinerary)
    itinerary.changes = changes_of(s, itinerary) if s.rules.prices_changes else 0
    if not itinerary.stays:
        itinerary.platform_cost = dwell_bound(s, arrival, departure, size, itinerary.services)
        return
    itinerary.platform_cost = stay_cost(s, itinerary, 0)
    if itinerary.stays > 1:
        itinerary.platform_cost += stay_cost(s, itinerary, itinerary.stays - 1)


@inlined
def pair_effort(s: State, arrival: int, departure: int) -> int:
    """The least that a pair has to cross of the throat."""
    return 0 if departure == NONE else diagonal(s.calls[arrival].front, s.calls[departure].front)


@kernel
def _effort(s: State, itinerary: Itinerary) -> int:
    """How much it is in the way of others: the track groups of its shunting moves, and their diagonals."""
    if not itinerary.stays:
        return pair_effort(s, itinerary.arrival, itinerary.departure)
    effort = 0
    for index in range(1, itinerary.stays):
        corridor = s.corridors[s.moves[itinerary.arrival * s.rules.legs + index].corridor]
        effort += max(1, corridor.hops)
        if index == 1:
            effort += diagonal(s.calls[itinerary.arrival].front, corridor.front)
        if index == itinerary.stays - 1 and itinerary.departure != NONE:
            effort += diagonal(s.calls[itinerary.departure].front, s.corridors[corridor.reverse].front)
    return effort


@kernel
def stay_cost(s: State, itinerary: Itinerary, index: int) -> float:
    stay = s.stays[itinerary.arrival * s.rules.legs + index]
    cost = 0.0
    for unit in range(itinerary.units):
        ideal = 0
        calls = 0
        for call in calls_at(s, itinerary, index, unit):
            if call != NONE:
                ideal = ideal + s.calls[call].ideal_dwell
                calls += 1
                if not s.preferred[call, s.places[stay.place].bank] & bit_of(s, stay.place):
                    cost += s.rules.platform_cost
        if calls:
            cost += s.rules.dwell_cost * abs(dwell_of(s, itinerary, index, unit) - ideal)
    return cost
