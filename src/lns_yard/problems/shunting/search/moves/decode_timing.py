"""The second pass: each event as early as it can be, and each departure as late as is still on time.

The events of one track keep the order of their tokens. On circuits and with crews, they use any gap.
"""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.timelines import NEVER, NONE, add_hold, first_clash, next_clash, next_gap
from lns_yard.problems.shunting.instance import FOR_EVER
from lns_yard.problems.shunting.search.moves.consistency import pieces_of
from lns_yard.problems.shunting.search.moves.journal import guided, note_sore
from lns_yard.problems.shunting.search.moves.operating import charge_start, charge_stay
from lns_yard.problems.shunting.search.moves.passing import give_way
from lns_yard.problems.shunting.search.moves.routing import fault_at, time_movement
from lns_yard.problems.shunting.search.state.tables import ARRIVE, FREE, SHUNT, WORK, Crew, Event, State


@kernel
def _charge_delay(s: State, cost: float, event: Event, place: int) -> None:
    """The event before it on its track is often to blame."""
    if cost > 0:
        s.account.hard += cost
        track = event.target if event.kind == ARRIVE else event.origin
        while place and (
            s.events[place].head == event.head or (s.events[place].origin != track != s.events[place].target)
        ):
            place -= 1
        note_sore(s, event.head, s.events[place].head, event.token)


@kernel
def _settle_in(s: State, head: int, track: int, time: int, busy: int) -> None:
    spot = s.spots[head]
    spot.track = track
    spot.stay = spot.stay + 1
    spot.since = time
    spot.free = time + busy
    spot.is_stock = False
    spot.serviced = 0


@kernel
def _check_closure(s: State, head: int, until: int, token: int) -> None:
    spot = s.spots[head]
    if not spot.is_stock and first_clash(s, 2 * s.rules.parts + spot.track, spot.since, until) != NONE:
        s.account.faults += 1
        note_sore(s, head, head, token)


@kernel
def _wait_for_opening(s: State, event: Event, time: int) -> None:
    """A movement that would end on a closed track is put off until that opens."""
    siding = s.sidings[event.target]
    line = 2 * s.rules.parts + event.target
    row = first_clash(s, line, max(time, siding.clock), max(time, siding.clock) + 2 * s.rules.travel)
    if row != NONE and s.holds[row].end < FOR_EVER and s.pins[event.token].token == NONE:
        siding.clock = s.holds[row].end


@kernel
def _come(s: State, arrival: int, track: int, time: int) -> None:
    train = s.trains[arrival]
    cutting = (s.bills[arrival].pieces - 1) * s.rules.uncoupling_time
    busy = cutting if train.platform == NONE else s.rules.start_up + cutting
    for unit in range(train.first, train.last):
        s.spots[unit].stay = NONE
        _settle_in(s, unit, track, time, busy)
        s.spots[unit].is_stock = train.platform == NONE
    if train.cut_end != NONE and cutting:
        s.sidings[track].clock = max(s.sidings[track].clock, time + busy)


@kernel
def _arrive(s: State, event: Event, place: int) -> None:
    arrival = s.roles[event.token].train
    time = s.trains[arrival].time
    if s.rules.has_closures:
        _wait_for_opening(s, event, time)
    time_movement(s, event, time, time, 0)
    s.sidings[event.target].clock = event.finish
    _come(s, arrival, event.target, event.finish)
    _charge_delay(s, s.rules.held_cost * (event.entry - time), event, place)


@kernel
def _shunt(s: State, event: Event) -> None:
    spot = s.spots[event.head]
    if s.rules.has_closures:
        _wait_for_opening(s, event, spot.free)
    time_movement(s, event, spot.since + s.rules.min_stay, spot.free + s.rules.start_up, 0)
    if s.rules.has_closures:
        _check_closure(s, event.head, event.start, event.token)
    charge_stay(s, event.head, event.start)
    s.sidings[event.origin].clock = event.start
    s.sidings[event.target].clock = event.finish
    _settle_in(s, event.head, event.target, event.finish, s.rules.start_up)


@kernel
def _readiness(s: State, departure: int) -> tuple[int, int]:
    count = pieces_of(s, departure)
    since = 0
    free = 0
    for number in range(count):
        spot = s.spots[s.lined_up[number]]
        since = max(since, spot.since)
        free = max(free, spot.free)
    train = s.trains[departure]
    if s.rules.for_evaluator and count > 1 and train.platform != NONE and s.pins[train.token].token == NONE:
        free = max(free, s.sidings[s.spots[s.lined_up[0]].track].clock)
    return since + s.rules.min_stay, free + (count - 1) * s.rules.coupling_time


@kernel
def _depart(s: State, event: Event, place: int) -> None:
    departure = s.roles[event.token].train
    train, (rested, ready) = s.trains[departure], _readiness(s, departure)
    time_movement(s, event, rested, ready + s.rules.start_up, train.time)
    s.sidings[event.origin].clock = event.start
    _charge_delay(s, train.delay_cost * (event.finish - train.time), event, place)
    for number in range(s.bills[departure].pieces):
        if s.rules.has_closures:
            _check_closure(s, s.lined_up[number], event.start, event.token)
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


