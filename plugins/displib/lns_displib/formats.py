"""The library's JSON files, plain or gzipped."""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from lns_displib.instance import Delay, Event, Instance, Operation, Plan, Usage
from lns_yard import Fault, InputError
from lns_yard.extend import Reading, Source, read_text, write_text

LARGEST = 2**32
MOST_FAULTS = 50
_DELAY = "op_delay"
_BEGINNING = re.compile(r'\s*\{\s*"(trains|objective)"\s*:\s*\[')


def recognises(path: Path) -> bool:
    with suppress(InputError):
        return path.is_file() and _BEGINNING.match(read_text(path)) is not None
    return path.name.casefold().endswith(".json.gz")  # Reading it will say what is wrong.


class _Reader:
    """Notes each fault with its place in the JSON, such as trains[3][7], and goes on with a stand-in."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._faults: list[Fault] = []

    def fault(self, where: str, message: str, fix: str) -> None:
        self._faults.append(Fault(f"{where} {message}", self._file, fix=fix))
        if len(self._faults) >= MOST_FAULTS:
            self.raise_faults()

    def raise_faults(self) -> None:
        if self._faults:
            raise InputError(*self._faults)

    def record(
        self, where: str, value: Any, needed: Sequence[str], keys: Collection[str]
    ) -> Mapping[str, Any]:
        if not isinstance(value, Mapping):
            self.fault(where, f"is {_shown(value)}, not an object", f"Its keys are: {', '.join(keys)}")
            return {}
        for key in value:
            if key not in keys:
                close = get_close_matches(str(key), keys, n=1)
                fix = f"Did you mean {close[0]!r}?" if close else f"Its keys are: {', '.join(keys)}"
                self.fault(where, f"has the unknown key {_shown(key)}", fix)
        for key in needed:
            if key not in value:
                self.fault(where, f"lacks the key {key!r}", "Add it")
        return value

    def items(self, where: str, value: Any) -> Iterator[tuple[str, Any]]:
        if isinstance(value, list | tuple):
            yield from ((f"{where}[{at}]", item) for at, item in enumerate(value))
        else:
            self.fault(where, f"is {_shown(value)}, not a list", "Put it in [ ]")

    def number(self, where: str, value: Any, least: int = 0, most: int = LARGEST) -> int:
        """Some programs write 60 as 60.0."""
        if type(value) in (int, float) and least <= value <= most and value == int(value):
            return int(value)
        self.fault(where, f"is {_shown(value)}", f"Give a whole number from {least} to {most}")
        return least

    def numbers(self, where: str, record: Mapping[str, Any], *keys: str) -> list[int]:
        """Each is 0 if it is left out."""
        return [self.number(f"{where}.{key}", record[key]) if key in record else 0 for key in keys]


def _shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:60]}..."


def _load(path: Path) -> Any:
    try:
        return json.loads(read_text(path))
    except json.JSONDecodeError as error:
        fault = Fault(
            f"is not JSON: {error.msg} at column {error.colno}", str(path), error.lineno, "Is it whole?"
        )
    except (RecursionError, ValueError):
        fault = Fault(
            "is nested too deeply, or has a number that is too long", str(path), fix="Is it the right file?"
        )
    raise InputError(fault)


def read_instance(source: Source, reading: Reading) -> Instance:
    if reading.overrides:
        settings = (f"instance.{key}" for key in reading.overrides)
        raise InputError(
            *(Fault("a DISPLIB problem has no settings", key, fix="Edit its file") for key in settings)
        )
    reader = _Reader(str(source) if isinstance(source, Path) else "contents")
    keys = ("trains", "objective")
    top = reader.record("the problem", _load(source) if isinstance(source, Path) else source, keys, keys)
    trains = tuple(_train(reader, *item) for item in reader.items("trains", top.get("trains", ())))
    reader.raise_faults()
    objective = tuple(_delay(reader, trains, *item) for item in reader.items("objective", top["objective"]))
    reader.raise_faults()
    return Instance(trains, objective)


def _train(reader: _Reader, where: str, value: Any) -> tuple[Operation, ...]:
    items = list(reader.items(where, value))
    operations = tuple(_operation(reader, *item, at, len(items)) for at, item in enumerate(items))
    reached = {0}.union(*(operation.successors for operation in operations))
    if not operations:
        reader.fault(where, "has no operations", "Give it an entry and an exit, or remove it")
    for at, operation in enumerate(operations):
        if at not in reached:
            reader.fault(items[at][0], "is the successor of no operation", "Only the first may be an entry")
        if not operation.successors and at + 1 < len(operations):
            reader.fault(items[at][0], "has no successors", "Only the last operation may be an exit")
    return operations


def _operation(reader: _Reader, where: str, value: Any, at: int, count: int) -> Operation:
    record = reader.record(where, value, ["successors"], Operation._fields)
    successors = []
    for place, item in reader.items(f"{where}.successors", record.get("successors", ())):
        if at < (successor := reader.number(place, item)) < count:
            successors.append(successor)
        else:
            reader.fault(place, f"is {successor}", "A successor is a later operation of the same train")
    min_duration, start_lb = reader.numbers(where, record, "min_duration", "start_lb")
    start_ub = (
        None if record.get("start_ub") is None else reader.number(f"{where}.start_ub", record["start_ub"])
    )
    usages = (
        _usage(reader, *item) for item in reader.items(f"{where}.resources", record.get("resources", ()))
    )
    return Operation(tuple(successors), min_duration, start_lb, start_ub, tuple(usages))


def _usage(reader: _Reader, where: str, value: Any) -> Usage:
    record = reader.record(where, value, ["resource"], Usage._fields)
    if not isinstance(name := record.get("resource", ""), str):
        reader.fault(f"{where}.resource", f"is {_shown(name)}", "Give a name, in quotes")
    return Usage(str(name), *reader.numbers(where, record, "release_time"))


def _operation_of(
    reader: _Reader, trains: Sequence[Sequence[Operation]], where: str, record: Any
) -> list[int]:
    """The keys `train` and `operation`."""
    train, operation = reader.numbers(where, record, "train", "operation")
    if train >= len(trains) or operation >= len(trains[train]):
        message = f"names operation {operation} of train {train}, which the problem does not have"
        reader.fault(where, message, "Both count from 0. Are these the right files?")
    return [train, operation]


def _delay(reader: _Reader, trains: Sequence[Sequence[Operation]], where: str, value: Any) -> Delay:
    record = reader.record(where, value, ["type", "train", "operation"], ("type", *Delay._fields))
    if record.get("type", _DELAY) != _DELAY:
        reader.fault(f"{where}.type", f"is {_shown(record['type'])}", f"The only type is {_DELAY!r}")
    amounts = reader.numbers(where, record, "threshold", "coeff", "increment")
    return Delay(*_operation_of(reader, trains, where, record), *amounts)


def read_plan(instance: Instance, path: Path) -> Plan:
    reader = _Reader(str(path))
    top = reader.record("the plan", _load(path), ["events"], ("objective_value", "events"))
    events = []
    for where, value in reader.items("events", top.get("events", ())):
        record = reader.record(where, value, Event._fields, Event._fields)
        time = reader.number(f"{where}.time", record.get("time", 0), most=LARGEST**2)
        events.append(Event(time, *_operation_of(reader, instance.trains, where, record)))
    stated = top.get("objective_value")
    value = None if stated is None else reader.number("objective_value", stated, most=LARGEST**3)
    reader.raise_faults()
    return Plan(tuple(events), value)


def contents(instance: Instance) -> dict[str, Any]:
    """Without the keys that have their defaults."""

    def record(own: Operation | Usage | Delay) -> dict[str, Any]:
        defaults = own._field_defaults
        return {
            key: value
            for key, value in own._asdict().items()
            if key not in defaults or value != defaults[key]
        }

    def operation(own: Operation) -> dict[str, Any]:
        usages = {"resources": list(map(record, own.resources))} if own.resources else {}
        return record(own) | {"successors": list(own.successors)} | usages

    return {
        "trains": [list(map(operation, train)) for train in instance.trains],
        "objective": [{"type": _DELAY, **record(delay)} for delay in instance.objective],
    }


def write_instance(instance: Instance, path: Path) -> None:
    """An operation on each line."""
    data = contents(instance)
    trains = ",\n".join("[" + ",\n ".join(map(json.dumps, train)) + "]" for train in data["trains"])
    objective = ",\n".join(map(json.dumps, data["objective"]))
    write_text(path, f'{{"trains": [\n{trains}\n], "objective": [\n{objective}\n]}}\n')


def write_plan(plan: Plan, objective_value: int, path: Path) -> None:
    events = ",\n".join(f'{{"time": {t}, "train": {n}, "operation": {o}}}' for t, n, o in plan.events)
    write_text(path, f'{{"objective_value": {objective_value}, "events": [\n{events}\n]}}\n')
