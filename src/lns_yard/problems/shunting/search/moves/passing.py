"""Passing trains. They have times of their own, around which the shunting fits unless it is pushy."""

from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NEVER, NONE, first_clash, next_clash
from lns_yard.problems.shunting.search.moves.fitting import (
    duration_of,
    earliest_start,
    hold_path,
    release_path,
    span_of,
)
from lns_yard.problems.shunting.search.moves.journal import note_sore
from lns_yard.problems.shunting.search.state.tables import DEPART, WORK, Event, Run, State

GROUP = 3  # passing trains that one move times anew
LONGEST_WAIT = 120  # seconds by which a move may hold one back at its entry


@inlined
def _delay_cost(s: State, run: Run) -> float:
    passer = s.passers[run.passer]
    path = s.paths[run.path]
    return passer.delay_cost * max(0, run.start + path.duration + path.turns * passer.dwell - passer.exit)


@inlined
def _new_epoch(s: State) -> None:
    s.draft.epochs += 1
    s.draft.epoch = s.draft.epochs


@kernel
def _hold(s: State, run: Run) -> float:
    s.trip.reversal = s.passers[run.passer].dwell
    hold_path(s, s.paths[run.path], run.start, s.rules.parts, run.passer)
    return _delay_cost(s, run)


@kernel
def _release(s: State, run: Run) -> float:
    s.trip.reversal = s.passers[run.passer].dwell
    release_path(s, s.paths[run.path], run.start, s.rules.parts, run.passer)
    return _delay_cost(s, run)


@kernel
def _fit(s: State, run: Run, only: int, wait: int, among_moves: bool) -> float:
    """Run a train so that it is out soonest, on `only` this path unless that is NONE."""
    passer = s.passers[run.passer]
    trip = s.trip
    best = NEVER
    trip.reversal = passer.dwell
    trip.pushy = False
    trip.among_moves = among_moves
    trip.among_trains = True
    for number in range(passer.first, passer.last):
        path = s.paths[s.passer_paths[number]]
        if only == NONE or only == s.passer_paths[number]:
            start = earliest_start(s, path, max(passer.entry + wait, s.rules.now), best)
            if start + duration_of(s, path) < best:
                run.path, run.start, best = s.passer_paths[number], start, start + duration_of(s, path)
    return _hold(s, run)


@entry
def lay_passing(s: State) -> None:
    """Enter every run, in place of the old ones. One that has no path, or no room, is fitted anew."""
    for line in range(s.rules.parts, 2 * s.rules.parts):
        own = s.lines[line]
        reach = -NEVER
        last = own.last
        own.last = own.first
        for row in range(own.first, last):
            if s.holds[row].owner == NONE:
                s.holds[own.last], reach = s.holds[row], max(reach, s.holds[row].end)
                s.holds[own.last].reach = reach
                own.last += 1
    s.draft.passing_cost = 0.0
    _new_epoch(s)
    for number in range(len(s.runs)):
        run, passer = s.runs[number], s.passers[number]
        if run.path != NONE:
            s.draft.passing_cost += _fit(s, run, run.path, max(0, run.start - passer.entry), False)
    for number in range(len(s.runs)):
        if s.runs[number].path == NONE:
            s.draft.passing_cost += _fit(s, s.runs[number], NONE, 0, False)


@kernel
def retime_passing(s: State) -> int:
    """Time a few neighbours anew, more often late ones or those near a sore spot. Gives their number."""
    first = randint(s.rng, len(s.runs))
    total = len(s.runs)
    if s.kept.sores and bernoulli(s.rng, 0.5):
        time = s.tokens[max(s.kept_sores[randint(s.rng, s.kept.sores)].token, 0)].key
        first = 0
        while first + 1 < total and s.passers[first].exit < time:
            first += 1
        first = min(max(first + randint(s.rng, 9) - 3, 0), total - 1)
    elif s.draft.passing_cost > 0 and bernoulli(s.rng, 0.7):
        for _ in range(total):
            first = first if _delay_cost(s, s.runs[first]) else (first + 1) % total
        first = max(first - randint(s.rng, GROUP), 0)
    count = min(1 + randint(s.rng, GROUP), total - first)
    for number in range(count):
        s.old_runs[number] = s.runs[first + number]
        s.draft.passing_cost -= _release(s, s.runs[first + number])
    turn = randint(s.rng, count)
    _new_epoch(s)
    for number in range(count):
        run = s.runs[first + (number + turn) % count]
        passer = s.passers[run.passer]
        only = run.path if s.guidance.frozen_routing else NONE
        if only == NONE and bernoulli(s.rng, 0.6):
            only = s.passer_paths[passer.first + randint(s.rng, passer.last - passer.first)]
        wait = randint(s.rng, LONGEST_WAIT)
        if not bernoulli(s.rng, 0.2):
            wait = 0
        s.draft.passing_cost += _fit(s, run, only, wait, False)
    return count


@kernel
def restore_passing(s: State, count: int) -> None:
    for number in range(count):
        _release(s, s.runs[s.old_runs[number].passer])
    for number in range(count):
        s.runs[s.old_runs[number].passer] = s.old_runs[number]
        _hold(s, s.old_runs[number])


@kernel
def _push_aside(s: State, event: Event) -> None:
    path = s.paths[event.way]
    account = s.account
    for number in range(path.first_claim, path.end_claim):
        line = s.rules.parts + s.claims[number].part
        s.trip.reversal = event.reversal
        s.trip.entry = event.entry
        s.trip.due = event.finish if event.kind == DEPART else 0
        begin, end = span_of(s, s.claims[number], event.start)
        row = first_clash(s, line, begin, end)
        while row != NONE:
            if s.holds[row].owner == NONE:
                row = next_clash(s, line, row + 1, begin, end)
                continue
            s.detours[account.detours] = s.runs[s.holds[row].owner]
            account.hard -= _release(s, s.detours[account.detours])
            account.detours += 1
            row = first_clash(s, line, begin, end)


@kernel
def give_way(s: State) -> None:
    """Price the detours and delays of the passing trains that pushy movements have displaced."""
    account = s.account
    for place in range(account.tokens):
        event = s.events[place]
        first = account.detours
        token = s.tokens[event.token]
        if not token.pushy or event.kind == WORK or event.way == NONE or s.pins[event.token].token != NONE:
            continue
        _push_aside(s, event)
        hard = account.hard
        for number in range(first, account.detours):
            run = s.detours[number]
            account.hard += _fit(s, run, run.path if s.guidance.frozen_routing else NONE, 0, True)
        if account.hard > hard:
            note_sore(s, event.head, event.head, event.token)
    for number in range(account.detours):
        _release(s, s.detours[number])
    for number in range(account.detours):
        _hold(s, s.runs[s.detours[number].passer])
