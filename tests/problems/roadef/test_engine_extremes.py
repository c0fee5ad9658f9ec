"""Instances at the limits of what the invariants allow."""

from dataclasses import replace

import pytest

from lns_yard.errors import InputError
from lns_yard.problems.roadef.instance import DAY, Closure
from lns_yard.problems.roadef.invariants import CROSSING, MAX_DURATION, MAX_NUMBER, validate
from tests.problems.roadef.builders import arrival, departure, initial, make_instance, station
from tests.problems.roadef.searching import Search, solve

TIMES = ("junction_time", "disjunction_time", "reversal_time", "min_assembled_time", "min_resource_time")
COSTS = ("junction_cost", "disjunction_cost", "dbm_cost", "tbm_cost", "platform_cost", "dwell_cost")
PLACES = ("P1", "P2", "Siding", "ShopD", "ShopT", "Yard")


def traffic(start=0, **changes):
    return (
        initial("I", "Siding"),
        *(arrival(name, start + 3600, joint="in", **changes) for name in "ST"),
        departure("D", start + 20_000, dbm=2000, **changes),
        arrival("Back", start + 30_000, linked_departure="D", **changes),
        *(departure(name, start + 50_000, joint="out", **changes) for name in "EF"),
    )


CASES = {
    "nothing at all": replace(make_instance(), resources={}, categories={}),
    "no trains": make_instance(departure("D", 3600)),
    "no departures": make_instance(arrival("T", 3600), initial("I", "Yard")),
    "no gates": make_instance(*traffic(), resources={n: replace(r, gates={}) for n, r in station().items()}),
    "all closed": make_instance(*traffic(), *(Closure(name, 0, 900 * DAY, 9) for name in PLACES)),
    "no times": make_instance(*traffic(), resources=station(0, 0), **dict.fromkeys(TIMES, 0)),
    "no other costs": make_instance(*traffic(), **dict.fromkeys(COSTS, 0.0)),
    "nothing to gain": make_instance(*traffic(), uncovered_cost=0.0),
    "a long horizon": make_instance(*traffic(start=999 * DAY), days=1000),
    "slow track groups": make_instance(*traffic(), resources=station(CROSSING.high, CROSSING.high)),
    "long ideal dwells": make_instance(*traffic(ideal_dwell=MAX_DURATION), dwell_cost=1e-7),
    **{f"most {name}": make_instance(*traffic(), **{name: MAX_DURATION}) for name in TIMES},
    **{
        f"most {name}": make_instance(*traffic(), **{name: MAX_NUMBER}) for name in (*COSTS, "uncovered_cost")
    },
}


@pytest.mark.parametrize("name", CASES)
def test_the_state_stays_sound(name):
    validate(CASES[name])
    search = Search(CASES[name], workers=2, team_size=2)
    for phase in ("matched", "partly routed", "routed"):
        search.run(phase, rounds=2)
        search.audit()
    search.best()


@pytest.mark.parametrize("name", ["nothing at all", "no trains", "all closed"])
def test_a_run_with_nothing_to_do_ends_with_the_empty_plan(name):
    assert solve(CASES[name], iterations=2000, workers=2).plan.schedules == {}


def test_a_crossing_too_slow_for_the_tables_is_refused():
    with pytest.raises(InputError, match="trTime"):
        validate(make_instance(resources=station(travel_time=MAX_DURATION)))


def test_a_joint_that_finds_no_platform_does_not_blame_another_jobs_departure():
    """The lone departure is the last call, so blaming two units from it on would overrun the table."""
    rivals = [arrival(name, 3600, joint=name[0], category="long") for name in ("S1", "S2", "T1", "T2")]
    instance = make_instance(*rivals, departure("D", 30_000), Closure("P2", 0, DAY))
    assert solve(instance).verdict.counts["uncovered_arrivals"] == 2
