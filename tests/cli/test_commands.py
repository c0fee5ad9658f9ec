"""The commands, run in this process on the toy problem."""

import json
from pathlib import Path

import pytest

from lns_yard.cli.main import main
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")


@pytest.fixture
def command(capsys):
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_solve_and_check_print_the_same_verdict_as_json(command):
    status, out, _ = command("solve dials.toy --iterations 2000 -s 5 -o plan.txt --json")
    solved = json.loads(out)
    assert (status, solved["status"], solved["iterations"], solved["seed"]) == (0, "feasible", 2000, 5)
    assert solved["bound"] is None
    assert solved["seconds"] > 0
    status, out, _ = command("check dials.toy plan.txt --json")
    checked = json.loads(out)
    assert status == 0
    for key in ("problem", "feasible", "objective", "sense", "terms", "violations"):
        assert solved[key] == checked[key]


def test_flags_win_over_set_and_set_over_the_file(command):
    Path("my.yaml").write_text("seed: 2\nworkers: 2\nstop: {seconds: 2}")
    _, out, _ = command("settings dials.toy -t 4 --set stop.seconds=3 --set seed=3 -c my.yaml --json")
    settings = json.loads(out)
    assert (settings["workers"], settings["seed"], settings["stop"]["seconds"]) == (2, 3, 4)


def test_without_a_path_each_run_gets_a_new_file(command):
    command("solve dials.toy --iterations 10")
    _, out, _ = command("solve dials.toy --iterations 10 -v")
    assert sorted(path.name for path in Path("runs").iterdir()) == ["dials-1.txt", "dials-2.txt"]
    assert "dials-2.txt" in out
    assert "nudge" in out


def test_an_invalid_plan_gives_status_1_and_each_breach(command):
    Path("plan.txt").write_text("-1 " * 2 + "0 " * 18)
    status, out, _ = command("check dials.toy plan.txt")
    assert status == 1
    assert out.count("range (d1 00:01:01, Panel, Dial): a dial is below 0") == 2
    assert "invalid: 2 breaches" in out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve absent", "absent: no such file"),
        ("info .", "not an instance of a known problem. Give a YAML file"),
        ("solve dials.toy -t soon", "-t: stop.seconds: 'soon' is not a number"),
        ("solve dials.toy -t -1", "too small"),
        ("solve dials.toy --workers 0", "--workers: workers: '0' is too small"),
        ("solve dials.toy -c absent.yaml", "no such settings file"),
        ("solve dials.toy -o absent/plan.txt", "cannot be written"),
        ("solve dials.toy -o dials.toy", "would replace an input file"),
    ],
)
def test_bad_input_gives_status_2_and_one_json_object(command, line, words):
    status, out, err = command(f"{line} --json")
    assert status == 2
    assert words in err
    assert len(json.loads(out)["errors"]) == 1


def test_a_fault_of_the_search_gives_status_1(command):
    status, out, err = command("solve dials.toy --iterations 100 --set search.fault=cost -o plan.txt")
    assert (status, out) == (1, "")
    assert err.startswith("internal error")
    assert command("check dials.toy plan.txt")[0] == 0


def test_warnings_go_to_stderr(command):
    _, out, err = command("solve dials.toy --iterations 10 --set instance.shift=-100 --json")
    assert json.loads(out)["feasible"]
    assert err == "warning: A target is 0\n"
