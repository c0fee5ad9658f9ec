"""A first plan: the trains one at a time. One that finds no way comes sooner in the next try."""

from lns_displib.alone import NO_LIMIT
from lns_displib.search.journal import commit, edit, lay, roll_back, set_cost
from lns_displib.search.recreate import insert
from lns_displib.search.tables import NEVER, NONE, SHIFT, STEP, State
from lns_displib.search.timing import after, cost_at
from lns_yard.extend import bernoulli, kernel, randint, uniform

INSERTION_TRIES = 4
PUSH_WEIGHT = 3.0  # in the first tries. Later ones draw it from a wide range.


@kernel
def clear(s: State) -> None:
    """Leave only the entries that hold track from the start."""
    for resource in range(len(s.resources)):
        s.resources[resource].end = s.resources[resource].first
    for operation in range(len(s.events)):
        event = s.events[operation]
        event.is_on_path = event.is_open = event.is_new = False
        event.cost = 0
    s.totals.cost = 0
    s.totals.missing = len(s.trains)
    for number in range(len(s.trains)):
        train = s.trains[number]
        train.cost, train.open, train.promise = 0, train.kept, 0.0
        source = edit(s, train.source)
        source.key, source.until, source.previous, source.next = -STEP, 0, NONE, NONE
        source.is_on_path = source.is_open = True
        if train.kept != train.source:
            _enter(s, number)
        commit(s)
    s.score.ticks += 10 * len(s.events)


@kernel
def _enter(s: State, number: int) -> None:
    train = s.trains[number]
    own, source, event = s.operations[train.kept], s.events[train.source], s.events[train.kept]
    lay(s, train.kept, own.earliest << SHIFT)
    source.next, source.until, source.is_open = train.kept, event.key, False
    event.previous, event.next, event.until = train.source, NONE, after(event.key, own.duration)
    event.is_open, event.is_new = True, False
    set_cost(s, train.kept, cost_at(s, train.kept, own.earliest))


@kernel
def insert_next(s: State) -> None:
    """One step of the construction."""
    totals, job = s.totals, s.insertion
    at = 0
    while s.trains[s.order[at]].open == NONE:
        at += 1
    number = s.order[at]
    start = s.trains[number].open
    for attempt in range(INSERTION_TRIES):
        job.is_thorough = attempt > 0
        job.reach = NO_LIMIT if attempt else 4 * s.rules.usual_duration
        job.push_weight = PUSH_WEIGHT if attempt < 2 else 1000.0 * uniform(s.rng) ** 8
        job.slack_share = 0.5
        if insert(s, number, NEVER):
            totals.missing -= 1
            commit(s)
            return
        roll_back(s)
        s.trains[number].open = start
    totals.failures += 1
    goal = randint(s.rng, at + 1) if bernoulli(s.rng, 0.7) else 0
    for row in range(at, goal, -1):
        s.order[row] = s.order[row - 1]
    s.order[goal] = number
    clear(s)
