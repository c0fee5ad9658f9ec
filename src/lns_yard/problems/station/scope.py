"""What one run may decide, and by which levels its plans are ranked."""

from dataclasses import dataclass

from lns_yard.problems.station.demands import Demands, demands_of
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.routes import Router


@dataclass(frozen=True)
class Scope:
    instance: Instance
    demands: Demands
    levels: tuple[str, ...]
    is_whole: bool
    """Whether the demands allow every valid plan, so that what is proved of them holds for the instance."""

    @classmethod
    def of(cls, instance: Instance) -> "Scope":
        router = Router(instance)
        return cls(instance, demands_of(instance, router), instance.objective, router.is_complete)
