"""The bound against cases solved by hand, exhaustive search and known plans."""

import random
from itertools import product
from threading import Event

import numpy as np
import pytest

from lns_yard.core.deadline import NO_LIMIT
from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.exact import sweeping
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import Scope
from lns_yard.problems.roadef.exact.blocking import blocked_events
from lns_yard.problems.roadef.exact.chain_data import ChainData
from lns_yard.problems.roadef.exact.costing import appraise, legs_of
from lns_yard.problems.roadef.exact.forced_dwell import forced_costs
from lns_yard.problems.roadef.exact.lower_bound import bounds
from lns_yard.problems.roadef.exact.master import Master
from lns_yard.problems.roadef.exact.pool import pool_of
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.sweeping import Sweep
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.plan_file import read_plan
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.instance import Closure, ImposedMove
from tests.problems.roadef.builders import (
    Trip,
    arrival,
    departure,
    gate,
    initial,
    make_instance,
    make_plan,
    with_resource,
)
from tests.problems.roadef.scopes import best_by_trying_all, busy_instance, duties_of


def bound(instance):
    return list(bounds(instance, Event()))[-1]


def relaxation(instance):
    return ArcCosts(ChainData(Site(instance).add_clashes(), Scope.whole(instance)), relaxed=True)


def joint(size, **changes):
    return [arrival(f"T{i}", 1000, joint="in", **changes) for i in range(size)]


def test_blocked_events_name_their_cause():
    across = ImposedMove("West", 970, gate("A2"), gate("B1"))
    closure = Closure("P2", 5000, 6000)
    instance = make_instance(
        arrival("early", 10),
        arrival("crossed", 1000),
        arrival("free", 1060),
        departure("shut", 5030),
        departure("nowhere", 9000, sequence=("Loop",)),
        departure("picky", 9500, categories=frozenset()),
        across,
        closure,
        Closure("P1", 4000, 4971),
    )
    found = {blocked.event: blocked for blocked in blocked_events(instance)}
    assert {name: blocked.cause for name, blocked in found.items()} == {
        "arr-early": "horizon",
        "arr-crossed": "imposed",
        "shut": "imposed",
        "nowhere": "layout",
        "picky": "category",
    }
    assert found["arr-crossed"].moves == (across,)
    assert closure in found["shut"].closures
    assert bound(instance).parts["blocked"] == 5000


def test_a_stay_of_no_duration_needs_neither_room_nor_an_open_platform():
    items = arrival("T", 1000), departure("D", 1000, sequence=("Throat",)), Closure("P1", 0, 2000)
    instance = with_resource(make_instance(*items, min_resource_time=0), "P1", length=1)
    verdict = check(instance, make_plan(Trip(instance, "T").arrive("P1").depart("D")))
    assert verdict.feasible
    assert bound(instance).value == pytest.approx(verdict.objective, abs=1)


@pytest.mark.parametrize("seed", range(12))
def test_gates_agree_with_trying_them_all(seed):
    rng = random.Random(seed)
    arrivals = [arrival(f"T{i}", 1000 + rng.randrange(0, 150, 10)) for i in range(3)]
    sides = rng.sample("AB", 2)
    move = ImposedMove("West", rng.randrange(850, 1250, 10), *(gate(s + rng.choice("12")) for s in sides))
    instance = make_instance(*arrivals, move, platform_cost=0)
    ways = [None, *product(("P1", "P2"), ("A1", "A2"))]
    most = 0
    for choice in product(ways, repeat=len(arrivals)):
        trips = [Trip(instance, f"T{i}").arrive(*way).stay() for i, way in enumerate(choice) if way]
        if len(trips) > most:
            rules = {violation.rule for violation in check(instance, make_plan(*trips)).violations}
            most = most if "track-group-conflict" in rules else len(trips)
    parts = bound(instance).parts
    assert parts["blocked"] + parts["clashes"] == pytest.approx(1000 * (len(arrivals) - most))


