"""Rows, charts and itineraries of plans that are small enough to follow by hand."""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from lns_yard.core.formatting import listed, span
from lns_yard.core.views import Link
from lns_yard.problems.roadef.instance import Closure, ImposedMove
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.report.payload import view_payload
from tests.problems.roadef.builders import Trip, arrival, departure, gate, make_instance, make_plan

INSTANCE = make_instance(
    arrival("T", 1000),
    departure("D", 9000, dbm=2000),
    arrival("Back", 50_000, linked_departure="D", category="long"),
    Closure("Yard", 60_000, 70_000, 3),
    ImposedMove("Throat", 4000, gate("A1"), gate("B7")),
    reuses={"arr-T": "D"},
)
PLAN = make_plan(
    Trip(INSTANCE, "T")
    .arrive("P1")
    .go(1300, "Throat", "ShopD")
    .maintain(1400, "D", 1800)
    .go(8370, "Throat", "P2")
    .depart("D"),
    Trip(INSTANCE, "Back").arrive("P1").go(50_300, "Throat", "Yard").stay(),
)


def test_an_itinerary_in_words():
    assert PROBLEM.check(INSTANCE, PLAN).feasible
    explanation = PROBLEM.explain(INSTANCE, PLAN)
    headline, steps = explanation.itineraries["T"]
    assert "serves D, which takes 2,000 km and 5 h 33 min 20 s. That is its preferred reuse." in headline
    assert steps == (
        (970, "Enters the station over West to P1"),
        (1000, "Arrives at P1 as arr-T, and stays for 5 min"),
        (1300, "Moves over Throat to ShopD"),
        (1330, "Stands on ShopD for 1 h 57 min 20 s"),
        (1400, "Has its distance maintenance (30 min)"),
        (8370, "Moves over Throat to P2"),
        (8400, "Waits on P2 for 10 min"),
        (9000, "Departs from P2 as D (not a preferred platform)"),
        (9000, "Leaves the station over West"),
    )
    assert (explanation.aliases["D"], explanation.aliases["arr-T"], explanation.omissions) == ("T", "T", [])


def test_a_linked_arrival_is_told_with_the_unit_that_it_inherits():
    headline, steps = PROBLEM.explain(INSTANCE, PLAN).itineraries["Back"]
    assert headline.startswith("Back (short) arrives as arr-Back with 3,000 km and 8 h 20 min left")
    assert "left as T on D" in headline
    assert steps[-1] == (50_330, "Stands on Yard to the end")


def test_uncoupling_names_the_other_train():
    instance = make_instance(arrival("T", 1000, joint="J"), arrival("U", 1000, joint="J"))
    trips = [Trip(instance, name).arrive("P1").split(1010, "T+U", name).stay() for name in "TU"]
    steps = PROBLEM.explain(instance, make_plan(*trips)).itineraries["T"].steps
    assert (1010, "Is uncoupled from U (1 min 30 s)") in steps


def test_a_row_for_each_visit():
    rows = PROBLEM.rows(INSTANCE, PLAN)
    assert [row["resource"] for row in rows[:7]] == ["West", "P1", "Throat", "ShopD", "Throat", "P2", "West"]
    assert rows[3] == {
        **{"train": "T", "category": "short", "arrival": "arr-T", "departure": "D"},
        **{"resource": "ShopD", "resource_kind": "facility", "begin": 1330, "end": 8370},
        **{"begin_time": "d1 00:22:10", "end_time": "d1 02:19:30", "entry_gate": "A1", "exit_gate": "A1"},
        **{"arrives": False, "departs": False, "maintenance": "D", "junctions": 0, "disjunctions": 0},
    }
    assert (rows[-1]["departure"], rows[-1]["exit_gate"], rows[-1]["category"]) == (None, None, "short")


def test_loads_and_layout():
    view = PROBLEM.view(INSTANCE, PLAN)
    yard, quota, traffic = view.panels
    assert yard.level == [(0, 0), (50_330, 1), (172_799, 0)]
    assert yard.limit == [(0, 4), (60_000, 1), (70_000, 4)]
    assert (list(quota.series.values()), quota.limit) == ([[1, 0], [0, 0]], 4)
    assert traffic.values["Throat"][:4] == [1, 1, 1, 0]
    assert {Link(None, "West", 2), Link("Throat", "Yard", 2), Link("West", "P1", 1)} <= set(view.layout.links)
    assert sum(link.tracks for link in view.layout.links) == 11 + 4
    stays = [bar.kind for bar in view.bars if bar.train == "T" and bar.kind != "Moving"]
    assert stays == ["Arrival", "Parked", "Maintenance", "Departure"]


FIELDS = {
    "time": [-5, 0, 10**7],
    "resource": ["Nowhere", "Yard"],
    "gate": ["", "A9"],
    "complement": ["", "X"],
}
DAMAGE = st.sampled_from([None, *({name: value} for name, values in FIELDS.items() for value in values)])


@given(st.dictionaries(st.integers(0, len(PLAN.schedules["T"]) - 1), DAMAGE, max_size=4))
def test_a_damaged_plan_is_shown_as_far_as_it_can_be(damage):
    events = enumerate(PLAN.schedules["T"])
    kept = tuple(event._replace(**damage.get(row, {})) for row, event in events if damage.get(row, True))
    plan = Plan({**PLAN.schedules, "T": kept, "Stranger": kept})
    instance = replace(INSTANCE, departures=INSTANCE.departures | {"E": departure("E", 9000)})
    assert "Back" in view_payload(PROBLEM.view(instance, plan))["trains"]
    explanation = PROBLEM.explain(instance, plan)
    assert set(explanation.itineraries) == {"T", "Back"}
    assert "E" in [omission.name for omission in explanation.omissions]


def test_words():
    assert [listed("ABCD"[:count], 3) for count in range(5)] == [
        "",
        "A",
        "A and B",
        "A, B and C",
        "A, B, C and 1 more",
    ]
    assert [span(seconds) for seconds in (0, 3600, 3725, -60)] == ["0 s", "1 h", "1 h 2 min 5 s", "-1 min"]
