"""What a plan's reader wants to know first, in the words of their trade."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.core.formatting import counted
from lns_yard.core.views import Lateness, Omission


class Tile(NamedTuple):
    """One figure."""

    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Headline:
    """The top of a report. It says only what holds of this plan."""

    sentence: str
    tiles: Sequence[Tile] = ()
    prices: Sequence[str] = ()
    """What the objective charges, each as in "100 for each coupling"."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """Words for those of the verdict's terms and counts whose keys would not do."""


def amount(value: float) -> str:
    """Such as "1,040" or "0.05"."""
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    return f"{value:.{2 if abs(value) >= 1 else 10}f}".rstrip("0").rstrip(".")


def prices(weights: Mapping[str, float]) -> list[str]:
    """From what is charged for to its price. What is free is not listed."""
    return [f"{amount(price)} for each {what}" for what, price in weights.items() if price]


def share(count: int, total: int, noun: str) -> str:
    """Such as "all 12 trains" or "10 of 12 trains"."""
    if count == total:
        return f"all {counted(total, noun)}" if total > 1 else f"the one {noun}" if total else f"no {noun}s"
    return f"{count:,} of {counted(total, noun)}"


def commonest_cause(omissions: Sequence[Omission]) -> str:
    """A sentence that follows another, or nothing if nothing is left out."""
    causes = Counter(own.cause for own in omissions if not isinstance(own, Lateness)).most_common()
    if not causes:
        return ""
    return f" The {'commonest ' if len(causes) > 1 else ''}cause for the rest: {causes[0][0]}."
