"""What every Instance must satisfy, whether it was read from files or built in code."""

import re
from collections.abc import Collection, Iterator, Mapping
from numbers import Integral, Real
from typing import NamedTuple

from lns_yard.files.faults import FaultLog, Hint, Place, shown
from lns_yard.files.sheets import tidy
from lns_yard.files.times import DAY, format_duration
from lns_yard.problems.roadef.instance import Arrival, Departure, Gate, Instance, Resource, ResourceKind

MAX_DAYS = 1_000
MAX_DURATION = 100_000 * 3600
MAX_NUMBER = 1e9
MAX_COUNT = 1_000_000
MAX_GATE = 10_000
MAX_NAME_LENGTH = 200

Subject = tuple[str, str]
"""A kind of thing and its name, such as ("arrival", "Arr1"). Readers know where each is declared."""


class Flaw(NamedTuple):
    """A broken invariant. `message` continues a sentence that starts with the subject."""

    subject: Subject
    message: str
    fix: str
    other: Subject | None = None
    """What the subject clashes with."""
    hint: Hint | None = None


class Range(NamedTuple):
    """The values that a quantity may take."""

    low: float
    high: float
    whole: bool = False
    seconds: bool = False


DURATION = Range(0, MAX_DURATION, whole=True, seconds=True)
CROSSING = Range(0, 1_000 * 3600, whole=True, seconds=True)  # summed along a path, in 32 bits
NUMBER = Range(0, MAX_NUMBER)
LENGTH = Range(0.001, 100_000)
COUNT = Range(0, MAX_COUNT, whole=True)

PARAMETERS: Mapping[str, tuple[str, Range]] = {
    "junTime": ("junction_time", DURATION),
    "disjTime": ("disjunction_time", DURATION),
    "revTime": ("reversal_time", DURATION),
    "minAsbTime": ("min_assembled_time", DURATION),
    "junCost": ("junction_cost", NUMBER),
    "disjCost": ("disjunction_cost", NUMBER),
    "remDCost": ("dbm_cost", NUMBER),
    "remTCost": ("tbm_cost", NUMBER),
    "platAsgCost": ("platform_cost", NUMBER),
    "dwellCost": ("dwell_cost", NUMBER),
    "reuseCost": ("reuse_cost", NUMBER),
    "minResTime": ("min_resource_time", DURATION),
    "maxDwellTime": ("max_dwell_time", DURATION),
    "nbDays": ("days", Range(1, MAX_DAYS, whole=True)),
    "maxMaint": ("max_maintenances_per_day", COUNT),
    "uncovCost": ("uncovered_cost", NUMBER),
}
"""The field and range of each parameter, by its name in the challenge."""

_TRACKS = (ResourceKind.PLATFORM, ResourceKind.SINGLE_TRACK, ResourceKind.FACILITY)
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def validate(instance: Instance) -> None:
    """Raises InputError with every invariant that the instance breaks."""
    log = FaultLog()
    report_flaws(instance, {}, log)
    log.raise_faults()


def report_flaws(instance: Instance, places: Mapping[Subject, Place], log: FaultLog) -> None:
    """Notes each broken invariant in `log`, at the place where its subject is declared."""
    # A clash with a value that could not be read, and was stood in for, would be a false alarm.
    unread = {subject for subject, place in places.items() if log.has(place)}
    for flaw in _flaws(instance):
        if flaw.other and not unread.isdisjoint((flaw.subject, flaw.other)):
            continue
        kind, name = flaw.subject
        place = places.get(flaw.subject, Place())
        elsewhere = places.get(flaw.other) if flaw.other and flaw.other != flaw.subject else None
        message = f"{kind} {shown(name)} {flaw.message}" + (f" (see {elsewhere})" if elsewhere else "")
        log.add(place, message, flaw.fix, hint=flaw.hint)


def _flaws(instance: Instance) -> Iterator[Flaw]:
    for name, (field, allowed) in PARAMETERS.items():
        yield from _ranges(("parameter", name), allowed, value=getattr(instance.parameters, field))
    yield from _names(instance)
    yield from _categories(instance)
    for resource in instance.resources.values():
        yield from _resource(instance, resource)
        yield from _gates(instance, resource)
    yield from _events(instance)
    yield from _trains(instance)
    yield from _links(instance)
    yield from _joints("arrival", instance.joint_arrivals, instance.arrivals)
    yield from _joints("departure", instance.joint_departures, instance.departures)
    for arrival, departure in instance.reuses.items():
        yield from _known(("reuse of", arrival), "arrival", [arrival], instance.arrivals)
        yield from _known(("reuse of", arrival), "departure", [departure], instance.departures)
    yield from _closures(instance)
    yield from _imposed_moves(instance)


