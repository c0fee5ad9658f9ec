"""Hands matchings between the state and the models of `exact`, which know trains and departures by name."""

import random
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.acceptance import METROPOLIS, Criterion
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.costs import cost_scale, power_of_two
from lns_yard.problems.roadef.exact.assignment import Duty
from lns_yard.problems.roadef.exact.chains import ChainOptions, match_chains
from lns_yard.problems.roadef.exact.layers import well_scaled
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.windows import cut_window
from lns_yard.problems.roadef.instance import Arrival, InitialTrain, MaintenanceType
from lns_yard.problems.roadef.search.moves.batch import run_batch
from lns_yard.problems.roadef.search.neighbourhoods import Move
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State

KINDS: tuple[MaintenanceType, ...] = ("D", "T")
_SHAPE = ["arrival", "departure", "units", "stays"]
WORK_PER_TRAIN = 60_000  # in the kernels' units


class Order(NamedTuple):
    """A pair for the kernels to route."""

    arrival: int
    departure: int
    units: int
    services: int


class Matcher:
    """The chain model of one packed instance. Workers may share it."""

    def __init__(self, packed: Packed) -> None:
        self.packed = packed
        self.calls = packed.model["calls"]
        self.trains = [s.train if isinstance(s, Arrival) else s.name for s in packed.timetable.sources]
        self.numbers = {train: number for number, train in enumerate(self.trains)}

    @cached_property
    def site(self) -> Site:
        return Site(well_scaled(self.packed.instance))

    @cached_property
    def cost_factor(self) -> float:
        """The ordinary costs of `site` over those of the instance."""
        return power_of_two(cost_scale(self.packed.instance))

    def dwell_costs(self, tables: Arrays) -> dict[str, float]:
        """What a train of a plan pays at each arrival and departure where it shunts, in the site's costs."""
        slots = np.flatnonzero(tables["holders"][: len(self.trains)] == np.arange(len(self.trains)))
        calls = self.packed.timetable.calls
        price = self.site.instance.parameters.dwell_cost
        spent = (tables["stays"]["end"] - tables["stays"]["begin"]).tolist()
        costs = {}
        for slot, departure, units, stays in tables["itineraries"][slots][_SHAPE].tolist():
            first = slot * self.packed.legs
            for call, row in ((slot, first), (departure, first + stays - 1)):
                if stays > 1 and call != NONE and not isinstance(calls[call], InitialTrain):
                    for own in calls[call : call + units]:
                        assert not isinstance(own, InitialTrain)
                        costs[own.name] = price * abs(spent[row] - own.ideal_dwell)
        return costs

    def duties(self, s: State) -> dict[str, Duty]:
        """What each covered train does in a state."""
        slots = np.flatnonzero(as_array(s.holders)[: len(self.trains)] == np.arange(len(self.trains)))
        fields = as_array(s.itineraries)[slots][["arrival", "departure", "units", "services", "service_day"]]
        duties = {}
        calls = self.packed.timetable.calls
        for arrival, departure, units, services, days in fields.tolist():
            maintenance = {name: int(days[kind]) for kind, name in enumerate(KINDS) if services >> kind & 1}
            for unit in range(units):
                served = None if departure == NONE else calls[departure + unit].name
                duties[self.trains[arrival + unit]] = Duty(served, maintenance)
        return duties

    def orders(self, duties: Mapping[str, Duty]) -> list[Order]:
        """Duties as pairs. Neighbours stay coupled where their departures and services allow it."""
        orders: list[Order] = []
        joints = self.calls["joint"]
        departures = self.packed.timetable.departure_numbers
        for arrival in sorted(map(self.numbers.__getitem__, duties)):
            duty = duties[self.trains[arrival]]
            departure = NONE if duty.departure is None else departures[duty.departure]
            services = sum(1 << KINDS.index(kind) for kind in duty.maintenance)
            last = orders[-1] if orders and joints[arrival] != arrival else None
            if last and last.arrival + last.units == arrival and last.services == services:
                follows = (
                    last.departure + last.units == departure and joints[departure] == joints[last.departure]
                )
                if follows if NONE not in (departure, last.departure) else departure == last.departure:
                    orders[-1] = last._replace(units=last.units + 1)
                    continue
            orders.append(Order(arrival, departure, 1, services))
        return orders

    def rematch(self, s: State, size: int, deadline: Deadline) -> None:
        """Match a run of one fleet's trains anew. The outcome is in `s.score`."""
        trains = self._window(s, size)
        duties = self.duties(s)
        s.score.tries = bool(trains)
        s.score.accepts = 0
        s.score.gain = 0.0
        if not trains:
            return
        scope, present = cut_window(self.site, duties, trains)
        s.totals.work += WORK_PER_TRAIN * len(scope.trains)
        found = match_chains(self.site, scope, present, ChainOptions(), deadline)
        before = set(self.orders(present))
        after = set(self.orders(found.duties))
        parts = list(_independent_parts(before - after, after - before))
        # Chains and the quota can tie the parts together; routing them one by one upsets less.
        gains = [self._try(s, before - after, after - before)] if parts else []
        if gains == [None] and len(parts) > 1:
            gains = [self._try(s, *part) for part in parts]
        accepted = [gain for gain in gains if gain is not None]
        s.score.tries = 1
        s.score.accepts = bool(accepted)
        s.score.gain = sum(accepted)

    def _window(self, s: State, size: int) -> list[str]:
        own = np.flatnonzero(as_array(s.zones)[: len(self.trains)] != NONE)
        if not len(own):
            return []
        middle = own[random.Random(int(s.rng.state) + int(s.totals.work)).randrange(len(own))]
        fleet = own[self.calls["fleet"][own] == self.calls["fleet"][middle]]
        first = max(0, min(int(fleet.searchsorted(middle)) - size // 2, len(fleet) - size))
        return [self.trains[number] for number in fleet[first : first + size]]

    def _try(self, s: State, old: set[Order], new: set[Order]) -> float | None:
        """Replace some pairs by others if that costs no more. Returns the gain."""
        prices = as_array(s.day_prices)
        steered = prices.copy()
        # With the earliest departure first, the earliest free day never takes a slot that another needs.
        prices[:] = 1000 * s.rules.tolerance * np.arange(len(prices))
        by_departure = sorted(new, key=lambda order: (self.calls["time"][order.departure], order))
        give_orders(s, [*(order._replace(units=0) for order in sorted(old)), *by_departure], 0.0)
        prices[:] = steered
        return float(s.score.gain) if s.score.accepts else None


def give_orders(s: State, orders: list[Order], temperature: float, criterion: Criterion = METROPOLIS) -> None:
    """Try one move that routes these pairs, in this order."""
    s.window.orders = len(orders)
    for column, name in enumerate(Order._fields):
        as_array(s.orders)[name][: len(orders)] = [order[column] for order in orders]
    run_batch(s, Move.TAKE_ORDERS.value, 1, 1, temperature, criterion)


def _independent_parts(old: set[Order], new: set[Order]) -> Iterator[tuple[set[Order], set[Order]]]:
    """Split a change into those that share no call."""

    def calls(order: Order) -> set[int]:
        return {first + unit for first in order[:2] if first != NONE for unit in range(order.units)}

    left = old | new
    while left:
        part = set[Order]()
        touched = calls(min(left))
        while joining := {order for order in left if touched & calls(order)}:
            part = part | joining
            left -= joining
            touched = touched.union(*map(calls, joining))
        yield part & old, part & new
