"""Whether the trains leave on time, and the work gets done."""

from collections.abc import Sequence

from lns_yard.core.formatting import span
from lns_yard.core.headlines import Headline, Tile, amount, commonest_cause, prices, share
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Omission
from lns_yard.problems.shunting.instance import Instance

_LABELS = {
    "cancelled_operations": "cancelled tasks",
    "delay": "seconds late",
    "held_arrivals": "seconds that arrivals are held",
    "move_seconds": "seconds of moves",
    "changes": "changes from the roster",
}


def headline_of(instance: Instance, verdict: Verdict, omissions: Sequence[Omission]) -> Headline:
    counts, weights, departures = verdict.counts, instance.weights, len(instance.departures)
    tasks = sum(len(unit.tasks) for unit in instance.units.values())
    formed, done = departures - counts["cancelled_departures"], tasks - counts["cancelled_operations"]
    sentence = f"The plan forms {share(formed, departures, 'departure')}"
    sentence += f" and does {share(done, tasks, 'task')}." if tasks else "."
    sentence += commonest_cause(omissions)
    sentence += (
        f" Trains are late by {span(counts['delay'])} in all." if counts["delay"] else " No train is late."
    )
    tiles = [
        Tile("Departures formed", f"{formed:,} of {departures:,}"),
        Tile("Late", span(counts["delay"]), "all trains together"),
        Tile("Tasks done", f"{done:,} of {tasks:,}"),
        Tile("Moves", f"{counts['moves']:,}", f"couplings and uncouplings: {counts['couplings']:,}"),
        Tile("Cost", amount(verdict.objective), "at the prices below"),
    ]
    charged = {
        "cancelled departure": weights.cancelled_departure,
        "cancelled task": weights.cancelled_operation,
        "second that a train is late": weights.delay,
        "second that an arrival is held": weights.held_arrival,
        "coupling or uncoupling": weights.coupling,
        "move": weights.move,
        "second of a move": weights.move_second,
        "change from the roster": weights.change * instance.has_roster,
        "second of waiting at a platform": weights.platform_wait,
        "second of waiting where there is no parking": weights.no_parking_wait,
        "reversal": weights.reversal,
        "second of driving": weights.driving_second,
    }
    return Headline(sentence, tiles, [*prices(charged), *_own_prices(instance)], _LABELS)


def _own_prices(instance: Instance) -> list[str]:
    weights = instance.weights
    tasks = (task for unit in instance.units.values() for task in unit.tasks.values())
    differs = (
        any(own.cancel_cost != weights.cancelled_departure for own in instance.departures.values())
        or any(own.cancel_cost != weights.cancelled_operation for own in tasks)
        or any(own.delay_cost != weights.delay for own in instance.departures.values())
        or any(own.delay_cost != weights.delay for own in instance.passing.values())
    )
    return ["some trains or tasks have prices of their own"] if differs else []
