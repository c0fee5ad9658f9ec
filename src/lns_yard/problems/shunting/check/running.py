"""C5: each movement's path and times."""

import math
from collections import Counter
from itertools import pairwise

from lns_yard.problems.shunting.check.inquiry import Inquiry, Running, names, title
from lns_yard.problems.shunting.instance import LEFT, RIGHT
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, YARD, Movement


class _BadPathError(Exception):
    pass


def check_movements(q: Inquiry) -> None:
    links = set(q.instance.layout.links)
    made = Counter[tuple[str, str | None]]()
    for m in q.plan.movements:
        made[m.kind, m.train] += 1
        if fault := _misfit(q, m) or (m.kind != YARD and made[m.kind, m.train] > 1 and "is listed twice"):
            q.violation("continuity", f"{title(m)} {fault}", names(m), time=m.times[0])
            continue
        q.movements.append(m)
        try:
            running = _passing_runs(q, m) if m.kind == PASSING else _shunting_runs(q, m, links)
        except _BadPathError as error:
            q.violation("path", f"{title(m)} {error}", names(m), m.origin or m.target, m.times[0])
            continue
        q.running[m] = running
        _check_times(q, m, running.runs)
    for name in q.instance.passing:
        if not made[PASSING, name]:
            q.violation("continuity", f"the passing train {name} does not run", [name])


def _misfit(q: Inquiry, m: Movement) -> str | None:
    instance = q.instance
    name = m.train or ""
    for track, end, needed in (
        (m.origin, m.leaves, m.kind in (YARD, DEPARTURE)),
        (m.target, m.enters, m.kind in (YARD, ARRIVAL)),
    ):
        if (track not in instance.layout.tracks or end is None) if needed else (track or end):
            return f"does not have the tracks and ends that its kind, {m.kind}, needs"
    if m.kind == PASSING:
        return None if name in instance.passing and not m.units else "is no passing train"
    if m.kind == YARD:
        return None if m.units and q.piece_of.get(m.units[0]) == m.units else "does not move one piece"
    if m.kind == ARRIVAL:
        arrival = instance.arrivals.get(name)
        is_right = arrival is not None and (arrival.units, arrival.platform) == (m.units, m.path[0])
    else:
        is_served = name in q.served and q.plan.departures[name] == m.units
        is_right = is_served and instance.departures[name].platform == m.path[-1]
    return None if is_right else f"does not have the units and the platform of such a {m.kind}"


def _passing_runs(q: Inquiry, m: Movement) -> Running:
    layout = q.instance.layout
    train = q.instance.passing[m.train or ""]
    if all(layout.routes[route] != m.path for route in train.routes):
        raise _BadPathError("takes none of its routes")
    runs = [layout.parts[name].passing_run for name in m.path]
    stops = [at for at, name in enumerate(m.path) if name in layout.platforms][:1]
    return Running([run + (train.dwell if at in stops else 0) for at, run in enumerate(runs)], [], stops)


def _shunting_runs(q: Inquiry, m: Movement, links: set[tuple[str, str]]) -> Running:
    instance = q.instance
    layout = q.instance.layout
    whole = (m.origin or m.path[0], m.leaves, m.path, m.target or m.path[-1], m.enters)
    listed = next((path for path in layout.paths if path[:5] == whole), None)
    turns = [] if listed else _walk(q, m, links)
    if (m.origin and m.leaves not in layout.tracks[m.origin].exit) or (
        m.target and m.enters not in layout.tracks[m.target].entry
    ):
        raise _BadPathError("uses a track's end in a way that it does not allow")
    types = [instance.units[unit].type for unit in m.units]
    for name in (*m.path, m.target or m.path[-1]):
        admitted = layout.tracks[name].types if name in layout.tracks else layout.parts[name].types
        if admitted is not None and not set(types).issubset(admitted):
            raise _BadPathError(f"has a type that {name} does not admit")
    runs = list(listed.runs) if listed and listed.runs else [layout.parts[name].run for name in m.path]
    runs[0] += layout.parts[m.origin].run if m.origin else 0
    runs[-1] += layout.parts[m.target].run if m.target else 0
    pace = max(instance.types[kind].pace for kind in types)
    runs = [math.ceil(round(run * pace, 6)) for run in runs]
    for at in turns:
        runs[at] += (layout.parts[m.path[at]].reversal or 0) + q.reversal(m.units)
    platform = {ARRIVAL: [0], DEPARTURE: [len(runs) - 1]}.get(m.kind, [])
    for at in platform:
        runs[at] += instance.parameters.dwell
    if m.kind == ARRIVAL:
        runs[0] += instance.parameters.start_up
    return Running(runs, turns, turns + platform)


def _walk(q: Inquiry, m: Movement, links: set[tuple[str, str]]) -> list[int]:
    """Follow the links, and give the positions at which the train reverses."""
    layout = q.instance.layout
    chain = [name for name in (m.origin, *m.path, m.target) if name is not None]
    headings = []
    for here, onward in pairwise(chain):
        if (here, onward) not in links and (onward, here) not in links:
            raise _BadPathError(f"goes from {here} to {onward}, which are not linked")
        headings.append(RIGHT if (here, onward) in links else LEFT)
    if m.leaves not in (None, headings[0]) or m.enters == headings[-1]:
        raise _BadPathError("does not use the ends that it names")
    turns = []
    for at, name in enumerate(chain[1:-1], 1):
        own = layout.parts[name]
        around = (chain[at - 1], chain[at + 1])
        if headings[at] != headings[at - 1]:
            if own.reversal is None or q.length(m.units) > (own.length or math.inf) + 1e-6:
                raise _BadPathError(f"cannot reverse on {name}")
            turns.append(at - int(m.origin is not None))
        elif name in layout.tracks and not layout.tracks[name].passable:
            raise _BadPathError(f"may not run through {name}")
        elif own.pairs and (around if headings[at] == RIGHT else around[::-1]) not in own.pairs:
            raise _BadPathError(f"turns off at the crossing {name}")
    if q.instance.rules != "lenient":
        if len(turns) > q.instance.parameters.max_reversals:
            raise _BadPathError("reverses too often")
        if chain[0] in chain[1:]:
            raise _BadPathError(f"comes back to {chain[0]}")
        is_over_platform = m.kind == YARD and any(name in layout.platforms for name in m.path)
        if is_over_platform and not q.instance.parameters.over_platforms:
            raise _BadPathError("is a yard move over a platform")
    return turns


def _check_times(q: Inquiry, m: Movement, runs: list[int]) -> None:
    instance = q.instance
    name = m.train or ""
    for part, run, (begin, end) in zip(m.path, runs, pairwise(m.times), strict=True):
        if end - begin < run:
            q.violation(
                "running", f"{title(m)} takes {end - begin} s of {run} s on {part}", names(m), part, begin
            )
    if m.kind == DEPARTURE and m.times[-1] < instance.departures[name].time:
        q.violation("running", f"{name} leaves its platform early", m.units, m.path[-1], m.times[-1])
    if m.kind in (ARRIVAL, PASSING):
        earliest = instance.arrivals[name].time if m.kind == ARRIVAL else instance.passing[name].entry
        if m.times[0] < earliest:
            q.violation("running", f"{name} comes early", names(m), m.path[0], m.times[0])
    at = 0 if m.kind == ARRIVAL else len(m.path) - 1
    if q.platform_wait(m) and not instance.layout.parts[m.path[at]].parking:
        message = f"{name} waits {q.platform_wait(m)} s on {m.path[at]}, which is not for parking,"
        q.violation("running", message, m.units, m.path[at], m.times[at])
