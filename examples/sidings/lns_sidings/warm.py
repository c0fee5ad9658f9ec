"""A start plan. The trains of an overfull siding are left out again."""

from lns_sidings.check import check
from lns_sidings.instance import Instance, Plan
from lns_yard import Fault, InputError, Verdict
from lns_yard.extend import Engine, Pins, StartNote


class WarmStart:
    """See `Start`."""

    def __init__(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> None:
        lost = {train: violation.message for violation in verdict.violations for train in violation.trains}
        self._instance = instance
        self._pinned = pins.names(plan)
        if pins.before is not None or not lost.keys().isdisjoint(self._pinned):
            raise InputError(Fault("the pins cannot hold", "pin", fix="Pin only trains that have room"))
        self.notes = [StartNote(train, "dropped", reason) for train, reason in lost.items()]
        self.fallback = {train: siding for train, siding in plan.items() if train not in lost}

    def judge(self, plan: Plan) -> Verdict:
        return check(self._instance, plan)

    def engine(self, options: object, seed: int, workers: int) -> Engine[Plan]:
        from lns_sidings.engine import new_engine

        return new_engine(self._instance, self.fallback, self._pinned, seed, workers)
