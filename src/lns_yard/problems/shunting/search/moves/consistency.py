"""Makes a changed solution consistent again, so that a move need change only one decision.

Pieces follow from the matching, operations find a stay, a departure's pieces meet on one track, and each
piece's priorities are put in order.
"""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.pieces import (
    after_track_is_left,
    can_host,
    draw_track,
    first_activity,
    first_job,
    forget_itinerary,
    insert_stay,
    is_done,
    is_reachable,
    is_stock,
    job_activity,
    last_stay,
    latest_priority,
    remove_stay,
    renew,
    retarget,
    stay_activity,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import FREE, FRESH, LEFT, RIGHT, State

JUST_IN_TIME_CHANCE = 0.25
FOLLOW_CHANCE = 0.4
"""That a new stay begins just after another piece has left its track."""
EARLY_CHANCE = 0.3
"""That a departure goes to its platform as soon as it is ready, which frees its track."""
NEXT_STAY_CHANCE = 0.6
"""That an operation's new stay is inserted as early as it may be, and not at a random position."""
LONG_SLACK_CHANCE = 0.3
"""That an activity is put off by a share of its piece's spare time."""
RANDOM_LEADER_CHANCE = 0.3
"""That a departure's pieces meet on the track of a random one, though the move began at one of them."""
RELOCATE_CHANCE = 0.8
"""That a piece meets the others by relocating an idle last stay, and not by a further stay."""
LINE_UP_CHANCE = 0.7
"""That a reshaping move lines up a departure's pieces, though they already share a track."""


@kernel
def _form_pieces(s: State, arrival: int) -> None:
    """Divide an arrival into pieces: the longest runs of units that the matching leaves coupled.

    A cut may also be asked for. And where `cut_end` is set, units can only be taken off one at a time, from
    the other end, so every unit beyond the first cut is a piece. A new piece takes the itinerary of the one
    that it was cut from, or begins anew.
    """
    train = s.trains[arrival]
    head = NONE
    first_cut, last_cut = train.last, train.first  # an empty range, until a cut is found
    for unit in range(train.first, train.last):
        piece = s.pieces[unit]
        piece.departure = NONE if piece.slot == NONE else s.slots[piece.slot].departure
        if unit > train.first and (piece.cut or not _go_together(s, unit - 1, unit)):
            first_cut = min(first_cut, unit)
            last_cut = unit
    for unit in range(train.first, train.last):
        piece = s.pieces[unit]
        is_forced_cut = (train.cut_end == LEFT and unit > first_cut) or (
            train.cut_end == RIGHT and unit < last_cut
        )
        if unit == train.first or piece.cut or is_forced_cut or not _go_together(s, unit - 1, unit):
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
    """Whether two neighbours both stay in the yard, or leave side by side in one departure."""
    one, other = s.pieces[left], s.pieces[right]
    return one.departure == other.departure and (one.slot == NONE or one.slot + 1 == other.slot)


@kernel
def _inherit(s: State, source: int, head: int) -> None:
    """Give a new piece the itinerary of the piece `source` at nearly the same priorities.

    Half of the time it forgets that itinerary again, so that its operations are placed anew.
    """
    s.pieces[head].stays = s.pieces[source].stays
    later = s.rules.travel * (uniform(s.rng) - 0.5)
    for number in range(1, s.rules.stays + s.rules.operations):
        s.activities[first_activity(s, head) + number] = s.activities[first_activity(s, source) + number]
        renew(
            s.activities[first_activity(s, head) + number],
            s.activities[first_activity(s, source) + number].priority + later,
        )
    if bernoulli(s.rng, 0.5):
        forget_itinerary(s, head)


@kernel
def _add_up(s: State, head: int) -> None:
    """Work out a piece's formation and tasks from its units."""
    s.formations[head] = s.unit_formations[head]
    formation = s.formations[head]
    extra = s.units[head].reversal_extra
    for unit in range(head + 1, head + s.pieces[head].units):
        own = s.unit_formations[unit]
        extra = extra + s.units[unit].reversal_extra
        formation.length += own.length
        formation.types = formation.types | own.types
        formation.pace = max(formation.pace, own.pace)
        formation.reversal = max(formation.reversal, own.reversal)
    formation.reversal += extra
    for operation in range(s.rules.operations):
        job = s.jobs[head, operation]
        was_due = job.duration > 0
        job.duration = 0
        job.cost = 0.0
        for unit in range(head, head + s.pieces[head].units):
            job.duration += s.tasks[unit, operation].duration
            job.cost += s.tasks[unit, operation].cost
        if not was_due:
            renew(job_activity(s, head, operation), FRESH)
            job_activity(s, head, operation).skipped = False


@kernel
def _merge_stays(s: State, head: int) -> None:
    """Merge consecutive stays of a piece that are on the same track."""
    for number in range(s.pieces[head].stays - 1, 0, -1):
        if stay_activity(s, head, number).track == stay_activity(s, head, number - 1).track:
            remove_stay(s, head, number)


@kernel
def _place_jobs(s: State, head: int) -> None:
    """Give each of a piece's operations a stay on a track where it can be done, keeping any that suits.

    An operation is cancelled if it is skipped, if a lock says so, or if no stay is found. Where operations
    are ordered, none gets an earlier stay than the one before it.
    """
    earliest = 0
    for operation in range(s.rules.operations):
        activity = job_activity(s, head, operation)
        only = s.locks[head, operation].track
        if not s.jobs[head, operation].duration or only == NONE or (activity.skipped and only == FREE):
            activity.stay = NONE
            continue
        is_placed = earliest <= activity.stay < s.pieces[head].stays
        if not (is_placed and can_host(s, head, operation, stay_activity(s, head, activity.stay).track)):
            renew(activity, FRESH)
            activity.stay = NONE
            activity.stay = _find_stay(s, head, operation, earliest)
        if s.rules.ordered:
            earliest = max(earliest, activity.stay)


@kernel
def _find_stay(s: State, head: int, operation: int, earliest: int) -> int:
    """The first stay from `earliest` on that can host an operation, or else a new one, or NONE."""
    stays = s.pieces[head].stays
    for number in range(earliest, stays):
        if can_host(s, head, operation, stay_activity(s, head, number).track):
            return number
    if s.guidance.frozen_parking:
        return NONE
    number = earliest + 1 + (0 if bernoulli(s.rng, NEXT_STAY_CHANCE) else randint(s.rng, stays - earliest))
    return number if insert_stay(s, head, number, draw_track(s, head, number, operation)) else NONE


@kernel
def _slack(s: State, head: int, ready: float) -> float:
    """Draw how long after `ready` a stay begins, as a difference of priorities.

    Mostly it is about a minute or less. Sometimes it is a share of the piece's spare time.
    """
    departure = s.pieces[head].departure
    spare = 8.0 * s.rules.travel if departure == NONE else max(s.trains[departure].priority - ready, 0.0)
    return 1.0 + (spare * uniform(s.rng) ** 3 if bernoulli(s.rng, LONG_SLACK_CHANCE) else 60 * uniform(s.rng))


@kernel
def order_priorities(s: State, head: int) -> tuple[float, float]:
    """Raise a piece's priorities where they break the precedence of its stays and operations.

    An activity that is FRESH or too early goes to a time at which the piece is ready, and pushes the later
    ones along. Such a stay may also be put just in time, or just after another piece has left its track.

    Returns the piece's highest priority, and about when it has finished its last activity.
    """
    not_before = ready = stay_activity(s, head, 0).priority
    pushed = False
    for number in range(s.pieces[head].stays):
        stay = stay_activity(s, head, number)
        if number and (stay.priority <= not_before or (pushed and stay.priority < ready)):
            stay.priority = ready + _slack(s, head, ready)
            pushed = True
            if bernoulli(s.rng, JUST_IN_TIME_CHANCE):
                stay.priority = max(
                    stay.priority, latest_priority(s, head, number) - s.rules.travel * uniform(s.rng)
                )
            elif bernoulli(s.rng, FOLLOW_CHANCE):
                stay.priority = after_track_is_left(
                    s, head, stay.track, ready, latest_priority(s, head, number), stay.priority
                )
        not_before = stay.priority
        ready = stay.priority + s.rules.travel
        for operation in range(s.rules.operations):
            job = job_activity(s, head, operation)
            if job.stay == number:
                if job.priority <= (not_before if s.rules.ordered else stay.priority) or (
                    pushed and job.priority < ready
                ):
                    job.priority = ready + 1.0
                    pushed = True
                not_before = max(not_before, job.priority)
                ready = max(ready, job.priority + s.jobs[head, operation].duration)
    return not_before, ready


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
    """Bring the `count` pieces of a departure in `lined_up` to one track, where they can be coupled.

    It is the track that the departure names, or else the last track of one piece, the leader. A piece that
    ends elsewhere relocates its last stay, or gets a further one.
    """
    leader = s.proposal.leader
    track = s.trains[departure].track
    if leader == NONE or s.pieces[leader].departure != departure or bernoulli(s.rng, RANDOM_LEADER_CHANCE):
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
            if number and first_job(s, head, number) == NONE and bernoulli(s.rng, RELOCATE_CHANCE):
                retarget(s, head, number, track)
                _merge_stays(s, head)
            else:
                insert_stay(s, head, number + 1, track)
            order_priorities(s, head)
    if count > 1 and (has_changed or (s.proposal.reshaped and bernoulli(s.rng, LINE_UP_CHANCE))):
        _line_up(s, count, track)


@kernel
def _line_up(s: State, count: int, track: int) -> None:
    """Set the ends and priorities of the pieces in `lined_up`, so that they stand on the track in order.

    One piece, `base`, comes first. It is the one with the earliest last stay, unless an outermost piece
    cannot enter from its own side. The others follow it in turn, each from its own side. A piece that has
    only its first stay does not follow, since its whole arrival shares that stay.
    """
    base = 0
    for at in range(1, count):
        if last_stay(s, s.lined_up[at]).priority < last_stay(s, s.lined_up[base]).priority:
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
        priority = last_stay(s, s.lined_up[base]).priority
        while 0 <= at < count:
            head = s.lined_up[at]
            stay = last_stay(s, head)
            if s.pieces[head].stays > 1 and (stay.end != end or stay.priority <= priority):
                touch(s, s.units[head].arrival)
                renew(
                    stay,
                    stay.priority if stay.priority > priority else priority + 1 + _slack(s, head, priority),
                )
                stay.end = end
                order_priorities(s, head)
            at = at + 2 * end - 1
            priority = stay.priority


@kernel
def _innermost(s: State, count: int, base: int) -> int:
    """The place in `lined_up` of the piece that must come first, if all enter by the end that `base` does.

    It is the piece farthest from that end, and its last stay is given that end unless it is stock that has
    not moved. The Robust-Rail-NL evaluator joins only pieces that came by one end.
    """
    end = last_stay(s, s.lined_up[base]).end
    innermost = count - 1 if end == LEFT else 0
    head = s.lined_up[innermost]
    stay = last_stay(s, head)
    if stay.end != end and end != NONE and not (s.pieces[head].stays == 1 and is_stock(s, head)):
        touch(s, s.units[head].arrival)
        renew(stay, stay.priority)
        stay.end = end
    return innermost


@kernel
def _complete_departure(s: State, departure: int) -> None:
    """Bring a departure's pieces together, and put its priority after all of theirs.

    After a reshaping move, its time may be reset to the usual one, or to as soon as it is ready.
    """
    train = s.trains[departure]
    count = pieces_of(s, departure)
    activity = s.activities[train.activity]
    if count and not s.guidance.frozen_parking:
        _unite(s, departure, count)
    if s.proposal.reshaped and bernoulli(s.rng, 0.5):
        activity.priority = train.priority
        activity.wished_time = NONE
        if bernoulli(s.rng, EARLY_CHANCE):
            activity.priority = FRESH
            activity.wished_time = 0
    for at in range(count):
        not_before, ready = order_priorities(s, s.lined_up[at])
        if activity.priority <= not_before:
            activity.priority = ready + 1.0


@kernel
def make_consistent(s: State) -> None:
    """Repair the touched trains after a move, so that the decoder can schedule them.

    Each arrival gets its pieces, stays for their operations, and priorities in order. That touches their
    departures, whose pieces are then brought together.
    """
    for number in range(s.proposal.touched):
        train = s.touched[number]
        if train < s.rules.arrivals:
            _form_pieces(s, train)
            head = s.trains[train].first
            while head < s.trains[train].last:
                _merge_stays(s, head)
                _place_jobs(s, head)
                _merge_stays(s, head)
                order_priorities(s, head)
                touch(s, s.pieces[head].departure)
                head += s.pieces[head].units
                s.score.ticks += 250
    for number in range(s.proposal.touched):
        if s.touched[number] >= s.rules.arrivals:
            _complete_departure(s, s.touched[number])


@kernel
def is_allowed(s: State) -> bool:
    """Whether the changed pieces keep to what is frozen and pinned."""
    for number in range(s.proposal.touched):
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
    """Whether a piece visits the same tracks as in the kept solution."""
    first = first_activity(s, head)
    for number in range(s.pieces[head].stays):
        if s.activities[first + number].track != s.kept_activities[first + number].track:
            return False
    return s.pieces[head].stays == s.kept_pieces[head].stays
