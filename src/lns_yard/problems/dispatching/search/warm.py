"""A start plan of a dispatching instance. A train that started before `pin.before` keeps its route."""

from collections.abc import Callable
from typing import Any

from lns_yard.core.verdict import Verdict
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.problems.dispatching.plan import Pin, Plan
from lns_yard.search.engine import Engine
from lns_yard.search.start import Pins, StartNote


class WarmStart:
    """See `Start`."""

    fallback = None

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        verdict: Verdict,
        pins: Pins,
        check: Callable[[Plan], Verdict],
    ) -> None:
        self._instance = instance
        self._plan = plan
        self._check = check
        self.now = pins.time() or 0
        violations = verdict.violations
        alone = [violation for violation in violations if len(violation.trains) == 1]
        self.notes = [StartNote(v.trains[0], "dropped", v.message) for v in alone]
        # A train that is late, or is gone, has no past. One that meets a closure has.
        faulty = {violation.trains[0] for violation in alone if violation.rule != "closure"}
        self.pinned = {
            name: Pin(*order, stands=order.start + order.dwell >= self.now)
            for name, order in plan.orders.items()
            if order.start < self.now and name not in faulty
        }
        self.pinned |= {name: Pin(*plan.orders[name]) for name in pins.names(plan.orders)}
        fixed = {name for name, pin in self.pinned.items() if not pin.stands}
        if stuck := [
            violation.message
            for violation in violations
            if (self.pinned.keys() if (violation.time or 0) < self.now else fixed) >= set(violation.trains)
        ]:
            raise pins.refusal(stuck)

    def judge(self, plan: Plan) -> Verdict:
        return self._check(plan)

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.dispatching.search.engine import new_engine

        return new_engine(self._instance, options, seed, workers, self._plan, self.pinned, self.now)
