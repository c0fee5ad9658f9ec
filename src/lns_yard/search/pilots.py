"""Pilot runs: short runs through all phases, before the main one, that put a good plan on disk early.

Annealing has no good plan until it has cooled. Pilots of growing length make sure that, whenever a search is
stopped, one has ended that was not much shorter than the time spent.
"""

from collections.abc import Mapping, Sequence

from lns_yard.search.phases import Phase, Stage
from lns_yard.search.selection import Counts

FIRST_SECONDS = 3.0
GROWTH = 6
SHORTEST_FIRST, SHORTEST_LATER = 0.8, 0.25
"""The last pilot may be cut down to this share of its length."""
CALIBRATION_SHARE = 0.02
"""Of a number of iterations, what goes to a first pilot that measures the work of each phase's moves."""
LEAST_CALIBRATION_MOVES = 200
"""For each phase. Fewer would measure nothing, and then the phases share the moves."""
WORK_PER_SECOND = 1e6


def pilot_seconds(seconds: float, share: float) -> list[float]:
    """The lengths of the pilots, which together take at most this share of the time."""
    left = share * seconds
    lengths: list[float] = []
    length = FIRST_SECONDS
    while left >= length * (SHORTEST_LATER if lengths else SHORTEST_FIRST):
        lengths.append(min(length, left))
        left -= lengths[-1]
        length *= GROWTH
    return lengths


def work_per_move(
    phases: Mapping[str, Phase], counts: Mapping[str, Mapping[str, Counts]]
) -> dict[str, float]:
    """By phase, from the counts of a pilot. A phase that tried nothing is given the mean of the others."""
    measured = {}
    for name, own in counts.items():
        if tries := sum(each.tries for each in own.values()):
            measured[name] = max(sum(each.work for each in own.values()), 1) / tries
    mean = sum(measured.values()) / len(measured) if measured else 1.0
    return {name: measured.get(name, mean) for name in phases}


def nominal_seconds(moves: int, stages: Sequence[Stage], work: Mapping[str, float]) -> float:
    """What the moves take one worker, by their work alone, so that every machine makes the same schedule."""
    total = begin = 0.0
    for name, _, end in stages:
        total += (end - begin) * work[name]
        begin = end
    return moves * total / WORK_PER_SECOND
