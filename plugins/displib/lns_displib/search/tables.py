"""All that a kernel can see. Kernels take a `State`, named `s`, as their first argument.

Operations are numbered through all trains. Each train begins with a *source* of our own, which holds nothing
and leads to its entry. A *key* is an event's time, followed by its rank within that second, so that keys give
the order of a plan's list.
"""

from lns_yard.extend import Record, Rng, Score, Table, Tables, f64, flag, i32, i64

NONE = -1
SHIFT = 24  # a key's bits for the rank
STEP = 2  # between ranks. An odd key stands between two events, until it is given a time.
NEVER = 1 << 62
MOST_RUINED = 48  # trains in one move, counting repeats


class Operation(Record):
    train: i32
    first_successor: i32
    end_successor: i32
    first_usage: i32
    end_usage: i32
    first_delay: i32
    end_delay: i32
    duration: i64
    earliest: i64
    latest: i64
    to_go: i64  # this and the next two are as in `Outlook`
    due: i64
    least_cost: f64


class Delay(Record):
    threshold: i64
    coeff: i64
    increment: i64


class Usage(Record):
    """An operation's use of a resource, and its neighbours in that resource's order."""

    operation: i32
    train: i32
    resource: i32
    before: i32
    after: i32
    release: i64


class Resource(Record):
    """Its rows of `holders`."""

    first: i32
    end: i32


class Holder(Record):
    usage: i32
    operation: i32


class Event(Record):
    """The start of an operation."""

    key: i64
    until: i64  # the key of its end
    cost: i64
    stamp: i64  # the last move that saved it
    previous: i32
    next: i32
    is_on_path: flag
    is_open: flag  # the path is ruined from here to `next`, and `until` is only the earliest end
    is_new: flag  # it has a place in the order, and no time yet
    is_queued: flag


class Train(Record):
    source: i32
    exit: i32
    kept: i32  # its entry, if that holds track at a fixed time; or else its source
    open: i32  # the operation at which it is ruined, or NONE
    is_unsaved: flag  # it may differ from the best plan
    rate: f64  # the least that a second of delay costs
    least_cost: f64
    cost: i64
    stamp: i64  # the last move that changed it
    old_cost: i64
    pushed_at: i64  # the earliest time at which this move has made it later
    ruined_stamp: i64
    promise: f64  # while it is ruined: the least that its insertion adds to the total


class Totals(Record):
    cost: i64
    old_cost: i64
    best_cost: i64
    move: i64
    missing: i64  # trains that have never been inserted
    failures: i64  # of the construction, so far
    promises: f64
    hope: f64  # what those who waited for the ruined trains may still gain
    saved: i64  # this and the rest count the rows in use of a table
    journal: i64
    touched: i64
    unsaved: i64
    loose: i64
    ruined: i64
    heap: i64
    labels: i64


class Rules(Record):
    usual_duration: i64
    cluster_trains: i64
    ejections: i64
    window_before: f64
    window_after: f64


class Insertion(Record):
    """The job of the label search."""

    train: i32
    target: i32
    bound: i64  # the key at which the target ends
    number: i64
    budget: f64
    reach: i64  # in seconds, the most by which it may take the place of an earlier train
    push_weight: f64
    slack_share: f64  # of another train's slack, what is taken to be free
    is_thorough: flag


class Interval(Record):
    """A place in the order of all the resources of an operation. Keys bound it, and times price it."""

    begin: i64
    end: i64
    onward: i64  # where the search for the next one starts
    ready: i64
    free_until: i64  # to leave later pushes `victim`
    limit: i64  # to leave later pushes a train beyond its latest start
    victim: i32


class Label(Record):
    operation: i32
    parent: i32
    depth: i32
    victim: i32
    pushed: i32  # the last train that its path has pushed
    closed_before: i32  # the label of the same operation that was expanded before it
    push: i64  # by how much
    time: i64
    position: i64  # it comes just after the event with this key
    end: i64
    free_until: i64
    limit: i64
    cost: f64


class Closed(Record):
    """The last label of an operation that was expanded, and in which insertion."""

    insertion: i64
    label: i32


class Queued(Record):
    priority: i64
    member: i64


class Change(Record):
    """A usage that went into the order at this row of `holders`, or out of it."""

    usage: i32
    row: i32
    is_added: flag


class SavedEvent(Record):
    operation: i32
    previous: i32
    next: i32
    is_on_path: flag
    is_open: flag
    key: i64
    until: i64
    cost: i64


class State(Tables):
    """One worker's search."""

    rules: Rules
    operations: Table[Operation]
    successors: Table[i32]
    delays: Table[Delay]

    totals: Totals
    trains: Table[Train]
    events: Table[Event]  # by operation
    usages: Table[Usage]
    resources: Table[Resource]
    holders: Table[Holder]  # each resource's usages, in order
    order: Table[i32]  # the trains, as the construction takes them

    best_keys: Table[i64]  # by operation; NEVER off its path
    unsaved: Table[i32]

    saved: Table[SavedEvent]
    journal: Table[Change]
    touched: Table[i32]
    loose: Table[i32]  # events that may now start earlier
    ruined: Table[i32]

    rng: Rng
    score: Score
    insertion: Insertion
    interval: Interval
    labels: Table[Label]
    closed: Table[Closed]  # by operation
    heap: Table[Queued]
    path: Table[i32]  # operations to lay
    positions: Table[i64]  # and their keys


SOLUTION = ("totals", "trains", "events", "usages", "resources", "holders", "order")
