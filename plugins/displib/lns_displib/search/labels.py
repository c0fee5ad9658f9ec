"""A* through the free intervals of a train's operations.

A label has a time, and a position among the existing events. Positions never go back along a path, so the new
order has no cycle, and no deadlock. The time may pass the end of its interval. That pushes the next train, at
an estimated price.
"""

from lns_displib.search.heap import pop, push
from lns_displib.search.intervals import find_interval
from lns_displib.search.tables import NEVER, NONE, SHIFT, STEP, Label, State
from lns_displib.search.timing import cost_at
from lns_yard.extend import inlined, kernel, randint

EXPANSIONS = 3  # of one interval of one operation
THOROUGH_EXPANSIONS = 12
DEAREST = 1e11  # a higher estimate would not fit a priority


@inlined
def least_onward(s: State, operation: int, time: int) -> float:
    """The heuristic: no path costs less after this start."""
    own = s.operations[operation]
    return max(own.least_cost, s.trains[own.train].rate * (time - own.due))


@kernel
def find_path(s: State, start: int) -> int:
    """From the operation `start` to the insertion's target. Gives the last label, or NONE."""
    job, event = s.insertion, s.events[start]
    job.number += 1
    s.totals.labels = 0
    find_interval(s, start, event.key)
    root = _new_label(s, start, max(event.key >> SHIFT, 0), event.key)
    root.parent, root.depth, root.pushed, root.push, root.cost = NONE, 0, NONE, 0, 0.0
    s.totals.labels = 1
    push(s, 0, 0)
    while s.totals.heap:
        number = pop(s)
        label = s.labels[number]
        if label.operation == job.target:
            s.totals.heap = 0
            return number
        if not _is_dominated(s, label):
            closed = s.closed[label.operation]
            label.closed_before = closed.label if closed.insertion == job.number else NONE
            closed.insertion, closed.label = job.number, number
            own = s.operations[label.operation]
            for row in range(own.first_successor, own.end_successor):
                if s.successors[row] <= job.target:
                    _extend(s, number, s.successors[row])
    return NONE


@inlined
def _new_label(s: State, operation: int, time: int, position: int) -> Label:
    """In `s.interval`. It is not counted yet."""
    label, interval = s.labels[s.totals.labels], s.interval
    label.operation, label.time, label.position = operation, time, position
    label.end, label.free_until, label.limit = interval.end, interval.free_until, interval.limit
    label.victim = interval.victim
    return label


@kernel
def _is_dominated(s: State, label: Label) -> bool:
    job = s.insertion
    closed = s.closed[label.operation]
    number = closed.label if closed.insertion == job.number else NONE
    left = THOROUGH_EXPANSIONS if job.is_thorough else EXPANSIONS
    while number != NONE:
        other = s.labels[number]
        if other.end == label.end:
            left -= 1
            is_no_later = other.time <= label.time and (
                other.position <= label.position or not job.is_thorough
            )
            if left == 0 or (is_no_later and other.cost <= label.cost):
                return True
        number = other.closed_before
    return False


@inlined
def _pay_for_push(s: State, label: Label, victim: int, seconds: int) -> None:
    """A train that is pushed at several operations in a row is late only once."""
    if victim == label.pushed:
        seconds, label.push = seconds - label.push, max(label.push, seconds)
    elif seconds > 0:
        label.pushed, label.push = victim, seconds
    if seconds > 0:
        label.cost += seconds * s.insertion.push_weight * max(s.trains[victim].rate, 1.0)


@kernel
def _extend(s: State, number: int, operation: int) -> None:
    """Add a label for each interval of a successor that can be reached."""
    job, parent, own, interval = s.insertion, s.labels[number], s.operations[operation], s.interval
    before = s.operations[parent.operation]
    earliest = max(parent.time + before.duration, own.earliest)
    last_position = min(parent.end, job.bound) - STEP
    position = max(parent.position, min((earliest - job.reach) << SHIFT, last_position))
    while (
        position <= last_position
        and s.totals.labels < len(s.labels)
        and find_interval(s, operation, position)
    ):
        time = max(earliest, interval.ready)
        if interval.begin > last_position or time > min(own.latest, parent.limit):
            return
        label = _new_label(s, operation, time, max(parent.position, interval.begin))
        label.parent, label.depth = number, parent.depth + 1
        label.pushed, label.push = parent.pushed, parent.push
        label.cost = parent.cost + cost_at(s, operation, time)
        _pay_for_push(s, label, parent.victim, time - parent.free_until)
        onward = least_onward(s, operation, time)
        if label.cost + onward > job.budget:
            return
        position = interval.onward
        _pay_for_push(s, label, label.victim, time + own.duration - label.free_until)
        s.score.ticks += 70
        is_open = operation != job.target or label.end == NEVER or label.end > job.bound
        if is_open and label.cost + onward <= job.budget and not _is_dominated(s, label):
            lost = time + own.to_go - parent.time - before.to_go
            push(s, _priority(s, label.cost + onward, label.depth, lost), s.totals.labels)
            s.totals.labels += 1


@inlined
def _priority(s: State, estimate: float, depth: int, lost: int) -> int:
    """Among equal estimates the deepest label comes first, then one that has lost little time, then any."""
    return (int(4 * min(estimate, DEAREST)) << 22) - (depth << 10) + min(lost, 900) + randint(s.rng, 16)
