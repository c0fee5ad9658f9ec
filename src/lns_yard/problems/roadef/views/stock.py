"""Whether a plan has a unit for a departure that it leaves out, or a use and a place for a unit."""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from itertools import compress, islice

import numpy as np

from lns_yard.core.formatting import NAMES_SHOWN, counted, listed
from lns_yard.files.times import format_day
from lns_yard.problems.roadef.exact.assignment import SERVICES, TOLERANCE
from lns_yard.problems.roadef.exact.reach import Places, Reach
from lns_yard.problems.roadef.instance import DAY, Arrival, Departure, InitialTrain, ResourceKind
from lns_yard.problems.roadef.views.obstacles import Reason
from lns_yard.problems.roadef.views.roster import Roster, available_from, levels
from lns_yard.problems.roadef.views.screening import Mask, Screening
from lns_yard.problems.roadef.views.words import reserves

UNEXPLAINED = "no single obstacle"
TOO_DEAR = "dearer than leaving it out"
_DEAR = "That would cost at least as much as it saves. Try a higher instance.uncovCost."
_UNTESTED = "Whether the shunting and the parking can be fitted in has not been tested."


class Stock:
    """The units as the plan leaves them. `hopeless` events are left out for other reasons."""

    def __init__(self, roster: Roster, reach: Reach, hopeless: Collection[str]) -> None:
        self.roster = roster
        self.reach = reach
        self.site = reach.site
        self.instance = roster.instance
        self.duties = {train.name: train.departure for train in roster.trains.values() if train.departure}
        self._trains = list(roster.units)
        self._idle = np.array(
            [name not in self.duties and unit.name not in hopeless for name, unit in roster.units.items()],
            bool,
        )
        self._idle_units = list(compress(roster.units.values(), self._idle))
        self._leaves = np.array(
            [self.duties[name].time if name in self.duties else -1 for name in roster.units]
        )
        self.wanting = sorted(
            (d for n, d in self.instance.departures.items() if n not in roster.served and n not in hopeless),
            key=lambda departure: departure.time,
        )
        self._screening = Screening(roster, self.wanting)
        self._train_numbers = {name: number for number, name in enumerate(self._trains)}
        self._departure_numbers = {departure.name: number for number, departure in enumerate(self.wanting)}
        self.full_yards = {
            name: self._times_full(name)
            for name, resource in self.instance.resources.items()
            if resource.kind is ResourceKind.YARD
        }

    def shortage(self, departure: Departure) -> Reason | None:
        """Why no idle unit can serve a departure, if none can."""
        screen = self._screening.units_for(self._departure_numbers[departure.name])
        if self._in_time_among(self._idle & screen.within_quota, departure):
            return None
        if due := self._in_time_among(self._idle & screen.restorable, departure):
            return self._quota(due, departure)
        reason = self._lack(departure)
        return reason._replace(text=f"{reason.text} {self._short_fleet(departure)}")

    def _lack(self, departure: Departure) -> Reason:
        screen = self._screening.units_for(self._departure_numbers[departure.name])
        kinds = listed(sorted(departure.categories), last="or")
        staying = self._leaves > departure.time
        if busy := self._in_time_among(staying & screen.within_quota, departure):
            duties = listed(f"{train} for {self.duties[train].name}" for train in busy)
            text = f"Each unit on site that could serve it is kept for a later departure, such as {duties}."
            return Reason("units needed elsewhere", text, busy)
        if len(unfit := np.flatnonzero((self._idle | staying) & screen.compatible)):
            names = tuple(self._trains[number] for number in unfit[-NAMES_SHOWN:])
            text = (
                f"It takes {kinds} with {reserves(departure.dbm, departure.tbm)} left. Of the "
                f"{counted(len(unfit), 'such unit')} on site, such as {listed(names)}, "
                "none can be ready on its platform by then."
            )
            return Reason("no unit ready in time", text, names)
        return Reason("no compatible unit on site", f"It takes {kinds}, and no such unit is on site then.")

    def _short_fleet(self, departure: Departure) -> str:
        """From the departure on, until a unit comes that would suit it and has no work in the plan."""
        kinds, clock = listed(sorted(departure.categories), last="or"), self.instance.clock
        first = bisect_right(self._idle_units, departure.time, key=available_from)
        spare = next(
            (unit for unit in islice(self._idle_units, first, None) if _suits(unit, departure)), None
        )
        until = f"until {spare.name} comes at {clock(available_from(spare))}" if spare else "to the end"
        return (
            f"The fleet {kinds} is short from {clock(departure.time)} {until}. "
            "Add a unit to the stock, or let this departure take another fleet."
        )

    def spare(self, departure: Departure) -> Reason:
        """The idle units that could serve a departure."""
        screen = self._screening.units_for(self._departure_numbers[departure.name])
        able = self._in_time_among(self._idle & screen.within_quota, departure)
        text = f"{listed(able, last='or')} is free and could serve it."
        if not any(self._pays(train, departure) for train in able):
            return Reason(TOO_DEAR, f"{text} {_DEAR}", able)
        return Reason(UNEXPLAINED, f"{text} {_UNTESTED}", able)

    def surplus(self, train: str) -> Reason:
        """Why a unit that could be brought in is not."""
        unit = self.roster.units[train]
        since = available_from(unit)
        numbers = np.flatnonzero(self._screening.departures_for(self._train_numbers[train]).within_quota)
        duty = next((self.wanting[n] for n in numbers if self._in_time(train, self.wanting[n])), None)
        until = duty.time if duty else self.instance.parameters.end
        if duty:
            use = (
                f"The first uncovered departure that it could serve is {duty.name}, "
                f"at {self.instance.clock(until)}."
            )
        else:
            use = "It could serve no uncovered departure, so it would have to stay to the end."
        related = (duty.name,) if duty else ()
        parking = self._parking(train)
        if not duty and not parking:
            return Reason("no parking place within reach", f"{use} It can reach no place to park.")
        if not self._pays(train, duty) and not self._pays(train, None):
            return Reason(TOO_DEAR, f"{use} {_DEAR}", related)
        yards = [name for name in self.full_yards if name in parking]
        full = {name: self._first_full(name, since, until) for name in yards}
        if full and None not in full.values():
            times = listed(f"{name} at {self.instance.clock(time or 0)}" for name, time in full.items())
            return Reason(
                "yards full", f"{use} Before then, each yard that it can reach is full: {times}.", related
            )
        return Reason(UNEXPLAINED if duty else "no departure for it", f"{use} {_UNTESTED}", related)

    def _in_time_among(self, units: Mask, departure: Departure) -> tuple[str, ...]:
        """The three that came last."""
        trains = (self._trains[number] for number in np.flatnonzero(units)[::-1])
        return tuple(islice((train for train in trains if self._in_time(train, departure)), 3))

    def _service(self, train: str, departure: Departure) -> int:
        unit = self.roster.units[train]
        return (unit.dbm + TOLERANCE < departure.dbm) + (2 if unit.tbm < departure.tbm else 0)

    def _in_time(self, train: str, departure: Departure) -> bool:
        """Whether it could be maintained and get to the platform in an empty station."""
        unit = self.roster.units[train]
        service = self._service(train, departure)
        starts = self.reach.starts(unit, unit.category)
        gap = departure.time - available_from(unit)
        platforms = self.site.access(departure, unit.category).platforms
        longest = max(departure.max_dwell, unit.max_dwell if isinstance(unit, Arrival) else 0)
        if not service and self.site.least_stay <= gap <= longest and not starts.isdisjoint(platforms):
            return True
        if self.reach.area(starts, unit.category).isdisjoint(platforms):
            return False
        if not self.reach.services(self._parking(train)).issuperset(SERVICES[service]):
            return False
        start = unit.resource if isinstance(unit, InitialTrain) else None
        return self.site.time_to_platform(unit.category, start)[service] + self.site.least_stay <= gap

    def _parking(self, train: str) -> Places:
        unit = self.roster.units[train]
        starts = self.reach.starts(unit, unit.category)
        own = self.reach.parking(starts, unit.category)
        parking = self.reach.parking(self.reach.area(starts, unit.category), unit.category)
        return parking if own <= parking else parking | own

    def _pays(self, train: str, departure: Departure | None) -> bool:
        """Whether covering saves more than the platforms and the maintenance must cost."""
        unit = self.roster.units[train]
        p = self.instance.parameters
        gain = 0.0
        if train not in self.roster.trains:
            gain += p.uncovered_cost
            gain -= self.site.access(unit, unit.category).cost if isinstance(unit, Arrival) else 0
        if departure:
            service = self._service(train, departure)
            gain += p.uncovered_cost - self.site.access(departure, unit.category).cost
            if self.instance.reuses.get(unit.name) == departure.name:
                gain += p.reuse_cost
            gain -= p.dbm_cost * unit.dbm * (service & 1) + p.tbm_cost * unit.tbm * (service >> 1)
        return gain > 0

    def _quota(self, due: Sequence[str], departure: Departure) -> Reason:
        days = range(available_from(self.roster.units[due[-1]]) // DAY, departure.time // DAY + 1)
        first, last = (format_day(days[at], self.instance.start_date) for at in (0, -1))
        when = f"on {first}" if first == last else f"from {first} to {last}"
        quota = self.instance.parameters.max_maintenances_per_day
        text = (
            f"{listed(due, last='or')} could serve it after maintenance, but the quota of {quota} a day "
            f"leaves no room for that {when}. Try a higher instance.maxMaint."
        )
        return Reason("maintenance quota full", text, tuple(due))

    def _first_full(self, yard: str, since: int, until: int) -> int | None:
        spans = self.full_yards[yard]
        number = bisect_right(spans, since, key=lambda span: span[1])
        return max(spans[number][0], since) if number < len(spans) and spans[number][0] < until else None

    def _times_full(self, yard: str) -> list[tuple[int, int]]:
        stays = ((visit.begin, visit.end, 1) for _, visit in self.roster.visitors[yard])
        taken = ((c.begin, c.end, c.places) for c in self.instance.closures if c.resource == yard)
        load = levels((*stays, *taken))
        ends = [*(time for time, _ in load[1:]), self.instance.parameters.end]
        capacity = self.instance.resources[yard].capacity or 0
        return [(begin, end) for (begin, level), end in zip(load, ends, strict=True) if level >= capacity]


def _suits(unit: Arrival | InitialTrain, departure: Departure) -> bool:
    """Without maintenance."""
    has_reserves = unit.dbm + TOLERANCE >= departure.dbm and unit.tbm >= departure.tbm
    return has_reserves and unit.category in departure.categories
