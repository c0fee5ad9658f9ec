"""An instance reads the same in every form, and damage to any of them gives an InputError."""

import csv
import datetime
import io
import random
import re
import subprocess
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from lns_yard.errors import InputError
from lns_yard.files.text import MAX_BYTES
from lns_yard.problems.roadef.formats.instance_reader import read_instance, recognises

TINY = Path(__file__).parents[3] / "instances/roadef/tiny"
TEXTS = {path.name: path.read_text().replace("Platform1", "Quai é") for path in sorted(TINY.iterdir())}


def as_folder(path, texts=TEXTS, encoding="utf-8"):
    path.mkdir(exist_ok=True)
    for name, text in texts.items():
        (path / name).write_bytes(text.encode(encoding))
    return path


def as_zip(path, texts=TEXTS, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, text in texts.items():
            archive.writestr(f"my instance/{name}", text)
            archive.writestr(f"__MACOSX/my instance/._{name}", b"\0\5")
    return path


def concatenated(texts=TEXTS, padding=""):
    stars = f"/**********/{padding}\n"
    return "".join(f"{stars}/******/{name}/******/{padding}\n{stars}{text}" for name, text in texts.items())


def as_one_file(path):
    path.write_text(concatenated(), encoding="utf-8")
    return path


def excel_value(text):
    """A cell as Excel holds it after opening the CSV file."""
    if match := re.fullmatch(r"(\d+):(\d+):(\d+)", text):
        hours, minutes, seconds = map(int, match.groups())
        return (
            datetime.time(hours, minutes, seconds)
            if hours < 24
            else datetime.timedelta(hours=hours, minutes=minutes)
        )
    with suppress(ValueError):
        return float(text)
    return text or None


def as_workbook(path):
    book = pytest.importorskip("openpyxl").Workbook()
    for name, text in TEXTS.items():
        sheet = book.create_sheet(name.removesuffix(".csv").upper())
        for line in text.splitlines():
            sheet.append([excel_value(cell) for cell in line.split(";")])
    book["TRAINCATEGORIES"]["E2"].number_format = "h:mm:ss"
    book.save(path)
    return path


@pytest.fixture
def clean(tmp_path):
    return read_instance(as_folder(tmp_path / "clean"))


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("week.zip", as_zip),
        ("renamed.csv", as_one_file),
        ("book.xlsx", as_workbook),
        ("whole.zip", lambda path: as_zip(path, {"inputData.csv": concatenated()})),
        ("folder", lambda path: as_folder(path, {"INPUTDATA.CSV": concatenated(padding=";;;")}, "utf-16")),
    ],
)
def test_every_form_gives_the_same_instance(tmp_path, clean, name, save):
    path = save(tmp_path / name)
    assert recognises(path)
    assert read_instance(path) == clean


def resaved(text, delimiter):
    """A table with a title, reversed and extra columns, decimal commas, short times and quotes."""
    header, *rows = (line.split(";")[:-1] for line in text.splitlines())
    rows = [
        [re.sub(r"\b0(\d:\d\d):00$", r"\1", cell.replace(".", ",")) + " " for cell in row] for row in rows
    ]
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    writer.writerows(
        [["Export"], [], ["Note", *map(str.upper, header[::-1])], *(["x", *row[::-1]] for row in rows), [""]]
    )
    return out.getvalue()


@pytest.mark.parametrize(("delimiter", "encoding"), [(";", "cp1252"), (",", "utf-8-sig"), ("\t", "utf-16")])
def test_tables_as_spreadsheets_save_them(tmp_path, clean, delimiter, encoding):
    texts = {name.upper(): resaved(text, delimiter) for name, text in TEXTS.items()}
    assert read_instance(as_folder(tmp_path / "saved", texts, encoding)) == clean


@pytest.mark.parametrize("name", ["inputData.csv", "inputData.xls"])
def test_the_real_week_is_one_instance_in_three_forms(shared, name):
    if name.endswith(".xls"):
        pytest.importorskip("xlrd")
    week = shared / "data/roadef/sncf-week"
    assert read_instance(week / name) == read_instance(week)


def test_lines_are_those_of_the_single_file(tmp_path):
    text = concatenated().replace("nbDays;1;", "nbDays;one;")
    (tmp_path / "inputData.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        read_instance(tmp_path)
    assert [fault.line for fault in caught.value.faults] == [text.splitlines().index("nbDays;one;") + 1]


def test_other_things_are_not_recognised(tmp_path):
    (tmp_path / "station.yaml").write_text("problem: station\n")
    assert not any(map(recognises, (tmp_path, tmp_path / "station.yaml", tmp_path / "absent")))


def test_one_table_is_not_an_instance():
    with pytest.raises(InputError, match="Give the folder"):
        read_instance(TINY / "arrivals.csv")


def test_two_instances_in_one_zip_are_refused(tmp_path):
    path = as_zip(tmp_path / "two.zip", TEXTS | {"other/arrivals.csv": TEXTS["arrivals.csv"]})
    with pytest.raises(InputError, match="arrivals is also in"):
        read_instance(path)


@pytest.mark.parametrize("member", ["arrivals.csv", "xl/workbook.xml"])
def test_a_zip_that_unpacks_past_the_limit_is_refused(tmp_path, member):
    if member.endswith(".xml"):
        pytest.importorskip("openpyxl")
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(member, "0")
        archive.getinfo(member).file_size = MAX_BYTES + 1
    with pytest.raises(InputError, match="more than the limit of 128 MB"):
        read_instance(tmp_path / "big.zip")


def test_a_zip_that_understates_a_size_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "lying.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("arrivals.csv", "0" * 100_000)
        archive.getinfo("arrivals.csv").file_size = 10
    with pytest.raises(InputError, match="damaged"):
        read_instance(tmp_path / "lying.zip")


def test_compression_that_cannot_be_bounded_is_refused(tmp_path):
    with pytest.raises(InputError, match="unusual compression"):
        read_instance(as_zip(tmp_path / "a.zip", compression=zipfile.ZIP_BZIP2))


def test_a_workbook_without_the_extra_says_what_to_install(tmp_path, monkeypatch):
    path = as_workbook(tmp_path / "book.xlsx")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"needs openpyxl.*lns-yard\[excel\]"):
        read_instance(path)


def damaged(data, rng):
    start = rng.randrange(len(data))
    inserts = [
        b"",
        b";",
        b"\n",
        b'"',
        b"-",
        b"0",
        b"9" * 12,
        b"+",
        b"\xff",
        b"\0",
        b"Arr1",
        data[start - 60 : start],
    ]
    rest = b"" if rng.random() < 0.05 else data[start + rng.choice([0, 1, 2, 8, 60]) :]
    return data[:start] + rng.choice(inserts) + rest


@pytest.mark.parametrize(("save", "rounds"), [(as_one_file, 200), (as_zip, 100), (as_workbook, 20)])
def test_damage_is_refused_or_harmless(tmp_path, save, rounds):
    path, rng = tmp_path / "instance.xlsx", random.Random(1)
    data, refusals = save(path).read_bytes(), 0
    for _ in range(rounds):
        path.write_bytes(damaged(data, rng))
        try:
            read_instance(path)
        except InputError as error:
            refusals += 1
            assert all(fault.file for fault in error.faults)
    assert refusals > rounds / 2


def test_reading_needs_no_numerical_library():
    code = "import sys, lns_yard.problems.roadef.formats; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
