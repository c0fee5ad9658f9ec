"""A plan for people."""

from lns_sidings.instance import Instance, Plan
from lns_yard import Explanation
from lns_yard.extend import Columns, Omission, View


def _free(instance: Instance, plan: Plan) -> dict[str, int]:
    free = dict(instance.sidings)
    for train, siding in plan.items():
        free[siding] -= instance.trains[train]
    return free


def view_of(instance: Instance, plan: Plan) -> View:
    free = _free(instance, plan)
    return View(1, panels=[Columns("Free track", "m", list(free), {"Free": list(free.values())})])


def explain(instance: Instance, plan: Plan) -> Explanation:
    most = max(_free(instance, plan).values(), default=0)
    reasons = {train: f"It is {n} m long, and {most} m are free." for train, n in instance.trains.items()}
    left_out = [train for train in instance.trains if train not in plan]
    return Explanation(
        [Omission(train, "train", 0, "no room", reasons[train], "observed") for train in left_out]
    )
