"""One thread of the ROADEF search, and how it runs each kind of neighbourhood."""

from collections.abc import Callable
from functools import partial

from lns_yard.core.tally import Tally
from lns_yard.problems.roadef.costs import cost_scale, steering_unit
from lns_yard.problems.roadef.search.moves.batch import run_batch
from lns_yard.problems.roadef.search.neighbourhoods import NEIGHBOURHOODS, Move
from lns_yard.problems.roadef.search.options import Options
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher
from lns_yard.problems.roadef.search.sub_mips.pipeline import assign, route_in_time_order
from lns_yard.problems.roadef.search.sub_mips.throat import repair_throat
from lns_yard.problems.roadef.search.sub_mips.windows import replan_window
from lns_yard.search.engine import Batch
from lns_yard.search.neighbourhoods import Worker

WORK_UNITS = 12  # of the kernels, to one of the driver
WORK_PER_MILLISECOND = 1000
EFFORT_UNITS = 100  # by default, the way to the furthest bank is then priced at a quarter of a steering unit


def effort_unit(packed: Packed) -> float:
    """The cost scale, or less where the guidance would make a far bank dearer than leaving a train out."""
    furthest = max((ways[0].effort for ways in packed.network.ways.values()), default=0)
    return min(cost_scale(packed.instance), EFFORT_UNITS * steering_unit(packed.instance) / max(1, furthest))


def set_guidance(s: State, options: Options, packed: Packed) -> None:
    """Give a state the settings under `search`."""
    guidance = s.guidance
    scale = cost_scale(packed.instance)
    guidance.route_noise = options.route_noise * scale
    guidance.match_noise = options.match_noise * scale
    guidance.effort_price = options.effort_price * effort_unit(packed)
    guidance.margin = options.routing_margin * scale
    s.window.wanted_slots = options.window_itineraries
    s.window.wanted_offers = options.window_routes
    guidance.ejections = options.ejections
    guidance.probe_limit = options.probe_limit
    guidance.neighbours = options.neighbours
    guidance.transfer_chance = options.transfer_chance
    guidance.widening_chance = options.widening_chance


class RoadefWorker(Worker):
    neighbourhoods = NEIGHBOURHOODS

    def __init__(self, packed: Packed, matcher: Matcher, options: Options, seed: int, number: int) -> None:
        super().__init__(number)
        self.state: State = packed.new_state(seed, number)
        self.options: Options = options
        self._matcher = matcher
        self.has_joints: bool = bool(packed.instance.joint_arrivals and packed.instance.joint_departures)
        self.placings = 0
        """Its tries of `place` in this round."""
        self.has_assigned: bool = False
        """Whether it has solved the whole matching in this phase."""
        self.routing: Callable[[State], None] | None = None
        """Routes that matching. It needs the whole horizon, so the engine calls it after the round."""

    def restart(self) -> None:
        """Uncover everything, and forget all prices. The random numbers go on."""
        fresh = self._matcher.packed.new_state(0, 0)
        fresh.rng.state = self.state.rng.state
        State.__init__(self.state, **fresh.arrays)  # in place, since its group holds the state

    def has_calls(self) -> bool:
        """Whether its stretch of the horizon holds any arrival or departure."""
        return bool(self.state.guidance.agenda)

    def has_worked(self, milliseconds: float) -> bool:
        """For each of its calls. Until then plain moves gain more than a sub-MIP would."""
        due = milliseconds * WORK_PER_MILLISECOND * self.state.guidance.agenda
        return self.has_calls() and bool(self.state.totals.work / WORK_UNITS >= due)

    def run_moves(self, move: int, batch: Batch) -> Tally:
        before = self.state.totals.work
        run_batch(self.state, move, batch.moves, batch.work * WORK_UNITS, batch.temperature, batch.criterion)
        if move == Move.PLACE:
            self.placings += int(self.state.score.tries)
        return self._tally(before)

    def replan(self, batch: Batch) -> Tally:
        before = self.state.totals.work
        replan_window(self.state, self.deadline(batch))
        return self._tally(before)

    def reserve(self, batch: Batch) -> Tally:
        before = self.state.totals.work
        repair_throat(self.state, batch, self.deadline(batch))
        return self._tally(before)

    def rematch(self, batch: Batch) -> Tally:
        before = self.state.totals.work
        self._matcher.rematch(self.state, self.options.window_trains, self.deadline(batch))
        return self._tally(before)

    def assign(self, batch: Batch, *, by_chains: bool) -> Tally:
        self.has_assigned = True
        deadline = self.deadline(batch)
        assignment = assign(self._matcher, deadline, by_chains=by_chains)
        self.routing = partial(route_in_time_order, self._matcher, assignment=assignment, deadline=deadline)
        return Tally(tries=1, accepts=1, work=1)

    def _tally(self, work_before: int) -> Tally:
        score = self.state.score
        work = int(self.state.totals.work - work_before) // WORK_UNITS + 1
        return Tally(int(score.tries), int(score.accepts), float(score.gain), work)
