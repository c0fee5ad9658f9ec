"""A ROADEF start plan as the run sees it. The engine is imported late, as it is for a cold start."""

from collections.abc import Callable

from lns_yard.core.verdict import Verdict
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.options import Options
from lns_yard.problems.roadef.search.warm.pins import Pinning
from lns_yard.problems.roadef.search.warm.remainder import Remainder
from lns_yard.search.engine import Engine
from lns_yard.search.start import Pins, StartNote


class WarmStart:
    """See `Start`. `verdict` is that of `check` on the plan."""

    def __init__(
        self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins, check: Callable[[Plan], Verdict]
    ) -> None:
        self._instance = instance
        self._plan = plan
        self._verdict = verdict
        self._check = check
        self._remainder: Remainder | None = None
        self.notes: list[StartNote] = []
        self.fallback: Plan | None = Plan({})
        if pins:
            pinning = Pinning(instance, plan, pins)
            self._remainder = Remainder(instance, pinning, check)
            self.notes = pinning.notes
            self.fallback = None if pinning.cuts else Plan(pinning.held)

    def judge(self, plan: Plan) -> Verdict:
        return self._check(plan)

    def engine(self, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.roadef.search.warm.engine import Import, PinnedEngine

        rest = self._remainder
        violations = self._verdict.violations
        reasons = {
            train: violation.message for violation in reversed(violations) for train in violation.trains
        }
        if rest is None:
            imported = Import(self._instance, self._plan)
        else:
            imported = Import(rest.instance, rest.part_of(self._plan), rest.background)
        engine = imported.engine(reasons, options, seed, workers)
        otherwise = "the search cannot hold a schedule of this shape"
        if violations:
            otherwise = f"it relied on a train that has changed, or {otherwise}"
        self.notes = self.notes + [
            StartNote(train, outcome, reasons.get(train, otherwise))
            for train, outcome in imported.outcomes.items()
            if outcome != "kept" or train in reasons
        ]
        return engine if rest is None else PinnedEngine(engine, rest)
