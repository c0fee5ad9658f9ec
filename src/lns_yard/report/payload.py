"""The rows of a report as the plain data that the page's scripts read."""

from collections.abc import Iterable
from typing import Any

from lns_yard.core.views import TRAIN, Explanation, Gantt, Layout, View
from lns_yard.report.placement import place
from lns_yard.run.documents import omission_document

ABSENT = -1


def view_payload(view: View) -> dict[str, Any]:
    """Bars go by column and name their texts by number, which keeps a week's page small."""
    bars = view.bars
    kinds, trains = _numbered(view.kinds), _numbered(bar.train for bar in bars if bar.train is not None)
    notes = _numbered(bar.note for bar in bars)
    return {
        "horizon": view.horizon,
        "period": view.period,
        "node_kinds": view.node_kinds,
        "kinds": [
            {"name": name, "colour": colour, "dashed": name in view.dashed}
            for name, colour in view.kinds.items()
        ],
        "trains": list(trains),
        "notes": list(notes),
        "bars": {
            "begin": [bar.begin for bar in bars],
            "length": [bar.end - bar.begin for bar in bars],
            "kind": [kinds[bar.kind] for bar in bars],
            "train": [ABSENT if bar.train is None else trains[bar.train] for bar in bars],
            "note": [notes[bar.note] for bar in bars],
            "place": [bar.place for bar in bars],
        },
        "charts": [_chart(view, chart) for chart in view.charts],
        "layout": view.layout and _layout(view.layout),
        "panels": [{"type": type(panel).__name__, **panel._asdict()} for panel in view.panels],
    }


def explanation_payload(explanation: Explanation) -> dict[str, Any]:
    """Mappings go as pairs, to keep their order."""
    return {
        "omissions": [omission_document(omission) for omission in explanation.omissions],
        "itineraries": list(explanation.itineraries.items()),
        "aliases": list(explanation.aliases.items()),
    }


def _chart(view: View, chart: Gantt) -> dict[str, Any]:
    lanes = [{"name": name, "heading": heading} for heading, names in chart.lanes.items() for name in names]
    numbers: dict[str | None, int] = {lane["name"]: number for number, lane in enumerate(lanes)}
    names = (bar.train if chart.key == TRAIN else bar.lanes.get(chart.key) for bar in view.bars)
    return {"key": chart.key, "lanes": lanes, "laneOf": [numbers.get(name, ABSENT) for name in names]}


def _layout(layout: Layout) -> dict[str, Any]:
    return {
        "key": layout.key,
        "nodes": [node._asdict() for node in layout.nodes],
        "links": [link._asdict() for link in layout.links],
        **place(layout)._asdict(),
    }


def _numbered(texts: Iterable[str]) -> dict[str, int]:
    return {text: number for number, text in enumerate(dict.fromkeys(texts))}
