"""Drives a plan's units over the track graph. It knows what a plan means, and none of the yard's rules.

Each part is a line with a left and a right end, and holds a row of units. To be lenient, a moving train is a
point, so that it meets another only where both are at one place in one second.
"""

from collections import defaultdict
from itertools import groupby, pairwise
from typing import NamedTuple

OTHER = {"left": "right", "right": "left"}


class Step(NamedTuple):
    """Some units pass from one part to the next. A part of None is the line outside."""

    time: int
    units: tuple
    origin: str | None
    leaves: str | None
    target: str | None
    enters: str | None
    stands: bool
    """Whether they stop or reverse on the target, and so need room there."""


def accidents(instance, plan):
    """Each is a text that begins with "overlap", "order" or "jump"."""
    rows, places, found = defaultdict(list), {}, []
    for arrival in instance.arrivals.values():
        if arrival.track:
            rows[arrival.track] += arrival.units
            places.update(dict.fromkeys(arrival.units, arrival.track))
    steps = []
    for m in sorted(plan.movements, key=lambda m: m.times[0]):
        if list(m.times) != sorted(m.times):
            found.append(f"jump: {m.units or m.train} runs back in time")
        steps += _steps(instance.layout.links, m, found)
    trains, standing = {}, set()
    for time, at_once in groupby(sorted(steps, key=lambda step: step.time), key=lambda step: step.time):
        passed = {}
        for step in at_once:
            for end in ((step.origin, step.leaves), (step.target, step.enters)):
                other = passed.setdefault(end, step.units)
                if end[0] is not None and set(other).isdisjoint(step.units):
                    found.append(f"overlap: {other} and {step.units} are both at {end} at {time}")
            found += _take(rows, places, step)
            trains.update(dict.fromkeys(step.units, step.units))
            standing = standing.union(step.units) if step.stands else standing.difference(step.units)
        found += _crowded(instance, rows, trains, standing, time)
    return found


def _steps(links, m, found):
    units, chain = m.units or (m.train,), [m.origin, *m.path, m.target]
    headings = []
    for pair in pairwise(chain):
        if None not in pair and pair not in links and pair[::-1] not in links:
            found.append(f"jump: {units} goes from {pair[0]} to {pair[1]}")
        headings.append(None if None in pair else "right" if pair in links else "left")
    # To and from the line outside, a train runs straight on.
    headings[0] = headings[0] or headings[1] or "right"
    headings[-1] = headings[-1] or headings[-2]
    if (m.origin and m.leaves != headings[0]) or (m.target and m.enters != OTHER[headings[-1]]):
        found.append(f"jump: {units} does not use the ends that it names")
    for at, (time, heading) in enumerate(zip(m.times, headings, strict=True)):
        stands = at == len(m.path) or headings[at + 1] != heading
        yield Step(time, units, chain[at], heading, chain[at + 1], OTHER[heading], stands)


def _take(rows, places, step):
    units, found = list(step.units), []
    if any(places.get(unit) != step.origin for unit in units):
        found.append(f"jump: {step.units} is not on {step.origin} at {step.time}")
    elif step.origin is not None:
        row = rows[step.origin]
        if (row[: len(units)] if step.leaves == "left" else row[-len(units) :]) != units:
            found.append(f"order: {step.units} passes through {row} on {step.origin} at {step.time}")
    for unit in units:
        if places.get(unit) is not None:
            rows[places[unit]].remove(unit)
        places[unit] = step.target
    if step.target is not None:
        row = rows[step.target]
        row[:] = units + row if step.enters == "left" else row + units
    return found


def _crowded(instance, rows, trains, standing, time):
    for part, row in rows.items():
        if part in instance.layout.tracks:
            kinds = (instance.units[unit].type for unit in row if unit in standing or unit not in trains)
            if sum(instance.types[kind].length for kind in kinds) > instance.layout.tracks[part].length:
                yield f"overlap: {row} do not fit on {part} at {time}"
        elif len({trains[unit] for unit in row}) > 1:
            yield f"overlap: {row} are all on {part} at {time}"
