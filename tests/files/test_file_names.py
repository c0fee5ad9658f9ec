"""A file is written as its name asks, or a notice says what it is."""

import zipfile
from pathlib import Path

import openpyxl
import pytest

import lns_yard
from lns_yard.files import file_names

SAMPLES = Path(__file__).parents[1] / "released/samples"


def sample(name):
    (source,), (plan,) = (SAMPLES / name).glob("instance*"), (SAMPLES / name).glob("plan.*")
    instance = lns_yard.read(source)
    return instance, instance.kind.read_plan(instance.data, plan)


def test_roadef_is_written_in_the_form_that_the_name_asks_for(tmp_path, caplog):
    instance, plan = sample("roadef")
    for name in ("a.xlsx", "a.ZIP", "a.csv", "a", "v1.2"):
        lns_yard.write_instance(instance, tmp_path / name)
        assert lns_yard.read(tmp_path / name).data == instance.data
    for name in ("plan.xlsx", "plan.tsv"):
        lns_yard.write(instance, plan, tmp_path / name)
        assert instance.kind.read_plan(instance.data, tmp_path / name) == plan
    assert sorted(path.name for path in tmp_path.iterdir() if path.is_dir()) == ["a", "v1.2"]
    assert "gates.csv" in zipfile.ZipFile(tmp_path / "a.ZIP").namelist()
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["platforms"]["B2"].data_type == "n"
    assert openpyxl.load_workbook(tmp_path / "plan.xlsx")["plan"]["C1"].value == "Event type"
    assert (tmp_path / "plan.tsv").read_text().startswith("Train\tTime\t")
    assert caplog.text == ""


def test_what_release_1_wrote_under_such_a_name_still_opens(tmp_path):
    instance, plan = sample("roadef")
    (tmp_path / "plan.xlsx").write_bytes((SAMPLES / "roadef/plan.csv").read_bytes())
    assert instance.kind.read_plan(instance.data, tmp_path / "plan.xlsx") == plan
    (tmp_path / "a.xlsx").mkdir()
    lns_yard.write_instance(instance, tmp_path / "a.xlsx")
    assert lns_yard.read(tmp_path / "a.xlsx").data == instance.data


@pytest.mark.parametrize(
    ("problem", "suffix"),
    [
        ("roadef", "xls"),
        *(("station", suffix) for suffix in ("xlsx", "csv", "zip", "dzn")),
        *((problem, "xlsx") for problem in ("capacity", "shunting", "dispatching")),
    ],
)
def test_another_name_gets_one_notice_and_reads_back(tmp_path, caplog, problem, suffix):
    instance, plan = sample(problem)
    for _ in range(2):
        lns_yard.write_instance(instance, tmp_path / f"a.{suffix}")
        lns_yard.write(instance, plan, tmp_path / f"plan.{suffix}")
    assert [" is written as " in record.message for record in caplog.records] == [True, True]
    assert lns_yard.read(tmp_path / f"a.{suffix}").data == instance.data
    assert instance.kind.read_plan(instance.data, tmp_path / f"plan.{suffix}") == plan


def test_no_workbook_is_written_that_could_not_be_read(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(file_names, "find_spec", lambda name: None)
    lns_yard.write(*sample("roadef"), tmp_path / "plan.xlsx")
    assert (tmp_path / "plan.xlsx").read_text().startswith("Train;") and "lns-yard[excel]" in caplog.text
