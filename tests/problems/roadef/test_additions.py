"""`instance.add`, which gives a what-if one more track or train."""

from dataclasses import replace

import pytest

import lns_yard
from lns_yard import InputError, Settings
from lns_yard.problems.roadef.formats.additions import with_additions
from lns_yard.problems.roadef.instance import Gate, ImposedMove


def day(**additions):
    return lns_yard.read("roadef/day", Settings(overrides={"instance.add": additions} if additions else {}))


def neighbours(instance, group, side):
    gates = instance.resources[group].gates
    return [gates[gate][0] for gate in sorted(gates) if gate.side == side]


def test_a_track_lies_next_to_its_model_at_both_ends():
    data = day(New="Facility8").data
    assert neighbours(data, "BackLadder1", "B")[:4] == ["Facility7", "Facility8", "New", "Facility9"]
    assert neighbours(data, "DepotLadder1", "B")[7:10] == ["Facility8", "New", "Facility9"]
    assert replace(data.resources["New"], name="Facility8", gates={}) == replace(
        data.resources["Facility8"], gates={}
    )


def test_a_yard_s_gates_stay_together():
    assert neighbours(day(New="Yard1").data, "YardLead1", "A") == [
        *["Yard1"] * 4,
        *["New"] * 4,
        "Siding1",
        "Siding2",
    ]


def test_an_imposed_move_keeps_its_path():
    data = replace(day().data, imposed_moves=(ImposedMove("Throat1", 100, Gate("A", 5), Gate("B", 9)),))
    added = with_additions(data, {"add.New": "Platform2"})
    (move,) = added.imposed_moves
    assert (move.origin, added.resources["Throat1"].gates[move.destination][0]) == (Gate("A", 5), "Platform9")


def test_a_platform_is_preferred_where_its_model_is():
    calls = day(New="Platform2").data.departures.values()
    assert {("New" in own.preferred_platforms, "Platform2" in own.preferred_platforms) for own in calls} == {
        (True, True),
        (False, False),
    }


def test_added_trains_and_tracks_are_planned_and_written_like_any_other(tmp_path):
    instance = day(
        New="Platform1", In={"like": "Arr2", "at": "d1 03:00"}, Out={"like": "Dep1", "at": "d1 04:00"}
    )
    assert (instance.data.arrivals["In"].time, instance.data.arrivals["In"].joint) == (3 * 3600, None)
    plan = tmp_path / "plan.csv"
    lns_yard.solve(instance, Settings(iterations=50_000, workers=1), output=plan)
    assert all(f";{name};" in plan.read_text() for name in ("New", "In", "Out"))
    lns_yard.write_instance(instance, tmp_path / "copy")
    assert lns_yard.check(lns_yard.read(tmp_path / "copy"), plan).feasible


@pytest.mark.parametrize(
    ("additions", "words"),
    [
        ({"New": "Sidng2"}, "Did you mean"),
        ({"New": "Throat1"}, "is not a known"),
        ({"Siding1": "Siding2"}, "is taken"),
        ({"New": "Dep1"}, "at"),
        ({"New": {"like": "Dep1", "at": "d9 08:00"}}, "horizon"),
        ({"New": {"like": "Siding1", "at": "08:00"}}, "has no time"),
        ({"New": {"lik": "Siding1"}}, "like"),
    ],
)
def test_a_bad_addition_is_refused_where_it_was_written(additions, words):
    with pytest.raises(InputError, match=words) as caught:
        day(**additions)
    assert all(fault.fix and fault.file == "Settings.overrides" for fault in caught.value.faults)
