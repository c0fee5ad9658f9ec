"""What the settings `acceptance` and `selection` share: a rule's name, and parameters that depend on it."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from lns_yard.core.formatting import listed
from lns_yard.files.faults import BadValueError


def fill_parameters(setting: Any, rule: str, defaults: Mapping[str, Mapping[str, object]]) -> None:
    """Give a frozen dataclass its rule's defaults, and refuse a parameter that would have no effect."""
    for name in (own.name for own in fields(setting) if own.name != "rule"):
        if getattr(setting, name) is None:
            object.__setattr__(setting, name, defaults[rule].get(name))
        elif name not in defaults[rule]:
            others = [other for other, parameters in defaults.items() if name in parameters]
            fix = f"Remove it, or set 'rule'. It belongs to {listed(others, len(others))}"
            raise BadValueError(f"the rule {rule} has no {name!r}", fix)
