"""The priority list, the costs that need no decoding, and keeping or undoing a move."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.tables import Table
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.consistency import pieces_of
from lns_yard.problems.shunting.search.moves.pieces import first_activity, is_done
from lns_yard.problems.shunting.search.state.tables import MOST_CONFLICTS, CostBreakdown, Event, State

ROUNDING = 1e-13
"""Of a cost, what adding it up in another order may change."""


@inlined
def penalised_cost(s: State, candidate: CostBreakdown) -> float:
    """The cost that the annealing minimises: the weighted objective, plus a penalty for each violation."""
    return (
        candidate.timetable_cost
        + s.guidance.shunting_weight * candidate.shunting_cost
        + s.guidance.penalty_weight * candidate.violations
    )


@inlined
def is_tie(s: State, one: CostBreakdown, other: CostBreakdown) -> bool:
    """Whether two solutions cost the same, but for rounding."""
    cost = one.timetable_cost + one.shunting_cost
    return abs(cost - other.timetable_cost - other.shunting_cost) <= s.rules.tolerance + ROUNDING * cost


@kernel
def note_conflict(s: State, one: int, other: int, activity: int) -> None:
    """Remember two pieces and an activity, so that later moves can begin there."""
    if s.candidate.conflicts < MOST_CONFLICTS:
        conflict = s.conflicts[s.candidate.conflicts]
        conflict.one = one
        conflict.one_stay = s.spots[one].stay
        conflict.activity = activity
        conflict.other = other
        conflict.other_stay = s.spots[other].stay
        s.candidate.conflicts += 1


@kernel
def _insert_activity(s: State, activity: int) -> None:
    """Add an activity to the priority list, by one step of insertion sort. Ties go to the lower number."""
    place = s.candidate.activities
    priority = s.activities[activity].priority
    while place:
        before = s.order[place - 1]
        if s.activities[before].priority < priority or (
            s.activities[before].priority == priority and before <= activity
        ):
            break
        s.order[place] = before
        place -= 1
    s.order[place] = activity
    s.candidate.activities += 1


@kernel
def _list_arrival(s: State, arrival: int) -> None:
    """Insert an arrival's activities, and price its yard moves, cuts and cancelled tasks."""
    train = s.trains[arrival]
    train_cost = s.train_costs[arrival]
    rules = s.rules
    train_cost.timetable_cost = 0.0
    train_cost.pieces = 0
    head = train.first
    moves = int(train.platform != NONE and rules.charge_all)
    if train.platform != NONE:
        _insert_activity(s, train.activity)
    while head < train.last:
        for number in range(1, s.pieces[head].stays):
            _insert_activity(s, first_activity(s, head) + number)
        for operation in range(rules.operations):
            if is_done(s, head, operation):
                _insert_activity(s, first_activity(s, head) + rules.stays + operation)
            else:
                train_cost.timetable_cost += s.jobs[head, operation].cost
        train_cost.pieces += 1
        moves = moves + s.pieces[head].stays - 1
        head = head + s.pieces[head].units
    train_cost.shunting_cost = moves * rules.move_cost + (train_cost.pieces - 1) * rules.coupling_cost


@kernel
def _list_departure(s: State, departure: int) -> None:
    """Insert a departure's activity, and price its couplings, roster changes or cancellation."""
    train = s.trains[departure]
    train_cost = s.train_costs[departure]
    rules = s.rules
    train_cost.pieces = pieces_of(s, departure)
    train_cost.timetable_cost = train.cancel_cost if not train_cost.pieces else 0
    train_cost.shunting_cost = max(train_cost.pieces - 1, 0) * rules.coupling_cost
    if rules.has_roster:
        for at in range(train_cost.pieces):
            head = s.lined_up[at]
            is_changed = False
            for unit in range(head, head + s.pieces[head].units):
                is_changed |= s.units[unit].planned != departure
            train_cost.shunting_cost += is_changed * rules.change_cost
    if train_cost.pieces and train.platform != NONE:
        train_cost.shunting_cost += rules.charge_all * rules.move_cost
        _insert_activity(s, train.activity)


