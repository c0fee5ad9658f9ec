"""What each unit and each passing train does, step by step."""

from collections.abc import Iterator

from lns_yard.core.formatting import listed, span
from lns_yard.core.views import Itinerary, Step
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, Movement, Piece
from lns_yard.problems.shunting.views.driving import Wait
from lns_yard.problems.shunting.views.roster import Roster


def itineraries_of(roster: Roster) -> dict[str, Itinerary]:
    itineraries = {unit: _itinerary(roster, piece, unit) for piece in roster.stays for unit in piece}
    for m in (m for m in roster.movements if m.kind == PASSING):
        steps = (
            Step(m.times[0], "Enters"),
            *map(_waiting, roster.drives[m].waits),
            Step(m.times[-1], "Is out"),
        )
        itineraries[m.train or ""] = Itinerary(f"{m.train} passes over {' '.join(m.path)}", steps)
    return itineraries


def _itinerary(roster: Roster, piece: Piece, unit: str) -> Itinerary:
    instance = roster.instance
    others = [other for other in piece if other != unit]
    headline = f"{unit} ({instance.units[unit].type}) comes with {instance.arrival_of[unit]}"
    if others:
        headline += f", stays coupled to {listed(others)}"
    headline += (
        f", and serves {roster.serves[unit]}." if unit in roster.serves else ", and stays in the yard."
    )
    return Itinerary(headline, tuple(sorted(_steps(roster, piece), key=lambda step: step.time)))


def _steps(roster: Roster, piece: Piece) -> Iterator[Step]:
    for stay in roster.stays[piece]:
        if stay.came is None:
            yield Step(stay.begin, f"Stands on {stay.track}")
        else:
            yield from _drive(roster, stay.came)
        if stay.cut_until > stay.cut_from:
            yield Step(stay.cut_from, f"Is uncoupled until {roster.instance.clock(stay.cut_until)}")
        for job in stay.jobs:
            until = roster.instance.clock(roster.end_of(job))
            yield Step(job.start, f"Has {job.operation} by {job.crew}, until {until}")
        if stay.joined_from < stay.joined_until <= stay.end:
            yield Step(stay.joined_from, f"Is coupled until {roster.instance.clock(stay.joined_until)}")
        if stay.went is not None and stay.went.kind == DEPARTURE:
            yield from _drive(roster, stay.went)


def _drive(roster: Roster, m: Movement) -> Iterator[Step]:
    """A movement that the checker could make no sense of has only its first and last times."""
    sets_off, gets_there, on_platform, on_the_way = roster.drives.get(m, (m.times[0], m.times[-1], None, ()))
    waits_on_platform = [] if on_platform is None else [_waiting(on_platform)]
    over = " ".join(m.path)
    if m.kind == ARRIVAL:
        yield Step(m.times[0], f"Arrives at {m.path[0]}")
        yield from waits_on_platform
        yield Step(sets_off, f"Sets off from {m.path[0]}")
    else:
        yield Step(sets_off, f"Leaves {m.origin} at its {m.leaves} end")
    yield from map(_waiting, on_the_way)
    if m.kind == DEPARTURE:
        yield Step(gets_there, f"Reaches {m.path[-1]}, over {over}")
        yield from waits_on_platform
        yield Step(m.times[-1], f"Departs from {m.path[-1]} as {m.train}")
    else:
        yield Step(gets_there, f"Reaches {m.target} at its {m.enters} end, over {over}")


def _waiting(wait: Wait) -> Step:
    return Step(wait.begin, f"Waits on {wait.part} for {span(wait.end - wait.begin)}")
