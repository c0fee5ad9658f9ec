"""The state of the search.

A solution is a priority list of *activities*: one for each stay, operation and departure. An activity holds
what was decided for it, and a priority, which is about a time. Times are no decision: the decoder schedules
the activities one by one, the lowest priority first, and each becomes an `Event`.
"""

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.rng import Rng
from lns_yard.kernels.tables import Grid, Record, Table, f64, flag, i32, i64
from lns_yard.kernels.timelines import Timelines

ARRIVE, SHUNT, WORK, DEPART = range(4)
LEFT, RIGHT = 0, 1
FRESH = -1e18
"""The priority of an activity that is yet to be given its place in time."""
FREE = -2
"""Of a lock: it does not bind."""
FIXED, BEFORE, AFTER, COMING, GOING = range(5)
"""A platform's hold stretches to the train's coming, or to its departure time. The hold on its far end lies
at that very moment."""
THROUGH, TURNING = 1, 2
MOST_CONFLICTS = 12
MOST_RUINED = 8


class Rules(Record):
    """The instance's sizes, times and weights."""

    arrivals: i64
    units: i64
    operations: i64
    parts: i64
    places: i64  # tracks, and then platforms
    stays: i64  # activities for each unit's stays, which those for its operations follow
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
    """The settings of the present phase, and the adaptive penalty weight."""

    shunting_weight: (
        f64  # multiplies the cost of shunting, so that delays and cancellations weigh less for a while
    )
    penalty_weight: f64
    least_penalty: f64
    most_penalty: f64
    penalty_growth: f64
    focus: f64
    repairs: i64
    frozen_matching: flag
    frozen_parking: flag
    frozen_routing: flag
    quickest_paths: flag
    breaks_ties: flag  # the cost stays as it is, and the annealing is on `CostBreakdown.ties`


class Formation(Record):
    """What coupled units add up to."""

    length: i64  # centimetres
    types: i64  # a bit for each class of type
    pace: i32  # a rank
    reversal: i32


class Unit(Record):
    """One unit of rolling stock."""

    arrival: i32
    kind: i32
    reversal_extra: i32
    planned: i32
    most_stays: i32
    is_pinned: flag  # its slot, and the cut on its left


class Task(Record):
    """The work that a unit or a piece needs of one operation, and the cost of cancelling it."""

    duration: i64  # 0 if there is none
    cost: f64


class Lock(Record):
    """On a piece's operation. A track of NONE keeps it cancelled."""

    track: i32
    crew: i32


class Train(Record):
    """An arrival with its units, or a departure with its slots."""

    time: i64
    priority: f64  # the usual priority of its activity
    cancel_cost: f64
    delay_cost: f64
    first: i32
    last: i32  # exclusive
    platform: i32  # NONE for stock
    track: i32  # of stock; NONE for any
    activity: i32
    end_activity: i32
    cut_end: (
        i32  # unless NONE, it is cut only if it came by this end, and only one unit at a time from the other
    )


class Slot(Record):
    """A position in a departure."""

    departure: i32  # as a train
    kind: i32
    only_unit: i32


class Track(Record):
    """A track on which trains stand."""

    length: i64
    types: i64
    parking: flag
    reversing: flag


class Crew(Record):
    """One shift."""

    begin: i64
    end: i64
    facility: i32  # the line of a facility that services `most_units` at once, or NONE
    most_units: i32


class Span(Record):
    """A range of rows in another table."""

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
    first_blocking: i32
    end_blocking: i32
    end_visit: i32  # the blocking times up to here are on tracks


class BlockingTime(Record):
    """When a movement holds one part, counted from its start. Each turn adds the train's reversing time."""

    begin: i64
    end: i64
    margin: i64
    begin_turns: i32
    end_turns: i32
    part: i32  # tracks come first
    stretch: i32
    visit: i32


class Passer(Record):
    """A passing train."""

    entry: i64
    exit: i64
    dwell: i64
    delay_cost: f64
    first: i32  # in `passer_paths`
    last: i32


class Run(Record):
    """A passing train's path and start."""

    passer: i32
    path: i32
    start: i64


class Role(Record):
    """What an activity stands for. It never changes."""

    kind: i32
    owner: i32  # a unit, or a departure
    number: i32  # of the stay or the operation
    train: i32


