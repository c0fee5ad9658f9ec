"""How much of the timetable a plan covers, and at what prices."""

from collections.abc import Sequence

from lns_yard.core.formatting import counted
from lns_yard.core.headlines import Headline, Tile, amount, commonest_cause, prices, share
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Omission
from lns_yard.problems.roadef.instance import Instance, Parameters

_LABELS = {
    "uncovered": "left out",
    "junction": "coupling and uncoupling",
    "dwell": "time off the ideal dwell",
    "platform": "platforms that are not preferred",
    "reuse": "planned workings that are not kept",
    "uncovered_arrivals": "arrivals left out",
    "uncovered_departures": "departures left out",
    "unused_initial_trains": "stock left out",
    "junctions": "couplings",
    "disjunctions": "uncouplings",
}


def headline_of(instance: Instance, verdict: Verdict, omissions: Sequence[Omission]) -> Headline:
    counts, arrivals, departures = verdict.counts, len(instance.arrivals), len(instance.departures)
    served, taken = departures - counts["uncovered_departures"], arrivals - counts["uncovered_arrivals"]
    sentence = f"The plan serves {share(served, departures, 'departure')}"
    sentence += f" and takes in {share(taken, arrivals, 'arrival')}."
    if counts["unused_initial_trains"]:
        sentence += f" It leaves out {counted(counts['unused_initial_trains'], 'unit')} of the stock."
    tiles = [
        Tile("Departures served", f"{served:,} of {departures:,}", "counted by unit"),
        Tile("Arrivals taken in", f"{taken:,} of {arrivals:,}", "counted by unit"),
        Tile("Couplings", f"{counts['junctions']:,}", f"and {counted(counts['disjunctions'], 'uncoupling')}"),
        Tile("Maintenance jobs", f"{counts['maintenances']:,}"),
        Tile("Cost", amount(verdict.objective), "at the prices below"),
    ]
    return Headline(sentence + commonest_cause(omissions), tiles, _prices(instance.parameters), _LABELS)


def _prices(p: Parameters) -> list[str]:
    each = "unit in a " if p.junction_cost_per_event else ""
    return prices(
        {
            "unit left out": p.uncovered_cost,
            f"{each}coupling": p.junction_cost,
            f"{each and 'unit in an '}uncoupling": p.disjunction_cost,
            "platform that is not preferred": p.platform_cost,
            "planned working that is not kept": p.reuse_cost,
            "second off the ideal dwell": p.dwell_cost,
            "km left at maintenance": p.dbm_cost,
            "second left at maintenance": p.tbm_cost,
        }
    )
