"""The first pass, without times: who stands where, and which paths each movement could take.

A piece that is blocked in, a track that is too full or a missing path is a *fault*. It has a price, and the
pass goes on as if all were well.
"""

from lns_yard.kernels.bits import lowest
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.consistency import pieces_of
from lns_yard.problems.shunting.search.moves.journal import guided, note_sore
from lns_yard.problems.shunting.search.moves.pieces import family_row
from lns_yard.problems.shunting.search.state.tables import (
    ARRIVE,
    DEPART,
    LEFT,
    SHUNT,
    THROUGH,
    Event,
    Make,
    Path,
    State,
)

NO_PATH = 2  # faults


@inlined
def _fault(s: State, count: int, one: int, other: int, token: int) -> None:
    s.account.faults += count
    note_sore(s, one, other, token)


@kernel
def _enter(s: State, head: int, track: int, end: int) -> None:
    siding = s.sidings[track]
    spot = s.spots[head]
    at = 0 if end == LEFT else siding.pieces
    for place in range(siding.pieces, at, -1):
        s.rows[track, place] = s.rows[track, place - 1]
    s.rows[track, at] = head
    siding.pieces = siding.pieces + 1
    siding.load = siding.load + s.makes[head].length
    spot.track = track
    spot.end = end
    spot.stay = spot.stay + 1
    spot.worked = False
    spot.is_stock = False


@kernel
def _check_room(s: State, event: Event) -> None:
    track = event.target
    siding = s.sidings[event.target]
    event.needs_room = siding.load + siding.vacated > s.tracks[track].length
    siding.vacated = 0
    if siding.load > s.tracks[track].length:
        other = s.rows[track, (event.token + s.score.tries) % siding.pieces]
        _fault(
            s,
            1 + (siding.load - s.tracks[track].length) // s.makes[event.head].length,
            event.head,
            other,
            event.token,
        )


@kernel
def _place_of(s: State, head: int) -> int:
    at = 0
    while s.rows[s.spots[head].track, at] != head:
        at += 1
    return at


@kernel
def _leave(s: State, head: int, token: int) -> None:
    spot = s.spots[head]
    siding = s.sidings[spot.track]
    for place in range(_place_of(s, head), siding.pieces - 1):
        s.rows[spot.track, place] = s.rows[spot.track, place + 1]
    siding.pieces = siding.pieces - 1
    siding.load = siding.load - s.makes[head].length
    siding.vacated += s.makes[head].length
    if not (s.tracks[spot.track].parking or spot.worked or spot.is_stock):
        _fault(s, 1, head, head, token)


@kernel
def _obstacle(s: State, path: Path, make: Make) -> int:
    """A piece on a track that the path runs through, or on which it has no room to reverse; or NONE."""
    for number in range(path.first_claim, path.end_visit):
        claim = s.claims[number]
        siding = s.sidings[claim.part]
        if siding.pieces and (
            claim.visit == THROUGH or siding.load + make.length > s.tracks[claim.part].length
        ):
            return s.rows[claim.part, s.score.tries % siding.pieces]
    return NONE


@kernel
def _find_paths(s: State, event: Event, make: Make, column: int, left: int, right: int) -> None:
    """Note the paths with the fewest pieces in their way. `left` and `right` stand beside the train."""
    family = s.families[family_row(s, make, event.origin), column]
    pin = s.pins[event.token]
    first, last = (family.first, family.last) if pin.token == NONE else (pin.way, pin.way + 1)
    event.first_path = first
    event.usable = 0
    event.reversal = make.reversal
    fewest = 1 << 30
    culprit = event.head
    for number in range(first, last):
        path = s.paths[number]
        turns = event.turning >> path.leaves & 1
        if (
            make.length > path.longest
            or make.types & ~path.types
            or (turns and not s.tracks[event.origin].reversing)
        ):
            continue
        beside = left if path.leaves == LEFT else right
        obstacle = _obstacle(s, path, make)
        faults = beside + int(obstacle != NONE)
        if faults < fewest:
            fewest = faults
            event.usable = 0
            culprit = obstacle
            if beside:
                culprit = s.rows[event.origin, (s.sidings[event.origin].pieces - 1) * path.leaves]
        event.usable |= int(faults == fewest) << (number - first)
    s.score.ticks += 6 * (last - first)
    if fewest:
        _fault(s, fewest if event.usable else NO_PATH, event.head, culprit, event.token)
    if s.guidance.quickest_paths:
        event.usable &= -event.usable
    if event.usable and (event.kind == SHUNT or s.rules.charge_all):
        s.account.soft += s.rules.second_cost * s.paths[first + lowest(event.usable)].duration


@kernel
def _arrive(s: State, event: Event, arrival: int) -> None:
    train = s.trains[arrival]
    token = s.tokens[event.token]
    event.units = train.last - train.first
    event.origin = train.platform
    event.target = token.track
    event.end = token.end
    s.spots[event.head].stay = 0
    _find_paths(s, event, s.train_makes[arrival], 2 * token.track + token.end, 0, 0)
    for step in range(event.units):
        unit = train.last - 1 - step if token.end == LEFT else train.first + step
        if s.pieces[unit].head == unit:
            s.spots[unit].stay = NONE
            _enter(s, unit, token.track, token.end)
    if train.cut_end != NONE and train.cut_end != token.end and s.bills[arrival].pieces > 1:
        _fault(s, 1, event.head, event.head, event.token)
    _check_room(s, event)


