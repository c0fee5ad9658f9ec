"""Numbers as people and spreadsheets write them."""

import math
import re

from lns_yard.files.faults import BadValueError

_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?!\1)(?:[.,]\d+)?", re.ASCII)
_COMMA_OF_EITHER_KIND = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}", re.ASCII)
_POINT_OF_EITHER_KIND = re.compile(r"[1-9]\d{0,2}\.\d\d0", re.ASCII)
_SIGNS = str.maketrans({"\u2212": "-", "\u2019": "'"})
_MAX_DIGITS = 50


def parse_number(text: str) -> float:
    """Reads a finite number with a decimal point or comma, grouped or not. Raises BadValueError."""
    text = " ".join(text.translate(_SIGNS).split())
    if len(text) > _MAX_DIGITS:
        raise BadValueError("is too long for a number", "Write a number such as 12 or 0.5")
    if _COMMA_OF_EITHER_KIND.fullmatch(text):
        whole, fraction = text.replace(",", ""), format_number(float(text.replace(",", ".")))
        raise BadValueError(
            "is ambiguous: the comma may mark decimals or thousands", f"Write {whole} or {fraction}"
        )
    if not _PLAIN.fullmatch(text):
        if not (grouped := _GROUPED.fullmatch(text)):
            raise BadValueError("is not a number", "Write a number such as 12 or 0.5, without a unit")
        text = text.replace(grouped[1], "")
    number = float(text.replace(",", "."))
    if not math.isfinite(number):
        raise BadValueError("is too large", "Check its exponent")
    return number


def parse_integer(text: str) -> int:
    """Reads a whole number, which may be written as "3.0". Raises BadValueError."""
    number = parse_number(text)
    if not number.is_integer():
        raise BadValueError("is not a whole number", "Write it without decimals or separators")
    return int(number)


def may_be_thousands(text: str) -> bool:
    """Whether the point may separate thousands, as in "1.200": programs write no such last zero."""
    return _POINT_OF_EITHER_KIND.fullmatch(text) is not None


def format_number(number: float) -> str:
    """The shortest text that reads back as this number."""
    return repr(float(number)).removesuffix(".0")
