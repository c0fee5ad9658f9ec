"""Columns of times that may have dates. A dated cell stays text until all dates of the file are known."""

from collections.abc import Sequence
from dataclasses import replace

from lns_yard.files.dates import Calendar, DateSurvey
from lns_yard.files.faults import BadValueError, FaultLog, shown
from lns_yard.files.tables import Column, Table
from lns_yard.files.times import parse_time


def surveying(columns: Sequence[Column], survey: DateSurvey) -> list[Column]:
    """The same columns, whose dates go to the survey."""

    def parse(text: str) -> int | str:
        return parse_time(text) if text[:1] == "d" or survey.seconds(text) is None else str(text)

    return [replace(column, parse=parse) if column.parse is parse_time else column for column in columns]


def in_seconds(table: Table, columns: Sequence[Column], calendar: Calendar, log: FaultLog) -> Table:
    """A table that was read by `surveying(columns)`, with seconds for its dates."""

    def seconds(column: Column, line: int, cell: object) -> object:
        if column.parse is not parse_time or not isinstance(cell, str):
            return cell
        try:
            return calendar.seconds(cell)
        except BadValueError as error:
            log.add(table.place(line), f"{column.name} {shown(cell)} {error.problem}", error.fix)
            return column.stand_in

    parsed = [
        [seconds(column, line, cell) for line, cell in zip(table.lines, cells, strict=True)]
        for column, cells in zip(columns, table.columns, strict=True)
    ]
    return replace(table, columns=parsed)
