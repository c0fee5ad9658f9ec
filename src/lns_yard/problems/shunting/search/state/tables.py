"""The state of the search.

A solution is a set of *tokens*: one for each stay, operation and departure. A token holds what was decided
for it, and a key. Times are no decision: they follow from playing the tokens in the order of their keys.
"""

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.rng import Rng
from lns_yard.kernels.tables import Grid, Record, Table, f64, flag, i32, i64
from lns_yard.kernels.timelines import Timelines

ARRIVE, SHUNT, WORK, DEPART = range(4)
LEFT, RIGHT = 0, 1
FRESH = -1e18
"""The key of a token that is yet to be given its place in time."""
FREE = -2
"""Of a lock: it does not bind."""
FIXED, BEFORE, AFTER, COMING, GOING = range(5)
"""A platform's hold stretches to the train's coming, or to its departure time. The hold on its far end lies
at that very moment."""
THROUGH, TURNING = 1, 2
SORES = 12
MOST_RUINED = 8


class Rules(Record):
    arrivals: i64
    units: i64
    operations: i64
    parts: i64
    places: i64  # tracks, and then platforms
    stays: i64  # tokens for each unit's stays, which those for its operations follow
    min_stay: i64
    coupling_time: i64
    uncoupling_time: i64
    start_up: i64
    now: i64
    travel: i64  # a usual time for a movement
    grid: i64  # round times are multiples of this
    first_time: i64
    locks_target: flag  # a train counts on its target track from the moment when it sets off
    for_evaluator: flag  # pieces are joined only if they came by one end, and while nothing else moves there
    ordered: flag
    protection: flag
    charge_all: flag
    has_roster: flag
    has_closures: flag
    pins: i64
    held_cost: f64
    coupling_cost: f64
    move_cost: f64
    second_cost: f64
    change_cost: f64
    platform_cost: f64
    no_parking_cost: f64
    reversal_cost: f64
    driving_cost: f64
    fixed_cost: f64  # of passing trains that are pinned
    tolerance: f64  # costs that differ by less are equal


class Guidance(Record):
    lift: f64  # multiplies the cost of shunting, so that delays and cancellations weigh less for a while
    fault_price: f64
    least_price: f64
    most_price: f64
    price_step: f64
    focus: f64
    mends: i64
    frozen_matching: flag
    frozen_parking: flag
    frozen_routing: flag
    quickest_paths: flag
    breaks_ties: flag  # the cost stays as it is, and the annealing is on `Account.ties`


class Make(Record):
    length: i64  # centimetres
    types: i64  # a bit for each class of type
    pace: i32  # a rank
    reversal: i32


class Unit(Record):
    arrival: i32
    kind: i32
    reversal_extra: i32
    planned: i32
    most_stays: i32
    is_pinned: flag  # its slot, and the cut on its left


class Task(Record):
    duration: i64  # 0 if there is none
    cost: f64


class Lock(Record):
    """On a piece's operation. A track of NONE keeps it cancelled."""

    track: i32
    crew: i32


class Train(Record):
    """An arrival with its units, or a departure with its slots."""

    time: i64
    key: f64  # the usual key of its token
    cancel_cost: f64
    delay_cost: f64
    first: i32
    last: i32  # exclusive
    platform: i32  # NONE for stock
    track: i32  # of stock; NONE for any
    token: i32
    end_token: i32
    cut_end: (
        i32  # unless NONE, it is cut only if it came by this end, and only one unit at a time from the other
    )


class Slot(Record):
    """A position in a departure."""

    departure: i32  # as a train
    kind: i32
    only_unit: i32


class Track(Record):
    length: i64
    types: i64
    parking: flag
    reversing: flag


class Crew(Record):
    begin: i64
    end: i64
    facility: i32  # the line of a facility that services `most_units` at once, or NONE
    most_units: i32


class Span(Record):
    first: i32
    last: i32  # exclusive


class Path(Record):
    """An arrival's times count from leaving its platform."""

    duration: i64
    stop: i64  # on an arrival's platform
    lead: i64  # the part of `stop` in which the train is under way
    standing: i64  # the part of `duration` in which a departure stands on its platform
    wait: i64  # the part of that which a pinned departure waits
    halts: i64  # how long a pinned movement waits on the way
    longest: i64
    types: i64
    may_wait: flag  # on its platform
    reversals: i32
    turns: i32  # how often the train's own time for reversing is added
    leaves: i32
    first_claim: i32
    end_claim: i32
    end_visit: i32  # the claims up to here are on tracks


class Claim(Record):
    """A hold, from the start of a movement. Each turn adds the train's time for reversing."""

    begin: i64
    end: i64
    margin: i64
    begin_turns: i32
    end_turns: i32
    part: i32  # tracks come first
    stretch: i32
    visit: i32


class Passer(Record):
    entry: i64
    exit: i64
    dwell: i64
    delay_cost: f64
    first: i32  # in `passer_paths`
    last: i32


class Run(Record):
    passer: i32
    path: i32
    start: i64


class Role(Record):
    kind: i32
    owner: i32  # a unit, or a departure
    number: i32  # of the stay or the operation
    train: i32


