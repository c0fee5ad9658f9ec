"""The one rule, and the cost."""

from lns_sidings.instance import Instance, Plan
from lns_yard import Verdict, Violation


def check(instance: Instance, plan: Plan) -> Verdict:
    violations = []
    for siding, length in instance.sidings.items():
        trains = tuple(train for train in plan if plan[train] == siding)
        if (used := sum(instance.trains[train] for train in trains)) > length:
            violations.append(Violation("length", f"{used} m stand on {length} m", trains, siding))
    left_out = sum(length for train, length in instance.trains.items() if train not in plan)
    return Verdict(left_out, {"left_out": left_out}, tuple(violations))
