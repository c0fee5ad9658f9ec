"""The chain LP beside the search, restarts, and the moves that make room in the throat."""

import math

import pytest

import lns_yard
from lns_yard.core.deadline import NO_LIMIT
from lns_yard.problems.roadef.exact.decomposition import decompose
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.instance import ImposedMove
from lns_yard.problems.roadef.search.options import PhaseOptions
from lns_yard.problems.roadef.search.state.reservations import release_all
from lns_yard.problems.roadef.search.sub_mips.matching import Order, give_orders
from lns_yard.problems.roadef.search.sub_mips.passes import PassModel
from lns_yard.problems.roadef.search.sub_mips.visits import visit_of
from lns_yard.search.engine import Outlook
from tests.problems.roadef.builders import arrival, departure, gate, make_instance, with_resource
from tests.problems.roadef.searching import TINY, Search, assert_same, picture

LONG = Outlook(seconds=100, total_seconds=100)


def finish_tasks(engine):
    names = set()
    while task := engine.next_task():
        task.run(NO_LIMIT)
        names.add(task.name)
    return names


def test_the_lp_hints_at_the_pairs_that_need_no_maintenance_and_then_proves_a_bound():
    trains = arrival("Fresh", 3600, dbm=4000), arrival("Worn", 7200, dbm=500)
    journeys = departure("Far", 40_000, dbm=3000), departure("Near", 50_000, dbm=100), departure("Early", 900)
    engine = Search(make_instance(*trains, *journeys)).engine
    engine.begin_run(LONG)
    engine.begin_phase(PhaseOptions(routing=False, lp_reward=0.1))
    assert finish_tasks(engine) == {"chain_lp"}
    engine.open_round(0.0, 1)
    numbers = engine.packed.timetable.departure_numbers
    assert engine.states[0].hints["partner"][:2, 0].tolist() == [numbers["Far"], numbers["Near"]]
    engine.begin_phase(PhaseOptions())
    assert finish_tasks(engine) == {"bound"}
    assert 999 < engine.proof.bound <= 1000


@pytest.mark.parametrize("outlook", [Outlook(0.01, 0.01), Outlook(100, 100, uses_mip=False)])
def test_there_is_no_lp_without_the_time_or_without_highs(outlook):
    engine = Search(make_instance(arrival("T", 1000))).engine
    engine.begin_run(outlook)
    engine.begin_phase(PhaseOptions(lp_reward=0.1))
    assert finish_tasks(engine) == set() and engine.proof.bound == -math.inf


def test_a_new_run_starts_empty_and_keeps_the_best_plan():
    search = Search(generate(Recipe(days=3, arrivals_per_day=20), 1), 1, 2, 2)
    empty = picture(search.engine.states[0])
    search.engine.begin_run(Outlook(is_pilot=True))
    search.run("routed")
    best = search.best().objective
    search.engine.begin_run(LONG)
    assert_same(empty, picture(search.engine.states[1]))
    search.run("matched")
    search.audit()
    assert search.best().objective == best < empty["cost"]


@pytest.mark.parametrize("phase", ["matched", "partly routed"])
def test_a_worker_that_is_away_keeps_up(phase):
    search = Search(generate(Recipe(days=4, arrivals_per_day=25, link_share=0.8), 2), 1, 3, 3)
    search.run(phase, rounds=1)
    for number in range(6):
        search.engine.open_round(number / 6, 2)
        for worker in (0, 1) * 10:
            search.batch(worker, 25)
        search.engine.close_round()
    search.audit()


def three_abreast(*more):
    """The throat takes two trains at a time."""
    search = Search(make_instance(*(arrival(name, 1000 + n) for n, name in enumerate("TUV")), *more))
    s = search.engine.states[0]
    search.engine.begin_phase(PhaseOptions())
    return search, s, [visit_of(s, {call: 0}, 300) for call in range(3)]


def test_the_pass_model_serves_as_many_as_fit_and_leaves_no_trace():
    _, s, visits = three_abreast()
    before = picture(s)
    model = PassModel(s, visits)
    assert sorted(model.reserve(model.solve(NO_LIMIT)).values()) == [0, 1]
    assert picture(s)["passes"] != before["passes"]
    release_all(s)
    assert_same(before, picture(s))


def test_the_pass_model_keeps_to_the_lane_that_an_imposed_move_leaves():
    _, s, visits = three_abreast(ImposedMove("West", 970, gate("A1"), gate("B1")))
    model = PassModel(s, visits)
    assert list(model.reserve(model.solve(NO_LIMIT)).values()) == [1]


def test_a_reservation_keeps_others_out_until_its_pair_is_routed():
    search, s, visits = three_abreast()
    model = PassModel(s, visits[1:])
    model.reserve(model.solve(NO_LIMIT))
    s.calls["rival"] = -1
    for call in range(3):
        give_orders(s, [Order(call, -1, 1, 0)], 0.0)
    assert s.holders.tolist() == [-1, 1, 2] and s.totals.reserved == 0
    search.audit()


def test_repairing_the_throat_leaves_a_sound_state():
    search = Search(generate(Recipe(days=1, arrivals_per_day=90, platforms=6), 1), window_itineraries=3)
    search.run("matched", rounds=1)
    search.run("partly routed", rounds=1)
    tallies = [search.batch(0, 1, "reserve") for _ in range(10)]
    assert any(tally.accepts for tally in tallies)
    search.audit()


def test_the_decomposition_leaves_out_the_trains_that_have_nowhere_to_park():
    """A yard of one place, and three tracks."""
    instance = make_instance(*(arrival(f"T{n}", 2000 * (n + 1)) for n in range(6)))
    assert len(decompose(Site(with_resource(instance, "Yard", capacity=1))).duties) == 4


def test_without_highs_no_model_is_solved(monkeypatch):
    monkeypatch.setattr("lns_yard.mip.highs._run", lambda *_: pytest.fail("HiGHS was called"))
    overrides = {"mip.enabled": False, "phases.route.neighbourhoods.replan": 50, "search.replan_after": 0}
    for name, more in ((TINY, overrides), ("shunting/example-a", {"mip.enabled": False})):
        settings = lns_yard.Settings(iterations=40_000, workers=1, overrides=more)
        assert lns_yard.solve(lns_yard.read(name), settings).feasible


def test_settings_that_need_highs_cannot_do_without():
    settings = lns_yard.Settings(config="decomposition", overrides={"mip.enabled": False})
    with pytest.raises(lns_yard.InputError, match="nothing to start with but HiGHS"):
        lns_yard.read(TINY, settings)
