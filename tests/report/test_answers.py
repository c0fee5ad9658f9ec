"""The page as its readers use it: what it says first, and whether that is so."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest

import lns_yard
from lns_yard.cli.main import main
from tests.report.pages import find, lanes, station, trace, unfold, window

expect = pytest.importorskip("playwright.sync_api").expect

DEPOT = {
    "types": {"A": {"length": 80}},
    "operations": ["clean", "wash"],
    "platforms": ["P"],
    "circuits": {"throat": {"run": 60}},
    "tracks": {"T": {"length": 200, "operations": ["clean", "wash"]}},
    "links": [{"left": "P", "right": "throat"}, {"left": "throat", "right": "T"}],
    "arrivals": [{"name": "in", "time": "08:00", "platform": "P", "types": ["A"]}],
    "departures": [{"name": "out", "time": "08:01", "platform": "P", "types": ["A"]}],
}


def solved(name, iterations=20_000, **overrides):
    settings = lns_yard.Settings(iterations=iterations, workers=1, overrides=overrides)
    instance = lns_yard.read(name, settings) if isinstance(name, str) else name
    return instance, lns_yard.solve(instance, settings)


def in_view(page, selector):
    box = page.locator(selector).bounding_box()
    return box["y"] >= 0 and box["y"] + box["height"] <= page.viewport_size["height"]


def test_the_page_opens_with_the_answer_and_what_it_rests_on(visit):
    instance, result = solved("roadef/tiny", **{"instance.junCost": 70})
    page = visit(
        replace(instance, warnings=("A price is assumed",)), result, bound=lns_yard.Bound({"chains": 1})
    )
    assert re.match(r"The plan serves all \d+ departures and takes in all \d+", page.inner_text("#sentence"))
    for text in ("junCost = 70", "70 for each coupling", "A price is assumed"):
        assert text in page.inner_text("#assumptions")
    assert in_view(page, "#assumptions")
    solver_words = re.compile(r"(?i)chains|neighbourhood|proof|\d moves, seed")
    assert (
        not solver_words.search(page.inner_text("main")) and "junction" not in page.inner_text("main").lower()
    )
    unfold(page)
    assert len(set(solver_words.findall(page.inner_text("#run")))) >= 4


def test_the_thread_passes_every_section_of_a_path(visit):
    instance, result = solved("station/tiny")
    page = visit(instance, result)
    find(page, "1")
    sections = {name for run in result.plan.schedules["1"].runs for name in run.path[::2]}
    heights = page.evaluate(
        "sight.strips.map((strip) => [strip.lane.name, strip.top, strip.top + strip.height])"
    )
    passed = [y for y in trace(page, "thread")["y"] if y is not None]
    assert {name for name, top, bottom in heights if any(top < y < bottom for y in passed)} == sections


def test_a_late_train_is_not_left_out(visit, tmp_path, capsys):
    instance, result = solved(lns_yard.build("shunting", DEPOT))
    page = visit(instance, result)
    assert re.fullmatch(
        r"The plan forms the one departure. Trains are late by .*", page.inner_text("#sentence")
    )
    page.click("#late td >> text=out")
    assert re.search(r"Departure, \d+ min.* late, due at", page.inner_text("#detail"))
    assert "left out" not in page.inner_text("main").lower() and "Late" in lanes(page)
    lns_yard.write_instance(instance, tmp_path / "depot.yaml")
    lns_yard.write(instance, result.plan, tmp_path / "plan.yaml")
    main(["explain", str(tmp_path / "depot.yaml"), str(tmp_path / "plan.yaml")])
    assert re.search(r"leaves nothing out.\nLate +1\n", capsys.readouterr().out)


def test_a_unit_shows_each_cancelled_task_and_its_itinerary(visit):
    tasks = [{"unit": "in/1", "operation": name, "duration": "30 min"} for name in ("clean", "wash")]
    page = visit(*solved(lns_yard.build("shunting", DEPOT | {"departures": [], "tasks": tasks, "crews": []})))
    find(page, "in/1")
    for text in ("Cancelled clean", "Cancelled wash", "Arrives at P"):
        assert text in page.inner_text("#detail")


def test_a_step_beyond_the_period_is_folded_into_it(visit):
    instance, result = solved("capacity/marzaglia-like-i1", 200_000)
    page = visit(instance, result)
    assert re.search(
        r"^1 more service fits .* The bottleneck is RS .reach stackers.", page.inner_text("#sentence")
    )
    name, schedule = max(result.plan.schedules.items(), key=lambda item: item[1].times[-1])
    find(page, name)
    page.locator("#detail td button").last.click()
    begin, end = window(page)
    assert schedule.times[-1] > 1440 and begin <= schedule.times[-1] % 1440 * 60 <= end <= begin + 1800
    expect(page.locator("#folding")).to_contain_text("folds into one period")


def test_a_run_that_never_searched_says_so_and_invents_no_cause(visit):
    instance = lns_yard.read("station/tiny")
    result = lns_yard.solve(instance, lns_yard.Settings(seconds=1e-6))
    page = visit(instance, result)
    assert page.inner_text("#verdict") == "Not searched" and in_view(page, "#alerts")
    assert "before the search began" in page.inner_text("#alerts")
    assert "in the way" not in page.inner_text("main")
    assert {own.cause for own in lns_yard.explain(instance, result.plan).omissions} == {"no train in the way"}


def test_a_narrow_bar_has_its_name_beside_it(visit):
    page = visit(*station(train="A long name"))
    page.fill("#time", "1:30")
    page.press("#time", "Enter")
    page.fill("#search", "P1")
    labels = trace(page, "labels")
    assert labels["text"] == ["A long name", "Other"] and 1300 < labels["x"][0] < 1330


def test_a_typed_time_its_table_and_its_address(visit):
    page = visit(*station())
    page.fill("#time", "2:20")
    page.press("#time", "Enter")
    page.click("#zoom-in")
    page.click("#zoom-in")
    assert window(page) == [8400 - 1350, 8400 + 1350]
    page.click("#window summary")
    expect(page.locator("#window-table tr", has_text="Departure")).to_contain_text("P2")
    assert "P1" not in page.inner_text("#window-table")
    page.fill("#time", "soon")
    page.press("#time", "Enter")
    assert "07:30" in page.evaluate("document.getElementById('time').validationMessage")
    find(page, "Red")
    page.click("text=By train")
    page.click("#zoom-in")
    before = window(page)
    page.wait_for_url(re.compile(f"by=train&from={round(before[0])}.*open=Red"))
    page.click("nav >> text=Load")
    page.reload()
    page.wait_for_selector("body[data-complete]")
    assert window(page) == pytest.approx(before, abs=1) and page.inner_text("#detail h3") == "Red"


def test_a_short_fleet_is_named_and_a_blocker_is_linked(visit):
    instance, plan = station()
    early = replace(instance.data.departures["Lost"], time=2500)
    instance = replace(
        instance, data=replace(instance.data, departures={**instance.data.departures, "Lost": early})
    )
    page = visit(instance, plan)
    row = page.locator("#omissions tr", has_text="Lost")
    assert re.search(
        r"The fleet .+ is short from d1 00:41:40 until arr-Other comes at d1 00:50", row.inner_text()
    )
    row.get_by_role("button", name="Lost").click()
    assert "Siding" in lanes(page) and "Yard" not in lanes(page)
    row.get_by_role("button", name="Red").click()
    assert page.inner_text("#detail h3") == "Red" and window(page) == [1600, 3400]


def test_each_list_prints_alone_with_its_title_and_charts_fit_the_paper(visit):
    page = visit(*solved("shunting/metz-like-night"))
    assert page.locator("#lists .print").count() == page.locator("#lists table").count() > 1
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')); }")
    title = page.locator("#lists h3").last.inner_text()
    page.locator("#lists .print").last.click()
    page.emulate_media(media="print")
    assert page.inner_text("body").split("\n")[0] == title and page.locator("table:visible").count() == 1
    page.evaluate("dispatchEvent(new Event('afterprint')); dispatchEvent(new Event('beforeprint'))")
    page.add_style_tag(content="body { width: 1000px }")
    edges = (
        "[...document.querySelectorAll('svg.main-svg, table')].map((e) => e.getBoundingClientRect().right)"
    )
    assert max(page.evaluate(edges)) <= 1000


def test_the_layout_stands_beside_the_itinerary(visit):
    page = visit(*station())
    first = page.get_attribute("#moment", "min")
    assert 900 < int(first) <= 1000 and page.input_value("#moment") == first
    find(page, "Red")
    page.fill("#clock", "01:00")
    page.press("#clock", "Enter")
    assert page.input_value("#moment") == "3600" and page.locator("#here").text_content() == "Red"
    assert all(in_view(page, part) for part in ("#here", "#layout .legend", "#detail"))
    assert all(text in page.inner_text("#layout .legend") for text in ("Platforms", "The way of Red"))
    page.keyboard.press("Escape")
    assert page.locator("main > #layout").count() == 1


def test_a_deviation_has_a_sign_its_due_time_and_a_link(visit):
    instance, result = solved("station/tiny")
    (name, schedule), *_ = result.plan.schedules.items()
    runs = (
        schedule.runs[0]._replace(time=schedule.runs[0].time - 20),
        schedule.runs[1]._replace(time=schedule.runs[1].time + 90),
    )
    page = visit(instance, replace(result.plan, schedules={name: schedule._replace(runs=runs)}))
    early, late = (row.split("\t") for row in page.locator("#lists tbody tr").all_inner_texts())
    assert (early[5], late[5]) == ("\u221220 s early", "+1 min 30 s late")
    assert early[3] == instance.data.clock(schedule.runs[0].time)
    page.locator("#lists td button").first.click()
    assert page.inner_text("#detail h3") == name


def test_a_narrow_screen_shows_whole_reasons_and_labels_that_do_not_overlap(visit):
    page = visit(*station())
    page.set_viewport_size({"width": 600, "height": 900})
    page.reload()
    page.wait_for_selector("body[data-complete]")
    reason = page.locator("#omissions td").last.bounding_box()
    assert reason["width"] > 450 and reason["x"] + reason["width"] <= 600
    assert page.evaluate("document.documentElement.scrollWidth") <= 600
    ticks = [tick.bounding_box() for tick in page.locator("#load .card").last.locator(".xtick text").all()]
    assert len(ticks) > 1 and all(one["x"] + one["width"] < other["x"] for one, other in pairwise(ticks))


def test_a_chart_of_few_lanes_does_not_fill_a_tall_window(visit):
    instance, result = solved("roadef/tiny")
    page = visit(instance, result)
    page.set_viewport_size({"width": 1300, "height": 2200})
    stage, chart = (page.locator(part).bounding_box()["height"] for part in ("#charts", "#sheet"))
    assert chart < stage < chart + 100
