"""Moves that change which unit serves which departure, and where arrivals are cut."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.pieces import (
    first_activity,
    first_job,
    forget_itinerary,
    last_stay,
    remove_idle_stays,
    renew,
    retarget,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import FRESH, State

TRIES = 6
SERVE_CHANCE, CANCEL_CHANCE = 0.2, 0.02
EXTEND_CHANCE = 0.8
"""That a swap takes in the neighbouring units."""
NEXT_UNIT_CHANCE = 0.9
"""That a slot takes the free unit next to that of the slot before, which saves a cut and a coupling."""
NEIGHBOUR_SLOT_CHANCE = 0.4
"""That a swap aims at the slot that keeps a unit beside its neighbour."""
DROP_IDLE_STAYS, NEW_ITINERARIES, SWAP_LAST_TRACKS = 1, 2, 3
FOLLOW_UPS = 6
"""A swap draws one of this many numbers. Those above change the two itineraries, and the others do not."""


@inlined
def _fits(s: State, unit: int, slot: int) -> bool:
    """Whether a unit may take a slot, which is one position in a departure. Any unit may take none."""
    return slot == NONE or (
        s.slots[slot].kind == s.units[unit].kind
        and (s.slots[slot].only_unit == NONE or s.slots[slot].only_unit == unit)
    )


@kernel
def _assign(s: State, unit: int, slot: int) -> None:
    """Give a unit a slot, or none. Activities that would be too late for it get new priorities."""
    piece = s.pieces[unit]
    touch(s, s.units[unit].arrival)
    piece.slot = slot
    piece.cut = False
    if slot != NONE:
        departure = s.slots[slot].departure
        touch(s, departure)
        s.holders[slot] = unit
        renew(s.activities[s.trains[departure].activity], s.trains[departure].priority)
        first = first_activity(s, piece.head)
        for activity in range(first + 1, first + s.rules.stays + s.rules.operations):
            if s.activities[activity].priority > s.trains[departure].priority - s.rules.travel:
                renew(s.activities[activity], FRESH)


@kernel
def _cancel(s: State, departure: int) -> None:
    """Free all the units of a departure."""
    touch(s, departure)
    for slot in range(s.trains[departure].first, s.trains[departure].last):
        if s.holders[slot] != NONE:
            _assign(s, s.holders[slot], NONE)
            s.holders[slot] = NONE


@kernel
def _draw_like(s: State, kind: int) -> int:
    """A random unit of this type, or NONE."""
    members = s.kinds[kind]
    return (
        s.members[members.first + randint(s.rng, members.last - members.first)]
        if members.first < members.last
        else NONE
    )


@kernel
def _draw_for(s: State, slot: int, before: int) -> int:
    """Draw a unit for a slot, or NONE if there is none of its type. A slot that names a unit gets that one.

    Mostly it is the right neighbour of `before`, the previous slot's unit, if that fits and is free.
    Otherwise rejection sampling looks for a free unit, and settles for a taken one if it finds none.
    """
    own = s.slots[slot]
    found = NONE
    if own.only_unit != NONE:
        return own.only_unit
    if before != NONE and before + 1 < s.rules.units and _fits(s, before + 1, slot):  # noqa: SIM102
        if s.pieces[before + 1].slot == NONE and bernoulli(s.rng, NEXT_UNIT_CHANCE):
            return before + 1
    for _ in range(TRIES * 3):
        found = _draw_like(s, own.kind)
        if found == NONE or s.pieces[found].slot == NONE:
            break
    return found


@kernel
def _serve(s: State, departure: int, may_take: bool) -> bool:
    """Draw a unit for each slot of a cancelled departure. False if that fails, and it stays cancelled.

    With `may_take` it may eject a unit from another departure, which is then cancelled even if this one
    fails. On success, the last such departure is noted in `robbed`.
    """
    train = s.trains[departure]
    unit = NONE
    robbed = NONE
    for slot in range(train.first, train.last):
        unit = _draw_for(s, slot, unit)
        owner = (
            NONE if unit == NONE or s.pieces[unit].slot == NONE else s.slots[s.pieces[unit].slot].departure
        )
        if unit == NONE or owner == departure or (owner != NONE and not may_take):
            _cancel(s, departure)
            return False
        if owner != NONE:
            robbed = owner
            _cancel(s, robbed)
        _assign(s, unit, slot)
    s.proposal.robbed = robbed
    return True


@kernel
def _propose_serving(s: State) -> bool:
    """An ejection chain of length two: serve a cancelled departure, and then the one that this has robbed.

    True if the first is served, whatever becomes of the second.
    """
    departures = len(s.trains) - s.rules.arrivals
    first = randint(s.rng, departures)
    for step in range(departures):
        departure = s.rules.arrivals + (first + step) % departures
        if not s.train_costs[departure].pieces:
            if not _serve(s, departure, True):
                return False
            if s.proposal.robbed != NONE:
                _serve(s, s.proposal.robbed, False)
            return True
    return False


@kernel
def _draw_partner(s: State, unit: int) -> int:
    """Draw a unit for `unit` to swap slots with. The caller must test that the swap is possible.

    Often it is the holder of the slot that would keep `unit` beside its neighbour in the arrival. Otherwise
    it is a random unit of the same type, from another piece if a few draws find one.
    """
    side = 2 * randint(s.rng, 2) - 1
    arrival = s.trains[s.units[unit].arrival]
    if (
        arrival.first <= unit + side < arrival.last
        and s.pieces[unit + side].slot != NONE
        and bernoulli(s.rng, NEIGHBOUR_SLOT_CHANCE)
    ):
        slot = s.pieces[unit + side].slot - side
        departure = s.trains[s.pieces[unit + side].departure]
        if departure.first <= slot < departure.last and s.holders[slot] != unit:
            return s.holders[slot]
    other = unit
    for _ in range(TRIES):
        other = _draw_like(s, s.units[unit].kind)
        if s.pieces[other].head != s.pieces[unit].head:
            break
    return other


@kernel
def _swap(s: State, one: int, other: int) -> bool:
    """Exchange the slots of two units. False if neither has one, or if one does not fit the other's."""
    first, second = s.pieces[one].slot, s.pieces[other].slot
    if first == second or not (_fits(s, one, second) and _fits(s, other, first)):
        return False
    _assign(s, one, second)
    _assign(s, other, first)
    return True


