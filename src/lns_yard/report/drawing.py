"""Draws a track graph as an SVG picture, which needs neither a plan nor a script."""

import html
import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from lns_yard.core.views import Colour, Layout, Node
from lns_yard.files.atomic import write_atomically
from lns_yard.files.file_names import note_format
from lns_yard.report.placement import place

ROW, BOX, GAP, MARGIN = 40, 32, 56, 12
LETTER, SMALL_LETTER = 7.4, 5.6
"""About how wide a character is."""
OUTSIDE = "outside"
_COLOURS: dict[Colour, str] = {
    "blue": "#0072b2",
    "sky": "#56b4e9",
    "green": "#009e73",
    "orange": "#e69f00",
    "purple": "#cc79a7",
    "yellow": "#f0e442",
    "dark": "#33404d",
    "grey": "#7d8794",
}


class _Box(NamedTuple):
    """It fills its column, and `y` is its middle."""

    left: float
    right: float
    y: float


def write_drawing(layout: Layout, title: str, path: Path) -> None:
    """As a page if the name ends in .html."""
    picture = _picture(layout, title)
    if path.suffix.casefold() in (".html", ".htm"):
        picture = f'<!doctype html>\n<meta charset="utf-8">\n<title>{_text(title)}</title>\n{picture}'
    write_atomically(path, picture)
    note_format(path, "an SVG picture", ".svg", ".html", ".htm")


def _picture(layout: Layout, title: str) -> str:
    columns, rows, routes = place(layout, keep_order=True)
    outside = {end for route in routes for end in (route[0], route[-1]) if end >= len(layout.nodes)}
    widths = [0.0] * (max(columns, default=0) + 1)
    for point, column in enumerate(columns):
        if point < len(layout.nodes):
            node = layout.nodes[point]
            widths[column] = max(
                widths[column], 16 + max(LETTER * len(node.name), SMALL_LETTER * len(node.note))
            )
        elif point in outside:
            widths[column] = max(widths[column], LETTER * len(OUTSIDE))
    lefts = list(accumulate((width + GAP for width in widths), initial=MARGIN))
    boxes = [
        _Box(lefts[column], lefts[column] + widths[column], MARGIN + (row + 0.5) * ROW)
        for column, row in zip(columns, rows, strict=True)
    ]
    shapes = [
        _link([boxes[point] for point in route], link.tracks)
        for link, route in zip(layout.links, routes, strict=True)
    ]
    shapes += (_label(OUTSIDE, boxes[point].left + 4, boxes[point].y + 4, 11) for point in sorted(outside))
    shapes += (shape for node, box in zip(layout.nodes, boxes, strict=False) for shape in _node(node, box))
    width, height = lefts[-1] - GAP + MARGIN, 2 * MARGIN + (max(rows, default=0) + 1) * ROW
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'font-family="sans-serif" role="img">\n<title>{_text(title)}</title>\n'
        '<rect width="100%" height="100%" fill="white"/>\n' + "\n".join(shapes) + "\n</svg>\n"
    )


def _link(route: Sequence[_Box], tracks: int) -> str:
    """Level within a column, and bent between two."""
    path = f"M{route[0].right:.1f},{route[0].y:.1f}"
    for last, box in pairwise(route):
        middle = (last.right + box.left) / 2
        path += (
            f"H{last.right:.1f}C{middle:.1f},{last.y:.1f} {middle:.1f},{box.y:.1f} {box.left:.1f},{box.y:.1f}"
        )
    return f'<path d="{path}" fill="none" stroke="#5a6776" stroke-width="{1.2 * math.sqrt(tracks):.1f}"/>'


def _node(node: Node, box: _Box) -> Iterator[str]:
    colour = _COLOURS[node.colour]
    yield (
        f'<rect x="{box.left:.1f}" y="{box.y - BOX / 2:.1f}" width="{box.right - box.left:.1f}" '
        f'height="{BOX}" rx="{14 if node.passage else 3}" fill="{colour}" '
        f'fill-opacity="0.14" stroke="{colour}"/>'
    )
    yield _label(node.name, box.left + 8, box.y - 2, 12.5)
    yield _label(node.note, box.left + 8, box.y + 11, 10)


def _label(text: str, x: float, y: float, size: float) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" fill="#1c2733">{_text(text)}</text>'


def _text(text: str) -> str:
    return html.escape("".join(filter(str.isprintable, text)))
