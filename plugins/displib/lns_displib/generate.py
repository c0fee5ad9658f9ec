"""A made-up single-track line with passing loops, on which late trains meet."""

from dataclasses import dataclass
from itertools import pairwise

from lns_displib.instance import Delay, Instance, Operation, Usage
from lns_yard.extend import StableRandom, within

DWELL = 30
ALLOWANCE = 60
"""What the timetable adds to a train's least running time."""


@dataclass(frozen=True)
class Recipe:
    stations: int = within(8, 2, 200)
    trains: int = within(10, 0, 2000)
    interval: int = within(600, 1, 86_400)
    """The mean time from one train to the next, of either direction."""
    release_time: int = within(0, 0, 3600)
    on_the_line: int = within(2, 0, 100)
    """The trains that hold a station's track from the start. There is at most one at each station."""


def generate(recipe: Recipe, seed: int) -> Instance:
    rng = StableRandom(seed)
    runs = [rng.between(120, 420) for _ in range(recipe.stations - 1)]
    standing = rng.shuffled(range(1, recipe.stations - 1))[: recipe.on_the_line]
    trains, objective = [], []
    for number in range(recipe.trains):
        stations = list(range(recipe.stations))[:: 1 if number % 2 else -1]
        is_standing = number < len(standing)
        if is_standing:
            stations = stations[stations.index(standing[number]) :]
        start = 0 if is_standing else rng.between(0, recipe.interval * recipe.trains)
        pace = rng.choice([1.0, 1.0, 1.4])
        times = [round(pace * runs[min(pair)]) for pair in pairwise(stations)]
        operations = _train(stations, times, start, recipe.release_time, is_standing)
        due = start + sum(times) + DWELL * len(stations) + ALLOWANCE
        trains.append(operations)
        objective.append(Delay(number, len(operations) - 1, due, 2 if pace == 1 else 1))
    return Instance(tuple(trains), tuple(objective))


def _train(
    stations: list[int], runs: list[int], start: int, release: int, is_standing: bool
) -> tuple[Operation, ...]:
    """Stage by stage: either track of a station, or the section to the next."""
    stages: list[list[Operation]] = [] if is_standing else [[Operation((), start_ub=0)]]
    for at, station in enumerate(stations):
        tracks = [
            Operation((), DWELL, start, None, (Usage(f"S{station} track {n}", release),)) for n in (1, 2)
        ]
        stages.append([tracks[0]._replace(start_ub=0)] if is_standing and at == 0 else tracks)
        if at < len(runs):
            west = min(station, stations[at + 1])
            stages.append([Operation((), runs[at], resources=(Usage(f"S{west} to S{west + 1}", release),))])
    stages.append([Operation(())])
    operations: list[Operation] = []
    for stage, following in zip(stages, [*stages[1:], []], strict=True):
        first = len(operations) + len(stage)
        operations += (own._replace(successors=tuple(range(first, first + len(following)))) for own in stage)
    return tuple(operations)
