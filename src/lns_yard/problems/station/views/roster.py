"""A plan's trains with what they hold. Those whose schedules make no sense are left out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from lns_yard.problems.station.demands import Placement, holds_of, placement_of
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.scope import Scope


class Holding(NamedTuple):
    """`movement` is -1 for the stay at the platform."""

    train: str
    movement: int
    resource: str
    begin: int
    end: int


class Roster:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance = instance
        self.plan = plan
        self.scope = Scope.of(instance)
        self.placements: dict[str, Placement] = {
            name: placement_of(instance, self.scope.router, name, schedule)
            for name, schedule in plan.schedules.items()
            if name in instance.trains
            and len(schedule.runs) == len(instance.trains[name].movements)
            and all(
                len(run.path) % 2 and len(run.path) > 1 and set(run.path[::2]) <= instance.sections.keys()
                for run in schedule.runs
            )
        }

    def holdings(self) -> Iterator[Holding]:
        for name, placement in self.placements.items():
            own = (Holding(name, *hold) for hold in holds_of(self.scope.demands[name], placement))
            yield from sorted(own, key=lambda holding: (holding.begin, holding.end))

    def rows(self) -> list[dict[str, Any]]:
        """One row for each movement."""
        return [
            {
                "train": name,
                "movement": movement.kind,
                "technical": movement.technical,
                "platform": schedule.platform,
            }
            | {"time": run.time, "clock": self.instance.clock(run.time), "due": movement.time}
            | {"deviation": 0 if movement.time is None else abs(run.time - movement.time)}
            | {"published": movement.published}
            | {"lateness": 0 if movement.published is None else run.time - movement.published}
            | {"waited": sum(seconds for _, seconds in run.waits), "path": " ".join(run.path)}
            for name in self.placements
            for schedule in [self.plan.schedules[name]]
            for movement, run in zip(self.instance.trains[name].movements, schedule.runs, strict=True)
        ]
