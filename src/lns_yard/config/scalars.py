"""How the names of settings are compared."""

import difflib
from collections.abc import Iterable


def fold(name: str) -> str:
    """The form in which names are compared: letter case and the kind of dash do not matter."""
    return name.casefold().replace("-", "_")


def suggest(name: str, known: Iterable[str]) -> str:
    """A likely fix for a name that is not among those known."""
    names = {fold(option): option for option in known}
    if close := difflib.get_close_matches(fold(name), names, n=1):
        return f"Did you mean {names[close[0]]!r}?"
    return f"Use one of: {', '.join(names.values())}" if names else "Remove it"
