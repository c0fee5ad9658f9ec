"""Chooses the path and the times of one movement: the best time window over its candidate paths."""

from lns_yard.kernels.bits import EVERY, lowest, wrapping_multiplier
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NEVER, NONE
from lns_yard.problems.shunting.instance import FOR_EVER
from lns_yard.problems.shunting.search.moves.fitting import (
    duration_of,
    earliest_start,
    hold_path,
    latest_start,
    span_of,
)
from lns_yard.problems.shunting.search.moves.journal import note_conflict
from lns_yard.problems.shunting.search.moves.operating import charge_movement
from lns_yard.problems.shunting.search.state.tables import ARRIVE, DEPART, SHUNT, Event, Path, State

DETOUR_WEIGHT = 3  # a second of a charged movement is worth this many of waiting
HELD_WEIGHT = 20
_mix = wrapping_multiplier(6364136223846793005)


@inlined
def violation_at(s: State, event: Event) -> None:
    """Count a violation that is about one event's own piece."""
    s.candidate.violations += 1
    note_conflict(s, event.head, event.head, event.activity)


@kernel
def _earliest_allowed(s: State, event: Event, path: Path, rested: int, ready: int) -> int:
    """The earliest start on a path that the train and the tracks allow, before any conflict on circuits.

    `rested` and `ready` are as in `time_movement`. The train must not reach its target, or a track on the
    way, before that track's clock. Nor may a departure be early at a platform on which it cannot wait.
    """
    not_before = max(rested, ready + (event.turning >> path.leaves & 1) * event.reversal) + path.stop
    if event.target == NONE:
        if not path.may_wait:
            not_before = max(not_before, s.trip.due - duration_of(s, path))
    elif s.rules.locks_target:
        not_before = max(not_before, s.sidings[event.target].clock + path.lead)
        if event.needs_room and s.rules.for_evaluator and s.pins[event.activity].activity == NONE:
            # The evaluator may take the moves of one second in either order.
            not_before = max(not_before, s.sidings[event.target].clock + path.lead + 1)
    else:
        not_before = max(not_before, s.sidings[event.target].clock - duration_of(s, path))
    for number in range(path.first_blocking, path.end_visit):
        not_before = max(
            not_before,
            s.sidings[s.blocking_times[number].part].clock - span_of(s, s.blocking_times[number], 0)[0],
        )
    return not_before


@kernel
def _choose(s: State, event: Event, usable: int, rested: int, ready: int) -> None:
    """Find a time window on each usable path, and give the event the best path with its start and entry.

    A departure is ranked by when it can leave, and any other movement by when it ends, with a surcharge for
    detours and for being held outside. Quicker paths are tried first, and win ties.
    """
    trip = s.trip
    wished_time = s.activities[event.activity].wished_time
    best = NEVER
    while usable:
        number = event.first_path + lowest(usable)
        usable = usable & (usable - 1)
        path = s.paths[number]
        trip.entry = ready
        not_before = _earliest_allowed(s, event, path, rested, ready)
        duration = duration_of(s, path)
        if event.kind == DEPART:
            wish = (
                trip.due - duration
                if wished_time == NONE or not path.may_wait
                else min(wished_time, trip.due - duration)
            )
            start = latest_start(s, path, wish, not_before)
            if start < not_before:
                start = earliest_start(s, path, max(not_before, wish), best - duration)
            rank = max(start + duration, trip.due)
        else:
            weighted_duration = duration * (
                1 + (DETOUR_WEIGHT if event.kind == SHUNT and s.rules.second_cost > 0 else 0)
            )
            start = earliest_start(s, path, max(not_before, wished_time), best - weighted_duration)
            if not path.may_wait:
                trip.entry = start - path.stop
            rank = start + weighted_duration + HELD_WEIGHT * (trip.entry - ready)
        if rank < best:
            best = rank
            event.way = number
            event.start = start
            event.entry = trip.entry
        if event.kind == DEPART and best == trip.due:
            break


