"""`report`, `solve --report` and `explain` on the command line."""

import json
import re
import threading
import time
from dataclasses import replace
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli import report
from lns_yard.cli.main import main
from lns_yard.core.deadline import Deadline
from lns_yard.core.views import Explanation, View
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.report.page import NOT_EXPLAINED
from tests.problems.roadef.builders import Trip, arrival, departure, make_instance, make_plan
from tests.toy import PROBLEM as TOY
from tests.toy import Toy
from tests.toy_fixtures import toy_path  # noqa: F401


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    instance = make_instance(arrival("Unit1", 1000), departure("Early", 500), departure("Late", 1900))
    PROBLEM.write_instance(instance, Path("halt"))
    for name, platform in (("plan.csv", "P1"), ("broken.csv", "P2")):
        trip = Trip(instance, "Unit1").arrive(platform).depart("Late")
        if name == "broken.csv":
            trip.events[1] = trip.events[1]._replace(gate="A9")
        PROBLEM.write_plan(instance, make_plan(trip), Path(name))
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.fixture
def toy(toy_path, monkeypatch):  # noqa: F811
    monkeypatch.setattr(Toy, "view", lambda *_: View(60), raising=False)
    monkeypatch.setattr(Toy, "explain", lambda *_: Explanation(), raising=False)
    monkeypatch.setattr(Toy, "bounds", lambda *_: iter([lns_yard.Bound({"floor": 0})]), raising=False)
    return toy_path.name


def data_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', Path(page).read_text())[1])


def test_a_report_goes_beside_its_plan_with_a_bound(command):
    assert command("report halt plan.csv --bound 60")[:2] == (0, "The report is in plan.html\n")
    data = data_of("plan.html")
    assert (data["objective"], data["bound"]["value"]) == (1000, pytest.approx(1000, abs=0.1))


def test_an_invalid_plan_gets_its_page_and_status_1(command):
    status, out, _ = command("report halt broken.csv -o page.html --bound 0 --json")
    assert (status, json.loads(out)["page"], json.loads(out)["bound"]) == (1, "page.html", None)
    assert data_of("page.html")["violations"] == json.loads(out)["violations"] != []


@pytest.mark.parametrize(
    "line",
    [
        "report halt plan.csv -o plan.csv",
        "report halt plan.csv -o halt/arrivals.csv",
        "report halt plan.csv -o absent/page.html",
        "solve halt -o plan.csv --report plan.csv",
        "solve halt --start plan.csv -o new.csv --report plan.csv",
        "solve halt -o new.csv --report absent/page.html",
    ],
)
def test_a_bad_path_is_refused_before_any_work(command, line):
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    status, _, err = command(line)
    assert (status, line.split()[-1] in err) == (2, True)
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


@pytest.mark.parametrize("line", ["report halt plan.csv", "solve halt -o new.csv --report page.html"])
def test_without_plotly_the_error_names_the_extra(command, monkeypatch, line):
    monkeypatch.setitem(report.sys.modules, "plotly", None)
    status, _, err = command(line)
    assert (status, "pip install '.[report]'" in err) == (2, True)


@pytest.mark.parametrize("has_browser", [True, False])
def test_open_falls_back_to_the_address(command, monkeypatch, has_browser):
    opened = []
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(report.webbrowser, "open", lambda address: opened.append(address) or has_browser)
    status, _, err = command("report halt plan.csv --bound 0 --open")
    assert (status, opened) == (0, [Path("plan.html").resolve().as_uri()])
    assert (opened[0] in err) != has_browser


def test_solve_reports_its_run(command, toy):
    status, out, _ = command(f"solve {toy} --iterations 500 --workers 1 -o out.txt --report run.html --json")
    result, data = json.loads(out), data_of("run.html")
    assert (status, data["objective"], data["run"]["trace"]) == (0, result["objective"], result["trace"])
    assert data["bound"]["value"] == result["bound"]


@pytest.mark.parametrize(("limit", "startup"), [(2, 0.8), (10, 4), (10, 8), (100, 1)])
def test_the_search_leaves_time_for_the_page_and_keeps_most_for_itself(
    command, toy, monkeypatch, limit, startup
):
    monkeypatch.setattr(time, "monotonic", lambda: startup)
    ends = []
    for flags in ("", "--report run.html"):
        line = f"solve {toy} --iterations 50 -t {limit} --workers 1 -o out.txt {flags}"
        assert main([*line.split(), "--set", "checkpoint_seconds=0"], started=0.0) == 0
        ends.append(TOY.last_engine.batches[0][-1].deadline)
    assert 0.5 * (ends[0] - startup) < ends[1] - startup < ends[0] - startup - 0.2


def test_a_short_run_spends_no_time_on_a_bound_unasked(command, toy, monkeypatch):
    monkeypatch.setattr(Toy, "bounds", lambda *_: iter([lns_yard.Bound({"floor": 3})]))
    line = f"solve {toy} --iterations 5 -o out.txt --report run.html --json"
    bounds = [json.loads(command(f"{line} {flags}")[1])["bound"] for flags in ("-t 9", "-t 9 --bound 1", "")]
    assert bounds == [None, 3, 3]


