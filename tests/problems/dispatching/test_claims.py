"""What is claimed of a `.dzn` instance is held against brute force."""

import math
import os
import random
from dataclasses import replace
from functools import cache
from itertools import product

import pytest

from lns_yard.problems.dispatching.check import check
from lns_yard.problems.dispatching.instance import Block, Instance, Route, Train
from lns_yard.problems.dispatching.plan import Order, Plan
from tests.problems.dispatching.stations import dispatch
from tests.problems.station.stations import MOVES_ALONE, PROOFS_FIRST, last_bound, rank, solved

SEEDS = range(int(os.environ.get("CLAIM_CASES", 8)))
DAY = 86_400


def instance_of(trains, objective=("makespan", "end_sum")):
    edges = {block.edge: None for train in trains.values() for own in train.routes for block in own.blocks}
    return replace(dispatch([("pass", 0, True, [1])]), data=Instance(objective, tuple(edges), trains))


def route(*blocks, dwell=0):
    """A block is an edge, its duration, and perhaps its offset. An edge in capitals is a stop."""
    own = tuple(
        Block(edge.lower(), duration, sum(offset), edge.isupper()) for edge, duration, *offset in blocks
    )
    return Route("R", "P", dwell, max(sum(block.duration + block.offset for block in own), 0), own)


def random_trains(seed):
    """Three trains of any kind, with blocks and dwells that may take no time."""
    rng, trains = random.Random(seed), {}
    for name in "ABC":
        kind = rng.choice(["pass", "pass", "pass", "origin", "dest", "vanish", "appear"])
        routes = []
        for _ in range(rng.randint(1, 2)):
            edges = [rng.choice("we"), rng.choice("PPQQp"), rng.choice("we")]
            edges = {"origin": edges[1:], "dest": edges[:2], "vanish": edges[: rng.randint(2, 3)]}.get(
                kind, edges
            )
            blocks = [
                (edge, rng.randint(0, 3), rng.choice([0, 0, -1]) if at else 0)
                for at, edge in enumerate(edges)
            ]
            routes.append(route(*blocks, dwell=rng.choice([0, 0, 2])))
        trains[name] = Train(kind, rng.randint(1, 4), tuple(routes))
    return trains, rng.choice([("makespan",), ("end_sum",), ("makespan", "end_sum"), ("end_sum", "makespan")])


def shifted(trains, days):
    return {name: train._replace(earliest=train.earliest + days * DAY) for name, train in trains.items()}


def with_routes(trains, change):
    return {name: train._replace(routes=tuple(change(train.routes))) for name, train in trains.items()}


def scaled(trains, factor):
    def slower(own):
        blocks = tuple(b._replace(duration=b.duration * factor, offset=b.offset * factor) for b in own.blocks)
        return own._replace(
            least_dwell=own.least_dwell * factor, duration=own.duration * factor, blocks=blocks
        )

    trains = {name: train._replace(earliest=train.earliest * factor) for name, train in trains.items()}
    return with_routes(trains, lambda routes: map(slower, routes))


def mirrored(trains):
    """West for east and one platform for the other, under new names and with the routes in reverse order."""
    other = dict(zip("wepq", "ewqp", strict=True))

    def opposite(own):
        return own._replace(blocks=tuple(block._replace(edge=other[block.edge]) for block in own.blocks))

    trains = {f"T{9 - number}": train for number, train in enumerate(trains.values())}
    return with_routes(trains, lambda routes: map(opposite, routes[::-1]))


