"""Takes a part of a train's path out, and inserts it again."""

from lns_displib.search.journal import edit, lay, lift
from lns_displib.search.labels import find_path, least_onward
from lns_displib.search.tables import NEVER, NONE, SHIFT, State
from lns_displib.search.timing import after, enqueue, follower, own_start, propagate
from lns_yard.extend import kernel


@kernel
def ruin(s: State, number: int, begin: int, end: int) -> None:
    """Lift a train's operations that start between these times. The one before is left with an open end."""
    train, totals = s.trains[number], s.totals
    start = train.kept
    if start == train.exit:
        return
    onward = s.events[start].next
    while onward != train.exit and s.events[onward].key >> SHIFT < begin:
        start, onward = onward, s.events[onward].next
    _loosen_followers(s, start)
    while onward != NONE and (onward == train.exit or s.events[onward].key >> SHIFT <= end):
        _loosen_followers(s, onward)
        lift(s, onward)
        onward = s.events[onward].next
    event = edit(s, start)
    event.next, event.is_open = onward, True
    event.until = after(event.key, s.operations[start].duration)
    train.promise = least_onward(s, start, event.key >> SHIFT) - _cost_from(s, onward)
    if onward != NONE:
        edit(s, onward).previous = start
    train.open, train.ruined_stamp = start, totals.move
    totals.promises += train.promise
    s.ruined[totals.ruined] = number
    totals.ruined += 1
    s.score.ticks += 500


@kernel
def _cost_from(s: State, operation: int) -> int:
    cost = 0
    while operation != NONE:
        cost += s.events[operation].cost
        operation = s.events[operation].next
    return cost


@kernel
def _loosen_followers(s: State, operation: int) -> None:
    """Note those who wait for an operation to end, and what they may gain if they need not."""
    own, totals = s.operations[operation], s.totals
    for usage in range(own.first_usage, own.end_usage):
        other = follower(s, usage)
        if other != NONE and after(s.events[operation].until, s.usages[usage].release) >= s.events[other].key:
            s.loose[totals.loose] = other
            totals.loose += 1
            train = s.trains[s.operations[other].train]
            if train.open == NONE:
                waited = (s.events[other].key >> SHIFT) - (own_start(s, other) >> SHIFT)
                totals.hope += min(waited * train.rate, train.cost - train.least_cost)


@kernel
def insert(s: State, number: int, most: float) -> bool:
    """Close a ruined train's path. False if no way seems to keep the total within `most`."""
    train, job = s.trains[number], s.insertion
    start = train.open
    rejoin = s.events[start].next
    s.totals.promises -= train.promise
    most -= s.totals.promises
    job.train, job.target, job.bound = number, train.exit, NEVER
    job.budget = most - s.totals.cost + _cost_from(s, rejoin)
    rest = NONE
    if rejoin != NONE:
        # It has kept its place from the others so far. Now it may begin earlier.
        job.target, job.bound, rest = rejoin, s.events[rejoin].until, s.events[rejoin].next
        lift(s, rejoin)
    last = find_path(s, start)
    if last == NONE:
        return False
    count = s.labels[last].depth
    for step in range(count - 1, -1, -1):
        s.path[step], s.positions[step] = s.labels[last].operation, s.labels[last].position + 1
        last = s.labels[last].parent
    lay_path(s, number, count, rest)
    enqueue(s, s.path[0])
    return propagate(s, most + max(-train.promise, 0.0)) and s.totals.cost <= most


@kernel
def lay_path(s: State, number: int, count: int, rest: int) -> None:
    """Join a train's open end to the operation `rest`, if any, by the first `count` rows of `s.path`."""
    previous = s.trains[number].open
    s.trains[number].open = NONE
    edit(s, previous).is_open = False
    for step in range(count):
        operation = s.path[step]
        s.events[previous].next, s.events[previous].until = operation, s.positions[step]
        lay(s, operation, s.positions[step])
        s.events[operation].previous = previous
        previous = operation
    s.events[previous].next = rest
    s.events[previous].until = NEVER if rest == NONE else s.events[rest].key
