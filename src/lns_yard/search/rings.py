"""The repair that any problem can have: its own search, with every train pinned but those of a ring.

That search does not price changes. So trains are put back afterwards, in ever smaller groups, as in delta
debugging (Zeller and Hildebrandt, 2002).
"""

import math
import time
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Generic, TypeVar

from lns_yard.core.deadline import Deadline
from lns_yard.core.diagrams import Diagram
from lns_yard.errors import InputError
from lns_yard.search.engine import Engine
from lns_yard.search.incumbent import Checked
from lns_yard.search.replanning import Replanning, diff_of
from lns_yard.search.start import Pins, Start

PlanT = TypeVar("PlanT")

FIRST_RING, RING_GROWTH = 4, 3
"""In trains, besides those that are hit."""
MOVES_PER_TRAIN, MOST_MOVES = 2000, 60_000
FIRST_MOVES = 3000
"""Of the first annealing, which shows how quick the moves are."""
MOST_FOR_HIGHS = 25
"""In trains. A larger ring is left to the annealing, and so are all after one that HiGHS has not solved."""
MOST_PUT_BACKS = 12


class RingRepair(Generic[PlanT]):
    """`choose`, if there is one, has HiGHS plan the trains of a ring for the least cost plus changes.

    `plan_of` gives an engine's best plan, and may put trains back in a quicker way than ours.
    """

    def __init__(
        self,
        job: Replanning[PlanT],
        warm_start: Callable[[Pins], Start[PlanT]],
        choose: Callable[[Collection[str], Deadline], PlanT | None] | None = None,
        now: int | None = None,
        plan_of: Callable[[Any], PlanT] = lambda engine: engine.best_plan(),
    ) -> None:
        self._job = job
        self._warm_start = warm_start
        self._plan_of = plan_of
        self._choose = choose if job.schedule.uses_mip else None
        self._has_annealed = False
        old = job.comparison.old
        self._diagrams = {train: own for train, own in old.by_train.items() if train in old.timetabled}
        self._others = self._nearest_first(-math.inf if now is None else now)

    def run(self) -> None:
        job = self._job
        for effort in job.efforts():
            for ring in self._rings():
                if effort == 1 and not job.is_done():
                    self._let_highs_choose(ring)
                if job.is_done():
                    return
                self._anneal_and_put_back(ring, effort)

    def _let_highs_choose(self, ring: set[str]) -> None:
        if self._choose is None or len(ring) > MOST_FOR_HIGHS:
            return
        began = time.monotonic()
        if (plan := self._job.solve("choose", partial(self._choose, ring))) is not None:
            self._job.offer(plan)
        elif time.monotonic() - began > self._job.step_seconds / 2:
            self._choose = None

    def _nearest_first(self, now: float) -> list[str]:
        """The trains that have a future, by how near in time they do something to one that is hit."""
        job = self._job
        hit = (own for train, own in job.comparison.old.by_train.items() if train in job.hit)
        planned = sorted(row[0] for own in hit for row in own.rows if row[0] >= now)
        breaches = sorted(v.time for v in job.comparison.before.violations if v.time is not None)
        distances = {
            train: sum(_gap([max(row[0], now) for row in own.rows], times) for times in (planned, breaches))
            for train, own in self._diagrams.items()
            if train not in job.hit and _lasts_until(own) >= now
        }
        return sorted(distances, key=distances.__getitem__)

    def _rings(self) -> Iterator[set[str]]:
        size = 0
        while True:
            yield self._with_partners({*self._job.hit, *self._others[:size]})
            if size >= len(self._others):
                return
            size = max(FIRST_RING, round(size * RING_GROWTH))

    def _with_partners(self, trains: set[str]) -> set[str]:
        return trains.union(*(self._diagrams[train].partners for train in trains & self._diagrams.keys()))

    def _anneal_and_put_back(self, ring: set[str], effort: int) -> None:
        job = self._job
        best = job.best
        found = self._anneal(ring, effort)
        # Putting trains back saves changes, and is no use to a plan whose objective has gained nothing.
        if found is not None and not (best and job.comparison.is_within(best.after, diff_of(found).after, 1)):
            self._put_back(found, effort)

    def _put_back(self, found: Checked[PlanT], effort: int) -> None:
        groups = _halvings(self._needless(found))
        tried: list[set[str]] = []
        while len(tried) < MOST_PUT_BACKS and not self._job.stop_reason() and (group := next(groups, None)):
            changed = {*self._job.hit, *diff_of(found).changed}
            ring = self._with_partners(changed.difference(group))
            if ring >= changed or ring in tried:
                continue
            tried.append(ring)
            if (other := self._anneal(ring, effort)) is not None and other.rank < found.rank:
                found = other

    def _needless(self, found: Checked[PlanT]) -> list[str]:
        """The changed trains that were not hit, the furthest first."""
        changed = set(diff_of(found).changed)
        return [train for train in reversed(self._others) if train in changed]

    def _anneal(self, ring: set[str], effort: int) -> Checked[PlanT] | None:
        job = self._job
        engine = job.build(partial(self._engine, ring))
        if engine is None:
            return None
        moves = min(MOVES_PER_TRAIN * max(len(ring), 1), MOST_MOVES) if self._has_annealed else FIRST_MOVES
        job.anneal(engine, moves, effort)
        self._has_annealed = True
        job.obstacle = engine.proof.obstacle or job.obstacle
        return job.offer(self._plan_of(engine)) if math.isfinite(engine.best_cost) else None

    def _engine(self, ring: set[str]) -> Engine[PlanT] | None:
        job = self._job
        held = [train for train in self._others if train not in ring]
        try:
            start = self._warm_start(replace(job.pins, trains=(*job.pins.trains, *held)))
            return start.engine(job.options, job.seed, job.workers)
        except InputError:
            # A train that we hold may depend on one that is hit. The user's own pins must hold, though.
            if not held:
                raise
            return None


def _lasts_until(diagram: Diagram) -> float:
    return max([diagram.rows[-1][0], *(math.inf if stop.end is None else stop.end for stop in diagram.stops)])


def _gap(moments: Sequence[float], others: Sequence[float]) -> float:
    """The least time between one of each. The `others` are in order."""
    places = ((moment, bisect_left(others, moment)) for moment in moments)
    return min(
        (abs(moment - near) for moment, at in places for near in others[max(at - 1, 0) : at + 1]), default=0
    )


def _halvings(trains: list[str]) -> Iterator[list[str]]:
    """Halves, quarters and so on, down to single trains."""
    size = len(trains)
    while size > 1:
        size = math.ceil(size / 2)
        yield from (trains[first : first + size] for first in range(0, len(trains), size))
    if len(trains) == 1:
        yield trains
