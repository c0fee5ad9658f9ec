"""Write a small commented instance to edit, or one for a stop of a GTFS feed."""

from argparse import ArgumentParser, Namespace
from dataclasses import dataclass, field
from pathlib import Path

from lns_yard.cli import console
from lns_yard.config.fields import build
from lns_yard.config.layers import value_layer
from lns_yard.core.formatting import counted, listed
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import make_folder
from lns_yard.files.dates import parse_date
from lns_yard.files.faults import BadValueError, shown
from lns_yard.files.own_formats import MAIN_FILE
from lns_yard.files.templates import Template, read_template, refuse_to_replace, write_template
from lns_yard.problems.base import AnyProblem
from lns_yard.problems.registry import problem_named

_GTFS_FLAGS = ("gtfs", "stop", "date")


@dataclass(frozen=True)
class _Flags:
    days: int = field(metadata={"min": 1, "max": 366})


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("problem", metavar="PROBLEM", help="roadef, capacity, station, shunting, or a plug-in")
    add("-o", "--output", metavar="DIR", type=Path, required=True, help=f"the folder for {MAIN_FILE}")
    add("--workbook", action="store_true", help="write the timetable as a workbook, not as CSV")
    add("--gtfs", metavar="FEED", type=Path, help="for roadef and station: a feed's zip or folder")
    add("--stop", metavar="NAME", help="the station's name in the feed, or its stop_id")
    add("--date", metavar="YYYY-MM-DD", help="the first service day")
    add("--days", metavar="N", help="the number of service days (default: 1)")


def run(arguments: Namespace) -> int:
    problem, folder = problem_named(arguments.problem), arguments.output
    main = folder / MAIN_FILE
    if main.suffix not in problem.instance_suffixes:
        main = main.with_suffix(problem.instance_suffixes[0])
    refuse_to_replace(main)
    if any(getattr(arguments, flag) is not None for flag in (*_GTFS_FLAGS, "days")):
        files = write_template(_from_feed(problem, arguments), folder, as_workbooks=arguments.workbook)
        print("The layout is assumed, since a feed has none. Correct it before you trust a plan.")
    elif problem.template is not None:
        files = write_template(read_template(problem.template), folder, as_workbooks=arguments.workbook)
    else:
        make_folder(folder)
        problem.write_instance(problem.generate(problem.recipe()(), 1), main)
        files = [main]
    print(f"Wrote {listed(map(str, files))}. Next:\n")
    print(f"  lns-yard info {main}")
    print(f"  lns-yard solve {main} -t 10 -o {folder / f'plan{problem.plan_suffix}'}")
    return console.SUCCESS


def _from_feed(problem: AnyProblem, arguments: Namespace) -> Template:
    from lns_yard.files.gtfs.calls import read_stop_timetable

    if missing := [f"--{flag}" for flag in _GTFS_FLAGS if getattr(arguments, flag) is None]:
        fix = "Give all of --gtfs FEED --stop NAME --date YYYY-MM-DD"
        raise InputError(Fault(f"a timetable from a feed needs {listed(missing)}", fix=fix))
    try:
        first_day = parse_date(arguments.date)
    except BadValueError as error:
        raise InputError(Fault(f"{shown(arguments.date)} {error.problem}", "--date", fix=error.fix)) from None
    days = build(_Flags, value_layer("days", arguments.days or "1", "--days")).days
    timetable = read_stop_timetable(arguments.gtfs, arguments.stop, first_day, days)
    template = problem.template_for(timetable)
    if template is None:
        raise InputError(Fault(f"{problem.name} takes no timetable from a feed", fix="Use roadef or station"))
    console.warn(timetable.notices)
    arrivals = counted(sum(call.arrival is not None for call in timetable.calls), "arrival")
    departures = counted(sum(call.departure is not None for call in timetable.calls), "departure")
    print(f"{timetable.station} has {arrivals} and {departures} on {counted(days, 'day')} from {first_day}.")
    return template
