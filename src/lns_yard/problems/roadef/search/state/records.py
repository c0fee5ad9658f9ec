"""The rows of the packed instance and of the search state. Times are seconds and lengths millimetres.

Arrivals, initial trains and departures are all *calls*, numbered so that a fleet's calls follow each other
in time order and the members of a joint are adjacent. Arrivals and initial trains come first.
"""

from lns_yard.kernels.tables import Record, f64, f64x2, flag, i8, i16, i16x2, i32, i32x2, i64

NONE = -1
INFINITY = 1e18
NEVER = 1 << 30
FREE = -2  # of a departure: any will do

INBOUND, OUTBOUND = 0, 1  # the two halves of an itinerary: from its arrival, and to its departure
DISTANCE, TIME = 0, 1  # the two types of maintenance; as masks of *services* they are 1 and 2
BOTH_SERVICES = 3
PLATFORMS, TRACKS, YARD, OUTSIDE = 0, 1, 2, 3  # kinds of bank
FIXED, SHUNTING = 0, 1  # kinds of move at a platform: over a call's sequence, or to or from a parking place
# The kinds of change to a start plan, as bits. The last is another stay for a split or a junction.
TIME_CHANGE, PARKING_CHANGE, PLATFORM_CHANGE, DEPARTURE_CHANGE, COUPLING_CHANGE = 1, 2, 4, 8, 16

MATCHING_WORK = 3  # of one step of a move before it routes, where one of the router's is 1
HINTS = 3  # for each call
STAY_SHIFT = 12  # stays are filed in buckets of 2**12 s


class Rules(Record):
    """The instance's parameters and sizes."""

    end: i64
    now: i64  # the end of a pinned past
    days: i64
    arrivals: i64
    platform_banks: i64
    initial_depths: i64
    legs: i64  # rows for one itinerary in the tables of stays and of moves
    junction_time: i64
    disjunction_time: i64
    reversal_time: i64
    assembled_time: i64
    min_stay: i64
    max_dwell: i64
    longest_stop: i64  # idle, on a place without parking
    bars_parking: flag  # there is such a place
    uncovered_cost: f64
    coupling_cost: f64x2  # by half: a disjunction, a junction
    reserve_cost: f64x2  # by type of maintenance
    platform_cost: f64
    dwell_cost: f64
    reuse_cost: f64
    cost_per_event: flag
    prices_changes: flag
    steering_unit: f64  # guidance is a share of this
    tolerance: f64  # costs that differ by less are equal
    lead: i64  # added to the time of a pass, so that no bucket has a negative number
    steps_per_bucket: i64
    stays_per_bucket: i64


class Category(Record):
    """A series of units."""

    length: i32
    group: i32
    full: f64x2  # the reserves after maintenance
    service_time: i32x2
    longest_facility: i32x2
    shortest_trip: i32  # from a platform to a parking place


class Condition(Record):
    """A unit as it enters the station: what it is, and the distance and time that it may still run."""

    category: i32
    reserve: f64x2


class Call(Record):
    """An arrival, an initial train or a departure."""

    time: i32
    ideal_dwell: i32
    max_dwell: i32
    joint: i32  # the first member of its joint; itself if it is alone
    joint_end: i32
    link: i32  # the linked departure or arrival
    rival: i32  # the next joint in a ring of those whose sequences cross; NONE if it is in none
    rivals_allowed: i32  # how many others of that ring can be covered beside this one
    reuse: i32  # the preferred partner; of several arrivals, a departure names one
    fleet: i32  # calls of different fleets can never be matched
    max_length: i32  # of the platforms that imposed traffic leaves open; NONE if there is none
    place: i32  # where an initial train stands
    depth: i32  # and how far from side A
    since: i32  # `time`, unless a pinned past has left it standing: then when its whole convoy was in
    entered: i32  # when it came in itself
    side: i32  # by which its convoy did; NONE for a true initial train
    coupled: i32  # when that convoy was last added to
    track_mate: i32  # the next in a ring of those that share its track in a yard; NONE if there are none
    served: i32  # the services that it had in that past
    served_here: i32  # those of them that it had where it stands
    arrives: flag  # its first stay is on the platform of its arrival
    is_flipped: flag  # its convoy stands in the opposite order to that of the calls
    is_pinned: flag  # its itinerary may not change
    bound_units: i32  # of the itinerary that must begin with it, for a pinned sibling; 0 for any
    bound_departure: i32  # of that itinerary, or FREE
    penalty: f64  # for leaving it out, which it cannot be
    first_approach: i32
    end_approach: i32
    nearest: i32  # the partner that is closest in time
    partners: i32  # how many there are, from `nearest` away from this call
    near_partners: i32  # how many of those are worth most of the draws
    front: i32x2  # the first and the last of the platforms that it prefers
    needs: f64x2  # the reserves that a departure uses up


