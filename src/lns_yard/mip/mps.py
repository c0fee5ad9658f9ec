"""A job as a file in free MPS format. scipy has no public function that writes one."""

import math
from collections.abc import Iterator

from lns_yard.mip.job import Job


def mps_lines(job: Job) -> Iterator[str]:
    """Rows are r0, r1 and so on, and columns x0, x1. The options of HiGHS come first, as comments."""
    limits = list(zip(job.row_lower.tolist(), job.row_upper.tolist(), strict=True))
    yield from (f"* {name} = {value}" for name, value in job.options.items())
    yield "NAME lns-yard"
    yield "ROWS"
    yield " N cost"
    yield from (f" {_sense(lower, upper)} r{row}" for row, (lower, upper) in enumerate(limits))
    yield "COLUMNS"
    yield from _columns(job)
    yield "RHS"
    if job.offset:
        yield f" rhs cost {-float(job.offset)!r}"
    for row, (lower, upper) in enumerate(limits):
        if math.isfinite(side := lower if math.isfinite(lower) else upper) and side:
            yield f" rhs r{row} {side!r}"
    yield "RANGES"
    for row, (lower, upper) in enumerate(limits):
        if -math.inf < lower < upper < math.inf:
            yield f" range r{row} {upper - lower!r}"
    yield "BOUNDS"
    yield from _bounds(job)
    yield "ENDATA"


def _sense(lower: float, upper: float) -> str:
    if lower == upper:
        return "E"
    if math.isfinite(lower):
        return "G"
    return "L" if math.isfinite(upper) else "N"


def _columns(job: Job) -> Iterator[str]:
    matrix = job.matrix.tocsc()
    starts, rows, weights = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
    integer = set(job.integer.tolist())
    for column, cost in enumerate(job.costs.tolist()):
        if column in integer and column - 1 not in integer:
            yield " marker 'MARKER' 'INTORG'"
        yield f" x{column} cost {cost!r}"
        for entry in range(starts[column], starts[column + 1]):
            yield f" x{column} r{rows[entry]} {weights[entry]!r}"
        if column in integer and column + 1 not in integer:
            yield " marker 'MARKER' 'INTEND'"


def _bounds(job: Job) -> Iterator[str]:
    """Both are always given, since readers differ on the defaults of an integer column."""
    for column, (lower, upper) in enumerate(zip(job.lower.tolist(), job.upper.tolist(), strict=True)):
        yield f" LO bound x{column} {lower!r}" if math.isfinite(lower) else f" MI bound x{column}"
        yield f" UP bound x{column} {upper!r}" if math.isfinite(upper) else f" PL bound x{column}"
