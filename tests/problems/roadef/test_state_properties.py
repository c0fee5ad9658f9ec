"""Whatever moves are tried, kept and undone, the state stays true to its solution and to the checker."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.generate.recipe import LAYOUTS
from lns_yard.problems.roadef.instance import Closure
from tests.problems.roadef.builders import arrival, departure, make_instance, with_resource
from tests.problems.roadef.searching import (
    PHASES,
    QUICK,
    Search,
    assert_follows_from_itineraries,
    assert_same,
    picture,
)
from tests.problems.roadef.stations import odd_instance

seeds = st.integers(0, 10**6)
crews = st.sampled_from([(1, 1), (2, 2), (3, 3), (2, 1), (4, 2)])
"""Workers, and the size of their teams."""
phase_lists = st.lists(st.sampled_from(list(PHASES)), min_size=2, max_size=3)


@st.composite
def realistic(draw, layout):
    recipe = Recipe(
        layout=layout,
        days=draw(st.integers(2, 4)),
        arrivals_per_day=draw(st.integers(12, 30)),
        platforms=draw(st.integers(2, 4)),
        largest_joint=draw(st.integers(3, 5)),
        joint_share=0.6,
        link_share=0.8,
        imposed_share=0.3,
        works_per_day=3,
        yard_factor=draw(st.sampled_from([0.3, 1.0])),
        whole_minutes=draw(st.booleans()),
    )
    instance = generate(recipe, draw(seeds))
    parameters = replace(instance.parameters, junction_cost_per_event=draw(st.booleans()))
    return replace(instance, parameters=parameters)


def search_and_audit(instance, seed, crew, phases):
    search = Search(instance, seed, *crew)
    for phase in phases:
        search.run(phase)
        search.audit()
    return search.best()


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=8)
@given(data=st.data(), seed=seeds, crew=crews, phases=phase_lists)
def test_realistic_stations(layout, data, seed, crew, phases):
    instance = data.draw(realistic(layout))
    verdict = search_and_audit(instance, seed, crew, [*phases, "routed"])
    assert verdict.counts["uncovered_departures"] < len(instance.departures)


@settings(max_examples=60)
@given(seed=seeds, crew=crews, phases=phase_lists)
def test_odd_stations(seed, crew, phases):
    search_and_audit(odd_instance(seed), seed, crew, phases)


@settings(max_examples=8)
@given(
    instance=realistic("terminus") | seeds.map(odd_instance), seed=seeds, phase=st.sampled_from(list(PHASES))
)
def test_a_rejected_move_leaves_no_trace(instance, seed, phase):
    search = Search(instance, seed)
    search.run(phase, rounds=2)
    state = search.engine.states[0]
    before = picture(state)
    for _ in range(12 * len(QUICK)):
        tally, after = search.batch(0, moves=1), picture(state)
        if not tally.accepts:
            assert after == before
        before = after


@settings(max_examples=4)
@given(instance=realistic("through"), seed=seeds, workers=st.integers(2, 3))
def test_a_teams_states_agree_after_every_round(instance, seed, workers):
    search = Search(instance, seed, workers, workers)
    (group,) = search.engine.worker_groups

    def compare():
        lead, *others = map(picture, group.states)
        for other in others:
            assert_same(lead, other)

    search.run("partly routed", rounds=12, moves=10, after_round=compare)


def test_an_arrival_that_comes_back_as_a_useless_category_is_dropped_cleanly():
    """Whenever the long train takes D, the one that comes back no longer fits the open platform."""
    instance = make_instance(
        arrival("L", 3600, category="long"),
        departure("D", 20_000, dbm=2000),
        arrival("Back", 40_000, linked_departure="D"),
        Closure("P1", 30_000, 50_000),
        dbm_cost=0.9,  # so that D is barely worth covering, and comes and goes
    )
    search = Search(with_resource(instance, "P2", length=100))
    search.run("routed", rounds=1)
    for _ in range(1000):
        if search.batch(0, moves=1).accepts:
            assert_follows_from_itineraries(search.engine.packed, search.engine.states[0])
