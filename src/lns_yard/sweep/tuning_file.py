"""Reads a tuning study: a sweep's instances and settings, with a space to search in place of its variants."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from lns_yard.config.fields import build
from lns_yard.config.scalars import fold
from lns_yard.errors import InputError
from lns_yard.files.yaml_file import Node, read_yaml
from lns_yard.sweep.axes import Choices, Interval, read_choices, read_interval
from lns_yard.sweep.intervals import LEAST_SEEDS
from lns_yard.sweep.sweep_file import CONFIG, Sweep, SweepReader, Variant

_KEYS = ("version", "instances", "held_out", CONFIG, "settings", "space", "budget")
_NOT_TUNED = ("instance", "rules", "objective", "stop", "pin", CONFIG)
"""They change the task or the time for it, so runs would not be comparable."""


@dataclass(frozen=True)
class Budget:
    """The section `budget`."""

    seconds: float | None = field(default=None, metadata={"above": 0, "max": 10**9})
    trials: int | None = field(default=None, metadata={"min": 1, "max": 10_000})
    seeds: int = field(default=2, metadata={"min": 1, "max": 1000})
    confirmation_seeds: int = field(default=10, metadata={"min": LEAST_SEEDS, "max": 1000})


@dataclass(frozen=True)
class _Sections:
    budget: Budget


@dataclass(frozen=True)
class TuningFile:
    """What a tuning study asks for."""

    path: Path
    instances: Mapping[str, Path]
    held_out: Mapping[str, Path]
    fixed: Mapping[str, Node]
    """The settings of every run, less those in the space."""
    start: Variant
    """The values that `settings` gives to keys of the space."""
    space: Mapping[str, Interval | Choices]
    places: Mapping[str, Node]
    """Where each key of the space is written."""
    budget: Budget

    def trial_sweep(self, *variants: Variant) -> Sweep:
        return self._sweep(self.instances, variants, 1, self.budget.seeds)

    def confirmation_sweep(self, *variants: Variant) -> Sweep:
        """With seeds that no trial has had. The first variant is the baseline."""
        budget = self.budget
        return self._sweep(
            self.held_out or self.instances, variants, budget.seeds + 1, budget.confirmation_seeds
        )

    def _sweep(
        self, instances: Mapping[str, Path], variants: tuple[Variant, ...], seed: int, seeds: int
    ) -> Sweep:
        return Sweep(
            self.path, instances, self.fixed, {}, {}, variants, variants[0], tuple(range(seed, seed + seeds))
        )


def read_tuning(path: Path) -> TuningFile:
    """Raises InputError with all faults of the file's own form."""
    root = read_yaml(path)
    if not isinstance(root.value, Mapping):
        raise InputError(root.fault("not a tuning study", "Begin it with 'instances: [roadef/day]'"))
    return _TuningReader(path, root, _KEYS).tuning()


class _TuningReader(SweepReader):
    def tuning(self) -> TuningFile:
        self._check_version()
        instances = self._instances("instances")
        held_out = self._instances("held_out") if self._entries.get("held_out", self._absent).value else {}
        if seen := [
            name for name, path in held_out.items() if path.resolve() in map(Path.resolve, instances.values())
        ]:
            message = f"{seen[0]} is held out, and is tuned on too"
            self._faults.append(self._entries["held_out"].fault(message, "List it in one place"))
        places = self._settings("space", self._entries.get("space"))
        space = {key: values for key, node in places.items() if (values := self._attempt(_values, key, node))}
        if not places:
            fix = "Under 'space', give each setting a list or {min: ..., max: ...}"
            self._faults.append(self._absent.fault("there is nothing to tune", fix))
        budget = self._attempt(self._budget)
        fixed = self._fixed()
        self._raise_faults()
        assert budget is not None
        tuned = {fold(key): key for key in space}
        start = {tuned[fold(key)]: fixed.pop(key) for key in list(fixed) if fold(key) in tuned}
        return TuningFile(self._path, instances, held_out, fixed, start, space, places, budget)

    def _budget(self) -> Budget:
        node = self._entries.get("budget", self._absent)
        budget = build(_Sections, replace(node, value={"budget": node})).budget
        if budget.seconds is None and budget.trials is None:
            raise InputError(
                node.fault("the study has no budget", "Write 'budget: {seconds: 600}', or give trials")
            )
        return budget


def _values(key: str, node: Node) -> Interval | Choices:
    if fold(key.partition(".")[0]) in _NOT_TUNED:
        raise InputError(
            node.fault(f"{key} is no setting of the search", "Move it to 'settings', or use a sweep")
        )
    return read_interval(key, node) if isinstance(node.value, Mapping) else read_choices(key, node)
