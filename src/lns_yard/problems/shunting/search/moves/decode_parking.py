"""The decoder's first pass, without times: it simulates each track as a double-ended queue of pieces.

A piece that is blocked in, a track that is too full or a missing path is a violation. It is penalised, and
the pass goes on as if all were well. Most moves are rejected here, before the dearer second pass.
"""

from lns_yard.kernels.bits import lowest
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.consistency import pieces_of
from lns_yard.problems.shunting.search.moves.journal import note_conflict, penalised_cost
from lns_yard.problems.shunting.search.moves.pieces import family_row
from lns_yard.problems.shunting.search.state.tables import (
    ARRIVE,
    DEPART,
    LEFT,
    SHUNT,
    THROUGH,
    Event,
    Formation,
    Path,
    State,
)

NO_PATH = 2  # violations


@inlined
def _add_violation(s: State, count: int, one: int, other: int, activity: int) -> None:
    """Add `count` violations, and note the two pieces and the activity that they are about."""
    s.candidate.violations += count
    note_conflict(s, one, other, activity)


@kernel
def _enter(s: State, head: int, track: int, end: int) -> None:
    """Push a piece onto one end of a track's row."""
    siding = s.sidings[track]
    spot = s.spots[head]
    at = 0 if end == LEFT else siding.pieces
    for place in range(siding.pieces, at, -1):
        s.rows[track, place] = s.rows[track, place - 1]
    s.rows[track, at] = head
    siding.pieces += 1
    siding.load = siding.load + s.formations[head].length
    spot.track = track
    spot.end = end
    spot.stay += 1
    spot.worked = False
    spot.is_stock = False


@kernel
def _check_room(s: State, event: Event) -> None:
    """Count violations if an event has overfilled its target track, and set its `needs_room`.

    There is one, and one more for each whole length of the event's piece in the excess, so that the penalty
    leads towards a fit.
    """
    track = event.target
    siding = s.sidings[event.target]
    event.needs_room = siding.load + siding.vacated > s.tracks[track].length
    siding.vacated = 0
    if siding.load > s.tracks[track].length:
        other = s.rows[track, (event.activity + s.score.tries) % siding.pieces]
        _add_violation(
            s,
            1 + (siding.load - s.tracks[track].length) // s.formations[event.head].length,
            event.head,
            other,
            event.activity,
        )


@kernel
def _place_of(s: State, head: int) -> int:
    """A piece's place in its track's row, from the left."""
    at = 0
    while s.rows[s.spots[head].track, at] != head:
        at += 1
    return at


@kernel
def _leave(s: State, head: int, activity: int) -> None:
    """Take a piece out of its row. Standing idle on a track that is not for parking is a violation."""
    spot = s.spots[head]
    siding = s.sidings[spot.track]
    for place in range(_place_of(s, head), siding.pieces - 1):
        s.rows[spot.track, place] = s.rows[spot.track, place + 1]
    siding.pieces -= 1
    siding.load = siding.load - s.formations[head].length
    siding.vacated += s.formations[head].length
    if not (s.tracks[spot.track].parking or spot.worked or spot.is_stock):
        _add_violation(s, 1, head, head, activity)


@kernel
def _obstacle(s: State, path: Path, formation: Formation) -> int:
    """A piece on a track that the path runs through, or on which it has no room to reverse; or NONE."""
    for number in range(path.first_blocking, path.end_visit):
        blocking = s.blocking_times[number]
        siding = s.sidings[blocking.part]
        if siding.pieces and (
            blocking.visit == THROUGH or siding.load + formation.length > s.tracks[blocking.part].length
        ):
            return s.rows[blocking.part, s.score.tries % siding.pieces]
    return NONE


