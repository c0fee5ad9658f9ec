"""Compare our ROADEF checker with a second one, on valid plans and on small random edits of them.

    python benchmarks/compare_checkers.py REFEREE.py INSTANCE_DIR PLAN... [--edits N] [--trains N] [--seed N]

The referee is a Python file with `Instance(folder)` and `Referee(instance, plan_file)`, whose `judge()`
returns the `cost` and fills `faults`. The exit status is 1 if the two differ on a verdict, or on the cost of
a valid plan.
"""

import argparse
import importlib.util
import random
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.plan_file import read_plan, write_plan
from lns_yard.problems.roadef.instance import Instance, ResourceKind
from lns_yard.problems.roadef.plan import Event, EventKind, Plan

COST_TOLERANCE = 0.01
EDITS_PER_EXCERPT = 25
ENTER, EXIT = EventKind.ENTER_RESOURCE, EventKind.EXIT_RESOURCE
TASK_BEGINS = (EventKind.BEGIN_JUNCTION, EventKind.BEGIN_DISJUNCTION, EventKind.BEGIN_MAINTENANCE)


class Editor:
    """Makes one edit to a copy of a plan. Most keep schedules well formed, to reach the deeper rules."""

    def __init__(self, instance: Instance, plan: Plan, rng: random.Random) -> None:
        self.instance = instance
        self.rng = rng
        self.schedules = {train: list(events) for train, events in plan.schedules.items()}
        self.train = rng.choice(list(self.schedules))
        self.events = self.schedules[self.train]

    def plan(self) -> Plan:
        return Plan({train: tuple(events) for train, events in self.schedules.items()})

    def shift_move(self) -> None:
        stops = self._stops()
        if len(stops) > 1:
            index = self.rng.randrange(len(stops) - 1)
            self._shift(range(stops[index][1], stops[index + 1][0] + 1))

    def shift_task(self) -> None:
        for row in self._pick_row(*TASK_BEGINS):
            self._shift(range(row, row + 2))

    def shift_row(self) -> None:
        row = self.rng.randrange(len(self.events))
        self._shift(range(row, row + 1))

    def change_gates(self) -> None:
        """Take another link between the same two resources, or another gate on the boundary."""
        for row in self._pick_row(ENTER):
            event, before = self.events[row], self.events[row - 1]
            links = self.instance.resources[event.resource].gates
            if before.kind is EXIT:
                gates = [gate for gate, link in links.items() if link and link[0] == before.resource]
                gate = self.rng.choice(gates)
                self._change({row - 1: {"gate": str(links[gate][1])}, row: {"gate": str(gate)}})
            elif event.gate:
                self._change({row: {"gate": str(self.rng.choice(list(links)))}})

    def change_place(self) -> None:
        """Stop on another resource that has the same neighbours."""
        first, last = self.rng.choice(self._stops())
        for place in self.rng.sample(list(self.instance.resources.values()), len(self.instance.resources)):
            changes = {row: {"resource": place.name} for row in range(first, last + 1)}
            for own, other in ((first, first - 1), (last, last + 1)):
                neighbour = self.events[other].resource
                links = [(gate, link) for gate, link in place.gates.items() if link and link[0] == neighbour]
                if self.events[other].kind not in (ENTER, EXIT):
                    changes[other] = {"resource": place.name}
                elif links:
                    gate, link = self.rng.choice(links)
                    changes[own]["gate"], changes[other] = str(gate), {"gate": str(link[1])}
                else:
                    break
            else:
                self._change(changes)
                return

    def swap_futures(self) -> None:
        """Two trains that are on one resource at once each go on as the other."""
        first, last = self.rng.choice(self._stops())
        enter, leave = self.events[first], self.events[last]
        for events in self.rng.sample(list(self.schedules.values()), len(self.schedules)):
            for begin, end in self._stops(events):
                meets = events[begin].time < leave.time and enter.time < events[end].time
                if meets and events is not self.events and events[begin].resource == enter.resource:
                    self.events[last:], events[end:] = events[end:], self.events[last:]
                    return

    def stay_to_the_end(self) -> None:
        _, last = self.rng.choice(self._stops())
        place, end = self.events[last].resource, self.instance.parameters.end
        self.events[last:] = [Event(end, EXIT, place), Event(end, EventKind.EXIT_SYSTEM, place)]

    def change_departure(self) -> None:
        for row in self._pick_row(EventKind.DEPARTURE):
            time = self.events[row].time
            near = [item.name for item in self.instance.departures.values() if abs(item.time - time) < 120]
            self.events[row] = self.events[row]._replace(complement=self.rng.choice(near))

    def reverse_lists(self) -> None:
        for row in self._pick_row(EventKind.END_JUNCTION, EventKind.BEGIN_DISJUNCTION):
            self._change({row: {"complement": "+".join(self.events[row].complement.split("+")[::-1])}})

    def add_maintenance(self) -> None:
        first, _ = self.rng.choice(self._stops())
        enter = self.events[first]
        kind = self.instance.resources[enter.resource].maintenance or "D"
        category = self.rng.choice(list(self.instance.categories.values()))
        end = enter.time + (category.maintenance_time_d if kind == "D" else category.maintenance_time_t)
        self.events[first + 1 : first + 1] = [
            Event(enter.time, EventKind.BEGIN_MAINTENANCE, enter.resource, "", kind),
            Event(end, EventKind.END_MAINTENANCE, enter.resource, "", kind),
        ]

    def drop_task(self) -> None:
        for row in self._pick_row(*TASK_BEGINS):
            del self.events[row : row + 2]

    def drop_train(self) -> None:
        del self.schedules[self.train]

    def drop_row(self) -> None:
        del self.events[self.rng.randrange(len(self.events))]

    def copy_field(self) -> None:
        row, name = self.rng.randrange(len(self.events)), self.rng.choice(Event._fields)
        self.events[row] = self.events[row]._replace(**{name: getattr(self.rng.choice(self.events), name)})

    def _pick_row(self, *kinds: EventKind) -> list[int]:
        rows = [row for row, event in enumerate(self.events) if event.kind in kinds]
        return [self.rng.choice(rows)] if rows else []

    def _stops(self, events: list[Event] | None = None) -> list[tuple[int, int]]:
        """The first and last row of each visit that is not to a track group."""
        rows = [
            row
            for row, event in enumerate(events or self.events)
            if event.kind in (ENTER, EXIT)
            and self.instance.resources[event.resource].kind is not ResourceKind.TRACK_GROUP
        ]
        return list(zip(rows[::2], rows[1::2], strict=True))

    def _shift(self, rows: range) -> None:
        seconds = self.rng.choice([-1, 1]) * self.rng.choice([1, 1, 10, 30, 60, 180, 600, 3600])
        self._change({row: {"time": self.events[row].time + seconds} for row in rows})

    def _change(self, changes: dict[int, dict[str, str | int]]) -> None:
        """Change fields by row: usually in every train that has the same event, so convoys stay whole."""
        by_event = {self.events[row][:4]: fields for row, fields in changes.items()}
        for events in self.schedules.values() if self.rng.random() < 0.9 else [self.events]:
            events[:] = [
                event._replace(**by_event[event[:4]]) if event[:4] in by_event else event for event in events
            ]


