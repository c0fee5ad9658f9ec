"""Lists and pairs of times that are written as one text, as in a table's cell."""

import re
from collections.abc import Callable

from lns_yard.files.dates import mask_dates
from lns_yard.files.faults import BadValueError

_SEPARATOR = re.compile(r"([,;|]| \+ )")
_UNTIL = re.compile(
    r"(?<=[\dmMhns])\s*(?:\.\.|[-\u2013\u2014]|\bto\b)\s*(?=[dD]?\s*\d+(?:[:h\s]|[.,]\d\d|$))"
)
_BETWEEN_WINDOWS = re.compile(r"[;|]|,(?!(?:(?<=day,)|(?<=days,)) \d\d?:\d\d:)")
"""The comma of "1 day, 8:00:00" is none."""
_BETWEEN_TIMES = re.compile(r"(?<=\d), ")
_NUMBERS_WITH_COMMA = re.compile(r"(\d\d?),([0-5]\d)", re.ASCII)
_MOST_SEPARATORS = 8
"""In one name."""


def is_one_item(text: str) -> bool:
    """Whether a name can stand for the list that holds only it."""
    return _SEPARATOR.search(text) is None


def split_items(text: str, parse: Callable[[str], object]) -> list[str]:
    """The items of "a, b". Those that `parse` refuses may be parts of a name such as "Hall, track 3"."""
    parts = _SEPARATOR.split(text)
    items = [word for part in parts[::2] if (word := part.strip())]
    if len(parts) == 1 or (items and all(_is_valid(item, parse) for item in items)):
        return items
    items, at = [], 0
    while at < len(parts):
        ends = range(min(len(parts), at + 1 + 2 * _MOST_SEPARATORS), at, -2)
        end = next((end for end in ends if _is_valid("".join(parts[at:end]).strip(), parse)), at + 1)
        items.append("".join(parts[at:end]).strip())
        at = end + 1
    return [item for item in items if item]


def _is_valid(text: str, parse: Callable[[str], object]) -> bool:
    try:
        parse(text)
    except BadValueError:
        return False
    return True


def is_window(text: str) -> bool:
    return _UNTIL.search(mask_dates(text)) is not None


def split_windows(text: str, *, decimal_comma: bool) -> list[str]:
    """The windows of "1:00 - 2:00, 5:00 - 6:00"."""
    if decimal_comma or _has_decimal_comma(text):
        text = re.sub(r"(?<![\d:.])(\d\d?),([0-5]\d)(?![\d:.])", r"\1.\2", text)
    return [window for part in _split(_BETWEEN_WINDOWS, text) if (window := part.strip())]


def split_window(text: str) -> list[str]:
    """The times of "2:00 - 3:00" or "2:00, 3:00". The comma of "1,5 h" marks decimals."""
    return [time.strip() for part in _split(_BETWEEN_TIMES, text) for time in _split(_UNTIL, part)]


def _split(separator: re.Pattern[str], text: str) -> list[str]:
    """As `re.split` does, but never within a date."""
    edges = [0, *(edge for match in separator.finditer(mask_dates(text)) for edge in match.span()), len(text)]
    return [text[begin:end] for begin, end in zip(edges[::2], edges[1::2], strict=True)]


def _has_decimal_comma(text: str) -> bool:
    """Whether it has a time such as "8,00", which makes no sense as a window from 8 to 0."""
    matches = (_NUMBERS_WITH_COMMA.fullmatch(part.strip()) for part in _UNTIL.split(text))
    return any(
        match and (match[2][0] == "0" or int(match[2]) < int(match[1]) or is_window(text))
        for match in matches
    )
