"""What can be said of a station without a search."""

from collections.abc import Iterator
from dataclasses import asdict
from threading import Event

from lns_yard.core.deadline import Deadline
from lns_yard.problems.base import Bound, Summary
from lns_yard.problems.station.exact.proofs import bound_parts
from lns_yard.problems.station.instance import PLATFORM, Instance
from lns_yard.problems.station.reach import stranded_trains, unreachable_places
from lns_yard.problems.station.scope import Scope
from lns_yard.problems.station.search.options import Options


def summarise(instance: Instance) -> Summary:
    scope = Scope.of(instance)
    warnings = list(instance.warnings)
    warnings += [*unreachable_places(scope), *stranded_trains(scope), *scope.warnings]
    sizes = {
        "trains": len(instance.trains),
        "movements": sum(len(train.movements) for train in instance.trains.values()),
        "sections": len(instance.sections),
        "platforms": sum(section.kind == PLATFORM for section in instance.sections.values()),
        "connectors": len(instance.connectors),
        "doublets": len(instance.doublets),
        "closures": len(instance.closures),
    }
    parameters = {
        name: int(value) for name, value in asdict(instance.parameters).items() if name != "locking"
    }
    return Summary(sizes, parameters, tuple(warnings))


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    """On the first level of the objective."""
    return map(Bound, bound_parts(Scope.of(instance), Options().prove_trains, Deadline(stop=stop)))
