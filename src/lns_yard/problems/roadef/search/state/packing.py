"""Builds the tables of an instance, and empty states on them."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.bits import words_for
from lns_yard.kernels.rng import Rng, seeded_state
from lns_yard.kernels.tables import as_array, f64, flag, i8, i16, i32, i64, new_table, table_of
from lns_yard.problems.roadef.costs import TOLERANCE, cost_scale, steering_unit
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.search.state import records as r
from lns_yard.problems.roadef.search.state import scratch as w
from lns_yard.problems.roadef.search.state.background import Background, PinnedStay
from lns_yard.problems.roadef.search.state.layout import SIDES, Layout
from lns_yard.problems.roadef.search.state.network import Arrays, Network, millimetres, side_number
from lns_yard.problems.roadef.search.state.records import NEVER, NONE, STAY_SHIFT
from lns_yard.problems.roadef.search.state.reset import enter_closures, find_blocked_calls
from lns_yard.problems.roadef.search.state.stays import STAYS_PER_BUCKET
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.state.timetable import Timetable
from lns_yard.problems.roadef.search.state.yards import STEPS_PER_BUCKET

CANDIDATES = 256
SUSPECTS = 64
LEAST_LEGS = 16
LABELS_PER_LEG = 32
SPARE_PROBES = 256  # besides those that a search for one bank starts with


class Packed:
    """An instance as tables, with the names that turn their numbers back into a plan.

    A start plan brings a `network` that knows its corridors, and its pins bring a `background`.
    """

    def __init__(
        self, instance: Instance, network: Network | None = None, background: Background | None = None
    ) -> None:
        self.instance = instance
        self.background = background or Background()
        self.network = network or Network(instance, Layout(instance))
        self.timetable = Timetable(instance, self.network, self.background)
        self.model = self.timetable.arrays()
        self.model |= self.network.arrays()
        self.legs = max(LEAST_LEGS, self.network.most_stays + 1)
        self._closures = self._pack_closures()
        self.model["rules"] = self._pack_rules()
        quota = min(instance.parameters.max_maintenances_per_day, NEVER)
        self.model["day_quotas"] = new_table(i32, instance.parameters.days, fill=quota)
        for day, taken in self.background.maintenances.items():
            self.model["day_quotas"][day] -= taken
        self.model["categories"] = self._pack_categories()
        self._stay_buckets = ((instance.parameters.end + 1) >> STAY_SHIFT) + 1
        yards = np.flatnonzero(self.model["banks"]["kind"][self.model["places"]["bank"]] == r.YARD)
        self.model["places"]["first_bucket"][yards] = np.arange(len(yards)) * self._stay_buckets
        self._load_buckets = len(yards) * self._stay_buckets
        self._imposed_passes = self._pack_groups()
        self.most_bundles = int(self.model["corridors"]["hops"].max(initial=0)) + 1
        self.model |= {
            **{f"earlier_{name}": new_table(i32, 0) for name in ("holders", "places")},
            "earlier_itineraries": new_table(r.Itinerary, 0),
            "earlier_moves": new_table(r.Movement, 0),
            "earlier_links": new_table(i8, 0, self.most_bundles),
            "change_prices": new_table(f64, 0),
        }
        self._surveyed = False

    def _pack_closures(self) -> Any:
        last = self.instance.parameters.end + 1
        rows = [
            {"begin": max(0, c.begin), "end": min(c.end, last), "owner": NONE, "units": c.places}
            | {"place": self.network.place_numbers[c.resource], "closure": True}
            | dict.fromkeys(("depth", "length", "side_in", "side_out"), 0)
            for c in self.instance.closures
            if max(0, c.begin) < min(c.end, last)
        ]
        return table_of(r.Stay, rows + [self._pinned_row(stay) for stay in self.background.stays])

    def _pinned_row(self, stay: PinnedStay) -> dict[str, Any]:
        """The depth is that of `depth_of`."""
        depths = self.timetable.initial_depths
        side = side_number(stay.side_in)
        stands = side == NONE or stay.begin < self.background.now
        return {
            "begin": stay.begin,
            "end": stay.end,
            "owner": NONE,
            "units": 1,
            "place": self.network.place_numbers[stay.resource],
            "closure": False,
            "depth": depths[stay.train] if stands else (stay.begin + 1 + len(depths)) * (2 * side - 1),
            "length": millimetres(stay.length, train=True),
            "side_in": side,
            "side_out": side_number(stay.side_out),
        }

    def _pack_rules(self) -> Any:
        p = self.instance.parameters
        corridors = self.model["corridors"]
        touched = Counter(
            (c.place, bucket)
            for c in self._closures
            for bucket in range(c.begin >> STAY_SHIFT, (c.end >> STAY_SHIFT) + 1)
        )
        crowd = max(touched.values(), default=0)
        initial = max(
            Counter(train.resource for train in self.instance.initial_trains.values()).values(), default=0
        )
        longest_window = max((g.travel_time + g.headway for g in self.network.groups), default=0)
        row = {
            "end": p.end,
            "now": self.background.now,
            "prices_changes": False,
            "days": p.days,
            "arrivals": len(self.timetable.sources),
            "platform_banks": self.model["preferred"].shape[1],
            "initial_depths": len(self.timetable.initial_depths),
            "legs": self.legs,
            "junction_time": p.junction_time,
            "disjunction_time": p.disjunction_time,
            "reversal_time": p.reversal_time,
            "assembled_time": p.min_assembled_time,
            "min_stay": self.network.min_stay,
            "max_dwell": p.max_dwell_time,
            "longest_stop": p.longest_stop,
            "bars_parking": self.network.bars_parking,
            "uncovered_cost": p.uncovered_cost,
            "coupling_cost": [p.disjunction_cost, p.junction_cost],
            "reserve_cost": [p.dbm_cost, p.tbm_cost],
            "platform_cost": p.platform_cost,
            "dwell_cost": p.dwell_cost,
            "reuse_cost": p.reuse_cost,
            "cost_per_event": p.junction_cost_per_event,
            "steering_unit": steering_unit(self.instance),
            "tolerance": TOLERANCE * cost_scale(self.instance),
            "lead": 2 * longest_window + int(corridors["duration"].max(initial=0)) + 1,
            "steps_per_bucket": STEPS_PER_BUCKET + 2 * crowd + initial,
            "stays_per_bucket": STAYS_PER_BUCKET + crowd,
        }
        return table_of(r.Rules, [row])

    def _pack_categories(self) -> Any:
        model = self.model
        rows = []
        groups = list(dict.fromkeys(category.group for category in self.instance.categories.values()))
        platform_banks = model["preferred"].shape[1]
        spans = model["ways_between"][:platform_banks, platform_banks:].ravel()
        trips = [way for span in spans for way in range(span.first, span.end)]
        for number, category in enumerate(self.instance.categories.values()):
            facilities = [place for place in self.network.places if category.name in place.categories]
            lengths = [[f.length for f in facilities if f.maintenance == kind] for kind in "DT"]
            durations = model["ways"]["duration"][trips][model["way_open"][number, trips]]
            rows.append(
                {
                    "length": millimetres(category.length, train=True),
                    "group": groups.index(category.group),
                    "full": [category.max_dbm, category.max_tbm],
                    "service_time": [category.maintenance_time_d, category.maintenance_time_t],
                    "longest_facility": [
                        max((millimetres(m, train=False) for m in ms), default=NONE) for ms in lengths
                    ],
                    "shortest_trip": min(durations, default=0),
                }
            )
        return table_of(r.Category, rows)

    def _pack_groups(self) -> dict[tuple[int, int], list[tuple[Any, ...]]]:
        """Size each track group's buckets. Returns the imposed passes by group and bucket."""
        lead = int(self.model["rules"][0].lead)
        end = self.instance.parameters.end
        groups = new_table(r.Group, len(self.network.groups))
        for row, group in zip(groups, self.network.groups, strict=True):
            row.travel = group.travel_time
            row.headway = group.headway
            row.shift = max(8, (group.travel_time + group.headway).bit_length())
        counts = ((end + 2 * lead) >> groups["shift"]) + 1
        imposed = defaultdict(list)
        for move in self.instance.imposed_moves:
            number, ranks = self.network.group_numbers[move.resource], self.network.gate_ranks[move.resource]
            reach = int(groups[number].travel + groups[number].headway) - 1
            shift = int(groups[number].shift)
            gates = [ranks[gate] for gate in sorted((move.origin, move.destination))]
            first = (move.time - reach + lead) >> shift
            last = (move.time + reach + lead) >> shift
            for bucket in range(max(0, first), min(last + 1, counts[number])):
                imposed[number, bucket].append((move.time, NONE, gates, SIDES.index(move.origin.side), 0))
        for row, group in zip(groups, self.network.groups, strict=True):
            abreast = min(sum(gate.side == side for gate in group.gates) for side in SIDES)
            in_a_row = ((1 << row.shift) + 2 * (row.travel + row.headway)) // max(30, row.headway) + 1
            row.bucket_size = min(abreast * in_a_row, 16 + 3 * abreast) + 8
        room = groups["bucket_size"].copy()
        for (number, _), passes in imposed.items():
            groups[number].bucket_size = max(groups[number].bucket_size, room[number] + len(passes))
        slots = counts * groups["bucket_size"].astype(np.int64)
        groups["first_bucket"], groups["first_slot"] = np.cumsum(counts) - counts, np.cumsum(slots) - slots
        self.model["groups"] = groups
        self._pass_buckets = counts
        return imposed

    def new_state(self, seed: int, stream: int) -> State:
        """A state in which nothing is covered."""
        s = State(
            **self.model, **self._solution(), **self._occupancy(), **self._steering(), **self._workspace()
        )
        s.rng.state = seeded_state(seed, stream)
        reuses = np.count_nonzero(as_array(s.calls)["reuse"][: s.rules.arrivals] != NONE)
        s.totals.cost = s.rules.uncovered_cost * len(s.calls) + s.rules.reuse_cost * reuses
        s.totals.cost += as_array(s.calls)["penalty"].sum()
        s.guidance.agenda = len(s.calls)
        enter_closures(s)
        if not self._surveyed:
            find_blocked_calls(s)
            self._surveyed = True
        coverable = np.flatnonzero(as_array(s.calls)["max_length"] != NONE)
        np.bitwise_or.at(as_array(s.vacant), coverable >> 5, 1 << (coverable & 31))
        return s

    def _solution(self) -> Arrays:
        slots = 3 * len(self.model["defaults"]) + 64 + w.POOL
        first_closure = slots * self.legs + len(self.model["calls"])
        stays = new_table(r.Stay, first_closure + len(self._closures))
        stays[first_closure:] = self._closures
        return {
            "itineraries": new_table(r.Itinerary, slots),
            "holders": new_table(i32, len(self.model["calls"]), fill=NONE),
            "stays": stays,
            "moves": new_table(r.Movement, slots * self.legs),
            "links": new_table(i8, slots * self.legs, self.most_bundles),
            "assumed": self.model["defaults"].copy(),
        }

    def _occupancy(self) -> Arrays:
        rules = self.model["rules"][0]
        words = words_for(len(self.model["calls"]))
        passes = new_table(r.Pass, int(self._pass_buckets @ self.model["groups"]["bucket_size"].astype(int)))
        pass_counts = new_table(i16, int(self._pass_buckets.sum()))
        for (number, bucket), imposed in self._imposed_passes.items():
            group = self.model["groups"][number]
            first = group.first_slot + bucket * group.bucket_size
            passes[first : first + len(imposed)] = imposed
            pass_counts[group.first_bucket + bucket] = len(imposed)
        return {
            "totals": new_table(r.Totals, 1),
            "inherited": self.model["defaults"].copy(),
            "services_on": new_table(i32, rules.days),
            **{name: new_table(i64, words) for name in ("vacant", "unrouted", "stabled")},
            "passes": passes,
            "pass_counts": pass_counts,
            "filed": new_table(
                i32, self._stay_buckets * len(self.model["places"]), rules.stays_per_bucket + 1
            ),
            "reservations": new_table(r.Reservation, len(self.model["calls"])),
            "reserved_links": new_table(i8, 2 * len(self.model["calls"]), self.most_bundles),
            "loads": new_table(r.LoadBucket, self._load_buckets),
            # An itinerary's stays are all tried before any is entered.
            "steps": new_table(r.Step, self._load_buckets, rules.steps_per_bucket + 2 * self.legs),
        }

    def _steering(self) -> Arrays:
        rules = self.model["rules"][0]
        calls = len(self.model["calls"])
        return {
            "rng": new_table(Rng, 1),
            "guidance": new_table(w.Guidance, 1),
            "penalties": new_table(r.Penalty, calls),
            "hints": new_table(r.Hint, calls, r.HINTS, fill=(NONE, 0.0)),
            "day_prices": new_table(f64, rules.days, fill=0.2 * rules.steering_unit),
            "quotas": self.model["day_quotas"].copy(),
            "zones": new_table(i32, calls),
            "cursors": new_table(i32, 4),
            "agenda": self.model["calls_by_time"].copy(),
            "changed": new_table(flag, rules.arrivals),
        }

    def _workspace(self) -> Arrays:
        model = self.model
        calls = len(self.model["calls"])
        lines = 16 * calls + 1024
        labels = LABELS_PER_LEG * self.legs + 2 * len(model["approaches"])
        roots = int((model["calls"]["end_approach"] - model["calls"]["first_approach"]).max(initial=0))
        ways = int((model["ways_between"]["end"] - model["ways_between"]["first"]).max(initial=0))
        return {
            "journal": new_table(r.Entry, lines),
            "saved_itineraries": new_table(r.Itinerary, lines),
            "saved_conditions": new_table(r.Condition, lines),
            "trial": new_table(r.Stay, 1),
            "company": new_table(r.Company, 2),
            "found": new_table(i32, self._stay_buckets * model["rules"][0].stays_per_bucket + 1),
            "cuts": new_table(w.Cut, int(model["groups"]["bucket_size"].max(initial=0))),
            "open_links": new_table(
                i64, len(model["groups"]) + int(model["corridors"]["hops"].max(initial=0))
            ),
            "job": new_table(w.Job, 1),
            "halves": new_table(w.Half, 2),
            "labels": new_table(w.Label, labels),
            "origins": new_table(w.Probe, labels + 1),
            "probes": new_table(w.Probe, SPARE_PROBES + 4 * roots * ways),
            "blocks": new_table(w.BlockedInterval, 16 * len(model["places"]) + 64),
            "ends": new_table(i32, 2, labels),
            "choices": new_table(w.Choice, len(model["banks"])),
            "proposal": new_table(w.Proposal, 1),
            "score": new_table(Score, 1),
            "requests": new_table(w.Request, calls + 256),
            "candidates": new_table(w.Request, CANDIDATES),
            "ruined": new_table(i32, calls),
            "returning": new_table(i32, 2 * lines),
            "visit": new_table(w.Visit, 1),
            "suspects": new_table(i32, SUSPECTS),
            "blockers": new_table(i32, SUSPECTS),
            "overlooked": new_table(flag, calls),
            "window": new_table(w.Window, 1),
            "window_slots": new_table(i32, w.POOL),
            "offers": new_table(w.Offer, w.POOL),
            "clashes": new_table(flag, w.POOL, w.POOL),
            "orders": new_table(w.Request, 2 * calls),
            "memos": new_table(w.Memo, w.MEMOS),
            "platform_hints": new_table(i32, calls, fill=NONE),
            "claims": new_table(i64, calls),
            "freed": new_table(i64, calls),
        }
