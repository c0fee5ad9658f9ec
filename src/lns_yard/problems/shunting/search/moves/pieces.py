"""Small steps on pieces and their stays, from which the moves are made."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.state.tables import FREE, FRESH, WORK, Activity, Formation, State

DRAWS = 12
OPEN_END = 16
"""A piece with no departure is taken to have time for this many movements."""


@inlined
def first_activity(s: State, unit: int) -> int:
    """Where a unit's block of activities begins. The block holds its stays, and then its operations."""
    return unit * (s.rules.stays + s.rules.operations)


@inlined
def stay_activity(s: State, head: int, number: int) -> Activity:
    """The activity of one of a piece's stays. The pieces of an arrival share that of their first stay."""
    return s.activities[
        first_activity(s, head) + number if number else s.trains[s.units[head].arrival].activity
    ]


@inlined
def job_activity(s: State, head: int, operation: int) -> Activity:
    """The activity of one of a piece's operations."""
    return s.activities[first_activity(s, head) + s.rules.stays + operation]


@inlined
def last_stay(s: State, head: int) -> Activity:
    """The activity of the stay from which a piece departs, or in which it remains."""
    return stay_activity(s, head, s.pieces[head].stays - 1)


@inlined
def is_done(s: State, head: int, operation: int) -> bool:
    """Whether a piece needs an operation, and it is not cancelled."""
    return s.jobs[head, operation].duration > 0 and job_activity(s, head, operation).stay != NONE


@inlined
def is_stock(s: State, head: int) -> bool:
    """Whether a piece stands in the yard from the start."""
    return s.trains[s.units[head].arrival].platform == NONE


@kernel
def touch(s: State, train: int) -> None:
    """Note that a train is about to change, so that it is made consistent, and then kept or put back."""
    if train != NONE and not s.is_touched[train]:
        s.is_touched[train] = True
        s.touched[s.proposal.touched] = train
        s.proposal.touched += 1


@inlined
def renew(activity: Activity, priority: float) -> None:
    """Give an activity a new priority, and forget its wishes for a time, a path and precedence."""
    activity.priority = priority
    activity.wished_time = NONE
    activity.way = NONE
    activity.has_precedence = False


@kernel
def first_job(s: State, head: int, stay: int) -> int:
    """The first operation during this stay, or NONE."""
    for operation in range(s.rules.operations):
        if is_done(s, head, operation) and job_activity(s, head, operation).stay == stay:
            return operation
    return NONE


@kernel
def latest_priority(s: State, head: int, number: int) -> float:
    """The latest priority at which a piece can set off for this stay, do all that is left and be on time."""
    piece = s.pieces[head]
    if piece.departure == NONE:
        return stay_activity(s, head, number - 1).priority + OPEN_END * s.rules.travel
    priority = s.trains[piece.departure].priority - (piece.stays - number) * s.rules.travel
    for operation in range(s.rules.operations):
        if is_done(s, head, operation) and job_activity(s, head, operation).stay >= number:
            priority -= s.jobs[head, operation].duration
    return priority


@kernel
def after_track_is_left(
    s: State, head: int, track: int, earliest: float, latest: float, priority: float
) -> float:
    """A priority just after another piece leaves the track within these limits, or else `priority`.

    If there are several such movements, one is drawn by reservoir sampling.
    """
    found = 0
    for place in range(s.kept.activities):
        event = s.kept_events[place]
        own = s.kept_activities[event.activity].priority
        if event.origin == track and event.kind != WORK and event.head != head and earliest < own < latest:
            found += 1
            if randint(s.rng, found) == 0:
                priority = own + uniform(s.rng)
    return priority


@kernel
def can_host(s: State, head: int, operation: int, track: int) -> bool:
    """Whether a crew does this operation on this track, and no lock forbids it."""
    staff = s.staff[operation, track]
    only = s.locks[head, operation].track
    return staff.first < staff.last and (only == FREE or only == track)


@inlined
def family_row(s: State, formation: Formation, place: int) -> int:
    """The row of `families` with the paths from a place, at the pace of this formation."""
    return formation.pace * s.rules.places + place


