"""Reads a sweep file: its instances, its variants of the settings, and its seeds."""

import glob
import math
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import TypeVar

from lns_yard.config.bundled import find_instance
from lns_yard.config.fields import build
from lns_yard.config.scalars import fold, suggest
from lns_yard.config.settings import SEED_LIMITS
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import shown
from lns_yard.files.yaml_file import Node, read_yaml
from lns_yard.sweep.axes import Choices, leaves, read_choices, read_draws, spelled

T = TypeVar("T")

FORMAT_VERSION = 1
MAX_CASES = 10_000
"""Instances times variants. Each is read and validated before the first run."""
MAX_RUNS = 100_000
CONFIG = "config"
"""Not a setting, but it can be varied like one: the settings file that the others are laid over."""

ALTERNATIVE = "alternative"
"""The same for the name of one of `alternatives`."""

INSTANCE = "instance"
"""In an alternative, the path or name of an instance that takes the place of the sweep's own."""
DEFAULT = "default"

_KEYS = ("version", "instances", "seeds", CONFIG, "settings", "alternatives", "grid", "random", "baseline")

Variant = Mapping[str, Node]
"""A value for each key that the sweep varies."""


@dataclass(frozen=True)
class Sweep:
    """What a sweep file asks for."""

    path: Path
    instances: Mapping[str, Path]
    """By the name that summaries show."""
    fixed: Mapping[str, Node]
    alternatives: Mapping[str, Variant]
    replacements: Mapping[str, tuple[Node, Path]]
    """By alternative, the instance that it runs in place of the sweep's own."""
    variants: tuple[Variant, ...]
    baseline: Variant
    """One of `variants`."""
    seeds: tuple[int, ...]


@dataclass(frozen=True)
class _Draws:
    draws: int = field(metadata={"min": 1, "max": MAX_CASES})
    seed: int = field(default=1, metadata=SEED_LIMITS)


@dataclass(frozen=True)
class _SeedCount:
    seeds: int = field(metadata={"min": 1, "max": MAX_RUNS})


@dataclass(frozen=True)
class _SeedList:
    seeds: tuple[int, ...] = field(metadata=SEED_LIMITS)


def read_sweep(path: Path) -> Sweep:
    """Raises InputError with all faults of the file's own form. Its settings are validated later."""
    root = read_yaml(path)
    if not isinstance(root.value, Mapping):
        raise InputError(root.fault("not a sweep file", "Begin it with 'instances: [roadef/day]'"))
    return SweepReader(path, root, _KEYS).sweep()