def test_explanations_that_would_pass_the_time_limit_are_left_out(command, toy, monkeypatch):
    released, delay, clock = threading.Event(), [0], time.monotonic

    def take_an_hour(*_):
        delay[0] = 3600
        released.wait(60)
        return Explanation()

    monkeypatch.setattr(time, "monotonic", lambda: clock() + delay[0])
    monkeypatch.setattr(Toy, "explain", take_an_hour)
    status, _, err = command(f"solve {toy} --iterations 5 -t 600 -o out.txt --report run.html")
    released.set()
    data = data_of("run.html")
    assert (status, data["explained"], data["warnings"]) == (0, False, [NOT_EXPLAINED])
    assert NOT_EXPLAINED in err


def test_the_proofs_of_explanations_end_within_the_time_limit(command, toy, monkeypatch):
    allowed = []
    monkeypatch.setattr(
        Toy, "explain", lambda *_: allowed.append(Deadline.after(3600).left()) or Explanation()
    )
    command(f"solve {toy} --iterations 5 -t 600 -o out.txt --report run.html")
    command(f"report {toy} out.txt")
    assert allowed[0] <= 300 and allowed[1] > 3000


@pytest.mark.parametrize(
    "line", ["solve {} --iterations 5 -o out.txt --report page.html", "report {} zero.txt -o page.html"]
)
def test_the_checker_s_warnings_are_shown_beside_any_number_of_others(command, toy, monkeypatch, line):
    check, others = Toy.check, [f"Doubt {number}" for number in range(30)]
    monkeypatch.setattr(Toy, "check", lambda *given: replace(check(*given), warnings=("Will be refused",)))
    monkeypatch.setattr(Toy, "warnings", lambda *_: tuple(others))
    Path("zero.txt").write_text("0 " * 20)
    for words in (line, "check {} zero.txt"):
        _, out, err = command(f"{words.format(toy)} --json")
        assert json.loads(out)["warnings"] == [*others, "Will be refused"]
        assert err.count("warning: Will be refused\n") == 1
    assert data_of("page.html")["warnings"] == ["Will be refused", *others]


def test_a_result_s_verdict_is_not_shown_for_another_instance(command, toy):
    result = lns_yard.solve(lns_yard.read(toy), lns_yard.Settings(overrides={"method": "exact"}))
    shifted = lns_yard.read(toy, lns_yard.Settings(overrides={"instance.shift": 1}))
    lns_yard.write_report(shifted, result, "page.html")
    assert (result.status, data_of("page.html")["objective"], data_of("page.html")["bound"]) == (
        "optimal",
        20,
        None,
    )


def test_explain_lists_what_is_left_out(command):
    status, out, _ = command("explain halt plan.csv")
    assert status == 0
    assert "Early (departure, d1 00:08:20): no compatible unit by then [proved]" in out


@pytest.mark.parametrize("name", ["Unit1", "arr-Unit1", "Late"])
def test_explain_finds_a_train_by_any_of_its_names(command, name):
    assert "d1 00:31:40  Departs from P1 as Late" in command(f"explain halt plan.csv {name}")[1]
    document = json.loads(command(f"explain halt plan.csv {name} --json")[1])
    assert ([each["train"] for each in document["itineraries"]], document["omissions"]) == (["Unit1"], [])


def test_explain_with_an_unknown_name_or_an_invalid_plan(command):
    status, _, err = command("explain halt plan.csv unit1")
    assert (status, "Did you mean 'Unit1'?" in err) == (2, True)
    status, out, err = command("explain halt broken.csv Unit1")
    assert (status, "invalid" in err, "Arrives at P2" in out) == (1, True, True)


def test_rows_of_a_plan_file(command):
    rows = lns_yard.rows(lns_yard.read("halt"), "plan.csv")
    assert [(row["resource"], row["begin"]) for row in rows] == [("West", 970), ("P1", 1000), ("West", 1900)]


def test_the_api_explains_a_plan_or_one_train(command):
    instance = lns_yard.read("halt")
    assert "Early" in [omission.name for omission in lns_yard.explain(instance, "plan.csv").omissions]
    one = lns_yard.explain(instance, "plan.csv", "Late")
    assert (list(one.itineraries), one.omissions) == (["Unit1"], [])
    with pytest.raises(lns_yard.InputError, match="Did you mean 'Unit1'"):
        lns_yard.explain(instance, "plan.csv", "unit1")


def test_the_api_divides_its_time_between_bound_search_and_report(command, toy, monkeypatch):
    monkeypatch.setattr(Toy, "bounds", lambda *_: iter([lns_yard.Bound({"floor": 3})]))
    instance, settings = lns_yard.read(toy), lns_yard.Settings(iterations=5)
    assert lns_yard.solve(instance, settings).bound is None
    assert lns_yard.solve(instance, settings, bound_seconds=1).bound == 3
    assert lns_yard.solve(instance, settings, report="run.html").bound == 3
    assert data_of("run.html")["bound"]["parts"] == {"floor": 3}
    with pytest.raises(lns_yard.InputError, match="would replace the plan"):
        lns_yard.solve(instance, settings, output="out.txt", report="out.txt")
