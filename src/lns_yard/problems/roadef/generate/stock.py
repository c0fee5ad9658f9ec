"""The rolling stock: three families of units that couple among themselves."""

from dataclasses import dataclass

from lns_yard.problems.roadef.instance import Category

MINUTE = 60
HOUR = 3600


@dataclass(frozen=True)
class Family:
    """Categories of one coupling group, and the kind of service that they run."""

    categories: tuple[Category, ...]
    weight: int
    """Its part of the traffic, relative to the others."""
    largest_joint: int
    journey_minutes: tuple[int, int]
    speed: int
    """Kilometres per hour away from the station, waits included."""
    arrival_dwell: int
    departure_dwell: int

    @property
    def names(self) -> frozenset[str]:
        """The names of its categories."""
        return frozenset(category.name for category in self.categories)


def _series(group: str, max_dbm: float, time_d: int, lengths: dict[str, float]) -> tuple[Category, ...]:
    return tuple(
        Category(name, length, group, max_dbm, 72 * HOUR, time_d, HOUR) for name, length in lengths.items()
    )


REGIONAL = Family(
    _series("Regional", 1500, 150 * MINUTE, {"R56": 56, "R72": 72, "R84": 84}),
    weight=4,
    largest_joint=8,
    journey_minutes=(150, 540),
    speed=50,
    arrival_dwell=5 * MINUTE,
    departure_dwell=15 * MINUTE,
)
INTERCITY = Family(
    _series("Intercity", 5000, 120 * MINUTE, {"I190": 190, "I200": 200}),
    weight=3,
    largest_joint=2,
    journey_minutes=(240, 600),
    speed=140,
    arrival_dwell=10 * MINUTE,
    departure_dwell=20 * MINUTE,
)
SUBURBAN = Family(
    _series("Suburban", 1200, 120 * MINUTE, {"S66": 66, "S80": 80}),
    weight=3,
    largest_joint=3,
    journey_minutes=(90, 300),
    speed=45,
    arrival_dwell=5 * MINUTE,
    departure_dwell=10 * MINUTE,
)

FAMILIES = (REGIONAL, INTERCITY, SUBURBAN)
CATEGORIES = {category.name: category for family in FAMILIES for category in family.categories}


def longest_convoy(largest_joint: int) -> float:
    """The length of the longest joint that may run."""
    return max(
        category.length * min(largest_joint, family.largest_joint)
        for family in FAMILIES
        for category in family.categories
    )
