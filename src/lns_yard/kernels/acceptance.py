"""The acceptance rules. Each gives, before a move, the most that the move may add to the cost."""

import math
from enum import IntEnum

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import Rng, uniform
from lns_yard.kernels.tables import Record, Table, Tables, f64, flag, i64, new_table, table_of


class Rule(IntEnum):
    ANNEALING = 0
    THRESHOLD = 1
    RECORD_TO_RECORD = 2
    LATE_ACCEPTANCE = 3
    GREAT_DELUGE = 4
    DESCENT = 5


class RuleState(Record):
    """Costs count from the start of the phase, by accepted moves alone. So a change of prices is no move."""

    rule: i64
    scale: f64
    rain: f64
    is_traced: flag
    cost: f64
    record: f64
    level: f64
    moves: i64
    thresholds: f64
    draws: i64


class Criterion(Tables):
    """One worker's rule in one phase."""

    state: RuleState
    history: Table[f64]

    def accepts(self, change: float, temperature: float, chance: float) -> bool:
        """The test of a move that Python has made. `chance` is a random number above 0 and at most 1."""
        if self.state.rule == Rule.ANNEALING:
            return change <= -temperature * math.log(chance)
        if change > _threshold_by_rule(self, temperature):
            return False
        _add_change(self, change)
        return True

    def take_thresholds(self) -> tuple[float, int]:
        """The sum and the number of those drawn since the last call, if they are traced."""
        taken = float(self.state.thresholds), int(self.state.draws)
        self.state.thresholds = self.state.draws = 0
        return taken


def new_criterion(
    rule: str, scale: float = 0.0, history: int = 1, rain: float = 0.0, *, is_traced: bool = False
) -> Criterion:
    state = {"rule": Rule[rule.upper()].value, "scale": scale, "rain": rain, "is_traced": is_traced}
    return Criterion(state=table_of(RuleState, [state]), history=new_table(f64, history))


METROPOLIS = new_criterion("annealing")
"""For the steps within a larger move. Nothing is ever written to it, so all threads share it."""


def _threshold_by_rule(criterion: Criterion, temperature: float) -> float:
    """For the rules that draw no random number. None of them refuses a move that gains."""
    state, history = criterion.state, criterion.history
    allowance = state.scale * temperature
    move = state.moves
    state.moves += 1
    if state.rule == Rule.THRESHOLD:  # Dueck and Scheuer, 1990
        return allowance
    if state.rule == Rule.RECORD_TO_RECORD:  # Dueck, 1993
        return max(state.record + allowance - state.cost, 0.0)
    if state.rule == Rule.GREAT_DELUGE:  # Dueck, 1993
        if move == 0:
            state.level = allowance
        state.level -= state.rain * max(state.level - state.cost - allowance, 0.0)
        return max(state.level - state.cost, 0.0)
    if state.rule == Rule.LATE_ACCEPTANCE:  # Burke and Bykov, 2017
        if move == 0:
            for slot in range(len(history)):
                history[slot] = allowance
        else:
            last = (move - 1) % len(history)
            history[last] = min(history[last], state.cost)
        return max(history[move % len(history)] - state.cost, 0.0)
    return 0.0


def _add_change(criterion: Criterion, change: float) -> None:
    state = criterion.state
    state.cost += change
    state.record = min(state.record, state.cost)


# Python calls the plain functions, and kernels call these.
_compiled_threshold_by_rule = kernel(_threshold_by_rule)
_compiled_add_change = inlined(_add_change)


@inlined
def draw_threshold(criterion: Criterion, rng: Rng, temperature: float) -> float:
    """The most that a move may add to the cost. Drawing it first lets a move be given up early."""
    state = criterion.state
    if state.rule == Rule.ANNEALING:
        threshold = -temperature * math.log(uniform(rng))
    else:
        threshold = _compiled_threshold_by_rule(criterion, temperature)
    if state.is_traced:
        state.thresholds += threshold
        state.draws += 1
    return threshold


@inlined
def note_change(criterion: Criterion, change: float) -> None:
    """Tell the rule what an accepted move has added to the cost."""
    if criterion.state.rule != Rule.ANNEALING:
        _compiled_add_change(criterion, change)
