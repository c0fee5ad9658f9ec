"""Tests one unit against all departures at once, or the reverse, since there may be thousands of each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.instance import DAY, Departure
from lns_yard.problems.roadef.views.roster import Roster, available_from

Mask = NDArray[np.bool_]


class Screen(NamedTuple):
    """Each mask lies within the one before it. The layout is not looked at."""

    compatible: Mask
    """The unit comes before the departure, which takes its category."""
    restorable: Mask
    """It has the reserves, or maintenance would give them."""
    within_quota: Mask
    """The plan leaves enough slots for that maintenance."""


class Screening:
    """Units are in the order of the roster, and departures in that given."""

    def __init__(self, roster: Roster, departures: Sequence[Departure]) -> None:
        instance = roster.instance
        units = list(roster.units.values())
        numbers = {name: number for number, name in enumerate(instance.categories)}
        categories = [instance.categories[unit.category] for unit in units]
        self._category = np.array([numbers[unit.category] for unit in units], int)
        self._since = np.array([available_from(unit) for unit in units], int)
        self._left = np.array([[u.dbm + TOLERANCE for u in units], [u.tbm for u in units]])
        self._full = np.array([[c.max_dbm for c in categories], [c.max_tbm for c in categories]])
        self._takes = np.array([[name in d.categories for d in departures] for name in numbers], bool)
        self._time = np.array([departure.time for departure in departures], int)
        self._needs = np.array([[d.dbm for d in departures], [d.tbm for d in departures]])
        days = max(self._since.max(initial=0), self._time.max(initial=0)) // DAY + 1
        used = np.array(
            [roster.maintenances[day, "D"] + roster.maintenances[day, "T"] for day in range(days)]
        )
        slots = np.cumsum([0, *np.maximum(instance.parameters.max_maintenances_per_day - used, 0)])
        self._slots_before = slots[self._since // DAY]
        self._slots_until = slots[self._time // DAY + 1]

    def units_for(self, departure: int) -> Screen:
        return self._screen(
            self._takes[self._category, departure], slice(None), slice(departure, departure + 1)
        )

    def departures_for(self, unit: int) -> Screen:
        return self._screen(self._takes[self._category[unit]], slice(unit, unit + 1), slice(None))

    def _screen(self, takes: Mask, units: slice, departures: slice) -> Screen:
        compatible = takes & (self._since[units] < self._time[departures])
        due = self._left[:, units] < self._needs[:, departures]
        beyond = due & (self._full[:, units] < self._needs[:, departures])
        restorable = compatible & ~beyond[0] & ~beyond[1]
        slots = self._slots_until[departures] - self._slots_before[units]
        return Screen(compatible, restorable, restorable & (due.sum(axis=0) <= slots))
