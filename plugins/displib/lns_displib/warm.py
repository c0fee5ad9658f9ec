"""A start plan. Its pins become limits of a narrower instance, and trains with a breach are inserted anew."""

from collections.abc import Collection
from dataclasses import replace

from lns_displib.check import check
from lns_displib.instance import Event, Instance, Operation, Plan
from lns_displib.search.options import Options
from lns_yard import Verdict
from lns_yard.extend import Engine, Pins, StartNote


class WarmStart:
    """See `Start`."""

    def __init__(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> None:
        self._instance = instance
        now = pins.time() or 0
        pinned = set(pins.names([str(train) for train in range(len(instance.trains))]))
        if broken := [
            own.message
            for own in verdict.violations
            if pinned.issuperset(own.trains) or (own.time is not None and own.time < now)
        ]:
            raise pins.refusal(broken)
        lost = {
            train: own.message for own in verdict.violations for train in own.trains if train not in pinned
        }
        self.notes = [StartNote(train, "dropped", reason) for train, reason in lost.items()]
        self.fallback = None
        self._events = [event for event in plan.events if str(event.train) not in lost]
        fixed = [event for event in plan.events if event.time < now or str(event.train) in pinned]
        self._narrowed = _narrowed(instance, fixed, now) if pins else None

    def judge(self, plan: Plan) -> Verdict:
        return check(self._instance, plan)

    def engine(self, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_displib.search.engine import new_engine

        instance = self._narrowed or self._instance
        return new_engine(instance, options, seed, workers, self._events, is_whole=self._narrowed is None)


def _narrowed(instance: Instance, fixed: Collection[Event], now: int) -> Instance:
    """The instance in which these events must happen, and no other before `now`."""
    trains: list[list[Operation]] = [
        [own._replace(start_lb=max(own.start_lb, now)) for own in train] for train in instance.trains
    ]
    last: dict[int, int] = {}
    for time, train, number in fixed:
        operations = trains[train]
        operations[number] = operations[number]._replace(start_lb=time, start_ub=time)
        if train in last:
            operations[last[train]] = operations[last[train]]._replace(successors=(number,))
        last[train] = number
    return replace(instance, trains=tuple(map(tuple, trains)))
