"""A start plan of a dispatching instance. A train that started before `pin.before` is pinned whole."""

from collections.abc import Callable
from typing import Any

from lns_yard.core.verdict import Verdict
from lns_yard.errors import Fault, InputError
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.problems.dispatching.plan import Plan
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
        faults = {
            violation.trains[0]: violation.message for violation in violations if len(violation.trains) == 1
        }
        begun = [name for name, order in plan.orders.items() if order.start < self.now and name not in faults]
        self.pinned = {name: plan.orders[name] for name in (*begun, *pins.names(plan.orders))}
        self.notes = [StartNote(name, "dropped", message) for name, message in faults.items()]
        if stuck := [
            violation.message for violation in violations if self.pinned.keys() >= set(violation.trains)
        ]:
            raise InputError(
                *(Fault(f"the pins cannot hold: {message}", "pin", fix="Pin less") for message in stuck)
            )

    def judge(self, plan: Plan) -> Verdict:
        return self._check(plan)

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.dispatching.search.engine import new_engine

        return new_engine(self._instance, options, seed, workers, self._plan, self.pinned, self.now)
