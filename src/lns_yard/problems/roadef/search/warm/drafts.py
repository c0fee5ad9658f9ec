"""Groups the trains of a start plan into the itineraries that the search would make of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from lns_yard.problems.roadef.instance import DAY, Arrival
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.schedules import Schedule, departure_of, maintenances_of
from lns_yard.problems.roadef.search.state.network import SERVICES
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.warm.routes import Route

_OPERATIONS = frozenset(kind for kind in EventKind if kind.startswith(("Beg", "End")))


@dataclass
class Draft:
    """Adjacent units that stay coupled throughout. Without a route, only their pair is known."""

    trains: list[str]
    arrival: int
    departure: int
    route: Route | None
    service_days: dict[int, int]
    """By type of maintenance."""

    @property
    def services(self) -> int:
        """The types of maintenance, as a mask."""
        return sum(1 << kind for kind in self.service_days)


def draft_plan(packed: Packed, plan: Plan, routes: Mapping[str, Route | None]) -> list[Draft]:
    """The drafts in order of arrival. A train has none if the instance lacks it or its departure."""
    timetable = packed.timetable
    calls = packed.model["calls"]
    drafts: list[Draft] = []
    for number, source in enumerate(timetable.sources):
        train = source.train if isinstance(source, Arrival) else source.name
        events = plan.schedules.get(train, ())
        name = departure_of(events)
        if not events or (name is not None and name not in timetable.departure_numbers):
            continue
        departure = NONE if name is None else timetable.departure_numbers[name]
        last = drafts[-1] if drafts else None
        if (
            last
            and _continues(packed, last, number, departure)
            and routes[train] == routes[last.trains[0]]
            and _operations(events) == _operations(plan.schedules[last.trains[0]])
        ):
            last.trains.append(train)
        else:
            drafts.append(Draft([train], number, departure, routes[train], _service_days(packed, events)))
    for draft in drafts:
        draft.route = draft.route and _fit_ends(packed, draft, draft.route)
    times = calls["time"].tolist()
    return sorted(drafts, key=lambda draft: times[draft.arrival])


def _continues(packed: Packed, draft: Draft, arrival: int, departure: int) -> bool:
    """Whether these calls come next in both joints of a draft."""
    size = len(draft.trains)
    ends = packed.model["calls"]["joint_end"]
    if not arrival == draft.arrival + size < ends[draft.arrival]:
        return False
    if draft.departure == NONE:
        return departure == NONE
    return bool(departure == draft.departure + size < ends[draft.departure])


def _operations(events: Schedule) -> Schedule:
    return tuple(event for event in events if event.kind in _OPERATIONS)


def _service_days(packed: Packed, events: Schedule) -> dict[int, int]:
    last_day = packed.instance.parameters.days - 1
    begins = maintenances_of(events)
    return {
        number: min(max(begins[kind] // DAY, 0), last_day)
        for number, kind in enumerate(SERVICES)
        if kind in begins
    }


def _fit_ends(packed: Packed, draft: Draft, route: Route) -> Route | None:
    """Time the first and last move by the calls as they now are. None if they do not lead to those calls.

    `install` takes both ends on trust.
    """
    model = packed.model
    first, *between, last = route.moves

    def serves(corridor: int, number: int) -> bool:
        call = model["calls"][number]
        return corridor in model["approaches"][call.first_approach : call.end_approach].tolist()

    arrival = model["calls"][draft.arrival]
    if arrival.place != NONE:
        starts = first.corridor == NONE and route.places[0] == arrival.place
        entry = arrival.since
    else:
        starts = serves(first.corridor, draft.arrival)
        entry = arrival.time - model["corridors"]["duration"][first.corridor] if starts else NONE
    if draft.departure == NONE:
        ends = last.corridor == NONE
        leaving = packed.instance.parameters.end
    else:
        ends = serves(last.corridor, draft.departure)
        leaving = model["calls"]["time"][draft.departure]
    if not starts or not ends or entry < 0:
        return None
    return route._replace(moves=(first._replace(time=int(entry)), *between, last._replace(time=int(leaving))))
