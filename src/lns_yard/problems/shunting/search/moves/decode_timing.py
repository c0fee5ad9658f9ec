"""The decoder's second pass: a serial schedule-generation scheme.

Each event gets its earliest time, and each departure the latest that is still on time. The events of one
track keep the order of the priority list. On circuits and with crews, they use any gap.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NEVER, NONE, add_hold, first_conflict, next_conflict, next_gap
from lns_yard.problems.shunting.instance import FOR_EVER
from lns_yard.problems.shunting.search.moves.consistency import pieces_of
from lns_yard.problems.shunting.search.moves.journal import note_conflict, penalised_cost
from lns_yard.problems.shunting.search.moves.operating import charge_start, charge_stay
from lns_yard.problems.shunting.search.moves.passing import give_way
from lns_yard.problems.shunting.search.moves.routing import time_movement, violation_at
from lns_yard.problems.shunting.search.state.tables import ARRIVE, FREE, SHUNT, WORK, Crew, Event, State


@kernel
def _charge_delay(s: State, cost: float, event: Event, place: int) -> None:
    """Add the cost of a delay, and note a conflict with the event before it on its track."""
    if cost > 0:
        s.candidate.timetable_cost += cost
        track = event.target if event.kind == ARRIVE else event.origin
        while place and (
            s.events[place].head == event.head or (s.events[place].origin != track != s.events[place].target)
        ):
            place -= 1
        note_conflict(s, event.head, s.events[place].head, event.activity)


@kernel
def _begin_stay(s: State, head: int, track: int, time: int, busy: int) -> None:
    """Note that a piece is on a track from `time` on, and can do nothing for `busy` seconds."""
    spot = s.spots[head]
    spot.track = track
    spot.stay += 1
    spot.since = time
    spot.free = time + busy
    spot.is_stock = False
    spot.serviced = 0


@kernel
def _check_closure(s: State, head: int, until: int, activity: int) -> None:
    """A violation if the piece's track is closed at any time of its stay."""
    spot = s.spots[head]
    if not spot.is_stock and first_conflict(s, 2 * s.rules.parts + spot.track, spot.since, until) != NONE:
        s.candidate.violations += 1
        note_conflict(s, head, head, activity)


@kernel
def _wait_for_opening(s: State, event: Event, time: int) -> None:
    """Put off a movement that may end on a closed track, by setting the track's clock to the closure's end.

    It looks two usual movements ahead of `time`, or of the clock if that is later. A pinned movement does not
    wait, and none waits for a closure that never ends.
    """
    siding = s.sidings[event.target]
    line = 2 * s.rules.parts + event.target
    row = first_conflict(s, line, max(time, siding.clock), max(time, siding.clock) + 2 * s.rules.travel)
    if row != NONE and s.holds[row].end < FOR_EVER and s.pins[event.activity].activity == NONE:
        siding.clock = s.holds[row].end


@kernel
def _begin_first_stay(s: State, arrival: int, track: int, time: int) -> None:
    """Begin the first stay of an arrival's pieces, which are busy until they are uncoupled."""
    train = s.trains[arrival]
    is_stock = train.platform == NONE
    uncoupling = (s.train_costs[arrival].pieces - 1) * s.rules.uncoupling_time
    busy = uncoupling if is_stock else s.rules.start_up + uncoupling
    for unit in range(train.first, train.last):
        s.spots[unit].stay = NONE  # `_begin_stay` counts on from this to 0
        _begin_stay(s, unit, track, time, busy)
        s.spots[unit].is_stock = is_stock
    if train.cut_end != NONE and uncoupling:  # then nothing else may come or go meanwhile
        s.sidings[track].clock = max(s.sidings[track].clock, time + busy)


@kernel
def _arrive(s: State, event: Event, place: int) -> None:
    """Time an arrival from its platform to its first track. Holding it outside is a delay."""
    arrival = s.roles[event.activity].train
    time = s.trains[arrival].time
    if s.rules.has_closures:
        _wait_for_opening(s, event, time)
    time_movement(s, event, time, time, 0)
    s.sidings[event.target].clock = event.finish
    _begin_first_stay(s, arrival, event.target, event.finish)
    _charge_delay(s, s.rules.held_cost * (event.entry - time), event, place)


