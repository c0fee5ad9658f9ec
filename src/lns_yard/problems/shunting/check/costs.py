"""The objective by term, and the plain counts behind it."""

from collections.abc import Iterator

from lns_yard.problems.shunting.check.inquiry import Inquiry
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, YARD


def counts_and_terms(q: Inquiry) -> tuple[dict[str, int], dict[str, float]]:
    instance = q.instance
    weights = q.instance.weights
    cancelled = [own.cancel_cost for name, own in instance.departures.items() if name not in q.served]
    done = {(unit, job.operation) for job in q.jobs for unit in job.units}
    undone = [
        task.cancel_cost
        for name, unit in instance.units.items()
        for operation, task in unit.tasks.items()
        if (name, operation) not in done
    ]
    delays = [(max(0, seconds), rate) for seconds, rate in _lateness(q)]
    held = (m.times[0] - instance.arrivals[m.train or ""].time for m in q.movements if m.kind == ARRIVAL)
    charged = (ARRIVAL, YARD, DEPARTURE) if instance.parameters.charge_all_moves else (YARD,)
    moves = [m.times[-1] - m.times[0] for m in q.movements if m.kind in charged]
    trains = [*(q.pieces_in(arrival.units) for arrival in instance.arrivals.values()), *q.served.values()]
    changes = sum(
        any(instance.units[unit].planned != name for unit in piece)
        for name, pieces in q.served.items()
        for piece in pieces
    )
    counts = {
        "cancelled_departures": len(cancelled),
        "cancelled_operations": len(undone),
        "delay": sum(seconds for seconds, _ in delays),
        "held_arrivals": sum(max(0, seconds) for seconds in held),
        "couplings": sum(max(0, len(pieces) - 1) for pieces in trains),
        "moves": len(moves),
        "move_seconds": sum(moves),
        "changes": changes * instance.has_roster,
    }
    terms = {
        "cancelled_departures": sum(cancelled),
        "cancelled_operations": sum(undone),
        "delay": sum(seconds * rate for seconds, rate in delays),
        "held_arrivals": weights.held_arrival * counts["held_arrivals"],
        "couplings": weights.coupling * counts["couplings"],
        "moves": weights.move * counts["moves"],
        "move_seconds": weights.move_second * counts["move_seconds"],
        "changes": weights.change * counts["changes"],
    }
    for name, weight, count in _operating_counts(q):
        counts[name] = count
        if weight:
            terms[name] = weight * count
    return counts, {name: float(cost) for name, cost in terms.items()}


def _operating_counts(q: Inquiry) -> Iterator[tuple[str, float, int]]:
    """What a depot dislikes and the thesis does not price, each with its weight."""
    instance = q.instance
    weights = q.instance.weights
    shunting = [m for m in q.running if m.kind != PASSING]
    stays = [stay for own in q.stays.values() for stay in own if stay.went]
    # A wait on the way counts as both, or else a train could dodge either price by standing in the throat.
    at_platforms = sum(q.platform_wait(m) + q.wait_on_the_way(m) for m in shunting if m.kind != YARD)
    yield "platform_waits", weights.platform_wait, at_platforms
    misplaced = (stay for stay in stays if stay.came and not instance.layout.tracks[stay.track].parking)
    idle = sum(stay.end - stay.begin - stay.serviced for stay in misplaced)
    yield "no_parking_waits", weights.no_parking_wait, idle + sum(map(q.wait_on_the_way, shunting))
    setting_back = {stay.went for stay in stays if stay.went and stay.went.leaves == stay.entered}
    yield "reversals", weights.reversal, len(setting_back) + sum(len(q.running[m].turns) for m in shunting)
    driving = sum(end - begin for begin, end in map(q.under_way, shunting))
    yield "driving_seconds", weights.driving_second, driving


def _lateness(q: Inquiry) -> Iterator[tuple[int, float]]:
    """Stock that stays is late until it is serviced and joined."""
    instance = q.instance
    for m in q.movements:
        if m.kind == PASSING:
            train = instance.passing[m.train or ""]
            yield m.times[-1] - train.exit, train.delay_cost
        elif m.kind == DEPARTURE:
            departure = instance.departures[m.train or ""]
            yield m.times[-1] - departure.time, departure.delay_cost
    for name, pieces in q.served.items():
        if (departure := instance.departures[name]).platform is None:
            ready = max((q.stays[piece][-1].ready for piece in pieces if piece in q.stays), default=0)
            joining = (len(pieces) - 1) * instance.parameters.coupling_time
            yield ready + joining - departure.time, departure.delay_cost
