"""What a Robust-Rail-NL scenario says beyond our model: for writing its plans, and for its evaluator."""

from collections.abc import Mapping
from typing import NamedTuple

RELEASE_1 = 0
"""In place of a `schemaVersion`, which came with release 2."""
NO_REVERSING_MOVES = 2
"""From this version on, a train reverses only between two moves."""
HEAD_FIRST = 3
"""From this version on, a train that moves lists its units from its head."""


class Scenario(NamedTuple):
    schema: int
    part_ids: Mapping[str, str]
    turned: frozenset[str]
    """The parts whose A side is on our right."""
    sides: Mapping[tuple[str, str], str]
    """The id of the part over which each "arrival" comes and each "departure" goes."""
    a_sides: Mapping[str, tuple[str, ...]]
    """The ids of each part's neighbours on its A side."""
    types: Mapping[str, Mapping[str, object]]
    """As the plans of release 1 write them."""
    start_ups: Mapping[str, int]
    """By type."""
    durations: Mapping[tuple[str, str], tuple[int, ...]]
    """Of each unit's tasks of one operation."""
    optional: frozenset[tuple[str, str]]
    """The units and operations that a plan may leave undone."""
    first_facilities: Mapping[str, str]
    """The id of the first facility on each track."""
    unit_limits: Mapping[str, int]
    """The most units that release 1 lets each facility service at once."""
    facilities: Mapping[str, str]
    """The id of each crew's facility."""
    has_numeric_ids: bool = False
    obstacles: tuple[str, ...] = ()
    """Why the evaluator accepts no plan at all."""

    @property
    def is_release_1(self) -> bool:
        return self.schema == RELEASE_1

    def is_a_side(self, part: str, end: str | None) -> bool:
        return (end == "left") != (part in self.turned)

    def exit_end(self, departure: str, part: str) -> str:
        """The end by which it leaves a gateway or track: the B side, unless its way out is on the A side."""
        by_a_side = self.sides["departure", departure] in self.a_sides.get(part, ())
        return "left" if self.is_a_side(part, "left") == by_a_side else "right"
