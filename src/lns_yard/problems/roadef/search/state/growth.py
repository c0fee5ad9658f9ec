"""Enlarges the buckets of stays, yard loads and passes once the search has filled one."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.tables import new_table
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.records import Pass
from lns_yard.problems.roadef.search.state.tables import State


def grow_full_buckets(states: Sequence[State]) -> None:
    """Double each kind of bucket that a state has found full. These are all the states of one model."""
    rules = states[0].rules
    tables = [dict(s.arrays) for s in states]
    stays = any(s.totals.stays_full for s in states)
    steps = any(s.totals.steps_full for s in states)
    passes = any(s.totals.passes_full for s in states)
    if stays:
        for arrays in tables:
            arrays["filed"] = _widened(arrays["filed"], rules.stays_per_bucket)
            arrays["found"] = _widened(arrays["found"], len(arrays["found"]))
        rules.stays_per_bucket *= 2
    if steps:
        for arrays in tables:
            arrays["steps"] = _widened(arrays["steps"], rules.steps_per_bucket)
        rules.steps_per_bucket *= 2
    if passes:
        for arrays in tables:
            arrays["passes"] = _spread_passes(arrays)
            arrays["cuts"] = _widened(arrays["cuts"], len(arrays["cuts"]))
        groups = tables[0]["groups"]
        groups["bucket_size"] *= 2
        groups["first_slot"] *= 2
    if stays or steps or passes:
        for s, arrays in zip(states, tables, strict=True):
            State.__init__(s, **arrays)  # in place, since workers hold the states
            s.totals.stays_full = s.totals.steps_full = s.totals.passes_full = False


def _widened(table: NDArray[Any], more: int) -> NDArray[Any]:
    wide = np.zeros((*table.shape[:-1], table.shape[-1] + more), table.dtype)
    wide[..., : table.shape[-1]] = table
    return wide


def _spread_passes(arrays: Arrays) -> NDArray[Any]:
    """The same passes in buckets of twice the size."""
    groups, old = arrays["groups"], arrays["passes"]
    new: NDArray[Any] = new_table(Pass, 2 * len(old))
    firsts = groups["first_slot"].tolist()
    for first, end, size in zip(firsts, [*firsts[1:], len(old)], groups["bucket_size"].tolist(), strict=True):
        new[2 * first : 2 * end].reshape(-1, 2 * size)[:, :size] = old[first:end].reshape(-1, size)
    return new
