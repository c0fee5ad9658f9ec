"""The free intervals of an operation, as places in the order of its resources."""

from lns_displib.alone import NO_LIMIT
from lns_displib.search.journal import first_after
from lns_displib.search.tables import NEVER, NONE, SHIFT, STEP, State
from lns_displib.search.timing import released
from lns_yard.extend import inlined, kernel


@kernel
def find_interval(s: State, operation: int, position: int) -> bool:
    """Fill `s.interval` with the first one that goes on beyond the key `position`. False if there is none."""
    own, interval = s.operations[operation], s.interval
    usage = own.first_usage
    _reset(s)
    while usage < own.end_usage:
        resource = s.usages[usage].resource
        row = first_after(s, resource, position)
        s.score.ticks += 50
        if row > s.resources[resource].first:
            holder = s.holders[row - 1]
            if s.usages[holder.usage].train != own.train:
                until = s.events[holder.operation].until
                if until == NEVER:
                    return False
                if until > position:
                    position, usage = until, own.first_usage
                    _reset(s)
                    continue
                interval.begin = max(interval.begin, until)
                interval.ready = max(interval.ready, released(s, holder.usage) >> SHIFT)
        while row < s.resources[resource].end and s.usages[s.holders[row].usage].train == own.train:
            row += 1
        if row < s.resources[resource].end:
            _end_before(s, s.holders[row].operation, s.usages[usage].release)
        usage += 1
    return True


@inlined
def _reset(s: State) -> None:
    interval = s.interval
    interval.begin, interval.end, interval.onward = -STEP, NEVER, NEVER
    interval.ready, interval.free_until, interval.limit = 0, NO_LIMIT, NO_LIMIT
    interval.victim = NONE


@inlined
def _end_before(s: State, operation: int, release: int) -> None:
    """Another train comes next with this operation. It can be pushed for nothing as far as it has slack."""
    interval, event, own = s.interval, s.events[operation], s.operations[operation]
    if event.key < interval.end:
        interval.end, interval.onward = event.key, event.until
    time = event.key >> SHIFT
    latest = own.due
    last = s.events[s.trains[own.train].exit]
    if last.is_on_path:
        latest = max(latest, (last.key >> SHIFT) - own.to_go)
    free_until = time + int(s.insertion.slack_share * min(max(latest - time, 0), s.insertion.reach)) - release
    if free_until < interval.free_until:
        interval.free_until, interval.victim = free_until, own.train
    interval.limit = min(interval.limit, own.latest - release)