@kernel
def _find_paths(s: State, event: Event, formation: Formation, column: int, left: int, right: int) -> None:
    """Set an event's `usable` to the paths that admit its train and have the fewest violations; add those.

    `column` names the target in `families`. `left` and `right` are the numbers of pieces on either side of
    the train. Each piece between the train and its exit is a violation, and an obstacle on the way is one
    more. A charged movement pays for its quickest usable path, which the second pass corrects.
    """
    family = s.families[family_row(s, formation, event.origin), column]
    pin = s.pins[event.activity]
    first, last = (family.first, family.last) if pin.activity == NONE else (pin.way, pin.way + 1)
    event.first_path = first
    event.usable = 0
    event.reversal = formation.reversal
    fewest = 1 << 30
    culprit = event.head
    for number in range(first, last):
        path = s.paths[number]
        turns = event.turning >> path.leaves & 1
        if (
            formation.length > path.longest
            or formation.types & ~path.types
            or (turns and not s.tracks[event.origin].reversing)
        ):
            continue
        beside = left if path.leaves == LEFT else right
        obstacle = _obstacle(s, path, formation)
        violations = beside + int(obstacle != NONE)
        if violations < fewest:
            fewest = violations
            event.usable = 0
            culprit = obstacle
            if beside:
                culprit = s.rows[event.origin, (s.sidings[event.origin].pieces - 1) * path.leaves]
        event.usable |= int(violations == fewest) << (number - first)
    s.score.ticks += 6 * (last - first)
    if fewest:
        _add_violation(s, fewest if event.usable else NO_PATH, event.head, culprit, event.activity)
    if s.guidance.quickest_paths:
        event.usable &= -event.usable
    if event.usable and (event.kind == SHUNT or s.rules.charge_all):
        s.candidate.shunting_cost += s.rules.second_cost * s.paths[first + lowest(event.usable)].duration


@kernel
def _arrive(s: State, event: Event, arrival: int) -> None:
    """Bring the pieces of an arrival to their first track, the leading one first."""
    train = s.trains[arrival]
    activity = s.activities[event.activity]
    event.units = train.last - train.first
    event.origin = train.platform
    event.target = activity.track
    event.end = activity.end
    s.spots[event.head].stay = 0
    _find_paths(s, event, s.train_formations[arrival], 2 * activity.track + activity.end, 0, 0)
    for step in range(event.units):
        unit = train.last - 1 - step if activity.end == LEFT else train.first + step
        if s.pieces[unit].head == unit:
            s.spots[unit].stay = NONE
            _enter(s, unit, activity.track, activity.end)
    if train.cut_end != NONE and train.cut_end != activity.end and s.train_costs[arrival].pieces > 1:
        _add_violation(s, 1, event.head, event.head, event.activity)
    _check_room(s, event)


@inlined
def _turning(s: State, head: int) -> int:
    """As a mask, the end by which a piece came. To leave by it, the piece must reverse."""
    return 0 if s.spots[head].end == NONE else 1 << s.spots[head].end


@kernel
def _shunt(s: State, event: Event) -> None:
    """Move a piece from its track to that of its next stay."""
    head = event.head
    activity = s.activities[event.activity]
    event.origin = s.spots[head].track
    event.target = activity.track
    event.end = activity.end
    at = _place_of(s, head)
    event.turning = _turning(s, head)
    _find_paths(
        s,
        event,
        s.formations[head],
        2 * activity.track + activity.end,
        at,
        s.sidings[event.origin].pieces - 1 - at,
    )
    _leave(s, head, event.activity)
    _enter(s, head, activity.track, activity.end)
    _check_room(s, event)


@kernel
def _check_row(s: State, count: int, activity: int) -> tuple[int, int]:
    """Check that the pieces in `lined_up` stand side by side and in order, and count violations if not.

    Returns the leftmost and the rightmost place that they take on the first piece's track.
    """
    track = s.spots[s.lined_up[0]].track
    first = _place_of(s, s.lined_up[0])
    last = before = first
    for number in range(1, count):
        head = s.lined_up[number]
        at = _place_of(s, head) if s.spots[head].track == track else NONE
        if at != before + 1:
            between = s.rows[track, before + 1] if at > before else s.lined_up[number - 1]
            _add_violation(s, 1 + int(at == NONE), head, between, activity)
        elif s.rules.for_evaluator and not s.units[head].is_pinned:
            came_alike = s.spots[head].end == s.spots[s.lined_up[0]].end
            if not came_alike:
                _add_violation(s, 1, head, s.lined_up[0], activity)
        if at != NONE:
            first = min(first, at)
            last = max(last, at)
            before = at
    return first, last


