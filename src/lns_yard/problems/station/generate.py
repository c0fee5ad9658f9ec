"""Made-up stations. All but the `extra` trains of a timetable can run to time together."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate, islice, product

from lns_yard.core.rng import StableRandom
from lns_yard.errors import Fault, InputError
from lns_yard.problems.base import within
from lns_yard.problems.station.demands import Placement, demands_of, holds_of
from lns_yard.problems.station.instance import (
    CROSS,
    ENTER,
    EXTERNAL,
    INTERNAL,
    LEAVE,
    LEVELS,
    PLATFORM,
    Doublet,
    Instance,
    Movement,
    Parameters,
    Section,
    Train,
)
from lns_yard.problems.station.routes import FEWEST_PATHS, Router

DAY = 86_400
TRIES = 400
WINDOW = 420


@dataclass(frozen=True)
class Recipe:
    """The defaults give a day of a large through station."""

    days: int = within(1, 1, 366)
    trains: int = within(260, 0, 5000)
    """A day."""
    extra: int = within(0, 0, 5000)
    """Further trains a day, each of which could run alone."""
    platforms: int = within(12, 1, 100)
    lines: int = within(4, 1, 30)
    """On each side."""
    terminus: bool = False
    technical_share: float = within(0.3, 0, 1)
    coupling_share: float = within(0.04, 0, 1)
    crossing_share: float = within(0.05, 0, 1)


def generate(recipe: Recipe, seed: int) -> Instance:
    rng = StableRandom(seed)
    station = _station(recipe)
    router = Router(station, FEWEST_PATHS, with_detours=False)
    trains = []
    held: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
    for day in range(recipe.days):
        for _ in range(recipe.trains):
            drawn = (_draw(recipe, station, rng, day) for _ in range(TRIES))
            train = next((train for train in drawn if _plant(station, router, train, held, rng)), None)
            if train is None:
                raise InputError(
                    Fault(
                        "the station has no room for so many trains",
                        fix="Lower trains, or add platforms and lines",
                    )
                )
            trains.append(train)
        drawn = (_draw(recipe, station, rng, day) for _ in range(TRIES * recipe.extra))
        trains += islice(
            (own for own in drawn if _plant(station, router, own, defaultdict(list), rng)), recipe.extra
        )
    trains.sort(key=lambda train: train.time)
    return replace(station, trains={f"T{number}": train for number, train in enumerate(trains, 1)})


def _station(recipe: Recipe) -> Instance:
    """On each side, the lines lead through two ranks of connectors to fans of three platforms."""
    sections = {f"P{number}": Section(PLATFORM) for number in range(1, recipe.platforms + 1)}
    fans = [list(sections)[at : at + 3] for at in range(0, recipe.platforms, 3)]
    doublets = []
    for side in "W" if recipe.terminus else "WE":
        sides: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        ranks = [
            [f"{side}{letter}{n + 1}" for n in range(size)]
            for letter, size in zip("abc", (recipe.lines, max(recipe.lines - 1, 1), len(fans)), strict=True)
        ]
        for number, connector in enumerate(ranks[0], 1):
            sections[f"{side}{number}"] = Section(EXTERNAL)
            sides[connector][0].append(f"{side}{number}")
        for outer, inner in (ranks[:2], ranks[1:]):
            for (a, one), (b, other) in product(enumerate(outer), enumerate(inner)):
                if abs((a + 0.5) / len(outer) - (b + 0.5) / len(inner)) <= 0.55 / len(outer) + 0.55 / len(
                    inner
                ):
                    sections[name := f"{one}{other[1:]}"] = Section(INTERNAL)
                    sides[one][1].append(name)
                    sides[other][0].append(name)
        for connector, fan in zip(ranks[2], fans, strict=True):
            sides[connector][1].extend(fan)
        for connector, pair in sides.items():
            doublets += [
                d for a, b in product(*pair) for d in (Doublet(a, connector, b), Doublet(b, connector, a))
            ]
    parameters = Parameters(40, 25, 5, 600, 600, True, True, 120, "section")
    return Instance(parameters, "strict", LEVELS[:3], sections, tuple(sorted(doublets)), frozenset(), (), {})


def _draw(recipe: Recipe, station: Instance, rng: StableRandom, day: int) -> Train:
    lines, platforms = (
        [n for n, s in station.sections.items() if s.kind == kind] for kind in (EXTERNAL, PLATFORM)
    )
    time = day * DAY + 3600 * rng.choice([*range(5, 23), 7, 8, 17, 18]) + rng.between(0, 3540, 60)
    if not recipe.terminus and rng.bernoulli(recipe.crossing_share):
        via, to = rng.shuffled([rng.choice(lines[: recipe.lines]), rng.choice(lines[recipe.lines :])])
        return Train((), (Movement(CROSS, via, to, earliest=time, latest=time + 2 * WINDOW),))
    kinds = [ENTER, *[rng.choice((ENTER, LEAVE))] * rng.bernoulli(recipe.coupling_share), LEAVE]
    movements = []
    for kind in kinds:
        window = {"earliest": time - WINDOW} if kind == ENTER else {"latest": time + WINDOW}
        movements.append(
            Movement(
                kind, rng.choice(lines), None, time, technical=rng.bernoulli(recipe.technical_share), **window
            )
        )
        time += 60 * rng.choice((3, 4, 5, 6, 8, 10, 15, 20, 35))
    is_long = rng.bernoulli(0.3)
    return Train(tuple(platforms[: (len(platforms) + 1) // 2] if is_long else platforms), tuple(movements))


def _plant(
    station: Instance,
    router: Router,
    train: Train,
    held: dict[tuple[str, int], list[tuple[int, int]]],
    rng: StableRandom,
) -> bool:
    """Try one random way to run a train to time, and keep what it holds if that is free."""
    demand = demands_of(replace(station, trains={"": train}), router)[""]
    if not demand.platforms:
        return False
    platform = rng.choice(demand.platforms)
    routes = tuple(rng.choice(leg.routes[platform]) for leg in demand.legs)
    times = tuple(
        tuple(accumulate(route.gaps[1:], initial=leg.earliest))
        for leg, route in zip(demand.legs, routes, strict=True)
    )
    own: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
    for _, resource, begin, end in holds_of(demand, Placement(platform, routes, times)):
        key = (resource, train.time // DAY)
        end = end + station.parameters.gap
        if any(a < end and begin < b for a, b in (*held[key], *own[key])):
            return False
        own[key].append((begin, end))
    for key, spans in own.items():
        held[key] += spans
    return True
