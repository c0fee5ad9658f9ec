"""One train's cheapest plan and times, given all the others: a shortest path over steps and minutes."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NEVER, NONE
from lns_yard.problems.capacity.search.state.journal import assign
from lns_yard.problems.capacity.search.state.tables import INFINITY, State, Step

OVERLOAD_PRICE = 12.0  # of a minute on a full pool. One on a pool with room costs up to 2.


@kernel
def retime(s: State, service: int, only: int) -> bool:
    """Serve a train at its cheapest, by the option `only` or, if that is NONE, by any. It may overload."""
    own, before = s.services[service], s.chosen[service]
    if before != NONE:
        assign(s, service, NONE)
    _sum_prices(s, own.begin, own.end + s.rules.epsilon)
    best = NONE
    least = INFINITY
    choices = own.end_option - own.first_option
    # Mostly the present option and one other will do, which is several times faster than trying all.
    other = own.first_option + randint(s.rng, choices) if before != NONE and bernoulli(s.rng, 0.7) else NONE
    for option in range(own.first_option, own.end_option):
        wanted = option == only if only != NONE else other == NONE or option == other or option == before
        if wanted and s.options[option].allowed:
            cost = _cheapest_times(s, option, own.begin, least)
            if cost < least:
                best = option
                least = cost
    if best != NONE:
        assign(s, service, best)
    return best != NONE


@kernel
def _sum_prices(s: State, begin: int, end: int) -> None:
    for number in range(len(s.pools)):
        pool = s.pools[number]
        total = 0.0
        slot = begin % s.rules.slots
        crowding = (1 + s.rules.noise * (2 * uniform(s.rng) - 1)) / max(pool.units, 1)
        crowding *= 0.1 if s.rules.balancing else 1.0
        for minute in range(end - begin):
            load, penalty = s.loads[number, slot], s.penalties[number, slot]
            s.prices[number, minute] = total
            # Blame counts a little where there is room too, since a train cannot see its own next copy.
            price = OVERLOAD_PRICE * (1 + penalty) if load >= pool.units else 0.3 * penalty
            total += price + crowding * (2 * load + 1) + pool.rate * s.counts[number, slot]
            slot = slot + 1 if slot + 1 < s.rules.slots else 0
        s.prices[number, end - begin] = total
    s.score.ticks += 2 * len(s.pools) * (end - begin)


@kernel
def _cheapest_times(s: State, number: int, origin: int, to_beat: float) -> float:
    """The least price of an option. If that beats `to_beat`, its times are left in `s.trial`."""
    option = s.options[number]
    first = s.steps[option.first_step]
    last = s.steps[option.first_step + option.steps]
    for minute in range(first.earliest - origin, first.latest - origin + 1):
        s.after[minute] = 0.0
    for at in range(option.steps):
        _take_step(s, s.steps[option.first_step + at], s.steps[option.first_step + at + 1], at, origin)
    end = last.earliest - origin
    for minute in range(last.earliest - origin, last.latest - origin + 1):
        end = minute if s.after[minute] < s.after[end] else end
    cost = s.after[end]
    if cost < min(to_beat, INFINITY / 2):
        s.trial[option.steps] = origin + end
        for at in range(option.steps - 1, -1, -1):
            end = s.parents[at, end]
            s.trial[at] = origin + end
    return cost if cost < INFINITY / 2 else INFINITY


@kernel
def _take_step(s: State, step: Step, following: Step, at: int, origin: int) -> None:
    """From the price of beginning a step at each minute, in `s.after`, to the price of ending it."""
    begins = range(step.earliest - origin, step.latest - origin + 1)
    ends = range(following.earliest - origin, following.latest - origin + 1)
    tilt = s.rules.noise * (uniform(s.rng) - 0.5)  # settles ties early or late
    middle = (step.earliest + step.latest) // 2 - origin
    for minute in begins:
        s.before[minute] = s.after[minute] + tilt * (minute - middle)
    for minute in ends:
        s.after[minute] = INFINITY
    for row in range(step.first_use, step.end_use):
        for minute in begins:
            s.before[minute] -= s.prices[s.uses[row].pool, minute]
    for first in range(step.first_pause, step.end_pause + 1):
        least = step.work
        for last in range(first, step.end_pause + 1):
            if least <= step.longest:
                _slide(s, step, following, at, origin, first, last, least)
            least += s.pauses[last].end - s.pauses[last].begin if last < step.end_pause else 0
    for row in range(step.first_use, step.end_use):
        pool = s.uses[row].pool
        blocked = s.rules.epsilon * s.uses[row].releases
        for minute in ends:
            s.after[minute] += s.prices[pool, minute + blocked]
    s.score.ticks += 50 + 3 * (len(begins) + len(ends))


@kernel
def _slide(
    s: State, step: Step, following: Step, at: int, origin: int, first: int, last: int, least: int
) -> None:
    """Find each end's cheapest begin among those that meet just the pauses from `first` to before `last`."""
    begin = max(step.earliest, s.pauses[first - 1].end if first > step.first_pause else 0) - origin
    last_begin = min(step.latest, s.pauses[first].end - 1 if first < step.end_pause else NEVER) - origin
    first_end = (
        max(following.earliest, s.pauses[last - 1].begin + 1 if last > step.first_pause else 0) - origin
    )
    last_end = min(following.latest, s.pauses[last].begin if last < step.end_pause else NEVER) - origin
    head = tail = 0  # of a queue of begins whose prices rise
    for end in range(first_end, last_end + 1):
        while begin <= min(last_begin, end - least):
            while tail > head and s.before[s.queue[tail - 1]] >= s.before[begin]:
                tail -= 1
            s.queue[tail] = begin
            tail += 1
            begin += 1
        while head < tail and s.queue[head] < end - step.longest:
            head += 1
        if head < tail and s.before[s.queue[head]] < s.after[end]:
            s.after[end] = s.before[s.queue[head]]
            s.parents[at, end] = s.queue[head]
