"""The ROADEF search as the driver sees it."""

import logging
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lns_yard.core.deadline import Deadline
from lns_yard.core.tally import Tally
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.compiled import KERNELS
from lns_yard.problems.roadef.costs import cost_scale, cover_bonus_unit
from lns_yard.problems.roadef.exact.reach import Reach, parking_warning
from lns_yard.problems.roadef.instance import DAY, Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.guide import Advice, ChainGuide
from lns_yard.problems.roadef.search.moves.penalties import steer_calls, steer_day_prices
from lns_yard.problems.roadef.search.options import Options, PhaseOptions
from lns_yard.problems.roadef.search.state.decoding import Decoder, snapshot
from lns_yard.problems.roadef.search.state.growth import grow_full_buckets
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.reset import forget_routes
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.state.zones import adopt_changes
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher
from lns_yard.problems.roadef.search.sub_mips.rivals import find_rivals, link_rivals
from lns_yard.problems.roadef.search.time_decomposition import Found, WorkerGroup
from lns_yard.problems.roadef.search.worker import RoadefWorker, effort_unit, set_guidance
from lns_yard.search.engine import Batch, DualBound, Outlook, SideTask

logger = logging.getLogger("lns_yard")

TICKS = 1000  # the guidance moves in this many steps a phase, however many rounds there are
MOST_TICKS = 100  # at once. After a long model no move has answered the prices, which would run away.
SYNCHRONISATIONS = 20  # times a phase that groups go on from the best group's plan
TRIAL, LATEST_TRIAL = 0.1, 0.5  # the share of a phase that shows whether its matching can be routed
TRIAL_PLACINGS = 8  # for each pair, before that is clear
SHORT_SECONDS_PER_CALL = 0.002  # with less time, looking for clashes costs more than it saves
HEAT_EXPONENT, LEAST_HEAT = 1 / 3, 0.25  # an eighth of the time that full heat needs gives half the heat
BONUS_FADING = 0.965  # what a tick leaves of `early_bonus`, once its time is over
BONUS_UNITS = 1000  # the most steering units that `early_bonus` is a share of, so that it fades in time


def _fading(progress: float, until: float) -> float:
    """What is left of a bonus that holds until this share of the phase."""
    return float(BONUS_FADING ** (TICKS * max(0.0, progress - until)))


def _penalised_cost(group: WorkerGroup) -> float:
    s = group.lead
    return float(s.totals.cost + s.totals.unrouted * s.guidance.unrouted_price)


