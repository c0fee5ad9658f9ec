"""The tables of the pricing problem. Kernels take a `Pricing`, named `p`, as their first argument.

A train's *place* is its position in its convoy. A *way* is one departure for each train of a *block*, which
is a part of a convoy that stays coupled. A *service* is a mask of the two kinds of maintenance.
"""

from lns_yard.kernels.tables import Grid, Record, Table, Tables, f64, f64x2, flag, i16, i32, i64

NONE = -1
SERVICE_COUNT = 4


class Rules(Record):
    """The instance's parameters, and the settings of the present sweep."""

    uncovered_cost: f64
    reuse_cost: f64
    dwell_cost: f64
    rates: f64x2  # what each km and each second costs that is left at a maintenance
    least_turnaround: f64
    assembled_time: f64
    relaxed: flag
    crowding: f64  # what each pick of a departure adds to its `reluctance`
    most_departures: i64  # that a train may choose from, the next ones
    most_labels: i64
    thins: flag  # whether a front that is too large loses labels, rather than being coarsened


class Totals(Record):
    """The rows in use, and the outcome of a sweep."""

    nodes: i64
    labels: i64
    draft: i64
    legs: i64
    bound: f64


class Dwell(Record):
    """The stay on the platform at one end of a leg, in seconds."""

    ideal: f64
    longest: f64
    least: f64
    best: f64  # the nearest to the ideal that is allowed
    coupling: f64  # the time for leaving its joint arrival, or for being joined to its joint departure
    forced_cost: f64  # the least that this stay costs unless the train turns round on the platform


class Train(Record):
    time: f64
    later: i32  # the number of departures that are not before it
    feeder: i32  # its linked departure
    reuse: i32
    start: i32  # its row of `away`
    first_day: i32
    convoy: i32
    place: i32
    first_node: i32
    may_stay_on_platform: flag
    price: f64
    bond: f64  # what each coupling that it keeps earns back


class Departure(Record):
    time: f64
    needs: f64x2  # the distance and time that a unit must leave with
    fed: i32  # its linked arrival
    bond: f64
    surcharge: f64  # the rise of its price during the sweep
    reluctance: f64  # varies the legs that are picked, and is no part of their cost


class Fleet(Record):
    group: i32
    full: f64x2  # the reserves after maintenance
    fullest: f64x2


class Access(Record):
    """The platforms for one fleet at one arrival or departure."""

    cost: f64  # infinite if it cannot be covered
    platforms: i32  # a row of `share_a_platform`


class Convoy(Record):
    """The trains of one lone or joint arrival, or one initial train."""

    units: i32
    first_block: i32  # each train alone, in order of place, and then the blocks of several
    end_block: i32


class Block(Record):
    units: i32
    first_way: i32  # the ways for its size, the latest first
    end_way: i32


class Node(Record):
    """A train in one condition. Those of one train form a linked list."""

    train: i32
    fleet: i32
    dbm: f64
    tbm: f64
    own: flag
    price: f64
    successor: i32  # in the list


class Member(Record):
    """One train of a leg. A leg is a row of these, filled up with rows whose train is NONE.

    The record has no padding, so that equal legs have equal bytes.
    """

    train: i32
    fleet: i32
    departure: i32
    service: i16
    own: i16
    dbm: f64
    tbm: f64


class Label(Record):
    """One way for a unit to go on: what it needs for that, and the remaining reduced cost."""

    dbm: f64
    tbm: f64
    cost: f64
    wasted: i64  # the kinds of maintenance on the way, at which the unit pays for what it has left


class Span(Record):
    first: i32
    end: i32


class Offer(Record):
    """The least reduced cost of a train's chains by one departure and service, and the node they start at."""

    alone: f64
    coupled: f64  # without what its block pays and earns as a whole
    share: f64  # its least share of that
    alone_node: i32
    coupled_node: i32


class Candidate(Record):
    """A way that a block could be given."""

    way: i32
    service: i32
    cost: f64
    score: f64


class Network(Tables):
    """The packed instance."""

    rules: Rules
    trains: Table[Train]
    departures: Table[Departure]
    arriving: Table[Dwell]  # by train
    leaving: Table[Dwell]  # by departure
    fleets: Table[Fleet]
    entries: Grid[Access]  # train, fleet
    exits: Grid[Access]  # fleet, departure
    share_a_platform: Grid[flag]
    away: Grid[f64]  # start, fleet and service: the least time until a platform is reached
    last_days: Grid[i32]  # departure, service: the last day on which a maintenance can begin
    convoys: Table[Convoy]
    convoy_trains: Grid[i32]  # convoy, place
    blocks: Table[Block]
    block_places: Grid[i32]
    ways: Grid[i32]
    way_fits: Grid[flag]  # way, service: whether the facilities are long enough


class Pricing(Network):
    """One sweep's prices, working tables and results."""

    departure_prices: Grid[f64]  # compatibility group, departure
    day_prices: Table[f64]
    totals: Totals
    nodes: Table[Node]
    fronts: Grid[Span]  # train, fleet: its rows of `labels`
    labels: Table[Label]
    draft: Table[Label]  # the front being built
    offers: Grid[Offer]  # place; departure and service
    offered: Table[flag]  # by place
    cheapest_day: Table[f64]  # by day: the lowest price from the present convoy's arrival until then
    fleet_nodes: Table[i32]
    candidates: Table[Candidate]
    legs: Grid[Member]


class Legs(Tables):
    """Some legs, and what `appraise_legs` finds for each of their trains."""

    members: Grid[Member]
    dwell_costs: Grid[f64]
    in_time: Grid[flag]
