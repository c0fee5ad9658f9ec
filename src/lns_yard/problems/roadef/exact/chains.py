"""Match trains with departures over chains: column generation, then an integer solve over its legs."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lns_yard.mip import NO_LIMIT, Deadline, solve_mip
from lns_yard.mip.model import Floats
from lns_yard.problems.roadef.exact.assignment import SERVICES, Assignment, Condition, Duty, Scope
from lns_yard.problems.roadef.exact.costing import appraise, legs_of
from lns_yard.problems.roadef.exact.generation import Generation
from lns_yard.problems.roadef.exact.market import STAY, Market
from lns_yard.problems.roadef.exact.master import Master, Program, Window
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.tariff import Tariff

GENERATION_SHARE = 0.6
"""Of the time, if there is a deadline."""


@dataclass(frozen=True)
class ChainOptions:
    """The effort to spend. Unless a deadline cuts in, the same options give the same answer."""

    rounds: int | None = None
    """Of column generation, at most. By default 6 from an incumbent and 14 without one."""
    legs_per_train: int = 4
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
    market = Market(site, scope or Scope.whole(site.instance))
    tariff = Tariff(market, buffer=options.buffer)
    present = appraise(tariff, incumbent or {})
    legs = legs_of(market, present.duties)
    required = [
        d for leg in legs for d in leg.departures if d in market.returns and not _can_spare(market, d)
    ]
    master = Master(tariff, required)
    generation, allowed = Generation(master, legs, proving=False), deadline.share(GENERATION_SHARE)
    rounds = (6 if incumbent else 14) if options.rounds is None else options.rounds
    while generation.rounds < rounds and generation.step(allowed):
        pass
    program = master.program(generation.cheapest(options.legs_per_train * len(market.trains)))
    start = dict.fromkeys(range(program.first_leg, program.model.column_count), 0.0)
    start |= {program.first_leg + program.legs.index(leg): 1.0 for leg in legs if leg in program.legs}
    solution = solve_mip(program.model, deadline, nodes=options.nodes, gap=options.gap, hint=start)
    if solution.x is None:
        return present
    found = appraise(tariff, _duties(master, program, solution.x))
    covered = {duty.departure for duty in found.duties.values()}
    complete = all(market.departures[departure].name in covered for departure in required)
    return (
        found
        if complete and found.cost < present.cost and not math.isclose(found.cost, present.cost)
        else present
    )


def _can_spare(market: Market, departure: int) -> bool:
    """Whether the arrival outside the scope does as well with its own unit."""
    arrival = market.site.linked_arrival.get(market.departures[departure].name)
    return arrival is None or market.returns[departure].accepts(
        Condition(arrival.category, arrival.dbm, arrival.tbm)
    )


def _duties(master: Master, program: Program, x: Floats) -> dict[str, Duty]:
    market = master.market
    slots = {
        window: Counter(dict(zip(window.days, x[columns].astype(int).tolist(), strict=True))).elements()
        for window, columns in program.day_columns.items()
    }
    duties = {}
    for index in np.flatnonzero(x[program.first_leg :]):
        leg = program.legs[index]
        window = Window(master.tariff.days(leg), len(leg.nodes))
        days = {kind: next(slots[window]) for kind in SERVICES[leg.service]}
        for node, departure in zip(leg.nodes, leg.departures, strict=True):
            name = None if departure == STAY else market.departures[departure].name
            duties[market.trains[node.train]] = Duty(name, days)
    return duties
