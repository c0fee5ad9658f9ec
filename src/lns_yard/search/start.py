"""What a run that goes on from an earlier plan asks of its problem, and tells its user."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from lns_yard.search.engine import Engine

Plan_co = TypeVar("Plan_co", covariant=True)

Outcome = Literal["pinned", "kept", "unrouted", "dropped"]


@dataclass(frozen=True)
class Pins:
    """The section `pin`: what of the start plan must come out as it went in."""

    trains: tuple[str, ...] = ()
    before: str | None = None
    """A time, written as in the problem's own files."""

    def __bool__(self) -> bool:
        return bool(self.trains) or self.before is not None


class StartNote(NamedTuple):
    """A train that was pinned further than asked, or whose schedule did not simply carry over."""

    train: str
    outcome: Outcome
    reason: str


class Start(Protocol[Plan_co]):
    """A start plan, with its pins applied."""

    @property
    def notes(self) -> Sequence[StartNote]:
        """Complete once `engine` has returned."""

    @property
    def fallback(self) -> Plan_co | None:
        """Stands in for the problem's fallback plan, and keeps the pins."""

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan_co]:
        """Set up a search that holds what it can of the start plan. Its plans and costs are whole."""
