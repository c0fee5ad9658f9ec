"""What the instance reader accepts, warns of and refuses."""

from dataclasses import astuple, replace

import pytest

from lns_yard.errors import InputError
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.instance_writer import write_instance
from lns_yard.problems.roadef.instance import Arrival, Closure, Gate, ImposedMove, ResourceKind

TABLES = {
    "parameters": "parameterName;value;\njunTime;00:05:00;\ndisjTime;00:04:00;\nrevTime;00:03:00;\n"
    "minAsbTime;00:10:00;\njunCost;100;\ndisjCost;90;\nremDCost;0.2;\nremTCost;5.0E-5;\nplatAsgCost;80;\n"
    "dwellCost;0.5;\nreuseCost;70;\nminResTime;00:01:00;\nmaxDwellTime;00:06:00;\nnbDays;2;\nmaxMaint;3;\n"
    "uncovCost;500;\n",
    "trainCategories": "idCategory;length;catGroup;maxDBM;maxTBM;maintTimeD;maintTimeT;\n"
    "Z;72.5;G;1200;72:00:00;02:30:00;01:00:00;\n",
    "platforms": "idPlatform;length;\nQuai 1;400;\n",
    "singleTracks": "idSingleTrack;length;capa;\n",
    "facilities": "idFacility;type;length;\nShop;D;250;\n",
    "yards": "idYard;capa;\nYard;4;\n",
    "trackGroups": "idTrackGroup;trTime;hwTime;\nThroat;00:00:40;00:03:00;\nLine;00:01:00;00:02:00;\n",
    "gates": "resource;side;index;neighborGateResource;neighborGateSide;neighborGateIndex;\n"
    "Quai 1;B;1;Throat;A;1;\nThroat;A;1;Quai 1;B;1;\nThroat;B;1;Line;A;1;\nLine;A;1;Throat;B;1;\n"
    "Line;B;1;;;;\n"
    "Throat;B;2;Yard;A;1;\nYard;A;1;Throat;B;2;\n",
    "arrDepSequences": "sequence;trackGroup;rankInSequence;\n"
    "In;Throat;2;\nIn;Line;1;\nOut;Throat;1;\nOut;Line;2;\n",
    "arrivals": "idArrival;arrTrain;arrTime;arrSeq;jointArr;linkedDep;cat;idealDwell;maxDwell;"
    "remDBM;remTBM;\n"
    "A1;T1;d1 09:00:00;In;J;D1;Z;00:05:00;00:40:00;860;09:10:00;\n"
    "A2;T2;d1 09:00:00;In;J;;Z;00:05:00;00:40:00;300;20:00:00;\n",
    "departures": "idDeparture;depTime;depSeq;jointDep;idealDwell;maxDwell;reqDBM;reqTBM;\n"
    "D1;d1 06:00:00;Out;;00:15:00;00:45:00;150;02:50:00;\n"
    "D2;d2 06:00:00;Out;;00:15:00;00:45:00;130;02:30:00;\n",
    "initialTrains": "idTrain;category;resource;remDBM;remTBM;\nT0;Z;Yard;1100;70:00:00;\n",
    "jointArrDep": "idJointArr/Dep;arr/dep;positionInSequence;\nJ;A1;2;\nJ;A2;1;\n",
    "prefPlat": "arr/dep;platform;\nA1;Quai 1;\n",
    "compCatDep": "departure;compatibleCategory;\nD1;Z;\nD2;Z;\n",
    "compCatRes": "resource;compatibleCategory;\nQuai 1;Z;\nShop;Z;\nYard;Z;\nThroat;Z;\nLine;Z;\n",
    "reuses": "arrival;departure;\nA2;D2;\n",
    "imposedConsumptions": "resource;beg;end;nb;originGate;destinationGate;entranceTime;\n"
    "Yard;d1 10:00:00;d1 11:00:00;2;;;;\nLine;;;;B1;A1;d1 04:00:00;\n",
}


@pytest.fixture
def folder(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    return tmp_path


def edit(folder, table, old, new):
    """Replaces the first `old` in a table, or appends `new` if `old` is empty."""
    path = folder / f"{table}.csv"
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1) if old else text + new + "\n", encoding="utf-8")


