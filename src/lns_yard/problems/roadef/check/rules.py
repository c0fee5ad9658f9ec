"""The rules by name, and the record of what a check finds."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum

from lns_yard.core.verdict import Violation
from lns_yard.problems.roadef.plan import Event

TOLERANCE = 1e-6
"""Lengths and distances may be decimals, whose sums are not exact."""


class Rule(Enum):
    """Each rule's stable identifier, and the section of the problem description that states it, if any."""

    UNKNOWN_NAME = "unknown-name", "6.2.2"
    EVENT_ORDER = "event-order", "4.1.3"
    ENTRY = "entry", "4.1.1"
    EXIT = "exit", "4.1.2"
    TRANSITION = "transition", "4.1.4"
    MAINTENANCE = "maintenance", "4.1.5"
    COUPLING = "coupling", "4.1.6"
    ADJACENCY = "junction-adjacency", "4.1.6"
    CROSSING = "track-group-crossing", "4.1.7"
    REVERSAL = "reversal-time", "4.1.8"
    ONE_TRAIN = "one-train-per-departure", "4.2.1"
    DBM = "distance-before-maintenance", "4.2.2"
    TBM = "time-before-maintenance", "4.2.3"
    DEPARTURE_CATEGORY = "departure-category", "4.2.4"
    JOINT_CATEGORY = "joint-category", "4.2.5"
    RESOURCE_CATEGORY = "resource-category", "4.3.1"
    TRACK_CAPACITY = "track-capacity", "4.3.2"
    MAX_DWELL = "max-dwell", "4.3.3"
    MIN_STAY = "min-stay", "4.3.4"
    CLOSURE = "closure", "4.3.5"
    TRACK_LENGTH = "track-length", "4.3.6"
    QUOTA = "maintenance-quota", "4.3.7"
    TRACK_ORDER = "track-order", "4.3.8"
    JUNCTION_ORDER = "junction-order", "4.3.9"
    DISJUNCTION_ORDER = "disjunction-order", "4.3.10"
    CONFLICT = "track-group-conflict", "4.3.11"
    YARD_CAPACITY = "yard-capacity", "4.3.12"
    COUPLED_EVENTS = "coupled-events", "4.4.1"
    JOINT_DEPARTURE = "joint-departure", "4.4.2"
    ASSEMBLY_TIME = "assembly-time", "4.4.2"
    CONVOY_ORDER = "convoy-order", "4.4.3"
    NO_PARKING = "no-parking", ""

    def __init__(self, identifier: str, section: str) -> None:
        self.identifier = identifier
        self.section = section


class Findings:
    """Collects breaches and warnings. A breach that each train of a convoy reports is kept once."""

    def __init__(self) -> None:
        self._violations: dict[Violation, None] = {}
        self._stray_counts: Counter[str] = Counter()
        self._stray_examples: dict[str, str] = {}

    def violation(
        self, rule: Rule, text: str, trains: Iterable[str], resource: str | None, time: int | None
    ) -> None:
        """Record one breach."""
        message = f"{text} (section {rule.section})" if rule.section else text
        self._violations[Violation(rule.identifier, message, tuple(trains), resource, time)] = None

    def stray_text(self, train: str, event: Event, field: str) -> None:
        """Record text in the `gate` or `complement` of an event that has none."""
        where = f"{field} of {event.kind}"
        self._stray_counts[where] += 1
        self._stray_examples.setdefault(where, f"{getattr(event, field)!r} for {train} on {event.resource}")

    def violations(self) -> tuple[Violation, ...]:
        """The breaches, earliest first."""
        return tuple(sorted(self._violations, key=lambda violation: violation.time or 0))

    def warnings(self) -> tuple[str, ...]:
        """One warning for each kind of stray text."""
        return tuple(
            f"The {where} should be blank, and is ignored in {count} row(s); "
            f"the first is {self._stray_examples[where]} (section 6.2.2)"
            for where, count in self._stray_counts.items()
        )


def spell(convoy: Iterable[str]) -> str:
    """Coupled trains as a plan lists them."""
    return "+".join(convoy)
