"""What a user asks for, and the `Config` that this comes to for one problem."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any, Literal, cast

from lns_yard.config.bundled import find_config
from lns_yard.config.cores import usable_cores
from lns_yard.config.fields import Kinds, build
from lns_yard.config.layers import (
    document_layer,
    file_layer,
    merge,
    value_layer,
    with_dotted_overrides,
    with_inherited_rules,
)
from lns_yard.config.retired import without_retired
from lns_yard.config.scalars import fold, suggest
from lns_yard.errors import Fault, InputError
from lns_yard.files.yaml_file import Node, node_of
from lns_yard.problems.base import AnyProblem, Reading
from lns_yard.search.acceptance import Acceptance
from lns_yard.search.adaptive_selection import Selection
from lns_yard.search.neighbourhoods import SubMip
from lns_yard.search.phases import Phase, Repeat, Schedule
from lns_yard.search.replanning import ReplanSettings
from lns_yard.search.start import Pins
from lns_yard.search.stopping import DEFAULT_SECONDS, StopRules

SEARCH = "search"
SEED_LIMITS = {"min": 0, "max": 2**63 - 1}

logger = logging.getLogger("lns_yard")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The settings of a run, as on the command line. Later fields win; None leaves a setting alone."""

    config: str | PathLike[str] | Mapping[str, object] | None = None
    """A settings file, the name of a bundled one, or what such a file holds."""
    overrides: Mapping[str, object] = field(default_factory=dict)
    """Values by dotted key, such as `{"stop.target": 150_000}`."""
    seconds: float | None = None
    iterations: int | None = None
    seed: int | None = None
    workers: int | None = None


@dataclass(frozen=True)
class MipSettings:
    """The section `mip`."""

    enabled: bool = True
    export: str | None = None


@dataclass(frozen=True, kw_only=True)
class Config:
    """Every setting of a run, validated. The fields are the keys of a settings file."""

    seed: int = field(default=1, metadata=SEED_LIMITS)
    workers: int | None = field(default=None, metadata={"min": 1, "max": 256})
    stop: StopRules
    checkpoint_seconds: float = field(default=5.0, metadata={"min": 0})
    pilot_share: float = field(default=0.15, metadata={"min": 0, "max": 0.9})
    trace: bool = False
    mip: MipSettings
    method: str = SEARCH
    rules: str
    objective: tuple[str, ...] = ()
    instance: Mapping[str, str]
    search: Any
    pin: Pins
    replan: ReplanSettings
    acceptance: Acceptance
    selection: Selection
    repeat: Repeat
    phases: Mapping[str, Phase]
    warm_phases: Mapping[str, Phase] = field(default_factory=dict)
    """For a run with a start plan. If there are none, it has the same phases as any other."""
    replan_phases: Mapping[str, Phase] = field(default_factory=dict)
    """For each ring of a replanning run. If there are none, it has those of a run with a start plan."""

    @property
    def reading(self) -> Reading:
        """The part that changes the instance."""
        return Reading(self.rules, self.instance, self.objective)

    @property
    def worker_count(self) -> int:
        """`workers`, or else the number of usable cores.

        Workers without a core hold up the others at the end of every round, so a run that follows the clock
        has none. A run with a number of iterations keeps them, because its plan depends on their number.
        """
        if self.workers is not None and self.stop.iterations is not None:
            return self.workers
        cores = usable_cores()
        return min(self.workers or cores, cores)


def settings_layers(settings: Settings, problem: AnyProblem) -> list[Node]:
    """What `settings` asks for, weakest first."""
    layers = []
    if isinstance(settings.config, Mapping):
        layers.append(document_layer(node_of(settings.config, "Settings.config"), problem))
    elif isinstance(settings.config, str | PathLike):
        layers.append(file_layer(find_config(settings.config), problem))
    elif settings.config is not None:
        fix = "Give a file's path, the name of bundled settings, or a dict"
        raise InputError(Fault(f"is of type {type(settings.config).__name__}", "Settings.config", fix=fix))
    overrides = settings.overrides or {}
    if not isinstance(overrides, Mapping):
        fix = 'Give a dict such as {"stop.target": 100}'
        raise InputError(Fault(f"is of type {type(overrides).__name__}", "Settings.overrides", fix=fix))
    layers += [value_layer(str(key), value, "Settings.overrides") for key, value in overrides.items()]
    named = {
        "stop.seconds": settings.seconds,
        "stop.iterations": settings.iterations,
        "seed": settings.seed,
        "workers": settings.workers,
    }
    return layers + [value_layer(key, value, "Settings") for key, value in named.items() if value is not None]


