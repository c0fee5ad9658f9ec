"""All that a kernel can see. Kernels take a `State`, named `s`, as their first argument."""

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.rng import Rng
from lns_yard.kernels.tables import Grid, Table, Tables, f64, flag, i8, i16, i32, i64
from lns_yard.problems.roadef.search.state import records as r
from lns_yard.problems.roadef.search.state import scratch as w


class Model(Tables):
    """The packed instance. It never changes, and workers share it."""

    rules: r.Rules
    categories: Table[r.Category]
    day_quotas: Table[i32]
    calls: Table[r.Call]
    calls_by_time: Table[i32]
    defaults: Table[r.Condition]  # by arrival: its condition unless its linked departure is covered
    serves: Grid[flag]  # call, category
    preferred: Grid[i64]  # call, bank of platforms
    approaches: Table[i32]  # corridors between the outside and platforms, as the train runs them
    banks: Table[r.Bank]
    places: Table[r.Place]
    admits: Grid[i64]  # category, bank
    facilities: Grid[i64]  # services, bank: the places that offer them all
    groups: Table[r.Group]
    hops: Table[r.Hop]
    fans: Table[r.Fan]
    fan_gates: Grid[i16]  # fan, link
    lanes: Table[r.Lane]
    corridors: Table[r.Corridor]
    corridor_open: Grid[flag]  # category, corridor
    ways: Table[r.Way]
    way_corridors: Table[i32]
    way_open: Grid[flag]  # category, way
    ways_between: Grid[r.Span]  # bank, bank


class Earlier(Tables):
    """The start plan of a replanning run, by slot as in `Solution`. In any other run these are empty."""

    earlier_holders: Table[i32]
    earlier_itineraries: Table[r.Itinerary]
    earlier_places: Table[i32]
    earlier_moves: Table[r.Movement]
    earlier_links: Grid[i8]
    change_prices: Table[f64]  # for one unit, by its kinds of change


class Solution(Tables):
    """The tables that a plan is written from."""

    itineraries: Table[r.Itinerary]  # by slot, then the routes that the journal has saved
    holders: Table[i32]  # by call: the slot that covers it
    stays: Table[r.Stay]  # `rules.legs` rows a slot, a reserved one for each call, then the closures
    moves: Table[r.Movement]  # `rules.legs` rows a slot
    links: Grid[i8]  # move, bundle of its corridor
    assumed: Table[r.Condition]  # by arrival: the condition that its itinerary was planned for


class Occupancy(Tables):
    """What follows from the solution, kept up to date."""

    totals: r.Totals
    inherited: Table[r.Condition]  # by arrival: the condition that its linked departure gives it
    services_on: Table[i32]  # by day
    vacant: Table[i64]  # set of the calls that could be covered and are not
    unrouted: Table[i64]  # set of slots
    stabled: Table[i64]  # set of the arrivals that stay to the end
    passes: Table[r.Pass]
    pass_counts: Table[i16]
    filed: Grid[i32]  # bucket and place: a count, then that many stays
    loads: Table[r.LoadBucket]
    steps: Grid[r.Step]
    reservations: Table[r.Reservation]  # by call
    reserved_links: Grid[i8]  # call and kind of move, bundle of its corridor


class Steering(Tables):
    """What guides a worker, and what it may touch."""

    rng: Rng
    guidance: w.Guidance
    penalties: Table[r.Penalty]
    hints: Grid[r.Hint]  # by call, the heaviest first
    day_prices: Table[f64]
    quotas: Table[i32]  # this worker's part of `day_quotas`
    zones: Table[i32]  # by call: the stretch of time that it lies in; NONE if it is not this worker's
    cursors: Table[i32]  # for taking turns among the members of a set
    agenda: Table[i32]  # this worker's calls, in time order
    changed: Table[flag]  # by slot, since the workers last met


class Workspace(Tables):
    """The journal, and room for the router and the moves."""

    journal: Table[r.Entry]
    saved_itineraries: Table[r.Itinerary]  # by line of the journal
    saved_conditions: Table[r.Condition]
    trial: r.Stay
    company: Table[r.Company]  # of the trial: as it enters, as it leaves
    found: Table[i32]
    memos: Table[w.Memo]
    cuts: Table[w.Cut]
    open_links: Table[i64]
    job: w.Job
    halves: Table[w.Half]
    labels: Table[w.Label]
    origins: Table[w.Probe]  # by label: the probe that led to it
    probes: Table[w.Probe]
    blocks: Table[w.BlockedInterval]
    ends: Grid[i32]
    choices: Table[w.Choice]
    proposal: w.Proposal
    score: Score
    requests: Table[w.Request]
    candidates: Table[w.Request]
    ruined: Table[i32]
    returning: Table[i32]
    visit: w.Visit
    suspects: Table[i32]  # the slots that may block it
    blockers: Table[i32]
    overlooked: Table[flag]  # by slot: whether `reachable` takes its passes to be gone
    window: w.Window
    window_slots: Table[i32]
    offers: Table[w.Offer]  # their routes are in the last slots
    clashes: Grid[flag]  # offer, offer
    platform_hints: Table[i32]  # by call: the only platform that the router may use, or NONE
    orders: Table[w.Request]  # pairs that Python asks for
    claims: Table[i64]  # by call: the number of the last move that had plans for it
    freed: Table[i64]  # by call: the number of the last move that uncovered it


class State(Model, Earlier, Solution, Occupancy, Steering, Workspace):
    """One worker's search."""
