"""The page as a user meets it, in headless Chromium with no network."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import lns_yard
from lns_yard.core.views import (
    Bar,
    Columns,
    Explanation,
    Gantt,
    Heatmap,
    Layout,
    Link,
    Load,
    Node,
    Table,
    View,
)
from tests.report.pages import lanes, spot, station, unfold, window
from tests.toy import TARGETS, Toy
from tests.toy_fixtures import toy_path  # noqa: F401

expect = pytest.importorskip("playwright.sync_api").expect
MARKUP = "</script><script>window.ran=1</script><img src=x onerror=window.ran=1><b>$x&amp;"


def test_a_click_follows_a_train_through_the_station(visit):
    page = visit(*station(), bound=lns_yard.Bound({"blocked": 1000}))
    assert page.inner_text("#verdict") == "Valid plan"
    assert page.locator("#tiles b").all_inner_texts() == ["1 of 2", "2 of 2", "0", "0", "1,040", "≤ 3.9 %"]
    assert "Yard" in lanes(page)
    page.mouse.move(*spot(page, "Siding", 5000))
    expect(page.locator("#tip")).to_contain_text("Red · Parked · Siding")
    page.mouse.click(*spot(page, "Siding", 5000))
    expect(page.locator("#detail")).to_contain_text("Departs from P2 as D")
    assert "Yard" not in lanes(page)
    assert set(page.locator("#layout g.followed > text").all_text_contents()) == {
        "West",
        "P1",
        "Throat",
        "Siding",
        "P2",
    }
    page.keyboard.press("Escape")
    assert "Yard" in lanes(page)


def test_zoom_pan_and_search(visit):
    page = visit(*station())
    begin, end = window(page)
    page.click("#zoom-in")
    closer = window(page)
    assert closer[1] - closer[0] == pytest.approx((end - begin) / 2)
    page.mouse.move(*spot(page, "ShopD", closer[0] + 3000))
    page.mouse.down()
    page.mouse.move(*spot(page, "ShopD", closer[0] + 1000))
    page.mouse.up()
    assert window(page)[0] == pytest.approx(closer[0] + 2000, abs=30)
    page.fill("#search", "shop")
    assert lanes(page) == ["Facilities", "ShopD", "ShopT"]
    page.fill("#search", "arr-oth")
    page.press("#search", "Enter")
    expect(page.locator("#detail h3")).to_have_text("Other")
    page.click("text=By train")
    assert lanes(page) == ["Left out", "Red", "Other"]
    page.click("#omissions >> text=Lost")
    expect(page.locator("#detail")).to_contain_text("No valid plan covers it")


def test_breaches_are_marked_and_get_no_gap(visit):
    page = visit(*station(leaves=1010), bound=lns_yard.Bound({"blocked": 1000}))
    assert page.inner_text("#verdict").startswith("Invalid")
    assert "Room to improve" not in page.inner_text("#tiles")
    page.locator("#gantt").scroll_into_view_if_needed()
    assert page.locator("#gantt .scatterlayer .trace").last.locator(".point").count() >= 2
    page.mouse.click(*spot(page, "P1", 1000))
    expect(page.locator("#detail")).to_contain_text("section 4.")


def test_the_tiles_claim_no_more_than_is_proved(visit):
    instance, plan = station()
    page = visit(replace(instance, warnings=("Odd",)), plan, bound=lns_yard.Bound({"blocked": 1039.9}))
    unfold(page)
    assert page.locator("#run .tiles b").all_inner_texts() == ["1,040", "1,039", "0.1 %"]
    assert page.locator("#tiles b").last.inner_text() == "≤ 0.1 %" and "optimal" not in page.inner_text(
        "main"
    )


def test_names_stay_text(visit):
    instance, plan = station(train=MARKUP)
    page = visit(replace(instance, source=Path("<i>x"), warnings=(MARKUP,)), plan)
    page.click("text=By train")
    assert MARKUP[:16] + "…" in lanes(page)
    page.mouse.click(*spot(page, MARKUP[:16], 5000))
    expect(page.locator("#detail h3")).to_have_text(MARKUP)
    assert (page.inner_text("h1"), page.inner_text("#warnings td")) == ("<i>x", MARKUP)
    assert page.evaluate("[window.ran, document.images.length]") == [None, 0]


DEPOT = View(
    horizon=7200,
    kinds={"Parked": "sky", "Cleaning": "orange"},
    bars=[
        Bar(600, 6000, "Parked", "First", {"track": "52"}, place=2),
        Bar(1200, 3000, "Parked", "Second", {"track": "52"}, place=1),
        Bar(1500, 2400, "Cleaning", "First", {"track": "52", "crew": "Night crew"}),
    ],
    charts=[Gantt("track", {"": ["52"]}), Gantt("crew", {"": ["Night crew"]})],
    layout=Layout("track", [Node("Neck", "grey", passage=True), Node("52", "sky")], [Link("Neck", "52")]),
    panels=[
        Load("Length in use", MARKUP, [(0, 0), (600, 100)]),
        Columns("Use", "%", [MARKUP], {MARKUP: [40]}),
        Heatmap("Saturation", "%", 3600, {MARKUP: [10, 80]}),
        Table("Work of the night crew", ["Unit", "Minutes"], [["First", 15]]),
    ],
)


def test_another_problem_gets_its_report_from_rows_alone(visit, toy_path, monkeypatch):  # noqa: F811
    monkeypatch.setattr(Toy, "view", lambda *_: DEPOT, raising=False)
    monkeypatch.setattr(Toy, "explain", lambda *_: Explanation(), raising=False)
    instance = lns_yard.read(toy_path)
    page = visit(
        instance, lns_yard.solve(instance, lns_yard.Settings(iterations=50 * len(TARGETS), workers=1))
    )
    page.click("text=By crew")
    assert lanes(page) == ["Night crew"]
    for time, order in ((2000, "Second, First"), (4000, "First")):
        page.fill("#moment", str(time))
        assert page.locator("#order td").all_text_contents() == ["52", order]
    assert page.locator("#load .js-plotly-plot").count() == 3
    assert page.locator("#load .ytick", has_text=MARKUP).count() == 1
    assert page.locator("#lists td").all_inner_texts() == ["First", "15"]
    unfold(page)
    assert page.locator("#run .js-plotly-plot").count() == 2
    assert "nudge" in page.inner_text("#run table")
    assert page.evaluate("window.ran") is None


def test_a_traced_run_shows_its_cost_threshold_and_acceptance_rate(visit):
    instance = lns_yard.read("roadef/tiny")
    result = lns_yard.solve(
        instance, lns_yard.Settings(iterations=5000, workers=1, overrides={"trace": True})
    )
    page = visit(instance, result)
    unfold(page)
    drawn = "[...document.querySelectorAll('#run .js-plotly-plot')].flatMap((p) => p.data.map((t) => t.y))"
    for key in ("current", "best", "threshold", "acceptance_rate"):
        assert [getattr(point, key) for point in result.search_trace] in page.evaluate(drawn)


def test_changes_from_an_old_plan_are_listed_and_framed(visit):
    instance, old = station()
    page = visit(instance, station(leaves=1400)[1], against=old)
    expect(page.locator("#changes")).to_contain_text("leaves P1 at 00:23:20 instead of 00:21:40")
    frames = "document.getElementById('gantt').data.find((trace) => trace.name === 'changes').x.length"
    assert page.evaluate(frames) > 0
    page.locator("#changes").get_by_role("button", name="Red").click()
    expect(page.locator("#detail")).to_contain_text("Changed: Red leaves P1")


def test_a_sweeps_page_shows_intervals_and_curves(browser, toy_path):  # noqa: F811
    alternatives = {"today": None, MARKUP: {"instance.shift": 900}}
    sweep = {"instances": "dials.toy", "seeds": 3, "settings": {"stop.iterations": 2000}}
    Path("s.yaml").write_text(json.dumps(sweep | {"alternatives": alternatives}))
    lns_yard.run_sweep("s.yaml", "out", jobs=1)
    page, errors = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(Path("out/summary.html").resolve().as_uri())
    page.wait_for_selector("body[data-complete]")
    for words in ("Winner: today", "95% interval", "Primal integral", "iterations", MARKUP):
        expect(page.locator("body")).to_contain_text(words, use_inner_text=True)
    assert not errors and page.evaluate("window.ran") is None
