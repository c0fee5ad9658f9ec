"""Why a train is cancelled, and what each of the others does."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import accumulate

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed, span
from lns_yard.core.views import Certainty, Explanation, Itinerary, Omission, Step
from lns_yard.problems.station.exact.proofs import Examiner
from lns_yard.problems.station.instance import ENTER, LEAVE
from lns_yard.problems.station.reach import why_no_path
from lns_yard.problems.station.routes import Route
from lns_yard.problems.station.views.roster import Holding, Roster

PROOF_SECONDS = 20
LARGEST_GROUP = 4

_Reason = tuple[str, str, Certainty, tuple[str, ...]]


def explain(roster: Roster) -> Explanation:
    reasons = _Reasons(roster)
    trains = roster.instance.trains
    cancelled = sorted(
        set(trains).difference(roster.plan.schedules), key=lambda name: (trains[name].time, name)
    )
    # The proofs that are quick and say most come first, in case the time runs out.
    alone = {name: reasons.alone(name) for name in cancelled}
    omissions = [
        Omission(name, "train", trains[name].time, *(alone[name] or reasons.among_others(name)))
        for name in cancelled
    ]
    return Explanation(omissions, {name: reasons.itinerary(name) for name in roster.placements})


class _Timeline:
    """The holdings of one resource, for queries by bisection."""

    def __init__(self, holdings: list[Holding]) -> None:
        self._holdings = sorted(holdings, key=lambda holding: holding.begin)
        self._begins = [holding.begin for holding in self._holdings]
        self._latest_ends = list(accumulate((holding.end for holding in self._holdings), max))

    def trains(self, begin: int, end: int) -> list[str]:
        near = self._holdings[bisect_right(self._latest_ends, begin) : bisect_left(self._begins, end)]
        return [holding.train for holding in near if holding.end > begin]


class _Reasons:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._examiner = Examiner(roster.scope)
        self._deadline = Deadline.after(PROOF_SECONDS)
        self._covered = {name for name in roster.placements if roster.scope.covers([name])}
        holdings: dict[str, list[Holding]] = defaultdict(list)
        for holding in roster.holdings():
            if holding.resource not in roster.instance.shared:
                holdings[holding.resource].append(holding)
        self._timelines = {resource: _Timeline(own) for resource, own in holdings.items()}

    def alone(self, name: str) -> _Reason | None:
        """Why the train cannot run even in an empty station, if that is so."""
        scope = self._roster.scope
        if not scope.demands[name].platforms:
            cause = "no path"
            text = why_no_path(scope, name)
        elif not self._deadline.passed() and self._examiner.cannot_run([name], self._deadline):
            cause = "cannot run alone"
            text = self._why_not_alone(name)
        else:
            return None
        if scope.covers([name]):
            return cause, text, "proved", ()
        return cause, f"{text} A path that is not listed may do, but no search will try it.", "observed", ()

    def _why_not_alone(self, name: str) -> str:
        instance = self._roster.instance
        demand = self._roster.scope.demands[name]
        closed: dict[str, None] = {}
        for leg in demand.legs:
            routes = [route for platform in demand.platforms for route in leg.routes[platform]]
            used = {resource for route in routes for resource in route.path}
            ends = (*demand.span, leg.sign * (leg.latest + max(route.duration for route in routes)))
            begin = min(ends) - instance.parameters.gap
            end = max(ends) + instance.parameters.gap
            for closure in instance.closures:
                if closure.resource in used and closure.begin < end and begin < closure.end:
                    closed[closure.resource] = None
        if closed:
            return f"With {listed(closed)} closed, no path fits its times."
        return "Its own movements follow each other too closely, whatever their paths and deviations."

    def among_others(self, name: str) -> _Reason:
        scope = self._roster.scope
        examiner = self._examiner
        deadline = self._deadline
        if not scope.covers([name]):
            return self._observed(name, " Not all its paths are listed, and a search tries no others.")
        for group in examiner.groups(name, self._covered, LARGEST_GROUP):
            if deadline.passed():
                return self._observed(name, f" The {PROOF_SECONDS} s for proofs ran out before it had one.")
            if examiner.cannot_run(group, deadline):
                others = tuple(other for other in examiner.smallest(group, deadline) if other != name)
                text = (
                    f"It and {listed(others)} rule each other out, whatever their platforms, paths and times."
                )
                return "ruled out by others", f"{text} One of them needs another time.", "choice", others
        return self._observed(name)

    def _observed(self, name: str, remark: str = "") -> _Reason:
        ways = [self._in_the_way(name, platform) for platform in self._roster.scope.demands[name].platforms]
        platform, others = min(ways, key=lambda way: len(way[1]))
        where = f" at {platform}" if platform else ""
        if not others:
            text = f"No train is in its way{where}. Unless a closure is, a longer search should run it."
            return "no train in the way", text + remark, "observed", ()
        text = f"On time and on its freest paths{where}, it would meet {listed(others)}."
        return "others in the way", text + remark, "observed", others

    def _meets(self, name: str, resource: str, begin: int, end: int) -> list[str]:
        gap = self._roster.instance.parameters.gap
        timeline = self._timelines.get(resource)
        trains = timeline.trains(begin - gap, end + gap) if timeline else []
        return [train for train in trains if train != name]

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
        roster = self._roster
        steps = []
        schedule = roster.plan.schedules[name]
        placement = roster.placements[name]
        for movement, run, route in zip(
            roster.instance.trains[name].movements, schedule.runs, placement.routes, strict=True
        ):
            verb = {ENTER: f"arrives from {movement.via}", LEAVE: f"departs for {movement.via}"}.get(
                movement.kind, "starts to cross"
            )
            text = f"{verb}{' empty' * movement.technical}, by {' '.join(run.path)}"
            text += "".join(f"; waits {span(seconds)} in {section}" for section, seconds in run.waits)
            if movement.delay and movement.published is not None:
                lateness = run.time - movement.published
                text += f"; published for {roster.instance.clock(movement.published)}"
                text += f", so {span(abs(lateness))} {'late' if lateness >= 0 else 'early'}"
            if movement.time is not None and run.time != movement.time:
                text += (
                    f"; {'expected' if movement.delay else 'due'} at {roster.instance.clock(movement.time)}"
                )
                others = self._on_route(name, route, route.sign * movement.time)
                if others:
                    text += f", when it would meet {listed(others)}"
            steps.append(Step(run.time, text))
        return Itinerary(
            f"{name} stops at {schedule.platform}." if schedule.platform else f"{name} crosses the station.",
            tuple(steps),
        )
