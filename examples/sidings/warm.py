"""A start plan. The trains of an overfull siding are left out again."""

from collections.abc import Callable

from lns_yard.problems.sidings.instance import Instance, Plan
from lns_yard.problems.sidings.options import Options

from lns_yard.core.verdict import Verdict
from lns_yard.errors import Fault, InputError
from lns_yard.search.engine import Engine
from lns_yard.search.start import Pins, StartNote


class WarmStart:
    """See `Start`."""

    def __init__(
        self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins, check: Callable[[Plan], Verdict]
    ) -> None:
        lost = {train: breach.message for breach in verdict.violations for train in breach.trains}
        self._instance, self._pinned, self.judge = instance, pins.names(plan), check
        if pins.before is not None or not lost.keys().isdisjoint(self._pinned):
            raise InputError(Fault("the pins cannot hold", "pin", fix="Pin only trains that have room"))
        self.notes = [StartNote(train, "dropped", reason) for train, reason in lost.items()]
        self.fallback = {train: siding for train, siding in plan.items() if train not in lost}

    def engine(self, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.sidings.engine import new_engine

        return new_engine(self._instance, options, seed, workers, self.fallback, self._pinned)
