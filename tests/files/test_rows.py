"""Rows that come twice, and words that stand for no value."""

import pytest

import lns_yard
from lns_yard import InputError
from tests.files.samples import CAPACITY, SHUNTING, STATION, depot, read, times_of, timetable


@pytest.mark.parametrize("copied", [slice(0, 2), slice(0, 1), slice(1, 2)])
def test_rows_pasted_twice_do_not_couple_or_split(tmp_path, copied):
    table = timetable("8:00", "8:05")
    with pytest.raises(
        InputError, match=r"csv:4: .*the same movement is listed twice, here and at .*csv:[23]"
    ):
        read(tmp_path, STATION, timetable=table + "".join(table.splitlines(True)[1:][copied]))


def test_a_header_that_comes_again_is_no_row(tmp_path):
    table = timetable("8:00", "8:05") + timetable("9:00", "9:05", train="U")
    assert list(read(tmp_path, STATION, timetable=table).data.trains) == ["T", "U"]


def test_other_rows_that_count_twice_are_warned_of(tmp_path):
    task = "{unit: A1, operation: wash}"
    found = depot(tmp_path, ["8:00"], ["9:00"], f"tasks: [{task}, {task}]")
    assert "'wash' of 'A1' is listed twice" in found.warnings[0]
    tables = lns_yard.contents(lns_yard.read("roadef/tiny"))
    tables["imposedConsumptions"] = 2 * [{"resource": "Yard1", "beg": 0, "end": 60, "nb": 1}]
    assert "twice the places" in lns_yard.build("roadef", tables).warnings[0]


@pytest.mark.parametrize(
    ("later", "names"),
    [
        (["d2 8:00", "d2 8:05", "d3 8:00", "d3 8:05"], ["T", "T (d2)", "T (d3)"]),
        (["17:00", "17:05"], ["T", "T (2)"]),
    ],
)
def test_a_number_that_comes_again_is_another_train(tmp_path, later, names):
    header, *rows = timetable("8:00", "8:05", *later).splitlines(True)
    for order in (rows, rows[::2] + rows[1::2]):
        found = read(tmp_path, STATION, timetable=header + "".join(order))
        assert list(found.data.trains) == names and repr(names[1]) in found.warnings[0]
        assert times_of(found) == sorted(times_of(found))


def test_a_crossing_may_come_again_too(tmp_path):
    rows = "".join(f"F;cross;up;down;d{day} 8:00;d{day} 9:00\n" for day in (1, 2))
    found = read(tmp_path, STATION, timetable="train;movement;via;to;earliest;latest\n" + rows)
    assert list(found.data.trains) == ["F", "F (d2)"]


def test_where_two_trains_cannot_be_told_apart_the_advice_is_to_rename(tmp_path):
    with pytest.raises(InputError, match="If these are two trains, rename one"):
        read(tmp_path, STATION, timetable=timetable("8:00", "8:05", "9:00"))
    with pytest.raises(InputError, match="Rename or remove one"):
        read(tmp_path, SHUNTING + "arrivals:\n  7: {}\n  7: {}")


@pytest.mark.parametrize("word", ["inf", ".inf", "unlimited"])
@pytest.mark.parametrize("key", ["run_time", "clear_time", "time"])
def test_no_limit_is_no_time(tmp_path, key, word):
    row = {"train": "T", "movement": "enter", "via": "up", "time": "8:00", key: word}
    with pytest.raises(InputError, match=f"{key} '{word}' is not a"):
        read(tmp_path, f"{STATION}timetable: [{row}, {{train: T, movement: leave, via: up, time: 9:00}}]")


def test_none_leaves_out_only_what_may_be_left_out(tmp_path):
    table = (
        "train;movement;via;to;time;latest;run_time\nT;enter;up;none;{};none;none\nT;leave;up;;9:00;inf;\n"
    )
    assert times_of(read(tmp_path, STATION, timetable=table.format("8:00"))) == [28_800, 32_400]
    with pytest.raises(InputError, match="time cannot be 'none'"):
        read(tmp_path, STATION, timetable=table.format("none"))


def test_a_word_that_may_mean_the_opposite_is_warned_of(tmp_path):
    found = read(tmp_path, SHUNTING + "circuits: {neck: {reversal: unlimited}}")
    assert found.data.layout.circuits["neck"].reversal is None and "read as none" in found.warnings[0]
    found = read(tmp_path, CAPACITY.replace("1 h", "1 h, extra: none") + "resources: {crane: {}}")
    assert found.data.operations["lift"].extra is None and "Write 0" in found.warnings[0]


@pytest.mark.parametrize("cell", ["A, north", "A, north; B", "B,A, north"])
def test_a_cell_may_list_a_name_that_has_a_comma(tmp_path, cell):
    table = f'train;movement;via;time;platforms\nT;enter;up;8:00;"{cell}"\nT;leave;up;9:00;\n'
    found = read(tmp_path, STATION.replace("[A,", "['A, north',"), timetable=table)
    assert found.data.trains["T"].platforms == ("A, north", "B")[: 1 + ("B" in cell)]


def test_a_point_that_may_mark_thousands_is_warned_of(tmp_path):
    found = read(tmp_path, SHUNTING.replace("400", "1.200"))
    assert found.warnings == ("length 1.200 is read as 1.2, not as thousands",)


def test_an_override_reaches_a_name_that_has_a_dot(tmp_path):
    read(tmp_path, SHUNTING.replace("short:", "No. 2:"))
    settings = lns_yard.Settings(overrides={"instance.types": {"No. 2": {"length": 7}}})
    assert lns_yard.read(tmp_path / "instance.yaml", settings).data.types["No. 2"].length == 7