@kernel
def _depart(s: State, event: Event, departure: int) -> None:
    """Take a departure's pieces from their track to its platform."""
    train = s.trains[departure]
    count = pieces_of(s, departure)
    event.head = s.lined_up[0]
    event.units = train.last - train.first
    event.origin = s.spots[event.head].track
    first, last = _check_row(s, count, event.activity)
    for number in range(count):
        event.turning |= _turning(s, s.lined_up[number])
    beyond = s.sidings[event.origin].pieces - 1 - last
    _find_paths(s, event, s.train_formations[departure], len(s.tracks) + train.platform, first, beyond)
    for number in range(count):
        _leave(s, s.lined_up[number], event.activity)


@kernel
def _schedule(s: State, event: Event, activity: int) -> None:
    """Simulate one activity on the tracks, and fill in its event, except for the times.

    If the event matches its pin, that pin is counted as kept.
    """
    role = s.roles[activity]
    event.activity = activity
    event.kind = role.kind
    event.head = role.owner
    event.turning = 0
    event.target = event.end = NONE
    if role.kind == ARRIVE:
        _arrive(s, event, role.train)
    elif role.kind == DEPART:
        _depart(s, event, role.train)
    else:
        event.units = s.pieces[role.owner].units
        if role.kind == SHUNT:
            _shunt(s, event)
        else:
            event.origin = s.spots[role.owner].track
            s.spots[role.owner].worked = True
    pin = s.pins[activity]
    is_alike = (pin.head, pin.units, pin.origin, pin.target, pin.end) == (
        event.head,
        event.units,
        event.origin,
        event.target,
        event.end,
    )
    if pin.activity != NONE and is_alike:
        s.candidate.pins += 1


@kernel
def _open(s: State) -> None:
    """Start from empty tracks, the stock, and the costs that need no decoding."""
    candidate = s.candidate
    candidate.timetable_cost = s.proposal.passing_cost + s.rules.fixed_cost
    candidate.shunting_cost = 0.0
    candidate.ties = 0.0
    candidate.violations = candidate.conflicts = candidate.detours = candidate.pins = 0
    for track in range(len(s.tracks)):
        s.sidings[track].pieces = 0
        s.sidings[track].load = 0
        s.sidings[track].vacated = 0
    for number in range(len(s.trains)):
        train = s.trains[number]
        candidate.timetable_cost = candidate.timetable_cost + s.train_costs[number].timetable_cost
        candidate.shunting_cost = candidate.shunting_cost + s.train_costs[number].shunting_cost
        if number < s.rules.arrivals and train.platform == NONE:
            for unit in range(train.first, train.last):
                if s.pieces[unit].head == unit:
                    spot = s.spots[unit]
                    _enter(s, unit, train.track, 1 - LEFT)
                    spot.end = s.activities[train.activity].end
                    spot.stay = 0
                    spot.is_stock = True


@kernel
def _close(s: State) -> None:
    """Count the violations at the end of the horizon.

    A piece must not have come to stay on a track that is not for parking. Stock that must stand ready has to
    be in order, and on its track.
    """
    for track in range(len(s.tracks)):
        if not s.tracks[track].parking:
            for place in range(s.sidings[track].pieces):
                if not s.spots[s.rows[track, place]].is_stock:
                    _add_violation(s, 1, s.rows[track, place], s.rows[track, place], NONE)
    for departure in range(s.rules.arrivals, len(s.trains)):
        train = s.trains[departure]
        if train.platform == NONE and s.train_costs[departure].pieces:
            _check_row(s, pieces_of(s, departure), NONE)
            if train.track != NONE and s.spots[s.lined_up[0]].track != train.track:
                _add_violation(s, 1, s.lined_up[0], s.lined_up[0], NONE)


@kernel
def decode_parking(s: State, allowance: float) -> bool:
    """The decoder's first pass: simulate the priority list on the tracks, without times.

    It fills in the events and a lower bound on the cost. False as soon as that passes the allowance, or if a
    pin is not kept.
    """
    _open(s)
    s.score.ticks += 100 + 4 * len(s.trains)
    for place in range(s.candidate.activities):
        if penalised_cost(s, s.candidate) > allowance:
            return False
        _schedule(s, s.events[place], s.order[place])
        s.score.ticks += 20
    _close(s)
    return s.candidate.pins == s.rules.pins and penalised_cost(s, s.candidate) <= allowance
