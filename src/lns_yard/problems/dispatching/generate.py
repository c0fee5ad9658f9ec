"""Made-up through stations: platforms side by side, between a west and an east throat."""

from dataclasses import dataclass

from lns_yard.core.rng import StableRandom
from lns_yard.problems.base import within
from lns_yard.problems.dispatching.instance import OBJECTIVES, Block, Instance, Route, Train

THROATS = ("west", "east")
THROAT_SECONDS, PLATFORM_SECONDS = 40, 30
"""To run through a throat to the nearest platform, and along a platform."""
SECONDS_PER_CROSSOVER = 5
OVERLAP_SECONDS = 10
"""A train holds two edges for this long as it passes from one to the next."""


@dataclass(frozen=True)
class Recipe:
    trains: int = within(12, 0, 10_000)
    platforms: int = within(3, 1, 50)
    headway: int = within(60, 0, 3600)
    """The mean seconds between the earliest starts of two trains."""


def generate(recipe: Recipe, seed: int) -> Instance:
    rng = StableRandom(seed)
    trains = {}
    earliest = 0
    for number in range(1, recipe.trains + 1):
        earliest += rng.between(0, 2 * recipe.headway)
        origin, target = rng.shuffled(THROATS)
        dwell = rng.choice((30, 60, 120))
        routes = tuple(_route(origin, platform, target, dwell) for platform in range(1, recipe.platforms + 1))
        trains[f"T{number}"] = Train("pass", earliest, routes)
    platforms = (f"P{platform}" for platform in range(1, recipe.platforms + 1))
    return Instance(OBJECTIVES[:1], (THROATS[0], *platforms, THROATS[1]), trains)


def _route(origin: str, platform: int, target: str, dwell: int) -> Route:
    name = f"P{platform}"
    throat = THROAT_SECONDS + SECONDS_PER_CROSSOVER * (platform - 1)
    blocks = (
        Block(origin, throat, 0, stop=False),
        Block(name, PLATFORM_SECONDS, -OVERLAP_SECONDS, stop=True),
        Block(target, throat, -OVERLAP_SECONDS, stop=False),
    )
    duration = sum(block.duration + block.offset for block in blocks)
    return Route(f"{origin}-{name}-{target}", name, dwell, duration, blocks)
