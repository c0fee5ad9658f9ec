"""`lns-yard bound`, `solve --bound` and `lns_yard.bound`."""

import json
import signal
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.run.bound import gap_in_words, in_words
from tests.toy import Toy
from tests.toy_fixtures import toy_path  # noqa: F401

TINY = Path(__file__).parents[2] / "instances" / "roadef" / "tiny"


def test_the_command_and_the_function_agree(capsys):
    assert main(["bound", str(TINY), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    bound = lns_yard.bound(lns_yard.read(TINY))
    assert (document["bound"], document["parts"], document["complete"]) == (bound.value, bound.parts, True)
    assert bound.value > 0
    assert main(["bound", str(TINY)]) == 0
    assert in_words(bound.value, "min") in capsys.readouterr().out


def test_no_time_gives_the_trivial_bound():
    bound = lns_yard.bound(lns_yard.read(TINY), lns_yard.Settings(seconds=0.001))
    assert (bound.value, bound.complete) == (0, False)


@pytest.mark.usefixtures("toy_path")
def test_a_signal_ends_the_proof_with_what_it_has(monkeypatch, capsys):
    def bounds(self, instance, stop):
        yield lns_yard.Bound({})
        yield lns_yard.Bound({"floor": 3})
        signal.raise_signal(signal.SIGTERM)
        assert stop.wait(60)

    monkeypatch.setattr(Toy, "bounds", bounds, raising=False)
    assert main(["bound", "dials.toy", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["bound"], document["complete"]) == (3, False)


@pytest.mark.usefixtures("toy_path")
def test_solve_reports_its_gap(monkeypatch, capsys):
    monkeypatch.setattr(Toy, "bounds", lambda *_: iter([lns_yard.Bound({"floor": 3})]), raising=False)
    line = ["solve", "dials.toy", "--iterations", "1", "--bound", "5"]
    assert main([*line, "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["bound"], document["gap"]) == (3, pytest.approx(1 - 3 / document["objective"]))
    main(line)
    assert f"No valid plan beats 3.00: the gap is {gap_in_words(document['gap'])}" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        main([*line[:-1], "soon"])
    assert "'soon' is not a number of seconds" in capsys.readouterr().err
