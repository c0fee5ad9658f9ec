"""Reads the settings under `instance` that describe a disruption. Each problem says what they do to it."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import NamedTuple

from lns_yard.files.bare_times import TimeParser
from lns_yard.files.dates import DateSurvey
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog, Place
from lns_yard.files.overrides import apply_overrides
from lns_yard.files.tables import plain_name
from lns_yard.files.yaml_file import Node

DELAYS, CLOSURES, CANCELLED, OUT_OF_SERVICE = KEYS = ("delays", "closures", "cancelled", "out_of_service")


class Closed(NamedTuple):
    resource: str
    begin: int
    end: int
    place: Place
    """Where it was written."""


class Disruptions:
    """Takes the `keys` out of the overrides, and leaves the rest in `others`. Faults are noted in `log`."""

    def __init__(self, overrides: Mapping[str, str], keys: Collection[str] = KEYS) -> None:
        self.log = FaultLog()
        self.others: dict[str, str] = {}
        self._delays: dict[str, Node] = {}
        lists = {}
        proper = {plain_name(key): key for key in keys}
        for written, text in overrides.items():
            section, _, name = written.partition(".")
            if (key := proper.get(plain_name(section))) is None:
                self.others[written] = text
            elif key != DELAYS:
                lists[written] = text
            elif name:
                self._delays[name] = Node(text, f"instance.{written}")
            else:
                fix = 'Set "instance.delays.NAME=10 min" for each late train'
                self.log.add(Place(f"instance.{written}"), "takes a train's name too", fix)
        self._root = apply_overrides(Node({}), lists, self.log)
        self._top = Entry(self._root, "", KEYS, self.log, None)
        self._is_empty = len(self.others) == len(overrides)

    def __bool__(self) -> bool:
        return not self._is_empty

    def delays(self, names: Collection[str], what: str, unit: int = 1) -> dict[str, int]:
        """By name, in units of this many seconds."""
        delays = {}
        for written, node in self._delays.items():
            entry = self._top.nested(
                Node({"name": Node(written, node.file), "delay": node}, node.file), "", ("name", "delay")
            )
            name, delay = entry.value("name", known(names, what), ""), entry.duration("delay", unit=unit)
            if entry.sound:
                delays[name] = delay
        return delays

    def closures(
        self, names: Collection[str], what: str, unit: int = 1, start_date: date | None = None
    ) -> list[Closed]:
        survey = DateSurvey(start_date)
        times = TimeParser(dates=survey)
        self._read_closures(names, what, unit, times, FaultLog())
        # The times themselves show whether "1430" is a time of day.
        if (decision := times.decide()) and decision.warning:
            self.log.warn(decision.warning)
        times = TimeParser(decision, survey.calendar(of_instance=False))
        return self._read_closures(names, what, unit, times, self.log)

    def _read_closures(
        self, names: Collection[str], what: str, unit: int, times: TimeParser, log: FaultLog
    ) -> list[Closed]:
        top = Entry(self._root, "", KEYS, log, None, times)
        closures = []
        for entry in top.entries(CLOSURES, "closure", ("resource", "from", "until")):
            resource = entry.value("resource", known(names, what), "")
            begin, end = entry.interval(unit=unit)
            if entry.sound and end <= begin:
                entry.fault("until", "it ends before it begins", "Write a time on the next day as d2 05:00")
            if entry.sound:
                closures.append(Closed(resource, begin, end, entry.place))
        return closures

    def cancelled(self, names: Collection[str], what: str) -> set[str]:
        return set(self._top.values(CANCELLED, known(names, what), ()))

    def out_of_service(self, names: Collection[str], what: str) -> tuple[str, ...]:
        return self._top.values(OUT_OF_SERVICE, known(names, what), ())

    def refuse_units(self) -> None:
        """For a problem that knows trains, and no units."""
        if self._top.has(OUT_OF_SERVICE):
            fix = "List the trains that it would have run in instance.cancelled"
            self._top.fault(OUT_OF_SERVICE, "this problem has trains, and no units", fix)

    def fault(self, key: str, message: str, fix: str) -> None:
        """Note a fault of `instance.KEY`."""
        self.log.add(Place(f"instance.{key}"), message, fix)
