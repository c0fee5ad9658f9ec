"""Cases that are solved by hand, and random ones. A run fails if the checker does not bear out its plan."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lns_yard
from lns_displib.generate import Recipe, generate
from lns_displib.instance import Event, Plan
from lns_displib.problem import PROBLEM
from lns_displib.search.batch import conclude, ruin_from
from lns_displib.search.engine import new_engine
from lns_displib.search.options import Options
from lns_displib.search.sub_mips import repair_meet
from lns_yard.extend import Deadline, Lateness, as_array

SEEDED = settings(max_examples=40, derandomize=True, database=None, deadline=None)


def solved(instance, iterations=1000, start=None, **overrides):
    settings = lns_yard.Settings(iterations=iterations, workers=1, overrides=overrides)
    return lns_yard.solve(instance, settings, start=start)


def odd_problem(seed):
    """Few resources, with zero durations, repeated usages, fixed entries and exits that hold track."""
    rng = random.Random(seed)
    trains, objective = [], []
    for number in range(rng.randint(1, 4)):
        count = rng.randint(2, 6)
        train = []
        for at in range(count):
            usages = [
                {"resource": rng.choice("abcde"), "release_time": rng.choice([0, 0, 4])}
                for _ in range(rng.choice([0, 1, 1, 2]) if 0 < at < count - 1 or rng.random() < 0.2 else 0)
            ]
            successors = sorted({at + 1, rng.randint(at + 1, count - 1)}) if at < count - 1 else []
            train.append(
                {"successors": successors, "resources": usages, "min_duration": rng.choice([0, 1, 7])}
            )
            train[-1] |= {"start_lb": rng.choice([0, 0, 9])} if at else {"start_ub": rng.choice([0, None])}
            if rng.random() < 0.4:
                amounts = {key: rng.randint(0, 9) for key in ("threshold", "coeff", "increment")}
                objective.append({"type": "op_delay", "train": number, "operation": at, **amounts})
        trains.append(train)
    return lns_yard.build("displib", {"trains": trains, "objective": objective})


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({}, 16),  # Train 1 waits until 21. To go first would cost train 0 57.
        ({"release": 2}, 18),
        ({"loop": True}, 5),  # It runs into the loop just as train 0 needs `east`.
    ],
)
def test_the_meet_is_decided_well(crossing, changes, cost):
    assert solved(lns_yard.build("displib", crossing(**changes))).objective == cost


def test_a_standing_train_gives_way_to_a_long_queue():
    """Train 0 holds the only track for 1,000 s. To go last costs it 200, and the others nothing."""
    durations = [1000] + [10] * 20
    trains, objective, events, time = [], [], [], 0
    for number, duration in enumerate(durations):
        due = 1000 if number == 0 else 200
        on_track = {"min_duration": duration, "resources": [{"resource": "track"}], "successors": [2]}
        trains.append([{"successors": [1]}, on_track, {"successors": []}])
        objective.append({"type": "op_delay", "train": number, "operation": 2, "threshold": due, "coeff": 1})
        events += [Event(time, number, 0), Event(time, number, 1), Event(time + duration, number, 2)]
        time += duration
    instance = lns_yard.build("displib", {"trains": trains, "objective": objective})
    others = ("reinsert", "swap", "cluster", "reroute")
    only = {f"warm_phases.improve.neighbourhoods.{name}": 0 for name in others}
    assert solved(instance, 300, Plan(tuple(events)), **only).objective == 200


def test_trains_that_face_each_other_get_no_plan(crossing):
    contents = crossing(start_ub=1)
    contents["trains"][1][1]["start_ub"] = 0
    result = solved(lns_yard.build("displib", contents))
    assert (result.plan, result.status) == (None, "unknown")


def test_a_train_that_is_too_late_alone_proves_that_there_is_no_plan(crossing):
    assert solved(lns_yard.build("displib", crossing(start_ub=0))).status == "infeasible"


@pytest.mark.parametrize("name", ["infeasible1", "infeasible2"])
def test_the_library_s_infeasible_problems_get_no_plan(library, name):
    assert solved(lns_yard.read(library / f"tiny/{name}.json")).plan is None


@SEEDED
@given(st.integers(0, 10**6))
def test_the_search_counts_as_the_checker_does(seed):
    instance = odd_problem(seed)
    result = solved(instance, 300)
    if result.feasible:
        assert result.trace[-1].objective == result.objective >= (result.bound or 0)
    else:
        assert any(train[at].resources for train in instance.data.trains for at in (0, -1))


def worker_with_a_plan(seed, iterations):
    data = generate(Recipe(stations=5, trains=6, interval=150), seed)
    plan = solved(lns_yard.build("displib", PROBLEM.contents(data)), iterations).plan
    return data, new_engine(data, Options(), seed, 1, plan.events).replicas[0]


@SEEDED
@given(st.integers(0, 100), st.integers(0, 5), st.integers(0, 3000))
def test_a_ruin_that_is_undone_leaves_the_state_as_it_was(seed, train, begin):
    _, worker = worker_with_a_plan(seed, 30)

    def snapshot():
        events = as_array(worker.state.events)
        rows = [events[events["is_on_path"]][["key", "until", "cost", "previous", "next"]].tolist()]
        holders = as_array(worker.state.holders)
        rows += [holders[first:end].tolist() for first, end in as_array(worker.state.resources).tolist()]
        return rows, worker.state.totals.cost

    before = snapshot()
    ruin_from(worker.state, train, begin)
    assert snapshot() != before and not conclude(worker.state, -math.inf)
    assert snapshot() == before


def test_highs_alone_improves_first_plans_and_keeps_them_valid():
    gains = []
    for seed in range(4):
        data, worker = worker_with_a_plan(seed, 12)
        first = worker.best_rank[0]
        for _ in range(8):
            repair_meet(worker._packed, worker.state, 3, Deadline.after(60))
        verdict = PROBLEM.check(data, worker.best_plan())
        assert verdict.feasible and verdict.objective == worker.best_rank[0] <= first
        gains.append(first - verdict.objective)
    assert any(gains)


def test_a_start_plan_keeps_its_past_and_its_pinned_trains():
    instance = lns_yard.read("displib/line")
    first = solved(instance, len(instance.data.trains))  # the construction alone
    better = solved(instance, 3000, first.plan, **{"pin.before": 1500, "pin.trains": ["4"]})
    old, new = ({e for e in own.plan.events if e.time < 1500 or e.train == 4} for own in (first, better))
    assert old == new and better.objective < first.objective


def test_a_train_that_a_start_plan_lacks_is_inserted():
    instance = lns_yard.read("displib/line")
    events = tuple(event for event in solved(instance).plan.events if event.train != 5)
    result = solved(instance, 100, Plan(events))
    assert result.feasible and [note.train for note in result.start_notes] == ["5"]


def test_explain_says_who_holds_up_whom(crossing):
    instance = lns_yard.build("displib", crossing())
    explanation = lns_yard.explain(instance, solved(instance).plan)
    (late,) = explanation.omissions
    assert isinstance(late, Lateness) and (late.name, late.related) == ("1", ("0",))
    assert explanation.itineraries["0"].headline == "Train 0 costs 0. It holds up train 1 (21 s)."


def test_the_chart_lists_the_resources_along_the_line():
    data = generate(Recipe(stations=8, trains=6), 1)
    plan = solved(lns_yard.build("displib", PROBLEM.contents(data)), 100).plan
    (names,) = PROBLEM.view(data, plan).charts[0].lanes.values()
    stations = [name.split()[0] for name in names if "track" in name]
    assert stations in (sorted(stations), sorted(stations, reverse=True))
