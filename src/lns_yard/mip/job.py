"""One call of HiGHS as plain arrays, and its answer. Both ways of reaching HiGHS take and give these."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from lns_yard.mip.model import Floats, Model

HighsOptions = Mapping[str, bool | int | float | str]


@dataclass(frozen=True)
class Job:
    """A model, how to solve it, and the values of any columns to start from."""

    offset: float
    costs: Floats
    lower: Floats
    upper: Floats
    integer: NDArray[np.int32]
    """The integer columns; none for an LP."""
    row_lower: Floats
    row_upper: Floats
    matrix: Any
    """A `scipy.sparse.csr_array`."""
    options: HighsOptions
    start: Mapping[int, float]
    hot_start: tuple[Floats, Floats] | None = None
    """A point and duals for a first-order method to go on from."""

    @classmethod
    def of(
        cls, model: Model, options: HighsOptions, start: Mapping[int, float], *, relaxed: bool = False
    ) -> "Job":
        from scipy.sparse import csr_array

        rows, columns, weights = model.entries()
        matrix = csr_array((weights, (rows, columns)), shape=(model.row_count, model.column_count))
        matrix.eliminate_zeros()
        return cls(
            offset=model.offset,
            costs=np.array(model.costs, float),
            lower=np.array(model.lower, float),
            upper=np.array(model.upper, float),
            integer=np.flatnonzero([] if relaxed else model.integer).astype(np.int32),
            row_lower=np.array(model.row_lower, float),
            row_upper=np.array(model.row_upper, float),
            matrix=matrix,
            options={"threads": 1, **options},
            start=start,
        )


class Answer(NamedTuple):
    """What HiGHS says. An LP that is not solved has no point."""

    x: Floats | None = None
    bound: float = -math.inf
    optimal: bool = False
    duals: Floats | None = None


class Solver(Protocol):
    """A job that is ready to run."""

    def run(self, seconds: float, on_point: Callable[[Floats], object]) -> Answer:
        """Solve. `on_point` may be given each new best point of a MIP on the way."""

    def interrupt(self) -> None:
        """From another thread, ask `run` to return. It may take its time."""
