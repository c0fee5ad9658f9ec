"""A start plan, perhaps of a smaller yard, and its pins."""

from collections.abc import Callable
from functools import partial
from typing import Any

from lns_yard.core.verdict import Verdict
from lns_yard.files.times import parse_clock
from lns_yard.problems.capacity.demands import Demands, demands_of
from lns_yard.problems.capacity.exact.bounds import quick_proof
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.plan import Plan, Schedule
from lns_yard.problems.capacity.search.tolerance import with_past
from lns_yard.search.engine import Engine
from lns_yard.search.replicas import Replicas
from lns_yard.search.start import Pins, StartNote

_SHARED_RULES = ("C5", "C7")


class WarmStart:
    """See `Start`. `whole` has the instance's own demands, if they have been worked out."""

    fallback = None

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        verdict: Verdict,
        pins: Pins,
        check: Callable[[Plan], Verdict],
        whole: Demands | None = None,
    ) -> None:
        self._check = check
        self.instance = instance
        self.plan = plan
        self.is_pinned = bool(pins)
        self.notes: list[StartNote] = []
        own_faults = (violation for violation in verdict.violations if violation.rule not in _SHARED_RULES)
        self._faults = {violation.trains[0]: violation.message for violation in own_faults}
        self._verdict = verdict
        self._whole = whole or demands_of(instance)
        self.demands = dict(self._whole)
        self.now = now = pins.time(partial(parse_clock, unit=MINUTE))
        known = {
            name: schedule
            for name, schedule in plan.schedules.items()
            if name in instance.services and schedule.plan in instance.plans
        }
        if now is not None:
            for name, demand in self.demands.items():
                self.demands[name] = with_past(instance, demand, known.get(name), now or 0)
        for name in pins.names(known):
            self.demands[name] = with_past(instance, self.demands[name], known[name])
        stuck = [name for name, (needed, options) in self.demands.items() if needed and not options]
        # Where the instance has no plan anyway, pinning less would not help.
        if pins and stuck and not self.obstacle():
            reasons = (self._faults.get(name, f"{name} would have to begin in the past") for name in stuck)
            raise pins.refusal(reasons)

    def obstacle(self) -> str:
        """Why the instance has no plan whatever is pinned, if that is plain to see."""
        return quick_proof(self.instance, self._whole).obstacle

    def with_pins(self, pins: Pins) -> "WarmStart":
        return WarmStart(self.instance, self.plan, self._verdict, pins, self._check, self._whole)

    def sound_schedules(self) -> dict[str, Schedule]:
        """Those that break no rule by themselves."""
        return {name: own for name, own in self.plan.schedules.items() if name not in self._faults}

    def judge(self, plan: Plan) -> Verdict:
        return self._check(plan)

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.capacity.search.engine import new_workers

        replicas = new_workers(self.instance, self._whole, self.demands, options, seed, workers)
        for replica in replicas:
            replica.earlier_units = self.plan.units
        needed_first = sorted(self.plan.schedules, key=lambda name: not self.demands.get(name, (False,))[0])
        for name in needed_first:
            schedule = self.plan.schedules[name]
            if name in self._faults or not any(o.admits(schedule) for o in self.demands[name].options):
                self.notes.append(
                    StartNote(name, "dropped", self._faults.get(name, "its times no longer hold"))
                )
            elif not all(replica.adopt({name: schedule}) for replica in replicas):
                self.notes.append(StartNote(name, "dropped", "the yard has no room for its old times"))
        return Replicas(replicas, options.meetings)
