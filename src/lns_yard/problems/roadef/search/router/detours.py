"""Routes that call at facilities between two parking places, for a station with no parking in them."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import randint
from lns_yard.problems.roadef.search.router.labels import labels_left
from lns_yard.problems.roadef.search.router.parking import draw_way, move_on, time_for, transfer
from lns_yard.problems.roadef.search.state.records import BOTH_SERVICES, NONE
from lns_yard.problems.roadef.search.state.tables import State

DETOUR_TRIES = 4


@kernel
def detour(s: State, first: int, last: int, price: float) -> None:
    """Park at an inbound label, go to a facility for each service, and park again at an outbound label."""
    job = s.job
    due = s.labels[last].ready - s.rules.reversal_time
    for _ in range(DETOUR_TRIES):
        if not labels_left(s):
            return
        service = 1 + randint(s.rng, 2) if job.services == BOTH_SERVICES else job.services
        other = job.services ^ service
        label = move_to_facility(s, first, 0, service, due - time_for(s, job.services))
        if label != NONE and other and labels_left(s):
            label = move_to_facility(s, label, service, other, due - time_for(s, other))
            service, other = other, 0
        if label != NONE and not other and transfer(s, label, last, service, 0, price):
            return


@kernel
def move_to_facility(s: State, number: int, before: int, service: int, due: int) -> int:
    """Extend an inbound label, after the services `before`, to a random bank that has `service`; or NONE."""
    bank = NONE
    seen = 0
    for other in range(len(s.banks)):
        if s.choices[other].usable & s.facilities[service, other]:
            seen += 1
            bank = other if randint(s.rng, seen) == 0 else bank
    way = NONE if bank == NONE else draw_way(s, s.labels[number].bank, bank)
    if way == NONE:
        return NONE
    return move_on(s, number, before, way, s.choices[bank].usable & s.facilities[service, bank], due)
