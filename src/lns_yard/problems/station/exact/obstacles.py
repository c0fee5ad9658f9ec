"""What a user who gets no plan is told."""

import math

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed
from lns_yard.problems.station.exact.proofs import Examiner
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.reach import why_no_path
from lns_yard.search.engine import DualBound

SMALL = 12
"""A set of up to this many trains that cannot run is cut down before it is named."""


def no_plan(examiner: Examiner, clash: list[str], deadline: Deadline) -> DualBound:
    """Of needed trains that cannot all run. It is a proof only if no pin or unlisted path is to blame."""
    scope = examiner.scope
    if stranded := [name for name in clash if not scope.demands[name].platforms]:
        names = [min(stranded, key=lambda name: not scope.covers([name]))]
    else:
        names = examiner.smallest(clash, deadline) if len(clash) <= SMALL else clash
    verb = {1: "run", 2: "both run"}.get(len(names), "all run")
    who = f"{listed(names, 9)} cannot {verb}"
    advice = why_no_path(scope, names[0]) if stranded else f"To get a plan, {_remedies(scope.instance)}."
    if scope.covers(names):
        return DualBound(math.inf, f"{who}. {advice}")
    limit = "With these pins" if scope.is_pinned else "On the paths that are listed"
    return DualBound(obstacle=f"{limit}, {who}, so a longer run cannot help. {advice}")


def _remedies(instance: Instance) -> str:
    """Only what the instance does not allow already."""
    remedies = {
        "retime a train": True,
        "allow more deviation": True,
        "set `waits: true`": not instance.parameters.waits,
        "set `cancelling: true`": not instance.parameters.cancelling and "cancelled" in instance.objective,
        "set `cancelling: true` with `cancelled` in the objective": "cancelled" not in instance.objective,
    }
    return ", or ".join(remedy for remedy, applies in remedies.items() if applies)
