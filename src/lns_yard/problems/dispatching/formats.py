"""The benchmark's MiniZinc data files, and our plans for them."""

import json
import re
from collections.abc import Mapping
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.disruptions import Disruptions
from lns_yard.files.dzn import format_string, read_dzn
from lns_yard.files.entries import LARGEST, Entry
from lns_yard.files.faults import FaultLog
from lns_yard.files.file_names import note_format
from lns_yard.files.numbers import parse_integer
from lns_yard.files.own_formats import Format, declared_problem, refuse_stranger
from lns_yard.files.python_data import contents_node
from lns_yard.files.scalars import one_of, parse_truth, within
from lns_yard.files.text import read_text
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.dispatching.instance import KINDS, OBJECTIVES, Block, Closure, Instance, Route, Train
from lns_yard.problems.dispatching.plan import Order, Plan
from lns_yard.problems.dispatching.replanning import disrupt

PLAN = Format("station", "plan", 1, ("orders",))


def _parse_seconds(text: str) -> int:
    """Plain data may hold a timedelta, which comes with its unit."""
    return parse_integer(text.removesuffix(" s"))


_COUNT = within(parse_integer, 0, LARGEST)
_SECONDS = within(_parse_seconds, 0, LARGEST)
_TRAINS = {"t_name": str, "t_type": one_of(KINDS), "t_est": _SECONDS}
_ROUTES = {
    "r_name": str,
    "r_platform_name": str,
    "r_dwell_min": _SECONDS,
    "r_dur_min": _SECONDS,
    "r_block_start": _COUNT,
    "r_block_end": _COUNT,
}
_BLOCKS = {
    "b_edge": _COUNT,
    "b_dur": _SECONDS,
    "b_start_offset": within(_parse_seconds, -LARGEST, LARGEST),
    "b_stop": parse_truth,
}
_CLOSURES = {"c_edge": _COUNT, "c_begin": _SECONDS, "c_end": _SECONDS}
"""Our own arrays, which may be left out."""
_KEYS = ("e_name", "t_routes", *_TRAINS, *_ROUTES, *_BLOCKS, *_CLOSURES)


def recognises(path: Path) -> bool:
    if path.suffix.casefold() == ".dzn":
        return declared_problem(path) is None or _has_routes(path)
    return _has_routes(path)


def _has_routes(path: Path) -> bool:
    try:
        return (
            path.is_file() and re.search(r"^[^\S\n]*t_routes\s*=", read_text(path), re.MULTILINE) is not None
        )
    except (InputError, OSError):
        return False


def read_instance(source: Source, reading: Reading) -> Instance:
    """From a file, or from plain data under the same names."""
    disruptions = Disruptions(reading.overrides)
    faults = [Fault("a .dzn instance has no parameters", f"instance.{key}") for key in disruptions.others]
    faults += [
        Fault(f"{name} is no objective of a .dzn instance", "objective", fix="Use makespan or end_sum")
        for name in reading.objective
        if name not in OBJECTIVES
    ]
    if faults:
        raise InputError(*faults)
    root = read_dzn(source, _KEYS) if isinstance(source, Path) else contents_node(source)
    top = Entry(root.only(_KEYS), "", _KEYS, FaultLog(), None)
    edges, trains, routes, blocks = (
        top.values("e_name", str),
        *(_rows(top, kind) for kind in (_TRAINS, _ROUTES, _BLOCKS)),
    )
    for key, names in (("e_name", edges), ("t_name", [row[0] for row in trains])):
        if len(set(names)) < len(names):
            top.fault(key, f"{key} has a name twice", "Rename one")
    if not all(row[0] for row in trains):
        top.fault("t_name", "t_name has an empty name", "Give each train one")
    sets = top.node("t_routes").value
    own = (
        [top.items("t_routes", node, within(parse_integer, 1, len(routes))) for node in sets]
        if isinstance(sets, tuple)
        else []
    )
    if top.sound and (len(own) != len(trains) or not all(own)):
        top.fault("t_routes", "t_routes needs a set of routes for each train", "Write it as [{1, 2}, {3}]")
    if top.sound and not all(1 <= row[0] <= len(edges) for row in blocks):
        top.fault("b_edge", "b_edge names an edge that e_name does not have", f"Use 1 to {len(edges)}")
    closed = _rows(top, _CLOSURES) if any(map(top.has, _CLOSURES)) else []
    if not all(1 <= edge <= len(edges) and begin < end for edge, begin, end in closed):
        fix = f"Use the edges 1 to {len(edges)}, and let each closure end after it begins"
        top.fault("c_edge", "a closure has no such edge, or takes no time", fix)
    top.log.raise_faults()
    all_blocks = [Block(edges[edge - 1], *rest) for edge, *rest in blocks]
    built = [_route(top, all_blocks, *row) for row in routes]
    top.log.raise_faults()
    found = {
        name: Train(kind, est, tuple(built[n - 1] for n in sorted(set(numbers))))
        for (name, kind, est), numbers in zip(trains, own, strict=True)
    }
    closures = tuple(Closure(edges[edge - 1], begin, end) for edge, begin, end in closed)
    return disrupt(Instance(reading.objective or OBJECTIVES[:1], edges, found, closures), disruptions)


