"""Each rule against its definition, written here with whole costs and not with thresholds."""

import math
import random
from statistics import fmean

import pytest

from lns_yard.kernels.acceptance import METROPOLIS, Criterion, draw_threshold, new_criterion
from lns_yard.kernels.annealing import Score, count_accept
from lns_yard.kernels.jit import entry
from lns_yard.kernels.rng import Rng, seeded_state
from lns_yard.kernels.tables import Tables, new_table, table_of

START = 1000


class Walker(Tables):
    rng: Rng
    score: Score


@entry
def try_move(s: Walker, criterion: Criterion, change: float, temperature: float) -> bool:
    if change > draw_threshold(criterion, s.rng, temperature):
        return False
    count_accept(s.score, criterion, change)
    return True


def new_walker():
    return Walker(rng=table_of(Rng, [{"state": seeded_state(1, 0)}]), score=new_table(Score, 1))


@pytest.fixture(params=["kernel", "Python"])
def accepts(request):
    walker, rng = new_walker(), random.Random(1)
    if request.param == "kernel":
        return lambda criterion, change, heat: try_move(walker, criterion, float(change), float(heat))
    return lambda criterion, change, heat: criterion.accepts(change, heat, 1 - rng.random())


def descent():
    return lambda current, candidate, temperature: candidate <= current


def threshold(scale):
    return lambda current, candidate, temperature: candidate - current <= scale * temperature


def record_to_record(scale):
    visited = []

    def test(current, candidate, temperature):
        visited.append(current)
        return candidate <= max(current, min(visited) + scale * temperature)

    return test


def late_acceptance(scale, history):
    costs, moves = [], [0]

    def test(current, candidate, temperature):
        costs.extend([current + scale * temperature] * (history - len(costs)))
        slot = moves[0] % history
        moves[0] += 1
        is_accepted = candidate <= max(current, costs[slot])
        costs[slot] = min(costs[slot], candidate if is_accepted else current)
        return is_accepted

    return test


def great_deluge(scale, rain):
    levels = []

    def test(current, candidate, temperature):
        shore = current + scale * temperature
        level = levels[-1] if levels else shore
        levels.append(min(level, level + rain * (shore - level)))
        return candidate <= max(current, levels[-1])

    return test


@pytest.mark.parametrize(
    ("definition", "parameters"),
    [
        (descent, {}),
        (threshold, {"scale": 1.5}),
        (record_to_record, {"scale": 3}),
        (late_acceptance, {"scale": 2, "history": 7}),
        (late_acceptance, {"scale": 2, "history": 200}),
        (great_deluge, {"scale": 2, "rain": 0.25}),
    ],
)
def test_a_rule_decides_as_its_definition_does(accepts, definition, parameters):
    criterion, defined = new_criterion(definition.__name__, **parameters), definition(**parameters)
    rng, cost, outcomes = random.Random(2), START, set()
    for move in range(2000):
        change, temperature = rng.uniform(-4, 12), 4 - move / 500
        is_accepted = accepts(criterion, change, temperature)
        assert is_accepted == defined(cost, cost + change, temperature), move
        cost += change * is_accepted
        outcomes.add((change > 0, is_accepted))
    assert outcomes == {(False, True), (True, False)} | ({(True, True)} if parameters else set())


@pytest.mark.parametrize("change", [-1, 0, 1, 6])
def test_annealing_accepts_with_the_metropolis_probability(accepts, change):
    share = fmean(accepts(METROPOLIS, change, 3) for _ in range(5000))
    assert share == pytest.approx(min(math.exp(-change / 3), 1), abs=0.02)
    assert METROPOLIS.state == new_criterion("annealing").state


def test_traced_thresholds_are_handed_over_once():
    criterion = new_criterion("threshold", scale=2, is_traced=True)
    for temperature in (1.0, 4.0):
        try_move(new_walker(), criterion, 0.0, temperature)
    assert [criterion.take_thresholds(), criterion.take_thresholds()] == [(10, 2), (0, 0)]
