"""Cambazard and Catusse's assignment model, for trains whose condition is known. Numbers are their rows."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lns_yard.mip import Model
from lns_yard.problems.roadef.exact.assignment import SERVICES, Condition
from lns_yard.problems.roadef.exact.days import add_window_rows
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import Arrival, ResourceKind

PARKING_STEP = 1800
"""The units in the station are counted every so many seconds."""


class Pair(NamedTuple):
    """A train on a departure, with the maintenance that this takes and the days on which that can begin."""

    train: str
    departure: str
    service: int
    days: range


class Pairing:
    """`used` and `chosen` are the paper's w and x; `covered` is w or y, by the name of the event."""

    def __init__(self, site: Site, units: Mapping[str, Condition], pairs: Sequence[Pair]) -> None:
        self.site = site
        self.units = units
        self.instance = site.instance
        self.model = model = Model()
        parameters = self.instance.parameters
        model.offset = parameters.uncovered_cost * (len(site.origins) + len(self.instance.departures))
        model.offset += parameters.reuse_cost * len(self.instance.reuses)
        self.used = {train: model.add_column(-parameters.uncovered_cost) for train in units}
        self.chosen = {pair: model.add_column(self._cost(pair)) for pair in pairs}
        self.by_train: dict[str, list[Pair]] = defaultdict(list)
        self.by_departure: dict[str, list[Pair]] = defaultdict(list)
        for pair in pairs:
            self.by_train[pair.train].append(pair)
            self.by_departure[pair.departure].append(pair)
        self.covered = {
            site.origins[t].name: w for t, w in self.used.items() if t not in site.instance.initial_trains
        }
        for train, own in self.by_train.items():
            self.limit([self.chosen[pair] for pair in own], [self.used[train]])  # (1)
        for departure, own in self.by_departure.items():
            self.covered[departure] = model.add_column(-parameters.uncovered_cost)
            self.limit([self.chosen[pair] for pair in own], [self.covered[departure]], equal=True)  # (2)
        self._add_groups()
        self._add_couplings()
        self._add_parking()
        uses = (
            (x, pair.days, len(SERVICES[pair.service])) for pair, x in self.chosen.items() if pair.service
        )
        add_window_rows(model, uses, [parameters.max_maintenances_per_day] * parameters.days)  # (13)

    def limit(self, these: Sequence[int], those: Sequence[int], *, equal: bool = False) -> None:
        """The sum of these columns is at most that of those."""
        weights = [1.0] * len(these) + [-1.0] * len(those)
        self.model.add_row([*these, *those], weights, lower=0 if equal else -float("inf"), upper=0)

    def _cost(self, pair: Pair) -> float:
        parameters = self.instance.parameters
        unit = self.units[pair.train]
        origin = self.site.origins[pair.train]
        wasted = parameters.dbm_cost * unit.dbm * (pair.service & 1) + parameters.tbm_cost * unit.tbm * (
            pair.service >> 1
        )
        reused = isinstance(origin, Arrival) and self.instance.reuses.get(origin.name) == pair.departure
        return wasted - parameters.reuse_cost * reused

    def _add_groups(self) -> None:
        """(3) and (4): one compatibility group in a joint departure."""
        for joint in self.instance.joint_departures.values():
            columns: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
            for pair in (pair for departure in joint for pair in self.by_departure.get(departure, ())):
                group = self.instance.categories[self.units[pair.train].category].group
                columns[group][pair.departure].append(self.chosen[pair])
            if len(columns) > 1:
                choices = self.model.add_columns([0.0] * len(columns))
                self.model.add_row(choices, upper=1)
                for choice, by_departure in zip(choices.tolist(), columns.values(), strict=True):
                    for own in by_departure.values():
                        self.limit(own, [choice])

    def _add_parking(self) -> None:
        """The paper has no such rows: the units in the station never outnumber its parking places.

        A track counts for one train of the mean size, since the order of leaving seldom lets it hold more.
        """
        instance = self.instance
        changes: dict[int, dict[int, int]] = defaultdict(dict)
        for train, column in self.used.items():
            changes[getattr(self.site.origins[train], "time", 0) // PARKING_STEP][column] = 1
        for departure in self.by_departure:
            changes[instance.departures[departure].time // PARKING_STEP][self.covered[departure]] = -1
        journeys = len(instance.arrivals) + len(instance.departures)
        mean_size = journeys / len(self.site.movements) if journeys else 1.0
        places = sum(
            (place.capacity or 0)
            if place.kind is ResourceKind.YARD
            else min(mean_size, place.capacity or math.inf)
            for place in instance.resources.values()
            if place.kind not in (ResourceKind.PLATFORM, ResourceKind.TRACK_GROUP)
        )
        most = max(math.floor(places), len(instance.initial_trains), 1)
        before: dict[int, int] = {}
        for step in sorted(changes):
            level = self.model.add_column(upper=most, integer=False)
            entries = changes[step] | before | {level: -1}
            self.model.add_row(list(entries), list(entries.values()), lower=0, upper=0)
            before = {level: 1}

    def _add_couplings(self) -> None:
        """Each coupling that is not kept is an operation. As in the paper, maintenance parts no trains."""
        instance = self.instance
        model = self.model
        parameters = self.instance.parameters
        joints = (*instance.joint_arrivals.values(), *instance.joint_departures.values())
        behind = {one: other for joint in joints for one, other in pairwise(joint)}
        kept: dict[str, list[int]] = defaultdict(list)
        column_of = {pair[:2]: x for pair, x in self.chosen.items()}
        for (train, departure), x in column_of.items():
            origin = self.site.origins[train]
            if isinstance(origin, Arrival) and origin.name in behind and departure in behind:
                partner = column_of.get((instance.arrivals[behind[origin.name]].train, behind[departure]))
                if partner is not None:
                    both = model.add_column(integer=False)
                    self.limit([both], [x])
                    self.limit([both], [partner])
                    kept[origin.name].append(both)
                    kept[departure].append(both)
        weight = 2 if parameters.junction_cost_per_event else 1
        for joint in joints:
            members = [self.covered[name] for name in joint if name in self.covered]
            if len(members) > 1:
                cost = (
                    parameters.disjunction_cost if joint[0] in instance.arrivals else parameters.junction_cost
                )
                saved = [model.add_column(weight * cost, upper=len(joint), integer=False)]
                saved += [both for name in joint for both in kept[name]]
                model.add_row(members + saved, [1.0] * len(members) + [-1.0] * len(saved), upper=1)