@kernel
def update_priority_list(s: State) -> None:
    """Take the touched trains' activities out of the kept list, and sort them in again."""
    s.candidate.activities = 0
    for place in range(s.kept.activities):
        activity = s.kept_events[place].activity
        s.order[s.candidate.activities] = activity
        if not s.is_touched[s.roles[activity].train]:
            s.candidate.activities += 1
    for number in range(s.proposal.touched):
        if s.touched[number] < s.rules.arrivals:
            _list_arrival(s, s.touched[number])
        else:
            _list_departure(s, s.touched[number])
    s.score.ticks += 300 + s.kept.activities * (3 + 2 * s.proposal.touched)


@kernel
def _keep_train(s: State, number: int) -> None:
    """Copy one train's decisions to the kept solution."""
    train = s.trains[number]
    s.kept_train_costs[number] = s.train_costs[number]
    for activity in range(train.activity, train.end_activity):
        s.kept_activities[activity] = s.activities[activity]
    for member in range(train.first, train.last):
        if number >= s.rules.arrivals:
            s.kept_holders[member] = s.holders[member]
            continue
        s.kept_pieces[member] = s.pieces[member]
        s.kept_formations[member] = s.formations[member]
        for operation in range(s.rules.operations):
            s.kept_jobs[member, operation] = s.jobs[member, operation]


@kernel
def _restore_train(s: State, number: int) -> None:
    """Copy one train's decisions back from the kept solution."""
    train = s.trains[number]
    s.train_costs[number] = s.kept_train_costs[number]
    for activity in range(train.activity, train.end_activity):
        s.activities[activity] = s.kept_activities[activity]
    for member in range(train.first, train.last):
        if number >= s.rules.arrivals:
            s.holders[member] = s.kept_holders[member]
            continue
        s.pieces[member] = s.kept_pieces[member]
        s.formations[member] = s.kept_formations[member]
        for operation in range(s.rules.operations):
            s.jobs[member, operation] = s.kept_jobs[member, operation]


@kernel
def close_move(s: State, keep: bool) -> None:
    """Keep or undo what the move has touched. A valid solution that is kept may be the new best."""
    for number in range(s.proposal.touched):
        train = s.touched[number]
        s.is_touched[train] = False
        if keep:
            _keep_train(s, train)
        else:
            _restore_train(s, train)
    s.score.ticks += 60 * s.proposal.touched
    s.proposal.touched = 0
    if keep:
        _copy_candidate(s, s.kept, s.kept_events)
        for number in range(s.candidate.conflicts):
            s.kept_conflicts[number] = s.conflicts[number]
        if not s.candidate.violations and (s.best.violations or _beats(s, s.candidate, s.best)):
            _keep_as_best(s)


@inlined
def _beats(s: State, one: CostBreakdown, other: CostBreakdown) -> bool:
    """Whether one solution is better than the other, lexicographically: by cost, and then by `ties`."""
    if is_tie(s, one, other):
        return one.ties < other.ties
    return one.timetable_cost + one.shunting_cost < other.timetable_cost + other.shunting_cost


@kernel
def _copy_candidate(s: State, copy: CostBreakdown, events: Table[Event]) -> None:
    """Store the decoded cost and events in `copy` and `events`."""
    own = s.candidate
    copy.timetable_cost = own.timetable_cost
    copy.shunting_cost = own.shunting_cost
    copy.ties = own.ties
    copy.violations = own.violations
    copy.activities = own.activities
    copy.conflicts = own.conflicts
    copy.detours = own.detours
    for place in range(own.activities):
        events[place] = s.events[place]


@kernel
def _keep_as_best(s: State) -> None:
    """Save the whole solution, with the passing trains."""
    _copy_candidate(s, s.best, s.best_events)
    for activity in range(len(s.activities)):
        s.best_activities[activity] = s.activities[activity]
    for unit in range(len(s.pieces)):
        s.best_pieces[unit] = s.pieces[unit]
    for passer in range(len(s.runs)):
        s.best_runs[passer] = s.runs[passer]
        s.best_detours[passer] = s.detours[passer]
