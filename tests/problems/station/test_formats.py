import csv

import pytest

import lns_yard
from tests.problems.station.stations import tiny


def test_a_timetable_may_be_a_table(tmp_path):
    contents = lns_yard.contents(tiny())
    with (tmp_path / "day.csv").open("w", newline="") as stream:
        writer = csv.DictWriter(
            stream, ["train", "movement", "via", "time", "earliest", "latest", "technical", "platforms"]
        )
        writer.writeheader()
        writer.writerows(
            row | {"platforms": ", ".join(row.get("platforms", ()))} for row in contents["timetable"]
        )
    assert lns_yard.build("station", contents | {"timetable": str(tmp_path / "day.csv")}).data == tiny().data


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("{movement: enter, via: U, time: 9}", "either enters and leaves, or crosses"),
        (
            "{movement: enter, via: i, time: 9}; {movement: leave, via: U, time: 10}",
            "is not a known external section",
        ),
        (
            "{movement: enter, via: U, time: 9}; {movement: leave, via: U, time: 8}",
            "is before its movement at",
        ),
        (
            "{movement: enter, via: U, time: 9, latest: 10}; {movement: leave, via: U, time: 10}",
            "latest has no meaning",
        ),
        ("{movement: cross, via: U, to: N, earliest: 9}", "latest is missing"),
    ],
)
def test_a_bad_train_is_refused(rows, words):
    with pytest.raises(lns_yard.InputError) as raised:
        tiny(timetable="[" + rows.replace("{", "{train: T, ").replace(";", ",") + "]")
    assert [words in fault.message for fault in raised.value.faults] == [True]


def test_a_delay_pushes_the_departure_only_as_far_as_it_must():
    def times(delay):
        return [
            (m.time, m.earliest or m.latest)
            for m in tiny(**{"delays.2": delay, "late_dwell": 30}).data.trains["2"].movements
        ]

    assert times(20) == [(200, 100), (240, 360)] and times(50) == [(230, 130), (260, 380)]