class RoadefEngine:
    """See `Engine` for what each public member means.

    Workers form groups, as large as the horizon has room for. Groups search apart, and from time to time all
    go on from the best one's plan.
    """

    best_ties: tuple[float, ...] = ()

    def __init__(self, packed: Packed, options: Options, seed: int, workers: int) -> None:
        KERNELS.load()
        self.packed = packed
        instance = packed.instance
        self._cost_scale = cost_scale(instance)
        self._cover_bonus_unit = cover_bonus_unit(instance)
        self._options = options
        self._effort_price = options.effort_price * effort_unit(packed)
        self._matcher = Matcher(packed)
        self._workers = [RoadefWorker(packed, self._matcher, options, seed, n) for n in range(workers)]
        self.states = [worker.state for worker in self._workers]
        for s in self.states:
            set_guidance(s, options, packed)
        count = math.ceil(workers / max(1, int(instance.parameters.days / options.days_per_worker)))
        self.worker_groups = [
            WorkerGroup(self.states[number::count], seed + number) for number in range(count)
        ]
        self._guide = ChainGuide(self._matcher)
        self._advice: Advice | None = None
        self._outlook = Outlook()
        self._is_surveyed = self._has_rivals = False
        self._has_start = self._has_run = False
        self._decoder = Decoder(self.packed)
        self._best = Found(float(self.states[0].totals.cost), 0, snapshot(self.states[0]))
        self._phase = PhaseOptions()
        self._progress = 0.0
        self._placings = 0
        self._is_on_trial = False

    def start_from(self, start: State) -> None:
        """Go on from a state of the same packed instance, all of whose slots count as changed."""
        self._has_start = True

        def fill(s: State) -> None:
            adopt_changes(start, s)
            as_array(s.changed)[:] = True

        self._fill(fill)

    def _fill(self, fill: Callable[[State], None]) -> None:
        first = self.worker_groups[0]
        fill(first.lead)
        first.merge()
        for group in self.worker_groups[1:]:
            group.follow(first)
        self._keep(first, drop_unrouted=False)

    @property
    def cost_scale(self) -> float:
        """A short run could not undo the heat of a long one, so it starts colder. Both end alike."""
        needed = self._phase.full_heat_from * len(self._matcher.calls) / 1000
        has = self._outlook.seconds * len(self._workers)
        heat = max((has / needed) ** HEAT_EXPONENT, LEAST_HEAT) if has < needed else 1.0
        return float(self._cost_scale * heat ** (1 - self._progress))

    @property
    def best_cost(self) -> float:
        return self._best.cost

    @property
    def current_cost(self) -> float:
        return min(map(_penalised_cost, self.worker_groups))

    @property
    def optimal(self) -> bool:
        """No cost is negative. Nothing else is ever proved by the search."""
        return self.best_cost == 0

    @property
    def proof(self) -> DualBound:
        return DualBound(self._guide.bound)

    def begin_run(self, outlook: Outlook) -> None:
        """Every run starts from an empty plan, since a short run's matching would never be undone."""
        self._outlook = outlook
        if self._has_run and not self._has_start:
            self._guide.observe(self._matcher.dwell_costs(self._best.tables))
            for worker in self._workers:
                worker.restart()
                set_guidance(worker.state, self._options, self.packed)
            self._advice = None
        self._has_run = True

    def next_task(self) -> SideTask | None:
        if not self._is_surveyed:
            return SideTask("clashes", self._survey)
        outlook = self._outlook
        # Where the moves must wait for a task, the first pilot goes first.
        if not outlook.uses_mip or (outlook.is_pilot and not outlook.has_spare_worker):
            return None
        if outlook.is_pilot or self._has_start or self._phase.lp_reward:
            task = self._guide.guiding_task(outlook)
            if task is not None or outlook.is_pilot:
                return task
        return self._guide.proving_task(outlook) if self._phase.routing else None

    def _survey(self, deadline: Deadline) -> None:
        site = self._matcher.site
        is_short = self._outlook.total_seconds < SHORT_SECONDS_PER_CALL * len(self._matcher.calls)
        if not (self._outlook.is_timed and is_short):
            find_rivals(site, deadline)
        if warning := parking_warning(Reach(site)):
            logger.warning(warning)
        self._is_surveyed = True

    def _take_in_tasks(self) -> None:
        if self._is_surveyed and not self._has_rivals:
            self._has_rivals = True
            for group in self.worker_groups:
                group.give_all_to_lead()
            link_rivals(self._matcher, [group.lead for group in self.worker_groups])
            for group in self.worker_groups:
                group.merge()
        advice = self._guide.advice
        if advice is not None and advice is not self._advice and self._phase.lp_reward:
            self._advice = advice
            for s in self.states:
                as_array(s.hints)[:] = advice.hints
                as_array(s.day_prices)[:] = advice.day_prices

    def begin_phase(self, options: PhaseOptions) -> None:
        self._phase = options
        self._progress = 0.0
        self._placings = 0
        self._is_on_trial = True
        self._workers[0].has_assigned = False
        for s in self.states:
            s.guidance.routing = options.routing
            s.guidance.frozen_matching = "matching" in options.frozen
            s.guidance.stabling_window = int(options.stabling_days * DAY)
            if not options.routing:
                forget_routes(s)

    def open_round(self, progress: float, workers: int) -> None:
        self._take_in_tasks()
        self._judge_gridlock(progress)
        phase = self._phase
        if int(progress * SYNCHRONISATIONS) > int(self._progress * SYNCHRONISATIONS):
            self._synchronise()
        for s in self.states:
            self._steer(s, progress)
        self._progress = progress
        for worker in self._workers:
            worker.placings = 0
        for number, group in enumerate(self.worker_groups):
            if phase.routing and progress >= phase.unrouted_until and group.lead.totals.unrouted:
                self._keep(group, drop_unrouted=True)
            group.deal(len(range(number, workers, len(self.worker_groups))))

    def _judge_gridlock(self, progress: float) -> None:
        """Allow no unrouted pairs if so many find no route that the matching without routes is no guide."""
        self._placings += sum(worker.placings for worker in self._workers) // len(self.worker_groups)
        if not self._is_on_trial or progress < TRIAL:
            return
        group = self.worker_groups[0]
        pairs = len(group.itineraries())
        if self._placings >= TRIAL_PLACINGS * pairs or progress >= LATEST_TRIAL:
            self._is_on_trial = False
            if group.lead.totals.unrouted > self._phase.unrouted_limit * pairs:
                self._phase = replace(self._phase, unrouted_until=0.0)

    def _steer(self, s: State, progress: float) -> None:
        phase = self._phase
        unit = s.rules.steering_unit
        ticks = min(TICKS * (progress - self._progress), MOST_TICKS)
        effort = phase.effort_start + (phase.effort_end - phase.effort_start) * max(0.0, 2 * progress - 1)
        s.guidance.effort_price = effort * self._effort_price
        s.guidance.hint_reward = phase.lp_reward * unit if self._advice is not None else 0.0
        s.guidance.unrouted_allowed = progress < phase.unrouted_until
        growth = phase.unrouted_price_end / phase.unrouted_price_start
        share = min(1.0, progress / phase.unrouted_until) if phase.unrouted_until else 1.0
        s.guidance.unrouted_price = phase.routing * unit * phase.unrouted_price_start * growth**share
        bonus = phase.early_bonus * _fading(progress, phase.early_bonus_until)
        urgency = phase.urgency * max(0.0, progress - phase.urgency_from)
        # The bonus only decides which departures are left out, so it may outweigh the other costs.
        bonus *= min(s.rules.uncovered_cost, BONUS_UNITS * unit)
        cover_bonus = phase.cover_bonus * self._cover_bonus_unit * _fading(progress, phase.day_prices_until)
        pace = self._pace(s, ticks, share)
        steer_calls(s, ticks * pace, cover_bonus, bonus, phase.patience * unit, urgency * unit)
        steer_day_prices(s, ticks, progress > phase.day_prices_until)

    def _pace(self, s: State, ticks: float, share: float) -> float:
        """In a short run, a pair that has hardly been tried is not penalised until time is nearly up."""
        due = ticks * int(s.totals.unrouted) * self._phase.tries_per_tick * self._phase.routing
        tries = sum(worker.placings for worker in self._workers) / len(self.worker_groups)
        return min(1.0, max(tries / due, share**8)) if due > 0 else 1.0

    def _synchronise(self) -> None:
        best = min(self.worker_groups, key=_penalised_cost)
        for group in self.worker_groups:
            if group is not best:
                group.follow(best)

    def improve(self, worker: int, batch: Batch) -> Tally:
        return self._workers[worker].improve(batch)

    def close_round(self) -> None:
        for group in self.worker_groups:
            group.merge()
        grow_full_buckets(self.states)
        first = self._workers[0]
        if first.routing is not None:
            self.worker_groups[0].give_all_to_lead()
            self._fill(first.routing)
            first.routing = None
        for group in self.worker_groups:
            if not group.lead.totals.unrouted:
                self._keep(group, drop_unrouted=False)

    def extract_plan(self) -> None:
        if self._phase.routing:
            for group in self.worker_groups:
                self._keep(group, drop_unrouted=False)

    def _keep(self, group: WorkerGroup, *, drop_unrouted: bool) -> None:
        self._best = group.without_unrouted(self._best, keep=drop_unrouted) or self._best

    def best_plan(self) -> Plan:
        return self._decoder.plan(self._best.tables)

    def detach_best(self) -> Callable[[], Plan]:
        return partial(self._decoder.plan, self._best.tables)

    def interrupt(self) -> None:
        for worker in self._workers:
            worker.interrupted.set()


def new_engine(instance: Instance, options: Options, seed: int, workers: int) -> RoadefEngine:
    return RoadefEngine(Packed(instance), options, seed, workers)