@kernel
def _memo_key(s: State, event: Event, usable: int, rested: int, ready: int) -> int:
    """A hash of all that `_choose` depends on when it meets no other movement and visits no track."""
    clock = 0 if event.target == NONE else max(s.sidings[event.target].clock, ready)
    activity = s.activities[event.activity]
    mixed = _mix(s.proposal.epoch)
    facts = event.first_path * 16 + event.turning * 4 + event.needs_room * 2 + activity.has_precedence
    for fact in (usable, rested, ready, clock, activity.wished_time, s.trip.due):
        mixed = _fold(mixed, fact)
    return _fold(_fold(mixed, event.reversal), facts)


@inlined
def _fold(mixed: int, fact: int) -> int:
    """One step of a multiplicative hash."""
    return _mix((mixed ^ mixed >> 29 ^ fact) & EVERY)


@kernel
def _route(s: State, event: Event, rested: int, ready: int) -> None:
    """Choose a path and a start, with memoisation.

    Passing trains are most of what a movement meets, and seldom change. So the answer among them alone is
    remembered, and stands if it also fits among the other movements.
    """
    trip = s.trip
    wanted = s.activities[event.activity].way - event.first_path
    usable = event.usable
    if 0 <= wanted < 63 and usable >> wanted & 1:
        usable = 1 << wanted
    elif s.guidance.frozen_routing:
        usable &= -usable
    trip.among_trains = True
    if len(s.memos):
        memo_key = _memo_key(s, event, usable, rested, ready)
        memo = s.memos[(memo_key >> 30) % len(s.memos)]
        if memo.memo_key != memo_key:
            trip.among_moves = False
            _choose(s, event, usable, rested, ready)
            memo.memo_key = memo_key
            memo.path = event.way
            memo.start = event.start
            memo.entry = event.entry
        event.way, event.start, event.entry, trip.entry = memo.path, memo.start, memo.entry, memo.entry
        trip.among_moves = True
        trip.among_trains = False
        if (
            earliest_start(s, s.paths[memo.path], memo.start, memo.start) == memo.start
            and trip.entry == memo.entry
        ):
            return
    trip.among_moves = trip.among_trains = True
    _choose(s, event, usable, rested, ready)


@kernel
def time_movement(s: State, event: Event, rested: int, ready: int, due: int) -> None:
    """Give a movement its path and its times, book its blocking times, and add its costs.

    `rested` is when the train has stood for the least stay, and `ready` is when it can set off, unless it
    must reverse first. For an arrival both are its time in the timetable. `due` is a departure's time, and
    otherwise 0.

    A pinned movement keeps its path and times, and is a violation if the train cannot make them. To be
    blocked for ever is a violation too.
    """
    trip = s.trip
    pin = s.pins[event.activity]
    rules = s.rules
    trip.reversal = event.reversal
    trip.due = due
    trip.has_precedence = s.activities[event.activity].has_precedence
    if event.kind != ARRIVE:
        rested = max(rested, s.sidings[event.origin].clock)
    if not event.usable:  # The first pass has already counted this violation.
        event.way = NONE
        event.start = max(rested, ready)
        event.entry = ready
        event.finish = max(event.start + rules.travel, due)
        return
    if pin.activity != NONE:
        event.way, event.start, event.entry, trip.entry = pin.way, pin.start, pin.entry, pin.entry
        if _earliest_allowed(s, event, s.paths[pin.way], rested, ready) > pin.start:
            violation_at(s, event)
    else:
        _route(s, event, max(rested, rules.now), max(ready, rules.now) if event.kind == ARRIVE else ready)
        trip.entry = event.entry
        hold_path(s, s.paths[event.way], event.start, 0, event.activity)
    path = s.paths[event.way]
    event.finish = max(event.start + duration_of(s, path), due)
    for number in range(path.first_blocking, path.end_visit):
        siding = s.sidings[s.blocking_times[number].part]
        siding.clock = max(siding.clock, span_of(s, s.blocking_times[number], event.start)[1])
    if event.kind == SHUNT or rules.charge_all:
        seconds = event.finish - (event.entry if event.kind == ARRIVE else event.start)
        s.candidate.shunting_cost += rules.second_cost * (
            seconds - s.paths[event.first_path + lowest(event.usable)].duration
        )
    if event.finish >= FOR_EVER:
        event.start = max(rested, ready)
        event.entry = ready
        event.finish = max(rested, ready, due)
        event.way = NONE
        violation_at(s, event)
    else:
        charge_movement(s, event, path)