def faults(folder, overrides=None):
    with pytest.raises(InputError) as caught:
        read_instance(folder, overrides or {})
    return [str(fault).replace(f"{folder}/", "") for fault in caught.value.faults]


def test_every_field_lands_in_its_place(folder):
    instance = read_instance(folder)
    assert astuple(instance.parameters) == (
        2,
        3,
        300,
        240,
        180,
        600,
        60,
        360,
        500,
        100,
        90,
        0.2,
        5e-5,
        80,
        0.5,
        70,
        False,
    )
    assert astuple(instance.categories["Z"]) == ("Z", 72.5, "G", 1200, 259_200, 9000, 3600)
    assert instance.arrivals["A1"] == Arrival(
        "A1", "T1", 32_400, ("Line", "Throat"), "Z", 300, 2400, 860, 33_000, frozenset({"Quai 1"}), "D1", "J"
    )
    assert astuple(instance.departures["D2"])[:8] == (
        "D2",
        108_000,
        ("Throat", "Line"),
        {"Z"},
        900,
        2700,
        130,
        9000,
    )
    assert astuple(instance.initial_trains["T0"]) == ("T0", "Z", "Yard", 1100, 252_000)
    line, shop = instance.resources["Line"], instance.resources["Shop"]
    assert (line.kind, line.travel_time, line.headway) == (ResourceKind.TRACK_GROUP, 60, 120)
    assert line.gates == {Gate("A", 1): ("Throat", Gate("B", 1)), Gate("B", 1): None}
    assert (shop.maintenance, shop.length, instance.resources["Yard"].capacity) == ("D", 250, 4)
    assert (instance.joint_arrivals, instance.reuses) == ({"J": ("A2", "A1")}, {"A2": "D2"})
    assert instance.closures == (Closure("Yard", 36_000, 39_600, 2),)
    assert instance.imposed_moves == (ImposedMove("Line", 14_400, Gate("B", 1), Gate("A", 1)),)
    assert instance.warnings == ()


