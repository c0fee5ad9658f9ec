from lns_sidings.check import check
from lns_sidings.instance import Instance

YARD = Instance(sidings={"S1": 300}, trains={"A": 100, "B": 200, "C": 150})


def test_the_cost_is_the_length_left_out():
    verdict = check(YARD, {"A": "S1", "B": "S1"})
    assert verdict.feasible and verdict.objective == 150


def test_an_overfull_siding_is_a_violation():
    (violation,) = check(YARD, {"B": "S1", "C": "S1"}).violations
    assert (violation.rule, violation.trains) == ("length", ("B", "C"))
