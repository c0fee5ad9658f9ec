"""Reads an instance from any of its forms."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from lns_yard.errors import InputError
from lns_yard.files.dated_columns import in_seconds, surveying
from lns_yard.files.dates import DateSurvey
from lns_yard.files.faults import FaultLog, Place
from lns_yard.files.own_formats import begins_with_problem
from lns_yard.files.sheets import Sheet
from lns_yard.files.tables import Table, is_blank, read_table
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.formats.extensions import read_parking, read_start_date
from lns_yard.problems.roadef.formats.infrastructure import read_imposed, read_resources
from lns_yard.problems.roadef.formats.parameters import read_parameters
from lns_yard.problems.roadef.formats.schema import BUNDLE, COLUMNS, OPTIONAL_TABLES
from lns_yard.problems.roadef.formats.timetable import TimetableReader
from lns_yard.problems.roadef.instance import Category, InitialTrain, Instance
from lns_yard.problems.roadef.invariants import report_flaws


def recognises(path: str | Path) -> bool:
    """Whether `path` looks like a ROADEF instance. It may still be faulty."""
    # A name such as "yard.xlsx" may have been given to the YAML file of another problem.
    return BUNDLE.is_at(Path(path)) and not begins_with_problem(Path(path))


def read_instance(path: str | Path, overrides: Mapping[str, object] = MappingProxyType({})) -> Instance:
    """Reads a CSV folder, its zip, inputData.csv or a workbook. Raises InputError with all its faults.

    `overrides` replace parameters, by their names in parameters.csv. A duration may be a number of seconds.
    """
    log = FaultLog()
    return read_sheets(BUNDLE.read(Path(path), log), str(Path(path)), overrides, log)


def read_sheets(
    sheets: Mapping[str, Sheet | None], origin: str, overrides: Mapping[str, object], log: FaultLog
) -> Instance:
    """The instance in these sheets, wherever they came from."""
    survey = DateSurvey()
    tables = _read_tables(sheets, origin, survey, log)
    survey.start_date = read_start_date(tables, overrides, log)
    calendar = survey.calendar(of_instance=True)
    for notice in calendar.notices:
        log.warn(notice)
    if survey.dates:
        tables = {name: in_seconds(table, COLUMNS[name], calendar, log) for name, table in tables.items()}
    draft = Draft(tables, log, calendar.start_date)
    parameters = read_parameters(draft, overrides)
    categories = _read_categories(draft)
    resources = read_parking(draft, read_resources(draft, categories))
    timetable = TimetableReader(draft, resources, categories).read()
    closures, imposed_moves = read_imposed(draft, resources)
    instance = Instance(
        parameters=parameters,
        categories=categories,
        resources=resources,
        arrivals=timetable.arrivals,
        departures=timetable.departures,
        initial_trains=_read_initial_trains(draft),
        joint_arrivals=timetable.joint_arrivals,
        joint_departures=timetable.joint_departures,
        reuses=timetable.reuses,
        closures=closures,
        imposed_moves=imposed_moves,
        warnings=log.warnings,
        start_date=calendar.start_date,
    )
    report_flaws(instance, draft.places, log)
    log.raise_faults()
    return instance


def _read_tables(
    sheets: Mapping[str, Sheet | None], origin: str, survey: DateSurvey, log: FaultLog
) -> dict[str, Table]:
    """Parses every table. If one is lost as a whole, stops there: references to it would all fail."""
    tables = {}
    for name, columns in COLUMNS.items():
        sheet = sheets.get(name)
        if name in OPTIONAL_TABLES and (name not in sheets or (sheet and is_blank(sheet))):
            tables[name] = Table(origin, (), [()] * len(columns))
        elif name not in sheets:
            log.add(Place(origin), f"the table {name} is missing", f"Add {name}.csv")
        elif sheet:
            try:
                tables[name] = read_table(sheet, surveying(columns, survey), log)
            except InputError as error:
                log.absorb(error)
    if len(tables) < len(COLUMNS):
        log.raise_faults()
    return tables


def _read_categories(draft: Draft) -> dict[str, Category]:
    table = draft.tables["trainCategories"]
    return {
        name: Category(name, *values)
        for line, name, *values in table
        if draft.declare("category", name, table.place(line))
    }


def _read_initial_trains(draft: Draft) -> dict[str, InitialTrain]:
    table = draft.tables["initialTrains"]
    return {
        name: InitialTrain(name, *values)
        for line, name, *values in table
        if draft.declare("train", name, table.place(line))
    }
