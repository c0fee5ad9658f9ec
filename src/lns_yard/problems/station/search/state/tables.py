"""All that a kernel can see. Kernels take a `State`, named `s`, as their first argument."""

from lns_yard.kernels.occupancy import Occupancy
from lns_yard.kernels.tables import Grid, Record, Table, f64, flag, i32, i64

INFINITY = 1e30
TERMS = ("cancelled", "deviation", "waits", "busiest", "changes", "replatformed")
CANCELLED, DEVIATION, WAITS, BUSIEST, CHANGES, REPLATFORMED = range(6)


class Rules(Record):
    gap: i64
    waits: flag
    waits_on_platform: flag
    wait_price: i64
    chain: i64
    focus: f64
    noise: f64  # settles ties, and stays below the cheapest real difference
    missing_price: f64
    target: i64  # each use of a section beyond this many counts as `BUSIEST`


class Train(Record):
    first_leg: i32
    end_leg: i32
    first_leaving: i32
    first_choice: i32
    end_choice: i32
    has_preference: flag
    dwell: i64
    needed: flag
    time: i64


class Choice(Record):
    """A platform of one train. Each of its legs has a row in `spans`."""

    platform: i32  # NONE for a crossing
    shared: flag
    changed: flag
    replatformed: flag
    first_span: i32


class Span(Record):
    first: i32
    end: i32


class Leg(Record):
    sign: i64
    due: i64
    earliest: i64
    latest: i64
    limit: i64
    clear: i64
    priced: flag
    lingers: flag
    frozen: flag  # at its row of `kept_times`
    usual: i32  # its route before a rescheduling; NONE if any will do


class Route(Record):
    first_gap: i32
    nodes: i32
    tail: i64
    duration: i64
    first_blocking: i32
    end_blocking: i32
    first_section: i32
    end_section: i32


class BlockingTime(Record):
    resource: i32
    shared: flag  # then it is not entered, and meets only closures
    first: i32
    after_first: i64
    last: i32
    after_last: i64


class Counters(Record):
    missing: i64  # needed and not placed
    touched: i64
    queued: i64
    unsaved: i64
    move: i64
    cursor: i64
    has_best: flag


class State(Occupancy):
    """One worker's search."""

    rules: Rules
    trains: Table[Train]
    choices: Table[Choice]
    spans: Table[Span]
    listed: Table[i32]  # routes
    legs: Table[Leg]
    routes: Table[Route]
    gaps: Table[i64]
    blocking_times: Table[BlockingTime]
    sections: Table[i32]
    kept_times: Grid[i64]
    by_time: Table[i32]  # the train of each leg, in time order
    leg_places: Table[i32]  # by leg: its place in `by_time`
    weights: Table[f64]  # by term
    levels: Table[i32]  # terms in order of rank
    lower_bounds: Table[i64]  # by term: proved, if the levels before it are at their lower bounds

    counters: Counters
    totals: Table[i64]  # by term
    uses: Table[i64]  # by section
    costs: Table[f64]  # by train, without `BUSIEST`
    costly: Table[i64]  # set of trains
    chosen: Table[i32]  # by train: its choice, or NONE
    taken: Table[i32]  # by leg: its route
    times: Grid[i64]  # leg, node

    best_totals: Table[i64]
    best_chosen: Table[i32]
    best_taken: Table[i32]
    best_times: Grid[i64]
    unsaved: Table[i32]  # the trains that may differ from the best plan
    is_unsaved: Table[flag]

    touched: Table[i32]
    stamps: Table[i64]  # by train: the last move that touched it
    old_costs: Table[f64]
    old_chosen: Table[i32]
    old_taken: Table[i32]
    old_times: Grid[i64]

    queue: Table[i32]  # trains that a move has ejected
    wishes: Table[i32]  # by leg: the only route to try, or NONE
    pushes: Table[i64]  # by leg: the least deviation to try
    drawn: Table[i32]
    pick_taken: Table[i32]
    pick_times: Grid[i64]
    lowest: Table[i64]  # by node
    highest: Table[i64]
    trial: Table[i64]


SOLUTION = ("lines", "holds", "totals", "uses", "costs", "costly", "chosen", "taken", "times")
