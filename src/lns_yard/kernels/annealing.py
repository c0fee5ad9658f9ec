"""What every compiled search has: its tally, and copies of its state."""

from collections.abc import Iterable

from lns_yard.core.tally import Tally
from lns_yard.kernels.acceptance import Criterion, note_change
from lns_yard.kernels.jit import inlined
from lns_yard.kernels.tables import Record, Tables, f64, i64

TICKS = 1000
"""Kernels count their effort in ticks of about a nanosecond, this many to the driver's unit of work."""


class Score(Record):
    """What the present batch has done."""

    tries: i64
    accepts: i64
    gain: f64
    ticks: i64


@inlined
def open_batch(score: Score) -> None:
    score.tries = score.accepts = score.ticks = 0
    score.gain = 0.0


@inlined
def count_accept(score: Score, criterion: Criterion, change: float) -> None:
    note_change(criterion, change)
    score.accepts += 1
    score.gain -= min(change, 0.0)


def tally_of(score: Score) -> Tally:
    """For the driver."""
    return Tally(int(score.tries), int(score.accepts), float(score.gain), int(score.ticks) // TICKS + 1)


def copy_tables(source: Tables, target: Tables, names: Iterable[str]) -> None:
    """Overwrite tables in place, since kernels hold their addresses."""
    for name in names:
        target.arrays[name][...] = source.arrays[name]
