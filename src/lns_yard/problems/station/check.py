"""Dang's rules, in real time and travel order as the specification words them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from lns_yard.core.verdict import Verdict, Violation
from lns_yard.problems.station.instance import CROSS, ENTER, EXTERNAL, LEAVE, Instance, Movement
from lns_yard.problems.station.plan import Plan, Run, Schedule


class _Holding(NamedTuple):
    begin: int
    end: int
    train: str | None
    resource: str


def check(instance: Instance, plan: Plan, earlier: Plan | None = None) -> Verdict:
    """Every breach and all objectives. In a rescheduling, changes to the `earlier` plan count too."""
    inspector = _Inspector(instance)
    for name, schedule in plan.schedules.items():
        inspector.inspect(name, schedule)
    cancelled = [name for name in instance.trains if name not in plan.schedules]
    if not instance.may_cancel:
        for name in cancelled:
            inspector.note(
                "cancellation", name, "is cancelled, which is not allowed", instance.trains[name].time
            )
    terms = {"cancelled": len(cancelled), "deviation": inspector.deviation, "waits": inspector.waits}
    terms["busiest"] = max(inspector.uses.values(), default=0)
    if "replatformed" in instance.objective or any(train.preferred for train in instance.trains.values()):
        terms["replatformed"] = inspector.replatformed
    levels = list(instance.objective)
    if earlier is not None:
        terms["changes"] = sum(
            _changes(old, plan.schedules.get(name)) for name, old in earlier.schedules.items()
        )
        levels.insert(
            1 + max((n for n, name in enumerate(levels) if name in ("cancelled", "deviation")), default=0),
            "changes",
        )
    violations = (*inspector.violations, *_conflicts(instance, inspector.holdings))
    counts = {"trains": len(plan.schedules), "movements": sum(len(s.runs) for s in plan.schedules.values())}
    if instance.parameters.wait_price:
        terms["deviation"] += instance.parameters.wait_price * inspector.seconds_waited
        counts["seconds_waited"] = inspector.seconds_waited
    return Verdict(terms[levels[0]], terms, violations, counts, levels=tuple(levels))


def _changes(old: Schedule, new: Schedule | None) -> int:
    if new is None:
        return 0
    return (old.platform != new.platform) + sum(
        a.path != b.path for a, b in zip(old.runs, new.runs, strict=False)
    )


class _Inspector:
    """Checks the trains one by one, and gathers what they hold."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._doublets = set(instance.doublets)
        self.violations: list[Violation] = []
        self.holdings = [_Holding(begin, end, None, resource) for resource, begin, end in instance.closures]
        self.uses: Counter[str] = Counter()
        self.deviation = self.waits = self.seconds_waited = self.replatformed = 0

    def note(
        self, rule: str, train: str, text: str, time: int | None = None, resource: str | None = None
    ) -> None:
        self.violations.append(Violation(rule, f"{train} {text}", (train,), resource, time))

    def inspect(self, name: str, schedule: Schedule) -> None:
        instance = self._instance
        train = self._instance.trains.get(name)
        if train is None or len(train.movements) != len(schedule.runs):
            self.note(
                "train", name, f"has {len(train.movements)} movements" if train else "is not in the timetable"
            )
            return
        if schedule.platform not in (train.platforms or (None,)):
            self.note(
                "platform",
                name,
                f"may not use the platform {schedule.platform}",
                train.time,
                schedule.platform,
            )
        if train.preferred and schedule.platform not in train.preferred:
            self.replatformed += 1
        pairs = list(zip(train.movements, schedule.runs, strict=True))
        faults = [(run, fault) for m, run in pairs if (fault := self._path_fault(m, run, schedule.platform))]
        for run, fault in faults:
            self.note("path", name, fault, run.time)
        if faults:
            return
        stay: list[int] = []
        for at, (movement, run) in enumerate(pairs):
            lingers = instance.rules == "thesis" and movement.kind == LEAVE and at + 1 < len(pairs)
            heads = self._heads(movement, run, pairs[at + 1][1].time if lingers else None)
            self._timing(name, movement, run, self._hold(name, movement, run, heads), lingers)
            stay.append(heads[-1] if movement.kind == ENTER else heads[0] + instance.clear_time(movement))
        if schedule.platform is not None:
            self.holdings.append(_Holding(min(stay), max(stay), name, schedule.platform))
            self._coupling(name, pairs, schedule.platform)

    def _path_fault(self, movement: Movement, run: Run, platform: str | None) -> str | None:
        path = run.path
        ends = {
            ENTER: (movement.via, platform),
            LEAVE: (platform, movement.via),
            CROSS: (movement.via, movement.to),
        }
        first, last = ends[movement.kind]
        if len(path) < 3 or len(path) % 2 == 0 or (path[0], path[-1]) != (first, last):
            return f"needs a path of sections and connectors in turn from {first} to {last}"
        for at in range(0, len(path) - 2, 2):
            if path[at : at + 3] not in self._doublets:
                return f"cannot run from {path[at]} over {path[at + 1]} to {path[at + 2]}"
        if len(set(path)) < len(path):
            return f"passes {Counter(path).most_common(1)[0][0]} twice"
        outside = [section for section in path[2:-2:2] if self._instance.sections[section].kind == EXTERNAL]
        return f"passes the external section {outside[0]}" if outside else None

    def _heads(self, movement: Movement, run: Run, next_departure: int | None) -> list[int]:
        """When its head reaches each connector."""
        instance = self._instance
        waits = dict(run.waits)
        clear = self._instance.clear_time(movement)
        spent = [instance.run_time(movement, section) + waits.get(section, 0) for section in run.path[::2]]
        heads = list(accumulate((clear + seconds for seconds in spent[1:-1]), initial=0))
        if movement.kind == ENTER:
            first = run.time - clear - heads[-1]
        else:
            first = run.time + spent[0] if next_departure is None else next_departure - clear
        return [first + head for head in heads]

    def _hold(self, name: str, movement: Movement, run: Run, heads: list[int]) -> tuple[int, int]:
        """Note what a movement holds besides its platform, and give its start and its end."""
        instance = self._instance
        waits = dict(run.waits)
        clear = self._instance.clear_time(movement)
        first, last = (
            instance.run_time(movement, end) + waits.get(end, 0) for end in (run.path[0], run.path[-1])
        )
        start = run.time if movement.kind == LEAVE else heads[0] - first
        end = heads[-1] + clear + (0 if movement.kind == ENTER else last)
        spans = [
            (connector, head, head + clear) for connector, head in zip(run.path[1::2], heads, strict=True)
        ]
        spans += [
            (s, one, other + clear) for s, (one, other) in zip(run.path[2:-2:2], pairwise(heads), strict=True)
        ]
        if movement.kind != LEAVE:
            spans.append((run.path[0], start, heads[0] + clear))
        if movement.kind != ENTER:
            spans.append((run.path[-1], heads[-1], end))
        locking = instance.parameters.locking
        for resource, taken, freed in spans:
            held = (taken if locking == "section" else start, end if locking == "path" else freed)
            self.holdings.append(_Holding(*held, name, resource))
        self.uses.update(section for section in run.path[::2] if instance.sections[section].kind != EXTERNAL)
        return start, end

    def _timing(self, name: str, movement: Movement, run: Run, span: tuple[int, int], lingers: bool) -> None:
        instance = self._instance
        if movement.time is not None:
            deviation = movement.time - run.time if movement.kind == ENTER else run.time - movement.time
            self.deviation += abs(deviation)
            most = instance.most_deviation(movement)
            if not 0 <= deviation <= most:
                verb, side = ("arrives", "earlier") if movement.kind == ENTER else ("departs", "later")
                allowed = f"it is due at {instance.clock(movement.time)}, and may be up to {most} s {side}"
                self.note("deviation", name, f"{verb} at {instance.clock(run.time)}: {allowed}", run.time)
        if movement.earliest is not None and span[0] < movement.earliest:
            self.note(
                "window", name, f"enters before {instance.clock(movement.earliest)}", span[0], run.path[0]
            )
        if movement.latest is not None and span[1] > movement.latest:
            self.note(
                "window", name, f"is not out by {instance.clock(movement.latest)}", span[1], run.path[-1]
            )
        places = set(run.path[::2]) - {run.path[-1] if movement.kind == ENTER else None}
        if movement.kind == LEAVE and (instance.rules != "thesis" or lingers):
            places.remove(run.path[0])
        for section, seconds in (wait for wait in run.waits if wait[1]):
            self.waits += 1
            self.seconds_waited += seconds
            if seconds < 0:
                self.note("wait", name, f"waits less than no time in {section}", run.time, section)
            elif section not in places or not instance.parameters.waits:
                self.note("wait", name, f"may not wait in {section}", run.time, section)

    def _coupling(self, name: str, pairs: list[tuple[Movement, Run]], platform: str) -> None:
        instance = self._instance
        for (one, before), (other, after) in pairwise(pairs):
            least = 0
            if one.kind == LEAVE:
                least = instance.run_time(one, platform) + instance.clear_time(one)
            elif other.kind == LEAVE and len(pairs) > 2:
                least = instance.parameters.coupling_time
            if after.time - before.time < least:
                text = f"has {after.time - before.time} s between two of its movements, and needs {least}"
                self.note("coupling", name, text, after.time, platform)