class Bank(Record):
    """Parallel places. Bit i of a mask is place `first_place + i`."""

    kind: i32
    first_place: i32
    places: i32
    shortest: i32
    turn_time: i32x2  # by side: the shortest reversal that clears its own move in; NEVER at a dead end
    parking: i64  # the places on which a train may stand for any time


class Place(Record):
    """A platform, single track, facility or yard."""

    bank: i32
    length: i32
    capacity: i32
    service: i32
    first_bucket: i32  # of its load profile, for a yard


class Group(Record):
    """A track group and its buckets of passes."""

    travel: i32
    headway: i32
    shift: i32
    first_bucket: i32
    first_slot: i64
    bucket_size: i32


class Hop(Record):
    """One track group of a corridor. A *fan* is a bundle as seen from the group."""

    group: i32
    offset: i32
    heading: i32  # the side by which it is entered
    entry_fan: i32
    exit_fan: i32
    mirrors: flag  # the two fans number their links in opposite directions


class Fan(Record):
    """The links of a bundle, and where its row of `lanes` starts."""

    links: i64
    first_lane: i64


class Lane(Record):
    """The links of a fan on either side of one gate."""

    below: i64
    above: i64


class Corridor(Record):
    """A move without a stop, from one side of a bank to one side of another."""

    bank: i32x2  # origin, target
    side: i32x2
    first_hop: i32
    hops: i32
    duration: i32
    reverse: i32
    front: i32x2  # the first and the last platform that could take it without crossing the throat
    flips: flag


class Way(Record):
    """Corridors, listed in `way_corridors`, with a short stop between each two."""

    first: i32
    corridors: i32
    effort: i32
    duration: i32  # with the shortest stops


class Span(Record):
    """A range of rows."""

    first: i32
    end: i32


class Itinerary(Record):
    """Adjacent units that stay coupled from their arrival to their departure or to the horizon's end.

    It is stored at the number of its first arrival, its *slot*. With no stays it is matched but unrouted.
    """

    arrival: i32
    departure: i32
    units: i16
    stays: i16
    split: i16  # the stay at which it parts from the rest of its joint arrival
    join: i16  # the stay at which it meets the rest of its joint departure, counted from the last
    length: i32
    services: i32
    service_stay: i32x2
    service_day: i32x2
    platform_cost: f64  # dwell and preference: what a better route could save
    unit_cost: f64  # maintenance, less the reuses that it keeps
    effort: i32
    changes: i32  # its kinds of change, if those are priced


class Stay(Record):
    """Time on one place. Closures and the stays of pinned trains have no owner."""

    begin: i32
    end: i32
    depth: i32  # sorts the trains on a track from side A to side B
    length: i32
    owner: i32
    place: i32
    units: i32
    side_in: i8  # NONE for an initial train
    side_out: i8  # NONE at the horizon's end
    closure: flag


class Company(Record):
    """With which joint a stay that is being tried begins or ends."""

    member: i32  # its own call in that joint, or NONE if it moves alone
    flipped: flag  # the joint stands in the opposite order to that on its platform


class Movement(Record):
    """Move i leads to stay i, and the last one out of the station. The gates are a row of `links`."""

    time: i32
    corridor: i32


class Pass(Record):
    """A train in a track group. Gates are counted from 0 along each side."""

    time: i32
    owner: i32
    gate: i16x2
    heading: i8
    move: i16


class Reservation(Record):
    """What a call holds until its pair is routed. The gates are rows of `reserved_links`."""

    is_held: flag
    has_stay: flag
    corridor: i32x2  # by kind of move
    time: i32x2


class Step(Record):
    """A change in a yard's load."""

    time: i32
    change: i32


class LoadBucket(Record):
    """A yard during one bucket: the load as it starts, and the most that its steps add to that."""

    load: i32
    rise: i32
    steps: i32


class Penalty(Record):
    """What the guidance adds to the cost of one call."""

    bonus: f64  # for being covered
    unrouted_penalty: f64  # for being matched but unrouted
    failure_rate: f64  # how often routing failed at this call, lately


class Hint(Record):
    """A partner that the chain LP gives a call, with the share of a train that it sends there."""

    partner: i32
    flow: f64


class Entry(Record):
    """A line of the journal."""

    kind: i32
    index: i32


class Totals(Record):
    """The running totals."""

    cost: f64  # the objective, counting unrouted itineraries as if they were routed at their best
    change: f64  # of cost and guidance together, since the move began
    unrouted: i64
    reserved: i64
    entries: i64
    saved_routes: i64
    overflow: flag  # a bucket was full, so the itinerary being laid must be refused
    stays_full: flag  # such a bucket has been full since they were last enlarged
    steps_full: flag
    passes_full: flag
    work: i64
    blocker: i64  # the stay that caused the last refusal
    later: i64  # the least delay that takes the last move tried out of some other move's headway
    earlier: i64
