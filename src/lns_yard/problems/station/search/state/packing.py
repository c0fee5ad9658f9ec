"""Turns demands into tables, and tables back into placements."""

from collections import defaultdict
from typing import Any

import numpy as np

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.bits import words_for
from lns_yard.kernels.occupancy import new_occupancy
from lns_yard.kernels.rng import Rng, seeded_state
from lns_yard.kernels.tables import Grid, Table, as_array, f64, flag, i32, i64, new_table, table_of
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.station.demands import Demand, Demands, Leg, Placement, busy_sections
from lns_yard.problems.station.instance import EXTERNAL, Instance
from lns_yard.problems.station.routes import Route
from lns_yard.problems.station.search.state import tables as t

_NO_ROUTE = -2


class Packed:
    """Numbers the trains, legs, routes and resources."""

    def __init__(self, instance: Instance, demands: Demands) -> None:
        self.instance = instance
        self.demands = demands
        self.names = list(demands)
        self.numbers = {name: number for number, name in enumerate(demands)}
        self.resources = {
            name: number for number, name in enumerate([*instance.sections, *instance.connectors])
        }
        self.routes: list[Route] = []
        self._route_numbers: dict[Route, int] = {}
        self._spans: dict[tuple[int, ...], dict[str, int]] = {}
        self._closed = {closure.resource for closure in instance.closures}
        self._rows: dict[str, list[Any]] = defaultdict(list)
        self._reach: list[int] = []
        """By leg: the time by which it is through, unless it waits."""
        for demand in demands.values():
            self._add_train(demand)

    def route_number(self, route: Route) -> int:
        if route not in self._route_numbers:
            self._route_numbers[route] = len(self.routes)
            self.routes.append(route)
            gaps, blocking_times, sections = (
                self._rows[name] for name in ("gaps", "blocking_times", "sections")
            )
            row = {
                "first_gap": len(gaps),
                "first_blocking": len(blocking_times),
                "first_section": len(sections),
            }
            gaps += route.gaps
            blocking_times += [
                blocking._asdict() | {"resource": self.resources[blocking.resource], "shared": shared}
                for blocking in route.blocking_times
                if not (shared := blocking.resource in self.instance.shared)
                or blocking.resource in self._closed
            ]
            sections += [self.resources[name] for name in busy_sections(self.instance, route)]
            row |= {"nodes": len(route.gaps), "tail": route.tail, "duration": route.duration}
            self._rows["routes"].append(
                row | {"end_blocking": len(blocking_times), "end_section": len(sections)}
            )
        return self._route_numbers[route]

    def _span(self, routes: tuple[Route, ...]) -> dict[str, int]:
        key = tuple(map(id, routes))
        listed = self._rows["listed"]
        if key not in self._spans:
            self._spans[key] = {"first": len(listed), "end": len(listed) + len(routes)}
            listed += map(self.route_number, routes)
        return self._spans[key]

    def _add_train(self, demand: Demand) -> None:
        legs, choices, spans = (self._rows[name] for name in ("legs", "choices", "spans"))
        row = {
            "first_leg": len(legs),
            "first_choice": len(choices),
            "dwell": demand.dwell,
            "needed": demand.needed,
            "has_preference": any(platform in demand.preferred for platform in demand.platforms),
        }
        row |= {"first_leaving": len(legs) + sum(leg.sign < 0 for leg in demand.legs), "time": demand.span[0]}
        for platform in demand.platforms:
            number = NONE if platform is None else self.resources[platform]
            changed = demand.usual is not None and demand.usual.platform != platform
            shared = platform in self.instance.shared
            marks = {"shared": shared, "changed": changed, "replatformed": demand.is_replatformed(platform)}
            choices.append({"platform": number, "first_span": len(spans), **marks})
            spans += [self._span(leg.routes[platform]) for leg in demand.legs]
        legs += [self._leg(demand, at, leg) for at, leg in enumerate(demand.legs)]
        self._rows["trains"].append(row | {"end_leg": len(legs), "end_choice": len(choices)})

    def _leg(self, demand: Demand, at: int, leg: Leg) -> dict[str, int]:
        routes = [route for platform in demand.platforms for route in leg.routes[platform]]
        usual = NONE
        if demand.usual is not None and at < len(demand.usual.runs):
            same = (route for route in routes if route.path == demand.usual.runs[at].path)
            usual = next(map(self.route_number, same), _NO_ROUTE)
        longest = max((route.duration for route in routes), default=0)
        leaves = demand.legs[-1].latest if leg.lingers else leg.latest
        self._reach.append(min(leg.limit, max((leg.latest, leaves, *leg.frozen)) + longest))
        row = {
            name: getattr(leg, name) for name in ("sign", "earliest", "latest", "limit", "clear", "lingers")
        }
        return row | {
            "due": leg.due or 0,
            "priced": leg.due is not None,
            "frozen": bool(leg.frozen),
            "usual": usual,
        }

    def new_state(self, seed: int, worker: int, levels: int) -> t.State:
        model = self._model()
        return t.State(
            **model,
            **self._occupancy(model["trains"], model["legs"]),
            **self._solution(len(self.names), *model["kept_times"].shape),
            rng=table_of(Rng, [{"state": seeded_state(seed, worker)}]),
            levels=new_table(i32, levels),
        )

    def _model(self) -> dict[str, Any]:
        rows = self._rows
        parameters = self.instance.parameters
        kinds = (t.Train, t.Choice, t.Span, t.Leg, t.Route, t.BlockingTime)
        names = ("trains", "choices", "spans", "legs", "routes", "blocking_times")
        model = {name: table_of(kind, rows[name]) for name, kind in zip(names, kinds, strict=True)}
        trains, legs = model["trains"], model["legs"]
        owners = np.repeat(np.arange(len(trains)), trains["end_leg"] - trains["first_leg"])
        order = np.argsort(legs["sign"] * legs["earliest"], kind="stable")
        kept = new_table(i64, len(legs), int(model["routes"]["nodes"].max(initial=2)))
        for row, leg in zip(kept, (leg for own in self.demands.values() for leg in own.legs), strict=True):
            row[: len(leg.frozen)] = leg.frozen
        on_platform = self.instance.rules == "thesis"
        rules = {"gap": parameters.gap, "waits": parameters.waits, "waits_on_platform": on_platform}
        rules["wait_price"] = parameters.wait_price
        return model | {
            **{name: new_table(i32, len(rows[name]), fill=rows[name]) for name in ("listed", "sections")},
            "gaps": new_table(i64, len(rows["gaps"]), fill=rows["gaps"]),
            "rules": table_of(t.Rules, [rules]),
            "kept_times": kept,
            "by_time": new_table(i32, len(legs), fill=owners[order]),
            "leg_places": new_table(i32, len(legs), fill=np.argsort(order)),
        }

    def _solution(self, trains: int, legs: int, nodes: int) -> dict[str, Any]:
        """The present, best and journalled placements, their totals, and room for the moves."""
        return {
            "score": new_table(Score, 1),
            "weights": new_table(f64, len(t.TERMS)),
            "counters": new_table(t.Counters, 1),
            **{name: new_table(i64, len(t.TERMS)) for name in ("lower_bounds", "totals", "best_totals")},
            "uses": new_table(i64, len(self.resources)),
            "costly": new_table(i64, words_for(trains)),
            **{name: new_table(f64, trains) for name in ("costs", "old_costs")},
            **{f"{kind}chosen": new_table(i32, trains, fill=NONE) for kind in ("", "best_", "old_")},
            **{f"{kind}taken": new_table(i32, legs) for kind in ("", "best_", "old_", "pick_")},
            **{f"{kind}times": new_table(i64, legs, nodes) for kind in ("", "best_", "old_", "pick_")},
            **{name: new_table(i32, trains) for name in ("unsaved", "touched")},
            "is_unsaved": new_table(flag, trains),
            "stamps": new_table(i64, trains, fill=NONE),
            "pushes": new_table(i64, legs),
            "queue": new_table(i32, trains + 1),
            **{name: new_table(i32, legs, fill=NONE) for name in ("wishes", "drawn")},
            **{name: new_table(i64, nodes) for name in ("lowest", "highest", "trial")},
        }

    def _occupancy(self, trains: Any, legs: Any) -> dict[str, Any]:
        gap = self.instance.parameters.gap
        spans = []
        earliest, reach = ((legs["sign"] * times).tolist() for times in (legs["earliest"], self._reach))
        for first, end in trains[["first_leg", "end_leg"]].tolist():
            edges = earliest[first:end] + reach[first:end]
            spans += [(min(edges), max(edges) + gap)] * (end - first + 1)
        origin, end = min((span[0] for span in spans), default=0), max((span[1] for span in spans), default=0)
        spare = self._most_waiting(len(spans))
        spans += [(closure.begin, closure.end + gap) for closure in self.instance.closures]
        return new_occupancy(len(self.resources), spans, origin, end, spare)

    def _most_waiting(self, holds: int) -> int:
        """A limit on the holds that waits can bring into one stretch of a timeline from outside it.

        The train of each stands in some section at the stretch's beginning or end, or has just left.
        """
        instance = self.instance
        if not instance.parameters.waits:
            return 0
        inner = [name for name, section in instance.sections.items() if section.kind != EXTERNAL]
        if not instance.shared.isdisjoint(inner):
            return holds
        return min(holds, 2 * len(instance.sections) + 4)

    def placement(
        self, train: int, chosen: Table[i32], taken: Table[i32], times: Grid[i64]
    ) -> Placement | None:
        if chosen[train] == NONE:
            return None
        own = self._rows["trains"][train]
        demand = self.demands[self.names[train]]
        legs = range(own["first_leg"], own["end_leg"])
        routes = tuple(self.routes[taken[leg]] for leg in legs)
        nodes = tuple(
            tuple(as_array(times)[leg, : len(route.gaps)].tolist())
            for leg, route in zip(legs, routes, strict=True)
        )
        return Placement(demand.platforms[chosen[train] - own["first_choice"]], routes, nodes)

    def stage(self, s: t.State, train: int, placement: Placement) -> int:
        """Write a placement into the tables `pick_*`, and give its choice."""
        own = self._rows["trains"][train]
        for leg, (route, times) in enumerate(
            zip(placement.routes, placement.times, strict=True), own["first_leg"]
        ):
            s.pick_taken[leg] = self._route_numbers[route]
            as_array(s.pick_times)[leg, : len(times)] = times
        return int(own["first_choice"] + self.demands[self.names[train]].platforms.index(placement.platform))
