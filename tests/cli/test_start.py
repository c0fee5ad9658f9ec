"""`solve --start`, and the settings that go with it."""

import json
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main

TINY = str(Path(__file__).parents[2] / "instances/roadef/tiny")


@pytest.fixture
def start(tmp_path):
    path = tmp_path / "start.csv"
    lns_yard.solve(lns_yard.read(TINY), lns_yard.Settings(iterations=3000, workers=1), output=path)
    return path


def solve(capsys, start, output, *settings):
    flags = [word for setting in settings for word in ("--set", setting)]
    command = ["solve", TINY, "--start", str(start), "-o", str(output), "--iterations", "2000", "--json"]
    status = main([*command, "--workers", "1", *flags])
    out, err = capsys.readouterr()
    return status, json.loads(out), err


def rows(path, trains):
    return [line for line in path.read_bytes().splitlines() if line.split(b";")[0].decode() in trains]


def test_pinned_rows_are_the_same_bytes_and_only_warm_phases_run(capsys, start, tmp_path):
    trains = sorted({line.split(";")[0] for line in start.read_text().splitlines()[1:]})[:2]
    output = tmp_path / "new.csv"
    status, document, _ = solve(capsys, start, output, f"pin.trains={','.join(trains)}")
    assert status == 0
    assert rows(output, trains) == rows(start, trains) != []
    assert list(document["neighbourhoods"]) == ["repair", "polish"]


def test_what_no_longer_holds_is_reported(capsys, start, tmp_path):
    status, document, err = solve(capsys, start, tmp_path / "new.csv", "instance.maxMaint=0")
    note = document["start_notes"][0]
    assert (status, document["counts"]["maintenances"]) == (0, 0)
    assert f"start: {note['train']} is {note['outcome']}: {note['reason']}" in err
    assert "but the most is 0" in err


def test_only_a_valid_start_is_improved_in_place(capsys, start):
    before = start.read_bytes()
    status, _, err = solve(capsys, start, start, "instance.maxMaint=0")
    assert (status, start.read_bytes()) == (2, before)
    assert "Write the new plan to another file" in err
    assert solve(capsys, start, start)[0] == 0


def test_a_missing_start_is_bad_input(capsys, tmp_path):
    status, document, _ = solve(capsys, tmp_path / "none.csv", tmp_path / "new.csv")
    assert (status, document["errors"][0]["file"]) == (2, str(tmp_path / "none.csv"))


def test_warm_phases_are_set_as_phases_are(capsys, start, tmp_path):
    phase = "{name: descent, temperature: {start: 0, end: 0}, neighbourhoods: {reroute: 1}}"
    _, document, _ = solve(capsys, start, tmp_path / "new.csv", f"warm_phases=[{phase}]")
    assert list(document["neighbourhoods"]) == ["descent"]
    status, _, err = solve(capsys, start, tmp_path / "new.csv", "warm_phases.route.share=1")
    assert status == 2
    assert "unknown phase 'route'" in err


def test_a_valid_start_is_the_result_if_there_is_no_time_to_search(start):
    instance = lns_yard.read(TINY)
    result = lns_yard.solve(instance, lns_yard.Settings(seconds=1e-6), start=start)
    assert (result.iterations, result.objective) == (0, lns_yard.check(instance, start).objective)
