"""Compares two plans of one instance."""

from functools import partial
from typing import Any

from lns_yard.config.settings import Config
from lns_yard.core.diagrams import Diagrams
from lns_yard.core.verdict import Verdict
from lns_yard.run.instance import Instance
from lns_yard.search.changes import Diff, compare
from lns_yard.search.replanning import Comparison


def diff_of_plans(instance: Instance, old: Any, new: Any, verdict: Verdict | None = None) -> Diff:
    """`verdict` is that on the new plan, if it has been checked."""
    problem, data = instance.kind, instance.data
    verdicts = problem.check(data, old), verdict or problem.check(data, new)
    return compare(_diagrams(instance, old), _diagrams(instance, new), *verdicts)


def comparison_with(instance: Instance, config: Config, plan: Any, verdict: Verdict) -> Comparison[Any]:
    """The ranking of a replanning run that starts from this plan."""
    problem, data = instance.kind, instance.data
    unit, level = problem.change_price(data)
    return Comparison(
        check=partial(problem.check, data),
        diagrams_of=partial(_diagrams, instance),
        old=_diagrams(instance, plan),
        before=verdict,
        prices=config.replan.prices.or_usual(unit),
        unit=unit,
        level=level,
        sign=1 if problem.sense == "min" else -1,
    )


def _diagrams(instance: Instance, plan: Any) -> Diagrams:
    return instance.kind.diagrams(instance.data, plan)._replace(start_date=instance.start_date)
