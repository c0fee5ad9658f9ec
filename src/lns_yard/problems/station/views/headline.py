"""Whether all trains run, and keep their times."""

from collections.abc import Sequence

from lns_yard.core.formatting import counted, span
from lns_yard.core.headlines import Headline, Tile, amount, commonest_cause, share
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Omission
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan

_LABELS = {
    "cancelled": "cancelled trains",
    "deviation": "deviation, in seconds",
    "waits": "waits on the way",
    "busiest": "movements over the busiest section",
    "replatformed": "trains away from their preferred platforms",
}


def headline_of(instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]) -> Headline:
    trains = len(instance.trains)
    running = trains - int(verdict.terms["cancelled"])
    offsets = [
        run.time - movement.published
        for name, train in instance.trains.items()
        if name in plan.schedules
        for movement, run in zip(train.movements, plan.schedules[name].runs, strict=False)
        if movement.published is not None
    ]
    late, early = [own for own in offsets if own > 0], [-own for own in offsets if own < 0]
    sentence = f"The plan runs {share(running, trains, 'train')}.{commonest_cause(omissions)}"
    if off := late + early:
        sentence += f" It retimes {counted(len(off), 'movement')}, by at most {span(max(off))}."
    elif running:
        sentence += " Every movement keeps its time."
    tiles = [
        Tile("Trains that run", f"{running:,} of {trains:,}"),
        Tile("Late movements", f"{len(late):,}", f"by {span(sum(late))} in all" if late else ""),
        Tile("Early movements", f"{len(early):,}", f"by {span(sum(early))} in all" if early else ""),
        Tile("Waits on the way", amount(verdict.terms["waits"])),
    ]
    if "replatformed" in verdict.terms:
        tiles.append(Tile("Replatformed", amount(verdict.terms["replatformed"]), "trains"))
    return Headline(sentence, tiles, labels=_LABELS)
