"""Takes out the settings whose mechanism is gone. They are accepted with a notice."""

import functools
import logging
from collections.abc import Collection
from dataclasses import replace

from lns_yard.config.layers import PHASE_KEYS
from lns_yard.config.scalars import fold
from lns_yard.core.formatting import listed
from lns_yard.files.yaml_file import Node

logger = logging.getLogger("lns_yard")


def without_retired(settings: Node, retired: Collection[str], problem: str) -> Node:
    """The settings less the keys `retired`. Each is a section, at the top or in a phase, and a name."""
    keys = {fold(key): key for key in retired}
    found: dict[str, None] = {}

    def prune(holder: Node) -> Node:
        sections = {}
        for section, node in holder.entries.items():
            kept = {}
            for name, entry in node.entries.items():
                if key := keys.get(fold(f"{section}.{name}")):
                    found[key] = None
                else:
                    kept[name] = prune(entry) if fold(section) in PHASE_KEYS else entry
            sections[section] = replace(node, value=kept) if node.entries else node
        return replace(holder, value=sections) if holder.entries else holder

    pruned = prune(settings)
    if found:
        _give_notice(problem, tuple(found))
    return pruned


@functools.cache
def _give_notice(problem: str, keys: tuple[str, ...]) -> None:
    """Once in a process, since a sweep resolves the same settings many times."""
    logger.warning(
        "These settings have no effect on %s, and can be removed: %s.", problem, listed(keys, len(keys))
    )