EDITS = (
    *[Editor.shift_move, Editor.change_place] * 3,
    *[Editor.change_gates, Editor.swap_futures, Editor.shift_task] * 2,
    Editor.shift_row,
    Editor.stay_to_the_end,
    Editor.change_departure,
    Editor.reverse_lists,
    Editor.add_maintenance,
    Editor.drop_task,
    Editor.drop_train,
    Editor.drop_row,
    Editor.copy_field,
)


@dataclass
class Comparison:
    """What came of showing plans to both checkers."""

    plans: int = 0
    valid: int = 0
    rules: Counter[str] = field(default_factory=Counter)
    disagreements: list[tuple[str, Plan]] = field(default_factory=list)


def excerpt(instance: Instance, plan: Plan, size: int, rng: random.Random) -> Plan:
    """Up to `size` trains that enter one after the other, less those that are invalid without the rest."""
    trains = sorted(plan.schedules, key=lambda train: plan.schedules[train][0].time)
    start = rng.randrange(max(1, len(trains) - size + 1))
    kept = trains[start : start + size]
    while True:
        part = Plan({train: plan.schedules[train] for train in kept})
        blamed = {train for violation in check(instance, part).violations for train in violation.trains}
        if not blamed:
            return part
        kept = [train for train in kept if train not in blamed]


def edited_plans(instance: Instance, plan: Plan, count: int, size: int, rng: random.Random):
    """The plan itself, then `count` edits of excerpts of it, each with a label."""
    yield "unedited", plan
    if not check(instance, plan).feasible:
        return
    for number in range(count):
        if number % EDITS_PER_EXCERPT == 0:
            part = edited = excerpt(instance, plan, size, rng)
        while part.schedules and edited == part:
            editor, edit = Editor(instance, part, rng), rng.choice(EDITS)
            edit(editor)
            edited = editor.plan()
        if part.schedules:
            yield f"edit {number}, {edit.__name__} of {editor.train}", edited
        edited = part


def compare(
    referee_file: Path, folder: Path, plan_file: Path, edits: int, trains: int, seed: int
) -> Comparison:
    """Show a plan and its edits to both checkers. Both read the same file."""
    spec = importlib.util.spec_from_file_location("referee", referee_file)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    instance, their_instance = read_instance(folder), module.Instance(str(folder))
    result = Comparison()
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "plan.csv"
        for label, plan in edited_plans(instance, read_plan(plan_file), edits, trains, random.Random(seed)):
            write_plan(plan, path)
            ours = check(instance, read_plan(path))
            referee = module.Referee(their_instance, str(path))
            cost = (referee.judge() or {}).get("cost")
            result.plans += 1
            result.valid += ours.feasible
            result.rules.update({violation.rule for violation in ours.violations})
            if ours.feasible == bool(referee.faults):
                mine = ours.violations[0].message if ours.violations else "valid"
                theirs = referee.faults[0] if referee.faults else "valid"
                result.disagreements.append((f"{label}: ours {mine!r}, theirs {theirs!r}", plan))
            elif ours.feasible and abs(ours.objective - cost) > COST_TOLERANCE:
                result.disagreements.append((f"{label}: ours costs {ours.objective}, theirs {cost}", plan))
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("referee", type=Path)
    parser.add_argument("instance", type=Path)
    parser.add_argument("plans", type=Path, nargs="+")
    parser.add_argument("--edits", type=int, default=1000, help="edits of each plan")
    parser.add_argument("--trains", type=int, default=50, help="size of the excerpts that are edited")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="folder for the plans on which the checkers differ")
    args = parser.parse_args()
    status = 0
    for path in args.plans:
        result = compare(args.referee, args.instance, path, args.edits, args.trains, args.seed)
        print(
            f"{path}: {result.plans} plans, {result.valid} valid, {len(result.disagreements)} disagreements"
        )
        print("  rules broken:", ", ".join(f"{rule} {count}" for rule, count in result.rules.most_common()))
        for number, (text, plan) in enumerate(result.disagreements):
            status = 1
            print(f"  {number}: {text}")
            if args.keep:
                args.keep.mkdir(parents=True, exist_ok=True)
                write_plan(plan, args.keep / f"{path.stem}-{number}.csv")
    return status


if __name__ == "__main__":
    sys.exit(main())
