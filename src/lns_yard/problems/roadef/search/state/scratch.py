"""The rows that the router and the moves work in. Nothing here outlives a move, but for `Guidance`."""

from lns_yard.kernels.tables import Record, f64, f64x2, flag, i32, i32x2, i64

# Why routing failed. The first two come with the half that failed.
NO_PLATFORM, NO_PATH, NO_PARKING, NO_REASON = range(4)
# How a label came about: at its platform, by a move, by riding with a sibling, or at the horizon's edge.
AT_PLATFORM, MOVED, RIDING, AT_EDGE = range(4)
MEMOS = 256  # a power of two
POOL = 256  # routes that one sub-MIP can choose from


class Guidance(Record):
    """The settings of the current phase, with prices in units of cost."""

    routing: flag
    frozen_matching: flag
    unrouted_allowed: flag
    unrouted_price: f64
    effort_price: f64
    hint_reward: f64  # for a pair to which the chain LP sends a whole train
    route_noise: f64
    match_noise: f64
    transfer_chance: f64
    widening_chance: f64
    probe_limit: i64
    neighbours: i64
    ejections: i64
    margin: f64  # what routing is expected to add to the estimate of a new pair
    stabling_window: i64  # only trains that arrive this close to the horizon's end may stay to it
    final_zone: i64  # the zone in which trains may stay to the end
    agenda: i64  # rows of `agenda` in use
    sweep: i64  # counts the draws, which wander along the horizon so that their rows stay cached


class Request(Record):
    """A pair that a move wants to route."""

    arrival: i32
    departure: i32
    units: i32
    services: i32
    estimate: f64  # of the change in cost and guidance, if it is routed at its best
    dwell_bound: f64
    knock_on: f64  # the change expected further down its linked chains
    rank: f64


class Proposal(Record):
    """The move being built."""

    number: i64
    requests: i64
    served: i64  # how many of the requests have had their turn
    candidates: i64
    ruined: i64
    returning: i64  # linked departures whose arrival may need a new condition
    ejections: i64
    routings: i64  # how many more the move may try


class Visit(Record):
    """A stay on one platform that a call would like to have, with its two moves."""

    bank: i32
    place: i32
    bit: i64  # the place as a mask
    dwell: i32
    fixed: i32  # the corridor over the call's sequence
    fixed_time: i32
    shunting: i32  # the corridor to or from a parking place, or NONE
    shunting_time: i32
    suspects: i32  # rows of `suspects` in use


class Window(Record):
    """The part of the plan that a sub-MIP decides anew."""

    time: i64
    slots: i64
    offers: i64
    orders: i64
    wanted_slots: i64
    wanted_offers: i64


class Offer(Record):
    """One route, or none, for one of the window's itineraries."""

    slot: i32
    key: i64  # equal for routes that are the same near the window
    cost: f64
    chosen: flag


class Job(Record):
    """The request being routed, and the best answer so far."""

    arrival: i32
    departure: i32
    units: i32
    length: i32
    services: i32
    service_time: i32x2
    dwell_price: f64
    labels: i32
    probes: i32
    blocks: i32
    probes_left: i32
    best_cost: f64
    number: i64  # tells this job's memos from older ones
    best_labels: i32x2
    best_place: i32
    failure: i32
    failed_half: i32
    blocker: i32  # an itinerary that holds a parking place which the job wanted


class Half(Record):
    """One end of the job. The outbound half is the inbound half with time running backwards."""

    call: i32  # NONE for an initial train, and for a train that stays to the end
    time: i32
    ideal_dwell: i32
    least_dwell: i32
    most_dwell: i32
    sibling: i32  # a routed itinerary of the same joint
    spare_length: i32  # platform left for the members of the joint that are still to be routed
    first_root: i32
    end_root: i32
    ride: i32
    ends: i32  # the labels that have reached the bank being tried
    cheapest_end: f64
    least_cost: f64  # the least that leaving the platform on its own can cost
    reached: flag


class Label(Record):
    """Places of one bank that a half can be in from `time` on, and how it gets there."""

    places: i64
    sources: i64  # the parent's places from which the move starts
    cost: f64
    kind: i32
    half: i32
    parent: i32
    depth: i32  # stays between this one and the half's end of the itinerary
    bank: i32
    side: i32
    time: i32
    ready: i32  # `time`, moved past any split or junction
    corridor: i32  # as the train runs it
    start: i32
    first_block: i32  # the rows of its blocked dwells, for a platform
    end_block: i32
    flipped: flag


class Probe(Record):
    """A way off the platform, to be tried after a certain dwell."""

    places: i64
    cost: f64
    price: f64  # the part of the cost that does not depend on the dwell
    half: i32
    root: i32
    way: i32
    dwell: i32
    direction: i32  # in which the dwell is varied next; 0 for both


class BlockedInterval(Record):
    """Dwells, from `first` to `last`, after which some platforms cannot be left by one side."""

    places: i64
    first: i32
    last: i32
    side: i32


class Choice(Record):
    """What one bank offers the job."""

    usable: i64
    untried: i64  # usable places that have not been found full
    estimates: f64x2  # by half: about the least that getting here can cost
    rank: f64


class Memo(Record):
    """An answer of `reachable` that the job has had. Ways to different banks often start alike."""

    key: i64
    job: i64
    sources: i64
    reached: i64
    later: i32
    earlier: i32


class Cut(Record):
    """How one pass divides the links at the near and at the far side of a track group."""

    near_below: i64
    far_below: i64
    far_above: i64
