"""C3, C4, C7 and C8: each piece's stays, and each track's row of pieces."""

from collections import defaultdict

from lns_yard.problems.shunting.check.inquiry import Inquiry, Stay, names, title
from lns_yard.problems.shunting.instance import FOR_EVER, LEFT
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, YARD, Movement, Piece


def follow_pieces(q: Inquiry) -> None:
    made: dict[Piece, list[Movement]] = defaultdict(list)
    for movement in sorted(q.movements, key=lambda m: m.times[0]):
        for piece in q.pieces_in(movement.units):
            made[piece].append(movement)
    serves = {piece: name for name, pieces in q.served.items() for piece in pieces}
    for piece in dict.fromkeys(q.piece_of.values()):
        arrival = q.instance.arrivals[q.instance.arrival_of[piece[0]]]
        departure = q.instance.departures[serves[piece]] if piece in serves else None
        comes = arrival.platform is not None
        goes = departure is not None and departure.platform is not None
        kinds = [movement.kind for movement in made[piece]]
        if kinds != [ARRIVAL] * comes + [YARD] * kinds.count(YARD) + [DEPARTURE] * goes:
            message = f"{title(piece)} does not arrive once, then move, and then leave if it has a departure"
            q.violation("continuity", message, piece)
            continue
        stays = [Stay(piece, arrival.track, arrival.time, arrival.entered, None)] if arrival.track else []
        for m in made[piece]:
            if m.origin and m.origin != stays[-1].track:
                message = f"{title(piece)} is on {stays[-1].track}, and starts from {m.origin}"
                q.violation("continuity", message, piece, m.origin, m.times[0])
            if stays:
                stays[-1].went = m
            if m.target:
                stays.append(Stay(piece, m.target, m.times[-1], m.enters, m))
        for stay in stays:
            stay.free = stay.begin + (q.instance.parameters.start_up if stay.came else 0)
        stays[0].free += (len(q.pieces_in(arrival.units)) - 1) * q.instance.parameters.uncoupling_time
        for stay in stays:
            stay.ready = stay.free
        if len(stays) > q.instance.parameters.max_stays:
            q.violation(
                "continuity", f"{title(piece)} has {len(stays)} stays, which is over max_stays", piece
            )
        q.stays[piece] = stays


def check_dwell(q: Inquiry) -> None:
    """Reversing and starting up come last: after the cutting, the operations and the joining."""
    parameters = q.instance.parameters
    # A stay of no length would leave the order on its track open.
    least = max(parameters.min_stay, q.instance.rules != "lenient")
    stays = [stay for own in q.stays.values() for stay in own]
    reversing = {stay.went for stay in stays if stay.went and stay.went.leaves == stay.entered}
    for stay in stays:
        track = q.instance.layout.tracks[stay.track]
        went = stay.went
        who = title(stay.piece)
        if not track.parking and stay.came and not (stay.serviced and went):
            q.violation(
                "dwell",
                f"{who} parks on {stay.track}, which is not for that",
                stay.piece,
                stay.track,
                stay.begin,
            )
        if went is None:
            continue
        if went.leaves == stay.entered and not track.reversing:
            q.violation("path", f"{who} may not reverse on {stay.track}", stay.piece, stay.track, stay.end)
        joining = (len(q.pieces_in(went.units)) - 1) * parameters.coupling_time
        ready = (
            stay.ready + joining + (q.reversal(went.units) if went in reversing else 0) + parameters.start_up
        )
        if (short := max(ready, stay.begin + least) - stay.end) > 0:
            q.violation(
                "dwell", f"{who} leaves {stay.track} {short} s too soon", stay.piece, stay.track, stay.end
            )


def check_tracks(q: Inquiry) -> None:
    on_track: dict[str, list[Stay]] = {name: [] for name in q.instance.layout.tracks}
    for piece in q.pieces_in(list(q.instance.units)):
        for stay in q.stays.get(piece, ()):
            on_track[stay.track].append(stay)
    rows = {name: _play(q, name, stays) for name, stays in on_track.items()}
    for name, pieces in q.served.items():
        if (departure := q.instance.departures[name]).platform is None:
            allowed = [rows[departure.track]] if departure.track else rows.values()
            if not any(row[at : at + len(pieces)] == pieces for row in allowed for at in range(len(row))):
                message = f"{name} does not end up in order on {departure.track or 'one track'}"
                q.violation("continuity", message, sum(pieces, ()), departure.track, departure.time)
    for own in q.holdings:
        if own.part in on_track and own.position is not None:
            reverses = own.position in q.running[own.movement].turns
            _check_visit(q, own.movement, own.part, reverses, (own.begin, own.end), on_track[own.part])
    for name, begin, end in q.instance.layout.closures:
        for stay in on_track.get(name, ()):
            # Stock that a closure finds on the track may be fetched, or left there.
            if stay.came and stay.begin < end and begin < stay.end:
                message = f"{title(stay.piece)} stands on {name} while it is closed"
                q.violation("closure", message, stay.piece, name, max(begin, stay.begin))


def _play(q: Inquiry, name: str, stays: list[Stay]) -> list[Piece]:
    """Let the trains come and go, and give the row that is left. At one moment, going comes first."""
    order = {movement: number for number, movement in enumerate(q.movements)}
    events: dict[tuple[int, int, int], list[Stay]] = defaultdict(list)
    for stay in stays:
        if stay.came:
            events[q.counts_on_target_from(stay.came), 1, order[stay.came]].append(stay)
        if stay.went:
            events[max(stay.end, stay.begin), 2 if stay.end <= stay.begin else 0, order[stay.went]].append(
                stay
            )
    row = [stay.piece for stay in stays if not stay.came]
    room = q.instance.layout.tracks[name].length
    for (time, phase, number), group in sorted(events.items()):
        m = q.movements[number]
        pieces = [piece for piece in q.pieces_in(m.units) if any(stay.piece == piece for stay in group)]
        if phase == 1:
            row = pieces + row if m.enters == LEFT else row + pieces
            if (length := q.length(sum(row, ()))) > room + 1e-6:
                q.violation(
                    "length", f"{length:g} m stand on {name}, of {room:g} m,", sum(row, ()), name, time
                )
            continue
        if (outer := row[: len(pieces)] if m.leaves == LEFT else row[-len(pieces) :]) != pieces:
            message = (
                f"{title(m)} cannot leave {name} at the {m.leaves}, where {title(sum(outer, ()))} stands"
            )
            q.violation("blocking", message, m.units + sum(outer, ()), name, time)
        row = [piece for piece in row if piece not in pieces]
    return row


def _check_visit(
    q: Inquiry, m: Movement, name: str, reverses: bool, span: tuple[int, int], stays: list[Stay]
) -> None:
    """A train runs only through an empty track, and reverses only where all fit."""
    others = [stay for stay in stays if stay.piece[0] not in m.units]
    spans = [(stay.begin if stay.came else -FOR_EVER, stay.end, stay.piece) for stay in others]
    for time in sorted({span[0], *(begin for begin, _, _ in spans if span[0] < begin < span[1])}):
        parked = sum((piece for begin, end, piece in spans if begin <= time < end), ())
        if parked and not reverses:
            message = f"{title(m)} runs through {name}, where {title(parked)} stands"
            return q.violation("separation", message, names(m) + parked, name, time)
        if reverses and q.length(parked + m.units) > q.instance.layout.tracks[name].length + 1e-6:
            return q.violation(
                "length", f"{title(m)} has no room to reverse on {name}", m.units + parked, name, time
            )
    return None
