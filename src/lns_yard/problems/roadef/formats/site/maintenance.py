"""What the trains of a site file have left before maintenance, and what they need."""

from collections.abc import Mapping, Sequence

from lns_yard.files.entries import Entry
from lns_yard.files.scalars import one_of
from lns_yard.problems.roadef.formats.site.fleets import reserves_left
from lns_yard.problems.roadef.formats.site.layout import MAINTENANCE_TYPES
from lns_yard.problems.roadef.formats.site.rows import Row
from lns_yard.problems.roadef.instance import Category, MaintenanceType, Resource

KEY = "maintenance"


class Maintenance:
    """The model has no work orders. So a unit that is due has nothing left, and departures need a little."""

    def __init__(self, rows: Sequence[Row], resources: Mapping[str, Resource]) -> None:
        kinds = {name: own.maintenance for name, own in resources.items() if own.maintenance}
        offered = set(kinds.values())
        kinds = {word: kind for word, kind in MAINTENANCE_TYPES.items() if kind in offered} | kinds
        self._due: dict[Entry, set[MaintenanceType]] = {}
        for entry in (row.entry for row in rows if row.arrives and row.entry.has(KEY)):
            if not kinds:
                entry.fault(KEY, "the station has no facility for its maintenance", "List one in facilities")
            elif entry.has("left_as"):
                entry.fault(KEY, "left_as already tells what its units have left", "Keep one of them")
            else:
                self._due[entry] = {kinds[name] for name in entry.values(KEY, one_of(kinds))}
        self._asked = {kind for own in self._due.values() for kind in own}

    def left(self, arrival: Entry, fleet: Category) -> tuple[float, int]:
        """Kilometres and seconds."""
        distance, time = reserves_left(arrival, fleet)
        due = self._due.get(arrival, set())
        return 0.0 if "D" in due else distance, 0 if "T" in due else time

    def needed(self, departure: Entry) -> tuple[float, int]:
        distance = departure.number("distance_needed", 1 if "D" in self._asked else 0)
        return float(distance), departure.duration("time_needed", 1 if "T" in self._asked else 0)