LINKED = arrival("T", 1000), departure("D", 9000), arrival("U", 20_000, linked_departure="D", dbm=4000)
OUT = [departure(f"D{i}", 9000, joint="out") for i in range(2)]
BY_HAND = {
    "nothing": ([], {}, 0),
    "no train": ([departure("D", 9000)], {}, 1000),
    "a short turnaround": ([arrival("T", 1000), departure("D", 1500)], {}, 0.5 * 400),
    "maintenance": ([arrival("T", 1000, dbm=300), departure("D", 9000)], {}, 0.2 * 300),
    "no time for it": ([arrival("T", 1000, dbm=300), departure("D", 2900)], {}, 1000),
    "no quota": ([arrival("T", 1000, dbm=300), departure("D", 9000)], {"max_maintenances_per_day": 0}, 1000),
    "what is inherited": ([*LINKED, departure("E", 30_000, dbm=700)], {}, 0.2 * 600),
    "a joint kept whole": ([*joint(2), *OUT], {}, 0),
    "a joint that is split": ([*joint(2), departure("D", 9000), departure("E", 12_000)], {}, 30),
    "a joint that is made": ([arrival("T", 1000), arrival("U", 3000), *OUT], {}, 70),
    "per event": ([arrival("T", 1000), arrival("U", 3000), *OUT], {"junction_cost_per_event": True}, 140),
    "too long a joint": (joint(3, category="long"), {}, 1000),
    "a lost reuse": (
        [arrival("T", 9500), initial("I", "Yard"), departure("D", 9000)],
        {"reuses": {"arr-T": "D"}},
        25,
    ),
    "a free lunch": ([*joint(2), *OUT], {"uncovered_cost": 0}, 0),
}


@pytest.mark.parametrize("case", BY_HAND)
def test_cases_solved_by_hand(case):
    items, parameters, optimum = BY_HAND[case]
    assert optimum - 2 <= bound(make_instance(*items, **parameters)).value <= optimum


def test_a_convoy_may_turn_round():
    out = [
        departure(f"D{i}", 9000, joint="out", categories=frozenset([c]))
        for i, c in enumerate(["long", "short"])
    ]
    instance = make_instance(
        arrival("S", 1000, joint="in"), arrival("L", 1000, joint="in", category="long"), *out
    )
    trips = [
        Trip(instance, train)
        .arrive("P1")
        .go(1300, "Throat", "Loop", "Yard")
        .go(8370, "Throat", "P1")
        .depart(name)
        for train, name in (("S", "D1"), ("L", "D0"))
    ]
    verdict = check(instance, make_plan(*trips))
    assert (verdict.feasible, verdict.objective, bound(instance).value) == (True, 0, 0)


def test_the_ends_of_a_joint_stay_coupled_without_its_middle():
    first, middle, last = joint(3)
    instance = make_instance(first, arrival("T1", 1000, joint="in", category="long"), last, *OUT)
    instance = with_resource(instance, "West", categories=frozenset(["short"]))
    trips = [
        Trip(instance, train).arrive("P1").go(1300, "Throat", "Yard").go(8370, "Throat", "P1").depart(name)
        for train, name in (("T0", "D0"), ("T2", "D1"))
    ]
    verdict = check(instance, make_plan(*trips))
    assert [blocked.event for blocked in blocked_events(instance)] == [middle.name]
    assert (verdict.feasible, verdict.objective, bound(instance).value) == (True, 1000, 1000)


def random_instance(rng):
    def stock():
        return {"dbm": rng.choice([300, 500, 900]), "category": rng.choice(["short", "long"])}

    first = rng.choice([1500, 2100, 6000])
    return make_instance(
        arrival("T", 1000, **stock()),
        arrival("U", rng.choice([1030, 1400]), **stock()),
        departure("D", first),
        arrival("V", first + 900, linked_departure="D", **stock()),
        departure(
            "E", first + rng.choice([1500, 6000]), categories=frozenset(rng.sample(["short", "long"], 1))
        ),
        reuses={"arr-U": rng.choice("DE")},
        max_maintenances_per_day=rng.choice([0, 1, 2]),
        uncovered_cost=rng.choice([150, 1000]),
    )


def itineraries(instance, journey):
    """Every way to stay, turn round, wait or be maintained, with ideal or shortest dwells."""
    yield []
    for way, (lingering, boarding) in product((("P1", "A1"), ("P2", "A2")), ((300, 600), (60, 60))):

        def start(way=way):
            return Trip(instance, journey.train).arrive(*way)

        leave = journey.time + lingering
        if lingering > 60:
            yield [start().go(leave, "Throat", "Yard").stay()]
        for name, out in instance.departures.items():
            back = out.time - boarding - 30, "Throat", "P1"
            if lingering > 60:
                yield [start().depart(name)]
            yield [start().go(leave, "Throat", "Yard").go(*back).depart(name)]
            for duration in (1800, 2400) if lingering > 60 else ():
                yield [
                    start()
                    .go(leave, "Throat", "ShopD")
                    .maintain(leave + 30, "D", duration)
                    .go(*back)
                    .depart(name)
                ]


def valid_plans(instance):
    """Trains come in order of time, so a plan is valid only if it is without its last train."""
    plans = [([], None)]
    for journey in instance.arrivals.values():
        options = list(itineraries(instance, journey))
        extended = (trips + option for (trips, _), option in product(plans, options))
        plans = [(trips, v) for trips in extended if (v := check(instance, make_plan(*trips))).feasible]
    return [(make_plan(*trips), verdict) for trips, verdict in plans]


