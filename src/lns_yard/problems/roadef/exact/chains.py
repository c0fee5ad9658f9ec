"""Match trains with departures over chains: column generation, then an integer solve over its legs."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.mip import Floats, solve_mip
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import SERVICES, Assignment, Condition, Duty, Scope
from lns_yard.problems.roadef.exact.chain_data import STAY, ChainData, Leg
from lns_yard.problems.roadef.exact.column_generation import ColumnGeneration
from lns_yard.problems.roadef.exact.costing import appraise, legs_of
from lns_yard.problems.roadef.exact.master import Master, Program, Window
from lns_yard.problems.roadef.exact.pool import keys_of, legs_in, pool_of
from lns_yard.problems.roadef.exact.rounding import round_flows
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.windows import cut_window, fleet_windows

GENERATION_SHARE = 0.5
"""Of the time, if there is a deadline."""


@dataclass(frozen=True)
class ChainOptions:
    """The effort to spend. Unless a deadline cuts in, the same options give the same answer."""

    first_rounds: int = 10
    """Of column generation, at most, without an incumbent."""
    rounds: int = 5
    """The same from an incumbent."""
    window: int = 50
    """A whole instance of over twice as many trains is solved in `passes` over windows of this size."""
    passes: int = 3
    legs_per_train: int = 8
    """In the integer solve."""
    nodes: int = 50
    gap: float = 0.002
    buffer: int = 0
    """Seconds added to the shortest way between two platforms."""


def match_chains(
    site: Site,
    scope: Scope | None = None,
    incumbent: Mapping[str, Duty] | None = None,
    options: ChainOptions | None = None,
    deadline: Deadline = NO_LIMIT,
) -> Assignment:
    """Match the trains of a scope, by default the whole instance. Platforms are left open.

    `incumbent` has the present duties of the scope's trains that are used. They come back as they are, with
    their cost by the model, unless something cheaper is found.
    """
    options = options or ChainOptions()
    arc_costs = ArcCosts(ChainData(site, scope or Scope.whole(site.instance)), buffer=options.buffer)
    if scope is None and len(site.origins) > 2 * options.window:
        return _match_by_windows(arc_costs, incumbent, options, deadline)
    return _match_at_once(arc_costs, appraise(arc_costs, incumbent or {}), options, deadline)


def _generate(master: Master, legs: Iterable[Leg], rounds: int, deadline: Deadline) -> ColumnGeneration:
    generation = ColumnGeneration(master, legs, proving=False)
    allowed = deadline.share(GENERATION_SHARE)
    while generation.rounds < rounds and generation.step(allowed):
        pass
    return generation


def _match_by_windows(
    arc_costs: ArcCosts, incumbent: Mapping[str, Duty] | None, options: ChainOptions, deadline: Deadline
) -> Assignment:
    """HiGHS finds no good solution over a long timetable at once: round the LP, then solve in parts."""
    site = arc_costs.data.site
    if not incumbent:
        generation = _generate(Master(arc_costs), (), options.first_rounds, deadline)
        incumbent = round_flows(arc_costs, generation.pool, generation.flows)
    best = appraise(arc_costs, incumbent)
    for count in range(options.passes):
        for trains in fleet_windows(arc_costs.data, options.window, count * options.window // 3):
            if deadline.passed():
                return best
            scope, present = cut_window(site, best.duties, trains)
            duties = {train: duty for train, duty in best.duties.items() if train not in present}
            duties |= match_chains(site, scope, present, options, deadline).duties
            # A unit that comes back with more to spare may waste more at a maintenance outside the window.
            best = min(best, appraise(arc_costs, duties), key=lambda assignment: assignment.cost)
    return best


def _match_at_once(
    arc_costs: ArcCosts, present: Assignment, options: ChainOptions, deadline: Deadline
) -> Assignment:
    data = arc_costs.data
    legs = legs_of(data, present.duties)
    required = [d for leg in legs for d in leg.departures if d in data.returns and not _can_spare(data, d)]
    master = Master(arc_costs, required)
    generation = _generate(master, legs, options.rounds if legs else options.first_rounds, deadline)
    program = master.program(generation.cheapest(options.legs_per_train * len(data.trains)))
    used = set(keys_of(pool_of(legs, arc_costs.width)))
    keys = zip(program.leg_columns.tolist(), keys_of(program.pool), strict=True)
    start = {column: float(key in used) for column, key in keys}
    solution = solve_mip(program.model, deadline, nodes=options.nodes, gap=options.gap, hint=start)
    if solution.x is None:
        return present
    found = appraise(arc_costs, _duties(master, program, solution.x))
    covered = {duty.departure for duty in found.duties.values()}
    complete = all(data.departures[departure].name in covered for departure in required)
    return (
        found
        if complete and found.cost < present.cost and not math.isclose(found.cost, present.cost)
        else present
    )


def _can_spare(data: ChainData, departure: int) -> bool:
    """Whether the arrival outside the scope does as well with its own unit."""
    arrival = data.site.linked_arrival.get(data.departures[departure].name)
    return arrival is None or data.returns[departure].accepts(
        Condition(arrival.category, arrival.dbm, arrival.tbm)
    )


def _duties(master: Master, program: Program, x: Floats) -> dict[str, Duty]:
    data = master.data
    slots = {
        window: Counter(dict(zip(window.days, x[columns].astype(int).tolist(), strict=True))).elements()
        for window, columns in program.day_columns.items()
    }
    duties = {}
    for leg in legs_in(program.pool[x[program.leg_columns] > 0]):
        window = Window(master.arc_costs.days(leg), len(leg.nodes))
        days = {kind: next(slots[window]) for kind in SERVICES[leg.service]}
        for node, departure in zip(leg.nodes, leg.departures, strict=True):
            name = None if departure == STAY else data.departures[departure].name
            duties[data.trains[node.train]] = Duty(name, days)
    return duties
