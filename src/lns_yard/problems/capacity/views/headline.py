"""How many more services fit, and what keeps the others out."""

from collections import Counter
from collections.abc import Sequence

from lns_yard.core.formatting import counted
from lns_yard.core.headlines import Headline, Tile, amount
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Omission
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.loads import loads_of, utilisation_of
from lns_yard.problems.capacity.plan import Plan
from lns_yard.problems.capacity.views.charts import readable
from lns_yard.problems.capacity.views.reasons import resources_by_cause

_LABELS = {"fixed": "fixed services", "added": "added services", "weekly_trains": "trains a week"}


def headline_of(instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]) -> Headline:
    """The bottleneck is the resource that most reasons name."""
    fixed, added = len(instance.fixed), int(verdict.terms["added"])
    candidates = len(instance.services) - fixed
    sentence = f"{counted(added, 'more service') if added else 'No more service'} fit{'s' * (added <= 1)}"
    sentence += f" beside the {counted(fixed, 'fixed one')} in this plan." if fixed else " in this plan."
    blamed = resources_by_cause(instance)
    tiles = [
        Tile("Added services", f"{added:,}", f"of {counted(candidates, 'candidate')}"),
        Tile("Fixed services", amount(verdict.terms["fixed"]), f"of {fixed:,}"),
    ]
    if "weekly_trains" in verdict.counts:
        tiles.append(Tile("Trains a week", f"{verdict.counts['weekly_trains']:,}"))
    for name, count in Counter(blamed[own.cause] for own in omissions if own.cause in blamed).most_common(1):
        sentence += (
            f" The bottleneck is {_title(instance, name)}, which keeps out {counted(count, 'service')}."
        )
    use = utilisation_of(instance, loads_of(instance, readable(instance, plan).values()))
    if busiest := max(use, key=use.__getitem__, default=None):
        tiles.append(Tile("Highest utilisation", f"{use[busiest]:.0f} %", _title(instance, busiest)))
    return Headline(sentence, tiles, labels=_LABELS)


def _title(instance: Instance, name: str) -> str:
    label = instance.resources[name].label if name in instance.resources else ""
    return f"{name} ({label})" if label else name
