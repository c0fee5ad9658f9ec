"""A start plan and its pins. With `pin.before`, or a plan that no longer holds, this is a rescheduling."""

from collections.abc import Callable
from typing import Any

from lns_yard.core.verdict import Verdict, Violation
from lns_yard.errors import Fault, InputError
from lns_yard.problems.station.demands import Demand, Leg, Placement, demands_of, placement_of
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.routes import Route, Router
from lns_yard.problems.station.scope import Scope
from lns_yard.search.engine import Engine
from lns_yard.search.replicas import Replicas
from lns_yard.search.start import Pins, StartNote

_UNREADABLE = ("train", "platform", "path")


class WarmStart:
    """See `Start`. `check` takes a plan, and the one that it should stay near or None."""

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        verdict: Verdict,
        pins: Pins,
        check: Callable[[Plan, Plan | None], Verdict],
    ) -> None:
        self._now = pins.time()
        self._check = check
        self._clock = instance.clock
        self._earlier = plan if self._now is not None or not verdict.feasible else None
        self.notes: list[StartNote] = []
        alone = [violation for violation in verdict.violations if len(set(violation.trains)) == 1]
        self._faults = {violation.trains[0]: violation.message for violation in reversed(alone)}
        router = Router(instance)
        unreadable = {b.trains[0] for b in alone if b.rule in _UNREADABLE}
        demands = demands_of(instance, router)
        pinned = pins.names(plan.schedules)
        self._blocked = {b.trains[0] for b in alone if b.rule == "closure"}.difference(pinned)
        self._names = list(plan.schedules)
        self._placements = {
            name: placement_of(instance, router, name, schedule)
            for name, schedule in plan.schedules.items()
            if name not in unreadable
        }
        for name, demand in demands.items():
            usual = plan.schedules.get(name)
            demand = demand._replace(usual=usual if self._earlier else None)
            late = [
                usual is None or run.due not in (None, leg.sign * (leg.due or 0))
                for leg, run in zip(demand.legs, usual.runs if usual else (), strict=False)
            ]
            demands[name] = self._pinned(name, demand, name in pinned, late)
        if stuck := [name for name in pinned if name in self._faults]:
            raise pins.refusal(self._faults[name] for name in stuck)
        self._refuse_a_broken_past(verdict, demands)
        self.scope = Scope(instance, router, demands, self.judge(plan).levels, is_pinned=bool(pins))
        self.fallback = Plan({}) if not pins else None

    def judge(self, plan: Plan) -> Verdict:
        return self._check(plan, self._earlier)

    def sound_placements(self) -> dict[str, Placement]:
        """Those that break no rule by themselves, and that the pins allow."""
        demands = self.scope.demands
        return {
            name: old
            for name, old in self._placements.items()
            if name not in self._faults and _is_allowed(demands[name], old)
        }

    def _pinned(self, name: str, demand: Demand, whole: bool, late: list[bool]) -> Demand:
        """Movements that have begun stay as they are, and no other begins before now."""
        if (old := self._placements.get(name)) is None:
            return demand._replace(legs=tuple(map(self._from_now, demand.legs)))
        legs = []
        for at, (leg, route, times) in enumerate(zip(demand.legs, old.routes, old.times, strict=True)):
            begins = times[0] if leg.sign > 0 else -times[-1] - route.tail
            if whole or (self._now is not None and begins < self._now and not any(late[: at + 1])):
                routes = self._diversions(leg, route, times) if name in self._blocked else {}
                routes[old.platform] = tuple(dict.fromkeys((route, *routes.get(old.platform, ()))))
                legs.append(leg._replace(earliest=times[0], latest=times[0], routes=routes, frozen=times))
            else:
                legs.append(self._from_now(_with_route(leg, old.platform, route)))
        platforms = dict.fromkeys((*demand.platforms, old.platform))
        usable = tuple(platform for platform in platforms if all(leg.routes.get(platform) for leg in legs))
        is_needed = demand.needed or any(leg.frozen for leg in legs)
        return demand._replace(needed=is_needed, legs=tuple(legs), platforms=usable)

    def _diversions(
        self, leg: Leg, route: Route, times: tuple[int, ...]
    ) -> dict[str | None, tuple[Route, ...]]:
        """By platform, the routes with the same times that have so far held just what this one has."""
        now = self._now or 0

        def past(own: Route) -> list[tuple[str, int, int]]:
            return sorted(hold for hold in own.holds(times) if hold[1] < now)

        is_running_in = leg.sign < 0 and now <= -times[1] - leg.clear
        return {
            platform: tuple(
                r for r in own if (r.gaps, r.tail) == (route.gaps, route.tail) and past(r) == past(route)
            )
            for platform, own in leg.routes.items()
            if is_running_in or platform is None or platform in route.path
        }

    def _from_now(self, leg: Leg) -> Leg:
        if self._now is None:
            return leg
        return (
            leg._replace(earliest=max(leg.earliest, self._now))
            if leg.sign > 0
            else leg._replace(limit=min(leg.limit, -self._now))
        )

    def _refuse_a_broken_past(self, verdict: Verdict, demands: dict[str, Demand]) -> None:
        def is_past(name: str, time: int | None) -> bool:
            legs = demands[name].legs if name in demands else ()
            if not any(leg.frozen for leg in legs):
                return False
            if any(leg.frozen and sum(map(len, leg.routes.values())) > 1 for leg in legs):
                return (time or 0) < (self._now or 0)
            # A train that stands at its platform cannot leave before it is due.
            return all(leg.frozen for leg in legs) or (time or 0) < min(
                leg.sign * leg.earliest for leg in legs if not leg.frozen
            )

        broken = [
            b
            for b in verdict.violations
            if b.rule in ("closure", "exclusion") and all(is_past(n, b.time) for n in b.trains)
        ]
        if broken:
            raise InputError(*map(self._contradiction, broken))

    def _contradiction(self, violation: Violation) -> Fault:
        train = violation.trains[0]
        old = self._placements[train]
        legs = zip(old.routes, old.times, strict=True)
        start = self._clock(min(begin for route, times in legs for _, begin, _ in route.holds(times)))
        message = f"the pins cannot hold: {violation.message}, and {train} has entered the station at {start}"
        return Fault(message, "pin", fix=f"Set pin.before to {start} or earlier, or begin the closure later")

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.station.search.engine import new_workers

        replicas = new_workers(self.scope, options, seed, workers)
        demands = self.scope.demands
        sound = self.sound_placements()
        for name in sorted(self._names, key=lambda name: not (name in demands and demands[name].needed)):
            if (old := sound.get(name)) is None:
                self.notes.append(
                    StartNote(name, "dropped", self._faults.get(name, "its times have changed"))
                )
            elif not all(replica.adopt({name: old}) for replica in replicas):
                self.notes.append(StartNote(name, "dropped", "another train is in its way"))
        return Replicas(replicas, options.meetings)


def _with_route(leg: Leg, platform: str | None, route: Route) -> Leg:
    """A start plan may use a path that is too long to have been listed."""
    listed = leg.routes.get(platform, ())
    return leg if route in listed else leg._replace(routes={**leg.routes, platform: (*listed, route)})


def _is_allowed(demand: Demand, old: Placement) -> bool:
    in_time = all(
        leg.earliest <= times[0] <= leg.latest for leg, times in zip(demand.legs, old.times, strict=True)
    )
    return in_time and old.platform in demand.platforms
