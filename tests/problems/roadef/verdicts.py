"""Shorthands for the checker's tests."""

from lns_yard.problems.roadef.check import check
from tests.problems.roadef.builders import make_instance, make_plan, station


def judge(*trips):
    return check(trips[0].instance, make_plan(*trips))


def broken(*trips):
    """The identifiers of the rules that the trips break."""
    return {violation.rule for violation in judge(*trips).violations}


def only_if(condition, *rules):
    return set(rules) if condition else set()


def free_flow(*items, **parameters):
    """An instance whose track groups take no time and have no conflicts."""
    return make_instance(*items, resources=station(travel_time=0, headway=0), **parameters)