def _rows(top: Entry, columns: Mapping[str, Any]) -> list[tuple[Any, ...]]:
    values = {key: top.values(key, parse) for key, parse in columns.items()}
    first, *others = values
    for key in others:
        if top.sound and len(values[key]) != len(values[first]):
            top.fault(
                key,
                f"{key} has {len(values[key])} values, and {first} has {len(values[first])}",
                "Make them equal",
            )
    return list(zip(*values.values(), strict=False))


def _route(
    top: Entry,
    blocks: list[Block],
    name: str,
    platform: str,
    dwell: int,
    duration: int,
    first: int,
    last: int,
) -> Route:
    own = tuple(blocks[first - 1 : last])
    if not 1 <= first <= last <= len(blocks):
        top.fault(
            "r_block_start", f"the route {name!r} has the blocks {first} to {last}", f"Use 1 to {len(blocks)}"
        )
    elif sum(stop for stop, _ in groupby(block.stop for block in own)) > 1:
        top.fault("b_stop", f"the route {name!r} stops twice", "Its stop blocks must follow each other")
    return Route(name, platform, dwell, duration, own)


def contents(instance: Instance) -> dict[str, Any]:
    """The arrays of the file that the rules use."""
    routes: list[tuple[Any, ...]] = []
    blocks: list[tuple[Any, ...]] = []
    sets = []
    edges = {edge: number for number, edge in enumerate(instance.edges, 1)}
    for train in instance.trains.values():
        sets.append(list(range(len(routes) + 1, len(routes) + len(train.routes) + 1)))
        for route in train.routes:
            routes.append((*route[:4], len(blocks) + 1, len(blocks) + len(route.blocks)))
            blocks += [(edges[block.edge], *block[1:]) for block in route.blocks]
    trains = [(name, train.kind, train.earliest) for name, train in instance.trains.items()]
    tables: list[tuple[Mapping[str, Any], list[Any]]] = [
        (_TRAINS, trains),
        (_ROUTES, routes),
        (_BLOCKS, blocks),
    ]
    if instance.closures:
        tables.append((_CLOSURES, [(edges[edge], begin, end) for edge, begin, end in instance.closures]))
    arrays = {key: [row[at] for row in rows] for columns, rows in tables for at, key in enumerate(columns)}
    return {"e_name": list(instance.edges), "t_routes": sets, **arrays}


def write_instance(instance: Instance, path: Path) -> None:
    def spelled(key: str, value: Any) -> str:
        if key == "t_routes":
            return "{" + ",".join(map(str, value)) + "}"
        if isinstance(value, str):
            return value if key == "t_type" else format_string(value)
        return json.dumps(value)

    arrays = contents(instance).items()
    write_atomically(
        path, "".join(f"{key} = [{', '.join(spelled(key, v) for v in values)}];\n" for key, values in arrays)
    )
    note_format(path, "MiniZinc data", ".dzn")


def read_plan(instance: Instance, path: Path) -> Plan:
    return PLAN.read(path, partial(_orders, instance))


def _orders(instance: Instance, top: Entry) -> Plan:
    orders = {
        name: Order(entry.integer("route", least=1), entry.time("start"), entry.duration("dwell", 0))
        for name, entry in top.named("orders", "train", ("name", *Order._fields)).items()
    }
    refuse_stranger(top, orders, instance.trains, "train")
    top.log.raise_faults()
    return Plan(orders)


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    PLAN.write(path, {"orders": {name: order._asdict() for name, order in plan.orders.items()}})
