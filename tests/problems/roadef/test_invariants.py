"""Instances built in code get the same checks as those in files."""

from dataclasses import replace

import pytest

from lns_yard.errors import InputError
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.instance_writer import write_instance
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.instance import Gate
from lns_yard.problems.roadef.invariants import validate

SOUND = generate(Recipe(days=1, arrivals_per_day=10), 1)


def changed(field, key, **changes):
    things = getattr(SOUND, field)
    return replace(SOUND, **{field: {**things, key: replace(things[key], **changes)}})


@pytest.mark.parametrize(
    ("instance", "words"),
    [
        (changed("arrivals", "Arr1", name="Other"), "'Arr1' is the key of 'Other'"),
        (changed("arrivals", "Arr1", time=1.5), "Give whole seconds"),
        (changed("arrivals", "Arr1", tbm="9:00"), "has TBM '9:00'. Give a whole number"),
        (changed("arrivals", "Arr1", dbm=float("nan")), "has DBM nan"),
        (changed("arrivals", "Arr1", train=" Train1"), "which a file cannot hold"),
        (changed("arrivals", "Arr1", train=""), "lacks a name"),
        (changed("departures", "Dep1", sequence=()), "has an empty sequence"),
        (changed("departures", "Dep1", preferred_platforms=frozenset({"Yard1"})), "unknown platform 'Yard1'"),
        (changed("resources", "Platform1", length=None), "has length 'None'"),
        (changed("resources", "Platform1", capacity=2), "which a platform cannot have"),
        (changed("resources", "Platform1", gates={}), "which does not lead back"),
        (changed("resources", "Yard1", gates={Gate("A", 1): ("Yard1", Gate("A", 1))}), "its own resource"),
        (changed("resources", "Facility1", maintenance=None), "Give D or T"),
        (replace(SOUND, joint_departures={**SOUND.joint_departures, "J": ("Dep1",)}), "two or more members"),
        (
            replace(SOUND, departures={"Arr1": replace(SOUND.departures["Dep1"], name="Arr1")}),
            "an arrival's name",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_flawed_instance_is_refused_and_never_written(tmp_path, instance, words):
    with pytest.raises(InputError, match=words):
        validate(instance)
    with pytest.raises(InputError, match=words):
        write_instance(instance, tmp_path)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("name", ['Rame "Île"; 2', "=1,1", "<script>", "駅 1"])
def test_unusual_names_read_back(tmp_path, name):
    instance = changed("arrivals", "Arr1", train=name)
    write_instance(instance, tmp_path)
    assert read_instance(tmp_path) == instance
