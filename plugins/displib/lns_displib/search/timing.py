"""Starts each event as early as its path and the orders allow.

The old keys are a topological order of the events. So if they are taken by old key, each needs to be timed
only once.
"""

from lns_displib.search.heap import pop, push
from lns_displib.search.journal import edit, set_cost
from lns_displib.search.tables import NEVER, NONE, SHIFT, STEP, State
from lns_yard.extend import inlined, kernel


@inlined
def after(key: int, seconds: int) -> int:
    """The earliest key of an event that comes this long after another."""
    return ((key >> SHIFT) + seconds) << SHIFT if seconds else key + STEP


@inlined
def cost_at(s: State, operation: int, time: int) -> int:
    cost = 0
    for row in range(s.operations[operation].first_delay, s.operations[operation].end_delay):
        delay = s.delays[row]
        if time >= delay.threshold:
            cost += delay.coeff * (time - delay.threshold) + delay.increment
    return cost


@inlined
def released(s: State, usage: int) -> int:
    """The key from which another train may follow this usage, and those of the same train just before it."""
    train = s.usages[usage].train
    key = 0
    while usage != NONE and s.usages[usage].train == train:
        own = s.usages[usage]
        key = max(key, after(s.events[own.operation].until, own.release))
        usage = own.before
    return key


@inlined
def own_start(s: State, operation: int) -> int:
    """The earliest key that an event's own train allows."""
    previous = s.events[operation].previous
    return max(
        s.operations[operation].earliest << SHIFT,
        after(s.events[previous].key, s.operations[previous].duration),
    )


@inlined
def follower(s: State, usage: int) -> int:
    """The operation of the next other train on a usage's resource, or NONE."""
    train = s.usages[usage].train
    while usage != NONE and s.usages[usage].train == train:
        usage = s.usages[usage].after
    return NONE if usage == NONE else s.usages[usage].operation


@inlined
def enqueue(s: State, operation: int) -> None:
    event = s.events[operation]
    if not event.is_queued:
        event.is_queued = True
        push(s, event.key, operation)


@inlined
def _wake(s: State, operation: int, old: int, new: int) -> None:
    """Queue an event if a limit on its start has passed it, or held it. Its own train wakes a new one."""
    event = s.events[operation]
    if max(old, new) >= event.key and not event.is_new:
        enqueue(s, operation)


@kernel
def _set_end(s: State, operation: int, until: int) -> None:
    event, own = edit(s, operation), s.operations[operation]
    old, event.until = event.until, until
    for usage in range(own.first_usage, own.end_usage):
        other = follower(s, usage)
        if other != NONE:
            release = s.usages[usage].release
            _wake(s, other, after(old, release), after(until, release))


@kernel
def _retime(s: State, operation: int) -> bool:
    """False if it would start too late."""
    event, own = s.events[operation], s.operations[operation]
    key = own_start(s, operation)
    follows_a_gap = s.events[event.previous].is_open
    if follows_a_gap:
        key = max(key, event.key)
    for usage in range(own.first_usage, own.end_usage):
        before = s.usages[usage].before
        if before != NONE and s.usages[before].train != own.train:
            key = max(key, released(s, before))
    s.score.ticks += 40 + 15 * (own.end_usage - own.first_usage)
    if key == event.key:
        return True
    old, time = edit(s, operation).key, key >> SHIFT
    if time > old >> SHIFT and not event.is_new:
        s.trains[own.train].pushed_at = min(s.trains[own.train].pushed_at, old >> SHIFT)
    event.key = key
    if own.first_delay < own.end_delay:
        set_cost(s, operation, cost_at(s, operation, time))
    if not follows_a_gap:
        _set_end(s, event.previous, key)
    if event.is_open:
        _set_end(s, operation, after(key, own.duration))
    if event.next != NONE and event.is_new:
        enqueue(s, event.next)
    elif event.next != NONE:
        _wake(s, event.next, after(old, own.duration), after(key, own.duration))
    event.is_new = False
    return time <= own.latest


@kernel
def propagate(s: State, most: float) -> bool:
    """Time the queued events, and all that they move. False if one is too late, or the cost passes `most`."""
    is_sound = True
    while s.totals.heap:
        operation = pop(s)
        s.events[operation].is_queued = False
        is_sound = is_sound and _retime(s, operation) and s.totals.cost <= most
    return is_sound


@kernel
def shift_left(s: State) -> None:
    """Let those who waited for a ruined train start as early as they now can."""
    for row in range(s.totals.loose):
        if s.events[s.loose[row]].is_on_path:
            enqueue(s, s.loose[row])
    s.totals.loose = 0
    propagate(s, NEVER)
