"""The neighbourhoods that HiGHS solves, and the pipeline without annealing."""

import math
import os
import subprocess
import sys
from itertools import pairwise

import pytest

import lns_yard
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.plan import EventKind
from lns_yard.problems.roadef.search.options import PhaseOptions
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher, Order, give_orders
from lns_yard.search.engine import Batch
from tests.problems.roadef.builders import arrival, departure, make_instance
from tests.problems.roadef.searching import TINY, Search

AT_ONCE = {"replan_after": 0, "rematch_after": 0, "effort_price": 0}
BUSY = Recipe(days=1, arrivals_per_day=90, platforms=6, link_share=0.7)


def roughly_solved(seed, routing=True):
    search = Search(generate(BUSY, seed), seed, **AT_ONCE)
    search.engine.begin_phase(PhaseOptions(routing=routing, unrouted_until=0.0, day_prices_until=0.0))
    search.engine.open_round(1.0, 1)
    search.batch(0, 300, "cover")
    return search


@pytest.mark.parametrize(("neighbourhood", "routing", "calls"), [("replan", True, 25), ("rematch", False, 3)])
@pytest.mark.parametrize("seed", [1, 2])
def test_a_sub_mip_gains_and_never_loses(neighbourhood, routing, calls, seed, capfd):
    search = roughly_solved(seed, routing)
    costs = [search.engine.states[0].totals.cost]
    for _ in range(calls):
        search.batch(0, 1, neighbourhood)
        costs.append(search.engine.states[0].totals.cost)
    assert all(after <= before + 0.1 for before, after in pairwise(costs))
    assert costs[-1] < costs[0] - 1
    search.audit()
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("neighbourhood", ["rematch", "assign"])
def test_a_team_can_take_orders_over_a_routed_plan(neighbourhood):
    search = Search(generate(Recipe(days=3, arrivals_per_day=16, link_share=0.8), 3), 1, 2, 2, **AT_ONCE)
    search.run("partly routed", rounds=2)
    search.engine.open_round(0.5, 2)
    assert sum(search.batch(worker, 1, neighbourhood).tries for worker in (0, 1))
    search.engine.close_round()
    search.audit()


def test_rematching_undoes_a_wasteful_maintenance():
    trains = arrival("Fresh", 3600, dbm=4000), arrival("Worn", 7200, dbm=500)
    journeys = departure("Far", 40_000, dbm=3000), departure("Near", 50_000, dbm=100)
    search = Search(make_instance(*trains, *journeys), **AT_ONCE)
    engine, s = search.engine, search.engine.states[0]
    engine.begin_phase(PhaseOptions(day_prices_until=0.0))
    engine.open_round(1.0, 1)
    far, near = (engine.packed.timetable.departure_numbers[name] for name in ("Far", "Near"))
    give_orders(s, [Order(0, near, 1, 0), Order(1, far, 1, 0)], 0.0)
    assert s.totals.cost == pytest.approx(0.2 * 500)
    search.batch(0, 1, "rematch")
    assert s.totals.cost == pytest.approx(0)
    assert Matcher(engine.packed).duties(s)["Fresh"].departure == "Far"


def test_a_sub_mip_waits_until_plain_moves_have_had_their_turn():
    search = Search(generate(BUSY, 1), replan_after=5)
    search.run("routed", rounds=1)
    assert search.batch(0, 1, "replan").tries == search.batch(0, 1, "rematch").tries == 0


@pytest.mark.parametrize("model", ["assign", "assign_chains"])
def test_the_decomposition_serves_most_departures(model):
    overrides = {"phases.decompose.neighbourhoods.assign": 0, f"phases.decompose.neighbourhoods.{model}": 1}
    instance = lns_yard.read(TINY)
    result = lns_yard.solve(instance, lns_yard.Settings(config="decomposition", overrides=overrides))
    served = sum(e.kind is EventKind.DEPARTURE for events in result.plan.schedules.values() for e in events)
    assert result.verdict.feasible
    assert result.neighbourhoods["decompose"][model].tries == 1
    assert result.stopped_by == "stagnation"
    assert served >= 0.7 * len(instance.data.departures)


def test_prices_do_not_run_away_in_a_round_that_takes_most_of_a_phase():
    def prices_after(progress):
        search = Search(generate(BUSY, 1))
        search.engine.begin_phase(PhaseOptions(day_prices_until=1.0))
        state = search.engine.states[0]
        as_array(state.services_on)[:] = as_array(state.day_quotas)
        as_array(state.day_prices)[:] = 10.0
        search.engine.open_round(progress, 1)
        return as_array(state.day_prices).max()

    assert 10 < prices_after(0.7) == prices_after(0.1) < 20


def test_a_frozen_matching_gets_routes_and_no_new_pair():
    search = Search(generate(BUSY, 1))
    search.run("matched")

    def pairs():
        itineraries = search.engine.worker_groups[0].itineraries()
        return set(itineraries[["arrival", "departure", "units"]].tolist())

    matched = pairs()
    search.engine.begin_phase(PhaseOptions(frozen=("matching",), unrouted_until=1.0))
    search.engine.open_round(0.0, 1)
    for name in ("cover", "swap", "couple", "place", "relieve", "reroute"):
        search.batch(0, 500, name)
    search.engine.close_round()
    assert pairs() <= matched
    assert search.engine.states[0].totals.unrouted < len(matched) / 2
    search.audit()


def test_runs_with_sub_mips_repeat_in_another_process(tmp_path):
    command = [sys.executable, "-m", "lns_yard", "solve", str(TINY.with_name("day")), "--workers", "2"]
    command += ["--iterations", "4000", "--set", "search.replan_after=0", "--set", "search.rematch_after=0"]
    command += [
        "--set",
        "phases.route.neighbourhoods.replan=30",
        "--set",
        "phases.route.neighbourhoods.rematch=200",
    ]
    for salt in "12":
        environment = os.environ | {"PYTHONHASHSEED": salt}
        subprocess.run(
            [*command, "-o", tmp_path / f"{salt}.csv"], env=environment, check=True, capture_output=True
        )
    assert (tmp_path / "1.csv").read_bytes() == (tmp_path / "2.csv").read_bytes()


@pytest.mark.parametrize(("apart", "covered"), [(1, 2), (3000, 3)])
def test_a_matching_without_routes_leaves_out_one_of_three_that_clash(apart, covered):
    """The throat takes two trains abreast."""
    search = Search(make_instance(*(arrival(name, 1000 + n * apart) for n, name in enumerate("TUV"))))
    search.run("matched", rounds=1)
    search.engine.improve(0, Batch("cover", 100, 10**9, 0.0, math.inf))
    assert len(search.engine.worker_groups[0].itineraries()) == covered
