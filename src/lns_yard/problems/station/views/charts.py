"""The charts of a station's report."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from lns_yard.core.formatting import span
from lns_yard.core.views import TRAIN, Bar, Colour, Columns, Gantt, Layout, Link, Node, Panel, Table, View
from lns_yard.problems.station.demands import busy_sections
from lns_yard.problems.station.instance import EXTERNAL, INTERNAL, PLATFORM, Instance
from lns_yard.problems.station.views.roster import Roster

_KINDS: dict[str, Colour] = {
    "Closed": "grey",
    "At the platform": "sky",
    "Commercial": "blue",
    "Technical": "orange",
}
_NODE_KINDS: dict[Colour, str] = {
    "blue": "Platform",
    "grey": "Internal section",
    "green": "External section",
    "orange": "Connector",
}
_HEADINGS = {PLATFORM: "Platforms", INTERNAL: "Internal", EXTERNAL: "External"}


def view_of(roster: Roster) -> View:
    instance = roster.instance
    bars = list(_bars(roster))
    sections = {
        text: [n for n, s in instance.sections.items() if s.kind == kind] for kind, text in _HEADINGS.items()
    }
    connectors = {"Connectors": instance.connectors}
    trains = {"": sorted(roster.placements, key=lambda name: instance.trains[name].time)}
    charts = [
        Gantt("section", sections),
        Gantt("connector", connectors),
        Gantt(TRAIN, trains),
        Gantt("resource", sections | connectors),
    ]
    horizon = max((bar.end for bar in bars), default=1)
    panels = list(_panels(roster))
    return View(horizon, _KINDS, ["Technical"], bars, charts, layout_of(instance), panels, _NODE_KINDS)


def _bars(roster: Roster) -> Iterator[Bar]:
    instance = roster.instance

    def lanes(resource: str) -> dict[str, str]:
        return {"section" if resource in instance.sections else "connector": resource, "resource": resource}

    for resource, begin, end in instance.closures:
        yield Bar(begin, end, "Closed", None, lanes(resource))
    for train, at, resource, begin, end in roster.holdings():
        kind = "At the platform"
        if at >= 0:
            kind = "Technical" if instance.trains[train].movements[at].technical else "Commercial"
        yield Bar(begin, end, kind, train, lanes(resource))


def _panels(roster: Roster) -> Iterator[Panel]:
    routes = (route for placement in roster.placements.values() for route in placement.routes)
    uses = Counter(section for route in routes for section in busy_sections(roster.instance, route))
    busiest = dict(uses.most_common(30))
    yield Columns("The busiest sections", "movements", list(busiest), {"Movements": list(busiest.values())})
    cells: list[list[str | float]] = [
        [
            *(row["train"], row["movement"], row["platform"] or ""),
            "" if row["published"] is None else roster.instance.clock(row["published"]),
            *(row["clock"], _signed(row["lateness"]), span(row["waited"]) if row["waited"] else ""),
        ]
        for row in roster.rows()
        if row["lateness"] or row["waited"]
    ]
    if cells:
        header = ["Train", "Movement", "Platform", "Due", "Planned", "Deviation", "Waits on the way"]
        yield Table("Deviations and waits", header, cells)


def _signed(lateness: int) -> str:
    if not lateness:
        return "on time"
    return f"+{span(lateness)} late" if lateness > 0 else f"\u2212{span(-lateness)} early"


def layout_of(instance: Instance) -> Layout:
    """A doublet's sections lie on opposite sides of its connector, and so do a section's two ends."""
    beyond: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    ends: dict[str, dict[str, None]] = defaultdict(dict)
    for origin, connector, target in instance.doublets:
        beyond[origin, connector].append((target, connector))
        beyond[target, connector].append((origin, connector))
        ends[origin][connector] = ends[target][connector] = None
    is_left: dict[tuple[str, str], bool] = {}
    for first in beyond:
        reached = [first] if first not in is_left else []
        is_left.setdefault(first, True)
        for section, connector in reached:
            for other in (
                *beyond[section, connector],
                *((section, end) for end in ends[section] if end != connector),
            ):
                if other not in is_left:
                    is_left[other] = not is_left[section, connector]
                    reached.append(other)
    colours: dict[str, Colour] = {PLATFORM: "blue", INTERNAL: "grey", EXTERNAL: "green"}
    nodes = [Node(name, colours[s.kind], s.kind, s.kind != PLATFORM) for name, s in instance.sections.items()]
    nodes += [Node(name, "orange", "connector", True) for name in instance.connectors]
    return Layout(
        "resource", nodes, [Link(*(pair if left else pair[::-1])) for pair, left in is_left.items()]
    )
