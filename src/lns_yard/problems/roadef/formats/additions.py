"""The settings `instance.add.NAME`: one more track or train for a what-if, as a copy of one that exists."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from lns_yard.files.bare_times import TimeParser
from lns_yard.files.dates import Calendar
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog, Place, shown
from lns_yard.files.tables import plain_name
from lns_yard.files.yaml_file import Node
from lns_yard.problems.roadef.instance import Gate, Instance, Resource, ResourceKind, Side
from lns_yard.problems.roadef.invariants import Subject, report_flaws

ADD = "add"
LIKE, AT = _KEYS = ("like", "at")


def is_addition(key: str) -> bool:
    return plain_name(key.partition(".")[0]) == ADD


def with_additions(instance: Instance, overrides: Mapping[str, str]) -> Instance:
    """The result is an ordinary instance, which the challenge's tables can hold."""
    log = FaultLog()
    places: dict[Subject, Place] = {}
    for name, entry in _entries(overrides, Calendar(instance.start_date), log).items():
        instance = _with_addition(instance, name, entry)
        places |= {(kind, name): entry.place for kind in ("arrival", "departure")}
    log.raise_faults()
    report_flaws(instance, places, log)
    log.raise_faults()
    return replace(instance, warnings=(*instance.warnings, *log.warnings))


def _entries(overrides: Mapping[str, str], calendar: Calendar, log: FaultLog) -> dict[str, Entry]:
    """`add.NAME` alone stands for `add.NAME.like`."""
    nodes: defaultdict[str, dict[str, Node]] = defaultdict(dict)
    for written, text in overrides.items():
        path = written.partition(".")[2]
        name, _, key = path.rpartition(".") if "." in path else (path, "", LIKE)
        if name:
            nodes[name][key] = Node(text, f"instance.{written}")
        else:
            log.add(Place(f"instance.{written}"), "takes a name too", 'Set "instance.add.NEW=OLD"')
    return {
        name: Entry(
            Node(own, next(iter(own.values())).file), "", _KEYS, log, None, TimeParser(dates=calendar)
        )
        for name, own in nodes.items()
    }


def _with_addition(instance: Instance, name: str, entry: Entry) -> Instance:
    stops = [own.name for own in instance.resources.values() if own.kind is not ResourceKind.TRACK_GROUP]
    calls = [*instance.arrivals, *instance.departures]
    trains = [*instance.initial_trains, *(own.train for own in instance.arrivals.values())]
    joints = [*instance.joint_arrivals, *instance.joint_departures]
    if {name, _train_of(name)} & {*instance.resources, *calls, *trains, *joints}:
        entry.fault(None, f"the name {shown(name)} is taken", "Give what you add a name of its own")
    model = entry.value(LIKE, known([*stops, *calls], "track, yard, arrival or departure"), "")
    if not entry.sound:
        return instance
    if model in calls:
        time = entry.time(AT)
        return _with_call(instance, name, model, time) if entry.sound else instance
    if entry.has(AT):
        entry.fault(AT, f"{shown(model)} is no train, and has no time", "Remove 'at'")
    for other, _ in filter(None, instance.resources[model].gates.values()):
        if instance.resources[other].kind not in (ResourceKind.TRACK_GROUP, ResourceKind.YARD):
            message = f"{shown(model)} leads straight to {shown(other)}, which has no gate to spare"
            entry.fault(LIKE, message, "Copy a track that lies between track groups")
    return _with_resource(instance, name, instance.resources[model]) if entry.sound else instance


def _train_of(arrival: str) -> str:
    return f"Train{arrival}"


def _with_call(instance: Instance, name: str, model: str, time: int) -> Instance:
    """One unit, which belongs to no joint and to no link."""
    if model in instance.departures:
        departure = replace(instance.departures[model], name=name, time=time, joint=None)
        return replace(instance, departures={**instance.departures, name: departure})
    arrival = replace(
        instance.arrivals[model],
        name=name,
        train=_train_of(name),
        time=time,
        joint=None,
        linked_departure=None,
    )
    return replace(instance, arrivals={**instance.arrivals, name: arrival})


def _with_resource(instance: Instance, name: str, model: Resource) -> Instance:
    """It lies next to its model, so its gates come straight after the model's on each neighbour."""
    links: defaultdict[tuple[str, Side], list[tuple[int, Gate]]] = defaultdict(list)
    for gate, target in model.gates.items():
        if target is not None:
            links[target[0], target[1].side].append((target[1].number, gate))

    def moved(resource: str, gate: Gate) -> Gate:
        own = links.get((resource, gate.side))
        return Gate(gate.side, gate.number + len(own)) if own and gate.number > max(own)[0] else gate

    gates = {
        own.name: {moved(own.name, gate): to and (to[0], moved(*to)) for gate, to in own.gates.items()}
        for own in instance.resources.values()
    }
    gates[name] = dict.fromkeys(model.gates)
    for (neighbour, side), own in links.items():
        for number, (_, gate) in enumerate(sorted(own), max(own)[0] + 1):
            gates[name][gate] = neighbour, Gate(side, number)
            gates[neighbour][Gate(side, number)] = name, gate
    resources = {**instance.resources, name: replace(model, name=name)}
    return replace(
        _preferring_too(instance, name, model.name),
        resources={own.name: replace(own, gates=gates[own.name]) for own in resources.values()},
        imposed_moves=tuple(
            replace(m, origin=moved(m.resource, m.origin), destination=moved(m.resource, m.destination))
            for m in instance.imposed_moves
        ),
    )


def _preferring_too(instance: Instance, name: str, model: str) -> Instance:
    def widened(platforms: frozenset[str]) -> frozenset[str]:
        return platforms | {name} if model in platforms else platforms

    arrivals = {
        n: replace(a, preferred_platforms=widened(a.preferred_platforms))
        for n, a in instance.arrivals.items()
    }
    departures = {
        n: replace(d, preferred_platforms=widened(d.preferred_platforms))
        for n, d in instance.departures.items()
    }
    return replace(instance, arrivals=arrivals, departures=departures)
