"""Exact pricing: one sweep back through time finds the cheapest chain from every train.

The trains of a block are priced one by one, each with a share of what the block earns. Any shares that add
up give a valid bound, and they are chosen to leave no train with a gain that its partners would lose.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.mip.model import Floats, Indices
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import SERVICES
from lns_yard.problems.roadef.exact.chain_data import STAY, Leg, Node
from lns_yard.problems.roadef.exact.labels import NOTHING, Ladder, coarsened, thinned, value
from lns_yard.problems.roadef.exact.master import Duals
from lns_yard.problems.roadef.instance import DAY

CROWDING, WAITING = 0.01, 0.002
"""Only to vary the legs proposed: steering units for each earlier pick of a departure, and per day."""
_OPERATIONS = np.array([len(service) for service in SERVICES])[:, None]
_HUGE = 1e15
ROUGH_LABELS, EXACT_LABELS = 16, 400


class _Quote(NamedTuple):
    """For one train and fleet, by service and departure."""

    fleet: int
    departures: Indices
    alone: Floats
    """The leg's own reduced cost."""
    coupled: Floats
    nodes: list[Node]
    values: Floats
    """For each node, its price and the cost of all after the leg."""


@dataclass
class _Offer:
    """One train's quotes, and the reduced cost of its best chains by service and departure of the market."""

    quotes: list[_Quote]
    alone: Floats
    coupled: Floats

    def node(self, service: int, departure: int, coupled: bool) -> Node:
        ranked = []
        for quote in self.quotes:
            place = quote.departures.searchsorted(departure)
            if quote.nodes and place < len(quote.departures) and quote.departures[place] == departure:
                values = quote.values[:, service, place]
                own = (quote.coupled if coupled else quote.alone)[service, place]
                ranked.append((own + values.min(), quote.nodes[values.argmin()]))
        return min(ranked)[1]


class _Block(NamedTuple):
    """Some trains of one arrival, with figures by service and way."""

    trains: tuple[int, ...]
    ways: Indices
    charge: Floats
    members: Floats
    """Each train's best reduced cost without the charge."""


