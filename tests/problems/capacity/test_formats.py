import pytest

import lns_yard
from tests.problems.capacity.yards import example

YARD = """problem: capacity
period: 24 h
resources:
  RS: {units: 2, closed: 23:00 - 05:00}
operations:
  lift: {resources: RS, work: 1:30}
plans:
  quick: [lift]
"""


def read(tmp_path, services):
    (tmp_path / "yard.yaml").write_text(f"{YARD}services: {services}")
    return lns_yard.read(tmp_path / "yard.yaml").data


def test_a_table_of_services_reads_as_the_list_does(tmp_path):
    (tmp_path / "trains.csv").write_text(
        "Name;Fixed;Arrival;Departure\nNo;yes;22:00;d2 6:00\n2;;8:00-9:00;12:00 to 13:00\n"
    )
    inline = "\n  No: {fixed: yes, arrival: 22:00, departure: 30:00}"
    inline += "\n  2: {arrival: [8:00, 540], departure: 720 - 780}"
    yard = read(tmp_path, "trains.csv")
    assert yard == read(tmp_path, inline)
    assert (yard.resources["RS"].closures, yard.operations["lift"].work) == (((1380, 1740),), 90)
    assert [(s.arrival, s.departure) for s in yard.services.values()] == [
        ((1320, 1320), (1800, 1800)),
        ((480, 540), (720, 780)),
    ]


@pytest.mark.parametrize(
    ("service", "words"),
    [
        ("{arrival: 9:00 - 8:00, departure: 12:00}", "window ends at 08:00, before it begins"),
        ("{arrival: d2 1:00, departure: d2 5:00}", "after the end of the period"),
        ("{arrival: -5, departure: 12:00}", "is negative"),
        ("{arrival: 1:00, departure: 12:00, plans: [quik]}", "Did you mean 'quick'?"),
        ("{departure: 12:00}", "arrival is missing"),
    ],
)
def test_bad_services_are_refused_with_their_line(tmp_path, service, words):
    with pytest.raises(lns_yard.InputError) as raised:
        read(tmp_path, f"\n  T: {service}")
    (fault,) = raised.value.faults
    assert fault.line == 10 and words in str(fault)


def test_an_override_names_its_source():
    with pytest.raises(lns_yard.InputError, match=r"Settings\.overrides: instance\.resources\.K\.units"):
        example("example-a", **{"resources.K.units": "many"})