class Token(Record):
    key: f64
    aim: i64  # not before this time; for a departure, not after it. NONE for no wish.
    track: i32
    end: i32
    stay: i32  # of an operation; NONE if it is cancelled
    way: i32  # the path or the crew that it prefers, or NONE
    pushy: flag  # passing trains give way to it
    skipped: flag


class Piece(Record):
    """One for each unit. The last three fields are used only for a piece's `head`, its leftmost unit."""

    slot: i32
    cut: flag  # on its left, even where the matching does not ask for it
    head: i32
    units: i32
    stays: i32
    departure: i32


class Bill(Record):
    """What a train costs whatever the times. `soft` is the cost of shunting."""

    hard: f64
    soft: f64
    pieces: i32


class Event(Record):
    """A token as it was played. A pin is an event that must come about."""

    usable: i64  # a mask of the paths from `first_path` on
    entry: i64
    start: i64
    finish: i64
    token: i32
    kind: i32
    head: i32
    units: i32
    origin: i32
    target: i32
    end: i32
    first_path: i32
    turning: i32  # a mask of the ends by which leaving needs a reversal
    reversal: i32
    way: i32  # the path or the crew; NONE if there was none
    needs_room: flag  # it fits on its target only thanks to the trains that have just left


class Spot(Record):
    """Where a piece is while the tokens are played."""

    since: i64
    free: i64
    serviced: i64  # seconds of operations in this stay
    track: i32
    end: i32
    stay: i32
    worked: flag
    is_stock: flag


class Siding(Record):
    load: i64
    vacated: i64  # the length of the trains that have left since one last came
    clock: i64  # no train comes or goes before this
    hosting: i64  # until when it has an operation
    pieces: i32


class Trip(Record):
    """The movement that is being timed."""

    reversal: i64
    due: i64
    entry: i64
    pushy: flag
    among_moves: flag
    among_trains: flag


class Memo(Record):
    """How a movement would run if it met only passing trains and closures."""

    question: i64
    entry: i64
    start: i64
    path: i32


class Sore(Record):
    """Where the solution has a fault or a delay: two pieces, with the stay of each, and a token."""

    one: i32
    one_stay: i32
    other: i32
    other_stay: i32
    token: i32


class Account(Record):
    hard: f64
    soft: f64
    ties: f64  # decides between equal costs
    faults: i64
    tokens: i64
    sores: i64
    detours: i64
    pins: i64


class Draft(Record):
    """The move that is being made."""

    touched: i64
    leader: i64  # the piece to whose last track the others of its departure come
    stay: i64
    key: f64
    ruined: i64  # how many arrivals
    recreating: i64  # the arrival at which all moves begin, or NONE
    mending: flag
    reshaped: flag
    passing_cost: f64
    epoch: i64  # names the passing trains' present times
    epochs: i64


class State(Timelines):
    """The lines are: each part for movements, each part for passing trains and closures, each track's
    closures, the facilities, and the crews."""

    rng: Rng
    score: Score
    rules: Rules
    guidance: Guidance
    units: Table[Unit]
    unit_makes: Table[Make]
    tasks: Grid[Task]
    locks: Grid[Lock]
    trains: Table[Train]
    train_makes: Table[Make]
    slots: Table[Slot]
    tracks: Table[Track]
    crews: Table[Crew]
    kinds: Table[Span]  # in `members`: the units of each type
    hosts: Table[Span]  # in `members`: the tracks for each operation
    staff: Grid[Span]  # in `members`: the crews, by operation and track
    members: Table[i32]
    families: Grid[Span]  # of paths, by pace and origin, and by end of a track or platform
    paths: Table[Path]
    claims: Table[Claim]
    passers: Table[Passer]
    passer_paths: Table[i32]
    roles: Table[Role]
    pins: Table[Event]  # by token; `token` is NONE where there is none

    tokens: Table[Token]
    pieces: Table[Piece]
    makes: Table[Make]
    jobs: Grid[Task]
    holders: Table[i32]  # the unit in each slot
    bills: Table[Bill]
    order: Table[i32]
    runs: Table[Run]
    events: Table[Event]
    sores: Table[Sore]
    detours: Table[Run]
    account: Account

    kept_tokens: Table[Token]
    kept_pieces: Table[Piece]
    kept_makes: Table[Make]
    kept_jobs: Grid[Task]
    kept_holders: Table[i32]
    kept_bills: Table[Bill]
    kept_events: Table[Event]
    kept_sores: Table[Sore]
    kept: Account

    best_tokens: Table[Token]
    best_pieces: Table[Piece]
    best_runs: Table[Run]
    best_events: Table[Event]
    best_detours: Table[Run]
    best: Account  # it has a fault until there is a valid plan

    saved_tokens: Table[Token]
    saved_pieces: Table[Piece]
    saved_jobs: Grid[Task]
    saved_holders: Table[i32]

    draft: Draft
    ruined: Table[i32]
    touched: Table[i32]
    is_touched: Table[flag]
    lined_up: Table[i32]
    old_runs: Table[Run]
    rows: Grid[i32]
    sidings: Table[Siding]
    spots: Table[Spot]
    trip: Trip
    memos: Table[Memo]
