"""What a run that goes on from an earlier plan asks of its problem, and tells its user."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from lns_yard.core.verdict import Verdict
from lns_yard.errors import Fault, InputError
from lns_yard.files.dates import Calendar
from lns_yard.files.faults import BadValueError, FaultLog, Hint, Place, shown
from lns_yard.files.times import format_time, parse_clock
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

    def names(self, known: Collection[str], meant: Mapping[str, str] | None = None) -> list[str]:
        """The pinned trains, which must be `known`. One text may list several, with commas between them.

        `meant` gives the train for a name that a user may take for one, such as that of its arrival.
        """
        texts = ([text] if text in known else text.split(",") for text in self.trains)
        names = [name.strip() for text in texts for name in text if name.strip()]
        log = FaultLog()
        for name in names:
            if name not in known:
                message = f"there is no train {shown(name)} to pin"
                hint = Hint((meant or {}).get(name, name), known)
                log.add(Place("pin.trains"), message, "Name one that the start plan runs", hint=hint)
        log.raise_faults()
        return names

    def refusal(self, reasons: Iterable[str]) -> InputError:
        """The error for pins that break a rule."""
        fix = "Pin less"
        if self.before is not None:
            fix += ": set pin.before to a time before that began, or correct the disruption"
        return InputError(*(Fault(f"the pins cannot hold: {reason}", "pin", fix=fix) for reason in reasons))

    def without_date(self, start_date: date | None) -> "Pins":
        """The same pins with the day's number in place of any date, so that every problem can read them."""
        seconds = self.time(Calendar(start_date).seconds)
        return self if seconds is None else replace(self, before=format_time(seconds))

    def time(self, parse: Callable[[str], int | None] = parse_clock) -> int | None:
        """`before` as a time, by default in seconds."""
        try:
            return None if self.before is None else parse(self.before)
        except BadValueError as error:
            raise InputError(
                Fault(f"{shown(self.before)} {error.problem}", "pin.before", fix=error.fix)
            ) from None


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

    def judge(self, plan: Any) -> Verdict:
        """The checker's verdict on a plan of this run, in which changes to the start plan may count."""

    def engine(self, options: Any, seed: int, workers: int) -> Engine[Plan_co]:
        """Set up a search that holds what it can of the start plan. Its plans and costs are whole."""
