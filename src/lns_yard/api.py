"""The public functions."""

import time
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from lns_yard.config.bundled import find_instance
from lns_yard.config.layers import value_layer
from lns_yard.config.settings import Settings, resolve, settings_layers
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation
from lns_yard.errors import Fault, InputError
from lns_yard.problems.base import Bound
from lns_yard.problems.registry import problem_of, problem_of_contents
from lns_yard.report.export import write_lists
from lns_yard.report.page import check_page_path, write_page, write_run_page
from lns_yard.run.arguments import as_path, as_plan, as_settings, require_instance, wrong_type
from lns_yard.run.bound import bound_within
from lns_yard.run.diff import diff_of_plans
from lns_yard.run.explain import explanation_of
from lns_yard.run.instance import Instance, load_instance
from lns_yard.run.solve import Run
from lns_yard.run.start_plan import read_start
from lns_yard.run.time_shares import TimeShares
from lns_yard.search.changes import Diff
from lns_yard.search.result import Result
from lns_yard.search.stopping import Clock, StopRequest


def read(path: str | PathLike[str], settings: Settings | None = None) -> Instance:
    """Read an instance by its path or bundled name. `rules`, `objective` and `instance.*` apply here."""
    path = find_instance(as_path("path", path))
    problem = problem_of(path)
    instance, _ = load_instance(problem, path, settings_layers(as_settings(settings), problem))
    return instance


def build(problem: str, contents: Mapping[str, Any], settings: Settings | None = None) -> Instance:
    """Make an instance from plain data, which has the names and gets the checks of the problem's files."""
    if not isinstance(contents, Mapping):
        raise InputError(Fault("the contents are not a mapping", fix="Give a dict, or use read() for a path"))
    kind = problem_of_contents(problem, contents)
    instance, _ = load_instance(kind, contents, settings_layers(as_settings(settings), kind))
    return instance


def contents(instance: Instance) -> dict[str, Any]:
    """The instance as new plain data, to look at, or to change and give to `build`."""
    require_instance(instance)
    return instance.kind.contents(instance.data)


def write_instance(instance: Instance, path: str | PathLike[str]) -> None:
    """Write an instance in its problem's format, replacing the files of any that is there."""
    require_instance(instance)
    instance.kind.write_instance(instance.data, as_path("path", path))


def solve(
    instance: Instance,
    settings: Settings | None = None,
    *,
    start: Any = None,
    output: str | PathLike[str] | None = None,
    on_best: Callable[[Result], object] | None = None,
    bound_seconds: float | None = None,
    report: str | PathLike[str] | None = None,
) -> Result:
    """Search for a good plan. The time limit counts from this call.

    `start` is a plan to go on from: a `Result`, its plan, or the path of a file.
    Each new best plan that has been checked replaces the file `output` and is given to `on_best`, which
    ends the run by returning True.
    Within the time limit, the run first spends `bound_seconds` on a bound, and last writes the page `report`.
    """
    started = time.monotonic()
    require_instance(instance)
    if on_best is not None and not callable(on_best):
        raise wrong_type("on_best", on_best, "Give a function that takes a Result")
    if bound_seconds is not None and not (isinstance(bound_seconds, int | float) and bound_seconds >= 0):
        raise InputError(Fault(f"bound_seconds is {bound_seconds!r}", fix="Give a number of seconds, or 0"))
    as_read = [
        value_layer("rules", instance.reading.rules, "read"),
        value_layer("instance", instance.reading.overrides, "read"),
        value_layer("objective", instance.reading.objective, "read"),
    ]
    config = resolve(instance.kind, as_read + settings_layers(as_settings(settings), instance.kind))
    if config.reading != instance.reading:
        message = "'rules', 'objective' or 'instance.*' differ from those that the instance was read with"
        raise InputError(Fault(message, fix="Give the same settings to read()"))
    path = None if output is None else as_path("output", output)
    page = None if report is None else as_path("report", report)
    if page is not None:
        check_page_path(page, instance, [path, Path(start) if isinstance(start, str | PathLike) else None])
    if isinstance(start, str | PathLike):
        start = read_start(instance, Path(start), path)
    elif start is not None:
        start = as_plan(instance, "start", start)
    shares = TimeShares(config.stop.seconds, bound_seconds, report=page is not None)
    run = Run(instance, config, start=start, output=path, on_best=on_best, started=started, shares=shares)
    result = run.solve()
    if page is not None and result.feasible:
        write_run_page(run, result, page)
    return result


