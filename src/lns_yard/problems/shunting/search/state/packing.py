"""Turns an instance into the tables of the search."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median
from typing import Any

import numpy as np

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.rng import Rng, seeded_state
from lns_yard.kernels.tables import dtype_of, flag, i32, new_table, table_of
from lns_yard.kernels.timelines import NONE, new_timelines
from lns_yard.problems.shunting.instance import ENDS, Arrival, Instance
from lns_yard.problems.shunting.search.state import tables as t
from lns_yard.problems.shunting.search.state.routes import Routes
from lns_yard.problems.shunting.tie_breaking import time_grid
from lns_yard.problems.shunting.trains import crews_for, make_of

MOST_STAYS = 12
"""For one piece, unless a start plan has more. The engine warns if a plan reaches it."""
MEMOS = 1 << 14

Hold = tuple[str, int, int]


class Packed:
    """Trains are numbered arrivals first. `fixed` are the holds of pinned movements."""

    def __init__(
        self, instance: Instance, routes: Routes, passers: Iterable[str], fixed: Sequence[Hold], stays: int
    ) -> None:
        self.instance = instance
        self.routes = routes
        layout = instance.layout
        self.units, self.tracks, self.crews = (
            _numbered(own) for own in (instance.units, layout.tracks, instance.crews)
        )
        self.operations = _numbered(
            o for o in instance.operations if any(o in u.tasks for u in instance.units.values())
        )
        self.arrivals = _numbered(instance.arrivals)
        self.kinds = _numbered(instance.types)
        self.departures = {name: len(self.arrivals) + n for n, name in enumerate(instance.departures)}
        self.passers = sorted(passers, key=lambda name: instance.passing[name].entry)
        self.stays = min(instance.parameters.max_stays, max(MOST_STAYS, stays))
        self.stride = self.stays + len(self.operations)
        self.activities = len(self.units) * self.stride + len(self.departures)
        quickest = [routes.rows[first]["duration"] for first, _ in routes.families.values()]
        self.travel = max(int(median(quickest or [0])), 60)
        self._facilities = _numbered(instance.scenario.unit_limits if instance.scenario else ())
        self._members: list[int] = []
        self._fixed = [*fixed, *layout.closures]
        self._static = (
            self._yard() | self._trains() | self._passing() | {"roles": table_of(t.Role, self._roles())}
        )
        self._static["members"] = np.array(self._members, dtype_of(i32))

    def _span(self, members: Iterable[int]) -> tuple[int, int]:
        first = len(self._members)
        self._members += members
        return first, len(self._members)

    def _make(self, types: Iterable[str]) -> dict[str, int]:
        formation = make_of(self.instance, types)
        fields = (
            formation.centimetres,
            self.routes.mask(formation.types),
            self.routes.paces.index(formation.pace),
            formation.reversal,
        )
        return dict(zip(("length", "types", "pace", "reversal"), fields, strict=True))

    def _yard(self) -> dict[str, Any]:
        instance, routes = self.instance, self.routes
        staff = new_table(t.Span, len(self.operations), len(self.tracks))
        hosts = new_table(t.Span, len(self.operations))
        for operation, number in self.operations.items():
            crews = [crews_for(instance, operation, track) for track in self.tracks]
            for track, names in enumerate(crews):
                staff[number, track] = self._span(self.crews[name] for name in names)
            hosts[number] = self._span(track for track, names in enumerate(crews) if names)
        families = new_table(t.Span, len(routes.paces) * routes.places, len(self.tracks) + routes.places)
        for cell, span in routes.families.items():
            families[cell] = span
        paths, blocking_times = routes.tables([routes.parts[part] for part, _, _ in self._fixed])
        tracks = [
            {"length": round(100 * own.length), "types": routes.mask(own.types)}
            | {"parking": own.parking, "reversing": own.reversing}
            for own in instance.layout.tracks.values()
        ]
        return {
            "staff": staff,
            "hosts": hosts,
            "families": families,
            "paths": table_of(t.Path, paths),
            "blocking_times": np.array(blocking_times, dtype_of(t.BlockingTime)),
            "tracks": table_of(t.Track, tracks),
            "crews": table_of(t.Crew, list(map(self._crew, instance.crews))),
        }

    def _crew(self, name: str) -> dict[str, int]:
        crew = self.instance.crews[name]
        scenario = self.instance.scenario
        row = {"begin": crew.begin, "end": crew.end, "facility": NONE, "most_units": 0}
        if scenario is not None and (facility := scenario.facilities.get(name, "")) in self._facilities:
            row["facility"] = 2 * len(self.routes.parts) + len(self.tracks) + self._facilities[facility]
            row["most_units"] = scenario.unit_limits[facility]
        return row

    def _cut_end(self, arrival: Arrival) -> int:
        """Release 1 of their evaluator takes off a list's last unit, and believes it to be innermost."""
        scenario = self.instance.scenario
        if scenario is None or not scenario.is_release_1:
            return NONE
        if arrival.platform is None:
            return self.end_number(arrival.entered)
        platform = self.routes.parts[arrival.platform]
        columns = range(t.LEFT, 2 * len(self.tracks), 2)
        return t.LEFT if any((platform, column) in self.routes.families for column in columns) else NONE

    def _trains(self) -> dict[str, Any]:
        instance = self.instance
        parts = self.routes.parts
        formations = []
        slots = list[dict[str, int]]()
        trains: list[tuple[float, ...]] = []
        for arrival in instance.arrivals.values():
            first = self.units[arrival.units[0]]
            last = self.units[arrival.units[-1]] + 1
            priority = arrival.time + (
                instance.parameters.arrival_dwell if arrival.platform else -self.travel
            )
            place = parts.get(arrival.platform or "", NONE), parts.get(arrival.track or "", NONE)
            activities = first * self.stride, last * self.stride
            trains.append(
                (arrival.time, priority, 0, 0, first, last, *place, *activities, self._cut_end(arrival))
            )
            formations.append(self._make(instance.units[unit].type for unit in arrival.units))
        for (name, d), activity in zip(
            instance.departures.items(), range(len(self.units) * self.stride, self.activities), strict=True
        ):
            place = parts.get(d.platform or "", NONE), parts.get(d.track or "", NONE)
            members = (len(slots), len(slots) + len(d.types))
            priority = d.time - self.travel - instance.parameters.dwell
            trains.append(
                (
                    d.time,
                    priority,
                    d.cancel_cost,
                    d.delay_cost,
                    *members,
                    *place,
                    activity,
                    activity + 1,
                    NONE,
                )
            )
            formations.append(self._make(d.types))
            slots += (
                {
                    "departure": self.departures[name],
                    "kind": self.kinds[kind],
                    "only_unit": self.units.get(unit or "", NONE),
                }
                for kind, unit in zip(d.types, d.units, strict=True)
            )
        return self._stock() | {
            "trains": np.array(trains, dtype_of(t.Train)),
            "train_formations": table_of(t.Formation, formations),
            "slots": table_of(t.Slot, slots),
        }

    def _stock(self) -> dict[str, Any]:
        instance = self.instance
        tasks = new_table(t.Task, len(self.units), len(self.operations))
        rows = []
        formations = []
        for number, (name, unit) in enumerate(instance.units.items()):
            extra = instance.types[unit.type].reversal_extra if instance.rules != "lenient" else 0
            formations.append(self._make([unit.type]))
            formations[-1]["reversal"] -= extra
            rows.append(
                {"arrival": self.arrivals[instance.arrival_of[name]], "kind": self.kinds[unit.type]}
                | {"reversal_extra": extra, "planned": self.departures.get(unit.planned or "", NONE)}
                | {"most_stays": self.stays}
            )
            for operation, task in unit.tasks.items():
                tasks[number, self.operations[operation]] = tuple(task)
        kinds = [
            self._span(n for n, row in enumerate(rows) if row["kind"] == kind) for kind in self.kinds.values()
        ]
        return {
            "units": table_of(t.Unit, rows),
            "unit_formations": table_of(t.Formation, formations),
            "tasks": tasks,
            "kinds": np.array(kinds, dtype_of(t.Span)),
        }

    def _passing(self) -> dict[str, Any]:
        rows = []
        paths = list[int]()
        through = self.routes.through
        for train in (self.instance.passing[name] for name in self.passers):
            first = len(paths)
            paths += (through[route] for route in train.routes if route in through)
            rows.append((train.entry, train.exit, train.dwell, train.delay_cost, first, len(paths)))
        return {"passers": np.array(rows, dtype_of(t.Passer)), "passer_paths": np.array(paths, dtype_of(i32))}

    def _roles(self) -> list[dict[str, int]]:
        roles = []
        for name, unit in self.units.items():
            own = {"owner": unit, "train": self.arrivals[self.instance.arrival_of[name]]}
            roles += [own | {"kind": t.SHUNT if n else t.ARRIVE, "number": n} for n in range(self.stays)]
            roles += [own | {"kind": t.WORK, "number": n} for n in self.operations.values()]
        return roles + [
            {"owner": n, "train": n, "kind": t.DEPART, "number": 0} for n in self.departures.values()
        ]

    def _rules(self) -> dict[str, Any]:
        instance = self.instance
        parameters = self.instance.parameters
        weights = self.instance.weights
        return {
            "arrivals": len(self.arrivals),
            "units": len(self.units),
            "operations": len(self.operations),
            "parts": len(self.routes.parts),
            "places": self.routes.places,
            "stays": self.stays,
            "min_stay": max(parameters.min_stay, 1),
            "coupling_time": parameters.coupling_time,
            "uncoupling_time": parameters.uncoupling_time,
            "start_up": parameters.start_up,
            "travel": self.travel,
            "grid": time_grid(instance),
            "first_time": min(instance.times, default=0),
            "locks_target": parameters.locking == "move",
            "for_evaluator": instance.scenario is not None,
            "ordered": parameters.ordered_tasks,
            "protection": parameters.protection,
            "charge_all": parameters.charge_all_moves,
            "has_roster": instance.has_roster,
            "has_closures": any(own.resource in self.tracks for own in instance.layout.closures),
            "held_cost": weights.held_arrival,
            "coupling_cost": weights.coupling,
            "move_cost": weights.move,
            "second_cost": weights.move_second,
            "change_cost": weights.change,
            "platform_cost": weights.platform_wait,
            "no_parking_cost": weights.no_parking_wait,
            "reversal_cost": weights.reversal,
            "driving_cost": weights.driving_second,
            "tolerance": 1e-6 * instance.least_cost,
        }

    def _timelines(self) -> dict[str, Any]:
        parts = self.routes.parts
        units = len(self.units)
        repeats = max(
            (
                n
                for own in self.routes.blocking_times
                for n in Counter(blocking.part for blocking in own).values()
            ),
            default=1,
        )
        lines: list[list[tuple[int, int]]] = [[] for _ in range(2 * len(parts) + len(self.tracks))]
        for part, begin, end in self._fixed:
            if begin < end:
                lines[len(parts) + parts[part]].append((begin, end))
        for part, begin, end in self.instance.layout.closures:
            if part in self.tracks:
                lines[2 * len(parts) + parts[part]].append((begin, end))
        moves = repeats * (units * self.stays + len(self.departures))
        spare = [moves] * len(parts) + [repeats * len(self.passers)] * len(parts) + [0] * len(self.tracks)
        room = [len(line) + more for line, more in zip(lines, spare, strict=True)]
        tables = new_timelines(
            room + [units * len(self.operations)] * (len(self._facilities) + len(self.crews))
        )
        for line, spans in zip(tables["lines"], lines, strict=False):
            for begin, end in sorted(spans):
                reach = tables["holds"][line.last - 1].reach if line.last > line.first else end
                tables["holds"][line.last] = begin, end, max(end, reach), NONE
                line.last += 1
        return tables

    def new_state(self, seed: int, worker: int) -> t.State:
        """Nothing is decided in it yet. Tables that locks change are its own."""
        units = len(self.units)
        trains = len(self._static["trains"])
        passers = len(self.passers)
        has_memos = passers and not self._static["blocking_times"]["visit"].any()
        shapes: dict[str, tuple[Any, ...]] = {
            "activities kept_activities best_activities saved_activities": (t.Activity, self.activities),
            "pieces kept_pieces best_pieces saved_pieces": (t.Piece, units),
            "events kept_events best_events pins": (t.Event, self.activities),
            "runs best_runs detours best_detours old_runs": (t.Run, passers),
            "candidate kept best": (t.CostBreakdown, 1),
            "formations kept_formations": (t.Formation, units),
            "jobs kept_jobs saved_jobs": (t.Task, units, len(self.operations)),
            "holders kept_holders saved_holders": (i32, len(self._static["slots"])),
            "train_costs kept_train_costs": (t.TrainCost, trains),
            "conflicts kept_conflicts": (t.Conflict, t.MOST_CONFLICTS),
            "locks": (t.Lock, units, len(self.operations)),
            "order": (i32, self.activities + 1),
            "ruined": (i32, t.MOST_RUINED),
            "touched": (i32, trains),
            "is_touched": (flag, trains),
            "lined_up": (i32, units),
            "rows": (i32, len(self.tracks), units + 1),
            "spots": (t.Spot, units),
            "sidings": (t.Siding, len(self.tracks)),
            "memos": (t.Memo, MEMOS if has_memos else 0),
            "trip": (t.Trip, 1),
            "proposal": (t.Proposal, 1),
            "score": (Score, 1),
            "guidance": (t.Guidance, 1),
        }
        own = {name: new_table(*shape) for names, shape in shapes.items() for name in names.split()}
        own |= self._timelines()
        own["locks"][...] = (t.FREE, t.FREE)
        own["pins"]["activity"] = NONE
        own["best"]["violations"] = 1
        own["runs"]["passer"] = range(passers)
        own["runs"]["path"] = NONE
        own["proposal"]["recreating"] = NONE
        own["rng"] = table_of(Rng, [{"state": seeded_state(seed, worker)}])
        own["rules"], own["units"] = table_of(t.Rules, [self._rules()]), self._static["units"].copy()
        return t.State(**self._static | own)

    def end_number(self, end: str | None) -> int:
        return NONE if end is None else ENDS.index(end)


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}