@pytest.mark.parametrize(
    ("table", "old", "new", "expected"),
    [
        (
            "arrivals",
            ";Z;",
            ";z;",
            "arrivals.csv:2: arrival 'A1' names the unknown category 'z'. Did you mean 'Z'?",
        ),
        ("arrivals", ";In;", ";Inn;", "arrivals.csv:2: unknown sequence 'Inn'. Did you mean 'In'?"),
        ("arrivals", ";D1;", ";D9;", "arrivals.csv:2: arrival 'A1' names the unknown departure 'D9'"),
        ("arrivals", ";D1;", ";D2;", "only leaves at d2 06:00:00 (see departures.csv:3)"),
        ("arrivals", "J;;", "J;D1;", "arrivals.csv:3: arrival 'A2' is linked to 'D1', and so is 'A1'"),
        ("arrivals", "T1", "T0", "'T0', which is declared twice (see initialTrains.csv:2)"),
        ("arrivals", "T1", "T+1", "arrivals.csv:2: arrival 'A1' has a \"+\" in the train name"),
        ("arrivals", "09:00:00", "09:01:00", "is coupled to 'A2', but has another time (see arrivals.csv:3)"),
        ("arrivals", "09:00:00", "nine", "arrivals.csv:2: arrTime 'd1 nine' is not a time"),
        ("arrivals", ";J;", ";;", "is listed in the joint 'J', but does not name it (see jointArrDep.csv:2)"),
        ("arrivals", "860", "-860", "arrivals.csv:2: arrival 'A1' has DBM -860"),
        (
            "departures",
            "d2",
            "d3",
            "departures.csv:3: departure 'D2' has the time d3 06:00:00, outside the horizon",
        ),
        ("departures", "Out;;", "Out;K;", "departures.csv:2: departure 'D1' is in the joint 'K'"),
        ("initialTrains", "Yard", "Line", "names the unknown track or yard 'Line'"),
        (
            "yards",
            "",
            "Shop;2;",
            "yards.csv:3: resource 'Shop' is declared twice: here and at facilities.csv:2",
        ),
        ("yards", ";4;", ";4e12;", "yards.csv:2: resource 'Yard' has capa 4e+12"),
        ("facilities", ";D;", ";X;", "facilities.csv:2: type 'X' is neither D nor T"),
        ("trainCategories", "72.5", "0", "trainCategories.csv:2: category 'Z' has length 0"),
        (
            "gates",
            "",
            "Shop;A;1;Line;B;1;",
            "gates.csv:9: gate 'Shop A1' leads to 'Line B1', which does not lead back",
        ),
        ("gates", "", "Quai 1;B;2;Throat;A;2;", "gates.csv:9: gate 'Quai 1 B2' is a second gate"),
        ("gates", "", "Shop;A;1;Throat;;;", "gates.csv:9: the neighbour of 'Shop A1' is incomplete"),
        ("gates", "", "Line;B;1;;;;", "gate 'Line B1' is declared twice: here and at gates.csv:6"),
        (
            "arrDepSequences",
            "Out;Line;2",
            "Out;Line;1",
            "arrDepSequences.csv:5: sequence 'Out' has position 1 twice",
        ),
        ("arrDepSequences", "In;Line", "In;Yard", "arrDepSequences.csv:3: unknown track group 'Yard'"),
        ("jointArrDep", "", "J;A3;3;", "jointArrDep.csv:4: unknown arrival or departure 'A3'"),
        ("prefPlat", "", "A9;Quai 1;\nA9;Quai 1;", "prefPlat.csv:3: unknown arrival or departure 'A9'"),
        ("prefPlat", "", "A1;Yard;", "prefPlat.csv:3: 'Yard' is a yard"),
        ("compCatDep", "", "D9;Z;", "compCatDep.csv:4: unknown departure 'D9'"),
        ("compCatRes", "", "Yard;Q;", "compCatRes.csv:7: unknown category 'Q'"),
        ("reuses", "", "A1;D9;", "reuses.csv:3: reuse of 'A1' names the unknown departure 'D9'"),
        ("reuses", "", "A2;D1;", "reuses.csv:3: reuse of 'A2' is declared twice"),
        (
            "imposedConsumptions",
            "d1 11",
            "d1 09",
            "imposedConsumptions.csv:2: closure '1' ends at d1 09:00:00",
        ),
        ("imposedConsumptions", ";2;", ";;", "a consumption of the yard 'Yard' needs nb"),
        (
            "imposedConsumptions",
            "B1;A1",
            "A1;A1",
            "imposedConsumptions.csv:3: imposed move '1' goes from A1 to A1",
        ),
        ("parameters", "nbDays;2;\n", "", "parameters.csv: the parameter nbDays is missing"),
        ("parameters", "nbDays;2", "nbDays;0", "parameters.csv:15: parameter 'nbDays' has value 0"),
        ("parameters", "00:05:00", "5", "parameters.csv:2: junTime '5' is not a duration"),
    ],
)
def test_one_mistake_gives_one_fault(folder, table, old, new, expected):
    edit(folder, table, old, new)
    (fault,) = faults(folder)
    assert expected in fault


def test_faults_of_all_files_come_together(folder):
    edit(folder, "arrivals", ";Z;00:05:00", ";Q;soon")
    edit(folder, "yards", ";4;", ";-4;")
    edit(folder, "reuses", "", "A9;D1;")
    places = sorted(fault.partition(" ")[0] for fault in faults(folder, {"maxMaint": "many"}))
    assert places == [
        "arrivals.csv:2:",
        "arrivals.csv:2:",
        "instance.maxMaint:",
        "reuses.csv:3:",
        "yards.csv:2:",
    ]


def test_a_missing_table_is_not_blamed_on_those_that_refer_to_it(folder):
    (folder / "trainCategories.csv").unlink()
    (fault,) = faults(folder)
    assert "the table trainCategories is missing" in fault


