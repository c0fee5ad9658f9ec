"""Instances from plain data."""

import json
import math
from datetime import timedelta

import numpy as np
import pytest

import lns_yard
from lns_yard import InputError, Settings


@pytest.fixture
def tables():
    return lns_yard.contents(lns_yard.read("roadef/tiny"))


@pytest.mark.parametrize("rules", ["standard", "junction-per-event"])
def test_contents_and_files_give_the_instance_back(rules, tmp_path):
    instance = lns_yard.read("roadef/day", Settings(overrides={"rules": rules}))
    built = lns_yard.build("roadef", json.loads(json.dumps(lns_yard.contents(instance))))
    lns_yard.write_instance(built, tmp_path / "copy")
    assert built.data == lns_yard.read(tmp_path / "copy").data == instance.data


def test_values_may_come_as_a_data_frame_holds_them(tables):
    class Frame:
        columns = ()

        def to_dict(self, orient):
            assert orient == "records"
            return rows

    expected, rows = lns_yard.build("roadef", tables), tables["arrivals"]
    for row in rows:
        row["jointArr"] = row["jointArr"] or math.nan
        row["arrTime"] = np.int64(row["arrTime"])
        row["maxDwell"] = timedelta(seconds=row["maxDwell"])
        row["Ideal dwell"] = float(row.pop("idealDwell"))
    assert lns_yard.build("roadef", tables | {"arrivals": Frame()}).data == expected.data


def test_settings_apply(tables):
    built = lns_yard.build("roadef", tables, Settings(overrides={"instance.revTime": "00:07:00"}))
    assert lns_yard.contents(built)["parameters"]["revTime"] == 420


def test_faults_come_together_by_table_and_row(tables):
    tables["arrivals"][2]["cat"] = "r84"
    tables["departures"][0]["maxDwell"] = 0.5
    tables["departures"][1]["depTime"] = -5
    tables["yards"][0]["capa"] = math.inf
    with pytest.raises(InputError, match="Did you mean 'R84'") as caught:
        lns_yard.build("roadef", tables)
    places = {(fault.file, fault.line) for fault in caught.value.faults}
    assert places == {("arrivals", 3), ("departures", 1), ("departures", 2), ("yards", 1)}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"yard": []}, "Did you mean 'yards'"),
        ({"Yards": []}, "given twice"),
        ({"yards": {"idYard": ["Yard1"]}}, "a dict for each row"),
        ({"yards": [("Yard1", 5)]}, "the row is a tuple"),
        ({"yards": None}, "not rows"),
    ],
)
def test_contents_of_another_shape_are_refused(tables, change, words):
    with pytest.raises(InputError, match=words):
        lns_yard.build("roadef", tables | change)


def test_a_missing_table_is_named(tables):
    del tables["gates"]
    with pytest.raises(InputError, match="gates is missing"):
        lns_yard.build("roadef", tables)


def test_a_misspelt_optional_column_is_not_lost_in_silence(tables):
    tables["arrivals"][0]["linkedDp"] = "Dep1"
    assert "Did you mean linkedDep?" in lns_yard.build("roadef", tables).warnings[0]
