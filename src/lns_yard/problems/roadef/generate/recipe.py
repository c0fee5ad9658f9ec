"""The settings of the generator."""

import math
from dataclasses import dataclass, fields

from lns_yard.files.faults import FaultLog, Hint, Place, shown

LAYOUTS = ("terminus", "through", "reversing")
ARRIVALS_PER_SECTOR = 180
MAX_ARRIVALS_PER_SECTOR = 300
MAX_ARRIVALS = 50_000

_RANGES = {
    "days": (1, 366),
    "arrivals_per_day": (1, 5_000),
    "sectors": (0, 50),
    "platforms": (0, 100),
    "facilities": (0, 100),
    "sidings": (0, 100),
    "largest_joint": (2, 8),
    "joint_share": (0, 1),
    "link_share": (0, 1),
    "reuse_share": (0, 1),
    "imposed_share": (0, 0.5),
    "weekend_share": (0.1, 1),
    "works_per_day": (0, 10),
    "quota_factor": (0, 10),
    "yard_factor": (0.1, 10),
}
_TYPE_NAMES = {int: "a whole number", float: "a number", bool: "true or false", str: "a name"}


@dataclass(frozen=True)
class Recipe:
    """What to generate. The defaults give a week of a terminus with 16 platforms."""

    layout: str = "terminus"
    """terminus, through (platforms open at both ends) or reversing (a depot behind reversing tracks)."""
    days: int = 7
    """The horizon. Day 1 is a Monday."""
    arrivals_per_day: int = 186
    """Units that arrive on a weekday. As many depart."""
    sectors: int = 0
    """Parts of the station, each with two lines, a yard and a depot. 0 gives one per 180 daily arrivals."""
    platforms: int = 0
    """Platforms per sector. 0 sizes them to the traffic."""
    facilities: int = 0
    """Maintenance tracks of each type per sector. 0 sizes them to the traffic."""
    sidings: int = 2
    """Single tracks for parking per sector."""
    largest_joint: int = 4
    """The most units in one joint arrival or departure."""
    joint_share: float = 0.42
    """The share of arriving units that are coupled. Slightly fewer depart coupled."""
    link_share: float = 0.4
    """The chance that an arrival is linked to an earlier departure, where one is due back."""
    reuse_share: float = 0.2
    """The share of arrivals with a preferred departure, among those that leave again."""
    imposed_share: float = 0.08
    """Other operators' trains per arriving unit. Each crosses the throat twice and holds a platform."""
    weekend_share: float = 0.8
    """The share of the weekday's trains that run on Saturday and Sunday."""
    works_per_day: int = 1
    """Closures of a depot track or siding, per sector and day. Above 0, yard places are taken too."""
    quota_factor: float = 0.5
    """The daily maintenance quota, as a multiple of what a first-in, first-out circulation needs."""
    yard_factor: float = 1.0
    """The capacity of a yard, as a multiple of the most units that its sector ever holds."""
    flips: bool = True
    """Whether some track groups meet side to like side (A to A), which reverses the order of a convoy."""
    whole_minutes: bool = True
    """Whether arrivals and departures fall on whole minutes."""

    def __post_init__(self) -> None:
        log = FaultLog()
        for field in fields(self):
            _check(field.name, getattr(self, field.name), type(field.default), log)
        log.raise_faults()
        if self.days * self.arrivals_per_day > MAX_ARRIVALS:
            log.add(Place(), f"days times arrivals_per_day exceeds {MAX_ARRIVALS:,}", "Lower one of the two")
        if self.arrivals_per_day > self.sector_count * MAX_ARRIVALS_PER_SECTOR:
            message = f"{self.sectors} sectors cannot take {self.arrivals_per_day} arrivals a day"
            log.add(
                Place(), message, f"Give a sector to every {MAX_ARRIVALS_PER_SECTOR}, or set sectors to 0"
            )
        log.raise_faults()

    @property
    def sector_count(self) -> int:
        """`sectors`, with 0 worked out."""
        return self.sectors or max(1, round(self.arrivals_per_day / ARRIVALS_PER_SECTOR))

    @property
    def platform_count(self) -> int:
        """`platforms`, with 0 worked out."""
        return self.platforms or 2 + math.ceil(self.arrivals_per_day / self.sector_count / 14)

    @property
    def facility_count(self) -> int:
        """`facilities`, with 0 worked out."""
        return self.facilities or math.ceil(self.arrivals_per_day / self.sector_count / 32)


def _check(name: str, value: object, kind: type, log: FaultLog) -> None:
    if type(value) is not kind and (kind, type(value)) != (float, int):
        log.add(Place(), f"{name} is {shown(value)}", f"Give {_TYPE_NAMES[kind]}")
    elif name == "layout" and value not in LAYOUTS:
        fix = "Choose from " + ", ".join(LAYOUTS)
        log.add(Place(), f"layout {shown(value)} is unknown", fix, hint=Hint(str(value), LAYOUTS))
    elif name in _RANGES and isinstance(value, int | float):
        low, high = _RANGES[name]
        if not low <= value <= high:
            log.add(Place(), f"{name} is {value}", f"Give a value from {low} to {high}")
