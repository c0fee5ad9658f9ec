"""A command never replaces a file that it did not write."""

import pytest

import lns_yard
from lns_yard.cli.main import main
from tests.files.samples import STATION, read, timetable


@pytest.mark.parametrize("name", ["a.xlsx", "a.zip", "a.csv"])
def test_generate_replaces_only_its_own_file(tmp_path, capsys, name):
    command = [
        *["generate", "roadef", "--set", "days=1", "--set", "arrivals_per_day=4", "-o"],
        str(tmp_path / name),
    ]
    assert main(command) == main(command) == 0
    lns_yard.write_instance(lns_yard.read(tmp_path / name), tmp_path / name)
    assert main(command) == 2 and "not marked as generated" in capsys.readouterr().err


def test_a_plan_never_replaces_a_table_of_the_instance(tmp_path, capsys):
    read(tmp_path, STATION, timetable=(table := timetable("8:00", "8:05")))
    assert main(["solve", str(tmp_path / "instance.yaml"), "-o", str(tmp_path / "timetable.csv")]) == 2
    assert "would replace an input" in capsys.readouterr().err
    assert (tmp_path / "timetable.csv").read_text() == table