class Sweep:
    """One round of pricing. `nodes` has the price of each inherited condition that the master knows.

    A `rough` sweep keeps few labels, and proves no bound if it had to drop one.
    """

    def __init__(
        self, arc_costs: ArcCosts, prices: Duals, nodes: Mapping[Node, float], width: int, rough: bool
    ) -> None:
        self.arc_costs = arc_costs
        self.prices = prices
        self.width = width
        self.rough = rough
        self.data = data = arc_costs.data
        self.nodes: dict[int, dict[Node, float]] = defaultdict(dict)
        for node, price in [*zip(data.own, prices.own.tolist(), strict=True), *nodes.items()]:
            self.nodes[node.train][node] = price
        self.ladders = [Ladder(f.category, data.parameters, len(f.departures)) for f in data.fleets]
        self.fronts: dict[tuple[int, int], Floats] = {}
        self.reluctance = WAITING * data.unit * data.departure_times / DAY
        self.reluctance[STAY] = self.reluctance[1:].max(initial=0)
        self.surcharges = np.zeros(len(data.departures))
        self.bound = prices.base
        self.legs: list[Leg] = []

    def run(self, threshold: float, deadline: Deadline) -> bool:
        """Find `bound`, and `legs` on chains with a reduced cost below `threshold`. False if time ran out."""
        for convoy in reversed(self.data.convoys):
            if deadline.passed():
                return False
            offers = {t: self._offer(t, self.nodes[t], self.data.possible_fleets(t)) for t in convoy}
            blocks = list(self._blocks(offers))
            for train, offer in offers.items():
                self.legs += self._pick_alone(offer, threshold, self.width)
                self._close(train, offer, blocks)
            for block in blocks:
                self.legs += self._pick_block(block, offers, threshold, self.width)
        return True

    def follow(self, slack: float, deadline: Deadline) -> None:
        """Add the best way on from each condition that `legs` lead to and that the master does not know."""
        data = self.data
        for leg in self.legs:
            fresh = [node for node in data.successors(leg) if node not in self.nodes[node.train]]
            if deadline.passed() or all(self._has_substitute(node, slack) for node in fresh):
                continue
            offers = {}
            for node in sorted(data.successors(leg), key=lambda n: data.convoy_of[n.train].index(n.train)):
                if node.fleet in data.possible_fleets(node.train):
                    offers[node.train] = self._offer(node.train, {node: 0.0}, [node.fleet])
                self.nodes[node.train].setdefault(node, 0.0)
            apart = sum(offer.alone.min() for offer in offers.values())
            together = len({data.convoy_of[train] for train in offers}) == 1
            blocks = self._blocks(offers) if together else ()
            onward = [way for block in blocks for way in self._pick_block(block, offers, apart, 1)]
            self.legs += onward or [way for o in offers.values() for way in self._pick_alone(o, _HUGE, 1)]

    def _has_substitute(self, node: Node, slack: float) -> bool:
        """Whether a known, lesser condition does as well as `node`, to within `slack`."""
        if (front := self.fronts.get((node.train, node.fleet))) is None:
            return True
        wanted = value(front, node.dbm, node.tbm) + slack
        costs = ((self.data.surplus_cost(node, other), other) for other in self.nodes[node.train])
        nearest = sorted(pair for pair in costs if pair[0] < np.inf)
        return any(cost + value(front, other.dbm, other.tbm) <= wanted for cost, other in nearest[:3])

    def _offer(self, train: int, nodes: Mapping[Node, float], fleets: Sequence[int]) -> _Offer:
        alone, coupled = np.full((2, len(SERVICES), self.data.later[train]), np.inf)
        offer = _Offer([self._quote(train, fleet, nodes) for fleet in fleets], alone, coupled)
        for quote in offer.quotes:
            if quote.nodes:
                best = quote.values.min(axis=0)
                where = quote.departures
                alone[:, where] = np.minimum(alone[:, where], best + quote.alone)
                if len(self.data.convoy_of[train]) > 1:
                    coupled[:, where] = np.minimum(coupled[:, where], best + quote.coupled)
        return offer

    def _quote(self, train: int, fleet_index: int, nodes: Mapping[Node, float]) -> _Quote:
        data = self.data
        prices = self.prices
        parameters = self.data.parameters
        fleet = data.fleets[fleet_index]
        dwell_costs = self.arc_costs.dwell_costs(train, fleet_index)
        count = dwell_costs.dwell.shape[1]
        departures = fleet.departures[:count]
        costs = prices.departures[fleet.category.group][departures] + fleet.platform_costs[:count]
        costs[1:] += self.surcharges[departures[1:]] - parameters.uncovered_cost
        costs += prices.trains[train] + data.entry_cost(train, fleet_index) - parameters.uncovered_cost
        if reuse := data.reuses.get(train):
            costs[departures == reuse] -= parameters.reuse_cost
        costs = costs + dwell_costs.dwell
        alone = np.where(dwell_costs.alone, costs + self._slot_prices(train, departures), np.inf)
        ours = [node for node in nodes if node.fleet == fleet_index]
        ladder = self._ladder(fleet_index, count)
        values = np.empty((0, len(SERVICES), count))
        if ours:
            values = ladder.values(np.array([(node.dbm, node.tbm) for node in ours], float), count)
            values += np.array([nodes[node] for node in ours])[:, None, None]
        return _Quote(
            fleet_index, departures, alone, np.where(dwell_costs.coupled, costs, np.inf), ours, values
        )

    def _slot_prices(self, train: int, departures: Indices) -> Floats:
        """Each maintenance takes the cheapest day that it can."""
        first = self.arc_costs.first_day[train]
        cheapest = np.minimum.accumulate(self.prices.days[first:])
        return np.asarray(
            _OPERATIONS * cheapest[np.maximum(self.arc_costs.last_day[:, departures] - first, 0)]
        )

    def _ladder(self, fleet: int, count: int) -> Ladder:
        data = self.data
        ladder = self.ladders[fleet]
        for departure in data.fleets[fleet].departures[ladder.count : count].tolist():
            ladder.add(self.fronts.get((data.fed.get(departure, -1), fleet), NOTHING), *data.need(departure))
        return ladder

    def _blocks(self, offers: Mapping[int, _Offer]) -> Iterator[_Block]:
        for trains in self.arc_costs.parts(list(offers)):
            ways, fits = self.arc_costs.blocks(len(trains))
            count = np.count_nonzero(ways[:, 0] < self.data.later[trains[0]])
            ways, lead = ways[:count], ways[:count, 0]
            earned = self.prices.train_bonds[trains[0]] + self.prices.departure_bonds[lead]
            charge = len(trains) * self._slot_prices(trains[0], lead) - (len(trains) - 1) * earned
            members = np.array(
                [offers[train].coupled[:, way] for train, way in zip(trains, ways.T, strict=True)]
            )
            possible = fits[:, :count].copy()
            for train, member in zip(trains, members, strict=True):
                if train not in self.data.feeder:
                    possible &= member < np.inf
            yield _Block(trains, ways, np.where(possible, charge, np.inf), members)

    def _close(self, train: int, offer: _Offer, blocks: Sequence[_Block]) -> None:
        """Count the train's cheapest chain in the bound, and leave its labels for its linked departure."""
        shares = np.full_like(offer.alone, np.inf)
        for block in blocks:
            if train in block.trains:
                place = block.trains.index(train)
                for row, offered in zip(shares, _shares(block)[place], strict=True):
                    np.minimum.at(row, block.ways[:, place], offered)
        departure, surcharge = self._repair(
            train, np.minimum(offer.alone, offer.coupled + shares).min(axis=0)
        )
        for quote in offer.quotes:
            costs = np.minimum(quote.alone, quote.coupled + shares[:, quote.departures])
            costs[:, quote.departures == departure] += surcharge
            if train in self.data.feeder:
                journey = self.data.departures[self.data.feeder[train]]
                most = self.data.fullest[quote.fleet] - (journey.dbm, journey.tbm)
                front = self.ladders[quote.fleet].front(costs, most)
                if self.rough and front.shape[1] > ROUGH_LABELS:
                    front = thinned(front, ROUGH_LABELS)
                    self.bound = -np.inf
                self.fronts[train, quote.fleet] = coarsened(front, EXACT_LABELS)

    def _repair(self, train: int, reduced: Floats) -> tuple[int, float]:
        """Raise prices until no chain from a known condition of this train gains, at the bound's expense.

        Most goes on the best departure, which earlier trains would want too. Return it with its rise.
        """
        departure = int(reduced.argmin())
        gain = -float(reduced[departure])
        if gain <= 0:
            return STAY, 0.0
        reduced[departure] = 0
        rest = gain if departure == STAY else -float(reduced.min())
        surcharge = 0.0 if departure == STAY else gain - rest / 2
        self.surcharges[departure] += surcharge
        if train in self.data.feeder:
            self.surcharges[self.data.feeder[train]] += rest
        self.bound -= surcharge + rest
        return departure, surcharge

    def _pick_alone(self, offer: _Offer, threshold: float, width: int) -> list[Leg]:
        ways = np.arange(offer.alone.shape[1])[:, None]
        return [
            Leg((offer.node(service, way[0], False),), way, service)
            for service, way in self._pick(offer.alone, ways, threshold, width)
        ]

    def _pick_block(
        self, block: _Block, offers: Mapping[int, _Offer], threshold: float, width: int
    ) -> list[Leg]:
        return [
            Leg(
                tuple(offers[t].node(service, d, True) for t, d in zip(block.trains, way, strict=True)),
                way,
                service,
            )
            for service, way in self._pick(
                block.charge + block.members.sum(axis=0), block.ways, threshold, width
            )
        ]

    def _pick(
        self, costs: Floats, ways: Indices, threshold: float, width: int
    ) -> list[tuple[int, tuple[int, ...]]]:
        """Up to `width` ways below the threshold, each with its best service."""
        best = costs.min(axis=0)
        below = np.flatnonzero(best < threshold)
        if len(below) > width:
            scores = best[below] + self.reluctance[ways[below]].sum(axis=1)
            below = below[np.argsort(scores, kind="stable")[:width]]
        picked = ways[below]
        gains = np.maximum(-best[below, None] / (2 * ways.shape[1]), 0) * (threshold <= 0)
        self.reluctance[picked] += (picked != STAY) * (gains + CROWDING * self.data.unit)
        return list(zip(costs[:, below].argmin(axis=0).tolist(), map(tuple, picked.tolist()), strict=True))


def _shares(block: _Block) -> Floats:
    """Split the charge evenly, then let members with a reduced cost to spare make up for those below zero."""
    possible = block.charge < np.inf
    even = np.where(possible, block.charge, 0) / len(block.trains)
    balances = np.minimum(block.members, _HUGE) + even
    lack = np.maximum(-balances, 0)
    spare = np.maximum(balances, 0)
    moved = np.minimum(lack.sum(axis=0), spare.sum(axis=0))
    given, taken = (moved * part / np.maximum(part.sum(axis=0), 1e-12) for part in (lack, spare))
    return np.where(possible, even + given - taken, np.inf)
