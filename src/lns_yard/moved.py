"""Keeps the results that were pickled by earlier releases loadable. A pickle names each class's module."""

import sys
from importlib import import_module
from types import ModuleType

CLASSES = {
    "lns_yard.verdict": {"Verdict": "core.verdict:Verdict", "Violation": "core.verdict:Violation"},
    "lns_yard.search.choice": {"Counts": "search.selection:Counts"},
    "lns_yard.problems.station.dispatching.instance": {
        "Order": "problems.dispatching.plan:Order",
        "Orders": "problems.dispatching.plan:Plan",
    },
}


class _FormerModule(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name not in CLASSES[self.__name__]:
            raise AttributeError(name)
        module, _, attribute = CLASSES[self.__name__][name].partition(":")
        return getattr(import_module(f"lns_yard.{module}"), attribute)


def register_former_modules() -> None:
    for name in CLASSES:
        sys.modules[name] = _FormerModule(name)
