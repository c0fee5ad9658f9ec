"""The moves, and the entries that Python calls."""

from lns_displib.alone import NO_LIMIT
from lns_displib.search.construction import clear, insert_next
from lns_displib.search.journal import commit, roll_back
from lns_displib.search.neighbourhoods import Move
from lns_displib.search.recreate import insert, lay_path, ruin
from lns_displib.search.selection import (
    blocker_of,
    draw_costly_train,
    draw_event,
    draw_neighbour,
    draw_wait,
    draw_window,
    list_queue,
    time_of,
)
from lns_displib.search.tables import MOST_RUINED, NEVER, NONE, State
from lns_displib.search.timing import enqueue, propagate, shift_left
from lns_yard.extend import (
    TICKS,
    Criterion,
    bernoulli,
    count_accept,
    draw_threshold,
    entry,
    kernel,
    open_batch,
    randint,
    uniform,
)

LONGEST_QUEUE = 32.0  # trains; less than MOST_RUINED


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float, criterion: Criterion) -> None:
    """Until there is a plan, every move is a step of the construction."""
    score, totals = s.score, s.totals
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS:
        score.tries += 1
        score.ticks += 500
        if totals.missing:
            insert_next(s)
            continue
        most = totals.cost + draw_threshold(criterion, s.rng, temperature)
        if _give_way(s, most) if move == Move.GIVE_WAY else _try(s, move, most):
            count_accept(score, criterion, totals.cost - totals.old_cost)
            commit(s)
        else:
            roll_back(s)


@kernel
def _try(s: State, move: int, most: float) -> bool:
    """Ruin and recreate. While the total is over `most`, the train that has suffered most may go next."""
    ejections = randint(s.rng, s.rules.ejections + 1)
    _ruin_trains(s, move)
    allowance = most + s.totals.hope + ejections * 4 * s.rules.usual_duration
    for row in range(s.totals.ruined):
        _draw_manner(s, row == 0 and move != Move.REROUTE)
        if not insert(s, s.ruined[row], NEVER if ejections and row == 0 else allowance):
            return False
    shift_left(s)
    for _ in range(ejections):
        victim = _worst_hit(s)
        if s.totals.cost <= most or victim == NONE or s.totals.ruined == MOST_RUINED:
            break
        s.totals.hope = 0.0
        begin = s.trains[victim].pushed_at - int(s.rules.usual_duration * 16 ** uniform(s.rng))
        cost = s.totals.cost
        ruin(s, victim, begin, NO_LIMIT)
        _draw_manner(s, False)
        if s.trains[victim].open == NONE or not insert(s, victim, cost + s.totals.hope):
            return False
        shift_left(s)
    return s.totals.cost <= most


@kernel
def _give_way(s: State, most: float) -> bool:
    """Ruin a train and the queue behind it, and insert that train last.

    While any of a long queue stays, the train's old place looks best to it.
    """
    operation = draw_wait(s, draw_costly_train(s))
    blocker = NONE if operation == NONE else blocker_of(s, operation)
    if blocker == NONE:
        return False
    count = list_queue(s, blocker, int(LONGEST_QUEUE ** uniform(s.rng)))
    begin, _ = draw_window(s, operation)
    for row in range(count):
        ruin(s, s.operations[s.path[row]].train, begin, NO_LIMIT)
    ruin(s, s.operations[blocker].train, min(begin, time_of(s, blocker)), NO_LIMIT)
    shift_left(s)
    for row in range(s.totals.ruined):
        _draw_manner(s, False)
        if row == s.totals.ruined - 1:
            s.insertion.push_weight = LONGEST_QUEUE ** uniform(s.rng)
        if not insert(s, s.ruined[row], most):
            return False
    return True


@kernel
def _ruin_trains(s: State, move: int) -> None:
    """They are listed in the order in which they are to be inserted."""
    number = randint(s.rng, len(s.trains)) if move == Move.REROUTE else draw_costly_train(s)
    operation = NONE if move == Move.REROUTE else draw_wait(s, number)
    if operation == NONE:
        operation = draw_event(s, number)
    begin, end = draw_window(s, operation)
    blocker = blocker_of(s, operation)
    chosen = s.path
    chosen[0] = operation
    count = 1
    if blocker != NONE and move == Move.REINSERT and bernoulli(s.rng, 0.3):
        chosen[0] = blocker
    elif blocker != NONE and move != Move.REINSERT and move != Move.REROUTE:
        chosen[1] = blocker
        count = 2
    if move == Move.CLUSTER:
        count = _add_neighbours(s, count, 3 + randint(s.rng, max(s.rules.cluster_trains - 2, 1)))
    for row in range(count):
        ruin(s, s.operations[chosen[row]].train, begin, end)


@kernel
def _add_neighbours(s: State, count: int, wanted: int) -> int:
    """Add operations of further trains to the first `count` of `s.path`, each at a random place."""
    chosen = s.path
    for _ in range(4 * wanted):
        other = draw_neighbour(s, chosen[randint(s.rng, count)])
        for row in range(count):
            if other != NONE and s.operations[other].train == s.operations[chosen[row]].train:
                other = NONE
        if other != NONE and count < wanted:
            place = randint(s.rng, count + 1)
            chosen[count] = chosen[place]
            chosen[place] = other
            count += 1
    return count


@kernel
def _draw_manner(s: State, is_favoured: bool) -> None:
    """How readily the next train pushes others."""
    job = s.insertion
    job.is_thorough = False
    job.reach = int(s.rules.usual_duration * 16 ** uniform(s.rng))
    job.slack_share = uniform(s.rng)
    job.push_weight = 1.5 * uniform(s.rng) if is_favoured else 0.5 + 2.5 * uniform(s.rng) ** 2


@kernel
def _worst_hit(s: State) -> int:
    """The train whose cost this move has raised most by pushing it, or NONE."""
    worst = NONE
    most = 0
    for row in range(s.totals.touched):
        train = s.trains[s.touched[row]]
        if (
            train.cost - train.old_cost > most
            and train.pushed_at != NEVER
            and train.ruined_stamp != s.totals.move
        ):
            worst, most = s.touched[row], train.cost - train.old_cost
    return worst


@entry
def start_anew(s: State) -> None:
    clear(s)


@entry
def draw_meet(s: State, trains: int) -> int:
    """For Python: put a wait, its cause and further events nearby into `s.path`, and count them."""
    number = draw_costly_train(s)
    operation = draw_wait(s, number)
    s.path[0] = draw_event(s, number) if operation == NONE else operation
    s.path[1] = blocker_of(s, s.path[0])
    return _add_neighbours(s, 1 if s.path[1] == NONE or trains == 1 else 2, trains)


@entry
def ruin_from(s: State, number: int, begin: int) -> None:
    """For Python: the first step of a move that `conclude` ends."""
    ruin(s, number, begin, NO_LIMIT)


@entry
def put_path(s: State, number: int, count: int) -> None:
    """For Python: close a ruined train by `s.path`, at the keys in `s.positions`, which must be in order."""
    lay_path(s, number, count, NONE)
    enqueue(s, s.path[0])


@entry
def conclude(s: State, most: float) -> bool:
    """Time what was put, and keep it if the total is then at most `most`."""
    is_kept = propagate(s, NEVER)
    if is_kept:
        shift_left(s)
        is_kept = s.totals.cost <= most
    if is_kept:
        commit(s)
    else:
        roll_back(s)
    return is_kept
