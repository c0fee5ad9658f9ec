"""Why a service is left out: a proof if there is one, and else what stands in its way in this plan."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from lns_yard.core.deadline import NO_LIMIT
from lns_yard.core.formatting import counted, listed
from lns_yard.core.views import Certainty
from lns_yard.problems.capacity.calendar import budget
from lns_yard.problems.capacity.demands import Demand, Option, demands_of, runs_of
from lns_yard.problems.capacity.exact.bounds import TRACKS, knapsacks
from lns_yard.problems.capacity.exact.model import YardModel
from lns_yard.problems.capacity.gaps import FullTimes, can_be_timed
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.loads import counted_slots, full_times, loads_of, loads_of_holds
from lns_yard.problems.capacity.plan import Schedule

MOST_RELATED = 50
"""A reason that rests on more added services than this does not list them."""
MOST_SUSPECTS = 5
"""A service that meets up to this many fixed ones is tried with them in the exact model."""
NODES, ROUNDS, MOST_SOLVES = 50, 20, 150
"""The limits of one solve, of one service, and of all."""

_CEILING, _FULL, _TIGHT = "ceiling on {}", "{} is full", "{} is tight"
_Reason = tuple[str, str, Certainty, tuple[str, ...]]


class _Need(NamedTuple):
    """A hold of `minutes` between two times, and the longest gap that there is for it."""

    share: float
    resource: str
    begin: int
    end: int
    minutes: int
    gap: int


class Reasons:
    """All that depends on the whole plan is worked out once, so a reason costs no more in a larger one."""

    def __init__(self, instance: Instance, schedules: Mapping[str, Schedule]) -> None:
        self._instance = instance
        self._demands = demands_of(instance)
        self._fixed = instance.fixed
        self._solves = 0
        self._added = tuple(name for name in schedules if not instance.services[name].fixed)
        self._knapsacks = list(knapsacks(instance, self._demands))
        self._taken_by_fixed, self._taken_by_added = self._takes(self._fixed), self._takes(self._added)
        certain = (hold for name in self._fixed for hold in _compulsory_parts(instance, self._demands[name]))
        self._always_full = full_times(instance, loads_of_holds(instance, certain))
        loads = loads_of(instance, schedules.values())
        self._full = full_times(instance, loads)
        self._minutes_left = {
            name: allowed - int(loads[name] @ counted_slots(instance, name))
            for name in instance.resources
            if (allowed := budget(instance, name)) is not None
        }
        stays = [
            (instance.services[n].arrival.earliest, instance.services[n].departure.latest)
            for n in self._fixed
        ]
        self._arrivals, self._departures = np.array(stays, int).reshape(-1, 2).T

    def _takes(self, names: Iterable[str]) -> list[int]:
        """By knapsack."""
        demands = {name: self._demands[name] for name in names}
        return [sum(knapsack.least(*item) for item in demands.items()) for knapsack in self._knapsacks]

    def of(self, name: str) -> _Reason:
        demand = self._demands[name]
        if not demand.options:
            return "no plan fits", self._why_no_option(name), "proved", ()
        if not demand.needed and (reason := self._proof(name) or self._ceiling(name, with_added=True)):
            return reason
        return self._crowded(demand, self._full, "observed") or self._has_gaps(demand)

    def _proof(self, name: str) -> _Reason | None:
        return (
            self._ceiling(name, with_added=False)
            or self._crowded(self._demands[name], self._always_full, "proved")
            or self._clash(name)
        )

    def _why_no_option(self, name: str) -> str:
        instance = self._instance
        empty = list[str]()
        for plan in instance.services[name].plans:
            used = (resource for step in instance.steps(plan) for resource in step.resources)
            if not (own := [resource for resource in used if not instance.resources[resource].units]):
                return (
                    "With the work, the closures and the units that there are, no plan fits between its "
                    "windows. Widen them."
                )
            empty += own
        return f"Each of its plans needs a resource with no units: {listed(empty, last='or')}. Add one."

    def _ceiling(self, name: str, with_added: bool) -> _Reason | None:
        for knapsack, fixed, added in zip(
            self._knapsacks, self._taken_by_fixed, self._taken_by_added, strict=True
        ):
            own = knapsack.least(name, self._demands[name])
            rest = fixed + added if with_added else fixed
            if own + rest > knapsack.minutes:
                who = "the services in this plan" if with_added else "the fixed services"
                remedy = "Add a track" if knapsack.name == TRACKS else f"Add a unit of {knapsack.name}"
                cause = _CEILING.format(knapsack.name)
                text = (
                    f"It needs {own:,} min on {knapsack.name} and {who} at least {rest:,}, "
                    f"but the ceiling allows {knapsack.minutes:,}. {remedy}, or raise the ceiling."
                )
                if not with_added:
                    return cause, text, "proved", ()
                return cause, text, "choice", self._added if len(self._added) <= MOST_RELATED else ()
        return None

    def _clash(self, name: str) -> _Reason | None:
        """By the exact model, which also sees a train meet its own copy."""
        if self._solves >= MOST_SOLVES:
            return None
        instance = self._instance
        service = self._instance.services[name]
        suspects = self._fixed if len(self._fixed) <= MOST_SUSPECTS else self._fixed_near(name)
        groups = [suspects] if 0 < len(suspects) <= MOST_SUSPECTS else []
        stay = service.departure.latest + instance.epsilon - service.arrival.earliest
        if not suspects or groups or stay > instance.ceiling * (instance.period or instance.horizon or stay):
            groups.insert(0, [])
        for others in groups:
            model = YardModel(instance, {n: self._demands[n]._replace(needed=True) for n in (*others, name)})
            rounds = list(islice(model.rounds(0, NO_LIMIT, NODES), ROUNDS))
            self._solves += len(rounds)
            if not rounds[-1].impossible:
                continue
            full = listed((overload.resource for overload in model.overloads), last="or") or "a resource"
            excess = f"{full} would be overfull or pass its ceiling, whatever the plans and times."
            if not others:
                return "cannot run alone", f"Even in an empty yard, {excess}", "proved", ()
            return (
                "ruled out by fixed services",
                f"Beside {listed(others)}, {excess}",
                "proved",
                tuple(others),
            )
        return None

    def _fixed_near(self, name: str) -> list[str]:
        service = self._instance.services[name]
        epsilon = self._instance.epsilon
        begin = service.arrival.earliest
        end = service.departure.latest + epsilon
        arrivals = self._arrivals
        ends = self._departures + epsilon
        if period := self._instance.period:
            meets = ((arrivals - begin) % period < end - begin) | (
                (begin - arrivals) % period < ends - arrivals
            )
        else:
            meets = (arrivals < end) & (begin < ends)
        return [self._fixed[at] for at in np.flatnonzero(meets)[: MOST_SUSPECTS + 1]]

    def _crowded(self, demand: Demand, full: FullTimes, certainty: Certainty) -> _Reason | None:
        """If no plan gets through the gaps: of the one that comes nearest, the hold that is furthest off."""
        instance = self._instance
        if any(can_be_timed(instance, instance.steps(o.plan), o.windows, full) for o in demand.options):
            return None
        need = max(min(self._needs(option, full)) for option in demand.options)
        units = counted(instance.resources[need.resource].units, "unit")
        when = f"between {instance.clock(need.begin)} and {instance.clock(need.end)}"
        text = f"It needs {need.resource} ({units}) for {need.minutes} min {when}"
        remark = (
            " The fixed services alone see to that, however they are timed." if certainty == "proved" else ""
        )
        if need.share < 1:
            text += f", when a unit is free for {need.gap} min at most."
            return _FULL.format(need.resource), text + remark, certainty, ()
        text += ", its tightest step. Each step finds a gap, but the gaps do not join up."
        return _TIGHT.format(need.resource), text + remark, certainty, ()

    def _needs(self, option: Option, full: FullTimes) -> Iterator[_Need]:
        instance = self._instance
        windows = option.windows
        steps = instance.steps(option.plan)
        for resource, first, last in runs_of(instance, option.plan):
            begin = windows[first].earliest
            end = windows[last].latest + instance.epsilon
            work = sum(step.work for step in steps[first:last])
            minutes = max(work, windows[last].earliest - windows[first].latest) + instance.epsilon
            gap = max((until - since for since, until in full.gaps([resource], begin, end)), default=0)
            yield _Need(gap / minutes if minutes else np.inf, resource, begin, end, minutes, gap)

    def _has_gaps(self, demand: Demand) -> _Reason:
        instance = self._instance
        used = [{run.resource for run in runs_of(instance, option.plan)} for option in demand.options]
        if not all(used):
            return "not tried", "It holds no resource, so a longer search should serve it.", "observed", ()
        text = "Beside the trains of this plan, each of its steps finds a free unit."
        if left := [
            (self._minutes_left[name], name) for name in set().union(*used) & self._minutes_left.keys()
        ]:
            minutes, resource = min(left)
            text += f" The ceiling leaves {max(minutes, 0):,} min on {resource}."
        return "units are free", text, "observed", ()


def resources_by_cause(instance: Instance) -> dict[str, str]:
    """The causes that name a resource, or all tracks together."""
    forms = (_CEILING, _FULL, _TIGHT)
    return {form.format(name): name for name in (*instance.resources, TRACKS) for form in forms}


def _compulsory_parts(instance: Instance, demand: Demand) -> Iterator[tuple[str, int, int]]:
    """The resources and times that a service holds whichever plan it follows, and however it is timed."""
    common: list[tuple[str, int, int]] | None = None
    for plan, windows in demand.options:
        parts = [
            (resource, windows[first].latest, windows[last].earliest + instance.epsilon)
            for resource, first, last in runs_of(instance, plan)
        ]
        if common is not None:
            parts = [
                (resource, max(begin, since), min(end, until))
                for resource, begin, end in parts
                for other, since, until in common
                if other == resource
            ]
        common = _disjoint(parts)
    yield from common or ()


def _disjoint(parts: Iterable[tuple[str, int, int]]) -> list[tuple[str, int, int]]:
    """Without those that are empty, and with no minute of a resource counted twice."""
    kept: list[tuple[str, int, int]] = []
    for resource, begin, end in sorted(parts):
        if kept and kept[-1][0] == resource:
            begin = max(begin, kept[-1][2])
        if begin < end:
            kept.append((resource, begin, end))
    return kept
