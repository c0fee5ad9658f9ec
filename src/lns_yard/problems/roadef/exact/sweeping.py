"""Runs one round of the compiled pricing, in slices so that a deadline can end it."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import as_array, f64, flag, i32, new_table, table_of
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.chain_data import STAY
from lns_yard.problems.roadef.exact.master import Duals
from lns_yard.problems.roadef.exact.pool import Pool, empty_pool
from lns_yard.problems.roadef.exact.pricing import tables as t
from lns_yard.problems.roadef.exact.pricing.following import follow_legs
from lns_yard.problems.roadef.exact.pricing.sweep import sweep_convoys
from lns_yard.problems.roadef.exact.pricing.tables import NONE, SERVICE_COUNT, Pricing
from lns_yard.problems.roadef.instance import DAY

CROWDING, WAITING = 0.01, 0.002
"""Only to vary the legs proposed: steering units for each earlier pick of a departure, and per day."""
ROUGH_LABELS, EXACT_LABELS, DRAFT_LABELS = 10, 400, 2000
ROUGH_DEPARTURES = 500
"""A rough sweep offers a train only so many of the next departures, which are by far the likeliest."""
CONVOYS_PER_SLICE, LEGS_PER_SLICE = 50, 1000
FOLLOWERS = 4
"""There is room for so many legs that complete a chain, for each that the sweep may pick."""


class Sweep:
    """`nodes` are the inherited conditions that the master knows, with their prices.

    Each block gets up to `width` legs. A `rough` sweep keeps few labels and departures, and proves no bound
    if it had to drop one.
    """

    def __init__(
        self, arc_costs: ArcCosts, prices: Duals, nodes: NDArray[Any], width: int, rough: bool
    ) -> None:
        self._width = width
        self._arc_costs = arc_costs
        data = arc_costs.data
        tables = arc_costs.network.arrays | {
            name: arc_costs.network.arrays[name].copy() for name in ("rules", "trains", "departures")
        }
        rules, trains, departures = tables["rules"][0], tables["trains"], tables["departures"]
        rules.crowding = CROWDING * data.unit
        rules.most_labels = ROUGH_LABELS if rough else EXACT_LABELS
        rules.thins = rough
        rules.most_departures = ROUGH_DEPARTURES if rough else len(departures)
        bound = prices.base if rules.most_departures >= len(departures) else -math.inf
        trains["price"] = prices.trains
        trains["bond"] = prices.train_bonds
        departures["bond"] = prices.departure_bonds
        departures["reluctance"] = WAITING * data.unit * data.departure_times / DAY
        departures["reluctance"][STAY] = departures["reluctance"][1:].max(initial=0)
        legs = (1 + FOLLOWERS) * width * len(tables["blocks"])
        fronts = np.count_nonzero(np.isfinite(tables["entries"]["cost"][trains["feeder"] != NONE]))
        known = len(trains) + len(nodes)
        room = known + legs * arc_costs.width
        self._pricing = Pricing(
            **tables,
            departure_prices=np.ascontiguousarray(prices.departures),
            day_prices=prices.days,
            totals=table_of(t.Totals, [{"nodes": known, "bound": bound}]),
            nodes=self._listed(trains, prices, nodes, room),
            fronts=new_table(t.Span, len(trains), len(data.fleets)),
            labels=new_table(t.Label, fronts * rules.most_labels + 1),
            draft=new_table(t.Label, DRAFT_LABELS),
            offers=new_table(t.Offer, arc_costs.width, len(departures) * SERVICE_COUNT),
            offered=new_table(flag, arc_costs.width),
            cheapest_day=new_table(f64, len(prices.days)),
            fleet_nodes=new_table(i32, room),
            candidates=new_table(t.Candidate, len(tables["ways"]) + 1),
            legs=empty_pool(legs, arc_costs.width),
        )

    def _listed(
        self, trains: NDArray[Any], prices: Duals, inherited: NDArray[Any], room: int
    ) -> NDArray[Any]:
        """A table of nodes in which each train's own condition heads the list of its inherited ones."""
        own = self._arc_costs.own_nodes.copy()
        own["price"] = prices.own
        known = np.concatenate([own, inherited])
        nodes: NDArray[Any] = new_table(t.Node, room)
        nodes[: len(known)] = known[known["train"].argsort(kind="stable")]
        owners = nodes["train"][: len(known)]
        is_last = np.diff(owners, append=NONE) != 0
        nodes["successor"][: len(known)] = np.where(is_last, NONE, np.arange(1, len(known) + 1))
        trains["first_node"] = owners.searchsorted(np.arange(len(trains)))
        return nodes

    @property
    def bound(self) -> float:
        return float(self._pricing.totals.bound)

    @property
    def legs(self) -> Pool:
        return as_array(self._pricing.legs)[: self._pricing.totals.legs]

    def run(self, threshold: float, deadline: Deadline) -> bool:
        """Find `bound`, and `legs` on chains with a reduced cost below `threshold`. False if time ran out."""
        for end in range(len(self._pricing.convoys), 0, -CONVOYS_PER_SLICE):
            if deadline.passed():
                return False
            sweep_convoys(self._pricing, max(end - CONVOYS_PER_SLICE, 0), end, threshold, self._width)
        return True

    def follow(self, slack: float, deadline: Deadline) -> None:
        """Add the best way on from each condition that `legs` lead to and that the master does not know."""
        done = 0
        while done < self._pricing.totals.legs and not deadline.passed():
            end = min(done + LEGS_PER_SLICE, int(self._pricing.totals.legs))
            follow_legs(self._pricing, done, end, self._arc_costs.width, slack)
            done = end
