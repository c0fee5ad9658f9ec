"""Who leaves coupled to whom: the members, order, categories and assembly time of a departure."""

from lns_yard.problems.roadef.check.assignments import Served, Units
from lns_yard.problems.roadef.check.rules import Findings, Rule, spell
from lns_yard.problems.roadef.check.schedules import Trains
from lns_yard.problems.roadef.instance import Instance


def check_joint_departures(
    instance: Instance, trains: Trains, served: Served, units: Units, findings: Findings
) -> None:
    """Sections 4.2.1, 4.2.5 and 4.4.2."""
    needed = instance.parameters.min_assembled_time
    for train in trains.values():
        departure, visit = train.departure, train.departure_visit
        if departure is None or visit is None:
            continue
        convoy = visit.leaving
        where = (visit.resource.name, departure.time)
        if departure.joint is None:
            if len(convoy) > 1:
                text = f"{departure.name} is not a joint departure, but {spell(convoy)} leave coupled"
                findings.violation(Rule.ONE_TRAIN, text, convoy, *where)
            continue

        joint = departure.joint
        wanted = tuple(served[name].name for name in instance.joint_departures[joint] if name in served)
        if len({units[name].category.group for name in wanted}) > 1:
            categories = ", ".join(units[name].category.name for name in wanted)
            text = f"{joint} has trains of categories {categories}, which cannot be coupled"
            findings.violation(Rule.JOINT_CATEGORY, text, wanted, *where)
        if convoy != wanted:
            text = f"{joint} needs {spell(wanted)} coupled in that order from side A, not {spell(convoy)}"
            findings.violation(Rule.JOINT_DEPARTURE, text, dict.fromkeys(wanted + convoy), *where)
        elif len(convoy) > 1 and (lead := departure.time - max(train.coupled_since.values())) < needed:
            text = f"{spell(convoy)} are coupled {lead} s before {joint}, but the least is {needed} s"
            findings.violation(Rule.ASSEMBLY_TIME, text, convoy, *where)
