"""The cost of any duties by the chain model."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from lns_yard.problems.roadef.exact.arc_costs import Tariff
from lns_yard.problems.roadef.exact.assignment import Assignment, Duty
from lns_yard.problems.roadef.exact.chain_data import STAY, Leg, Market, Node


def legs_of(market: Market, duties: Mapping[str, Duty]) -> list[Leg]:
    """Carry conditions down the chains. Neighbours stay coupled if their departures and service allow it."""
    inherited: dict[int, Node] = {}
    legs: list[Leg] = []
    for convoy in market.convoys:
        last = None
        for train in convoy:
            if (duty := duties.get(market.trains[train])) is None:
                continue
            node = inherited.get(train, market.own[train])
            departure = STAY if duty.departure is None else market.departure_index[duty.departure]
            if departure >= market.later[train] or node.fleet not in market.fleets_at[departure]:
                raise ValueError(f"{market.trains[train]} cannot serve {duty.departure}")
            service = ("D" in duty.maintenance) + (2 if "T" in duty.maintenance else 0)
            if after := market.successor(node, departure, service):
                inherited[after.train] = after
            if last and last.service == service and _follows(market, last.departures[-1], departure):
                last = legs[-1] = Leg((*last.nodes, node), (*last.departures, departure), service)
            else:
                legs.append(last := Leg((node,), (departure,), service))
    return legs


def _follows(market: Market, one: int, other: int) -> bool:
    if STAY in (one, other):
        return one == other
    joint = market.joint_of[one]
    return other in joint and joint.index(other) == joint.index(one) + 1


def appraise(tariff: Tariff, duties: Mapping[str, Duty]) -> Assignment:
    """The duties with their cost, in which dwell and platforms count at their floors."""
    market = tariff.market
    parameters = tariff.market.instance.parameters
    legs = legs_of(market, duties)
    totals = np.sum([(0.0,) * 5, *(tariff.terms(leg, parameters) for leg in legs)], axis=0)
    uncovered, maintenance, dwell, platform, reuse = totals.tolist()
    splits = _operations(market.convoy_of[leg.nodes[0].train] for leg in legs)
    joins = _operations(market.joint_of[leg.departures[0]] for leg in legs if leg.departures[0] != STAY)
    terms = {
        "uncovered": uncovered
        + parameters.uncovered_cost * (len(market.trains) + len(market.departures) - 1),
        "maintenance": maintenance,
        "junction": splits * tariff.disjunction_cost + joins * tariff.junction_cost,
        "dwell": dwell,
        "platform": platform,
        "reuse": reuse + parameters.reuse_cost * len(market.reuses),
    }
    return Assignment(duties, terms)


def _operations(joint_by_leg: Iterable[Sequence[int]]) -> int:
    """A joint needs one operation for each of its legs but the first."""
    joints = list(joint_by_leg)
    return len(joints) - len(set(joints))
