"""What all commands print in the same way: warnings, errors, tables and JSON."""

import json
import logging
import sys
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from typing import Any

from lns_yard.core.verdict import Verdict
from lns_yard.errors import InputError
from lns_yard.search.incumbent import SearchError

SUCCESS, NO_VALID_PLAN, BAD_INPUT = 0, 1, 2
WARNINGS_SHOWN = 20
WIDTH = 100


def reporting_errors(command: Callable[[], int], *, as_json: bool = False) -> int:
    """Run a command, and turn the errors that are meant for users into messages and an exit status."""
    logger, handler = logging.getLogger("lns_yard"), logging.StreamHandler(sys.stderr)
    logger.addHandler(handler)
    try:
        return command()
    except InputError as error:
        for fault in error.faults:
            print(f"error: {fault}", file=sys.stderr)
        errors, status = [asdict(fault) for fault in error.faults], BAD_INPUT
    except SearchError as error:
        print(f"internal error: {error}", file=sys.stderr)
        errors, status = [{"message": str(error), "file": None, "line": None, "fix": None}], NO_VALID_PLAN
    finally:
        logger.removeHandler(handler)
    if as_json:
        print_json({"errors": errors})
    return status


def warn(warnings: Sequence[str]) -> None:
    """Print the first warnings on stderr."""
    for warning in warnings[:WARNINGS_SHOWN]:
        print(f"warning: {warning}", file=sys.stderr)
    if len(warnings) > WARNINGS_SHOWN:
        print(f"warning: and {len(warnings) - WARNINGS_SHOWN:,} more", file=sys.stderr)


def print_json(document: dict[str, Any]) -> None:
    """Print the one object of `--json`."""
    print(json.dumps(document, allow_nan=False))


def print_costs(verdict: Verdict) -> None:
    """Print the objective by term, and the plan's tallies."""
    terms = [(label(name), f"{value:,.2f}") for name, value in verdict.terms.items()]
    head = ("Objective", f"{verdict.objective:,.2f}")
    if verdict.levels:
        head = (f"Objective ({', then '.join(map(label, verdict.levels))})", head[1])
    print_table([head, *((f"  {name}", value) for name, value in terms)])
    print()
    print_table((label(name).capitalize(), f"{count:,}") for name, count in verdict.counts.items())


def print_table(rows: Iterable[Sequence[str]], *, names: int = 1) -> None:
    """Print aligned columns: the first `names` to the left, the others, which hold figures, to the right."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(widths[index]) if index < names else cell.rjust(widths[index])
            for index, cell in enumerate(row)
        )
        print("  ".join(cells).rstrip())


def label(key: str) -> str:
    """A JSON key as words."""
    return key.replace("_", " ")


def wrapped(text: str, lead: str) -> str:
    """A paragraph that hangs from its `lead`."""
    indent = " " * len(lead)
    return textwrap.fill(text, WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False)
