"""Passing trains. They have times of their own, around which the shunting fits unless it has precedence."""

from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NEVER, NONE, first_conflict, next_conflict
from lns_yard.problems.shunting.search.moves.fitting import (
    duration_of,
    earliest_start,
    hold_path,
    release_path,
    span_of,
)
from lns_yard.problems.shunting.search.moves.journal import note_conflict
from lns_yard.problems.shunting.search.state.tables import DEPART, WORK, Event, Run, State

GROUP = 3  # passing trains that one move times anew
LONGEST_WAIT = 120  # seconds by which a move may hold one back at its entry
HOLD_BACK_CHANCE = 0.2  # that it does so
LATE_TRAIN_CHANCE = 0.7  # that a move which does not begin at a conflict begins at a late train
RANDOM_PATH_CHANCE = 0.6  # that a train takes a random path, and not the one on which it is out soonest


@inlined
def _delay_cost(s: State, run: Run) -> float:
    """What a passing train pays for being out late."""
    passer = s.passers[run.passer]
    path = s.paths[run.path]
    return passer.delay_cost * max(0, run.start + path.duration + path.turns * passer.dwell - passer.exit)


@inlined
def _new_epoch(s: State) -> None:
    """Make all memos stale, since the passing trains have changed."""
    s.proposal.epochs += 1
    s.proposal.epoch = s.proposal.epochs


@kernel
def _hold(s: State, run: Run) -> float:
    """Enter a run's blocking times, and give its cost."""
    s.trip.reversal = s.passers[run.passer].dwell
    hold_path(s, s.paths[run.path], run.start, s.rules.parts, run.passer)
    return _delay_cost(s, run)


@kernel
def _release(s: State, run: Run) -> float:
    """Take a run's blocking times out, and give its cost."""
    s.trip.reversal = s.passers[run.passer].dwell
    release_path(s, s.paths[run.path], run.start, s.rules.parts, run.passer)
    return _delay_cost(s, run)


@kernel
def _fit(s: State, run: Run, only: int, wait: int, among_moves: bool) -> float:
    """Greedy insertion of a passing train: book the path and start with which it is out soonest.

    It takes the path `only` unless that is NONE, and enters at least `wait` seconds after its time. It keeps
    clear of the shunting movements only if `among_moves`. Returns the cost of its delay.
    """
    passer = s.passers[run.passer]
    trip = s.trip
    best = NEVER
    trip.reversal = passer.dwell
    trip.has_precedence = False
    trip.among_moves = among_moves
    trip.among_trains = True
    for number in range(passer.first, passer.last):
        path = s.paths[s.passer_paths[number]]
        if only == NONE or only == s.passer_paths[number]:
            start = earliest_start(s, path, max(passer.entry + wait, s.rules.now), best)
            if start + duration_of(s, path) < best:
                run.path, run.start, best = s.passer_paths[number], start, start + duration_of(s, path)
    return _hold(s, run)


@kernel
def _clear_passing_holds(s: State) -> None:
    """Remove the blocking times of all passing trains, so that the trains can be inserted afresh.

    Closures and pins share these timelines as holds without an owner, and are kept. Each timeline is
    compacted in place, and its running maximum of the ends, `reach`, is computed anew.
    """
    # Each part has two timelines: the first for movements, and the second for passing trains.
    for line in range(s.rules.parts, 2 * s.rules.parts):
        timeline = s.lines[line]
        reach = -NEVER
        old_last = timeline.last
        timeline.last = timeline.first
        for row in range(timeline.first, old_last):
            if s.holds[row].owner == NONE:
                reach = max(reach, s.holds[row].end)
                s.holds[timeline.last] = s.holds[row]
                s.holds[timeline.last].reach = reach
                timeline.last += 1


@entry
def schedule_passing_trains(s: State) -> None:
    """Enter all passing trains afresh, by greedy insertion at their earliest times.

    A train that has a path keeps it, and is delayed if it is blocked. The others then take the path on which
    they are out soonest.
    """
    _clear_passing_holds(s)
    s.proposal.passing_cost = 0.0
    _new_epoch(s)
    for number in range(len(s.runs)):
        run, passer = s.runs[number], s.passers[number]
        if run.path != NONE:
            s.proposal.passing_cost += _fit(s, run, run.path, max(0, run.start - passer.entry), False)
    for number in range(len(s.runs)):
        if s.runs[number].path == NONE:
            s.proposal.passing_cost += _fit(s, s.runs[number], NONE, 0, False)


