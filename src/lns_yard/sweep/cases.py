"""Turns a sweep into its runs. Every instance is read, and every setting validated, before the first."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from lns_yard.config.bundled import find_config
from lns_yard.config.layers import file_layer, nest
from lns_yard.config.settings import Config, resolve
from lns_yard.errors import Fault, InputError
from lns_yard.files.yaml_file import Node
from lns_yard.problems.base import AnyProblem
from lns_yard.problems.registry import problem_of
from lns_yard.run.instance import load_instance
from lns_yard.sweep.axes import flattened, spelled
from lns_yard.sweep.sweep_file import ALTERNATIVE, CONFIG, Sweep, Variant
from lns_yard.sweep.task import PackedInstance, Task

MAX_FAULTS = 50


@dataclass(frozen=True, eq=False)
class Case:
    """One instance under one variant of the settings. It is run once for each seed."""

    name: str
    variant: Mapping[str, str]
    problem: AnyProblem
    instance: PackedInstance
    config: Config
    asked: Mapping[str, str]
    """The settings that the user wrote. Unlike `config`, they stay the same in a later release."""
    seeds: tuple[int, ...]
    is_baseline: bool = False
    replacement: str | None = None
    """The instance that an alternative runs in the place of `name`."""

    def stem(self, seed: int) -> str:
        """The name of a run's files. It changes with the instance's content, the settings and the seed."""
        identity = json.dumps([self.problem.known_as, self.instance.fingerprint, self.asked])
        readable = (
            re.sub(r"[^A-Za-z0-9]+", "_", Path(self.replacement or self.name).stem).strip("_")[:40]
            or "instance"
        )
        return f"{readable}-{hashlib.sha256(identity.encode()).hexdigest()[:12]}-seed{seed}"

    def task(self, seed: int) -> Task:
        """One run, for a worker."""
        return Task.of(self.instance, replace(self.config, seed=seed))


def cases_of(sweep: Sweep) -> list[Case]:
    """Raises InputError with the faults of all instances and variants, each once."""
    cases: list[Case] = []
    faults: dict[Fault, None] = {}
    for name, path in sweep.instances.items():
        read: dict[str, PackedInstance] = {}
        for variant in sweep.variants:
            try:
                cases.append(_case(sweep, name, variant, read))
            except InputError as error:
                faults |= dict.fromkeys(error.faults)
                if len(faults) >= MAX_FAULTS or _is_in_instance(error, path, sweep):
                    break
    if faults:
        raise InputError(*faults)
    return cases


def warnings_of(cases: Iterable[Case]) -> list[str]:
    """Those of their instances, each once."""
    return list(dict.fromkeys(f"{case.name}: {text}" for case in cases for text in case.instance.warnings))


def _is_in_instance(error: InputError, path: Path, sweep: Sweep) -> bool:
    """Then no other variant would fare better."""
    return any(f.file != str(sweep.path) and Path(f.file or "").is_relative_to(path) for f in error.faults)


def _case(sweep: Sweep, name: str, variant: Variant, read: dict[str, PackedInstance]) -> Case:
    path = sweep.instances[name]
    problem, replacement = problem_of(path), None
    if ALTERNATIVE in variant and spelled(variant[ALTERNATIVE]) in sweep.replacements:
        node, path = sweep.replacements[spelled(variant[ALTERNATIVE])]
        replacement = spelled(node)
        if problem_of(path).name != problem.name:
            message = f"{replacement} is not of the same problem as {name}"
            raise InputError(node.fault(message, f"Name an instance of {problem.name}"))
    if ALTERNATIVE in variant and not sweep.alternatives:
        raise InputError(variant[ALTERNATIVE].fault("'alternative' is no setting", "Use 'alternatives'"))
    layers = list(layers_of(sweep, variant, problem))
    config = resolve(problem, layers)
    reading = repr((path, config.reading))
    if reading not in read:
        read[reading] = PackedInstance.of(load_instance(problem, path, layers)[0])
    # Runs go side by side, and must not depend on the size of the machine that they land on.
    config = replace(config, workers=config.workers or 1)
    values = {key: spelled(node) for key, node in variant.items()}
    is_baseline = variant is sweep.baseline
    return Case(
        name, values, problem, read[reading], config, flattened(layers), sweep.seeds, is_baseline, replacement
    )


def layers_of(sweep: Sweep, variant: Variant, problem: AnyProblem) -> Iterator[Node]:
    """A variant's settings, weakest first."""
    alternative = sweep.alternatives.get(spelled(variant[ALTERNATIVE]), {}) if ALTERNATIVE in variant else {}
    config = variant.get(CONFIG) or alternative.get(CONFIG) or sweep.fixed.get(CONFIG)
    if config is not None and config.value is not None:
        try:
            path = find_config(spelled(config), sweep.path.parent)
        except InputError as error:
            raise InputError(*(config.fault(f"{f.file}: {f.message}", f.fix) for f in error.faults)) from None
        yield file_layer(path, problem)
    for settings in (sweep.fixed, alternative, variant):
        yield from (nest(key, node) for key, node in settings.items() if key not in (CONFIG, ALTERNATIVE))
