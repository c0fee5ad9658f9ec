"""The arc costs of the chain model: what each leg costs, and on which days it can be maintained."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.tables import as_array, f64, flag, new_table, table_of
from lns_yard.mip import Floats
from lns_yard.problems.roadef.exact.chain_data import STAY, ChainData, Leg
from lns_yard.problems.roadef.exact.pool import Pool, pool_of
from lns_yard.problems.roadef.exact.pricing.costs import appraise_legs
from lns_yard.problems.roadef.exact.pricing.packing import LARGEST_JOINT, pack_network
from lns_yard.problems.roadef.exact.pricing.tables import NONE, Legs, Node
from lns_yard.problems.roadef.instance import Parameters

KERNELS = Kernels(__name__, "sweeping")


class ArcCosts:
    """When `relaxed`, it allows every leg of every valid plan, and charges no more than that plan pays.

    Otherwise it allows time for junctions and `buffer` seconds for each way between platforms, and keeps
    only neighbours coupled and in their order, which is what a router can be expected to do.
    `forced_costs` has, by arrival or departure, the least that its stay costs if the train shunts.
    """

    def __init__(
        self,
        data: ChainData,
        *,
        relaxed: bool = False,
        buffer: int = 0,
        forced_costs: Mapping[str, float] = MappingProxyType({}),
    ) -> None:
        KERNELS.load()
        self.data = data
        self.network = pack_network(data, relaxed, buffer, forced_costs)
        self.width = as_array(self.network.convoy_trains).shape[1]
        """The most trains that a leg can have."""
        self.own_nodes = table_of(Node, [node._asdict() for node in data.own])
        parameters = data.parameters
        largest = max(map(len, [(), *data.convoys, *data.joints]))
        weight = 0 if relaxed and largest > LARGEST_JOINT else 2 if parameters.junction_cost_per_event else 1
        self.junction_cost = weight * parameters.junction_cost
        self.disjunction_cost = weight * parameters.disjunction_cost

    def day_spans(self, pool: Pool) -> tuple[NDArray[Any], NDArray[Any]]:
        """The first and the last day on which each leg's maintenance can begin."""
        leads = pool[:, 0]
        first = as_array(self.network.trains)["first_day"][leads["train"]]
        last = as_array(self.network.last_days)[leads["departure"], leads["service"]]
        return first, np.maximum(first, last)

    def days(self, leg: Leg) -> range:
        """The same for one leg."""
        (first,), (last,) = self.day_spans(pool_of([leg], self.width))
        return range(first, last + 1)

    def is_in_time(self, pool: Pool) -> NDArray[np.bool_]:
        """Whether there is time for each leg."""
        return np.asarray((as_array(self._appraised(pool).in_time) | (pool["train"] == NONE)).all(axis=1))

    def terms(self, pool: Pool, parameters: Parameters) -> dict[str, Floats]:
        """What each leg adds to the empty plan's cost, by term."""
        network = self.network
        train, fleet, departure, service = (pool[name] for name in ("train", "fleet", "departure", "service"))
        wasted = parameters.dbm_cost * pool["dbm"] * (service & 1)
        wasted += parameters.tbm_cost * pool["tbm"] * (service >> 1)
        by_train = {
            "uncovered": -parameters.uncovered_cost * np.where(departure == STAY, 1, 2),
            "maintenance": wasted,
            "dwell": as_array(self._appraised(pool).dwell_costs),
            "platform": as_array(network.entries)["cost"][train, fleet]
            + as_array(network.exits)["cost"][fleet, departure],
            "reuse": -parameters.reuse_cost * (as_array(network.trains)["reuse"][train] == departure),
        }
        return {name: np.where(train == NONE, 0.0, costs).sum(axis=1) for name, costs in by_train.items()}

    def _appraised(self, pool: Pool) -> Legs:
        legs = Legs(
            members=np.ascontiguousarray(pool),
            dwell_costs=new_table(f64, *pool.shape),
            in_time=new_table(flag, *pool.shape),
        )
        appraise_legs(self.network, legs, self.width)
        return legs
