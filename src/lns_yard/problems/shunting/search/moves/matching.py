"""Moves that change which unit serves which departure, and where arrivals are cut."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.pieces import (
    first_job,
    first_token,
    forget_itinerary,
    last_stay,
    remove_idle_stays,
    renew,
    retarget,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import FRESH, State

TRIES = 6


@inlined
def _fits(s: State, unit: int, slot: int) -> bool:
    return slot == NONE or (
        s.slots[slot].kind == s.units[unit].kind and s.slots[slot].only_unit in (NONE, unit)
    )


@kernel
def _assign(s: State, unit: int, slot: int) -> None:
    """Tokens that would come too late for the new departure are laid anew."""
    piece = s.pieces[unit]
    touch(s, s.units[unit].arrival)
    piece.slot = slot
    piece.cut = False
    if slot != NONE:
        departure = s.slots[slot].departure
        touch(s, departure)
        s.holders[slot] = unit
        renew(s.tokens[s.trains[departure].token], s.trains[departure].key)
        first = first_token(s, piece.head)
        for token in range(first + 1, first + s.rules.stays + s.rules.operations):
            if s.tokens[token].key > s.trains[departure].key - s.rules.travel:
                renew(s.tokens[token], FRESH)


@kernel
def _cancel(s: State, departure: int) -> None:
    touch(s, departure)
    for slot in range(s.trains[departure].first, s.trains[departure].last):
        if s.holders[slot] != NONE:
            _assign(s, s.holders[slot], NONE)
            s.holders[slot] = NONE


@kernel
def _draw_like(s: State, kind: int) -> int:
    members = s.kinds[kind]
    return (
        s.members[members.first + randint(s.rng, members.last - members.first)]
        if members.first < members.last
        else NONE
    )


@kernel
def _draw_for(s: State, slot: int, before: int) -> int:
    """A unit for a slot: the neighbour of the one `before` if it is free, or a free one, or any."""
    own = s.slots[slot]
    found = NONE
    if own.only_unit != NONE:
        return own.only_unit
    if before != NONE and before + 1 < s.rules.units and _fits(s, before + 1, slot):  # noqa: SIM102
        if s.pieces[before + 1].slot == NONE and bernoulli(s.rng, 0.9):
            return before + 1
    for _ in range(TRIES * 3):
        found = _draw_like(s, own.kind)
        if found == NONE or s.pieces[found].slot == NONE:
            break
    return found


@kernel
def _serve(s: State, departure: int, may_take: bool) -> bool:
    """Fill a cancelled departure. One whose unit it takes is cancelled in turn, and noted in the draft."""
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
    s.draft.stay = robbed
    return True


@kernel
def _propose_serving(s: State) -> bool:
    departures = len(s.trains) - s.rules.arrivals
    first = randint(s.rng, departures)
    for step in range(departures):
        departure = s.rules.arrivals + (first + step) % departures
        if not s.bills[departure].pieces:
            if not _serve(s, departure, True):
                return False
            if s.draft.stay != NONE:
                _serve(s, s.draft.stay, s.draft.stay < 0)
            return True
    return False


@kernel
def _draw_partner(s: State, unit: int) -> int:
    """Another unit of the type: often one whose slot would keep `unit` beside its neighbour."""
    side = 2 * randint(s.rng, 2) - 1
    arrival = s.trains[s.units[unit].arrival]
    if (
        arrival.first <= unit + side < arrival.last
        and s.pieces[unit + side].slot != NONE
        and bernoulli(s.rng, 0.4)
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
    first, second = s.pieces[one].slot, s.pieces[other].slot
    if first == second or not (_fits(s, one, second) and _fits(s, other, first)):
        return False
    _assign(s, one, second)
    _assign(s, other, first)
    return True


@kernel
def _swap_last_tracks(s: State, one: int, other: int) -> None:
    """Each waits where the other did, which keeps the departures' order on those tracks."""
    first, second = last_stay(s, one), last_stay(s, other)
    stays, others = s.pieces[one].stays - 1, s.pieces[other].stays - 1
    if first_job(s, one, stays) == NONE and first_job(s, other, others) == NONE:
        track = first.track
        retarget(s, one, stays, second.track)
        retarget(s, other, others, track)


@kernel
def propose_match(s: State) -> bool:
    if len(s.trains) == s.rules.arrivals or (
        not s.draft.mending and bernoulli(s.rng, 0.2) and _propose_serving(s)
    ):
        return s.draft.touched > 0
    one = draw_piece(s)
    if s.pieces[one].departure != NONE and bernoulli(s.rng, 0.02):
        _cancel(s, s.pieces[one].departure)
        return True
    unit = one + randint(s.rng, s.pieces[one].units)
    partner = _draw_partner(s, unit)
    if partner == NONE or not _swap(s, unit, partner):
        return False
    other = s.pieces[partner].head
    for side in (-1, 1) if bernoulli(s.rng, 0.8) else (0, 0):
        left, right = unit + side, partner + side
        while (
            side
            and one <= left < one + s.pieces[one].units
            and other <= right < other + s.pieces[other].units
            and _swap(s, left, right)
        ):
            left, right = left + side, right + side
    way = 0 if s.guidance.frozen_parking else randint(s.rng, 6)
    for head in (one, other):
        if way == 1:
            remove_idle_stays(s, head)
        elif way == 2:
            forget_itinerary(s, head)
    if way == 3:
        _swap_last_tracks(s, one, other)
    return True


@kernel
def propose_cut(s: State) -> bool:
    arrival = s.trains[s.units[draw_piece(s)].arrival]
    if arrival.last - arrival.first < 2:
        return False
    unit = arrival.first + 1 + randint(s.rng, arrival.last - arrival.first - 1)
    piece = s.pieces[unit]
    piece.cut = not piece.cut
    return (piece.head == unit) != piece.cut
