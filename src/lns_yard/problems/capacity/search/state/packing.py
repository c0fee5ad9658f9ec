"""Turns an instance into tables, and tables back into schedules."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.rng import Rng, seeded_state
from lns_yard.kernels.tables import Grid, Table, as_array, f64, flag, i16, i32, i64, new_table, table_of
from lns_yard.kernels.timelines import NEVER, NONE, new_timelines
from lns_yard.problems.capacity.calendar import budget, pauses, slots
from lns_yard.problems.capacity.demands import Demands, Option, runs_of
from lns_yard.problems.capacity.exact.bounds import least_use
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.loads import counted_slots
from lns_yard.problems.capacity.plan import Schedule
from lns_yard.problems.capacity.search.state import tables as t


class Packed:
    """Numbers the services, their options and the pools."""

    def __init__(self, instance: Instance, demands: Demands) -> None:
        self.instance = instance
        self.demands = demands
        self.names = list(demands)
        self.services = {name: number for number, name in enumerate(demands)}
        self.pools = {name: number for number, name in enumerate(instance.resources)}
        self.options = [(name, option) for name, demand in demands.items() for option in demand.options]
        self.numbers = {(name, option.plan): number for number, (name, option) in enumerate(self.options)}
        self._rows: dict[str, list[dict[str, Any]]] = {"options": [], "steps": [], "uses": [], "pauses": []}
        self._room = [0] * len(self.pools)
        self._slots = slots(instance)
        for _, option in self.options:
            self._add_option(option)

    def _add_option(self, option: Option) -> None:
        instance, (options, steps, uses, paused) = self.instance, self._rows.values()
        operations = instance.steps(option.plan)
        runs = runs_of(instance, option.plan)
        options.append({"first_step": len(steps), "steps": len(operations), "allowed": True})
        for at, (earliest, latest) in enumerate(option.windows):
            step = dict(earliest=earliest, latest=latest, work=0, longest=0)  # noqa: C408
            step |= {"first_use": len(uses), "first_pause": len(paused)}
            if at < len(operations):
                operation = operations[at]
                step["work"] = operation.work
                step["longest"] = NEVER if operation.extra is None else operation.work + operation.extra
                uses += [
                    {"pool": self.pools[run.resource], "releases": run.last == at + 1, "since": run.first}
                    for run in runs
                    if run.first <= at < run.last
                ]
                met = pauses(instance, operation.resources, earliest, option.windows[at + 1].latest)
                paused += [pause._asdict() for pause in met]
            steps.append(step | {"end_use": len(uses), "end_pause": len(paused)})
        laps = 2 + (option.windows[-1].latest + instance.epsilon - option.windows[0].earliest) // self._slots
        for run in runs:
            self._room[self.pools[run.resource]] += laps

    def new_state(self, seed: int, worker: int) -> t.State:
        instance = self.instance
        count = len(self.names)
        pools = len(self.pools)
        width = max((len(option.windows) for _, option in self.options), default=1)
        services, near = self._services()
        span = int(max(services["end"] - services["begin"], default=0)) + instance.epsilon + 2
        rules = {"slots": self._slots, "epsilon": instance.epsilon, "enough": count}
        least = [least_use(instance, self.demands[name]) for name in self.names]
        kinds = {"options": t.Option, "steps": t.Step, "uses": t.Use, "pauses": t.Pause}
        counts = [counted_slots(instance, name) for name in self.pools]
        return t.State(
            **new_timelines(self._room),
            **{name: table_of(kind, self._rows[name]) for name, kind in kinds.items()},
            rules=table_of(t.Rules, [rules]),
            services=services,
            near=new_table(i32, len(near), fill=near),
            counts=new_table(flag, pools, self._slots, fill=counts or None),
            least=new_table(i64, count, pools, fill=[[use[p] for p in self.pools] for use in least] or None),
            totals=table_of(t.Totals, [{"missing": int(services["needed"].sum()), "best": NONE}]),
            pools=table_of(
                t.Pool, [self._pool(name, int(counts[at].sum())) for name, at in self.pools.items()]
            ),
            **{name: new_table(i16, pools, self._slots) for name in ("loads", "penalties")},
            **{name: new_table(i32, count, fill=NONE) for name in ("chosen", "best_chosen")},
            **{name: new_table(i64, count, width) for name in ("times", "best_times")},
            rng=table_of(Rng, [{"state": seeded_state(seed, worker)}]),
            score=new_table(Score, 1),
            # A solution of the exact model may change every service at once.
            journal=new_table(t.Change, max(t.JOURNAL, count)),
            saved_times=new_table(i64, max(t.JOURNAL, count), width),
            **{name: new_table(t.Stretch, t.JOURNAL) for name in ("hot", "penalised")},
            prices=new_table(f64, pools, span),
            **{name: new_table(f64, span) for name in ("before", "after")},
            queue=new_table(i32, span),
            parents=new_table(i32, width, span),
            trial=new_table(i64, width),
        )

    def _pool(self, name: str, counted: int) -> dict[str, Any]:
        units = self.instance.resources[name].units
        allowed = budget(self.instance, name)
        return {
            "units": units,
            "budget": NEVER if allowed is None else allowed,
            "minutes": max(units * counted, 1),
        }

    def _services(self) -> tuple[Any, list[int]]:
        instance = self.instance
        rows = []
        first = 0
        near: list[int] = []
        begins = np.array([instance.services[name].arrival.earliest for name in self.names], int)
        ends = np.array([instance.services[name].departure.latest for name in self.names], int)
        lap = instance.period or NEVER
        for number, (needed, options) in enumerate(self.demands.values()):
            begin, end = begins[number], ends[number]
            meets = ((begins - begin) % lap <= end - begin) | ((begin - begins) % lap <= ends - begins)
            row = {
                "begin": begin,
                "end": end,
                "needed": needed,
                "possible": bool(options),
                "first_near": len(near),
            }
            near += np.flatnonzero(meets).tolist()
            rows.append(
                row | {"first_option": first, "end_option": first + len(options), "end_near": len(near)}
            )
            first += len(options)
        return table_of(t.Service, rows), near

    def restrict(self, s: t.State, demands: Demands) -> None:
        """Let the state use only these, which lie within those that it was packed with."""
        options, steps = as_array(s.options), as_array(s.steps)
        options["allowed"] = False
        for service, (name, demand) in enumerate(demands.items()):
            s.services[service].needed = demand.needed
            s.services[service].possible = bool(demand.options)
            for option in demand.options:
                own = s.options[self.numbers[name, option.plan]]
                own.allowed = True
                rows = steps[own.first_step : own.first_step + own.steps + 1]
                rows["earliest"], rows["latest"] = zip(*option.windows, strict=True)
        s.totals.missing = int(np.sum(as_array(s.services)["needed"] & (as_array(s.chosen) == NONE)))

    def schedules(self, chosen: Table[i32], times: Grid[i64]) -> Mapping[str, Schedule]:
        rows = zip(self.names, as_array(chosen).tolist(), as_array(times).tolist(), strict=True)
        return {
            name: Schedule(option.plan, tuple(row[: len(option.windows)]))
            for name, number, row in rows
            if number != NONE
            for _, option in [self.options[number]]
        }
