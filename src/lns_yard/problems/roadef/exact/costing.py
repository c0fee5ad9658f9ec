"""The cost of any duties by the chain model."""

from collections.abc import Iterable, Mapping, Sequence

from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import Assignment, Duty
from lns_yard.problems.roadef.exact.chain_data import STAY, ChainData, Leg, Node
from lns_yard.problems.roadef.exact.pool import pool_of


def legs_of(data: ChainData, duties: Mapping[str, Duty]) -> list[Leg]:
    """Carry conditions down the chains. Neighbours stay coupled if their departures and service allow it."""
    inherited: dict[int, Node] = {}
    legs: list[Leg] = []
    for convoy in data.convoys:
        last = None
        for train in convoy:
            if (duty := duties.get(data.trains[train])) is None:
                continue
            node = inherited.get(train, data.own[train])
            departure = STAY if duty.departure is None else data.departure_index[duty.departure]
            if departure >= data.later[train] or node.fleet not in data.fleets_at[departure]:
                raise ValueError(f"{data.trains[train]} cannot serve {duty.departure}")
            service = ("D" in duty.maintenance) + (2 if "T" in duty.maintenance else 0)
            if after := data.successor(node, departure, service):
                inherited[after.train] = after
            if last and last.service == service and _follows(data, last.departures[-1], departure):
                last = legs[-1] = Leg((*last.nodes, node), (*last.departures, departure), service)
            else:
                legs.append(last := Leg((node,), (departure,), service))
    return legs


def _follows(data: ChainData, one: int, other: int) -> bool:
    if STAY in (one, other):
        return one == other
    joint = data.joint_of[one]
    return other in joint and joint.index(other) == joint.index(one) + 1


def appraise(arc_costs: ArcCosts, duties: Mapping[str, Duty]) -> Assignment:
    """The duties with their cost, in which dwell and platforms count at their lower bounds."""
    data = arc_costs.data
    parameters = arc_costs.data.instance.parameters
    legs = legs_of(data, duties)
    by_leg = arc_costs.terms(pool_of(legs, arc_costs.width), parameters)
    names = "uncovered", "maintenance", "dwell", "platform", "reuse"
    uncovered, maintenance, dwell, platform, reuse = (float(by_leg[name].sum()) for name in names)
    splits = _operations(data.convoy_of[leg.nodes[0].train] for leg in legs)
    joins = _operations(data.joint_of[leg.departures[0]] for leg in legs if leg.departures[0] != STAY)
    terms = {
        "uncovered": uncovered + parameters.uncovered_cost * (len(data.trains) + len(data.departures) - 1),
        "maintenance": maintenance,
        "junction": splits * arc_costs.disjunction_cost + joins * arc_costs.junction_cost,
        "dwell": dwell,
        "platform": platform,
        "reuse": reuse + parameters.reuse_cost * len(data.reuses),
    }
    return Assignment(duties, terms)


def _operations(joint_by_leg: Iterable[Sequence[int]]) -> int:
    """A joint needs one operation for each of its legs but the first."""
    joints = list(joint_by_leg)
    return len(joints) - len(set(joints))
