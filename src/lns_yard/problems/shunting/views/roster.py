"""A plan as stays, jobs and holds. Movements that the checker could make no sense of have no holds."""

from collections import defaultdict
from typing import Any, NamedTuple

from lns_yard.core.verdict import Verdict
from lns_yard.problems.shunting.courses import holds_of
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, Job, Movement, Plan
from lns_yard.problems.shunting.stays import stays_of
from lns_yard.problems.shunting.trains import course_taken, end_of
from lns_yard.problems.shunting.views.driving import drive_of


class Hold(NamedTuple):
    part: str
    begin: int
    end: int
    movement: Movement


class Roster:
    def __init__(self, instance: Instance, plan: Plan, verdict: Verdict) -> None:
        self.instance = instance
        self.plan = plan
        self.stays = stays_of(instance, plan)
        self.jobs = sorted(
            (job for own in self.stays.values() for stay in own for job in stay.jobs),
            key=lambda job: job.start,
        )
        self.serves = {
            unit: name
            for name, units in plan.departures.items()
            if name in instance.departures
            for unit in units
        }
        lost = {
            name
            for b in verdict.violations
            if b.rule in ("cutting", "continuity", "path")
            for name in b.trains
        }
        self.movements = sorted(
            (m for m in plan.movements if lost.isdisjoint(m.units or (m.train or "",))),
            key=lambda m: m.times[0],
        )
        self.drives = {m: drive_of(instance, m) for m in self.movements}
        self.holds: dict[Movement, list[Hold]] = {}
        self.holds_on: dict[str, list[Hold]] = defaultdict(list)
        for m in self.movements:
            course, reversal = course_taken(instance, m)
            self.holds[m] = [Hold(*own, m) for own in holds_of(course, m.times, reversal)][: len(m.path)]
            for hold in self.holds[m]:
                self.holds_on[hold.part].append(hold)

    def end_of(self, job: Job) -> int:
        return end_of(self.instance, job)

    def lateness(self, m: Movement) -> int:
        instance = self.instance
        name = m.train or ""
        if m.kind == ARRIVAL:
            return max(0, m.times[0] - instance.arrivals[name].time)
        due = (
            instance.passing[name].exit
            if m.kind == PASSING
            else instance.departures[name].time
            if m.kind == DEPARTURE
            else m.times[-1]
        )
        return max(0, m.times[-1] - due)

    def rows(self) -> list[dict[str, Any]]:
        """One row for each movement and each operation."""
        rows = [*map(self._movement_row, self.movements), *map(self._job_row, self.jobs)]
        return sorted(rows, key=lambda row: row["start"])

    def _movement_row(self, m: Movement) -> dict[str, Any]:
        drive = self.drives[m]
        return {
            "kind": m.kind,
            "train": m.train,
            "units": "+".join(m.units),
            "start": m.times[0],
            "end": m.times[-1],
            "from": m.origin or m.path[0],
            "to": m.target or m.path[-1],
            "path": " ".join(m.path),
            "late": self.lateness(m),
            "operation": None,
            "crew": None,
            "clock": self.instance.clock(m.times[0]),
            "sets_off": drive.sets_off,
            "gets_there": drive.gets_there,
        }

    def _job_row(self, job: Job) -> dict[str, Any]:
        return {
            "kind": "operation",
            "train": None,
            "units": "+".join(job.units),
            "start": job.start,
            "end": self.end_of(job),
            "from": job.track,
            "to": job.track,
            "path": "",
            "late": 0,
            "operation": job.operation,
            "crew": job.crew,
            "clock": self.instance.clock(job.start),
            "sets_off": None,
            "gets_there": None,
        }


def title(m: Movement) -> str:
    units = "+".join(m.units)
    return units if m.train in (None, units) else f"{m.train} ({units})" if units else m.train or ""