@kernel
def _shunt(s: State, event: Event) -> None:
    """Time a yard move."""
    spot = s.spots[event.head]
    if s.rules.has_closures:
        _wait_for_opening(s, event, spot.free)
    time_movement(s, event, spot.since + s.rules.min_stay, spot.free + s.rules.start_up, 0)
    if s.rules.has_closures:
        _check_closure(s, event.head, event.start, event.activity)
    charge_stay(s, event.head, event.start)
    s.sidings[event.origin].clock = event.start
    s.sidings[event.target].clock = event.finish
    _begin_stay(s, event.head, event.target, event.finish, s.rules.start_up)


@kernel
def _readiness(s: State, departure: int) -> tuple[int, int]:
    """When a departure's pieces have stood for the least stay, and when they are serviced and coupled."""
    count = pieces_of(s, departure)
    since = 0
    free = 0
    for number in range(count):
        spot = s.spots[s.lined_up[number]]
        since = max(since, spot.since)
        free = max(free, spot.free)
    train = s.trains[departure]
    if (
        s.rules.for_evaluator
        and count > 1
        and train.platform != NONE
        and s.pins[train.activity].activity == NONE
    ):
        free = max(free, s.sidings[s.spots[s.lined_up[0]].track].clock)
    return since + s.rules.min_stay, free + (count - 1) * s.rules.coupling_time


@kernel
def _depart(s: State, event: Event, place: int) -> None:
    """Time a departure from its track to its platform, and price its delay."""
    departure = s.roles[event.activity].train
    train, (rested, ready) = s.trains[departure], _readiness(s, departure)
    time_movement(s, event, rested, ready + s.rules.start_up, train.time)
    s.sidings[event.origin].clock = event.start
    _charge_delay(s, train.delay_cost * (event.finish - train.time), event, place)
    for number in range(s.train_costs[departure].pieces):
        if s.rules.has_closures:
            _check_closure(s, s.lined_up[number], event.start, event.activity)
        charge_stay(s, s.lined_up[number], event.start)
        s.spots[s.lined_up[number]].track = NONE


@kernel
def _units_in(s: State, head: int, operation: int) -> tuple[int, int]:
    """How many of a piece's units have this task, and the longest of their times."""
    count = 0
    longest = 0
    for unit in range(head, head + s.pieces[head].units):
        if s.tasks[unit, operation].duration:
            count += 1
            longest = max(longest, s.tasks[unit, operation].duration)
    return count, longest


@inlined
def _crew_line(s: State, crew: int) -> int:
    """The number of a crew's timeline. The crews have the last ones."""
    return len(s.lines) - len(s.crews) + crew


@kernel
def _first_gap(s: State, event: Event, operation: int, crew: int, start: int) -> int:
    """The earliest time from `start` on at which a crew is free, and its facility has room for the units.

    It is NEVER if the facility cannot take so many units at once. The caller tests the end of the shift.
    """
    line = _crew_line(s, crew)
    duration = s.jobs[event.head, operation].duration
    start = next_gap(s, line, start, duration)
    shift = s.crews[crew]
    if shift.facility == NONE or s.pins[event.activity].activity != NONE:
        return start
    count, longest = _units_in(s, event.head, operation)
    if count > shift.most_units:
        return NEVER
    while True:
        present = 0
        first_end = NEVER
        row = first_conflict(s, shift.facility, start, start + longest)
        while row != NONE:
            present += 1
            first_end = min(first_end, s.holds[row].end)
            row = next_conflict(s, shift.facility, row + 1, start, start + longest)
        if present + count <= shift.most_units:
            return start
        start = next_gap(s, line, first_end, duration)


@kernel
def _hold_facility(s: State, event: Event, operation: int, shift: Crew) -> None:
    """Book a crew's facility for each unit of a piece, from the start of the operation.

    The holds overlap because the Robust-Rail-NL evaluator services the units side by side.
    """
    for unit in range(event.head, event.head + event.units):
        add_hold(s, shift.facility, event.start, event.start + s.tasks[unit, operation].duration, unit)


@kernel
def _find_crew(s: State, event: Event, operation: int, not_before: int) -> None:
    """Choose an operation's crew and start, and put them in `event.way` and `event.start`.

    It takes the crew that the activity prefers if that can do it, and otherwise the one that can begin first.
    `event.way` is NONE if no shift has room.
    """
    staff = s.staff[operation, event.origin]
    wanted = s.activities[event.activity].way
    duration = s.jobs[event.head, operation].duration
    only = s.locks[event.head, operation].crew
    event.way = NONE
    event.start = NEVER
    for number in range(staff.first, staff.last):
        crew = s.members[number]
        shift = s.crews[crew]
        if (only == FREE or only == crew) and max(not_before, shift.begin) + duration <= shift.end:
            start = _first_gap(s, event, operation, crew, max(not_before, shift.begin))
            if start + duration <= shift.end and (start < event.start or crew == wanted):
                event.way = crew
                event.start = start
                if crew == wanted:
                    break
    s.score.ticks += 10 * (staff.last - staff.first)