def _ranges(subject: Subject, allowed: Range, **values: object) -> Iterator[Flaw]:
    for field, value in values.items():
        # The built-in types come first, as testing against the abstract ones is slow.
        if not isinstance(value, (int, Integral) if allowed.whole else (int, float, Real)):
            kind = "a whole number" if allowed.whole else "a number"
            yield Flaw(subject, f"has {field} {shown(value)}", f"Give {kind}")
        elif not allowed.low <= value <= allowed.high:  # type: ignore[operator]
            low, high, found = (
                format_duration(int(number)) if allowed.seconds else f"{number:.12g}"  # type: ignore[arg-type]
                for number in (allowed.low, allowed.high, value)
            )
            yield Flaw(subject, f"has {field} {found}", f"Give a value from {low} to {high}")


def _known(subject: Subject, kind: str, names: Collection[str], known: Collection[str]) -> Iterator[Flaw]:
    # An empty name may stand in for a cell that is reported already, so it clashes with its own subject.
    for name in sorted({name for name in names if name not in known}):
        other = None if name else subject
        message = f"names the unknown {kind} {shown(name)}"
        yield Flaw(subject, message, f"Declare the {kind}, or correct the name", other, Hint(name, known))


def _names(instance: Instance) -> Iterator[Flaw]:
    keyed = (
        ("category", instance.categories),
        ("resource", instance.resources),
        ("arrival", instance.arrivals),
        ("departure", instance.departures),
        ("train", instance.initial_trains),
    )
    for kind, things in keyed:
        for key, thing in things.items():
            yield from _spelling((kind, key), thing.name)
            if key != thing.name:
                yield Flaw((kind, key), f"is the key of {shown(thing.name)}", "Key each by its own name")
    for name in filter(instance.arrivals.__contains__, instance.departures):
        yield Flaw(("departure", name), "has an arrival's name", "Rename one", ("arrival", name))
    for name in (*instance.joint_arrivals, *instance.joint_departures):
        yield from _spelling(("joint", name), name)
    for name in filter(instance.joint_arrivals.__contains__, instance.joint_departures):
        yield Flaw(("joint", name), "has both arrivals and departures", "Make it two joints")


def _spelling(subject: Subject, name: str) -> Iterator[Flaw]:
    """Names must come back from a file as they were written."""
    if not name:
        yield Flaw(subject, "lacks a name", "Give it one", subject)
    elif len(name) > MAX_NAME_LENGTH or name != tidy(name) or _CONTROL.search(name):
        fix = f"Use up to {MAX_NAME_LENGTH} characters, NFC accents, no control characters or outer spaces"
        yield Flaw(subject, f"uses the name {shown(name)}, which a file cannot hold", fix)


def _categories(instance: Instance) -> Iterator[Flaw]:
    for name, category in instance.categories.items():
        subject = ("category", name)
        yield from _spelling(subject, category.group)
        yield from _ranges(subject, LENGTH, length=category.length)
        yield from _ranges(subject, NUMBER, maxDBM=category.max_dbm)
        times = {"maintTimeD": category.maintenance_time_d, "maintTimeT": category.maintenance_time_t}
        yield from _ranges(subject, DURATION, maxTBM=category.max_tbm, **times)


def _resource(instance: Instance, resource: Resource) -> Iterator[Flaw]:
    subject = ("resource", resource.name)
    kind = resource.kind
    yield from _known(subject, "category", resource.categories, instance.categories)
    yield from _ranges(subject, CROSSING, trTime=resource.travel_time, hwTime=resource.headway)
    if kind in _TRACKS:
        yield from _ranges(subject, NUMBER, length=resource.length)
    if kind in (ResourceKind.SINGLE_TRACK, ResourceKind.YARD):
        yield from _ranges(subject, COUNT, capa=resource.capacity)
    if kind == ResourceKind.FACILITY and resource.maintenance not in ("D", "T"):
        yield Flaw(subject, f"has the type {shown(resource.maintenance)}", "Give D or T")
    if not resource.parking and kind in (ResourceKind.PLATFORM, ResourceKind.TRACK_GROUP):
        yield Flaw(subject, f"bars parking, which has no meaning for a {kind}", "Leave it True")
    surplus = {
        "length": resource.length is not None and kind not in _TRACKS,
        "capacity": resource.capacity is not None
        and kind not in (ResourceKind.SINGLE_TRACK, ResourceKind.YARD),
        "maintenance": resource.maintenance is not None and kind != ResourceKind.FACILITY,
    }
    for field in filter(surplus.__getitem__, surplus):
        yield Flaw(subject, f"has a {field}, which a {kind} cannot have", "Leave it None")


