"""Chooses the path and the times of one movement."""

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
from lns_yard.problems.shunting.search.moves.journal import note_sore
from lns_yard.problems.shunting.search.moves.operating import charge_movement
from lns_yard.problems.shunting.search.state.tables import ARRIVE, DEPART, SHUNT, Event, Path, State

DETOUR_WEIGHT = 3  # a second of a charged movement is worth this many of waiting
HELD_WEIGHT = 20
_mix = wrapping_multiplier(6364136223846793005)


@inlined
def fault_at(s: State, event: Event) -> None:
    s.account.faults += 1
    note_sore(s, event.head, event.head, event.token)


@kernel
def _floor(s: State, event: Event, path: Path, rested: int, ready: int) -> int:
    """The earliest start that the train and the tracks allow."""
    floor = max(rested, ready + (event.turning >> path.leaves & 1) * event.reversal) + path.stop
    if event.target == NONE:
        if not path.may_wait:
            floor = max(floor, s.trip.due - duration_of(s, path))
    elif s.rules.locks_target:
        floor = max(floor, s.sidings[event.target].clock + path.lead)
        if event.needs_room and s.rules.for_evaluator and s.pins[event.token].token == NONE:
            # The evaluator may take the moves of one second in either order.
            floor = max(floor, s.sidings[event.target].clock + path.lead + 1)
    else:
        floor = max(floor, s.sidings[event.target].clock - duration_of(s, path))
    for number in range(path.first_claim, path.end_visit):
        floor = max(floor, s.sidings[s.claims[number].part].clock - span_of(s, s.claims[number], 0)[0])
    return floor


@kernel
def _choose(s: State, event: Event, usable: int, rested: int, ready: int) -> None:
    """Take the best of these paths. Quicker ones come first."""
    trip = s.trip
    aim = s.tokens[event.token].aim
    best = NEVER
    while usable:
        number = event.first_path + lowest(usable)
        usable = usable & (usable - 1)
        path = s.paths[number]
        trip.entry = ready
        floor = _floor(s, event, path, rested, ready)
        duration = duration_of(s, path)
        if event.kind == DEPART:
            wish = trip.due - duration if aim == NONE or not path.may_wait else min(aim, trip.due - duration)
            start = latest_start(s, path, wish, floor)
            if start < floor:
                start = earliest_start(s, path, max(floor, wish), best - duration)
            rank = max(start + duration, trip.due)
        else:
            detour = duration * (
                1 + (DETOUR_WEIGHT if event.kind == SHUNT and s.rules.second_cost > 0 else 0)
            )
            start = earliest_start(s, path, max(floor, aim), best - detour)
            if not path.may_wait:
                trip.entry = start - path.stop
            rank = start + detour + HELD_WEIGHT * (trip.entry - ready)
        if rank < best:
            best = rank
            event.way = number
            event.start = start
            event.entry = trip.entry
        if event.kind == DEPART and best == trip.due:
            break


@kernel
def _question(s: State, event: Event, usable: int, rested: int, ready: int) -> int:
    """A hash of all that `_choose` depends on when it meets no other movement and visits no track."""
    clock = 0 if event.target == NONE else max(s.sidings[event.target].clock, ready)
    token = s.tokens[event.token]
    mixed = _mix(s.draft.epoch)
    facts = event.first_path * 16 + event.turning * 4 + event.needs_room * 2 + token.pushy
    for fact in (usable, rested, ready, clock, token.aim, s.trip.due):
        mixed = _fold(mixed, fact)
    return _fold(_fold(mixed, event.reversal), facts)


@inlined
def _fold(mixed: int, fact: int) -> int:
    """One step of a multiplicative hash."""
    return _mix((mixed ^ mixed >> 29 ^ fact) & EVERY)


@kernel
def _route(s: State, event: Event, rested: int, ready: int) -> None:
    """Passing trains are most of what a movement meets, and seldom change, so that answer is remembered."""
    trip = s.trip
    wanted = s.tokens[event.token].way - event.first_path
    usable = event.usable
    if 0 <= wanted < 63 and usable >> wanted & 1:
        usable = 1 << wanted
    elif s.guidance.frozen_routing:
        usable &= -usable
    trip.among_trains = True
    if len(s.memos):
        question = _question(s, event, usable, rested, ready)
        memo = s.memos[(question >> 30) % len(s.memos)]
        if memo.question != question:
            trip.among_moves = False
            _choose(s, event, usable, rested, ready)
            memo.question = question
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
    """Time a movement of a train that has stood for long enough at `rested`, and is done at `ready`."""
    trip = s.trip
    pin = s.pins[event.token]
    rules = s.rules
    trip.reversal = event.reversal
    trip.due = due
    trip.pushy = s.tokens[event.token].pushy
    if event.kind != ARRIVE:
        rested = max(rested, s.sidings[event.origin].clock)
    if not event.usable:
        event.way = NONE
        event.start = max(rested, ready)
        event.entry = ready
        event.finish = max(event.start + rules.travel, due)
        return
    if pin.token != NONE:
        event.way, event.start, event.entry, trip.entry = pin.way, pin.start, pin.entry, pin.entry
        if _floor(s, event, s.paths[pin.way], rested, ready) > pin.start:
            fault_at(s, event)
    else:
        _route(s, event, max(rested, rules.now), max(ready, rules.now) if event.kind == ARRIVE else ready)
        trip.entry = event.entry
        hold_path(s, s.paths[event.way], event.start, 0, event.token)
    path = s.paths[event.way]
    event.finish = max(event.start + duration_of(s, path), due)
    for number in range(path.first_claim, path.end_visit):
        siding = s.sidings[s.claims[number].part]
        siding.clock = max(siding.clock, span_of(s, s.claims[number], event.start)[1])
    if event.kind == SHUNT or rules.charge_all:
        seconds = event.finish - (event.entry if event.kind == ARRIVE else event.start)
        s.account.soft += rules.second_cost * (
            seconds - s.paths[event.first_path + lowest(event.usable)].duration
        )
    if event.finish >= FOR_EVER:
        event.start = max(rested, ready)
        event.entry = ready
        event.finish = max(rested, ready, due)
        event.way = NONE
        fault_at(s, event)
    else:
        charge_movement(s, event, path)