def resolve(problem: AnyProblem, layers: Sequence[Node]) -> Config:
    """Lay `layers` over the problem's defaults, and validate the whole."""
    defaults = [
        value_layer("rules", problem.rules[0], "defaults"),
        file_layer(problem.defaults, problem),
    ]
    merged = merge([*defaults, *map(with_dotted_overrides, layers)])
    merged = without_retired(merged, problem.retired, problem.name)
    config = build(Config, with_inherited_rules(merged), kinds_of(problem))
    config = _with_proper_repeat(config, _find(merged, "repeat", "phases"))
    if len(set(config.objective)) < len(config.objective):
        raise InputError(_find(merged, "objective").fault("objective names a level twice", "Keep one"))
    _check_phases(config.phases, _find(merged, "phases"))
    for key, phases in (("warm_phases", config.warm_phases), ("replan_phases", config.replan_phases)):
        if phases:
            _check_phases(phases, _find(merged, key))
    if config.replan.enabled and config.method != SEARCH:
        raise InputError(_find(merged, "method").fault("replanning has a method of its own", "Remove method"))
    if not config.mip.enabled:
        _check_without_mip(config, problem, _find(merged, "mip", "enabled"))
    if config.stop.seconds is None and config.stop.iterations is None:
        config = replace(config, stop=replace(config.stop, seconds=DEFAULT_SECONDS))
    return config


def kinds_of(problem: AnyProblem) -> Kinds:
    # The choices are the problem's, so these types cannot be written as annotations.
    literal, mapping = cast(Any, Literal), cast(Any, Mapping)
    return {
        (Config, "rules"): literal[problem.rules],
        (Config, "method"): literal[(SEARCH, *problem.methods)],
        (Config, "objective"): cast(Any, tuple)[literal[problem.objectives], ...],
        (Config, "search"): problem.options,
        (Phase, "options"): problem.phase_options,
        (Phase, "neighbourhoods"): mapping[literal[tuple(problem.neighbourhoods)], float],
    }


def _with_proper_repeat(config: Config, written: Node) -> Config:
    """With its phases spelt as in their lists."""
    known = {fold(name): name for name in (*config.phases, *config.warm_phases)}
    for name in config.repeat.names:
        if fold(name) not in known:
            raise InputError(
                written.fault(f"repeat: there is no phase {name!r}", suggest(name, known.values()))
            )
    names = tuple(known[fold(name)] for name in config.repeat.names)
    return replace(config, repeat=replace(config.repeat, phases=names))


def schedule_of(config: Config, problem: AnyProblem, *, has_start: bool) -> Schedule:
    """What the driver is to run. A start plan is good from the first moment, so it needs no pilots."""
    phases = (has_start and config.warm_phases) or config.phases
    if config.replan.enabled:
        phases = config.replan_phases or phases
    if not config.mip.enabled:
        phases = {name: _without_mip(phase, problem) for name, phase in phases.items()}
    repeat = Repeat() if config.replan.enabled else config.repeat
    if repeat.phases and not any(name in phases and phases[name].share for name in repeat.phases):
        logger.warning("None of the phases under 'repeat' is part of this run, so nothing is repeated.")
    return Schedule(
        phases=phases,
        acceptance=config.acceptance,
        selection=config.selection,
        repeat=repeat,
        pilot_share=0.0 if has_start else config.pilot_share,
        uses_mip=config.mip.enabled,
        seed=config.seed,
        is_traced=config.trace,
    )


def _without_mip(phase: Phase, problem: AnyProblem) -> Phase:
    weights = {
        name: weight
        for name, weight in phase.neighbourhoods.items()
        if not isinstance(problem.neighbourhoods[name], SubMip)
    }
    return replace(phase, neighbourhoods=weights, share=phase.share if any(weights.values()) else 0.0)


def _check_without_mip(config: Config, problem: AnyProblem, written: Node) -> None:
    # Later phases may be skipped, but they build on what the first one does.
    lists = (phases.values() for phases in (config.phases, config.warm_phases))
    firsts = (next((phase for phase in phases if phase.share), None) for phases in lists)
    if config.method != SEARCH or any(phase and not _without_mip(phase, problem).share for phase in firsts):
        raise InputError(
            written.fault("these settings leave nothing to start with but HiGHS", "Remove mip.enabled")
        )


def locate_overrides(error: InputError, layers: Sequence[Node]) -> InputError:
    """A reader gives `instance.NAME` as the file of a bad override. Say where that was written."""
    written = {
        f"instance.{fold(name)}": node
        for layer in layers
        for section, overrides in with_dotted_overrides(layer).entries.items()
        if fold(section) == "instance"
        for name, node in overrides.entries.items()
    }
    return InputError(
        *(
            node.fault(f"{fault.file}: {fault.message}", fault.fix)
            if (node := written.get(fold(fault.file or "")))
            else fault
            for fault in error.faults
        )
    )


def _check_phases(phases: Mapping[str, Phase], written: Node) -> None:
    faults = [
        _find(written, name).fault(
            f"the phase {name!r} has no neighbourhood",
            "Give one a weight above 0 under 'neighbourhoods', or set the phase's share to 0",
        )
        for name, phase in phases.items()
        if phase.share and not any(phase.neighbourhoods.values())
    ]
    if not any(phase.share for phase in phases.values()):
        faults.append(written.fault("no phase would run", "Give one a share above 0"))
    if faults:
        raise InputError(*faults)


def _find(node: Node, *keys: str) -> Node:
    for key in keys:
        node = next((entry for name, entry in node.entries.items() if fold(name) == fold(key)), node)
    return node
