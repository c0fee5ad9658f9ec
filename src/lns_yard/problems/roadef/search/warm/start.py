"""A ROADEF start plan as the run sees it. The engine is imported late, as it is for a cold start."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from lns_yard.core.verdict import Verdict
from lns_yard.errors import InputError
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.options import Options
from lns_yard.problems.roadef.search.warm.diversion import divert
from lns_yard.problems.roadef.search.warm.pins import Pinning, pinned_trains
from lns_yard.problems.roadef.search.warm.remainder import Remainder
from lns_yard.search.engine import Engine
from lns_yard.search.start import Pins, StartNote

if TYPE_CHECKING:
    from lns_yard.problems.roadef.search.warm.importing import Import


class WarmStart:
    """See `Start`. `verdict` is that of `check` on the plan."""

    def __init__(
        self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins, check: Callable[[Plan], Verdict]
    ) -> None:
        self._instance = instance
        self._plan = plan
        self._pins = pins
        self._check = check
        self._is_valid = verdict.feasible
        self._reasons = {
            train: violation.message
            for violation in reversed(verdict.violations)
            for train in violation.trains
        }
        self._remainder: Remainder | None = None
        self._whole: set[str] = set()
        self.notes: list[StartNote] = []
        self.fallback: Plan | None = Plan({})
        if pins:
            self._apply_pins(verdict)

    def _apply_pins(self, verdict: Verdict) -> None:
        instance, asked = self._instance, set(pinned_trains(self._instance, self._pins))
        if diverted := divert(instance, self._plan, Pinning(instance, self._plan, self._pins)):
            diverted = {train: events for train, events in diverted.items() if train not in asked}
            self._plan = Plan({**self._plan.schedules, **diverted})
            self._reasons = dict.fromkeys(diverted, "it is on its way to a place that closes") | self._reasons
        # Pins that break a rule by themselves are refused now, and not only once the kernels are loaded.
        broken = (own.trains for own in verdict.violations if own.rule == "closure")
        self._hold_whole(asked.intersection(train for trains in broken for train in trains))
        closure = Pinning(instance, self._plan, self._pins, asked)
        self.fallback = None if closure.cuts else Plan(closure.held)

    def _hold_whole(self, trains: Collection[str]) -> None:
        """Take more trains out of the search, with all that they rely on."""
        whole = self._whole.union(trains)
        pinning = Pinning(self._instance, self._plan, self._pins, sorted(whole))
        self._remainder = Remainder(self._instance, pinning, self._check)
        self._whole = whole
        self.notes = pinning.notes

    def judge(self, plan: Plan) -> Verdict:
        return self._check(plan)

    def imported(self, prices: Mapping[str, float] | None = None) -> "Import":
        """The plan in a state of the search. With `prices` it is for a replanning. This completes `notes`."""
        imported = self._with_pins_held(prices)
        if prices is not None and (odd := self._odd_shapes(imported)):
            # They are kept as they are if that can be done, and are routed again if not.
            with suppress(InputError):
                self._hold_whole(odd)
                imported = self._with_pins_held(prices)
        otherwise = "the search cannot hold a schedule of this shape"
        if not self._is_valid:
            otherwise = f"it relied on a train that has changed, or {otherwise}"
        self.notes = self.notes + [
            StartNote(train, outcome, self._reasons.get(train, otherwise))
            for train, outcome in imported.outcomes.items()
            if outcome != "kept" or train in self._reasons
        ]
        return imported

    def _with_pins_held(self, prices: Mapping[str, float] | None) -> "Import":
        from lns_yard.problems.roadef.search.warm.importing import Import

        while True:
            imported = Import(self._instance, self._plan, self._remainder, self._reasons, prices)
            if not (misfits := imported.misfits()):
                return imported
            self._hold_whole(misfits)

    def _odd_shapes(self, imported: "Import") -> set[str]:
        """The trains that the search cannot hold, though neither they nor their partners break a rule."""
        lost = {train for train, outcome in imported.outcomes.items() if outcome != "kept"}
        odd = set()
        for train in sorted(lost - self._reasons.keys()):
            pinning = Pinning(self._instance, self._plan, self._pins, [train])
            if self._reasons.keys().isdisjoint(pinning.held.keys() - pinning.cuts.keys()):
                odd.add(train)
        return odd

    def engine(self, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.roadef.search.warm.engine import resumed_engine

        return resumed_engine(self.imported(), options, seed, workers)