@kernel
def retime_passing(s: State) -> int:
    """Ruin and recreate a few consecutive passing trains, often late ones or those near a conflict.

    Returns how many. Their former runs are saved in `old_runs`, for `restore_passing`.
    """
    first = randint(s.rng, len(s.runs))
    total = len(s.runs)
    if s.kept.conflicts and bernoulli(s.rng, 0.5):
        time = s.activities[max(s.kept_conflicts[randint(s.rng, s.kept.conflicts)].activity, 0)].priority
        first = 0
        while first + 1 < total and s.passers[first].exit < time:
            first += 1
        first = min(max(first + randint(s.rng, 9) - 3, 0), total - 1)
    elif s.proposal.passing_cost > 0 and bernoulli(s.rng, LATE_TRAIN_CHANCE):
        for _ in range(total):
            first = first if _delay_cost(s, s.runs[first]) else (first + 1) % total
        first = max(first - randint(s.rng, GROUP), 0)
    count = min(1 + randint(s.rng, GROUP), total - first)
    for number in range(count):
        s.old_runs[number] = s.runs[first + number]
        s.proposal.passing_cost -= _release(s, s.runs[first + number])
    offset = randint(s.rng, count)
    _new_epoch(s)
    for number in range(count):
        run = s.runs[first + (number + offset) % count]
        passer = s.passers[run.passer]
        only = run.path if s.guidance.frozen_routing else NONE
        if only == NONE and bernoulli(s.rng, RANDOM_PATH_CHANCE):
            only = s.passer_paths[passer.first + randint(s.rng, passer.last - passer.first)]
        wait = randint(s.rng, LONGEST_WAIT)
        if not bernoulli(s.rng, HOLD_BACK_CHANCE):
            wait = 0
        s.proposal.passing_cost += _fit(s, run, only, wait, False)
    return count


@kernel
def restore_passing(s: State, count: int) -> None:
    """Undo `retime_passing`."""
    for number in range(count):
        _release(s, s.runs[s.old_runs[number].passer])
    for number in range(count):
        s.runs[s.old_runs[number].passer] = s.old_runs[number]
        _hold(s, s.old_runs[number])


@kernel
def _push_aside(s: State, event: Event) -> None:
    """Take out the passing trains that a movement meets, and list them in `detours`."""
    path = s.paths[event.way]
    candidate = s.candidate
    for number in range(path.first_blocking, path.end_blocking):
        line = s.rules.parts + s.blocking_times[number].part
        s.trip.reversal = event.reversal
        s.trip.entry = event.entry
        s.trip.due = event.finish if event.kind == DEPART else 0
        begin, end = span_of(s, s.blocking_times[number], event.start)
        row = first_conflict(s, line, begin, end)
        while row != NONE:
            if s.holds[row].owner == NONE:
                row = next_conflict(s, line, row + 1, begin, end)
                continue
            s.detours[candidate.detours] = s.runs[s.holds[row].owner]
            candidate.timetable_cost -= _release(s, s.detours[candidate.detours])
            candidate.detours += 1
            row = first_conflict(s, line, begin, end)


@kernel
def give_way(s: State) -> None:
    """Insert again the passing trains that movements with precedence displace, and price the change.

    Their new runs are listed in `detours`. The timelines then get the former runs back, since each decoding
    starts from those.
    """
    candidate = s.candidate
    for place in range(candidate.activities):
        event = s.events[place]
        first = candidate.detours
        activity = s.activities[event.activity]
        if (
            not activity.has_precedence
            or event.kind == WORK
            or event.way == NONE
            or s.pins[event.activity].activity != NONE
        ):
            continue
        _push_aside(s, event)
        timetable_cost = candidate.timetable_cost
        for number in range(first, candidate.detours):
            run = s.detours[number]
            candidate.timetable_cost += _fit(s, run, run.path if s.guidance.frozen_routing else NONE, 0, True)
        if candidate.timetable_cost > timetable_cost:
            note_conflict(s, event.head, event.head, event.activity)
    for number in range(candidate.detours):
        _release(s, s.detours[number])
    for number in range(candidate.detours):
        _hold(s, s.runs[s.detours[number].passer])
