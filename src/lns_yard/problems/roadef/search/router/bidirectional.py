"""The loop of the bidirectional label search: it expands the cheapest probe until the halves meet."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.search.router.detours import detour
from lns_yard.problems.roadef.search.router.labels import labels_left, new_label
from lns_yard.problems.roadef.search.router.parking import park, time_short, transfer
from lns_yard.problems.roadef.search.router.probes import add_probe, least_dwell, run_probe, seed_probes
from lns_yard.problems.roadef.search.state.records import INBOUND, INFINITY, NONE, OUTBOUND
from lns_yard.problems.roadef.search.state.scratch import AT_EDGE, MOVED
from lns_yard.problems.roadef.search.state.tables import State

NO_TRANSFER = -1
DETOUR = -2  # the services are had between the two banks


@kernel
def meet(s: State, first_bank: int, last_bank: int, early: int, price: float, estimate: float) -> None:
    """Run the bidirectional best-first search towards one bank, or two with a transfer between them.

    `early` is the set of services before the transfer, DETOUR or NO_TRANSFER. The best route is kept in
    `s.job`, and `price` is added to the cost of each. The search ends at a route that meets `estimate`, when
    no probe can beat the best route, or when the job's probes or labels are used up.
    """
    job = s.job
    job.probes = 0
    for half in range(2):
        s.halves[half].ends = 0
        s.halves[half].cheapest_end = INFINITY
    for half in range(2):
        bank = last_bank if half else first_bank
        seed_probes(s, half, bank)
        ready_made = _ready_made_label(s, half, bank)
        if ready_made != NONE:
            _reach(s, ready_made, early, price)
    while job.probes_left > 0 and job.best_cost > estimate + s.rules.tolerance and labels_left(s):
        number = _next_probe(s, job.best_cost - price - s.rules.tolerance)
        if number == NONE:
            break
        half = s.probes[number].half
        bank = last_bank if half else first_bank
        services = job.services
        if early == DETOUR:
            services = 0
        elif early != NO_TRANSFER:
            services = job.services ^ early if half else early
        places = s.choices[bank].untried if early == NO_TRANSFER else s.choices[bank].usable
        if not places & s.facilities[services, bank]:
            break
        label = run_probe(s, number, places & s.facilities[services, bank])
        if label != NONE:
            _reach(s, label, early, price)


@kernel
def _ready_made_label(s: State, half: int, bank: int) -> int:
    """The label with which a half is in a bank without any search, or NONE.

    That is its `ride`, with a sibling or as an initial train. A train that stays to the end gets a new
    outbound label at the edge of the horizon.
    """
    end = s.halves[half]
    if end.call == NONE and half == OUTBOUND:
        return new_label(s, AT_EDGE, half, bank, s.choices[bank].usable, NONE, end.time)
    return end.ride if end.ride != NONE and s.labels[end.ride].bank == bank else NONE


@kernel
def _next_probe(s: State, limit: float) -> int:
    """Best-first selection: the probe with the least bound on a whole route, or NONE if not under `limit`.

    The bound is its own cost plus the cheapest probe or finished label of the other half. A tie goes to the
    half with fewer finished labels.
    """
    inbound = outbound = NONE
    inbound_cost = outbound_cost = INFINITY
    for number in range(s.job.probes):
        probe = s.probes[number]
        if probe.half == INBOUND and probe.cost < inbound_cost:
            inbound = number
            inbound_cost = probe.cost
        elif probe.half == OUTBOUND and probe.cost < outbound_cost:
            outbound = number
            outbound_cost = probe.cost
    by_inbound = inbound_cost + min(outbound_cost, s.halves[OUTBOUND].cheapest_end)
    by_outbound = outbound_cost + min(inbound_cost, s.halves[INBOUND].cheapest_end)
    if min(by_inbound, by_outbound) >= limit:
        return NONE
    if by_inbound == by_outbound:
        return inbound if s.halves[INBOUND].ends <= s.halves[OUTBOUND].ends else outbound
    return inbound if by_inbound < by_outbound else outbound


@kernel
def _reach(s: State, number: int, early: int, price: float) -> None:
    """The join step: try a label that has reached its bank with each finished label of the other half."""
    label = s.labels[number]
    end = s.halves[label.half]
    other = s.halves[1 - label.half]
    end.reached = True
    s.ends[label.half, end.ends] = number
    end.ends += 1
    end.cheapest_end = min(end.cheapest_end, label.cost)
    for column in range(other.ends):
        partner = s.ends[1 - label.half, column]
        first, last = (partner, number) if label.half else (number, partner)
        if label.cost + s.labels[partner].cost + price >= s.job.best_cost or not labels_left(s):
            continue
        if early == DETOUR:
            if column < 2 and s.job.probes_left > 0:
                detour(s, first, last, price)
        elif early != NO_TRANSFER:
            if column < 2 and s.job.probes_left > 0:
                transfer(s, first, last, early, s.job.services ^ early, price)
        elif not park(s, first, last, s.job.services, price) and column == 0:
            short = time_short(s, s.labels[first], s.labels[last], s.job.services)
            _hurry(s, first, short)
            _hurry(s, last, short)


@inlined
def _hurry(s: State, number: int, seconds: int) -> None:
    """Queue the probe behind a label again, with its dwell cut by just what the parking stay lacks."""
    if seconds > 0 and s.labels[number].kind == MOVED:
        origin = s.origins[number]
        dwell = max(origin.dwell - seconds, least_dwell(s, origin))
        if dwell < origin.dwell:
            add_probe(s, origin, dwell, -1)
