"""Why a train is cancelled, and what each of the others does."""

from collections import defaultdict
from itertools import accumulate

from lns_yard.files.times import format_clock
from lns_yard.mip import Deadline
from lns_yard.problems.station.exact.proofs import Examiner
from lns_yard.problems.station.instance import ENTER, LEAVE
from lns_yard.problems.station.routes import Route
from lns_yard.problems.station.views.roster import Holding, Roster
from lns_yard.views import Certainty, Explanation, Itinerary, Omission, Step
from lns_yard.words import listed, span

PROOF_SECONDS = 20
LARGEST_GROUP = 4


def explain(roster: Roster) -> Explanation:
    reasons, trains = _Reasons(roster), roster.instance.trains
    cancelled = sorted(
        set(trains).difference(roster.plan.schedules), key=lambda name: (trains[name].time, name)
    )
    omissions = [Omission(name, "train", trains[name].time, *reasons.of(name)) for name in cancelled]
    return Explanation(omissions, {name: reasons.itinerary(name) for name in roster.placements})


class _Reasons:
    def __init__(self, roster: Roster) -> None:
        self._roster, self._examiner = roster, Examiner(roster.scope)
        self._deadline = Deadline.after(PROOF_SECONDS)
        self._holdings: dict[str, list[Holding]] = defaultdict(list)
        for holding in roster.holdings():
            self._holdings[holding.resource] += [holding] * (holding.resource not in roster.instance.shared)

    def of(self, name: str) -> tuple[str, str, Certainty, tuple[str, ...]]:
        roster, examiner = self._roster, self._examiner
        if not roster.scope.demands[name].platforms:
            text = "No path between its external sections and an allowed platform fits its windows."
            return "no path", f"{text} Check the doublets, or widen the windows.", "proved", ()
        can_prove = roster.scope.is_whole and not self._deadline.passed()
        for group in examiner.groups(name, list(roster.placements), LARGEST_GROUP) if can_prove else ():
            if examiner.cannot_run(group, self._deadline):
                others = tuple(other for other in examiner.smallest(group, self._deadline) if other != name)
                if not others:
                    return (
                        "cannot run alone",
                        "Closures or its own windows rule out every path.",
                        "proved",
                        (),
                    )
                text = (
                    f"It and {listed(others)} rule each other out, whatever their platforms, paths and times."
                )
                return "ruled out by others", f"{text} One of them needs another time.", "choice", others
        ways = [self._in_the_way(name, platform) for platform in roster.scope.demands[name].platforms]
        platform, others = min(ways, key=lambda way: len(way[1]))
        where = f" at {platform}" if platform else ""
        text = f"On time and on its freest paths{where}, it would meet {listed(others)}."
        return (
            "others in the way",
            text if others else f"It has room{where}, or only closures are in its way.",
            "observed",
            others,
        )

    def _meets(self, name: str, resource: str, begin: int, end: int) -> list[str]:
        gap = self._roster.instance.parameters.gap
        return [
            h.train
            for h in self._holdings[resource]
            if h.train != name and h.begin < end + gap and begin < h.end + gap
        ]

    def _on_route(self, name: str, route: Route, time: int) -> list[str]:
        holds = route.holds(list(accumulate(route.gaps[1:], initial=time)))
        return list(dict.fromkeys(train for hold in holds for train in self._meets(name, *hold)))

    def _in_the_way(self, name: str, platform: str | None) -> tuple[str | None, tuple[str, ...]]:
        demand = self._roster.scope.demands[name]
        others = self._meets(name, platform, *demand.span) if platform else []
        for leg in demand.legs:
            met = [self._on_route(name, route, leg.earliest) for route in leg.routes[platform]]
            others += min(met, key=lambda trains: len(trains))
        return platform, tuple(dict.fromkeys(others))

    def itinerary(self, name: str) -> Itinerary:
        roster, steps = self._roster, []
        schedule, placement = roster.plan.schedules[name], roster.placements[name]
        for movement, run, route in zip(
            roster.instance.trains[name].movements, schedule.runs, placement.routes, strict=True
        ):
            verb = {ENTER: f"arrives from {movement.via}", LEAVE: f"departs for {movement.via}"}.get(
                movement.kind, "starts to cross"
            )
            text = f"{verb}{' empty' * movement.technical}, by {' '.join(run.path)}"
            text += "".join(f"; waits {span(seconds)} in {section}" for section, seconds in run.waits)
            if movement.time is not None and run.time != movement.time:
                text += f"; due at {format_clock(movement.time)}"
                others = self._on_route(name, route, route.sign * movement.time)
                text += f", when it would meet {listed(others)}" * bool(others)
            steps.append(Step(run.time, text))
        return Itinerary(
            f"{name} stops at {schedule.platform}." if schedule.platform else f"{name} crosses the station.",
            tuple(steps),
        )
