"""Small steps on pieces and their stays, from which the moves are made."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.state.tables import FREE, FRESH, WORK, Make, State, Token

DRAWS = 12
OPEN_END = 16
"""A piece with no departure is taken to have time for this many movements."""


@inlined
def first_token(s: State, unit: int) -> int:
    return unit * (s.rules.stays + s.rules.operations)


@inlined
def stay_token(s: State, head: int, number: int) -> Token:
    """The pieces of an arrival share the token of their first stay."""
    return s.tokens[first_token(s, head) + number if number else s.trains[s.units[head].arrival].token]


@inlined
def job_token(s: State, head: int, operation: int) -> Token:
    return s.tokens[first_token(s, head) + s.rules.stays + operation]


@inlined
def last_stay(s: State, head: int) -> Token:
    return stay_token(s, head, s.pieces[head].stays - 1)


@inlined
def is_done(s: State, head: int, operation: int) -> bool:
    return s.jobs[head, operation].duration > 0 and job_token(s, head, operation).stay != NONE


@inlined
def is_stock(s: State, head: int) -> bool:
    return s.trains[s.units[head].arrival].platform == NONE


@kernel
def touch(s: State, train: int) -> None:
    """Note that a train is about to change, so that it is settled, and then kept or put back."""
    if train != NONE and not s.is_touched[train]:
        s.is_touched[train] = True
        s.touched[s.draft.touched] = train
        s.draft.touched += 1


@inlined
def renew(token: Token, key: float) -> None:
    token.key = key
    token.aim = NONE
    token.way = NONE
    token.pushy = False


@kernel
def first_job(s: State, head: int, stay: int) -> int:
    """The first operation during this stay, or NONE."""
    for operation in range(s.rules.operations):
        if is_done(s, head, operation) and job_token(s, head, operation).stay == stay:
            return operation
    return NONE


@kernel
def latest_key(s: State, head: int, number: int) -> float:
    """The last at which a piece may set off for this stay, if it is to do all that is left and be on time."""
    piece = s.pieces[head]
    if piece.departure == NONE:
        return stay_token(s, head, number - 1).key + OPEN_END * s.rules.travel
    key = s.trains[piece.departure].key - (piece.stays - number) * s.rules.travel
    for operation in range(s.rules.operations):
        if is_done(s, head, operation) and job_token(s, head, operation).stay >= number:
            key -= s.jobs[head, operation].duration
    return key


@kernel
def after_a_leaving(s: State, head: int, track: int, earliest: float, latest: float, key: float) -> float:
    """Just after another piece has left the track within these limits, or else `key`."""
    found = 0
    for place in range(s.kept.tokens):
        event = s.kept_events[place]
        own = s.kept_tokens[event.token].key
        if event.origin == track and event.kind != WORK and event.head != head and earliest < own < latest:
            found += 1
            if randint(s.rng, found) == 0:
                key = own + uniform(s.rng)
    return key


@kernel
def can_host(s: State, head: int, operation: int, track: int) -> bool:
    staff = s.staff[operation, track]
    only = s.locks[head, operation].track
    return staff.first < staff.last and (only == FREE or only == track)  # noqa: SIM109


@inlined
def family_row(s: State, make: Make, place: int) -> int:
    return make.pace * s.rules.places + place


@inlined
def _admits(s: State, make: Make, track: int) -> bool:
    return make.length <= s.tracks[track].length and not make.types & ~s.tracks[track].types


@kernel
def is_reachable(s: State, head: int, number: int, track: int, end: int) -> bool:
    """Whether a piece's stay of this number could be on the track, coming from the stay before."""
    arrival = s.units[head].arrival
    make = s.makes[head] if number else s.train_makes[arrival]
    origin = stay_token(s, head, number - 1).track if number else s.trains[arrival].platform
    if origin == NONE or not _admits(s, make, track):
        return False
    family = s.families[family_row(s, make, origin), 2 * track + end]
    return family.first < family.last


@kernel
def draw_end(s: State, head: int, number: int, track: int) -> int:
    """Either end will do for a track that cannot be reached: that is a fault, which a later move mends."""
    end = randint(s.rng, 2)
    return end if is_reachable(s, head, number, track, end) else 1 - end


@kernel
def draw_track(s: State, head: int, number: int, operation: int) -> int:
    """A track for a stay: one for this operation, or one to park on. NONE if none is found."""
    fallback = NONE
    for _ in range(DRAWS):
        if operation == NONE:
            track = randint(s.rng, len(s.tracks))
            suits = s.tracks[track].parking
        else:
            hosts = s.hosts[operation]
            track = s.locks[head, operation].track
            if track == FREE and hosts.first < hosts.last:
                track = s.members[hosts.first + randint(s.rng, hosts.last - hosts.first)]
            suits = track >= 0
        if suits and (is_reachable(s, head, number, track, 0) or is_reachable(s, head, number, track, 1)):
            return track
        if suits and operation != NONE and _admits(s, s.makes[head], track):
            fallback = track
    return fallback


@kernel
def retarget(s: State, head: int, number: int, track: int) -> bool:
    if track == NONE or (number == 0 and is_stock(s, head)):
        return False
    token = stay_token(s, head, number)
    token.track, token.end = track, draw_end(s, head, number, track)
    renew(token, token.key)
    return True


@kernel
def insert_stay(s: State, head: int, number: int, track: int) -> bool:
    """Make a new stay the one of this number, which is not 0."""
    piece = s.pieces[head]
    first = first_token(s, head)
    if track == NONE or piece.stays >= s.units[head].most_stays:
        return False
    for later in range(piece.stays, number, -1):
        s.tokens[first + later] = s.tokens[first + later - 1]
    piece.stays += 1
    for operation in range(s.rules.operations):
        if job_token(s, head, operation).stay >= number:
            job_token(s, head, operation).stay += 1
    s.tokens[first + number].key = FRESH
    return retarget(s, head, number, track)


@kernel
def remove_stay(s: State, head: int, number: int) -> None:
    """Its operations pass to the stay before, and are settled from there."""
    piece = s.pieces[head]
    first = first_token(s, head)
    piece.stays -= 1
    for later in range(number, piece.stays):
        s.tokens[first + later] = s.tokens[first + later + 1]
    for operation in range(s.rules.operations):
        if job_token(s, head, operation).stay >= number:
            job_token(s, head, operation).stay -= 1


@kernel
def remove_idle_stays(s: State, head: int) -> None:
    for number in range(s.pieces[head].stays - 1, 0, -1):
        if first_job(s, head, number) == NONE:
            remove_stay(s, head, number)


@kernel
def forget_itinerary(s: State, head: int) -> None:
    s.pieces[head].stays = 1
    for operation in range(s.rules.operations):
        token = job_token(s, head, operation)
        renew(token, FRESH)
        token.stay = NONE
        token.skipped = False
