"""What a problem says about a plan for people to read, in the same shape for every problem.

Times are seconds from the start of the horizon. All texts are plain: the page escapes them.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Colour = Literal["blue", "sky", "green", "orange", "purple", "yellow", "dark", "grey"]
"""Okabe and Ito's colours, which colour-blind readers tell apart. Their vermilion is kept for breaches."""

Certainty = Literal["proved", "choice", "observed"]
"""No valid plan covers it; none covers it beside the others named; or this is only what the plan shows."""

TRAIN = "train"
"""The key of a chart with a lane for each train."""


class Omission(NamedTuple):
    """Something that the plan leaves out, and why. `cause` is a few words that like cases share."""

    name: str
    kind: str
    time: int
    cause: str
    reason: str
    certainty: Certainty
    related: tuple[str, ...] = ()
    """The trains, events and resources that the reason names."""


class Lateness(Omission):
    """The same for a train that runs, but late. "Proved" then means that no valid plan avoids that."""

    __slots__ = ()


class Step(NamedTuple):
    """One line of an itinerary."""

    time: int
    text: str


class Itinerary(NamedTuple):
    """What one train does."""

    headline: str
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Explanation:
    """What `explain` prints."""

    omissions: Sequence[Omission] = ()
    itineraries: Mapping[str, Itinerary] = field(default_factory=dict)
    """By train."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Other names for a train or an omission, such as that of the departure which a train serves."""


class Bar(NamedTuple):
    """A span of time on the Gantt charts. Bars of one train that touch share a row of their lane."""

    begin: int
    end: int
    kind: str
    train: str | None
    lanes: Mapping[str, str]
    """Its lane by each chart's key, other than `TRAIN`. It is absent from the charts whose key it lacks."""
    note: str = ""
    place: float = 0
    """Of the trains on one track at one time, the layout draws the lowest on the left."""


class Gantt(NamedTuple):
    """One way to sort the bars, such as by resource or by crew."""

    key: str
    lanes: Mapping[str, Sequence[str]]
    """In order, under headings, which may be empty."""


class Node(NamedTuple):
    """A resource on the layout. Trains only pass over a `passage`."""

    name: str
    colour: Colour
    note: str = ""
    passage: bool = False


class Link(NamedTuple):
    """A connection, drawn from left to right where the layout allows. An end of None is the outside."""

    left: str | None
    right: str | None
    tracks: int = 1


class Layout(NamedTuple):
    """The track graph. Its nodes are lanes of the chart `key`, whose bars put the trains on it."""

    key: str
    nodes: Sequence[Node]
    links: Sequence[Link]
    """From top to bottom."""


class Load(NamedTuple):
    """A level over time and its limit. Each point is a time and the value that holds from then on."""

    title: str
    unit: str
    level: Sequence[tuple[int, float]]
    limit: Sequence[tuple[int, float]] = ()


class Columns(NamedTuple):
    """Stacked columns, with a value in each series for each label."""

    title: str
    unit: str
    labels: Sequence[str]
    series: Mapping[str, Sequence[float]]
    limit: float | None = None


class Heatmap(NamedTuple):
    """For each name, a value for every `step` seconds from time 0."""

    title: str
    unit: str
    step: int
    values: Mapping[str, Sequence[float]]


class Table(NamedTuple):
    """A list, such as a crew's work. Names in a column "Train", "Unit" or "Units" become links."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | float]]


Panel = Load | Columns | Heatmap | Table


@dataclass(frozen=True)
class View:
    """What the report draws. It leaves out each part that is empty."""

    horizon: int
    kinds: Mapping[str, Colour] = field(default_factory=dict)
    """The kinds of bar. Later ones are drawn over earlier ones."""
    dashed: Collection[str] = ()
    """The kinds that have a dashed frame."""
    bars: Sequence[Bar] = ()
    charts: Sequence[Gantt] = ()
    """A breach is marked on the lane named as its resource, and on those of its trains."""
    layout: Layout | None = None
    panels: Sequence[Panel] = ()
    node_kinds: Mapping[Colour, str] = field(default_factory=dict)
    """The layout's legend."""
    period: int | None = None
    """If the plan repeats: the bars are folded into one period, and itineraries are not."""
