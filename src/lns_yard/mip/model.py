"""A sparse model to minimise, built one row or column at a time or from arrays."""

import copy
import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lns_yard.core.background import leave_if_cancelled

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Positions: TypeAlias = Sequence[int] | NDArray[np.integer[Any]]
Weights: TypeAlias = float | Sequence[float] | Floats


class Model:
    """Minimise `offset + costs @ x` with each row's sum and each column between its limits.

    Columns are binary unless told otherwise. Entries given twice for one place add up.
    """

    def __init__(self) -> None:
        self.offset = 0.0
        self.costs: list[float] = []
        self.lower: list[float] = []
        self.upper: list[float] = []
        self.integer: list[bool] = []
        self.row_lower: list[float] = []
        self.row_upper: list[float] = []
        self._rows: list[int] = []
        self._columns: list[int] = []
        self._weights: list[float] = []

    @property
    def column_count(self) -> int:
        return len(self.costs)

    @property
    def row_count(self) -> int:
        return len(self.row_lower)

    def copy(self) -> "Model":
        twin = Model()
        vars(twin).update({name: copy.copy(part) for name, part in vars(self).items()})
        return twin

    def add_column(
        self,
        cost: float = 0.0,
        rows: Positions = (),
        weights: Weights = 1.0,
        *,
        lower: float = 0.0,
        upper: float = 1.0,
        integer: bool = True,
    ) -> int:
        """Add a column with its entries in existing `rows`, and return its index."""
        column = len(self.costs)
        self.costs.append(cost)
        self.lower.append(lower)
        self.upper.append(upper)
        self.integer.append(integer)
        self._extend(rows, [column] * len(rows), weights)
        return column

    def add_row(
        self,
        columns: Positions = (),
        weights: Weights = 1.0,
        *,
        lower: float = -math.inf,
        upper: float = math.inf,
    ) -> int:
        """Add a row with its entries in existing `columns`, and return its index."""
        row = len(self.row_lower)
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        self._extend([row] * len(columns), columns, weights)
        return row

    def add_columns(
        self, costs: ArrayLike, *, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0, integer: bool = True
    ) -> Indices:
        """Add an empty column for each cost, and return their indices."""
        first = len(self.costs)
        self.costs.extend(np.asarray(costs, float).ravel().tolist())
        count = len(self.costs) - first
        self.lower.extend(np.broadcast_to(lower, count).tolist())
        self.upper.extend(np.broadcast_to(upper, count).tolist())
        self.integer.extend([integer] * count)
        return np.arange(first, first + count)

    def add_rows(self, count: int, *, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> Indices:
        """Add empty rows, and return their indices."""
        first = len(self.row_lower)
        self.row_lower.extend(np.broadcast_to(lower, count).tolist())
        self.row_upper.extend(np.broadcast_to(upper, count).tolist())
        return np.arange(first, first + count)

    def add_entries(self, rows: ArrayLike, columns: ArrayLike, weights: ArrayLike = 1.0) -> None:
        """Add entries to existing rows and columns. The three arguments are broadcast together."""
        self._extend(*(part.ravel().tolist() for part in np.broadcast_arrays(rows, columns, weights)))

    def entries(self) -> tuple[Indices, Indices, Floats]:
        """The rows, columns and weights of the entries, in the order given."""
        return (
            np.array(self._rows, np.int64),
            np.array(self._columns, np.int64),
            np.array(self._weights, np.float64),
        )

    def objective(self, x: Floats) -> float:
        return self.offset + float(np.sum(np.array(self.costs) * x))

    def admits(self, x: Floats, tolerance: float = 1e-6) -> bool:
        """Whether `x` keeps the limits of every row and column."""
        rows, columns, weights = self.entries()
        sums = np.bincount(rows, weights * x[columns], self.row_count)
        return all(
            np.all(values >= np.array(lower) - tolerance) and np.all(values <= np.array(upper) + tolerance)
            for values, lower, upper in ((x, self.lower, self.upper), (sums, self.row_lower, self.row_upper))
        )

    def dual_bound(self, duals: Floats) -> float:
        """The Lagrangian bound for these prices of the rows, which holds whatever they are."""
        row_lower, row_upper = np.array(self.row_lower, float), np.array(self.row_upper, float)
        duals = np.where(np.isfinite(np.where(duals > 0, row_lower, row_upper)), duals, 0.0)
        rows, columns, weights = self.entries()
        reduced = np.array(self.costs) - np.bincount(columns, weights * duals[rows], self.column_count)
        bound = self.offset
        for prices, lower, upper in ((duals, row_lower, row_upper), (reduced, self.lower, self.upper)):
            limits = np.where(prices > 0, lower, upper)
            bound += float(np.sum(prices[prices != 0] * limits[prices != 0]))
        return bound

    def _extend(self, rows: Positions, columns: Positions, weights: Weights) -> None:
        # A large model takes many seconds to build.
        leave_if_cancelled()
        if isinstance(weights, int | float | np.number):
            weights = [float(weights)] * len(rows)
        if len(weights) != len(rows):
            raise ValueError(f"{len(weights)} weights for {len(rows)} entries")
        self._rows.extend(rows)
        self._columns.extend(columns)
        self._weights.extend(weights)
