"""The start plan as tables, against which the kernels price changes."""

from collections.abc import Mapping, Sequence

from lns_yard.kernels.tables import f64, i8, i32, new_table
from lns_yard.problems.roadef.search.state import records as r
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.warm.drafts import Draft

_KINDS = {
    "departure": r.DEPARTURE_CHANGE,
    "platform": r.PLATFORM_CHANGE,
    "parking": r.PARKING_CHANGE,
    "time": r.TIME_CHANGE,
}


def earlier_tables(packed: Packed, drafts: Sequence[Draft], prices: Mapping[str, float]) -> Arrays:
    slots = len(packed.timetable.sources)
    rows = slots * packed.legs
    holders = new_table(i32, len(packed.timetable.calls), fill=r.NONE)
    itineraries = new_table(r.Itinerary, slots)
    places, moves = new_table(i32, rows), new_table(r.Movement, rows)
    links = new_table(i8, rows, packed.most_bundles)
    records = []
    for draft in drafts:
        size, route, first = len(draft.trains), draft.route, draft.arrival * packed.legs
        for call in {draft.arrival, draft.departure} - {r.NONE}:
            holders[call : call + size] = draft.arrival
        shape = (len(route.places), route.split, route.join) if route else (0, 0, 0)
        days = [draft.service_days.get(kind, 0) for kind in range(2)]
        records.append((draft.arrival, draft.departure, size, *shape, draft.services, days))
        if route is not None:
            places[first : first + len(route.places)] = route.places
            for row, move in enumerate(route.moves, first):
                moves[row] = move.time, move.corridor
                links[row, : len(move.links)] = move.links
    fields = ("arrival", "departure", "units", "stays", "split", "join", "services", "service_day")
    for field, column in zip(fields, zip(*records, strict=True), strict=False):
        itineraries[field][[draft.arrival for draft in drafts]] = column
    return {
        "earlier_holders": holders,
        "earlier_itineraries": itineraries,
        "earlier_places": places,
        "earlier_moves": moves,
        "earlier_links": links,
        "change_prices": new_table(f64, 2 * r.COUPLING_CHANGE, fill=_prices_by_mask(prices)),
    }


def _prices_by_mask(prices: Mapping[str, float]) -> list[float]:
    """A train that splits or joins elsewhere changes another train too."""
    return [
        max((prices[kind] for kind, bit in _KINDS.items() if mask & bit), default=0.0)
        + (prices["time"] if mask & r.COUPLING_CHANGE else 0.0)
        for mask in range(2 * r.COUPLING_CHANGE)
    ]
