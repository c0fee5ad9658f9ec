"""Reads the text of one setting as the type that its key calls for."""

import difflib
import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from lns_yard.files.faults import BadValueError

_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_LARGEST = Decimal("1e30")


def fold(name: str) -> str:
    """The form in which names are compared: letter case and the kind of dash do not matter."""
    return name.casefold().replace("-", "_")


def suggest(name: str, known: Iterable[str]) -> str:
    """A likely fix for a name that is not among those known."""
    names = {fold(option): option for option in known}
    if close := difflib.get_close_matches(fold(name), names, n=1):
        return f"Did you mean {names[close[0]]!r}?"
    return f"Use one of: {', '.join(names.values())}" if names else "Remove it"


def read_truth(text: str) -> bool:
    """Read `true`, `no` and their like."""
    if fold(text) not in _TRUTHS:
        raise BadValueError("is neither true nor false", "Write true or false")
    return _TRUTHS[fold(text)]


def read_choice(text: str, choices: Iterable[Any]) -> Any:
    """Find the choice that `text` spells."""
    spelled = {str(choice): choice for choice in choices}
    for spelling, choice in spelled.items():
        if fold(spelling) == fold(text):
            return choice
    raise BadValueError("is not one of the choices", suggest(text, spelled))


def read_number(text: str, whole: bool, limits: Mapping[str, Any]) -> int | float:
    """Read a number. `limits` may hold `min`, `max` and `above`, the last for a bound that is excluded."""
    exact = _read_decimal(text)
    if whole and exact != exact.to_integral_value():
        raise BadValueError("is not a whole number", f"Write {round(exact)}, for example")
    number = int(exact) if whole else float(exact)
    if number < limits.get("min", -math.inf):
        raise BadValueError("is too small", f"Use {limits['min']} or more")
    if number <= limits.get("above", -math.inf):
        raise BadValueError("is too small", f"Use more than {limits['above']}")
    if number > limits.get("max", math.inf):
        raise BadValueError("is too large", f"Use {limits['max']} or less")
    return number


def _read_decimal(text: str) -> Decimal:
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+", text):
        raise BadValueError("is ambiguous", f"Write {text.replace(',', '')}, or use a decimal point")
    if re.fullmatch(r"\d+(:\d+)+", text):
        raise BadValueError("is not a number", "Give a duration in seconds, such as 90")
    try:
        number = Decimal(text.replace(",", "."))
    except InvalidOperation:
        raise BadValueError("is not a number", "Write digits only, with no unit") from None
    if not number.is_finite() or number.copy_abs() > _LARGEST:
        raise BadValueError("is not a usable number", "Use a finite number of ordinary size")
    return number
