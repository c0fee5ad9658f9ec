"""The durations, limits and weights of a site file, with their defaults."""

from collections.abc import Mapping
from typing import Any

from lns_yard.files.entries import Entry
from lns_yard.files.tables import plain_name
from lns_yard.files.times import format_duration
from lns_yard.problems.roadef.formats.parameters import PER_EVENT
from lns_yard.problems.roadef.instance import Parameters
from lns_yard.problems.roadef.invariants import MAX_COUNT, MAX_DAYS, PARAMETERS

MINUTE = 60
_DURATIONS = {
    "coupling_time": ("junction_time", 5 * MINUTE),
    "uncoupling_time": ("disjunction_time", 5 * MINUTE),
    "min_coupled_time": ("min_assembled_time", 0),
    "reversal": ("reversal_time", 4 * MINUTE),
    "min_stay": ("min_resource_time", 30),
    "max_stop": ("max_dwell_time", 15 * MINUTE),
}
"""By key: the field of `Parameters`, and its default."""
_WEIGHTS = {
    "uncovered": ("uncovered_cost", 1000.0),
    "coupling": ("junction_cost", 100.0),
    "uncoupling": ("disjunction_cost", 100.0),
    "platform": ("platform_cost", 100.0),
    "reuse": ("reuse_cost", 100.0),
    "dwell": ("dwell_cost", 0.1),
    "distance_left": ("dbm_cost", 0.05),
    "time_left": ("tbm_cost", 0.0001),
}
_DAYS, _QUOTA, _PER_UNIT = "days", "maintenances_per_day", "couplings_per_unit"
PARAMETER_KEYS = (*_DURATIONS, _DAYS, _QUOTA, _PER_UNIT, "weights")


def read_parameters(top: Entry, days: int) -> Parameters:
    """`days` is what the timetable needs."""
    weights = top.entry("weights", tuple(_WEIGHTS))
    fields: dict[str, Any] = {field: top.duration(key, usual) for key, (field, usual) in _DURATIONS.items()}
    fields |= {field: float(weights.number(key, usual)) for key, (field, usual) in _WEIGHTS.items()}
    return Parameters(
        days=top.integer(_DAYS, min(days, MAX_DAYS), least=1, most=MAX_DAYS),
        max_maintenances_per_day=top.integer(_QUOTA, MAX_COUNT, most=MAX_COUNT),
        junction_cost_per_event=top.truth(_PER_UNIT, False),
        **fields,
    )


def parameter_contents(parameters: Parameters) -> dict[str, Any]:
    contents: dict[str, Any] = {_DAYS: parameters.days}
    contents |= {key: format_duration(getattr(parameters, field)) for key, (field, _) in _DURATIONS.items()}
    if parameters.max_maintenances_per_day < MAX_COUNT:
        contents[_QUOTA] = parameters.max_maintenances_per_day
    if parameters.junction_cost_per_event:
        contents[_PER_UNIT] = True
    return contents | {"weights": {key: getattr(parameters, field) for key, (field, _) in _WEIGHTS.items()}}


def with_site_keys(overrides: Mapping[str, str]) -> dict[str, str]:
    """Settings such as `instance.uncovCost` hold for every form of an instance."""
    keys = {field: key for key, (field, _) in _DURATIONS.items()}
    keys |= {field: f"weights.{key}" for key, (field, _) in _WEIGHTS.items()}
    keys |= {"days": _DAYS, "max_maintenances_per_day": _QUOTA}
    meant = {plain_name(name): keys[field] for name, (field, _) in PARAMETERS.items()}
    meant[plain_name(PER_EVENT)] = _PER_UNIT
    return {meant.get(plain_name(key), key): text for key, text in overrides.items()}
