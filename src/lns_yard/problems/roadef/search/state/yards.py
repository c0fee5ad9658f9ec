"""The load of a yard over time, exact to the second: a level for each bucket, and the steps within it."""

from lns_yard.kernels.jit import kernel
from lns_yard.problems.roadef.search.state.records import STAY_SHIFT, Place
from lns_yard.problems.roadef.search.state.tables import State

STEPS_PER_BUCKET = 64  # at first


@kernel
def has_room(s: State, yard: Place, begin: int, until: int, size: int) -> bool:
    """Whether `size` more trains fit from `begin` to before `until`."""
    first, last = yard.first_bucket + (begin >> STAY_SHIFT), yard.first_bucket + (until >> STAY_SHIFT)
    if max(s.loads[first].steps, s.loads[last].steps) > s.rules.steps_per_bucket:
        s.totals.steps_full = True
        return False
    most = yard.capacity - size
    for row in range(first, last + 1):
        crowded = s.loads[row].load + s.loads[row].rise > most
        if crowded and (first < row < last or _peak(s, row, begin, until) > most):
            return False
    return True


@kernel
def _peak(s: State, row: int, begin: int, until: int) -> int:
    load = peak = s.loads[row].load
    for number in range(s.loads[row].steps):
        step = s.steps[row, number]
        if step.time >= until:
            break
        load += step.change
        peak = load if step.time <= begin else max(peak, load)
    return peak


@kernel
def change_load(s: State, yard: Place, begin: int, until: int, size: int, adding: bool) -> None:
    """Enter or remove `size` trains from `begin` to before `until`."""
    first, last = yard.first_bucket + (begin >> STAY_SHIFT), yard.first_bucket + (until >> STAY_SHIFT)
    for row in range(first + 1, last + 1):
        s.loads[row].load += size if adding else -size
    _change_step(s, first, begin, size, adding)
    if until <= s.rules.end:  # or the trains that stay to the end would fill the last bucket
        _change_step(s, last, until, -size, adding)


@kernel
def _change_step(s: State, row: int, time: int, change: int, adding: bool) -> None:
    """Steps are sorted by time and then by change, so that trains leave before others enter."""
    bucket = s.loads[row]
    at = 0
    while at < bucket.steps:
        step = s.steps[row, at]
        if step.time > time or (step.time == time and step.change >= change):
            break
        at += 1
    if adding:
        for number in range(bucket.steps, at, -1):
            s.steps[row, number] = s.steps[row, number - 1]
        s.steps[row, at].time = time
        s.steps[row, at].change = change
        bucket.steps += 1
    else:
        bucket.steps -= 1
        for number in range(at, bucket.steps):
            s.steps[row, number] = s.steps[row, number + 1]
    level = bucket.rise = 0
    for number in range(bucket.steps):
        level += s.steps[row, number].change
        bucket.rise = max(bucket.rise, level)
