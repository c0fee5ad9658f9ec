"""`build` takes what pandas and numpy hold, for every problem."""

import io
from datetime import time, timedelta

import numpy as np
import pandas as pd
import pytest
import yaml

import lns_yard
from lns_yard.files.times import parse_clock
from tests.files.samples import CAPACITY, STATION, times_of, timetable
from tests.problems.dispatching.stations import dispatch_contents

TIMES = {"time", "earliest", "latest", "until", "duration", "work", "extra", "arrTime", "depTime", "maxDwell"}


def frame(records, unit):
    """With a row for each record, and timedeltas for times."""
    is_named = isinstance(records, dict)
    table = pd.DataFrame(list(records.values()), list(records)) if is_named else pd.DataFrame(records)
    for key in TIMES.intersection(table.columns):
        seconds = [None if pd.isna(cell) else seconds_of(cell, unit) for cell in table[key]]
        table[key] = pd.to_timedelta(seconds, unit="s")
    return table


def seconds_of(cell, unit):
    return parse_clock(cell) if isinstance(cell, str) else cell * unit


@pytest.mark.parametrize("nullable", [False, True])
@pytest.mark.parametrize(
    "name", ["roadef/tiny", "capacity/marzaglia-like-i1", "station/tiny", "shunting/metz-like-night"]
)
def test_every_list_may_be_a_data_frame(name, nullable):
    instance, unit = lns_yard.read(name), 60 if name.startswith("capacity") else 1
    contents = lns_yard.contents(instance)
    for key, records in contents.items():
        rows = list(records.values()) if isinstance(records, dict) else records
        if isinstance(rows, list) and rows and isinstance(rows[0], dict):
            contents[key] = frame(records, unit).convert_dtypes() if nullable else frame(records, unit)
    assert sum(isinstance(value, pd.DataFrame) for value in contents.values()) >= 2
    assert lns_yard.build(instance.problem, contents).data == instance.data


@pytest.mark.parametrize(
    "kind", [timedelta, pd.Timedelta, lambda seconds: np.timedelta64(seconds * 10**9, "ns")]
)
def test_a_timedelta_of_any_make(kind):
    long = kind(seconds=93_600)
    capacity = yaml.safe_load(CAPACITY) | {"resources": {"crane": {}}, "period": long}
    capacity["services"] = {"T": {"arrival": (time(8), kind(seconds=32_400)), "departure": long}}
    built = lns_yard.build("capacity", capacity).data
    assert (built.period, built.services["T"].arrival) == (1560, (480, 540))
    roadef = lns_yard.contents(lns_yard.read("roadef/tiny"))
    roadef["parameters"] = pd.Series(roadef["parameters"] | {"revTime": long})
    assert lns_yard.build("roadef", roadef).data.parameters.reversal_time == 93_600
    arrays = dispatch_contents([("pass", 0, True, [1, 2]), ("pass", 9, True, [1])])
    expected = lns_yard.build("station", arrays).data
    arrays |= {key: [kind(seconds=n) for n in arrays[key]] for key in ("t_est", "b_start_offset")}
    arrays |= {"t_routes": map(set, arrays["t_routes"]), "b_dur": np.array(arrays["b_dur"])}
    assert lns_yard.build("station", arrays | {"b_stop": pd.Series(arrays["b_stop"])}).data == expected


def test_a_data_frame_is_read_as_its_table_would_be():
    table = pd.read_csv(io.StringIO(timetable("8:00", "8:05", train="518")), sep=";")
    table = table.astype({"train": float}).assign(remark="x", tecnical=True).set_index("train")
    delays = pd.Series([timedelta(minutes=1)], pd.Index([518], name="train"))
    built = lns_yard.build("station", yaml.safe_load(STATION) | {"timetable": table, "delays": delays})
    assert (list(built.data.trains), times_of(built)) == (["518"], [28_860, 29_100])
    assert built.warnings == ("timetable: the column 'tecnical' is not read. Did you mean technical?",)


def test_an_index_gives_the_names_unless_it_is_another_column():
    table = pd.DataFrame({"train": ["T"], "arrival": ["8:00"], "departure": ["9:00"]})
    yard = yaml.safe_load(CAPACITY) | {"resources": {"crane": {}}}
    assert list(lns_yard.build("capacity", yard | {"services": table.set_index("train")}).data.services) == [
        "T"
    ]
    with pytest.raises(lns_yard.InputError, match="name is missing"):
        lns_yard.build("capacity", yard | {"services": table.set_index("arrival")})
    with pytest.raises(lns_yard.InputError, match="two columns are named 'arrival'"):
        lns_yard.build("capacity", yard | {"services": table[["arrival", "arrival"]]})


def test_the_index_of_a_filtered_frame_is_no_train():
    table = pd.read_csv(io.StringIO(timetable("8:00", "8:05")), sep=";").drop(columns="train")
    with pytest.raises(lns_yard.InputError, match="train is missing"):
        lns_yard.build("station", yaml.safe_load(STATION) | {"timetable": table[1:]})