def _conflicts(instance: Instance, holdings: list[_Holding]) -> Iterator[Violation]:
    """One breach for each pair of trains, at the first place where they meet."""
    by_resource: dict[str, list[_Holding]] = defaultdict(list)
    met: dict[tuple[str, ...], list[tuple[int, str]]] = defaultdict(list)
    for holding in sorted(holdings, key=lambda holding: holding[:2]):
        if holding.resource not in instance.shared or holding.train is None or instance.closures:
            present = by_resource[holding.resource]
            present[:] = [other for other in present if other.end + instance.parameters.gap > holding.begin]
            for other in present:
                trains = tuple(train for train in (other.train, holding.train) if train is not None)
                if len(trains) == 1 or (trains and holding.resource not in instance.shared):
                    met[tuple(sorted(trains))].append((holding.begin, holding.resource))
            present.append(holding)
    for trains, places in met.items():
        time = places[0][0]
        where = ", ".join(dict.fromkeys(resource for _, resource in places))
        if len(trains) == 1:
            yield Violation("closure", f"{trains[0]} meets a closure on {where}", trains, places[0][1], time)
        else:
            message = f"{trains[0]} and {trains[1]} hold {where} less than {instance.parameters.gap} s apart"
            yield Violation("exclusion", message, trains, places[0][1], time)