def assert_is_relaxed(arc_costs, plan, verdict):
    duties = duties_of(plan)
    for term, floor in appraise(arc_costs, duties).terms.items():
        assert floor <= verdict.terms[term] + 1e-6
    for leg in legs_of(arc_costs.data, duties):
        assert arc_costs.is_in_time(pool_of([leg], arc_costs.width)).all()
        for node, index in zip(leg.nodes, leg.departures, strict=True):
            assert index in arc_costs.data.fleets[node.fleet].accesses
            days = duties[arc_costs.data.trains[node.train]].maintenance.values()
            assert all(day in arc_costs.days(leg) for day in days)


@pytest.mark.parametrize("seed", range(8))
def test_no_plan_of_an_exhaustive_search_beats_it(seed):
    instance = random_instance(random.Random(seed))
    plans, arc_costs = valid_plans(instance), relaxation(instance)
    for plan, verdict in plans:
        assert_is_relaxed(arc_costs, plan, verdict)
    best = min(verdict.objective for _, verdict in plans)
    assert len(plans) > 10
    assert bound(instance).value <= best


@pytest.mark.parametrize("seed", range(8))
def test_any_prices_give_a_bound_on_every_assignment(seed):
    arc_costs = relaxation(busy_instance(random.Random(seed)))
    best, master, rng = best_by_trying_all(arc_costs), Master(arc_costs), np.random.default_rng(seed)
    for noise in (0, 10, 100, 1000):
        prices = master.first_guess() + rng.normal(0, noise, master.fixed.row_count)
        sweep = Sweep(arc_costs, master.prices(prices), arc_costs.own_nodes[:0], 1, rough=False)
        assert sweep.run(0, NO_LIMIT)
        assert sweep.bound <= best + 1e-6
    assert bound(arc_costs.data.instance).value <= best


def test_coarser_labels_only_lower_the_bound_and_thinned_ones_prove_nothing(monkeypatch):
    arc_costs = relaxation(generate(Recipe(days=3, arrivals_per_day=30, link_share=0.9), 1))
    master = Master(arc_costs)
    prices = master.first_guess() + np.random.default_rng(0).normal(0, 100, master.fixed.row_count)

    def bound_with(labels, rough=False):
        monkeypatch.setattr(sweeping, "ROUGH_LABELS" if rough else "EXACT_LABELS", labels)
        sweep = Sweep(arc_costs, master.prices(prices), arc_costs.own_nodes[:0], 1, rough)
        assert sweep.run(0, NO_LIMIT)
        return sweep.bound

    assert bound_with(4, rough=True) == -np.inf < bound_with(4) < bound_with(1000) == bound_with(1000, True)
    monkeypatch.setattr(sweeping, "ROUGH_DEPARTURES", 20)
    assert bound_with(1000, rough=True) == -np.inf < bound_with(1000)


@pytest.mark.parametrize(("entering", "forced"), [(1300, 0.5 * 60), (1340, 0.5 * 20), (1360, 0)])
def test_an_imposed_move_forces_dwell(entering, forced):
    """Such moves bar both ends of both platforms, and the train's ideal dwell ends at 1300."""
    across = [ImposedMove("Throat", entering, gate(f"A{n}"), gate("B1")) for n in (1, 2)]
    across += [ImposedMove("West", entering, gate(f"B{n}"), gate("A1")) for n in (1, 2)]
    instance = make_instance(arrival("T", 1000), *across)
    trips = (
        Trip(instance, "T").arrive("P1").go(time, "Throat", "Yard").stay() for time in range(1060, 1600, 10)
    )
    best = min(v.objective for trip in trips if (v := check(instance, make_plan(trip))).feasible)
    assert forced_costs(Site(instance)).get("arr-T", 0) == forced == best
    assert bound(instance).value == pytest.approx(forced, abs=1)


@pytest.mark.parametrize("name", ["sncf-day", "sncf-works"])
def test_known_plans_are_solutions_of_the_relaxation(shared, name):
    instance = read_instance(shared / "data/roadef" / name)
    plan = read_plan(shared / f"data/plans/{name}.csv")
    arc_costs, duties = relaxation(instance), duties_of(plan)
    assert_is_relaxed(arc_costs, plan, check(instance, plan))
    site = arc_costs.data.site
    covered = {site.origins[train].name for train in duties} | {duty.departure for duty in duties.values()}
    for movements, limit in site.clashes:
        assert sum(any(journey.name in covered for journey in m.journeys) for m in movements) <= limit