class Activity(Record):
    """The decisions for one stay, operation or departure."""

    priority: f64
    wished_time: i64  # not before this time; for a departure, not after it. NONE for no wish.
    track: i32
    end: i32
    stay: i32  # of an operation; NONE if it is cancelled
    way: i32  # the path or the crew that it prefers, or NONE
    has_precedence: flag  # passing trains give way to it
    skipped: flag


class Piece(Record):
    """One for each unit. `units` and `stays` are used only for a piece's `head`, its leftmost unit."""

    slot: i32
    cut: flag  # on its left, even where the matching does not ask for it
    head: i32
    units: i32
    stays: i32
    departure: i32


class TrainCost(Record):
    """What a train costs whatever the times."""

    timetable_cost: f64
    shunting_cost: f64
    pieces: i32


class Event(Record):
    """An activity as the decoder has scheduled it. A pin is an event that must come about."""

    usable: i64  # a mask of the paths from `first_path` on
    entry: i64
    start: i64
    finish: i64
    activity: i32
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
    """Where a piece is during decoding."""

    since: i64
    free: i64
    serviced: i64  # seconds of operations in this stay
    track: i32
    end: i32
    stay: i32
    worked: flag
    is_stock: flag


class Siding(Record):
    """The state of a track during decoding."""

    load: i64
    vacated: i64  # the length of the trains that have left since one last came
    clock: i64  # no train comes or goes before this
    operation_end: i64  # until when it has an operation
    pieces: i32


class Trip(Record):
    """The movement that is being timed."""

    reversal: i64
    due: i64
    entry: i64
    has_precedence: flag
    among_moves: flag
    among_trains: flag


class Memo(Record):
    """How a movement would run if it met only passing trains and closures."""

    memo_key: i64
    entry: i64
    start: i64
    path: i32


class Conflict(Record):
    """Where the solution has a violation, a delay or a cancellation: two pieces, their stays, an activity."""

    one: i32
    one_stay: i32
    other: i32
    other_stay: i32
    activity: i32


class CostBreakdown(Record):
    """The cost of a solution. `timetable_cost` is that of delays and cancellations."""

    timetable_cost: f64
    shunting_cost: f64
    ties: f64  # decides between equal costs
    violations: i64
    activities: i64
    conflicts: i64
    detours: i64
    pins: i64


class Proposal(Record):
    """The move that is being made."""

    touched: i64
    leader: i64  # the piece to whose last track the others of its departure come
    stay: i64
    priority: f64
    robbed: i64  # the departure that has lost a unit to another, or NONE
    ruined: i64  # how many arrivals
    recreating: i64  # the arrival at which all moves begin, or NONE
    repairing: flag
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
    unit_formations: Table[Formation]
    tasks: Grid[Task]
    locks: Grid[Lock]
    trains: Table[Train]
    train_formations: Table[Formation]
    slots: Table[Slot]
    tracks: Table[Track]
    crews: Table[Crew]
    kinds: Table[Span]  # in `members`: the units of each type
    hosts: Table[Span]  # in `members`: the tracks for each operation
    staff: Grid[Span]  # in `members`: the crews, by operation and track
    members: Table[i32]
    families: Grid[Span]  # of paths, by pace and origin, and by end of a track or platform
    paths: Table[Path]
    blocking_times: Table[BlockingTime]
    passers: Table[Passer]
    passer_paths: Table[i32]
    roles: Table[Role]
    pins: Table[Event]  # by activity; `activity` is NONE where there is none

    activities: Table[Activity]
    pieces: Table[Piece]
    formations: Table[Formation]
    jobs: Grid[Task]
    holders: Table[i32]  # the unit in each slot
    train_costs: Table[TrainCost]
    order: Table[i32]
    runs: Table[Run]
    events: Table[Event]
    conflicts: Table[Conflict]
    detours: Table[Run]
    candidate: CostBreakdown

    kept_activities: Table[Activity]
    kept_pieces: Table[Piece]
    kept_formations: Table[Formation]
    kept_jobs: Grid[Task]
    kept_holders: Table[i32]
    kept_train_costs: Table[TrainCost]
    kept_events: Table[Event]
    kept_conflicts: Table[Conflict]
    kept: CostBreakdown

    best_activities: Table[Activity]
    best_pieces: Table[Piece]
    best_runs: Table[Run]
    best_events: Table[Event]
    best_detours: Table[Run]
    best: CostBreakdown  # it has a violation until there is a valid plan

    saved_activities: Table[Activity]
    saved_pieces: Table[Piece]
    saved_jobs: Grid[Task]
    saved_holders: Table[i32]

    proposal: Proposal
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
