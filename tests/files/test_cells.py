"""A workbook's cells are read as they show, in both of its formats."""

import openpyxl
import pytest

import lns_yard
from tests.files.samples import SHUNTING, STATION, read, save, times_of, timetable

suffixes = pytest.mark.parametrize("suffix", ["xlsx", "xls"])


@suffixes
@pytest.mark.parametrize(
    ("style", "values"),
    [
        ("00\\:00", (800, 1430)),
        ('#0":"00;@', (800, 1430)),
        ("00\\:00\\:00", (80_000, 143_000)),
        ('0"h"00', (800, 1430)),
        ("00\\.00", (800, 1430)),
        ("0000", (800, 1430)),
        ("0.00", (8, 14.3)),
        ('0.0" h"', (8, 14.5)),
        ("hh:mm", (8 / 24, 14.5 / 24)),
        ("0.00", (28_800, 52_200)),
        ("#,##0", (28_800, 52_200)),
    ],
)
def test_a_time_is_what_its_cell_shows(tmp_path, suffix, style, values):
    rows = [
        ((42, "0000"), kind, "up", (n, style)) for kind, n in zip(("enter", "leave"), values, strict=True)
    ]
    save(tmp_path / f"day.{suffix}", [("train", "movement", "via", "time"), *rows])
    found = read(tmp_path, f"{STATION}timetable: day.{suffix}")
    assert (list(found.data.trains), times_of(found)) == (["42"], [28_800, 52_200])


def durations(folder, suffix, rows, merged=()):
    save(folder / f"tasks.{suffix}", rows, merged)
    trains = "arrivals: {A: {time: 0, platform: P, types: [short, short], units: [U, V]}}"
    units = read(folder, f"{SHUNTING}{trains}\ntasks: tasks.{suffix}").data.units
    return [unit.tasks["wash"].duration for unit in units.values()]


HEADER = ("unit", "operation", "duration", "note")


@suffixes
def test_a_unit_in_the_format_counts(tmp_path, suffix):
    rows = [HEADER, ("U", "wash", (20, '0" min"')), ("V", "wash", 20)]
    assert durations(tmp_path, suffix, rows) == [1200, 20]


@suffixes
@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        ([HEADER, ("U", "wash", "1 h"), ("V",)], [(1, 2, 1, 1), (1, 2, 2, 2)]),
        ([("unit",), HEADER, ("U", "wash", "1 h"), ("V", "wash")], [(0, 0, 0, 3), (2, 3, 2, 2)]),
        ([HEADER, (), ("A", "wash", "1 h")], [(0, 1, n, n) for n in range(4)]),
        ([HEADER, ("A", "wash", "1 h", "one"), (None, None, None, "two")], [(1, 2, n, n) for n in range(3)]),
    ],
    ids=["down", "under a title", "a tall header", "a tall row"],
)
def test_a_merged_cell_counts_once_for_each_row_that_it_covers(tmp_path, suffix, rows, merged):
    assert durations(tmp_path, suffix, rows, merged) == [3600, 3600]


def test_a_sheet_of_notes_is_passed_over_but_a_second_table_is_not(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Time", "of the export"])
    table = book.create_sheet("May")
    for row in timetable("8:00", "8:05").splitlines():
        table.append(row.split(";"))
    book.save(tmp_path / "day.xlsx")
    found = read(tmp_path, f"{STATION}timetable: day.xlsx")
    assert times_of(found) == [28_800, 29_100] and "[May] is read as the timetable" in found.warnings[0]
    book.copy_worksheet(table)
    book.save(tmp_path / "day.xlsx")
    with pytest.raises(lns_yard.InputError, match="has no sheet named timetable"):
        read(tmp_path, f"{STATION}timetable: day.xlsx")


def test_merged_cells_in_the_tables_of_roadef(tmp_path):
    lns_yard.write_instance(lns_yard.read("roadef/tiny"), path := tmp_path / "tiny.xlsx")
    book = openpyxl.load_workbook(path)
    book["platforms"].merge_cells("B2:B4")
    book["departures"].merge_cells("E2:F2")
    book.save(path)
    tables = lns_yard.contents(lns_yard.read(path))
    assert [row["length"] for row in tables["platforms"]] == 3 * [book["platforms"]["B2"].value]
    assert tables["departures"][0]["idealDwell"] == tables["departures"][0]["maxDwell"]
