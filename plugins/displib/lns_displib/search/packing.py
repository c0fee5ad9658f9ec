"""Turns an instance into tables, and the best keys back into a plan."""

from collections import Counter
from itertools import accumulate
from typing import Any

from lns_displib.alone import NO_LIMIT, least_cost, outlooks
from lns_displib.instance import Event, Instance, Operation, Plan
from lns_displib.search import tables as t
from lns_yard.extend import Rng, Score, as_array, i32, i64, new_table, seeded_state, table_of

LABELS_PER_OPERATION = 40
FEWEST_LABELS = 20_000
IMPOSSIBLE = 1e18
"""Stands for an infinite cost in the tables."""


class Packed:
    """The rows of the tables that describe an instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.resource_numbers = {name: number for number, name in enumerate(instance.resources)}
        self._operations: list[dict[str, Any]] = []
        self._successors: list[int] = []
        self._usages: list[dict[str, int]] = []
        self._delays: list[dict[str, int]] = []
        self._trains: list[dict[str, Any]] = []
        self._first_times: list[int] = []
        self._entries = Counter(
            name for train in instance.trains for name in {u.resource for u in train[0].resources}
        )
        self.least_cost = 0.0
        """The sum of what the trains cost alone."""
        for train in range(len(instance.trains)):
            self._add_train(train)
        self.sources = [train["source"] for train in self._trains]
        durations = [own.min_duration for train in instance.trains for own in train if own.resources]
        self.usual_duration = max(1, sum(durations) // max(len(durations), 1))
        self._model = {
            "operations": table_of(t.Operation, self._operations),
            "successors": new_table(i32, len(self._successors), fill=self._successors),
            "delays": table_of(t.Delay, self._delays),
        }
        self._usage_table = table_of(t.Usage, self._usages)

    def _add_train(self, train: int) -> None:
        instance, source = self.instance, len(self._operations)
        operations, ahead = instance.trains[train], outlooks(instance, train)
        least = least_cost(instance, train, ahead[0])
        self.least_cost += least
        self._add_operation(
            train, Operation((0,)), source + 1, (), ahead[0]._replace(due=NO_LIMIT, least_cost=least)
        )
        for at, operation in enumerate(operations):
            self._add_operation(train, operation, source + 1, instance.delays.get((train, at), ()), ahead[at])
        coeffs = [own.coeff for at in range(len(operations)) for own in instance.delays.get((train, at), ())]
        self._trains.append(
            {
                "source": source,
                "exit": source + len(operations),
                "kept": source + self._holds_track_from_the_start(operations[0]),
                "rate": min(filter(None, coeffs), default=0),
                "least_cost": min(least, IMPOSSIBLE),
            }
        )
        times = (
            own.earliest for own, operation in zip(ahead, operations, strict=True) if operation.resources
        )
        self._first_times.append(min(times, default=0))

    def _holds_track_from_the_start(self, entry: Operation) -> bool:
        """Such an entry is never lifted. That would fix an order if another entry shared its track."""
        is_alone = all(self._entries[usage.resource] == 1 for usage in entry.resources)
        return bool(entry.resources and entry.successors) and entry.start_lb == entry.start_ub and is_alone

    def _add_operation(self, train: int, operation: Operation, offset: int, delays: Any, ahead: Any) -> None:
        number = len(self._operations)
        releases: dict[int, int] = {}
        for name, release in operation.resources:
            releases[self.resource_numbers[name]] = max(release, releases.get(self.resource_numbers[name], 0))
        self._operations.append(
            {
                "train": train,
                "first_successor": len(self._successors),
                "end_successor": len(self._successors) + len(operation.successors),
                "first_usage": len(self._usages),
                "end_usage": len(self._usages) + len(releases),
                "first_delay": len(self._delays),
                "end_delay": len(self._delays) + len(delays),
                "duration": operation.min_duration,
                "earliest": operation.start_lb,
                "latest": NO_LIMIT if operation.start_ub is None else operation.start_ub,
                "to_go": ahead.to_go,
                "due": ahead.due,
                "least_cost": min(ahead.least_cost, IMPOSSIBLE),
            }
        )
        self._successors += (offset + successor for successor in operation.successors)
        self._usages += (
            {"operation": number, "train": train, "resource": resource, "release": release}
            for resource, release in releases.items()
        )
        self._delays += (
            {"threshold": d.threshold, "coeff": d.coeff, "increment": d.increment} for d in delays
        )

    def new_state(self, seed: int, worker: int) -> t.State:
        trains, operations, usages = len(self._trains), len(self._operations), len(self._usages)
        counts = Counter(usage["resource"] for usage in self._usages)
        firsts = list(
            accumulate((counts[number] for number in range(len(self.resource_numbers))), initial=0)
        )[:-1]
        longest = max(map(len, self.instance.trains), default=0)
        most_usages = max(Counter(usage["train"] for usage in self._usages).values(), default=0)
        labels = FEWEST_LABELS + LABELS_PER_OPERATION * longest
        changes = usages + 2 * t.MOST_RUINED * most_usages
        return t.State(
            **self._model,
            rules=table_of(t.Rules, [{"usual_duration": self.usual_duration}]),
            totals=table_of(t.Totals, [{"best_cost": t.NEVER, "move": 1}]),
            trains=table_of(t.Train, self._trains),
            events=new_table(t.Event, operations),
            usages=self._usage_table.copy(),
            resources=table_of(t.Resource, [{"first": first, "end": first} for first in firsts]),
            holders=new_table(t.Holder, usages),
            order=new_table(i32, trains, fill=sorted(range(trains), key=self._first_times.__getitem__)),
            best_keys=new_table(i64, operations, fill=t.NEVER),
            **{name: new_table(i32, trains) for name in ("unsaved", "touched")},
            saved=new_table(t.SavedEvent, operations),
            journal=new_table(t.Change, changes),
            loose=new_table(i32, changes),
            ruined=new_table(i32, t.MOST_RUINED),
            rng=table_of(Rng, [{"state": seeded_state(seed, worker)}]),
            score=new_table(Score, 1),
            insertion=new_table(t.Insertion, 1),
            interval=new_table(t.Interval, 1),
            labels=new_table(t.Label, labels),
            closed=new_table(t.Closed, operations),
            heap=new_table(t.Queued, max(labels, operations)),
            path=new_table(i32, longest + t.MOST_RUINED),
            positions=new_table(i64, longest),
        )

    def best_plan(self, s: t.State) -> Plan:
        keys = as_array(s.best_keys)
        used = (keys < t.NEVER).nonzero()[0]
        used = used[keys[used].argsort(kind="stable")]
        trains = self._model["operations"]["train"][used]
        numbers = used - as_array(s.trains)["source"][trains] - 1
        return Plan(tuple(map(Event, (keys[used] >> t.SHIFT).tolist(), trains.tolist(), numbers.tolist())))