def gate_subject(resource: str, gate: Gate) -> Subject:
    """How a gate is named in flaws."""
    return "gate", f"{resource} {gate}"


def _gate_number(subject: Subject, gate: Gate) -> Iterator[Flaw]:
    yield from _ranges(subject, Range(1, MAX_GATE, whole=True), index=gate.number)
    if gate.side not in ("A", "B"):
        yield Flaw(subject, f"has the side {shown(gate.side)}", "Give A or B")


def _gates(instance: Instance, resource: Resource) -> Iterator[Flaw]:
    first_on_side: dict[str, Gate] = {}
    for gate, target in resource.gates.items():
        subject = gate_subject(resource.name, gate)
        yield from _gate_number(subject, gate)
        if (first := first_on_side.setdefault(gate.side, gate)) != gate and resource.kind in _TRACKS:
            message = f"is a second gate on one side of a {resource.kind}"
            yield Flaw(subject, message, "Put a track group in between", gate_subject(resource.name, first))
        if target is None:
            continue
        name, far_gate = target
        yield from _known(subject, "resource", [name], instance.resources)
        if name == resource.name:
            yield Flaw(subject, "leads to its own resource", "Correct the neighbour")
        elif name in instance.resources and instance.resources[name].gates.get(far_gate) != (
            resource.name,
            gate,
        ):
            message = f"leads to {shown(f'{name} {far_gate}')}, which does not lead back"
            yield Flaw(subject, message, "Make the two gates name each other", gate_subject(name, far_gate))


def _names_of(instance: Instance, *kinds: ResourceKind) -> dict[str, None]:
    return {name: None for name, resource in instance.resources.items() if resource.kind in kinds}


def _events(instance: Instance) -> Iterator[Flaw]:
    platforms = _names_of(instance, ResourceKind.PLATFORM)
    track_groups = _names_of(instance, ResourceKind.TRACK_GROUP)
    days = instance.parameters.days
    end = days * DAY if isinstance(days, Integral) and days >= 1 else MAX_DAYS * DAY
    events: list[Arrival | Departure] = [*instance.arrivals.values(), *instance.departures.values()]
    for event in events:
        subject = ("arrival" if isinstance(event, Arrival) else "departure", event.name)
        yield from _time(instance, subject, event.time, end)
        yield from _ranges(
            subject, DURATION, idealDwell=event.ideal_dwell, maxDwell=event.max_dwell, TBM=event.tbm
        )
        yield from _ranges(subject, NUMBER, DBM=event.dbm)
        if not event.sequence:
            yield Flaw(subject, "has an empty sequence", "Give the track groups that it crosses", subject)
        yield from _known(subject, "track group", event.sequence, track_groups)
        yield from _known(subject, "platform", event.preferred_platforms, platforms)
        categories = [event.category] if isinstance(event, Arrival) else event.categories
        yield from _known(subject, "category", categories, instance.categories)


def _time(instance: Instance, subject: Subject, time: int, end: int = (MAX_DAYS + 1) * DAY) -> Iterator[Flaw]:
    if not isinstance(time, (int, Integral)):
        yield Flaw(subject, f"has the time {shown(time)}", "Give whole seconds")
    elif not 0 <= time < end:
        fix = "Correct the day, or raise nbDays" if time > 0 else "The first day is d1"
        yield Flaw(subject, f"has the time {instance.clock(time)}, outside the horizon", fix, subject)


