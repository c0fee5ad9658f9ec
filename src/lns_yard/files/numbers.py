"""Numbers as people and spreadsheets write them."""

import math
import re
from decimal import Decimal, InvalidOperation

from lns_yard.files.faults import BadValueError

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?!\1)(?:[.,]\d+)?", re.ASCII)
_COMMA_OF_EITHER_KIND = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)
_POINT_OF_EITHER_KIND = re.compile(r"[1-9]\d{0,2}\.\d\d0", re.ASCII)
_SIGNS = str.maketrans({"\u2212": "-", "\u2019": "'"})
_MAX_DIGITS = 400


def parse_number(text: str) -> float:
    """Reads a finite number with a decimal point or comma, grouped or not. Raises BadValueError."""
    return float(_parse_exactly(text))


def parse_integer(text: str) -> int:
    """Reads a whole number, which may be written as "3.0". Raises BadValueError."""
    number = _parse_exactly(text)
    if not float(number).is_integer():
        raise BadValueError("is not a whole number", "Write it without decimals or separators")
    return round(number)


def _parse_exactly(text: str) -> Decimal:
    """A float would lose the last digits of a large seed or id."""
    text = " ".join(text.translate(_SIGNS).split())
    if len(text) > _MAX_DIGITS:
        raise BadValueError("is too long for a number", "Write a number such as 12 or 0.5")
    if _COMMA_OF_EITHER_KIND.fullmatch(text):
        whole, fraction = text.replace(",", ""), format_number(float(text.replace(",", ".")))
        raise BadValueError(
            "is ambiguous: the comma may mark decimals or thousands", f"Write {whole} or {fraction}"
        )
    # A single point marks decimals, even before three digits.
    if (grouped := _GROUPED.fullmatch(text)) and not text.lstrip("+-").replace(".", "", 1).isdigit():
        text = text.replace(grouped[1], "")
    try:
        number = Decimal(text.replace(",", "."))
    except InvalidOperation:
        raise BadValueError("is not a number", "Write a number such as 12 or 0.5, without a unit") from None
    if not number.is_finite():
        raise BadValueError("is not a number", "Write a finite number, such as 12 or 0.5")
    if not math.isfinite(number):
        raise BadValueError("is too large", "Use a finite number of ordinary size")
    return number


def may_be_thousands(text: str) -> bool:
    """Whether the point may separate thousands, as in "1.200": programs write no such last zero."""
    return _POINT_OF_EITHER_KIND.fullmatch(text) is not None


def format_number(number: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(float(number)).removesuffix(".0")
