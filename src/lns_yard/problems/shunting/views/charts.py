"""The charts and lists of a yard's report."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from lns_yard.core.listings import Time
from lns_yard.core.views import TRAIN, Bar, Colour, Gantt, Layout, Link, Load, Node, Panel, Table, View
from lns_yard.problems.shunting.instance import LEFT, Instance
from lns_yard.problems.shunting.plan import PASSING, Movement
from lns_yard.problems.shunting.trains import formation_of
from lns_yard.problems.shunting.views.lists import moves_for_drivers
from lns_yard.problems.shunting.views.roster import Roster

_KINDS: dict[str, Colour] = {
    "Closed": "dark",
    "Shift": "grey",
    "Parked": "sky",
    "Passing": "purple",
    "Moving": "blue",
    "Waiting": "orange",
    "Cutting or joining": "yellow",
    "Serviced": "green",
}
_NODE_KINDS: dict[Colour, str] = {
    "blue": "Platform",
    "sky": "Track",
    "green": "Track with services",
    "grey": "Points or neck",
}


def view_of(roster: Roster) -> View:
    instance = roster.instance
    layout = roster.instance.layout
    times = [m.times[-1] for m in roster.movements] + [roster.end_of(job) for job in roster.jobs]
    times += instance.times
    begin = min((own.time for own in instance.arrivals.values()), default=0)
    horizon = max(times, default=0) + 600
    bars = [
        Bar(max(a, begin), min(b, horizon), "Closed", None, {"track": name}) for name, a, b in layout.closures
    ]
    bars += (
        Bar(max(c.begin, begin), min(c.end, horizon), "Shift", None, {"crew": n})
        for n, c in instance.crews.items()
    )
    bars += _stay_bars(roster, horizon)
    bars += (bar for m in roster.movements for bar in _movement_bars(roster, m))
    charts = [
        Gantt(
            "track",
            {"Tracks": [*layout.tracks], "Platforms": [*layout.platforms], "Circuits": [*layout.circuits]},
        ),
        Gantt(TRAIN, {"Units": [*instance.units], "Passing trains": [*instance.passing]}),
        Gantt("crew", {"": [*instance.crews]}),
    ]
    panels: list[Panel] = [_load(roster, begin), _moves(roster), *_work_lists(roster)]
    bars = [bar for bar in bars if bar.begin < bar.end]
    return View(horizon, _KINDS, (), bars, charts, layout_of(instance), panels, _NODE_KINDS)


def _movement_bars(roster: Roster, m: Movement) -> Iterator[Bar]:
    """Each hold on a part is a bar, and a wait there cuts it in two."""
    kind = "Passing" if m.kind == PASSING else "Moving"
    note = f"{m.train or 'Yard move'}: {m.origin or m.path[0]} to {m.target or m.path[-1]}"
    for hold in roster.holds[m]:
        spans = []
        begin = max(hold.begin, 0)
        for wait in roster.drives[m].waits:
            if wait.part == hold.part and begin <= wait.begin < hold.end:
                spans += [(begin, wait.begin, kind), (wait.begin, wait.end, "Waiting")]
                begin = wait.end
        spans.append((begin, hold.end, kind))
        for place, train in enumerate(m.units or (m.train,)):
            yield from (Bar(*span, train, {"track": hold.part}, note, place) for span in spans)


def _stay_bars(roster: Roster, horizon: int) -> Iterator[Bar]:
    """The later a train comes, the further out it stands on the side by which it came."""
    numbers = {unit: number for number, unit in enumerate(roster.instance.units)}
    for piece, stays in roster.stays.items():
        for stay, unit in ((stay, unit) for stay in stays for unit in piece):
            side = 0 if stay.came is None else -1 if stay.came.enters == LEFT else 1
            lane = {"track": stay.track}
            place = side * (stay.begin + 1) + numbers[unit] / len(numbers)
            note = f"{roster.instance.units[unit].type}, for {roster.serves.get(unit, 'no departure')}"
            yield Bar(stay.begin, min(stay.end, horizon), "Parked", unit, lane, note, place)
            for span in ((stay.cut_from, stay.cut_until), (stay.joined_from, stay.joined_until)):
                yield Bar(
                    span[0], min(span[1], stay.end, horizon), "Cutting or joining", unit, lane, "", place
                )
            for job in stay.jobs:
                lanes = lane | (
                    {"crew": job.crew} if unit == piece[0] and job.crew in roster.instance.crews else {}
                )
                yield Bar(
                    job.start,
                    roster.end_of(job),
                    "Serviced",
                    unit,
                    lanes,
                    f"{job.operation} by {job.crew}",
                    place,
                )


def _load(roster: Roster, begin: int) -> Load:
    instance = roster.instance
    changes = sorted(
        change
        for piece, stays in roster.stays.items()
        for metres in [formation_of(instance, piece).centimetres / 100]
        for stay in stays
        for change in ((stay.begin, metres), *([(stay.end, -metres)] if stay.went else []))
    )
    levels = zip((time for time, _ in changes), accumulate(step for _, step in changes), strict=True)
    room = sum(track.length for track in instance.layout.tracks.values())
    return Load(
        "Trains on the tracks",
        "m",
        [(begin, 0), *((time, round(level, 2)) for time, level in levels)],
        [(begin, room)],
    )


def _moves(roster: Roster) -> Table:
    title, header, rows = moves_for_drivers(roster)
    clock = roster.instance.clock
    return Table(
        title, header, [[clock(c.seconds) if isinstance(c, Time) else str(c) for c in row] for row in rows]
    )


def _work_lists(roster: Roster) -> Iterator[Table]:
    for crew in roster.instance.crews:
        rows = [
            [
                roster.instance.clock(job.start),
                roster.instance.clock(roster.end_of(job)),
                job.operation,
                " + ".join(job.units),
                job.track,
            ]
            for job in roster.jobs
            if job.crew == crew
        ]
        if rows:
            yield Table(f"Work list: {crew}", ["Start", "End", "Operation", "Units", "Track"], rows)


def layout_of(instance: Instance) -> Layout:
    layout = instance.layout
    links = dict.fromkeys(instance.layout.links)
    for path in layout.paths:
        chain = [
            *([path.origin] if path.leaves else []),
            *path.parts,
            *([path.target] if path.enters else []),
        ]
        for at, pair in enumerate(pairwise(chain)):
            is_leftward = path.leaves == LEFT if at == 0 else path.enters != LEFT
            if pair[::-1] not in links and pair not in links:
                links[pair[::-1] if is_leftward else pair] = None
    nodes = [
        Node(name, "green" if own.operations else "sky", ", ".join((f"{own.length:g} m", *own.operations)))
        for name, own in layout.tracks.items()
    ]
    nodes += (Node(name, "blue", "platform") for name in layout.platforms)
    nodes += (
        Node(n, "grey", "circuit" if own.reversal is None else "neck", True)
        for n, own in layout.circuits.items()
    )
    return Layout("track", nodes, [Link(*pair) for pair in links])
