"""What one run may decide, and by which levels its plans are ranked."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from lns_yard.core.formatting import listed
from lns_yard.problems.station.demands import Demands, demands_of
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.routes import Router

logger = logging.getLogger("lns_yard")


@dataclass(frozen=True)
class Scope:
    instance: Instance
    router: Router
    demands: Demands
    levels: tuple[str, ...]
    is_pinned: bool = False

    @classmethod
    def of(cls, instance: Instance) -> "Scope":
        router = Router(instance)
        return cls(instance, router, demands_of(instance, router), instance.objective)

    def covers(self, names: Iterable[str]) -> bool:
        """Whether these trains may do all that a valid plan can, so that what is proved of them is true."""
        return not self.is_pinned and all(self.demands[name].is_complete for name in names)

    @cached_property
    def is_whole(self) -> bool:
        return self.covers(self.demands)

    @property
    def warnings(self) -> list[str]:
        if not (names := [name for name, demand in self.demands.items() if not demand.is_complete]):
            return []
        return [
            f"Too many paths to list fit the windows of {listed(names)}. Up to {self.router.most_paths:,} of "
            "the quickest between two ends are used, and some detours, so a better plan may be missed. "
            "Narrower windows or fewer doublets leave fewer paths"
        ]

    def log_warnings(self) -> None:
        for warning in self.warnings:
            logger.warning("%s.", warning)