@inlined
def _turning(s: State, head: int) -> int:
    return 0 if s.spots[head].end == NONE else 1 << s.spots[head].end


@kernel
def _shunt(s: State, event: Event) -> None:
    head = event.head
    token = s.tokens[event.token]
    event.origin = s.spots[head].track
    event.target = token.track
    event.end = token.end
    at = _place_of(s, head)
    event.turning = _turning(s, head)
    _find_paths(
        s, event, s.makes[head], 2 * token.track + token.end, at, s.sidings[event.origin].pieces - 1 - at
    )
    _leave(s, head, event.token)
    _enter(s, head, token.track, token.end)
    _check_room(s, event)


@kernel
def _check_row(s: State, count: int, token: int) -> tuple[int, int]:
    """Fault the listed pieces unless they stand side by side. Gives the first's place and the last's."""
    track = s.spots[s.lined_up[0]].track
    first = _place_of(s, s.lined_up[0])
    last = before = first
    for number in range(1, count):
        head = s.lined_up[number]
        at = _place_of(s, head) if s.spots[head].track == track else NONE
        if at != before + 1:
            between = s.rows[track, before + 1] if at > before else s.lined_up[number - 1]
            _fault(s, 1 + int(at == NONE), head, between, token)
        elif s.rules.for_evaluator and not s.units[head].is_pinned:
            came_alike = s.spots[head].end == s.spots[s.lined_up[0]].end
            if not came_alike:
                _fault(s, 1, head, s.lined_up[0], token)
        if at != NONE:
            first = min(first, at)
            last = max(last, at)
            before = at
    return first, last


@kernel
def _depart(s: State, event: Event, departure: int) -> None:
    train = s.trains[departure]
    count = pieces_of(s, departure)
    event.head = s.lined_up[0]
    event.units = train.last - train.first
    event.origin = s.spots[event.head].track
    first, last = _check_row(s, count, event.token)
    for number in range(count):
        event.turning |= _turning(s, s.lined_up[number])
    beyond = s.sidings[event.origin].pieces - 1 - last
    _find_paths(s, event, s.train_makes[departure], len(s.tracks) + train.platform, first, beyond)
    for number in range(count):
        _leave(s, s.lined_up[number], event.token)


@kernel
def _play(s: State, event: Event, token: int) -> None:
    role = s.roles[token]
    event.token = token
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
    pin = s.pins[token]
    is_alike = (pin.head, pin.units, pin.origin, pin.target, pin.end) == (
        event.head,
        event.units,
        event.origin,
        event.target,
        event.end,
    )
    if pin.token != NONE and is_alike:
        s.account.pins += 1


@kernel
def _open(s: State) -> None:
    account = s.account
    account.hard = s.draft.passing_cost + s.rules.fixed_cost
    account.soft = 0.0
    account.ties = 0.0
    account.faults = account.sores = account.detours = account.pins = 0
    for track in range(len(s.tracks)):
        s.sidings[track].pieces = 0
        s.sidings[track].load = 0
        s.sidings[track].vacated = 0
    for number in range(len(s.trains)):
        train = s.trains[number]
        account.hard = account.hard + s.bills[number].hard
        account.soft = account.soft + s.bills[number].soft
        if number < s.rules.arrivals and train.platform == NONE:
            for unit in range(train.first, train.last):
                if s.pieces[unit].head == unit:
                    spot = s.spots[unit]
                    _enter(s, unit, train.track, 1 - LEFT)
                    spot.end = s.tokens[train.token].end
                    spot.stay = 0
                    spot.is_stock = True


@kernel
def _close(s: State) -> None:
    for track in range(len(s.tracks)):
        if not s.tracks[track].parking:
            for place in range(s.sidings[track].pieces):
                if not s.spots[s.rows[track, place]].is_stock:
                    _fault(s, 1, s.rows[track, place], s.rows[track, place], NONE)
    for departure in range(s.rules.arrivals, len(s.trains)):
        train = s.trains[departure]
        if train.platform == NONE and s.bills[departure].pieces:
            _check_row(s, pieces_of(s, departure), NONE)
            if train.track != NONE and s.spots[s.lined_up[0]].track != train.track:
                _fault(s, 1, s.lined_up[0], s.lined_up[0], NONE)


@kernel
def play_parking(s: State, allowance: float) -> bool:
    """Fill in the events and a floor of the cost. False as soon as that passes the allowance."""
    _open(s)
    s.score.ticks += 100 + 4 * len(s.trains)
    for place in range(s.account.tokens):
        if guided(s, s.account) > allowance:
            return False
        _play(s, s.events[place], s.order[place])
        s.score.ticks += 20
    _close(s)
    return s.account.pins == s.rules.pins and guided(s, s.account) <= allowance