def better_plan(instance, to_beat):
    """By the checker alone, among delays of up to 14 s and dwells of up to 6 s."""

    @cache
    def fit(*choices):
        verdict = check(instance, Plan({name: order for _, name, order in choices}))
        return all(violation.rule == "route" for violation in verdict.violations)

    def could_win(ends):
        terms = {"makespan": max(ends), "end_sum": sum(ends)}
        return tuple(terms[name] for name in instance.objective) < to_beat

    def extend(chosen, rest):
        """`rest` has the choices of each train that is left, the soonest end first."""
        if not rest:
            return {name: order for _, name, order in chosen}
        for choice in rest[0] if all(rest) else ():
            if not could_win([end for end, *_ in (*chosen, choice, *(own[0] for own in rest[1:]))]):
                break
            left = [[other for other in own if fit(choice, other)] for own in rest[1:]]
            if found := extend([*chosen, choice], sorted(left, key=len)):
                return found
        return None

    def choices_of(name, train):
        starts = range(train.earliest, train.earliest + 15)
        for number, start, dwell in product(range(len(train.routes)), starts, range(7)):
            yield start + dwell + train.routes[number].duration, name, Order(number + 1, start, dwell)

    return extend([], [sorted(filter(fit, choices_of(*item))) for item in instance.trains.items()])


@pytest.mark.parametrize("seed", SEEDS)
def test_no_checked_plan_contradicts_a_claim(seed):
    trains, objective = random_trains(seed)
    instance = instance_of(shifted(trains, random.Random(seed).randint(1, 1000)), objective)
    exact, search = solved(instance, "exact"), solved(instance, **PROOFS_FIRST)
    assert (rank(search), search.status) == (rank(exact), exact.status)
    assert exact.status == ("optimal" if exact.feasible else "infeasible")
    assert better_plan(instance.data, rank(exact) or (math.inf,)) is None
    assert not exact.feasible or last_bound(instance) <= exact.objective


def test_brute_force_finds_the_optimum():
    instance = instance_of(random_trains(0)[0], ("end_sum",))
    optimum = solved(instance, "exact").objective
    assert check(instance.data, Plan(better_plan(instance.data, (optimum + 1,)))).objective == optimum


@pytest.mark.parametrize("seed", SEEDS)
def test_shifting_scaling_renaming_and_mirroring_change_no_optimum(seed):
    trains, objective = random_trains(seed)

    def claims(changed, days=0, factor=1):
        result = solved(instance_of(changed, objective), "exact")
        assert result.status in ("optimal", "infeasible")
        offsets = {"makespan": days * DAY, "end_sum": len(trains) * days * DAY}
        return result.feasible and [
            (result.verdict.terms[name] - offsets[name]) / factor for name in objective
        ]

    optimum = claims(trains)
    assert claims(shifted(trains, 1000), days=1000) == optimum
    assert claims(scaled(trains, 10_000), factor=10_000) == optimum
    assert claims(mirrored(trains)) == optimum


def test_a_train_that_changes_its_first_edge_keeps_the_order_of_entry():
    """B would be through sooner if it entered in the west before A, which is due there first."""
    trains = {
        "A": Train("pass", 0, (route(("e", 50)), route(("w", 20)))),
        "B": Train("pass", 1, (route(("w", 1)),)),
    }
    assert solved(instance_of(trains, ("end_sum",)), iterations=2000, **MOVES_ALONE).objective == 41


@pytest.mark.parametrize("method", ["search", "exact"])
def test_a_stop_of_no_time_meets_nothing(method):
    """B is due at once, and passes over the platform that A holds for 20 s."""
    trains = {
        "A": Train("pass", 0, (route(("P", 20)),)),
        "B": Train("pass", 5, (route(("w", 1), ("P", 0), ("e", 1)), route(("w", 1), ("p", 1)))),
    }
    result = solved(instance_of(trains, ("end_sum",)), method, **PROOFS_FIRST)
    assert (result.objective, result.status) == (27, "optimal")


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize("others", [0, 20])
def test_two_trains_that_end_on_one_platform_are_named(method, others):
    trains = [("dest", 0, True, [1]), ("dest", 5, False, [1])]
    result = solved(dispatch(trains + [("pass", 30 * n, True, [2]) for n in range(others)]), method)
    assert result.status == "infeasible" and result.obstacle.endswith("end in the station: T1 and T2.")
