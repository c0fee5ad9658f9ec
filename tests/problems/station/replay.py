"""Drives a plan's trains over the track graph. It knows what a plan means, and none of the station's rules.

A train takes `clear_time` to pass a point, and `run_time` more to pass through a section. A stopping train
may stand anywhere on its platform, so it fills it. What is `shared` stands for any number of lines.
The map ends at the far end of each external section, and where trains meet beyond it is not known.
"""

from collections import defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple


class Visit(NamedTuple):
    """One body on one section. Its head is at the far end from `halts` until `goes_on`."""

    body: str
    begin: int
    end: int
    head_in: int = 0
    halts: int = 0
    goes_on: int = 0
    length: int | None = None
    """In seconds; None if it fills the section."""
    is_reversed: bool = False

    def place(self, time):
        """The part of the section that it covers, from 0 to 1."""
        size = self.halts - self.head_in
        if self.length is None or size == 0:
            return 0, 1
        head = min(time, self.halts) - self.head_in + max(time - self.goes_on, 0)
        low, high = max((head - self.length) / size, 0), min(head / size, 1)
        return (1 - high, 1 - low) if self.is_reversed else (low, high)


class Passage(NamedTuple):
    """One body over one connector."""

    body: str
    begin: int
    end: int
    origin: str
    target: str
    leaves_map: bool
    """Whether the connector is the very edge of the map, because its target is external and has no length."""


def replay(station, plan):
    """The accidents, each as a kind and a text."""
    ends, joints = defaultdict(set), set()
    for origin, connector, target in station.doublets:
        ends[origin].add(connector)
        ends[target].add(connector)
        joints |= {(origin, connector, target), (target, connector, origin)}
    visits, passages, accidents = defaultdict(list), defaultdict(list), []
    for name, schedule in plan.schedules.items():
        if jumps := list(_jumps(station, name, schedule, joints)):
            accidents += [("jump", f"{name} {text}") for text in jumps]
        else:
            _drive(station, name, schedule, ends, visits, passages)
    for place in visits.keys() - station.shared:
        for one, other in combinations(visits[place], 2):
            accidents += [(kind, f"{one.body} and {other.body} in {place}") for kind in _meet(one, other)]
    for place, own in passages.items():
        for one, other in combinations(own, 2):
            overlap = min(one.end, other.end) - max(one.begin, other.begin)
            is_head_on = (one.origin, one.target) == (other.target, other.origin)
            if overlap == 0 and min(one, other, key=lambda passage: passage.begin).leaves_map:
                continue
            if overlap >= 0 and is_head_on and station.shared.isdisjoint((one.origin, one.target)):
                accidents.append(("order", f"{one.body} and {other.body} swap places at {place}"))
            elif overlap > 0 and place not in station.shared:
                accidents.append(("overlap", f"{one.body} and {other.body} on {place}"))
    return accidents


def _jumps(station, name, schedule, joints):
    runs = list(zip(station.trains[name].movements, schedule.runs, strict=True))
    for movement, run in runs:
        path = run.path
        first = schedule.platform if movement.kind == "leave" else movement.via
        last = {"enter": schedule.platform, "leave": movement.via, "cross": movement.to}[movement.kind]
        if (path[0], path[-1]) != (first, last):
            yield f"runs from {path[0]} to {path[-1]}, and not from {first} to {last}"
        if not all(path[at : at + 3] in joints for at in range(0, len(path) - 1, 2)):
            yield "leaves the track"
        if any(one == other for one, other in pairwise(path[1::2])):
            yield "turns round without stopping"
        if any(seconds < 0 for _, seconds in run.waits):
            yield "is in a place before it can have got there"
    arrivals = [run.time for movement, run in runs if movement.kind == "enter"]
    if any(run.time < max(arrivals) for movement, run in runs if movement.kind == "leave"):
        yield "leaves before it is there"


def _drive(station, name, schedule, ends, visits, passages):
    movements, at_platform = station.trains[name].movements, []
    for number, (movement, run) in enumerate(zip(movements, schedule.runs, strict=True)):
        body, sections, connectors = f"{name}/{number + 1}", run.path[::2], run.path[1::2]
        length = station.parameters.clear_time if movement.clear_time is None else movement.clear_time
        runs = [length + station.run_time(movement, section) for section in sections]
        waits = [dict(run.waits).get(section, 0) for section in sections]
        if station.rules == "thesis" and movement.kind == "leave" and number + 1 < len(movements):
            waits[0] = schedule.runs[number + 1].time - run.time - runs[0]
        # When the head enters each section, and leaves the last.
        heads = [run.time - length]
        for seconds, wait in zip(runs, waits, strict=True):
            heads.append(heads[-1] + seconds + wait)
        if movement.kind == "enter":
            heads = [head + run.time - length - heads[-2] for head in heads]
        for at, connector in enumerate(connectors, 1):
            leaves_map = at == len(connectors) and movement.kind != "enter" and runs[at] + waits[at] == length
            passages[connector].append(
                Passage(body, heads[at], heads[at] + length, *sections[at - 1 : at + 1], leaves_map)
            )
        for at, section in enumerate(sections):
            is_first, is_last = at == 0, at == len(connectors)
            begin = heads[at] + length if is_first else heads[at]
            end = heads[at + 1] if is_last else heads[at + 1] + length
            if is_last and movement.kind == "enter":
                at_platform += [begin, run.time]
            elif is_first and movement.kind == "leave":
                at_platform += [run.time, end]
            else:
                low_end = min(ends[section])
                is_reversed = connectors[0] == low_end if is_first else connectors[at - 1] != low_end
                times = heads[at], heads[at] + runs[at], heads[at + 1]
                visits[section].append(Visit(body, begin, end, *times, length, is_reversed))
    if at_platform:
        visits[schedule.platform].append(Visit(name, min(at_platform), max(at_platform)))


def _meet(one, other):
    """Both move evenly between their events, so it is enough to look at those and between them."""
    begin, end = max(one.begin, other.begin), min(one.end, other.end)
    if begin >= end:
        return []
    events = {time for visit in (one, other) for time in (visit.halts, visit.goes_on) if begin < time < end}
    times = sorted({begin, end, *events})
    times += [(before + after) / 2 for before, after in pairwise(times)]
    sides = set()
    for time in times:
        (low, high), (other_low, other_high) = one.place(time), other.place(time)
        sides.add("below" if high <= other_low else "above" if other_high <= low else "on")
    return ["order"] if {"below", "above"} <= sides else ["overlap"] if "on" in sides else []