class SweepReader:
    """After a fault it goes on, to find the others."""

    def __init__(self, path: Path, root: Node, keys: Collection[str]) -> None:
        self._path = path
        self._faults: list[Fault] = []
        self._absent = replace(root, value=None)
        self._entries = self._known(root, keys)

    def sweep(self) -> Sweep:
        self._check_version()
        instances = self._instances("instances")
        seeds = self._attempt(self._seeds) or (1,)
        fixed = self._fixed()
        alternatives = self._alternatives()
        today = next((name for name, own in alternatives.items() if not own), None)
        replacements = self._attempt(self._take_replacements, alternatives, instances) or {}
        grid: dict[str, Choices] = {ALTERNATIVE: tuple(map(Node, alternatives))} if alternatives else {}
        for key, node in self._settings("grid", self._entries.get("grid")).items():
            grid[key] = self._attempt(read_choices, key, node) or ()
        draws = self._attempt(self._draws, grid) or [{}]
        self._check_size(len(instances) * len(draws) * math.prod(map(len, grid.values())), len(seeds))
        self._raise_faults()
        points = (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))
        variants: tuple[Variant, ...] = tuple(point | draw for point in points for draw in draws)
        baseline = _baseline(self._entries.get("baseline", self._absent), variants, alternatives, today)
        if not any(baseline is variant for variant in variants):
            variants += (baseline,)
        return Sweep(self._path, instances, fixed, alternatives, replacements, variants, baseline, seeds)

    def _check_version(self) -> None:
        version = self._entries.get("version")
        if version is not None and version.value != str(FORMAT_VERSION):
            fix = f"This release reads version {FORMAT_VERSION}; a later version needs a later release"
            raise InputError(version.fault(f"unknown sweep version {shown(spelled(version))}", fix))

    def _fixed(self) -> dict[str, Node]:
        fixed = self._settings("settings", self._entries.get("settings"))
        if CONFIG in self._entries:
            fixed[CONFIG] = self._entries[CONFIG]
        return fixed

    def _raise_faults(self) -> None:
        if self._faults:
            raise InputError(*sorted(self._faults, key=lambda fault: fault.line or 0))

    def _attempt(self, read: Callable[..., T], *arguments: object) -> T | None:
        try:
            return read(*arguments)
        except InputError as error:
            self._faults += error.faults
            return None

    def _known(self, node: Node, keys: Collection[str]) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        for key, entry in node.entries.items():
            if fold(key) not in keys:
                self._faults.append(entry.fault(f"unknown key {shown(key)}", suggest(key, keys)))
            elif entries.setdefault(fold(key), entry) is not entry:
                self._faults.append(entry.fault(f"the key {shown(key)} is repeated", "Keep one"))
        return entries

    def _instances(self, key: str) -> dict[str, Path]:
        node = self._entries.get(key, self._absent)
        found: dict[str, Path] = {}
        for item in self._attempt(read_choices, key, node) or ():
            found |= self._attempt(self._matches, item) or {}
        return found

    def _matches(self, item: Node) -> dict[str, Path]:
        name, folder = item.value, self._path.parent
        if not isinstance(name, str):
            raise InputError(item.fault("an instance is given by its path or name", "List one on each line"))
        if os.path.exists(path := find_instance(name, folder)):  # noqa: PTH110 (never raises)
            return {name: path}
        if "\0" not in name and (matches := sorted(glob.glob(name, root_dir=folder))):  # noqa: PTH207
            return {match: folder / match for match in matches}
        fix = "A path starts from the sweep file's folder; a bundled instance has a name such as roadef/day"
        raise InputError(item.fault(f"no instance is at {shown(name)}", fix))

    def _seeds(self) -> tuple[int, ...]:
        node = self._entries.get("seeds", self._absent)
        if node.value is None:
            return (1,)
        if isinstance(node.value, str):
            return tuple(range(1, build(_SeedCount, Node({"seeds": node})).seeds + 1))
        if not node.value:
            raise InputError(node.fault("seeds has no values", "Give their number, or list them"))
        return tuple(dict.fromkeys(build(_SeedList, Node({"seeds": node})).seeds))

    def _settings(self, section: str, node: Node | None) -> dict[str, Node]:
        if node is None or node.value is None:
            return {}
        if not isinstance(node.value, Mapping):
            self._faults.append(node.fault(f"{section} takes settings by key", "Indent 'KEY: ...' under it"))
            return {}
        settings: dict[str, Node] = {}
        for key, value in leaves(node):
            if fold(key) == "seed":
                self._faults.append(value.fault("a sweep sets 'seed' itself", "List them under 'seeds'"))
            elif fold(key) in map(fold, settings):
                self._faults.append(value.fault(f"the key {shown(key)} is repeated", "Keep one"))
            else:
                settings[CONFIG if fold(key) == CONFIG else key] = value
        return settings

    def _alternatives(self) -> dict[str, dict[str, Node]]:
        node = self._entries.get("alternatives", self._absent)
        if node.value is not None and not node.entries:
            fix = "Indent lines such as 'one more track: {KEY: VALUE}' under it"
            self._faults.append(node.fault("alternatives takes settings by name", fix))
        return {name: self._settings(shown(name), entry) for name, entry in node.entries.items()}

    def _take_replacements(
        self, alternatives: Mapping[str, dict[str, Node]], instances: Collection[str]
    ) -> dict[str, tuple[Node, Path]]:
        """Takes them out of the alternatives, which then hold settings alone."""
        replacements = {}
        for name, settings in alternatives.items():
            for key in [key for key, node in settings.items() if fold(key) == INSTANCE and node.value]:
                node = settings.pop(key)
                paths = list(self._matches(node).values())
                if len(paths) > 1 or len(instances) > 1:
                    fix = "Name one instance here and one under 'instances'"
                    raise InputError(node.fault("an alternative replaces one instance by one other", fix))
                replacements[name] = node, paths[0]
        return replacements

    def _draws(self, grid: Mapping[str, Choices]) -> list[dict[str, Node]]:
        node = self._entries.get("random", self._absent)
        if node.value is None:
            return [{}]
        entries = self._known(node, ("draws", "seed", "settings"))
        settings = self._settings("random.settings", entries.pop("settings", None))
        if not settings:
            raise InputError(node.fault("'random' has nothing to draw", "Give it 'draws' and 'settings'"))
        plan = build(_Draws, replace(node, value=entries))
        columns: dict[str, Choices] = {}
        for key, value in settings.items():
            if fold(key) in map(fold, grid):
                self._faults.append(value.fault(f"{key} is in the grid too", "Vary it in one place"))
            elif column := self._attempt(read_draws, key, value, plan.draws, plan.seed):
                columns[key] = column
        rows = [{key: column[number] for key, column in columns.items()} for number in range(plan.draws)]
        return list({tuple(map(spelled, row.values())): row for row in rows}.values())

    def _check_size(self, cases: int, seeds: int) -> None:
        if cases > MAX_CASES or cases * seeds > MAX_RUNS:
            message = f"has more than {MAX_CASES:,} pairs of instance and settings, or {MAX_RUNS:,} runs"
            self._faults.append(Fault(message, str(self._path), fix="Use random draws, or split the sweep"))


def _baseline(
    node: Node, variants: Sequence[Variant], alternatives: Collection[str], today: str | None
) -> Variant:
    """One of the variants, or a new one."""
    if isinstance(node.value, Mapping):
        return _variant_with(dict(leaves(node)), variants, alternatives)
    name = today if node.value is None else spelled(node)
    if name is None:
        return variants[0]
    if name in alternatives:
        return next(variant for variant in variants if spelled(variant[ALTERNATIVE]) == name)
    if fold(name) == DEFAULT:
        return _variant_with({}, variants, alternatives)
    fix = f"Give values for the keys that vary, or one of these names: {', '.join([*alternatives, DEFAULT])}"
    raise InputError(node.fault(f"baseline: no variant is called {shown(name)}", fix))


def _variant_with(values: Variant, variants: Sequence[Variant], alternatives: Collection[str]) -> Variant:
    keys = {fold(key): key for key in variants[0]}
    wanted = {}
    for key, node in values.items():
        if fold(key) not in keys:
            fix = f"Give values for the keys that do: {', '.join(keys.values()) or 'none'}"
            raise InputError(node.fault(f"baseline: {shown(key)} does not vary", fix))
        if fold(key) == ALTERNATIVE and spelled(node) not in alternatives:
            message = f"baseline: no alternative is called {shown(spelled(node))}"
            raise InputError(node.fault(message, suggest(spelled(node), alternatives)))
        wanted[keys[fold(key)]] = node
    return next((variant for variant in variants if _spelled(variant) == _spelled(wanted)), wanted)


def _spelled(variant: Variant) -> dict[str, str]:
    return {key: spelled(node) for key, node in variant.items()}