@pytest.mark.parametrize(
    ("table", "old", "new", "warning"),
    [
        (
            "gates",
            "",
            "Ghost;A;1;Throat;B;3;\nThroat;B;3;Ghost;A;1;",
            "No table declares the resource 'Ghost'",
        ),
        ("prefPlat", "", "A1;Ghost;\nA2;Ghost;", "No table declares the resource 'Ghost'"),
        (
            "imposedConsumptions",
            "",
            "Ghost;d1 01:00:00;d1 02:00:00;;;;;",
            "No table declares the resource 'Ghost'",
        ),
        ("gates", "Yard;A;1;Throat;B;2;\n", "", "taken to lead back: 'Yard A1'"),
        ("parameters", "", "conflictCost;1;", "'conflictCost' is unknown"),
    ],
)
def test_slips_warn_once_and_change_nothing(folder, table, old, new, warning):
    clean = read_instance(folder)
    edit(folder, table, old, new)
    instance = read_instance(folder)
    assert [warning in text for text in instance.warnings] == [True]
    assert replace(instance, warnings=()) == clean


@pytest.mark.parametrize(
    ("table", "old", "new", "warning"),
    [
        ("compCatRes", "Shop;Z;\n", "", "'Shop' has no compatible category"),
        ("compCatDep", "D2;Z;\n", "", "'D2' has no compatible category"),
        ("reuses", "", "A1;D2;", "at least 1 cannot be satisfied"),
        ("imposedConsumptions", "B1;A1", "B7;A1", "gates that it does not have"),
    ],
)
def test_what_cannot_work_is_warned_of(folder, table, old, new, warning):
    edit(folder, table, old, new)
    assert [warning in text for text in read_instance(folder).warnings] == [True]


def test_optional_tables_may_be_absent_or_empty_but_a_misnamed_one_is_noticed(folder):
    (folder / "imposedConsumptions.csv").unlink()
    (folder / "prefPlat.csv").write_text("")
    (folder / "reuses.csv").rename(folder / "reuse.csv")
    instance = read_instance(folder)
    assert (instance.closures, instance.reuses, instance.arrivals["A1"].preferred_platforms) == (
        (),
        {},
        set(),
    )
    assert [text.startswith("'reuse.csv' is not read") for text in instance.warnings] == [True]


def test_a_joint_of_one_is_no_joint(folder):
    edit(folder, "departures", "Out;;", "Out;K;")
    edit(folder, "jointArrDep", "", "K;D1;1;")
    instance = read_instance(folder)
    assert (instance.joint_departures, instance.departures["D1"].joint) == ({}, None)


def test_overrides_take_text_and_numbers(folder):
    edit(folder, "parameters", "uncovCost;500;\n", "")
    assumed = read_instance(folder)
    assert assumed.parameters.uncovered_cost == 1000
    assert "uncovCost" in assumed.warnings[0]
    overrides = {
        "uncovCost": 1e3,
        "maxmaint": "35",
        "revTime": 90,
        "junTime": "0:02:00",
        "junCostPerEvent": True,
    }
    changed = read_instance(folder, overrides)
    assert changed.warnings == ()
    assert changed.parameters == replace(
        assumed.parameters,
        max_maintenances_per_day=35,
        reversal_time=90,
        junction_time=120,
        junction_cost_per_event=True,
    )
    write_instance(changed, folder / "copy")
    assert read_instance(folder / "copy") == changed


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("uncovCots", 1, "Did you mean 'uncovCost'?"),
        ("maxMaint", 2.5, "not a whole number"),
        ("maxMaint", True, "not a number"),
        ("maxMaint", "", "has no value"),
        ("junCost", -1, "has value -1"),
        ("junCost", float("nan"), "not a number"),
        ("revTime", -5, "is negative"),
        ("junCostPerEvent", "maybe", "neither true nor false"),
    ],
)
def test_bad_overrides_name_the_setting(folder, name, value, words):
    (fault,) = faults(folder, {name: value})
    assert fault.startswith(f"instance.{name}: ")
    assert words in fault


def test_every_real_instance_reads_and_survives_writing(shared, tmp_path):
    folders = [path for path in (shared / "data/roadef").iterdir() if not path.name.startswith("bad")]
    assert folders
    for path in folders:
        instance = read_instance(path)
        write_instance(instance, tmp_path)
        assert replace(read_instance(tmp_path), warnings=instance.warnings) == instance


def test_the_real_duplicate_train_is_refused_with_both_places(shared):
    (fault,) = faults(shared / "data/roadef/bad-duplicate-train")
    assert all(words in fault for words in ("'Train5'", "arrivals.csv:6", "initialTrains.csv:2"))
