"""The table of parameters, and the user's overrides of it."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from lns_yard.files.dates import START_DATE
from lns_yard.files.disruptions import KEYS
from lns_yard.files.faults import BadValueError, Hint, Place, shown
from lns_yard.files.numbers import format_number, may_be_thousands, parse_integer, parse_number
from lns_yard.files.scalars import parse_truth
from lns_yard.files.tables import plain_name
from lns_yard.files.times import format_duration, parse_duration, parse_span
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.formats.extensions import NO_PARKING, is_key
from lns_yard.problems.roadef.instance import Parameters
from lns_yard.problems.roadef.invariants import MAX_DAYS, PARAMETERS

DEFAULT_UNCOVERED_COST = 1000.0
PER_EVENT = "junCostPerEvent"
"""Our own parameter, for `Parameters.junction_cost_per_event`."""

_NAMES = {plain_name(name): name for name in (*PARAMETERS, PER_EVENT)}


def read_parameters(draft: Draft, overrides: Mapping[str, object]) -> Parameters:
    """The parameters in the file, each replaced by its override if there is one."""
    table = draft.tables["parameters"]
    log = draft.log
    texts: dict[str, str] = {}
    for line, spelling, text in table:
        if name := _NAMES.get(plain_name(spelling)):
            if draft.declare("parameter", name, table.place(line)):
                texts[name] = text
        elif spelling and not is_key(spelling, START_DATE):
            log.warn(f"The parameter {shown(spelling)} is unknown and is ignored")
    texts |= _override_texts(draft, overrides)
    if "uncovCost" not in texts:
        texts["uncovCost"] = format_number(DEFAULT_UNCOVERED_COST)
        log.warn(f"No uncovCost is given: {texts['uncovCost']} is assumed. Set instance.uncovCost to choose")
    values: dict[str, Any] = {field: 1 for field, _ in PARAMETERS.values()}
    values["days"] = MAX_DAYS  # These stand in for faulty values, and must cause no further fault.
    for name in _NAMES.values():
        place = draft.places.setdefault(("parameter", name), Place(table.file))
        if name not in texts and name != PER_EVENT:
            log.add(place, f"the parameter {name} is missing", f"Add a row for it, or set instance.{name}")
        elif texts.get(name):
            values |= _parse(draft, name, texts[name], place)
    return Parameters(**values)


def _override_texts(draft: Draft, overrides: Mapping[str, object]) -> dict[str, str]:
    texts = {}
    for spelling, value in overrides.items():
        if is_key(spelling, START_DATE):
            continue
        place = Place(f"instance.{spelling}")
        text = str(value).strip()
        if not (name := _NAMES.get(plain_name(str(spelling)))):
            settings = (*_NAMES.values(), START_DATE, NO_PARKING)
            fix = "The parameters are " + ", ".join(settings)
            fix += ". The disruptions are " + ", ".join(KEYS) + ". instance.add.NAME adds a track or a train"
            hint = Hint(str(spelling).partition(".")[0], (*settings, *KEYS))
            draft.log.add(place, "no such parameter", fix, hint=hint)
            continue
        if not text:
            draft.log.add(place, "has no value", "Give one")
        if name in PARAMETERS and PARAMETERS[name][1].seconds:
            with suppress(BadValueError):  # It is reported when the text is parsed.
                text = format_duration(parse_span(text))
        draft.places["parameter", name] = place
        texts[name] = text
    return texts


def _parse(draft: Draft, name: str, text: str, place: Place) -> dict[str, Any]:
    """The field that a parameter sets, or nothing if its text is faulty."""
    try:
        if name == PER_EVENT:
            return {"junction_cost_per_event": parse_truth(text)}
        field, allowed = PARAMETERS[name]
        value = (parse_duration if allowed.seconds else parse_integer if allowed.whole else parse_number)(
            text
        )
    except BadValueError as error:
        draft.log.add(place, f"{name} {shown(text)} {error.problem}", error.fix)
        return {}
    if may_be_thousands(text):
        draft.log.warn(f"{name} {text} is read as {format_number(value)}, not as thousands")
    return {field: value}


def parameter_rows(parameters: Parameters) -> list[tuple[str, str]]:
    """The rows of the table. Ours is left out unless it is set, so that the table stays the challenge's."""
    rows = [
        (name, (format_duration if allowed.seconds else format_number)(getattr(parameters, field)))
        for name, (field, allowed) in PARAMETERS.items()
    ]
    return [*rows, (PER_EVENT, "1")] if parameters.junction_cost_per_event else rows
