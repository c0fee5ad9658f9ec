"""Sets up the model of a meet from a worker's state, and tries its answer as a move."""

from collections.abc import Sequence
from functools import cache

from lns_displib.search.batch import conclude, draw_meet, put_path, ruin_from
from lns_displib.search.meet import LEAST_GAP, Fixed, FreeTrain, MeetModel
from lns_displib.search.packing import Packed
from lns_displib.search.tables import SHIFT, STEP, State
from lns_yard.extend import Deadline, Tally, as_array

FREE_OPERATIONS = 30
"""Beyond so many of its operations, a train keeps its route."""
LEAD, MARGIN = 4, 8
"""In usual durations: how long before the wait the trains are freed, and how much later they may end."""
_LATE_RANK = 1 << (SHIFT - 1)


def repair_meet(packed: Packed, s: State, trains: int, deadline: Deadline) -> Tally:
    count = draw_meet(s, trains)
    chosen = as_array(s.path)[:count].tolist()
    begin = (
        min(int(s.events[s.events[own].previous].key) >> SHIFT for own in chosen)
        - LEAD * packed.usual_duration
    )
    numbers = [int(s.operations[own].train) for own in chosen]
    if any(packed.instance.trains[number][-1].resources for number in numbers):
        return Tally()
    before = int(s.totals.cost)
    ends = {number: int(s.events[s.trains[number].exit].key) >> SHIFT for number in numbers}
    paths = {number: _path_of(s, number) for number in numbers}
    for number in numbers:
        ruin_from(s, number, begin)
    free = [_free_train(packed, s, number, paths[number], ends[number]) for number in numbers]
    model = MeetModel(packed.instance, free, _fixed_holds(packed, s))
    answer = model.solve(deadline) if all(own.limits for own in free) else None
    for number, path in (answer or {}).items():
        steps = [own for own in path if packed.sources[number] + 1 + own[0] != s.trains[number].open]
        as_array(s.path)[: len(steps)] = [packed.sources[number] + 1 + operation for operation, _ in steps]
        keys = [(time << SHIFT) + _LATE_RANK + STEP * step + 1 for step, (_, time) in enumerate(steps)]
        as_array(s.positions)[: len(steps)] = keys
        put_path(s, number, len(steps))
    is_kept = conclude(s, before if answer else -1)
    work = model.rounds * (5000 + 40 * model.model.row_count)
    return Tally(1, int(is_kept), before - int(s.totals.cost), work + 1000)


def _path_of(s: State, number: int) -> set[int]:
    train = s.trains[number]
    is_on_path = as_array(s.events)["is_on_path"][train.source + 1 : train.exit + 1]
    return set(is_on_path.nonzero()[0].tolist())


def _free_train(packed: Packed, s: State, number: int, path: set[int], end: int) -> FreeTrain:
    """A train that is ruined from its source is free from its entry on."""
    operations, offset = packed.instance.trains[number], packed.sources[number] + 1
    start = int(s.trains[number].open) - offset
    first = max(start, 0)
    since = max(int(s.events[offset + start].key) >> SHIFT, operations[first].start_lb)
    earliest, limits = {first: since}, {}
    for at in range(first, len(operations)):
        own = s.operations[offset + at]
        latest = (
            since
            if at == start
            else min(int(own.latest), end + MARGIN * packed.usual_duration - int(own.to_go))
        )
        if at in earliest and earliest[at] <= latest and (at < first + FREE_OPERATIONS or at in path):
            limits[at] = earliest[at], latest
            for after in operations[at].successors:
                time = max(earliest[at] + operations[at].min_duration, operations[after].start_lb)
                earliest[after] = min(time, earliest.get(after, time))
    return FreeTrain(number, since, limits)


def _fixed_holds(packed: Packed, s: State) -> Fixed:
    events, usages, holders = as_array(s.events), as_array(s.usages), as_array(s.holders)

    @cache
    def holds(resource: str) -> list[tuple[int, int]]:
        rows = s.resources[packed.resource_numbers[resource]]
        own = holders[rows.first : rows.end]
        own = own[~events["is_open"][own["operation"]]]
        releases = usages["release"][own["usage"]].clip(LEAST_GAP)
        begins, ends = (events[field][own["operation"]] >> SHIFT for field in ("key", "until"))
        return list(zip(begins.tolist(), (ends + releases).tolist(), strict=True))

    def meeting(resource: str, begin: int, end: int) -> Sequence[tuple[int, int]]:
        return [(since, until) for since, until in holds(resource) if since < end and begin < until]

    return meeting