def _trains(instance: Instance) -> Iterator[Flaw]:
    stopping_places = _names_of(instance, *_TRACKS, ResourceKind.YARD)
    for name, train in instance.initial_trains.items():
        subject = ("train", name)
        yield from _known(subject, "category", [train.category], instance.categories)
        yield from _known(subject, "track or yard", [train.resource], stopping_places)
        yield from _ranges(subject, NUMBER, DBM=train.dbm)
        yield from _ranges(subject, DURATION, TBM=train.tbm)
    owners: dict[str, Subject] = {name: ("train", name) for name in instance.initial_trains}
    for name, arrival in instance.arrivals.items():
        subject = ("arrival", name)
        yield from _spelling(subject, arrival.train)
        if (first := owners.setdefault(arrival.train, subject)) != subject:
            message = f"brings the train {shown(arrival.train)}, which is declared twice"
            yield Flaw(subject, message, "Give every visit of a unit its own train name", first)
    for name, subject in owners.items():
        if "+" in name:
            message = f'has a "+" in the train name {shown(name)}; plans put it between coupled trains'
            yield Flaw(subject, message, "Rename the train")


def _links(instance: Instance) -> Iterator[Flaw]:
    """Links that all point back in time cannot form a cycle."""
    returns: dict[str, str] = {}
    for name, arrival in instance.arrivals.items():
        subject = ("arrival", name)
        link = arrival.linked_departure
        if link is None:
            continue
        yield from _known(subject, "departure", [link], instance.departures)
        if link in instance.departures and (time := instance.departures[link].time) >= arrival.time:
            message = f"is linked to {shown(link)}, which only leaves at {instance.clock(time)}"
            yield Flaw(subject, message, "Link it to an earlier departure", ("departure", link))
        if (first := returns.setdefault(link, name)) != name:
            message = f"is linked to {shown(link)}, and so is {shown(first)}"
            yield Flaw(subject, message, "A unit returns once: remove one link", ("arrival", first))


def _joints(
    kind: str, joints: Mapping[str, tuple[str, ...]], events: Mapping[str, Arrival | Departure]
) -> Iterator[Flaw]:
    listed = {(joint, member) for joint, members in joints.items() for member in members}
    for name, event in events.items():
        if event.joint is not None and (event.joint, name) not in listed:
            message = f"is in the joint {shown(event.joint)}, which does not list it"
            yield Flaw(
                (kind, name), message, "Add it to the joint's members (jointArrDep), or clear its joint"
            )
    for joint, members in joints.items():
        subject = ("joint", joint)
        yield from _known(subject, kind, members, events)
        if len(members) < 2 or len(set(members)) < len(members):
            yield Flaw(subject, "does not list two or more members, each once", "Correct its members")
        present = [events[name] for name in members if name in events]
        for event in present:
            if event.joint != joint:
                message = f"is listed in the joint {shown(joint)}, but does not name it"
                yield Flaw((kind, event.name), message, "Correct its joint", subject)
            if (event.time, event.sequence) != (present[0].time, present[0].sequence):
                what = "time" if event.time != present[0].time else "sequence"
                message = f"is coupled to {shown(present[0].name)}, but has another {what}"
                yield Flaw((kind, event.name), message, f"Give both the same {what}", (kind, present[0].name))


def _closures(instance: Instance) -> Iterator[Flaw]:
    stopping_places = _names_of(instance, *_TRACKS, ResourceKind.YARD)
    for number, closure in enumerate(instance.closures, 1):
        subject = ("closure", str(number))
        yield from _known(subject, "track or yard", [closure.resource], stopping_places)
        yield from _time(instance, subject, closure.begin)
        yield from _time(instance, subject, closure.end)
        yield from _ranges(subject, COUNT, nb=closure.places)
        if closure.end <= closure.begin:
            message = f"ends at {instance.clock(closure.end)}, which is not after its beginning"
            yield Flaw(subject, message, "Check the day of its end")


def _imposed_moves(instance: Instance) -> Iterator[Flaw]:
    """The gates need not be declared: their numbers alone say which paths the move crosses."""
    track_groups = _names_of(instance, ResourceKind.TRACK_GROUP)
    for number, move in enumerate(instance.imposed_moves, 1):
        subject = ("imposed move", str(number))
        yield from _known(subject, "track group", [move.resource], track_groups)
        yield from _time(instance, subject, move.time)
        yield from _gate_number(subject, move.origin)
        yield from _gate_number(subject, move.destination)
        if move.origin.side == move.destination.side:
            message = f"goes from {move.origin} to {move.destination}, on one side"
            yield Flaw(subject, message, "A move crosses a track group from A to B or from B to A")
