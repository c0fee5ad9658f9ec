"""Checks what callers give the public functions, so that a slip gets a clear error."""

from os import PathLike
from pathlib import Path
from typing import Any

from lns_yard.config.settings import Settings
from lns_yard.errors import Fault, InputError
from lns_yard.run.instance import Instance
from lns_yard.search.result import Result


def wrong_type(name: str, value: object, fix: str) -> InputError:
    """The error for an argument of the wrong type."""
    given = "None" if value is None else f"of type {type(value).__name__}"
    return InputError(Fault(f"the argument '{name}' is {given}", fix=fix))


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise wrong_type("instance", instance, "Give what read() or build() returns")


def as_settings(settings: object) -> Settings:
    if settings is None:
        return Settings()
    if not isinstance(settings, Settings):
        raise wrong_type(
            "settings", settings, "Give Settings(seconds=10), or Settings(config=...) for a dict"
        )
    return settings


def as_path(name: str, path: object) -> Path:
    if not isinstance(path, str | PathLike):
        raise wrong_type(name, path, "Give a path, as text or as a Path")
    return Path(path)


def as_plan(instance: Instance, name: str, plan: Any) -> Any:
    """The plan itself, given a plan, a `Result` or the path of a file."""
    require_instance(instance)
    if isinstance(plan, str | PathLike):
        return instance.kind.read_plan(instance.data, Path(plan))
    if isinstance(plan, Result):
        if plan.problem != instance.problem:
            message = f"the result is of a {plan.problem} instance, and this is a {instance.problem} instance"
            raise InputError(Fault(message, fix="Give the instance that was solved"))
        if not plan.feasible:
            fix = "It is proved that none is valid" if plan.status == "infeasible" else "Its run found none"
            raise InputError(Fault("the result has no plan", fix=f"{fix}. Test its `feasible` first"))
        plan = plan.plan
    if not isinstance(plan, instance.kind.plan_type):
        fix = f"Give the Result of a {instance.problem} instance like this one, its plan, or a plan's path"
        raise wrong_type(name, plan, fix)
    return plan
