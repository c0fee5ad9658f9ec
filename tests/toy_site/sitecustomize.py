"""On PYTHONPATH, this makes the toy problem known to a new process and to its children."""

from lns_yard.problems import registry

registry.MODULES.clear()
registry.MODULES["toy"] = "tests.toy"
