"""A small plan, and ways to read its page."""

from pathlib import Path

from lns_yard.problems.base import Reading
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.run.instance import Instance
from tests.problems.roadef.builders import Trip, arrival, departure, make_instance, make_plan


def station(train="Red", leaves=1300):
    """One train is parked between its arrival and its departure, another stays, and `Lost` has no unit."""
    data = make_instance(
        arrival(train, 1000), arrival("Other", 3000), departure("D", 9000), departure("Lost", 500)
    )
    plan = make_plan(
        Trip(data, train).arrive("P1").go(leaves, "Throat", "Siding").go(8370, "Throat", "P2").depart("D"),
        Trip(data, "Other").arrive("P1").go(3300, "Throat", "Yard").stay(),
    )
    return Instance("roadef", (), Path("station"), PROBLEM, data, Reading("standard")), plan


def lanes(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    return page.locator("#gantt .ytick").all_text_contents()


def spot(page, lane, time):
    """Where a lane's first row is at a time, going by the axes as they are drawn."""
    label = page.locator("#gantt .ytick text", has_text=lane).last.bounding_box()
    x = page.evaluate(
        "(time) => { const chart = document.getElementById('gantt'), axis = chart._fullLayout.xaxis;"
        "return chart.getBoundingClientRect().left + axis._offset + axis.l2p(time); }",
        time,
    )
    return x, label["y"] + label["height"] / 2


def window(page):
    lanes(page)
    return page.evaluate("document.getElementById('gantt').layout.xaxis.range")


def unfold(page):
    page.click("#run summary")
    page.wait_for_selector("#run .tiles")
    page.wait_for_selector("body[data-complete]")


def find(page, name):
    page.fill("#search", name)
    page.press("#search", "Enter")


def trace(page, name):
    lanes(page)
    return page.evaluate("(name) => document.getElementById('gantt').data.find((t) => t.name === name)", name)