@kernel
def _first_gap(s: State, event: Event, operation: int, crew: int, start: int) -> int:
    """From `start` on, when the crew is free for the operation, and its facility has room for the units."""
    line = len(s.lines) - len(s.crews) + crew
    duration = s.jobs[event.head, operation].duration
    start = next_gap(s, line, start, duration)
    shift = s.crews[crew]
    if shift.facility == NONE or s.pins[event.token].token != NONE:
        return start
    count, longest = _units_in(s, event.head, operation)
    if count > shift.most_units:
        return NEVER
    while True:
        present = 0
        first_end = NEVER
        row = first_clash(s, shift.facility, start, start + longest)
        while row != NONE:
            present += 1
            first_end = min(first_end, s.holds[row].end)
            row = next_clash(s, shift.facility, row + 1, start, start + longest)
        if present + count <= shift.most_units:
            return start
        start = next_gap(s, line, first_end, duration)


@kernel
def _hold_facility(s: State, event: Event, operation: int, shift: Crew) -> None:
    """Their evaluator services a piece's units side by side."""
    for unit in range(event.head, event.head + event.units):
        add_hold(s, shift.facility, event.start, event.start + s.tasks[unit, operation].duration, unit)


@kernel
def _find_crew(s: State, event: Event, operation: int, floor: int) -> None:
    """The crew that the token prefers if it can, or else the one that can begin first."""
    staff = s.staff[operation, event.origin]
    wanted = s.tokens[event.token].way
    duration = s.jobs[event.head, operation].duration
    only = s.locks[event.head, operation].crew
    event.way = NONE
    event.start = NEVER
    for number in range(staff.first, staff.last):
        crew = s.members[number]
        shift = s.crews[crew]
        if (only == FREE or only == crew) and max(floor, shift.begin) + duration <= shift.end:  # noqa: SIM109
            start = _first_gap(s, event, operation, crew, max(floor, shift.begin))
            if start + duration <= shift.end and (start < event.start or crew == wanted):
                event.way = crew
                event.start = start
                if crew == wanted:
                    break
    s.score.ticks += 10 * (staff.last - staff.first)


@kernel
def _work(s: State, event: Event) -> None:
    spot = s.spots[event.head]
    siding = s.sidings[event.origin]
    operation = s.roles[event.token].number
    job = s.jobs[event.head, operation]
    pin = s.pins[event.token]
    floor = max(spot.free, siding.hosting, siding.clock * s.rules.protection)
    wish = max(s.rules.now, s.tokens[event.token].aim) if pin.token == NONE else pin.start
    _find_crew(s, event, operation, max(floor, wish))
    if pin.token != NONE and event.start != pin.start:
        fault_at(s, event)
    if event.way == NONE:
        event.start = event.finish = floor
        s.account.hard += job.cost
        if not s.tracks[event.origin].parking:
            s.account.faults += 1
        note_sore(s, event.head, event.head, event.token)
        return
    event.finish = spot.free = siding.hosting = event.start + job.duration
    add_hold(s, len(s.lines) - len(s.crews) + event.way, event.start, event.finish, event.token)
    if s.crews[event.way].facility != NONE:
        _hold_facility(s, event, operation, s.crews[event.way])
    if s.rules.protection:
        siding.clock = event.finish
    spot.serviced += job.duration
    charge_start(s, event)


@kernel
def _open(s: State) -> None:
    for line in range(len(s.lines)):
        if line < s.rules.parts or line >= 2 * s.rules.parts + len(s.tracks):
            s.lines[line].last = s.lines[line].first
    for track in range(len(s.tracks)):
        s.sidings[track].clock = -FOR_EVER
        s.sidings[track].hosting = 0
    for arrival in range(s.rules.arrivals):
        train = s.trains[arrival]
        if train.platform == NONE:
            _come(s, arrival, train.track, train.time)
    s.score.ticks += 2 * len(s.lines)


@kernel
def _close(s: State) -> None:
    for departure in range(s.rules.arrivals, len(s.trains)):
        train = s.trains[departure]
        if train.platform == NONE and s.bills[departure].pieces:
            cost = train.delay_cost * max(0, _readiness(s, departure)[1] - train.time)
            s.account.hard += cost
            if cost:
                note_sore(s, s.lined_up[0], s.lined_up[0], NONE)
    for unit in range(s.rules.units):
        if s.pieces[unit].head == unit:
            if s.rules.has_closures and s.spots[unit].track != NONE:
                _check_closure(s, unit, FOR_EVER, NONE)
            if s.bills[s.units[unit].arrival].hard:
                note_sore(s, unit, unit, NONE)


@kernel
def play_timing(s: State, allowance: float) -> bool:
    """Time the events and complete the cost. False as soon as that passes the allowance."""
    _open(s)
    for place in range(s.account.tokens):
        event = s.events[place]
        if event.kind == WORK:
            _work(s, event)
        elif event.kind == SHUNT:
            _shunt(s, event)
        elif event.kind == ARRIVE:
            _arrive(s, event, place)
        else:
            _depart(s, event, place)
        s.score.ticks += 25
        if guided(s, s.account) - s.draft.passing_cost > allowance:
            return False
    _close(s)
    if len(s.runs):
        give_way(s)
    return guided(s, s.account) <= allowance
