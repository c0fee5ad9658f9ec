"""Makes a changed solution whole again, so that a move need change only one decision.

Pieces follow from the matching, operations find a stay, a departure's pieces meet, and keys fall in order.
"""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.pieces import (
    after_a_leaving,
    can_host,
    draw_track,
    first_job,
    first_token,
    forget_itinerary,
    insert_stay,
    is_done,
    is_reachable,
    is_stock,
    job_token,
    last_stay,
    latest_key,
    remove_stay,
    renew,
    retarget,
    stay_token,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import FREE, FRESH, LEFT, RIGHT, State

JUST_IN_TIME_CHANCE = 0.25
FOLLOW_CHANCE = 0.4
"""That a new stay begins just after another piece has left its track."""
EARLY_CHANCE = 0.3
"""That a departure goes to its platform as soon as it is ready, which frees its track."""


@kernel
def _form_pieces(s: State, arrival: int) -> None:
    """A new piece takes the itinerary of the one that it was cut from, or begins anew."""
    train = s.trains[arrival]
    head = NONE
    first_cut, last_cut = train.last, train.first
    for unit in range(train.first, train.last):
        piece = s.pieces[unit]
        piece.departure = NONE if piece.slot == NONE else s.slots[piece.slot].departure
        if unit > train.first and (piece.cut or not _go_together(s, unit - 1, unit)):
            first_cut = min(first_cut, unit)
            last_cut = unit
    for unit in range(train.first, train.last):
        piece = s.pieces[unit]
        comes_off = (train.cut_end == LEFT and unit > first_cut) or (
            train.cut_end == RIGHT and unit < last_cut
        )
        if unit == train.first or piece.cut or comes_off or not _go_together(s, unit - 1, unit):
            head = unit
            if piece.head != unit:
                _inherit(s, piece.head, unit)
            piece.units = 0
        piece.head = head
        s.pieces[head].units += 1
    head = train.first
    while head < train.last:
        _add_up(s, head)
        head += s.pieces[head].units


@kernel
def _go_together(s: State, left: int, right: int) -> bool:
    one, other = s.pieces[left], s.pieces[right]
    return one.departure == other.departure and (one.slot == NONE or one.slot + 1 == other.slot)


@kernel
def _inherit(s: State, source: int, head: int) -> None:
    s.pieces[head].stays = s.pieces[source].stays
    later = s.rules.travel * (uniform(s.rng) - 0.5)
    for number in range(1, s.rules.stays + s.rules.operations):
        s.tokens[first_token(s, head) + number] = s.tokens[first_token(s, source) + number]
        renew(s.tokens[first_token(s, head) + number], s.tokens[first_token(s, source) + number].key + later)
    if bernoulli(s.rng, 0.5):
        forget_itinerary(s, head)


@kernel
def _add_up(s: State, head: int) -> None:
    s.makes[head] = s.unit_makes[head]
    make = s.makes[head]
    extra = s.units[head].reversal_extra
    for unit in range(head + 1, head + s.pieces[head].units):
        own = s.unit_makes[unit]
        extra = extra + s.units[unit].reversal_extra
        make.length = make.length + own.length
        make.types = make.types | own.types
        make.pace = max(make.pace, own.pace)
        make.reversal = max(make.reversal, own.reversal)
    make.reversal += extra
    for operation in range(s.rules.operations):
        job = s.jobs[head, operation]
        was_due = job.duration > 0
        job.duration = 0
        job.cost = 0.0
        for unit in range(head, head + s.pieces[head].units):
            job.duration += s.tasks[unit, operation].duration
            job.cost += s.tasks[unit, operation].cost
        if not was_due:
            renew(job_token(s, head, operation), FRESH)
            job_token(s, head, operation).skipped = False


@kernel
def _merge_stays(s: State, head: int) -> None:
    for number in range(s.pieces[head].stays - 1, 0, -1):
        if stay_token(s, head, number).track == stay_token(s, head, number - 1).track:
            remove_stay(s, head, number)


@kernel
def _place_jobs(s: State, head: int) -> None:
    earliest = 0
    for operation in range(s.rules.operations):
        token = job_token(s, head, operation)
        only = s.locks[head, operation].track
        if not s.jobs[head, operation].duration or only == NONE or (token.skipped and only == FREE):
            token.stay = NONE
            continue
        is_placed = earliest <= token.stay < s.pieces[head].stays
        if not (is_placed and can_host(s, head, operation, stay_token(s, head, token.stay).track)):
            renew(token, FRESH)
            token.stay = NONE
            token.stay = _find_stay(s, head, operation, earliest)
        if s.rules.ordered:
            earliest = max(earliest, token.stay)


@kernel
def _find_stay(s: State, head: int, operation: int, earliest: int) -> int:
    stays = s.pieces[head].stays
    for number in range(earliest, stays):
        if can_host(s, head, operation, stay_token(s, head, number).track):
            return number
    if s.guidance.frozen_parking:
        return NONE
    number = earliest + 1 + (0 if bernoulli(s.rng, 0.6) else randint(s.rng, stays - earliest))
    return number if insert_stay(s, head, number, draw_track(s, head, number, operation)) else NONE


@kernel
def _slack(s: State, head: int, ready: float) -> float:
    """A new token mostly follows at once. Sometimes it takes a share of the piece's spare time."""
    departure = s.pieces[head].departure
    spare = 8.0 * s.rules.travel if departure == NONE else max(s.trains[departure].key - ready, 0.0)
    return 1.0 + (spare * uniform(s.rng) ** 3 if bernoulli(s.rng, 0.3) else 60 * uniform(s.rng))


@kernel
def chain_keys(s: State, head: int) -> tuple[float, float]:
    """Put a piece's keys in order. Gives the last of them, and the key at which it is likely to be ready."""
    floor = ready = stay_token(s, head, 0).key
    pushed = False
    for number in range(s.pieces[head].stays):
        stay = stay_token(s, head, number)
        if number and (stay.key <= floor or (pushed and stay.key < ready)):
            stay.key = ready + _slack(s, head, ready)
            pushed = True
            if bernoulli(s.rng, JUST_IN_TIME_CHANCE):
                stay.key = max(stay.key, latest_key(s, head, number) - s.rules.travel * uniform(s.rng))
            elif bernoulli(s.rng, FOLLOW_CHANCE):
                stay.key = after_a_leaving(s, head, stay.track, ready, latest_key(s, head, number), stay.key)
        floor = stay.key
        ready = stay.key + s.rules.travel
        for operation in range(s.rules.operations):
            job = job_token(s, head, operation)
            if job.stay == number:
                if job.key <= (floor if s.rules.ordered else stay.key) or (pushed and job.key < ready):
                    job.key = ready + 1.0
                    pushed = True
                floor = max(floor, job.key)
                ready = max(ready, job.key + s.jobs[head, operation].duration)
    return floor, ready


@kernel
def pieces_of(s: State, departure: int) -> int:
    """List a departure's pieces in `lined_up`, and give their number."""
    train = s.trains[departure]
    count = 0
    for slot in range(train.first, train.last):
        unit = s.holders[slot]
        if unit != NONE and s.pieces[unit].head == unit:
            s.lined_up[count] = unit
            count += 1
    return count


@kernel
def _unite(s: State, departure: int, count: int) -> None:
    """Bring a departure's pieces to one track."""
    leader = s.draft.leader
    track = s.trains[departure].track
    if leader == NONE or s.pieces[leader].departure != departure or bernoulli(s.rng, 0.3):
        leader = s.lined_up[randint(s.rng, count)]
    if track == NONE:
        track = last_stay(s, s.pieces[leader].head).track
    has_changed = False
    for at in range(count):
        head = s.lined_up[at]
        if last_stay(s, head).track != track:
            touch(s, s.units[head].arrival)
            number = s.pieces[head].stays - 1
            has_changed = True
            if number and first_job(s, head, number) == NONE and bernoulli(s.rng, 0.8):
                retarget(s, head, number, track)
                _merge_stays(s, head)
            else:
                insert_stay(s, head, number + 1, track)
            chain_keys(s, head)
    if count > 1 and (has_changed or (s.draft.reshaped and bernoulli(s.rng, 0.7))):
        _line_up(s, count, track)


@kernel
def _line_up(s: State, count: int, track: int) -> None:
    """The piece that is there first stays put. The others follow it in turn, each from its own side."""
    base = 0
    for at in range(1, count):
        if last_stay(s, s.lined_up[at]).key < last_stay(s, s.lined_up[base]).key:
            base = at
    for end in (LEFT, RIGHT):
        outermost = s.lined_up[(count - 1) * end]
        number = s.pieces[outermost].stays - 1
        if number and not is_reachable(s, outermost, number, track, end):
            base = (count - 1) * end
    if s.rules.for_evaluator:
        base = _innermost(s, count, base)
    for end in (LEFT, RIGHT):
        at = base + 2 * end - 1
        key = last_stay(s, s.lined_up[base]).key
        while 0 <= at < count:
            head = s.lined_up[at]
            stay = last_stay(s, head)
            if s.pieces[head].stays > 1 and (stay.end != end or stay.key <= key):
                touch(s, s.units[head].arrival)
                renew(stay, stay.key if stay.key > key else key + 1 + _slack(s, head, key))
                stay.end = end
                chain_keys(s, head)
            at = at + 2 * end - 1
            key = stay.key


@kernel
def _innermost(s: State, count: int, base: int) -> int:
    """Where all pieces must come by one end, the one at the other end has to be there first."""
    end = last_stay(s, s.lined_up[base]).end
    innermost = count - 1 if end == LEFT else 0
    head = s.lined_up[innermost]
    stay = last_stay(s, head)
    if stay.end != end and end != NONE and not (s.pieces[head].stays == 1 and is_stock(s, head)):
        touch(s, s.units[head].arrival)
        renew(stay, stay.key)
        stay.end = end
    return innermost


@kernel
def _settle_departure(s: State, departure: int) -> None:
    train = s.trains[departure]
    count = pieces_of(s, departure)
    token = s.tokens[train.token]
    if count and not s.guidance.frozen_parking:
        _unite(s, departure, count)
    if s.draft.reshaped and bernoulli(s.rng, 0.5):
        token.key = train.key
        token.aim = NONE
        if bernoulli(s.rng, EARLY_CHANCE):
            token.key = FRESH
            token.aim = 0
    for at in range(count):
        floor, ready = chain_keys(s, s.lined_up[at])
        if token.key <= floor:
            token.key = ready + 1.0


@kernel
def settle(s: State) -> None:
    for number in range(s.draft.touched):
        train = s.touched[number]
        if train < s.rules.arrivals:
            _form_pieces(s, train)
            head = s.trains[train].first
            while head < s.trains[train].last:
                _merge_stays(s, head)
                _place_jobs(s, head)
                _merge_stays(s, head)
                chain_keys(s, head)
                touch(s, s.pieces[head].departure)
                head += s.pieces[head].units
                s.score.ticks += 250
    for number in range(s.draft.touched):
        if s.touched[number] >= s.rules.arrivals:
            _settle_departure(s, s.touched[number])


@kernel
def is_allowed(s: State) -> bool:
    """Whether the changed pieces keep to what is frozen and pinned."""
    for number in range(s.draft.touched):
        train = s.trains[s.touched[number]]
        if s.touched[number] < s.rules.arrivals:
            for unit in range(train.first, train.last):
                piece = s.pieces[unit]
                kept = s.kept_pieces[unit]
                only = s.units[unit].is_pinned
                is_cut_alike = piece.head == kept.head
                if (only or s.guidance.frozen_matching) and not (is_cut_alike and piece.slot == kept.slot):
                    return False
                if s.guidance.frozen_parking and not (
                    is_cut_alike and (piece.head != unit or _parks_alike(s, unit))
                ):
                    return False
                if piece.head == unit:
                    for operation in range(s.rules.operations):
                        is_bound = (
                            s.locks[unit, operation].track >= 0 and s.jobs[unit, operation].duration > 0
                        )
                        if is_bound and not is_done(s, unit, operation):
                            return False
    return True


@kernel
def _parks_alike(s: State, head: int) -> bool:
    first = first_token(s, head)
    for number in range(s.pieces[head].stays):
        if s.tokens[first + number].track != s.kept_tokens[first + number].track:
            return False
    return s.pieces[head].stays == s.kept_pieces[head].stays
