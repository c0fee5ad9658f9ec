"""Made-up yards."""

from dataclasses import dataclass

from lns_sidings.instance import Instance
from lns_yard.extend import StableRandom, within


@dataclass(frozen=True)
class Recipe:
    sidings: int = within(6, 0, 1000)
    trains: int = within(20, 0, 10_000)


def generate(recipe: Recipe, seed: int) -> Instance:
    rng = StableRandom(seed)
    sidings = {f"S{n + 1}": rng.between(250, 450, 10) for n in range(recipe.sidings)}
    return Instance(sidings, {f"T{n + 1}": rng.between(50, 200, 1) for n in range(recipe.trains)})