@inlined
def _admits(s: State, formation: Formation, track: int) -> bool:
    """Whether a track is long enough for a formation, and takes all its types."""
    return formation.length <= s.tracks[track].length and not formation.types & ~s.tracks[track].types


@kernel
def is_reachable(s: State, head: int, number: int, track: int, end: int) -> bool:
    """Whether a piece's stay of this number could be on the track, coming from the stay before."""
    arrival = s.units[head].arrival
    formation = s.formations[head] if number else s.train_formations[arrival]
    origin = stay_activity(s, head, number - 1).track if number else s.trains[arrival].platform
    if origin == NONE or not _admits(s, formation, track):
        return False
    family = s.families[family_row(s, formation, origin), 2 * track + end]
    return family.first < family.last


@kernel
def draw_end(s: State, head: int, number: int, track: int) -> int:
    """Draw the end by which a stay's track is entered, among those that the piece can reach.

    Either end will do for a track that cannot be reached: a later move repairs that violation.
    """
    end = randint(s.rng, 2)
    return end if is_reachable(s, head, number, track, end) else 1 - end


@kernel
def draw_track(s: State, head: int, number: int, operation: int) -> int:
    """Draw a track that a stay can reach, by rejection sampling: for this operation, or to park on if NONE.

    If every draw fails, an operation takes a drawn track that admits the piece but is out of reach. Failing
    that too, the result is NONE.
    """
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
        if suits and operation != NONE and _admits(s, s.formations[head], track):
            fallback = track
    return fallback


@kernel
def retarget(s: State, head: int, number: int, track: int) -> bool:
    """Move a stay to this track, by a random end. False if the track is NONE, or for stock's first stay."""
    if track == NONE or (number == 0 and is_stock(s, head)):
        return False
    activity = stay_activity(s, head, number)
    activity.track, activity.end = track, draw_end(s, head, number, track)
    renew(activity, activity.priority)
    return True


@kernel
def insert_stay(s: State, head: int, number: int, track: int) -> bool:
    """Insert a stay on this track into an itinerary, at position `number`, which must not be 0.

    False if the track is NONE, or if the piece already has as many stays as it may.
    """
    piece = s.pieces[head]
    first = first_activity(s, head)
    if track == NONE or piece.stays >= s.units[head].most_stays:
        return False
    for later in range(piece.stays, number, -1):
        s.activities[first + later] = s.activities[first + later - 1]
    piece.stays += 1
    for operation in range(s.rules.operations):
        if job_activity(s, head, operation).stay >= number:
            job_activity(s, head, operation).stay += 1
    s.activities[first + number].priority = FRESH
    return retarget(s, head, number, track)


@kernel
def remove_stay(s: State, head: int, number: int) -> None:
    """Remove a stay from an itinerary. Its operations pass to the stay before, or are later placed anew."""
    piece = s.pieces[head]
    first = first_activity(s, head)
    piece.stays -= 1
    for later in range(number, piece.stays):
        s.activities[first + later] = s.activities[first + later + 1]
    for operation in range(s.rules.operations):
        if job_activity(s, head, operation).stay >= number:
            job_activity(s, head, operation).stay -= 1


@kernel
def remove_idle_stays(s: State, head: int) -> None:
    """Shorten an itinerary by removing each stay without an operation, which saves a yard move.

    The piece's first stay is always kept, since its whole arrival shares it.
    """
    # The loop runs backwards because a removal renumbers the later stays.
    for number in range(s.pieces[head].stays - 1, 0, -1):
        if first_job(s, head, number) == NONE:
            remove_stay(s, head, number)


@kernel
def forget_itinerary(s: State, head: int) -> None:
    """Leave a piece only its first stay. Its operations are then placed anew."""
    s.pieces[head].stays = 1
    for operation in range(s.rules.operations):
        activity = job_activity(s, head, operation)
        renew(activity, FRESH)
        activity.stay = NONE
        activity.skipped = False