@kernel
def _swap_last_tracks(s: State, one: int, other: int) -> None:
    """Swap the tracks of two pieces' last stays, unless either has an operation there.

    After a swap of their departures, each departure then still leaves from the same track.
    """
    first, second = last_stay(s, one), last_stay(s, other)
    own_number, other_number = s.pieces[one].stays - 1, s.pieces[other].stays - 1
    if first_job(s, one, own_number) == NONE and first_job(s, other, other_number) == NONE:
        track = first.track
        retarget(s, one, own_number, second.track)
        retarget(s, other, other_number, track)


@kernel
def propose_match(s: State) -> bool:
    """Serve a cancelled departure, cancel one, or swap the departures of two units of one type.

    A swap mostly extends to their neighbours in both pieces, so that coupled units stay together. False if it
    finds nothing to change.
    """
    if len(s.trains) == s.rules.arrivals or (
        not s.proposal.repairing and bernoulli(s.rng, SERVE_CHANCE) and _propose_serving(s)
    ):
        return s.proposal.touched > 0
    one = draw_piece(s)
    if s.pieces[one].departure != NONE and bernoulli(s.rng, CANCEL_CHANCE):
        _cancel(s, s.pieces[one].departure)
        return True
    unit = one + randint(s.rng, s.pieces[one].units)
    partner = _draw_partner(s, unit)
    if partner == NONE or not _swap(s, unit, partner):
        return False
    other = s.pieces[partner].head
    if bernoulli(s.rng, EXTEND_CHANCE):
        for side in (-1, 1):
            mine = unit + side
            theirs = partner + side
            while _holds(s, one, mine) and _holds(s, other, theirs) and _swap(s, mine, theirs):
                mine += side
                theirs += side
    if s.guidance.frozen_parking:
        return True
    follow_up = randint(s.rng, FOLLOW_UPS)
    if follow_up == DROP_IDLE_STAYS:
        remove_idle_stays(s, one)
        remove_idle_stays(s, other)
    elif follow_up == NEW_ITINERARIES:
        forget_itinerary(s, one)
        forget_itinerary(s, other)
    elif follow_up == SWAP_LAST_TRACKS:
        _swap_last_tracks(s, one, other)
    return True


@inlined
def _holds(s: State, head: int, unit: int) -> bool:
    """Whether a unit is part of a piece."""
    return head <= unit < head + s.pieces[head].units


@kernel
def propose_cut(s: State) -> bool:
    """Add or remove a cut between two units of an arrival that the matching would leave coupled.

    False if the arrival has only one unit, or if a cut is added where two pieces already part.
    """
    arrival = s.trains[s.units[draw_piece(s)].arrival]
    if arrival.last - arrival.first < 2:
        return False
    unit = arrival.first + 1 + randint(s.rng, arrival.last - arrival.first - 1)
    piece = s.pieces[unit]
    piece.cut = not piece.cut
    return (piece.head == unit) != piece.cut
