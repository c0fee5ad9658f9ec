"""Lists, spans and amounts as a planner would say them."""

from collections.abc import Iterable

NAMES_SHOWN = 5


def listed(names: Iterable[str], most: int = NAMES_SHOWN, last: str = "and") -> str:
    """Such as "A, B and C", or "A, B and 7 more"."""
    parts = list(dict.fromkeys(names))
    if len(parts) > most:
        parts[most:] = [f"{len(parts) - most:,} more"]
    return f"{', '.join(parts[:-1])} {last} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def span(seconds: int) -> str:
    """Such as "2 h 5 min" or "4 min 30 s"."""
    hours, rest = divmod(abs(seconds), 3600)
    amounts = zip((hours, *divmod(rest, 60)), ("h", "min", "s"), strict=True)
    text = " ".join(f"{amount} {unit}" for amount, unit in amounts if amount) or "0 s"
    return f"-{text}" if seconds < 0 else text


def counted(count: int, noun: str) -> str:
    """Such as "1 unit" or "3 units"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
