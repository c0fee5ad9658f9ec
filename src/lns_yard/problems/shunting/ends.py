"""The ends of parts, where two trains meet if one comes in the second in which the other goes.

Holds are half-open, so without margins they let two trains change places. The search and the models therefore
treat an end as a resource that a train holds for the second in which it passes.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lns_yard.problems.shunting.instance import OPPOSITE, Layout, Path


class End(NamedTuple):
    part: str
    side: str
    time: int
    """The number of the time at which the train passes it."""
    position: int | None
    """Of the part in the path; None for the track at which that begins or ends."""

    @property
    def name(self) -> str:
        return f"{self.part} ({self.side})"


def contested_ends(layout: Layout, path: Path) -> Iterator[End]:
    """The ends that a path passes, but for those that margins or the neighbour's end already guard."""
    before = [path.origin if path.leaves else None, *path.parts[:-1]]
    after = [*path.parts[1:], path.target if path.enters else None]
    if path.leaves and len(layout.neighbours(path.origin, path.leaves)) > 1:
        yield End(path.origin, path.leaves, 0, None)
    for at, part in enumerate(path.parts):
        own = layout.parts[part]
        if part not in layout.tracks and own.form + own.clear + own.release > 0:
            continue
        for time, neighbour, other in ((at, before[at], after[at]), (at + 1, after[at], before[at])):
            if neighbour is not None:
                side = layout.side(part, neighbour) or f"towards {neighbour}"
                if not _is_guarded(layout, part, neighbour):
                    yield End(part, side, time, at)
            elif other is not None:
                # The line outside lies beyond the part, seen from the yard.
                inner = layout.side(part, other)
                yield End(part, OPPOSITE[inner] if inner else f"away from {other}", time, at)
    if path.enters and len(layout.neighbours(path.target, path.enters)) > 1:
        yield End(path.target, path.enters, len(path.parts), None)


def _is_guarded(layout: Layout, part: str, neighbour: str) -> bool:
    """Whether every train that passes this end also passes the neighbour's, which then stands for both."""
    if not _is_only_neighbour(layout, part, neighbour):
        return False
    if part in layout.tracks or not _is_only_neighbour(layout, neighbour, part):
        return True
    return neighbour not in layout.tracks and neighbour < part


def _is_only_neighbour(layout: Layout, part: str, neighbour: str) -> bool:
    side = layout.side(part, neighbour)
    if side is None:
        return False
    return part not in layout.open_to_line and len(layout.neighbours(part, side)) == 1
