"""A shunting plan. Units are always listed from left to right."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

Piece = tuple[str, ...]
ARRIVAL, YARD, DEPARTURE, PASSING = KINDS = ("arrival", "yard", "departure", "passing")


class Movement(NamedTuple):
    """`times` has the moment at which the head enters each part of `path`, and then the end."""

    kind: str
    train: str | None
    units: Piece
    path: tuple[str, ...]
    times: tuple[int, ...]
    origin: str | None = None
    """The track that it leaves, if any."""
    leaves: str | None = None
    target: str | None = None
    enters: str | None = None


class Job(NamedTuple):
    """One operation on one piece."""

    units: Piece
    operation: str
    track: str
    crew: str
    start: int


@dataclass(frozen=True)
class Plan:
    """A departure or an operation that is not listed is cancelled."""

    pieces: tuple[Piece, ...]
    departures: Mapping[str, Piece]
    movements: tuple[Movement, ...]
    jobs: tuple[Job, ...]
