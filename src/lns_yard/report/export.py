"""Writes a plan's lists as a workbook, or as a folder of CSV files."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from lns_yard.core.headlines import Headline
from lns_yard.core.listings import Listing, Row, Time, Value
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Certainty, Lateness, Omission
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import make_folder, write_together
from lns_yard.files.file_names import promises_a_format
from lns_yard.files.sheets import format_csv
from lns_yard.files.times import DAY
from lns_yard.files.xlsx_writer import Cell, Styled, date_cell, format_workbook
from lns_yard.run.instance import Instance
from lns_yard.run.protection import refuse_to_replace_inputs

DAYS_WITH_A_FORMAT = 100
"""A workbook holds only some 200 number formats."""
LONGEST_TITLE = 31
_CERTAINTIES: dict[Certainty, str] = {
    "proved": "In every plan",
    "choice": "In every plan that covers those named",
    "observed": "In this plan",
}


def write_lists(
    instance: Instance, plan: Any, path: Path, inputs: Iterable[Path | str | None] = ()
) -> Verdict:
    """A plan with breaches is listed as it stands, and its summary says so. `inputs` are not replaced."""
    is_workbook = path.suffix.casefold() == ".xlsx"
    if not is_workbook and promises_a_format(path) and not os.path.isdir(path):  # noqa: PTH112  (it raises nothing)
        fix = "Give a name that ends in .xlsx, or a folder for CSV files"
        raise InputError(Fault(f"the lists cannot be written as {path.suffix}", str(path), fix=fix))
    verdict = instance.kind.check(instance.data, plan)
    omissions = instance.kind.explain(instance.data, plan).omissions
    late = [own for own in omissions if isinstance(own, Lateness)]
    lists = [
        _summary(instance, verdict, instance.kind.headline(instance.data, plan, verdict, omissions)),
        *instance.kind.lists(instance.data, plan),
        *([_reasons("Late", late)] if late else []),
        _reasons("Left out", [own for own in omissions if not isinstance(own, Lateness)]),
    ]
    files: dict[Path, str | bytes] = {}
    if is_workbook:
        sheets = {
            _title(own): [own.header, *([_cell(instance, value) for value in row] for row in own.rows)]
            for own in lists
        }
        files[path] = format_workbook(sheets, str(path), for_people=True)
    else:
        # The numbers keep the order, and keep a list from passing for a table of an instance.
        for number, own in enumerate(lists, 1):
            name = "-".join([str(number), *re.findall(r"\w+", own.title.lower())])
            rows = ([_text(instance, value) for value in row] for row in own.rows)
            files[path / f"{name}.csv"] = format_csv([own.header, *rows])
    for file in files:
        refuse_to_replace_inputs(file, "the lists", instance, inputs)
    make_folder(path.parent if is_workbook else path)
    write_together(files)
    return verdict


def _summary(instance: Instance, verdict: Verdict, headline: Headline) -> Listing:
    def words(key: str) -> str:
        return headline.labels.get(key, key.replace("_", " "))

    def rows() -> Iterator[Row]:
        yield "Plan", "Valid" if verdict.feasible else "INVALID: it must not be worked"
        for violation in verdict.violations:
            time = "" if violation.time is None else f" at {instance.clock(violation.time)}"
            yield f"Breach{time}", violation.message
        yield "In short", headline.sentence
        yield "Instance", "/".join(instance.source.resolve().parts[-2:])
        for key, text in instance.reading.overrides.items():
            yield f"Setting instance.{key}", text
        yield "Objective", round(verdict.objective, 2)
        for name, value in verdict.terms.items():
            yield f"Objective: {words(name)}", round(value, 2)
        for name, count in verdict.counts.items():
            yield words(name).capitalize(), count
        for warning in (*instance.warnings, *verdict.warnings):
            yield "Warning", warning

    return Listing("Summary", ("What", "Value"), list(rows()))


def _reasons(title: str, omissions: Iterable[Omission]) -> Listing:
    rows: list[Row] = [
        (Time(own.time), own.name, own.kind, own.cause, own.reason, _CERTAINTIES[own.certainty])
        for own in omissions
    ]
    return Listing(title, ("Time", "Name", "What", "Cause", "Reason", "Certainty"), rows)


def _title(listing: Listing) -> str:
    return re.sub(r"[][:*?/\\]", " ", listing.title)[:LONGEST_TITLE]


def _cell(instance: Instance, value: Value) -> Cell:
    """Without dates, a time counts the days from the start, and its format names the day."""
    if not isinstance(value, Time):
        return "" if value is None else value
    if instance.start_date is not None:
        return date_cell(instance.start_date, value.seconds, "yyyy-mm-dd hh:mm:ss")
    day = value.seconds // DAY
    if day < 0:
        return instance.clock(value.seconds)
    return Styled(
        value.seconds / DAY, f'"d{day + 1} "hh:mm:ss' if day < DAYS_WITH_A_FORMAT else "[hhhh]:mm:ss"
    )


def _text(instance: Instance, value: Value) -> str | float:
    return instance.clock(value.seconds) if isinstance(value, Time) else "" if value is None else value
