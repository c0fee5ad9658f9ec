"""The state of the dispatching search: a list of events, and the times that follow from it."""

from lns_yard.kernels.occupancy import Occupancy
from lns_yard.kernels.tables import Record, Table, f64, flag, i32, i64


class Train(Record):
    """Its event `2 * number` is its entry, and the next is its exit."""

    earliest: i64
    latest: i64
    least_onward: i64  # these two bind a pinned train
    most_onward: i64
    chooses_entry: flag  # its routes begin on more than one edge
    first_route: i32
    end_route: i32


class Route(Record):
    least_dwell: i64
    most_dwell: i64
    duration: i64
    first_edge: i32  # NONE if no order of entry binds it
    first_blocking: i32
    end_blocking: i32


class BlockingTime(Record):
    edge: i32
    since: i32
    begin: i64
    until: i32
    end: i64


class Step(Record):
    """What one train does, as far as its events are laid."""

    route: i32
    start: i64
    onward: i64
    patient: flag  # whether it enters only after all that is laid on its platform, or may use a gap
    laid: i32  # of its two events


class Totals(Record):
    laid: i64  # events at the head of the list
    cursor: i64
    cost: f64
    sum_weight: f64
    makespan_weight: f64
    makespan_first: flag
    best_makespan: i64
    best_sum: i64
    has_best: flag


class State(Occupancy):
    trains: Table[Train]  # in the order of entry
    routes: Table[Route]
    blocking_times: Table[BlockingTime]
    totals: Totals
    events: Table[i32]
    steps: Table[Step]
    delays: Table[i64]  # by place in the list: the ends that the events up to it imply, added up
    kept_events: Table[i32]
    kept_steps: Table[Step]
    kept_delays: Table[i64]
    best_steps: Table[Step]
    undecided: Table[flag]  # by train: whether it takes the route on which it is through first
    times: Table[i64]  # START, ONWARD, FIXED


SOLUTION = ("lines", "holds", "events", "steps", "delays", "kept_events", "kept_steps", "kept_delays")