def check(instance: Instance, plan: Any) -> Verdict:
    """Judge a `Result`, its plan, or the plan in the file at this path."""
    plan = as_plan(instance, "plan", plan)
    return instance.kind.check(instance.data, plan)


def diff(instance: Instance, old: Any, new: Any) -> Diff:
    """Which trains have changed from one plan to another, and how. Each plan is given as to `check`."""
    return diff_of_plans(instance, as_plan(instance, "old", old), as_plan(instance, "new", new))


def explain(instance: Instance, plan: Any, name: str | None = None) -> Explanation:
    """Why a plan leaves out what it does, and each train's itinerary; or only what concerns `name`."""
    if name is not None and not isinstance(name, str):
        raise wrong_type("name", name, "Give the name of a train or an event, as text")
    return explanation_of(instance, as_plan(instance, "plan", plan), name)


def rows(instance: Instance, plan: Any) -> list[dict[str, Any]]:
    """The same plan as a flat table, which `pandas.DataFrame` takes."""
    plan = as_plan(instance, "plan", plan)
    return instance.kind.rows(instance.data, plan)


def write_report(
    instance: Instance,
    plan: Any,
    path: str | PathLike[str],
    *,
    bound: Bound | None = None,
    against: Any = None,
) -> None:
    """Write the HTML report of a plan or a plan's file, or of a `Result`, whose search it then shows too.

    The changes from the plan `against` are marked.
    """
    if bound is not None and not isinstance(bound, Bound):
        raise wrong_type("bound", bound, "Give what bound() returns")
    loaded = as_plan(instance, "plan", plan)
    # The verdict and the bound of a run say nothing of another instance.
    is_run = isinstance(plan, Result) and plan.provenance["instance_hash"] == instance.fingerprint()
    old = None if against is None else as_plan(instance, "against", against)
    write_page(
        instance, loaded, as_path("path", path), bound=bound, run=plan if is_run else None, against=old
    )


def export(instance: Instance, plan: Any, path: str | PathLike[str]) -> None:
    """Write the lists of a plan, given as to `check`: a workbook if the name ends in .xlsx, or a folder."""
    plan_file = Path(plan) if isinstance(plan, str | PathLike) else None
    write_lists(instance, as_plan(instance, "plan", plan), as_path("path", path), [plan_file])


def bound(instance: Instance, settings: Settings | None = None) -> Bound:
    """Prove a bound that no valid plan can beat. Only the time limit is taken from `settings`."""
    started = time.monotonic()
    require_instance(instance)
    config = resolve(instance.kind, settings_layers(as_settings(settings), instance.kind))
    return bound_within(instance, config, Clock(config.stop.seconds, started), StopRequest())


def write(instance: Instance, plan: Any, path: str | PathLike[str]) -> None:
    """Write a plan, given as to `check`, in its problem's format. Any file there is replaced atomically."""
    plan = as_plan(instance, "plan", plan)
    instance.kind.write_plan(instance.data, plan, as_path("path", path))


def run_sweep(
    path: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> dict[str, Any]:
    """Run or resume the sweep with this path or bundled name, and return what `sweep --json` prints."""
    # Imported here, so that `solve` starts sooner.
    from lns_yard.sweep.study import complete_sweep

    if scheduler is not None and not isinstance(scheduler, str):
        raise wrong_type("scheduler", scheduler, "Give the address as text")
    folder = None if output is None else as_path("output", output)
    return complete_sweep(str(as_path("path", path)), folder, jobs, scheduler)
