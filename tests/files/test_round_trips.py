"""Whatever we write reads back the same, however things are named. ODD_NAMES sets the number of cases."""

import dataclasses
import os
from collections.abc import Mapping
from enum import Enum
from functools import cache
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import lns_yard
from lns_yard.files.sheets import tidy

SAMPLES = Path(__file__).parents[1] / "released/samples"
FORMS = {
    "roadef": (("folder", "a.zip", "a.csv", "a.xlsx"), ("plan.csv", "plan.tsv", "plan.xlsx")),
    "dispatching": (("a.dzn",), ("plan.yaml", "plan.json")),
}
OWN_FORMS = (("a.yaml", "a.json"), ("plan.yaml", "plan.json"))
HOSTILE = [
    *("None", "none", "auto", "inf", "unlimited", "null", "~", "no", "nan", "<<", "name", "problem"),
    *("Hall, track 3", "a;b", "a|b", "a + b", '"', "'", 'a "b"', "a\\", "\\n", "#1", "a #b", "- a", "a: b"),
    *("[a]", "{a}", "*a", "&a", "!a", "%a", "?", "=1+1", "<b>&amp;", "007", "51.0", "51", "1e3", "0800"),
    *("8:00", "d2 5:00", "a.csv", "t_routes = 1", "actions", "trainRequests", "/***/gates.csv/***/", "Train"),
    *("Zo\u00e9", "a\u00a0b", "a\u2028b", "a\tb", "a\nb", "a\rb", "a\0b", "a\x1a", "a\x85b", "\U0001f686"),
    *("_x0041_", "x005F_", "x" * 200, "y" * 1100),
]
names = st.sampled_from(HOSTILE) | st.text(st.characters(codec="utf-8"), min_size=1, max_size=6)


@cache
def sample(problem):
    (source,), (plan,) = (SAMPLES / problem).glob("instance*"), (SAMPLES / problem).glob("plan.*")
    instance = lns_yard.read(source)
    return instance, instance.kind.read_plan(instance.data, plan)


def names_in(data, problem):
    """By kind of thing."""
    if problem == "shunting":
        layout = data.layout
        trains = data.units, data.arrivals, data.departures, data.passing, data.crews
        return [
            *trains,
            data.types,
            data.operations,
            layout.circuits,
            layout.platforms,
            layout.tracks,
            layout.routes,
        ]
    if problem == "station":
        platforms = [name for name, section in data.sections.items() if section.kind == "platform"]
        return [data.trains, platforms, data.sections, data.connectors]
    if problem == "capacity":
        return [data.resources, data.operations, data.plans, data.services]
    if problem == "dispatching":
        return [data.trains, data.edges]
    trains = [arrival.train for arrival in data.arrivals.values()]
    return [trains, data.resources, data.categories, data.arrivals, data.departures, data.joint_arrivals]


def renamed(value, new):
    """The same data, with each text that is a key of `new` replaced."""
    if isinstance(value, Enum):
        return value
    if isinstance(value, str):
        return "+".join(new.get(part, part) for part in value.split("+"))
    if dataclasses.is_dataclass(value):
        return dataclasses.replace(
            value,
            **{f.name: renamed(getattr(value, f.name), new) for f in dataclasses.fields(value) if f.init},
        )
    if isinstance(value, Mapping):
        return {renamed(key, new): renamed(item, new) for key, item in value.items()}
    if isinstance(value, tuple | frozenset):
        items = [renamed(item, new) for item in value]
        return type(value)(*items) if hasattr(value, "_fields") else type(value)(items)
    return value


def is_allowed(name, problem):
    """Other names are refused when an instance is read or built, or when a workbook is written."""
    if problem == "roadef":
        is_plain = not any(ord(c) < 32 or 127 <= ord(c) < 160 or c in "+\ufffe\uffff" for c in name)
        return is_plain and len(name) <= 200
    return name != "any"


@pytest.mark.parametrize("problem", ["roadef", "capacity", "station", "dispatching", "shunting"])
@settings(max_examples=int(os.environ.get("ODD_NAMES", 2)))
@given(st.lists(names, min_size=20, max_size=60))
@example(["None", "none", "a, b", "c; d", "e | f"])
@example(HOSTILE)
@example(HOSTILE[::-1])
def test_instances_and_plans_read_back_in_every_form(tmp_path_factory, problem, chosen):
    instance, plan = sample(problem)
    kinds = [list(kind) for kind in names_in(instance.data, problem)]
    # The kinds take turns, so that each gets some of the new names.
    old = dict.fromkeys(kind[at] for at in range(99) for kind in kinds if at < len(kind))
    allowed = (name for name in map(tidy, chosen) if name and name not in old and is_allowed(name, problem))
    new = dict(zip(old, dict.fromkeys(allowed), strict=False))
    kind, folder = instance.kind, tmp_path_factory.mktemp(problem)
    instance = lns_yard.build(instance.problem, kind.contents(renamed(instance.data, new)))
    assert {name for own in names_in(instance.data, problem) for name in own} >= set(new.values())
    assert lns_yard.build(instance.problem, lns_yard.contents(instance)).data == instance.data
    plan, (instance_forms, plan_forms) = renamed(plan, new), FORMS.get(problem, OWN_FORMS)
    for name in instance_forms:
        lns_yard.write_instance(instance, folder / name)
        assert lns_yard.read(folder / name).data == instance.data
    for name in plan_forms:
        lns_yard.write(instance, plan, folder / name)
        assert kind.read_plan(instance.data, folder / name) == plan
    assert lns_yard.check(instance, folder / name).feasible


def test_built_names_are_tidied_as_a_file_s_are(tmp_path):
    contents = lns_yard.contents(lns_yard.read("capacity/example-a"))
    contents["services"] = {" Zoe\u0301 ": contents["services"]["A"]}
    assert list(lns_yard.build("capacity", contents).data.services) == ["Zo\u00e9"]
    for name, words in (("Zo\u00e9", "is repeated"), ("\udc80", "not Unicode")):
        services = contents["services"] | {name: {"arrival": 0, "departure": 9}}
        with pytest.raises(lns_yard.InputError, match=words):
            lns_yard.build("capacity", contents | {"services": services})
