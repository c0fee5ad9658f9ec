"""The matching model: how arrivals are cut, and which pieces form each departure."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Floats, Model, Solution, TimingModel, prove_mip, solve_mip
from lns_yard.problems.shunting.exact.estimates import Estimates, pieces_in
from lns_yard.problems.shunting.plan import Piece
from lns_yard.problems.shunting.sketch import Sketch

NODES = 200


class Pair(NamedTuple):
    """A piece from some position of a departure on, or with no departure."""

    piece: Piece
    departure: str | None
    position: int


class MatchingModel:
    """C1 and C2 for some trains, or all. `charge` prices a pair beyond its couplings and changes."""

    def __init__(
        self,
        estimates: Estimates,
        charge: Callable[[Piece, str | None], float],
        trains: tuple[Collection[str], Collection[str]] | None = None,
        pieces: Collection[Piece] | None = None,
    ) -> None:
        self.estimates = estimates
        self.model = TimingModel()
        instance = estimates.instance
        arrivals, departures = trains or (instance.arrivals, instance.departures)
        self.pairs: dict[Pair, int] = {}
        self.cancelled: dict[str, int] = {}
        self._takers: dict[object, list[int]] = defaultdict(list)
        """The columns that take each unit, and each position of a departure."""
        for name in departures:
            self._add_departure(name)
        for name in arrivals:
            arrival = instance.arrivals[name]
            trip = estimates.trip_cost(estimates.coming[name]) if arrival.platform else 0
            self.model.offset += trip - instance.weights.coupling
            candidates = (own for own in pieces_in(arrival.units) if pieces is None or own in pieces)
            for pair in (pair for piece in candidates for pair in self._pairs(piece, departures)):
                self._add_pair(pair, charge(pair.piece, pair.departure))
        for columns in self._takers.values():
            self.model.add_row(columns, lower=1, upper=1)

    def _add_departure(self, name: str) -> None:
        """Its trip is in the offset, and cancelling it gives that back."""
        estimates = self.estimates
        instance = self.estimates.instance
        departure = instance.departures[name]
        seconds = estimates.going[name]
        trip = estimates.trip_cost(seconds) if departure.platform and seconds < math.inf else 0.0
        served = trip - instance.weights.coupling
        self.model.offset += served
        self.cancelled[name] = self.model.add_column(departure.cancel_cost - served)
        for position in range(len(departure.types)):
            self._takers[name, position].append(self.cancelled[name])

    def _add_pair(self, pair: Pair, charge: float) -> None:
        instance = self.estimates.instance
        cost = coupling = instance.weights.coupling
        if pair.departure is not None:
            is_changed = any(instance.units[unit].planned != pair.departure for unit in pair.piece)
            cost += coupling + (instance.weights.change if instance.has_roster and is_changed else 0)
        column = self.pairs[pair] = self.model.add_column(cost + charge)
        for position, unit in enumerate(pair.piece, pair.position):
            self._takers[unit].append(column)
            if pair.departure is not None:
                self._takers[pair.departure, position].append(column)

    def _pairs(self, piece: Piece, departures: Collection[str]) -> Iterator[Pair]:
        instance = self.estimates.instance
        types = tuple(instance.units[unit].type for unit in piece)
        yield Pair(piece, None, 0)
        for name in (name for name in departures if self.estimates.going[name] < math.inf):
            own = instance.departures[name]
            for at in range(len(own.types) - len(piece) + 1):
                is_named = all(
                    only in (None, unit) for only, unit in zip(own.units[at:], piece, strict=False)
                )
                if own.types[at : at + len(piece)] == types and is_named:
                    yield Pair(piece, name, at)

    def chosen(self, x: Floats) -> list[Pair]:
        return [pair for pair, column in self.pairs.items() if x[column] > 0.5]

    def sketch(self, x: Floats) -> Sketch:
        pairs = self.chosen(x)
        served = dict[str, Piece]()
        for piece, name, _ in sorted(pairs, key=lambda pair: pair.position):
            if name is not None:
                served[name] = served.get(name, ()) + piece
        return Sketch(
            [pair.piece for pair in pairs], {name: served[name] for name in self.cancelled if name in served}
        )

    def solve(self, deadline: Deadline) -> Sketch | None:
        """The best matching found."""
        x = solve_mip(_in_units(self.model, self.estimates.instance.least_cost), deadline, nodes=NODES).x
        return None if x is None else self.sketch(x)


def _in_units(model: Model, unit: float) -> Model:
    """HiGHS's tolerances are absolute, so the least price should be about 1."""
    scaled = model.copy()
    scaled.costs = [cost / unit for cost in model.costs]
    scaled.offset = model.offset / unit
    return scaled


def prove_in_units(
    model: Model,
    unit: float,
    deadline: Deadline,
    nodes: int | None,
    options: Mapping[str, float] | None = None,
) -> Solution:
    found = prove_mip(_in_units(model, unit), deadline, nodes=nodes, options=options)
    objective = math.inf if found.x is None else model.objective(found.x)
    bound = objective if found.optimal else min(found.bound * unit, objective)
    return replace(found, objective=objective, bound=bound)


def bound_parts(
    estimates: Estimates, deadline: Deadline, nodes: int | None = None
) -> Iterator[dict[str, float]]:
    """Ever better bounds on the cost of every valid plan."""
    if any(estimates.obstacles()):
        yield {"a train that cannot run": math.inf}
        return
    parts = {"passing trains": float(sum(map(estimates.passing_cost, estimates.instance.passing)))}
    for name, charge in (("matching", lambda *_: 0.0), ("servicing and delays", estimates.charge)):
        model = MatchingModel(estimates, charge).model
        bound = prove_in_units(model, estimates.instance.least_cost, deadline, nodes).bound
        parts[name] = max(0.0, bound - parts.get("matching", 0))
        yield dict(parts)
