"""The label search's priority queue. A probe is one way off the platform, after one dwell."""

from lns_yard.kernels.bits import EVERY
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import uniform
from lns_yard.problems.roadef.search.router.labels import after, carry_on, extend, shortest_stay, targets_of
from lns_yard.problems.roadef.search.router.platforms import find_blocked_dwells
from lns_yard.problems.roadef.search.state.crossings import diagonal
from lns_yard.problems.roadef.search.state.records import NEVER, NONE
from lns_yard.problems.roadef.search.state.scratch import Probe
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def way_is_open(s: State, way: int) -> bool:
    """Whether all the job's categories may run a way."""
    for unit in range(s.job.arrival, s.job.arrival + s.job.units):
        if not s.way_open[s.inherited[unit].category, way]:
            return False
    return True


@inlined
def _first_corridor(s: State, way: int) -> int:
    """The corridor by which a way leaves its platform."""
    return s.way_corridors[s.ways[way].first]


@inlined
def way_price(s: State, half: int, way: int) -> float:
    """The guidance price of a way off the half's platform: its effort, plus that of crossing the throat."""
    across = diagonal(s.calls[s.halves[half].call].front, s.corridors[_first_corridor(s, way)].front)
    return (s.ways[way].effort + across) * s.guidance.effort_price


@kernel
def least_dwell(s: State, probe: Probe) -> int:
    """The shortest dwell after which a probe may leave."""
    root = s.labels[probe.root]
    side = s.corridors[_first_corridor(s, probe.way)].side[0]
    return max(s.halves[probe.half].least_dwell, shortest_stay(s, root.bank, root.side, side))


@kernel
def add_probe(s: State, model: Probe, dwell: int, direction: int) -> None:
    """Queue a copy of `model` with another dwell, if that dwell is allowed and the queue has room.

    `direction` says how its successors vary the dwell: 1 for longer, -1 for shorter, and 0 for both.
    """
    end = s.halves[model.half]
    if s.job.probes < len(s.probes) - 1 and least_dwell(s, model) <= dwell <= end.most_dwell:
        probe = s.probes[s.job.probes]
        s.job.probes += 1
        probe.places = model.places
        probe.price = model.price
        probe.half = model.half
        probe.root = model.root
        probe.way = model.way
        probe.dwell = dwell
        probe.direction = direction
        probe.cost = model.price + s.job.dwell_price * abs(dwell - end.ideal_dwell)


@kernel
def seed_probes(s: State, half: int, bank: int) -> None:
    """Queue a half's first probes: each open way to a bank, after the allowed dwell nearest to the ideal.

    The preferred platforms and the others get separate probes, since they differ in price. A way with more
    than the least effort gets noise added to its price.
    """
    end = s.halves[half]
    model = s.origins[len(s.origins) - 1]
    if end.least_dwell <= end.most_dwell:
        for number in range(end.first_root, end.end_root):
            root = s.labels[number]
            span = s.ways_between[root.bank, bank]
            if span.first == span.end or not find_blocked_dwells(s, root):
                continue
            preferred = EVERY
            for call in range(end.call, end.call + s.job.units):
                preferred &= s.preferred[call, root.bank]
            for way in range(span.first, span.end):
                detour = s.ways[way].effort - s.ways[span.first].effort
                price = way_price(s, half, way)
                noise = uniform(s.rng) * s.guidance.route_noise
                if detour > 0:
                    price += noise
                model.half = half
                model.root = number
                model.way = way
                dwell = min(end.most_dwell, max(end.ideal_dwell, least_dwell(s, model)))
                if not way_is_open(s, way):
                    continue
                for tier in range(2):  # the preferred platforms, and then the others
                    model.places = root.places & (~preferred if tier else preferred)
                    model.price = price + tier * s.job.units * s.rules.platform_cost
                    if model.places:
                        add_probe(s, model, dwell, 0)


@kernel
def run_probe(s: State, number: int, goal: int) -> int:
    """Take a probe off the queue and expand it. Returns its label at the way's end, on `goal`, or NONE.

    Whether it gets through or not, its successors are queued with a longer or a shorter dwell, or both. As in
    safe-interval path planning, the dwell jumps to the nearest edge of what blocks it.
    """
    spare = len(s.origins) - 1
    s.origins[spare] = s.probes[number]
    s.job.probes -= 1
    s.probes[number] = s.probes[s.job.probes]
    probe = s.origins[spare]
    root = s.labels[probe.root]
    corridor = _first_corridor(s, probe.way)
    sources = probe.places
    longer = NEVER
    shorter = NEVER
    label = NONE
    side = s.corridors[corridor].side[0]
    for row in range(root.first_block, root.end_block):
        block = s.blocks[row]
        if block.places & probe.places and block.first <= probe.dwell <= block.last and block.side == side:
            sources &= ~block.places
            longer = min(longer, block.last + 1 - probe.dwell)
            shorter = min(shorter, probe.dwell + 1 - block.first)
    s.job.probes_left -= 1
    if sources:
        time = after(probe.half, root.time, probe.dwell)
        label = extend(s, probe.root, corridor, time, sources, targets_of(s, probe.way, 0, goal))
        later, earlier = s.totals.later, s.totals.earlier
        step = s.banks[root.bank].turn_time[side]  # for obstacles that give no edge to jump to
        longer = min(longer, earlier if probe.half else later, step)
        shorter = min(shorter, later if probe.half else earlier, step)
    if probe.direction >= 0 and longer < NEVER // 2:
        add_probe(s, probe, probe.dwell + longer, 1)
    if probe.direction <= 0 and shorter < NEVER // 2 and probe.dwell > least_dwell(s, probe):
        add_probe(s, probe, max(probe.dwell - shorter, least_dwell(s, probe)), -1)
    if label != NONE:
        s.labels[label].cost = probe.cost
        label = carry_on(s, label, probe.way, goal)
    if label != NONE:
        s.origins[label] = probe
    return label
