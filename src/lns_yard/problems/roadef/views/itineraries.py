"""What each train does, in plain words."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from lns_yard.core.formatting import listed, span
from lns_yard.core.views import Itinerary, Step
from lns_yard.problems.roadef.instance import Arrival, Departure, Instance, ResourceKind
from lns_yard.problems.roadef.plan import Event, EventKind
from lns_yard.problems.roadef.schedules import Visit
from lns_yard.problems.roadef.views.roster import Roster, Train
from lns_yard.problems.roadef.views.words import reserves

_RENEWS = {"D": "distance", "T": "time"}


def itinerary_of(roster: Roster, train: Train) -> Itinerary:
    """Where it comes from and goes to, then each move, stay and task."""
    if not train.visits:
        return Itinerary(f"The events of {train.name} do not make a schedule: see the plan's breaches.", ())
    return Itinerary(_headline(roster, train), tuple(_steps(roster.instance, train)))


def _headline(roster: Roster, train: Train) -> str:
    unit, departure = train.unit, train.departure
    start = f"arrives as {unit.name}" if train.arrival else "is there from the start"
    end = "stays to the end"
    if departure:
        end = f"serves {departure.name}, which takes {reserves(departure.dbm, departure.tbm)}"
    left = reserves(unit.dbm, unit.tbm)
    text = f"{train.name} ({unit.category}) {start} with {left} left before maintenance, and {end}."
    if train.arrival is None:
        return text
    if reuse := roster.instance.reuses.get(unit.name):
        kept = departure is not None and departure.name == reuse
        text += " That is its preferred reuse." if kept else f" Its preferred reuse was {reuse}."
    if source := roster.served.get(train.arrival.linked_departure or ""):
        text += f" It is the unit that left as {source.name} on {train.arrival.linked_departure}."
    return text


def _steps(instance: Instance, train: Train) -> Iterator[Step]:
    def is_passage(visit: Visit) -> bool:
        return instance.resources[visit.resource].kind is ResourceKind.TRACK_GROUP

    done = 0
    for moving, run in groupby(train.visits, is_passage):
        visits = list(run)
        first = done == 0
        done = done + len(visits)
        onward = train.visits[done].resource if done < len(train.visits) else None
        if moving:
            way = ", ".join(visit.resource for visit in visits)
            text = f"{'Enters the station' if first else 'Moves'} over {way} to {onward}"
            yield Step(visits[0].begin, text if onward else f"Leaves the station over {way}")
        else:
            for visit in visits:
                yield from _stay(instance, train, visit)


def _stay(instance: Instance, train: Train, visit: Visit) -> Iterator[Step]:
    length = span(visit.end - visit.begin)
    if train.arrival and visit.has(EventKind.ARRIVAL):
        call = f"Arrives at {visit.resource} as {train.arrival.name}{_preference(train.arrival, visit)}"
        yield Step(visit.begin, f"{call}, and stays for {length}")
    elif visit is train.visits[-1]:
        yield Step(visit.begin, f"Stands on {visit.resource} to the end")
    else:
        verb = "Waits" if instance.resources[visit.resource].kind is ResourceKind.PLATFORM else "Stands"
        yield Step(visit.begin, f"{verb} on {visit.resource} for {length}")
    for begin, end in pairwise(visit.activities):
        if text := describe_task(train.name, begin, end):
            yield Step(begin.time, f"{text} ({span(end.time - begin.time)})")
    if train.departure and visit.has(EventKind.DEPARTURE):
        departure = train.departure
        yield Step(
            visit.end, f"Departs from {visit.resource} as {departure.name}{_preference(departure, visit)}"
        )


def _preference(journey: Arrival | Departure, visit: Visit) -> str:
    return "" if visit.resource in journey.preferred_platforms else " (not a preferred platform)"


def describe_task(train: str, begin: Event, end: Event) -> str | None:
    """What two events in a row say, if they are a maintenance, a junction or a disjunction."""
    if begin.kind is EventKind.BEGIN_MAINTENANCE:
        renews = _RENEWS.get(begin.complement)
        return f"Has its {renews} maintenance" if renews else f"Has maintenance {begin.complement}"
    before, after = begin.complement.split("+"), end.complement.split("+")
    if begin.kind is EventKind.BEGIN_JUNCTION:
        return f"Is coupled to {listed(name for name in after if name not in (train, *before))}"
    if begin.kind is EventKind.BEGIN_DISJUNCTION:
        return f"Is uncoupled from {listed(name for name in before if name not in (train, *after))}"
    return None
