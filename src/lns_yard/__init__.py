"""An open optimiser for railway stations and yards. This and `lns_yard.extend` are the public API."""

from lns_yard.api import (
    bound,
    build,
    check,
    contents,
    diff,
    explain,
    export,
    read,
    rows,
    run_sweep,
    solve,
    write,
    write_instance,
    write_report,
)
from lns_yard.config.settings import Settings
from lns_yard.core.verdict import Verdict, Violation
from lns_yard.core.views import Explanation
from lns_yard.errors import Fault, InputError, LnsYardError
from lns_yard.moved import register_former_modules
from lns_yard.problems.base import Bound
from lns_yard.run.instance import Instance
from lns_yard.search.changes import Diff
from lns_yard.search.incumbent import SearchError
from lns_yard.search.result import Result
from lns_yard.version import __version__

__all__ = [
    "Bound",
    "Diff",
    "Explanation",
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
    "diff",
    "explain",
    "export",
    "read",
    "rows",
    "run_sweep",
    "solve",
    "write",
    "write_instance",
    "write_report",
]

register_former_modules()
