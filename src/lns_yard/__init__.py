"""An open optimiser for railway stations and yards. The names listed here are the whole public API."""

from lns_yard.api import bound, build, check, contents, read, rows, solve, write, write_instance, write_report
from lns_yard.config.settings import Settings
from lns_yard.core.verdict import Verdict, Violation
from lns_yard.errors import Fault, InputError, LnsYardError
from lns_yard.problems.base import Bound
from lns_yard.run.instance import Instance
from lns_yard.search.incumbent import SearchError
from lns_yard.search.result import Result
from lns_yard.version import __version__

__all__ = [
    "Bound",
    "Fault",
    "InputError",
    "Instance",
    "LnsYardError",
    "Result",
    "SearchError",
    "Settings",
    "Verdict",
    "Violation",
    "__version__",
    "bound",
    "build",
    "check",
    "contents",
    "read",
    "rows",
    "solve",
    "write",
    "write_instance",
    "write_report",
]
