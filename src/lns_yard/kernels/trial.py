"""A small kernel that uses each of our extensions of numba. It is tried before a search is compiled."""

from lns_yard.kernels.bits import lowest
from lns_yard.kernels.numba_internals import entry_kernel, inner_kernel
from lns_yard.kernels.tables import Grid, Record, Table, Tables, i32, i64, new_table


class Row(Record):
    mask: i32


class Sample(Tables):
    rows: Table[Row]
    grid: Grid[i64]


def compile_and_run() -> None:
    """Raises an error if this numba cannot compile the kernel, or gets its answer wrong."""

    def copy_row(sample: Sample, source: int) -> int:
        sample.rows[0] = sample.rows[source]
        return lowest(sample.rows[0].mask) + len(sample.rows)

    inner = inner_kernel(copy_row, forceinline=False)

    def outer(sample: Sample) -> None:
        sample.grid[1, 0] = inner(sample, 1)

    sample = Sample(rows=new_table(Row, 2), grid=new_table(i64, 2, 2))
    sample.rows[1].mask = 0b1000
    entry_kernel(outer)(sample)
    if sample.grid[1, 0] != 3 + 2:
        raise ArithmeticError("a trial kernel gave a wrong answer")
