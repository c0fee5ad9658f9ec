"""Metz-like cases: a made-up station of about the size of Metz-Ville, and timetables built around a plan."""

from dataclasses import dataclass, replace

from lns_yard.core.rng import StableRandom
from lns_yard.problems.base import within
from lns_yard.problems.shunting.generate.planting import Planter
from lns_yard.problems.shunting.generate.station import station
from lns_yard.problems.shunting.instance import FOR_EVER, Closure, Instance
from lns_yard.problems.shunting.plan import Plan

HOUR = 3600
_SIZES = {
    False: ((6, 14, 243), (7, 17, 241), (6, 15, 243), (7, 18, 242)),
    True: ((9, 23, 162), (8, 19, 165), (10, 26, 161), (10, 24, 158)),
}
"""The thesis's arrivals, units and passing trains on its four days and nights."""
_LATE = (0, 2, 4, 4, 0)
"""By disturbance, how many arrivals are two hours late."""


@dataclass(frozen=True)
class Recipe:
    """On day 2 the neck 26 is shut, and on day 3 two arrivals are late. A size of -1 is the thesis's."""

    day: int = within(1, 1, 4)
    night: bool = False
    disturbance: int = within(0, 0, 4)
    """1 and 2 make two and four arrivals two hours late. 4 shuts the neck 74, and 3 is 2 and 4 together."""
    arrivals: int = within(-1, -1, 200)
    units: int = within(-1, -1, 600)
    passing: int = within(-1, -1, 2000)


def generate(recipe: Recipe, seed: int) -> Instance:
    return plant(recipe, seed)[0]


def plant(recipe: Recipe, seed: int) -> tuple[Instance, Plan]:
    """An instance, and a plan that is on time and complete in it but for the disturbances."""
    rng = StableRandom(8 * seed + 2 * recipe.day + recipe.night)
    usual = _SIZES[recipe.night][recipe.day - 1]
    arrivals, passing = (
        own if own >= 0 else usual[at] for at, own in ((0, recipe.arrivals), (2, recipe.passing))
    )
    units = recipe.units if recipe.units >= 0 else round(usual[1] * arrivals / usual[0])
    sizes = [1] * arrivals
    for _ in range(min(units, 3 * arrivals) - arrivals):
        sizes[rng.choice([at for at, size in enumerate(sizes) if size < 3])] += 1
    begin, end = (18 * HOUR + 1800, 31 * HOUR + 1800) if recipe.night else (7 * HOUR, 19 * HOUR)
    instance, plan = Planter(station(), rng, begin, end, recipe.night).plant(sizes, passing)
    names = rng.shuffled(instance.arrivals)
    delays = {name: rng.between(1800, HOUR, 60) for name in names[-2:] if recipe.day == 3}
    delays |= {name: delays.get(name, 0) + 2 * HOUR for name in names[: _LATE[recipe.disturbance]]}
    late = {
        name: own._replace(time=own.time + delays.get(name, 0)) for name, own in instance.arrivals.items()
    }
    shut = (["26"] if recipe.day == 2 else []) + (["74"] if recipe.disturbance >= 3 else [])
    layout = replace(instance.layout, closures=tuple(Closure(name, -FOR_EVER, FOR_EVER) for name in shut))
    return replace(instance, arrivals=late, layout=layout), plan
