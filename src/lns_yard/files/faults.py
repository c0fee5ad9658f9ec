"""Collects what is wrong with an input, so that all of it is reported at once."""

import difflib
import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from lns_yard.errors import Fault, InputError

MAX_FAULTS_PER_FILE = 50
_MAX_SHOWN = 60
_MAX_CANDIDATES = 2_000
_NUMBER = re.compile(r"[1-9][0-9]*")


class BadValueError(ValueError):
    """A text that is not what it should be. `problem` continues a sentence that starts with the text."""

    def __init__(self, problem: str, fix: str) -> None:
        super().__init__(problem, fix)
        self.problem = problem
        self.fix = fix


class Place(NamedTuple):
    """A file, and a line in it where one is known."""

    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part is not None)


class FaultLog:
    """The faults and warnings of one reading."""

    def __init__(self) -> None:
        self._faults: dict[str | None, list[Fault]] = {}
        self._omitted: dict[str | None, int] = {}
        self._places: set[Place] = set()
        self._warnings: dict[str, None] = {}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each warning once, in the order given."""
        return tuple(self._warnings)

    def warn(self, message: str) -> None:
        """Notes something that was assumed or left out."""
        self._warnings[message] = None

    def add(self, place: Place, message: str, fix: str | None = None, *, hint: "Hint | None" = None) -> None:
        """Notes a fault. The costly `hint` is only worked out for faults that will be shown."""
        self._places.add(place)
        faults = self._faults.setdefault(place.file, [])
        if len(faults) >= MAX_FAULTS_PER_FILE:
            self._omitted[place.file] = self._omitted.get(place.file, 0) + 1
            return
        likely = closest(hint.name, hint.known) if hint else None
        faults.append(Fault(message, *place, f"Did you mean {shown(likely)}?" if likely else fix))

    def mark(self, place: Place) -> None:
        """Notes that a fault which is reported elsewhere holds at this place too."""
        self._places.add(place)

    def absorb(self, error: InputError) -> None:
        """Notes the faults of an error, so that reading can go on."""
        for fault in error.faults:
            self.add(Place(fault.file, fault.line), fault.message, fault.fix)

    def has(self, place: Place) -> bool:
        """Whether a fault was noted at this place."""
        return place in self._places

    def raise_faults(self) -> None:
        """Raises InputError with all faults by file and line, if there are any."""
        report: list[Fault] = []
        for file, faults in self._faults.items():
            report += sorted(faults, key=lambda fault: fault.line or 0)
            if file in self._omitted:
                report.append(Fault(f"{self._omitted[file]:,} more faults are not shown", file))
        if report:
            raise InputError(*report)


class Hint(NamedTuple):
    """An unknown name, and the names that may have been meant."""

    name: str
    known: Iterable[str]


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is likely a misspelling of. Another number makes another name."""
    numbers = _NUMBER.findall(name)
    alike = (other for other in known if not numbers or numbers[-1] in other)
    folded = {
        other.casefold(): other
        for other in islice(alike, _MAX_CANDIDATES)
        if _NUMBER.findall(other) == numbers
    }
    wanted = name.casefold()[:_MAX_SHOWN]
    if wanted in folded:
        return folded[wanted]
    matches = difflib.get_close_matches(wanted, folded, n=1, cutoff=0.75)
    return folded[matches[0]] if matches else None


def shown(value: object) -> str:
    """A user's value for a message: quoted, short, and with control characters spelled out."""
    text = str(value)
    return repr(text if len(text) <= _MAX_SHOWN else text[:_MAX_SHOWN] + "...")
