"""The errors that users are meant to see."""

from collections.abc import Sequence
from dataclasses import dataclass


class LnsYardError(Exception):
    """Base of every error that is reported without a traceback."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: where it is, what it is and how to mend it."""

    message: str
    file: str | None = None
    line: int | None = None
    fix: str | None = None

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{where}: {self.message}" if where else self.message
        return f"{text}. {self.fix}" if self.fix else text


class InputError(LnsYardError):
    """A file, a setting or an argument cannot be used. Holds every fault that was found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults: Sequence[Fault] = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))
