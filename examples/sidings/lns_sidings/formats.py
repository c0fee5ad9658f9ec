"""The YAML or JSON files. `Format` and its entries do the tolerant reading and the error messages."""

from pathlib import Path
from typing import Any

from lns_sidings.instance import Instance, Plan
from lns_yard.extend import Format, Reading, Source, known

INSTANCE = Format("sidings", "instance", 1, ("sidings", "trains"))
PLAN = Format("sidings", "plan", 1, ("trains",))


def read_instance(source: Source, reading: Reading) -> Instance:
    top = INSTANCE.open(source, reading.overrides)

    def lengths(key: str, what: str) -> dict[str, int]:
        entries = top.named(key, what, ("name", "length"))
        return {name: entry.integer("length", least=1) for name, entry in entries.items()}

    instance = Instance(lengths("sidings", "siding"), lengths("trains", "train"))
    top.log.raise_faults()
    return instance


def contents(instance: Instance) -> dict[str, Any]:
    parts = {"sidings": instance.sidings, "trains": instance.trains}
    return {key: {name: {"length": n} for name, n in part.items()} for key, part in parts.items()}


def read_plan(instance: Instance, path: Path) -> Plan:
    top, plan = PLAN.open(path), {}
    for entry in top.entries("trains", "train", ("name", "siding")):
        train = entry.value("name", known(instance.trains, "train"), "")
        plan[train] = entry.value("siding", known(instance.sidings, "siding"), "")
    top.log.raise_faults()
    return plan


def write_plan(plan: Plan, path: Path) -> None:
    PLAN.write(path, {"trains": [{"name": train, "siding": siding} for train, siding in plan.items()]})
