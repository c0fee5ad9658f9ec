"""Every change to the paths and the orders, and the journal that undoes it."""

from lns_displib.search.tables import NEVER, NONE, Event, State
from lns_yard.extend import inlined, kernel


@inlined
def edit(s: State, operation: int) -> Event:
    """An event that is about to change."""
    event = s.events[operation]
    if event.stamp != s.totals.move:
        _save(s, operation)
    return event


@kernel
def _save(s: State, operation: int) -> None:
    totals, event = s.totals, s.events[operation]
    event.stamp = totals.move
    saved = s.saved[totals.saved]
    totals.saved += 1
    saved.operation = operation
    saved.key, saved.until, saved.cost = event.key, event.until, event.cost
    saved.previous, saved.next = event.previous, event.next
    saved.is_on_path, saved.is_open = event.is_on_path, event.is_open
    train = s.trains[s.operations[operation].train]
    if train.stamp != totals.move:
        train.stamp, train.old_cost, train.pushed_at = totals.move, train.cost, NEVER
        s.touched[totals.touched] = s.operations[operation].train
        totals.touched += 1


@inlined
def set_cost(s: State, operation: int, cost: int) -> None:
    """Of an event that has been saved."""
    change = cost - s.events[operation].cost
    s.events[operation].cost = cost
    s.trains[s.operations[operation].train].cost += change
    s.totals.cost += change


@kernel
def first_after(s: State, resource: int, key: int) -> int:
    """The first row of a resource's holders that starts after this key."""
    low, high = int(s.resources[resource].first), int(s.resources[resource].end)
    while low < high:
        middle = (low + high) >> 1
        if s.events[s.holders[middle].operation].key > key:
            high = middle
        else:
            low = middle + 1
    return low


@kernel
def lay(s: State, operation: int, key: int) -> None:
    """Put an operation on its path, and into the order of its resources at this key."""
    event, own = edit(s, operation), s.operations[operation]
    event.key, event.is_on_path, event.is_open, event.is_new = key, True, False, True
    for usage in range(own.first_usage, own.end_usage):
        row = first_after(s, s.usages[usage].resource, key)
        _add(s, usage, row)
        _note(s, usage, row, True)


@kernel
def lift(s: State, operation: int) -> None:
    """The reverse."""
    event, own = edit(s, operation), s.operations[operation]
    for usage in range(own.first_usage, own.end_usage):
        row = first_after(s, s.usages[usage].resource, event.key) - 1
        _remove(s, usage, row)
        _note(s, usage, row, False)
    event.is_on_path = False
    set_cost(s, operation, 0)


@inlined
def _note(s: State, usage: int, row: int, is_added: bool) -> None:
    change = s.journal[s.totals.journal]
    s.totals.journal += 1
    change.usage, change.row, change.is_added = usage, row, is_added


@kernel
def _add(s: State, number: int, row: int) -> None:
    usage = s.usages[number]
    resource = s.resources[usage.resource]
    usage.before = s.holders[row - 1].usage if row > resource.first else NONE
    usage.after = s.holders[row].usage if row < resource.end else NONE
    if usage.before != NONE:
        s.usages[usage.before].after = number
    if usage.after != NONE:
        s.usages[usage.after].before = number
    for later in range(resource.end, row, -1):
        s.holders[later].usage, s.holders[later].operation = (
            s.holders[later - 1].usage,
            s.holders[later - 1].operation,
        )
    s.holders[row].usage, s.holders[row].operation = number, usage.operation
    s.score.ticks += 60 + (resource.end - row)
    resource.end += 1


@kernel
def _remove(s: State, number: int, row: int) -> None:
    usage = s.usages[number]
    resource = s.resources[usage.resource]
    if usage.before != NONE:
        s.usages[usage.before].after = usage.after
    if usage.after != NONE:
        s.usages[usage.after].before = usage.before
    resource.end -= 1
    for later in range(row, resource.end):
        s.holders[later].usage, s.holders[later].operation = (
            s.holders[later + 1].usage,
            s.holders[later + 1].operation,
        )
    s.score.ticks += 60 + (resource.end - row)


@kernel
def roll_back(s: State) -> None:
    totals = s.totals
    for line in range(totals.journal - 1, -1, -1):
        change = s.journal[line]
        if change.is_added:
            _remove(s, change.usage, change.row)
        else:
            _add(s, change.usage, change.row)
    for line in range(totals.saved):
        saved = s.saved[line]
        event = s.events[saved.operation]
        event.key, event.until, event.cost = saved.key, saved.until, saved.cost
        event.previous, event.next = saved.previous, saved.next
        event.is_on_path, event.is_open, event.is_new = saved.is_on_path, saved.is_open, False
    for line in range(totals.touched):
        train = s.trains[s.touched[line]]
        train.cost = train.old_cost
        if totals.missing == 0:
            train.open = NONE
    totals.cost = totals.old_cost
    _open_move(s)


@kernel
def commit(s: State) -> None:
    """Keep the move, and the plan if it is the best."""
    totals = s.totals
    for line in range(totals.touched):
        train = s.trains[s.touched[line]]
        if not train.is_unsaved:
            train.is_unsaved = True
            s.unsaved[totals.unsaved] = s.touched[line]
            totals.unsaved += 1
    if totals.missing == 0 and totals.cost < totals.best_cost:
        _save_best(s)
    totals.old_cost = totals.cost
    _open_move(s)


@kernel
def _save_best(s: State) -> None:
    for line in range(s.totals.unsaved):
        train = s.trains[s.unsaved[line]]
        train.is_unsaved = False
        for operation in range(train.source + 1, train.exit + 1):
            event = s.events[operation]
            s.best_keys[operation] = event.key if event.is_on_path else NEVER
    s.totals.unsaved = 0
    s.totals.best_cost = s.totals.cost


@inlined
def _open_move(s: State) -> None:
    totals = s.totals
    totals.move += 1
    totals.saved = totals.journal = totals.touched = totals.loose = totals.ruined = 0
    totals.promises = totals.hope = 0.0
