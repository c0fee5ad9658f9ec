"""`new`, `convert` and the drawing of `info`."""

import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main

PROBLEMS = ["roadef", "capacity", "station", "shunting"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_template_solves_as_it_is_with_either_kind_of_table(problem):
    assert main(["new", problem, "-o", "a"]) == main(["new", problem, "-o", "b", "--workbook"]) == 0
    instance = lns_yard.read("a/instance.yaml")
    assert instance.data == lns_yard.read("b").data and instance.warnings == ()
    assert list(Path("b").glob("*.xlsx")) and not list(Path("b").glob("*.csv"))
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=20_000, workers=1))
    left_out = [own.name for own in lns_yard.explain(instance, result).omissions]
    assert len(left_out) == (problem == "capacity"), left_out


def test_a_problem_without_a_template_is_generated():
    assert main(["new", "dispatching", "-o", "a"]) == main(["info", "a/instance.dzn"]) == 0


@pytest.mark.parametrize("name", ["instance.yaml", "timetable.csv"])
def test_new_replaces_nothing(name, capsys):
    Path(name).write_text("mine")
    assert main(["new", "roadef", "-o", "."]) == 2 and "is there already" in capsys.readouterr().err
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "mine")]


@pytest.mark.parametrize(
    ("problem", "output", "fault"),
    [
        ("roadef", "instance.yaml", "would replace an input"),
        ("roadef", "timetable.csv", "would replace an input"),
        ("roadef", "a.pdf", "cannot be written as .pdf"),
        ("station", "a.xlsx", "cannot be written as .xlsx. Use a name that ends in .yaml, .yml or .json"),
    ],
)
def test_convert_refuses(problem, output, fault, capsys):
    main(["new", problem, "-o", "."])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["convert", "instance.yaml", "-o", output]) == 2 and fault in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("problem", ["roadef", "station", "shunting"])
def test_info_draws_every_part_with_its_name_as_text(problem):
    main(["new", problem, "-o", "."])
    text = (
        Path("instance.yaml")
        .read_text()
        .replace(" throat", " a<b>&throat")
        .replace("[throat", "[a<b>&throat")
    )
    Path("instance.yaml").write_text(text)
    assert main(["info", ".", "--layout", "layout.svg"]) == 0
    labels = {node.text for node in ET.parse("layout.svg").iter("{http://www.w3.org/2000/svg}text")}
    assert {"a<b>&throat", "1", "2"} <= labels


def test_a_yard_of_pools_has_no_layout(capsys):
    assert main(["info", "capacity/example-a", "--layout", "a.svg"]) == 2
    assert "no tracks to draw" in capsys.readouterr().err
