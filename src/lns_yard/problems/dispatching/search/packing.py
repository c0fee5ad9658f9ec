"""Turns a dispatching instance into tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.occupancy import new_occupancy
from lns_yard.kernels.rng import Rng
from lns_yard.kernels.tables import flag, i32, i64, new_table, table_of
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.dispatching.blocking_times import (
    FIXED,
    FOR_EVER,
    blocking_times_of,
    closed_times,
    dwells,
)
from lns_yard.problems.dispatching.instance import Instance, Route, Train
from lns_yard.problems.dispatching.plan import Pin
from lns_yard.problems.dispatching.search import tables as t
from lns_yard.problems.dispatching.search.moves import close

SUM_GUIDANCE = 0.15
"""What the sum of ends weighs when the makespan is the goal."""


class _Rows:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.edges = {edge: number for number, edge in enumerate(instance.edges)}
        self.trains: list[dict[str, Any]] = []
        self.routes: list[dict[str, Any]] = []
        self.blocking_times: list[dict[str, Any]] = []
        self.most_holds = 1
        """That one train can have on one edge."""

    def add_train(self, train: Train, pin: Pin | None, now: int) -> None:
        row = {"earliest": max(train.earliest, now), "latest": FOR_EVER, "least_onward": 0}
        row["most_onward"] = FOR_EVER
        if pin:
            onward = (now, FOR_EVER) if pin.stands else (pin.start + pin.dwell,) * 2
            row = {
                "earliest": pin.start,
                "latest": pin.start,
                "least_onward": onward[0],
                "most_onward": onward[1],
            }
        row["chooses_entry"] = len({route.blocks[0].edge for route in train.routes}) > 1
        row["first_route"] = len(self.routes)
        for route in [train.routes[pin.route - 1]] if pin else train.routes:
            self._add_route(train, route, pin.dwell if pin else 0)
        self.trains.append(row | {"end_route": len(self.routes)})

    def _add_route(self, train: Train, route: Route, pinned_dwell: int) -> None:
        blocking_times, (least, most) = blocking_times_of(self._instance, train, route), dwells(train, route)
        row = {
            "least_dwell": least,
            "most_dwell": max(most, pinned_dwell),
            "duration": route.duration,
            "first_edge": NONE if train.kind == "origin" else self.edges[route.blocks[0].edge],
            "first_blocking": len(self.blocking_times),
            "end_blocking": len(self.blocking_times) + len(blocking_times),
        }
        self.routes.append(row)
        self.blocking_times += [
            blocking._asdict() | {"edge": self.edges[blocking.edge]} for blocking in blocking_times
        ]
        self.most_holds = max(
            self.most_holds, 2 + len(blocking_times) - len({blocking.edge for blocking in blocking_times})
        )


def new_state(
    instance: Instance, names: Sequence[str], pinned: Mapping[str, Pin], now: int, seed: int
) -> t.State:
    rows = _Rows(instance)
    for name in names:
        rows.add_train(instance.trains[name], pinned.get(name), now)
    count = len(rows.trains)
    is_makespan = instance.objective[0] == "makespan"
    weights = {"makespan_weight": is_makespan, "sum_weight": SUM_GUIDANCE if is_makespan else 1}
    closed = [(rows.edges[edge], *span) for edge, spans in closed_times(instance).items() for span in spans]
    s = t.State(
        **new_occupancy(len(rows.edges), [(0, 0)] * (count * rows.most_holds + len(closed)), 0, 0),
        rng=table_of(Rng, [{"state": seed}]),
        score=new_table(Score, 1),
        trains=table_of(t.Train, rows.trains),
        routes=table_of(t.Route, rows.routes),
        blocking_times=table_of(t.BlockingTime, rows.blocking_times),
        totals=table_of(t.Totals, [weights | {"makespan_first": is_makespan}]),
        **{name: new_table(i32, 2 * count) for name in ("events", "kept_events")},
        **{name: new_table(i64, 2 * count) for name in ("delays", "kept_delays")},
        **{name: new_table(t.Step, count) for name in ("steps", "kept_steps", "best_steps")},
        undecided=new_table(flag, count),
        times=new_table(i64, FIXED + 1),
    )
    for closure in closed:
        close(s, *closure)
    return s
