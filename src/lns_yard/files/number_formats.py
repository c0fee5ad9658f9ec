"""What a workbook's number shows under a format that makes it look like a time."""

import re
from functools import lru_cache

from lns_yard.files.numbers import format_number
from lns_yard.files.sheets import Formatted

_DECORATION = re.compile(r'\[[^]]*\]|[_*].|["\\ ]')
_WITH_COLONS = re.compile(r"[0#]+[:h][0#]{2}(:[0#]{2})?")
_WITH_UNIT = re.compile(r"(?:general|[0#,.]+)(s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?)\.?")
_LITERAL_POINT = re.compile(r'\\\.|"\."')


def number_as_text(number: float, number_format: str) -> str:
    """The number itself, unless it shows with a colon: 800 under "00\\:00" can only be 08:00."""
    text = format_number(number) if isinstance(number, float) else str(number)
    pattern = _pattern(number_format)
    if pattern == "general" or number < 0:
        return text
    if text.isdigit() and (match := _WITH_COLONS.fullmatch(pattern)):
        digits = text.zfill(6 if match[1] else 4)
        return f"{digits[:-4]}:{digits[-4:-2]}:{digits[-2:]}" if match[1] else f"{digits[:-2]}:{digits[-2:]}"
    cell = Formatted(text)
    if text.isdigit() and pattern in ("0000", "000000"):
        cell.shown = text.zfill(len(pattern))
    elif re.fullmatch(r"[0#,]+\.00", pattern) and round(number, 2) == number:
        cell.shown = f"{number:.2f}"
    elif match := _WITH_UNIT.fullmatch(pattern):
        cell.shown = f"{text} {match[1]}"
    else:
        return text
    return cell


@lru_cache(maxsize=1000)
def _pattern(number_format: str) -> str:
    """The part for positive numbers, without colours, padding and quotes."""
    positive = number_format.partition(";")[0].lower()
    # A point that is only drawn between the digits, as in "00\.00", is a colon in all but its looks.
    if re.search(r"[0#]{2}$", positive):
        positive = _LITERAL_POINT.sub(":", positive)
    return _DECORATION.sub("", positive)