@kernel
def _schedule_operation(s: State, event: Event) -> None:
    """Give an operation the earliest gap of a crew. If no shift has room for it, it is cancelled.

    To miss a pinned start is a violation, and so is to stand for nothing on a track that is not for parking.
    """
    spot = s.spots[event.head]
    siding = s.sidings[event.origin]
    operation = s.roles[event.activity].number
    job = s.jobs[event.head, operation]
    pin = s.pins[event.activity]
    not_before = max(spot.free, siding.operation_end, siding.clock if s.rules.protection else 0)
    wish = max(s.rules.now, s.activities[event.activity].wished_time) if pin.activity == NONE else pin.start
    _find_crew(s, event, operation, max(not_before, wish))
    if pin.activity != NONE and event.start != pin.start:
        violation_at(s, event)
    crew = event.way
    if crew == NONE:
        event.start = event.finish = not_before
        s.candidate.timetable_cost += job.cost
        if not s.tracks[event.origin].parking:
            s.candidate.violations += 1
        note_conflict(s, event.head, event.head, event.activity)
        return
    event.finish = spot.free = siding.operation_end = event.start + job.duration
    add_hold(s, _crew_line(s, crew), event.start, event.finish, event.activity)
    if s.crews[crew].facility != NONE:
        _hold_facility(s, event, operation, s.crews[crew])
    if s.rules.protection:
        siding.clock = event.finish
    spot.serviced += job.duration
    charge_start(s, event)


@kernel
def _open(s: State) -> None:
    """Clear the timelines of movements, facilities and crews, and begin the stock's stays."""
    for line in range(len(s.lines)):
        if line < s.rules.parts or line >= 2 * s.rules.parts + len(s.tracks):
            s.lines[line].last = s.lines[line].first
    for track in range(len(s.tracks)):
        s.sidings[track].clock = -FOR_EVER
        s.sidings[track].operation_end = 0
    for arrival in range(s.rules.arrivals):
        train = s.trains[arrival]
        if train.platform == NONE:
            _begin_first_stay(s, arrival, train.track, train.time)
    s.score.ticks += 2 * len(s.lines)


@kernel
def _close(s: State) -> None:
    """Price the stock that is ready late, and check closures for the pieces that stay.

    The pieces of an arrival with a cancelled task are noted as conflicts, so that moves begin there.
    """
    for departure in range(s.rules.arrivals, len(s.trains)):
        train = s.trains[departure]
        if train.platform == NONE and s.train_costs[departure].pieces:
            cost = train.delay_cost * max(0, _readiness(s, departure)[1] - train.time)
            s.candidate.timetable_cost += cost
            if cost:
                note_conflict(s, s.lined_up[0], s.lined_up[0], NONE)
    for unit in range(s.rules.units):
        if s.pieces[unit].head == unit:
            if s.rules.has_closures and s.spots[unit].track != NONE:
                _check_closure(s, unit, FOR_EVER, NONE)
            if s.train_costs[s.units[unit].arrival].timetable_cost:
                note_conflict(s, unit, unit, NONE)


@kernel
def decode_timing(s: State, allowance: float) -> bool:
    """The serial schedule-generation scheme: time the events in priority order, and complete the cost.

    False as soon as the cost is sure to pass the allowance.
    """
    _open(s)
    for place in range(s.candidate.activities):
        event = s.events[place]
        if event.kind == WORK:
            _schedule_operation(s, event)
        elif event.kind == SHUNT:
            _shunt(s, event)
        elif event.kind == ARRIVE:
            _arrive(s, event, place)
        else:
            _depart(s, event, place)
        s.score.ticks += 25
        # `give_way` may yet lower the cost of the passing trains, so the bound leaves it out.
        if penalised_cost(s, s.candidate) - s.proposal.passing_cost > allowance:
            return False
    _close(s)
    if len(s.runs):
        give_way(s)
    return penalised_cost(s, s.candidate) <= allowance
