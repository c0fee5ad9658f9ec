import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.errors import InputError
from lns_yard.files.sheets import tidy
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.plan_file import check_plan_belongs, read_plan, write_plan
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.plan import Event, EventKind, Plan

HEADER = "Train;Time;Event type;Resource;Gate;Complement;\n"
ROWS = (
    "Train2;d1 05:51:10;EnterResource;Yard1;B1;;\n"
    "Train2;d1 06:00:00;EndJunction;Yard1;;Train2+Train10;\n"
    "Train10;d2 00:00:00;BegMaintenance;Facility1;;D;\n"
)
PLAN = Plan(
    {
        "Train10": (Event(86_400, EventKind.BEGIN_MAINTENANCE, "Facility1", "", "D"),),
        "Train2": (
            Event(21_070, EventKind.ENTER_RESOURCE, "Yard1", "B1"),
            Event(21_600, EventKind.END_JUNCTION, "Yard1", "", "Train2+Train10"),
        ),
    }
)


def read(tmp_path, text):
    (tmp_path / "plan.csv").write_text(text, encoding="utf-8")
    return read_plan(tmp_path / "plan.csv")


def test_the_text_is_the_challenges_with_trains_in_natural_order(tmp_path):
    write_plan(PLAN, tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_bytes() == (HEADER + ROWS).encode()


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        ROWS,
        "Rame;Heure;Évènement;Ressource;Porte;Complément\n" + ROWS,
        "Plan\n\n" + (HEADER + ROWS).replace(";\n", "\n").replace(";", ","),
        HEADER
        + ROWS.replace("B1", "b 1").replace("+", " + ").replace(";D;", ";d;").replace("EnterR", "enter r"),
        "\n".join(";".join(line.split(";")[::-1]) for line in (HEADER + ROWS).splitlines()),
    ],
)
def test_ordinary_forms_read_alike(tmp_path, text):
    assert read(tmp_path, text) == PLAN


def test_the_empty_plan_is_a_header(tmp_path):
    assert read(tmp_path, HEADER) == Plan({})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        (HEADER + ROWS[:-8], ":4: the file ends in the middle"),
        (HEADER + ROWS.replace("EndJunction", "Joined").replace("d2", "2"), ":3: .*'Joined'.*\n.*:4: Time"),
        (ROWS.replace("d1 05:51:10", "dawn"), ":1: Time 'dawn'"),
        (HEADER + ROWS + ROWS, ":5: the rows of 'Train2' are not together: they began at line 2"),
        ("idYard;capa;\nYard1;25;\n", "has no header"),
    ],
)
def test_faults_name_line_and_cause(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


names = st.text(st.sampled_from('Tr1é駅 ;,"=<'), min_size=1, max_size=6).filter(
    lambda name: name == tidy(name)
)
events = st.builds(
    Event,
    st.integers(-3600, 10**7),
    st.sampled_from(EventKind),
    names,
    st.sampled_from(["", "A1", "B70"]),
    st.sampled_from(["", "T", 'A;"+B']),
)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.dictionaries(names, st.lists(events, min_size=1, max_size=3).map(tuple), max_size=4))
def test_plans_read_back(tmp_path_factory, schedules):
    path = tmp_path_factory.getbasetemp() / "round-trip.csv"
    write_plan(Plan(schedules), path)
    assert read_plan(path) == Plan(schedules)


def arrivals_only(instance):
    return {
        a.train: (Event(a.time, EventKind.ARRIVAL, "Platform1", "", a.name),)
        for a in instance.arrivals.values()
    }


def test_only_a_plan_that_mostly_misfits_is_for_another_instance():
    ours, theirs = (generate(Recipe(days=1, arrivals_per_day=12), seed) for seed in (1, 2))
    check_plan_belongs(ours, Plan({}), "plan.csv")
    check_plan_belongs(ours, Plan(arrivals_only(ours) | {"Ghost": ()}), "plan.csv")
    with pytest.raises(
        InputError, match=r"plan\.csv: is a plan for another instance.*no arrival 'Arr1' at d1"
    ):
        check_plan_belongs(ours, Plan(arrivals_only(theirs)), "plan.csv")


def test_a_real_plan_belongs_to_its_instance_alone(shared):
    plan = read_plan(shared / "data/plans/sncf-works.csv")
    check_plan_belongs(read_instance(shared / "data/roadef/sncf-works"), plan, "plan.csv")
    with pytest.raises(InputError, match="another instance"):
        check_plan_belongs(read_instance(shared / "data/roadef/course-10"), plan, "plan.csv")
