"""All that a kernel can see. Kernels take a `State`, named `s`, as their first argument."""

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.rng import Rng
from lns_yard.kernels.tables import Grid, Record, Table, f64, flag, i16, i32, i64
from lns_yard.kernels.timelines import Timelines

INFINITY = 1e30
JOURNAL = 4096


class Rules(Record):
    slots: i64  # a time falls on the slot `time % slots`
    epsilon: i64
    retimings: i64
    noise: f64
    thrift: f64  # the price of crowding, in services
    balancing: flag
    enough: i64  # the number served at which to stop


class Pool(Record):
    units: i64
    budget: i64
    minutes: f64  # of all its units
    used: i64
    committed: i64  # the least that the services now served could use
    rate: f64  # the price of a minute that counts against the budget


class Step(Record):
    """A step of one option. The row after an option's last step holds the window of its departure."""

    earliest: i64
    latest: i64
    work: i64
    longest: i64
    first_use: i32
    end_use: i32
    first_pause: i32
    end_pause: i32


class Use(Record):
    """A resource of a step."""

    pool: i32
    releases: flag
    since: i32  # the number of the step that took it


class Pause(Record):
    begin: i64
    end: i64


class Option(Record):
    first_step: i32
    steps: i32
    allowed: flag


class Service(Record):
    begin: i64
    end: i64
    first_option: i32
    end_option: i32
    first_near: i32  # in `near`: the services that may be in the yard with it
    end_near: i32
    needed: flag
    possible: flag


class Totals(Record):
    served: i64
    missing: i64  # needed and not served
    overload: i64  # unit-minutes
    crowding: f64  # the sum of each minute's load squared, over the units
    entries: i64
    hot: i64
    penalised: i64
    best: i64  # the number served in the best valid plan, or NONE


class Stretch(Record):
    pool: i32
    begin: i64
    end: i64


class Change(Record):
    service: i32
    option: i32


class State(Timelines):
    """One worker's search. The timelines say who holds a pool, and `loads` how many do."""

    rules: Rules
    services: Table[Service]
    near: Table[i32]
    options: Table[Option]
    steps: Table[Step]
    uses: Table[Use]
    pauses: Table[Pause]
    counts: Grid[flag]  # pool, slot: whether it counts against the budget
    least: Grid[i64]  # service, pool: the least that it uses

    totals: Totals
    pools: Table[Pool]
    loads: Grid[i16]
    chosen: Table[i32]  # by service: its option, or NONE
    times: Grid[i64]  # service, step
    best_chosen: Table[i32]
    best_times: Grid[i64]

    rng: Rng
    score: Score
    journal: Table[Change]
    saved_times: Grid[i64]
    hot: Table[Stretch]  # where a pool may be overloaded
    penalties: Grid[i16]  # pool, slot: how often this move has found it overloaded
    penalised: Table[Stretch]
    prices: Grid[f64]  # pool, minute of a stay: summed up to it
    before: Table[f64]
    after: Table[f64]
    queue: Table[i32]
    parents: Grid[i32]  # step, minute of a stay: when it began, if it ends then
    trial: Table[i64]


SOLUTION = ("lines", "holds", "pools", "loads", "chosen", "times")
