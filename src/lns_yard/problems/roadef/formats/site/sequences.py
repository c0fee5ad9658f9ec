"""The throats that a train crosses between its line and the platforms."""

import heapq
from collections.abc import Iterable, Mapping

from lns_yard.problems.roadef.instance import Resource, ResourceKind, Side

Sequence = tuple[str, ...]


def sequences_from(
    entrances: Iterable[tuple[str, Side]], resources: Mapping[str, Resource]
) -> dict[Sequence, set[str]]:
    """The quickest way in to each throat that has platforms, with those platforms; in order of time."""
    queue: list[tuple[int, Sequence, Side]] = [
        (resources[name].travel_time, (name,), side)
        for name, side in entrances
        if resources[name].kind is ResourceKind.TRACK_GROUP
    ]
    heapq.heapify(queue)
    crossed: set[tuple[str, Side]] = set()
    found: dict[Sequence, set[str]] = {}
    while queue:
        seconds, sequence, side = heapq.heappop(queue)
        if (sequence[-1], side) in crossed:
            continue
        crossed.add((sequence[-1], side))
        for gate, target in resources[sequence[-1]].gates.items():
            if gate.side == side or target is None:
                continue
            onward = resources[target[0]]
            if onward.kind is ResourceKind.PLATFORM:
                found.setdefault(sequence, set()).add(onward.name)
            elif onward.kind is ResourceKind.TRACK_GROUP:
                heapq.heappush(
                    queue, (seconds + onward.travel_time, (*sequence, onward.name), target[1].side)
                )
    return found


def best_sequence(sequences: Mapping[Sequence, set[str]], preferred: frozenset[str]) -> Sequence:
    """The quickest of those that reach most of the preferred platforms; empty if there is none."""
    return max(sequences, key=lambda sequence: len(sequences[sequence] & preferred), default=())
