"""The order of the tokens, what each train costs, and keeping or undoing a move."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.tables import Table
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.consistency import pieces_of
from lns_yard.problems.shunting.search.moves.pieces import first_token, is_done
from lns_yard.problems.shunting.search.state.tables import SORES, Account, Event, State

ROUNDING = 1e-13
"""Of a cost, what adding it up in another order may change."""


@inlined
def guided(s: State, account: Account) -> float:
    """The cost that the annealing sees."""
    return account.hard + s.guidance.lift * account.soft + s.guidance.fault_price * account.faults


@inlined
def is_tie(s: State, one: Account, other: Account) -> bool:
    cost = one.hard + one.soft
    return abs(cost - other.hard - other.soft) <= s.rules.tolerance + ROUNDING * cost


@kernel
def note_sore(s: State, one: int, other: int, token: int) -> None:
    if s.account.sores < SORES:
        sore = s.sores[s.account.sores]
        sore.one = one
        sore.one_stay = s.spots[one].stay
        sore.token = token
        sore.other = other
        sore.other_stay = s.spots[other].stay
        s.account.sores += 1


@kernel
def _enlist(s: State, token: int) -> None:
    place = s.account.tokens
    key = s.tokens[token].key
    while place:
        before = s.order[place - 1]
        if s.tokens[before].key < key or (s.tokens[before].key == key and before <= token):
            break
        s.order[place] = before
        place -= 1
    s.order[place] = token
    s.account.tokens += 1


@kernel
def _enlist_arrival(s: State, arrival: int) -> None:
    train = s.trains[arrival]
    bill = s.bills[arrival]
    rules = s.rules
    bill.hard = 0.0
    bill.pieces = 0
    head = train.first
    moves = int(train.platform != NONE and rules.charge_all)
    if train.platform != NONE:
        _enlist(s, train.token)
    while head < train.last:
        for number in range(1, s.pieces[head].stays):
            _enlist(s, first_token(s, head) + number)
        for operation in range(rules.operations):
            if is_done(s, head, operation):
                _enlist(s, first_token(s, head) + rules.stays + operation)
            else:
                bill.hard += s.jobs[head, operation].cost
        bill.pieces += 1
        moves = moves + s.pieces[head].stays - 1
        head = head + s.pieces[head].units
    bill.soft = moves * rules.move_cost + (bill.pieces - 1) * rules.coupling_cost


@kernel
def _enlist_departure(s: State, departure: int) -> None:
    train = s.trains[departure]
    bill = s.bills[departure]
    rules = s.rules
    bill.pieces = pieces_of(s, departure)
    bill.hard = train.cancel_cost if not bill.pieces else 0
    bill.soft = max(bill.pieces - 1, 0) * rules.coupling_cost
    if rules.has_roster:
        for at in range(bill.pieces):
            head = s.lined_up[at]
            is_changed = False
            for unit in range(head, head + s.pieces[head].units):
                is_changed |= s.units[unit].planned != departure
            bill.soft += is_changed * rules.change_cost
    if bill.pieces and train.platform != NONE:
        bill.soft += rules.charge_all * rules.move_cost
        _enlist(s, train.token)


@kernel
def enlist(s: State) -> None:
    """Sort the touched trains' tokens in among the kept ones, and bill those trains."""
    s.account.tokens = 0
    for place in range(s.kept.tokens):
        token = s.kept_events[place].token
        s.order[s.account.tokens] = token
        if not s.is_touched[s.roles[token].train]:
            s.account.tokens += 1
    for number in range(s.draft.touched):
        if s.touched[number] < s.rules.arrivals:
            _enlist_arrival(s, s.touched[number])
        else:
            _enlist_departure(s, s.touched[number])
    s.score.ticks += 300 + s.kept.tokens * (3 + 2 * s.draft.touched)


@kernel
def _keep_train(s: State, number: int) -> None:
    train = s.trains[number]
    s.kept_bills[number] = s.bills[number]
    for token in range(train.token, train.end_token):
        s.kept_tokens[token] = s.tokens[token]
    for member in range(train.first, train.last):
        if number >= s.rules.arrivals:
            s.kept_holders[member] = s.holders[member]
            continue
        s.kept_pieces[member] = s.pieces[member]
        s.kept_makes[member] = s.makes[member]
        for operation in range(s.rules.operations):
            s.kept_jobs[member, operation] = s.jobs[member, operation]


@kernel
def _restore_train(s: State, number: int) -> None:
    train = s.trains[number]
    s.bills[number] = s.kept_bills[number]
    for token in range(train.token, train.end_token):
        s.tokens[token] = s.kept_tokens[token]
    for member in range(train.first, train.last):
        if number >= s.rules.arrivals:
            s.holders[member] = s.kept_holders[member]
            continue
        s.pieces[member] = s.kept_pieces[member]
        s.makes[member] = s.kept_makes[member]
        for operation in range(s.rules.operations):
            s.jobs[member, operation] = s.kept_jobs[member, operation]


@kernel
def close_move(s: State, keep: bool) -> None:
    for number in range(s.draft.touched):
        train = s.touched[number]
        s.is_touched[train] = False
        if keep:
            _keep_train(s, train)
        else:
            _restore_train(s, train)
    s.score.ticks += 60 * s.draft.touched
    s.draft.touched = 0
    if keep:
        _copy_account(s, s.kept, s.kept_events)
        for number in range(s.account.sores):
            s.kept_sores[number] = s.sores[number]
        if not s.account.faults and (s.best.faults or _beats(s, s.account, s.best)):
            _keep_as_best(s)


@inlined
def _beats(s: State, one: Account, other: Account) -> bool:
    if is_tie(s, one, other):
        return one.ties < other.ties
    return one.hard + one.soft < other.hard + other.soft


@kernel
def _copy_account(s: State, copy: Account, events: Table[Event]) -> None:
    own = s.account
    copy.hard = own.hard
    copy.soft = own.soft
    copy.ties = own.ties
    copy.faults = own.faults
    copy.tokens = own.tokens
    copy.sores = own.sores
    copy.detours = own.detours
    for place in range(own.tokens):
        events[place] = s.events[place]


@kernel
def _keep_as_best(s: State) -> None:
    _copy_account(s, s.best, s.best_events)
    for token in range(len(s.tokens)):
        s.best_tokens[token] = s.tokens[token]
    for unit in range(len(s.pieces)):
        s.best_pieces[unit] = s.pieces[unit]
    for passer in range(len(s.runs)):
        s.best_runs[passer] = s.runs[passer]
        s.best_detours[passer] = s.detours[passer]
