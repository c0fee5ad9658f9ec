"""Made-up transshipment yards, each built around a schedule of its fixed services."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import product

from lns_yard.core.rng import StableRandom
from lns_yard.errors import Fault, InputError
from lns_yard.problems.base import within
from lns_yard.problems.capacity.calendar import budget, pauses
from lns_yard.problems.capacity.demands import holds_of
from lns_yard.problems.capacity.instance import Closure, Instance, Operation, Resource, Service, Window
from lns_yard.problems.capacity.plan import Plan, Schedule

DAY = 1440
TRIES = 300
_MINUTES_PER_TRAIN = {"AD": 260, "CT": 60, "TS": 400, "ST": 90, "RS": 210}
"""What a train takes of each resource, roughly."""


@dataclass(frozen=True)
class Recipe:
    """The defaults give a week of a large terminal."""

    days: int = within(7, 1, 366)
    fixed: int = within(150, 0, 20_000)
    candidates: int = within(150, 0, 20_000)
    room: float = within(0.4, 0.05, 10)
    """The yard is sized for the fixed services and this share of the candidates."""
    window: int = within(60, 0, DAY)
    periodic: bool = True
    night_closure: bool = True


def generate(recipe: Recipe, seed: int) -> Instance:
    return plant(recipe, seed)[0]


def plant(recipe: Recipe, seed: int) -> tuple[Instance, Plan]:
    """An instance, and a valid plan that serves its fixed services."""
    rng = StableRandom(seed)
    yard = _yard(recipe)
    planter = _Planter(yard, recipe.days * DAY)
    services = {}
    schedules = {}
    for number in range(1, recipe.fixed + 1):
        schedule = schedules[f"F{number}"] = planter.plant(rng)
        arrival, departure = (Window(time, time) for time in (schedule.times[0], schedule.times[-1]))
        services[f"F{number}"] = Service(True, _family(yard, schedule.plan), arrival, departure)
    for number in range(1, recipe.candidates + 1):
        plan, times = planter.draw(rng)
        arrival, departure = (Window(time, time + recipe.window) for time in (times[0], times[-1]))
        services[f"C{number}"] = Service(False, _family(yard, plan), arrival, departure)
    return replace(yard, services=services), Plan(schedules)


def _yard(recipe: Recipe) -> Instance:
    length = recipe.days * DAY
    trains = recipe.fixed + recipe.room * recipe.candidates
    nights = [Closure(day * DAY + 60, day * DAY + 240) for day in range(recipe.days * recipe.night_closure)]
    resources = {
        name: Resource(
            math.ceil(trains * minutes / length / 0.85) + 1,
            name != "RS",
            tuple(nights if name == "RS" else ()),
        )
        for name, minutes in _MINUTES_PER_TRAIN.items()
    }
    operations = {
        "arrive": Operation(("AD",), 45, None),
        "move": Operation(("CT",), 30, 0),
        "park": Operation(("ST",), 15, None),
        "place": Operation(("TS",), 15, None),
        "handle-short": Operation(("TS", "RS"), 150, 180),
        "handle-long": Operation(("TS", "RS"), 270, 180),
        "leave": Operation(("AD",), 45, None),
    }
    plans = {
        f"{size}{'-in' * inbound}{'-out' * outbound}": (
            *("arrive", "move", *["park"] * inbound, "place", f"handle-{size}"),
            *("place", *["park"] * outbound, "move", "leave"),
        )
        for size, inbound, outbound in product(("short", "long"), (0, 1), (0, 1))
    }
    period, horizon = (length, None) if recipe.periodic else (None, length)
    return Instance(period, horizon, 1, 0.85, "period", resources, operations, plans, {})


def _family(yard: Instance, plan: str) -> tuple[str, ...]:
    return tuple(name for name in yard.plans if name.split("-")[0] == plan.split("-")[0])


class _Planter:
    """Draws schedules, and keeps those for which the yard has room."""

    def __init__(self, yard: Instance, length: int) -> None:
        self._yard = yard
        self._length = length
        self._loads: dict[str, dict[int, int]] = {name: defaultdict(int) for name in yard.resources}
        self._left = {name: budget(yard, name) or 0 for name in yard.resources}

    def draw(self, rng: StableRandom) -> Schedule:
        plan = rng.choice(list(self._yard.plans))
        # Trains come more often in the morning and the evening.
        hour = rng.choice([*range(24), *range(5, 10), *range(17, 22)])
        times = [rng.between(0, self._length - DAY, DAY) + 60 * hour + rng.between(0, 59)]
        for step in self._yard.steps(plan):
            end = times[-1] + step.work + (rng.between(0, 110) if step.extra is None else 0)
            times.append(end + sum(b - a for a, b in pauses(self._yard, step.resources, times[-1], end)))
        return Schedule(plan, tuple(times))

    def plant(self, rng: StableRandom) -> Schedule:
        yard = self._yard
        for _ in range(TRIES):
            schedule = self.draw(rng)
            taken: dict[str, list[int]] = defaultdict(list)
            for resource, begin, end in holds_of(yard, schedule):
                taken[resource] += [
                    minute % yard.period if yard.period else minute for minute in range(begin, end)
                ]
            if all(self._has_room(resource, minutes) for resource, minutes in taken.items()):
                for resource, minutes in taken.items():
                    self._left[resource] -= len(minutes)
                    for minute in minutes:
                        self._loads[resource][minute] += 1
                return schedule
        raise InputError(
            Fault("the yard has no room for so many fixed services", fix="Raise room or candidates")
        )

    def _has_room(self, resource: str, minutes: list[int]) -> bool:
        units = self._yard.resources[resource].units
        loads = self._loads[resource]
        return len(set(minutes)) == len(minutes) <= self._left[resource] and all(
            loads[m] < units for m in minutes
        )
