"""Parsers of single values, for settings and instances alike. Each raises BadValueError."""

import difflib
import math
import re
from collections.abc import Callable, Collection
from typing import TypeVar

from lns_yard.files.faults import BadValueError
from lns_yard.files.tables import plain_name

Number = TypeVar("Number", int, float)

SCIENTIFIC = re.compile(r"\d(?:\.\d+)?E\+\d\d", re.ASCII)
UNSET = ("none", "auto")
"""The words that leave an optional value unset."""

_TRUTHS = dict.fromkeys(("true", "yes", "y", "on", "1"), True)
_TRUTHS |= dict.fromkeys(("false", "no", "n", "off", "0"), False)
_WHOLE_WITH_DECIMALS = re.compile(r"(-?\d+)[.,]0{1,2}", re.ASCII)


def parse_id(text: str) -> str:
    """A name that may be a whole number, which some programs write as "51.0"."""
    match = _WHOLE_WITH_DECIMALS.fullmatch(text)
    return match[1] if match else text


def parse_truth(text: str) -> bool:
    truth = _TRUTHS.get(parse_id(text).casefold())
    if truth is None:
        raise BadValueError("is neither true nor false", "Write true or false")
    return truth


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    """A parser of our own words, in which letter case, spaces and punctuation do not matter."""

    def parse(text: str) -> str:
        if text in choices:
            return text
        spellings = {plain_name(choice): choice for choice in choices}
        if plain_name(text) in spellings:
            return spellings[plain_name(text)]
        fix = f"Use one of: {', '.join(choices)}" if choices else "Remove it"
        if close := difflib.get_close_matches(plain_name(text), spellings, n=1):
            fix = f"Did you mean {spellings[close[0]]!r}? {fix}"
        raise BadValueError("is not one of the choices", fix)

    return parse


def within(
    parse: Callable[[str], Number], least: float = 0, most: float = math.inf, *, above: float = -math.inf
) -> Callable[[str], Number]:
    """The parser, with limits. `above` is a lower limit that is itself excluded."""

    def limited(text: str) -> Number:
        number = parse(text)
        if number < least:
            raise BadValueError("is too small", f"Use {least} or more")
        if number <= above:
            raise BadValueError("is too small", f"Use more than {above}")
        if number > most:
            raise BadValueError("is too large", f"Use {most} or less")
        return number

    return limited


def as_typed(name: str) -> str:
    """A name without what a spreadsheet may do to it: a no-break space, or "3E+00" for 3."""
    if SCIENTIFIC.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return name.replace("\u00a0", " ")
