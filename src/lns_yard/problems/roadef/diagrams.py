"""What each train does, for comparing two plans."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from lns_yard.core.diagrams import Diagram, Diagrams, Stop
from lns_yard.core.views import Step
from lns_yard.problems.roadef.instance import Instance, ResourceKind
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.schedules import Schedule, origins_of

_CONVOYS = (EventKind.END_JUNCTION, EventKind.BEGIN_DISJUNCTION)


def diagrams_of(instance: Instance, plan: Plan) -> Diagrams:
    kinds = {name: own.kind for name, own in instance.resources.items()}
    places = {
        n: kind is ResourceKind.PLATFORM for n, kind in kinds.items() if kind is not ResourceKind.TRACK_GROUP
    }
    by_train = {train: _diagram(events, places) for train, events in plan.schedules.items() if events}
    # Units that stay coupled throughout have no event that says so, but they come or go together.
    together = defaultdict(set)
    for train, own in by_train.items():
        for call in _calls(own):
            together[call].add(train)
    for train, own in by_train.items():
        partners = own.partners.union(*(together[call] for call in _calls(own))) - {train}
        by_train[train] = own._replace(partners=partners)
    return Diagrams(by_train, {*origins_of(instance), *instance.departures})


def _calls(diagram: Diagram) -> Iterator[tuple[str, str, int | None]]:
    if diagram.stops and diagram.stops[0].is_platform and diagram.stops[0].begin > 0:
        yield "arrival", diagram.stops[0].place, diagram.stops[0].begin
    if diagram.stops and diagram.departure:
        yield "departure", diagram.stops[-1].place, diagram.stops[-1].end


def _diagram(events: Schedule, is_platform: Mapping[str, bool]) -> Diagram:
    stops = []
    tasks = []
    partners = set()
    departure = None
    begin = 0
    for time, kind, resource, _, complement in events:
        if resource not in is_platform:
            continue
        if kind is EventKind.ENTER_RESOURCE:
            begin = time
        elif kind is EventKind.EXIT_RESOURCE:
            stops.append(Stop(resource, begin, time, is_platform[resource]))
        elif kind is EventKind.DEPARTURE:
            departure = complement
        elif kind is EventKind.BEGIN_MAINTENANCE:
            tasks.append(Step(time, f"maintenance {complement}"))
        elif kind in _CONVOYS:
            partners.update(complement.split("+"))
    if stops and departure is None:
        stops[-1] = stops[-1]._replace(end=None)
    return Diagram(events, tuple(stops), departure, tuple(tasks), frozenset(partners))
