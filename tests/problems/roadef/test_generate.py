import json
import re
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.errors import InputError
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.instance_writer import write_instance
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.generate.recipe import LAYOUTS
from lns_yard.problems.roadef.instance import DAY, ResourceKind
from lns_yard.problems.roadef.invariants import validate

INSTANCES = Path(__file__).parents[3] / "instances"


def of_kind(instance, kind):
    return [resource for resource in instance.resources.values() if resource.kind == kind]


def sides(resource):
    return {gate.side for gate in resource.gates}


def next_stops(instance, name):
    """The stopping places that one move reaches from `name`. A move crosses each track group."""
    stops, ahead, seen = set(), list(instance.resources[name].gates.values()), set()
    for name, gate in filter(None, ahead):
        resource = instance.resources[name]
        if resource.kind != ResourceKind.TRACK_GROUP:
            stops.add(name)
        elif (name, gate.side) not in seen:
            seen.add((name, gate.side))
            ahead += [target for way_out, target in resource.gates.items() if way_out.side != gate.side]
    return stops


@pytest.mark.parametrize("name", ["tiny", "day", "week"])
def test_bundled_instances_are_what_their_commands_give(tmp_path, name):
    readme = (INSTANCES / "README.md").read_text()
    seed, options = re.search(rf"generate roadef -s (\d+) (.*)-o instances/roadef/{name}`", readme).groups()
    recipe = Recipe(**{key: json.loads(value) for key, value in re.findall(r"--set (\w+)=(\S+)", options)})
    write_instance(generate(recipe, int(seed)), tmp_path)
    bundled = {path.name: path.read_text() for path in (INSTANCES / "roadef" / name).iterdir()}
    assert [path.name for path in tmp_path.iterdir() if path.read_text() != bundled.pop(path.name)] == []
    assert not bundled


recipes = st.builds(
    Recipe,
    layout=st.sampled_from(LAYOUTS),
    days=st.sampled_from([1, 2, 7]),
    arrivals_per_day=st.integers(1, 40),
    sectors=st.integers(0, 3),
    platforms=st.integers(0, 9),
    facilities=st.integers(0, 4),
    sidings=st.integers(0, 3),
    largest_joint=st.integers(2, 8),
    joint_share=st.floats(0, 1),
    link_share=st.floats(0, 1),
    reuse_share=st.floats(0, 1),
    imposed_share=st.floats(0, 0.5),
    weekend_share=st.floats(0.1, 1),
    works_per_day=st.integers(0, 10),
    flips=st.booleans(),
    whole_minutes=st.booleans(),
)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(recipes, st.integers(-5, 10**12))
def test_any_recipe_gives_a_balanced_instance_that_reads_back(tmp_path_factory, recipe, seed):
    instance, folder = generate(recipe, seed), tmp_path_factory.getbasetemp() / "generated"
    write_instance(instance, folder)
    assert read_instance(folder) == instance
    arrivals, departures = (
        Counter(event.time // DAY for event in events.values())
        for events in (instance.arrivals, instance.departures)
    )
    assert arrivals == departures
    assert arrivals[0] == recipe.arrivals_per_day
    on_site = len(instance.initial_trains)
    changes = [(a.time, 1) for a in instance.arrivals.values()] + [
        (d.time, -1) for d in instance.departures.values()
    ]
    for _, change in sorted(changes):
        on_site += change
        assert on_site >= 0


def test_seeds_differ():
    recipe = Recipe(days=1, arrivals_per_day=10)
    assert generate(recipe, 1) != generate(recipe, -1) != generate(recipe, 2)


def test_a_day_uses_every_feature():
    day = generate(Recipe(days=1), 1)
    assert {len(members) for members in day.joint_arrivals.values()} == {2, 3, 4}
    assert {len(members) for members in day.joint_departures.values()} == {2, 3, 4}
    assert any(arrival.linked_departure for arrival in day.arrivals.values())
    assert day.reuses
    assert day.imposed_moves
    assert day.parameters.max_maintenances_per_day > 0
    assert {facility.maintenance for facility in of_kind(day, ResourceKind.FACILITY)} == {"D", "T"}
    assert {len(sides(track)) for track in of_kind(day, ResourceKind.SINGLE_TRACK)} == {1, 2}
    assert len({platform.categories for platform in of_kind(day, ResourceKind.PLATFORM)}) > 1
    assert len({day.resources[train.resource].kind for train in day.initial_trains.values()}) == 3
    assert len({day.resources[closure.resource].kind for closure in day.closures}) == 3
    assert any(closure.places for closure in day.closures)
    hours = Counter(arrival.time // 3600 for arrival in day.arrivals.values())
    assert max(hours.values()) > 1.5 * len(day.arrivals) / len(hours)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("flips", [True, False])
def test_track_groups_meet_a_to_a_on_request(layout, flips):
    instance = generate(Recipe(layout, days=1, arrivals_per_day=10, flips=flips), 1)
    groups = {group.name: group for group in of_kind(instance, ResourceKind.TRACK_GROUP)}
    meetings = {
        gate.side + target[1].side
        for group in groups.values()
        for gate, target in group.gates.items()
        if target and target[0] in groups
    }
    assert bool(meetings & {"AA", "BB"}) == flips


@pytest.mark.parametrize(
    ("layout", "platform_sides", "is_depot_direct"),
    [("terminus", 1, True), ("through", 2, True), ("reversing", 1, False)],
)
def test_layouts_have_their_shape(layout, platform_sides, is_depot_direct):
    instance = generate(Recipe(layout, days=1, arrivals_per_day=40), 1)
    facilities = {facility.name for facility in of_kind(instance, ResourceKind.FACILITY)}
    for platform in of_kind(instance, ResourceKind.PLATFORM):
        stops = next_stops(instance, platform.name)
        assert len(sides(platform)) == platform_sides
        assert "Yard1" in stops
        assert facilities & stops == (facilities if is_depot_direct else set())
        assert is_depot_direct or ("Reversing1" in stops and facilities <= next_stops(instance, "Reversing1"))


def test_a_large_station_passes_64_places_and_gates():
    instance = generate(Recipe(days=1, arrivals_per_day=1860), 1)
    validate(instance)
    assert len(of_kind(instance, ResourceKind.PLATFORM)) > 64
    assert min(Counter(gate.side for gate in instance.resources["Throat1"].gates).values()) > 64


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"days": 0, "link_share": 2}, "days is 0.*\nlink_share is 2"),
        ({"days": 1.5}, "Give a whole number"),
        ({"days": True}, "Give a whole number"),
        ({"joint_share": float("nan")}, "from 0 to 1"),
        ({"layout": "termnus"}, "Did you mean 'terminus'"),
        ({"sectors": 1, "arrivals_per_day": 500}, "cannot take 500 arrivals"),
        ({"days": 300, "arrivals_per_day": 1000}, "exceeds 50,000"),
    ],
)
def test_bad_recipes_are_refused(settings, words):
    with pytest.raises(InputError, match=words):
        Recipe(**settings)
