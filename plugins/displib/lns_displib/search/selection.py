"""Draws what a move ruins: a wait that costs, the trains around it, and a window of time."""

from lns_displib.alone import NO_LIMIT
from lns_displib.search.journal import first_after
from lns_displib.search.tables import NONE, SHIFT, State
from lns_displib.search.timing import follower, own_start, released
from lns_yard.extend import bernoulli, inlined, kernel, randint, uniform

JUMP_CHANCE = 0.25  # that the search for a cause goes on with the train that was waited for
WHOLE_CHANCE = 0.15  # that a window has no beginning; and likewise no end


@inlined
def time_of(s: State, operation: int) -> int:
    return s.events[operation].key >> SHIFT


@kernel
def draw_costly_train(s: State) -> int:
    """The costlier of two that cost more than they would alone, or any if such are rare."""
    best = randint(s.rng, len(s.trains))
    most = 0.0
    found = 0
    for _ in range(2 * len(s.trains)):
        number = randint(s.rng, len(s.trains))
        excess = s.trains[number].cost - s.trains[number].least_cost
        if excess > most:
            best, most = number, excess
        found += excess > 0
        if found == 2:
            break
    return best


@kernel
def blocker_of(s: State, operation: int) -> int:
    """The operation of another train whose end an event waits for, or NONE."""
    own = s.operations[operation]
    for usage in range(own.first_usage, own.end_usage):
        before = s.usages[usage].before
        if (
            before != NONE
            and s.usages[before].train != own.train
            and released(s, before) >= s.events[operation].key
        ):
            return s.usages[before].operation
    return NONE


@kernel
def draw_wait(s: State, number: int) -> int:
    """An event that waits, on the way back from a train's exit, or NONE. Long waits are likelier."""
    drawn = NONE
    total = 0.0
    operation = s.trains[number].exit
    while s.events[operation].previous != NONE:
        waited = time_of(s, operation) - (own_start(s, operation) >> SHIFT)
        onward = s.events[operation].previous
        if waited > 0:
            total += waited**0.5
            if uniform(s.rng) * total <= waited**0.5:
                drawn = operation
            blocker = blocker_of(s, operation) if bernoulli(s.rng, JUMP_CHANCE) else NONE
            if blocker != NONE:
                onward = s.events[blocker].next
        operation = onward
        s.score.ticks += 8
    return drawn


@kernel
def list_queue(s: State, blocker: int, wanted: int) -> int:
    """Put the operations that queue behind another train's into `s.path`, nearest first, and count them."""
    head = s.operations[blocker].train
    count = _add_waiting(s, blocker, head, 0, wanted)
    row = 0
    while row < count < wanted:
        operation = s.events[s.path[row]].previous
        count = _add_waiting(s, operation, head, count, wanted)
        count = _add_waiting(s, s.path[row], head, count, wanted)
        row += 1
    return count


@kernel
def _add_waiting(s: State, operation: int, head: int, count: int, wanted: int) -> int:
    """Add the trains that come next on an operation's resources, if they cost more than they would alone."""
    own = s.operations[operation]
    for usage in range(own.first_usage, own.end_usage):
        other = follower(s, usage)
        if other == NONE or count == wanted:
            continue
        number = s.operations[other].train
        is_new = number != head and s.trains[number].cost > s.trains[number].least_cost
        for row in range(count):
            is_new = is_new and s.operations[s.path[row]].train != number
        if is_new:
            s.path[count] = other
            count += 1
    return count


@kernel
def draw_event(s: State, number: int) -> int:
    """Any on a train's path."""
    train = s.trains[number]
    operation = train.source + 1 + randint(s.rng, train.exit - train.source)
    while not s.events[operation].is_on_path:
        operation += 1
    return operation


@kernel
def draw_window(s: State, operation: int) -> tuple[int, int]:
    """Around the time for which an event has waited. Its length is log-uniform."""
    begin = max(own_start(s, operation) >> SHIFT, 0) - _draw_length(s, s.rules.window_before)
    end = time_of(s, operation) + _draw_length(s, s.rules.window_after)
    if bernoulli(s.rng, WHOLE_CHANCE):
        begin = -1
    if bernoulli(s.rng, WHOLE_CHANCE):
        end = NO_LIMIT
    return begin, end


@inlined
def _draw_length(s: State, most: float) -> int:
    return int(2 * s.rules.usual_duration * most ** uniform(s.rng))


@kernel
def draw_neighbour(s: State, operation: int) -> int:
    """An operation of any train that is near an event, on its track or on one beside it; or NONE."""
    train = s.trains[s.operations[operation].train]
    reach = 2 << randint(s.rng, 4)
    near = min(max(operation + randint(s.rng, 2 * reach + 1) - reach, train.source + 1), train.exit)
    own = s.operations[near]
    if own.first_usage == own.end_usage:
        return NONE
    resource = s.usages[own.first_usage + randint(s.rng, own.end_usage - own.first_usage)].resource
    while not s.events[near].is_on_path:
        near += 1
    row = first_after(s, resource, s.events[near].key) - 1 + randint(s.rng, 2)
    direction = 1 if row < s.resources[resource].end and bernoulli(s.rng, 0.5) else -1
    while s.resources[resource].first <= row < s.resources[resource].end:
        holder = s.holders[row]
        if s.usages[holder.usage].train != own.train:
            return holder.operation
        row += direction
    return NONE
