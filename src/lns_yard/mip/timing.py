"""A model whose columns include times, with precedences that binaries switch on."""

from collections.abc import Sequence
from itertools import pairwise

from lns_yard.mip.model import Model


class TimingModel(Model):
    """Each big M is the smallest that the limits of the two times allow."""

    def __init__(self) -> None:
        super().__init__()
        self._constants: dict[float, int] = {}

    def add_time(self, earliest: float, latest: float, cost: float = 0.0) -> int:
        """A whole time within these limits."""
        return self.add_column(cost, lower=earliest, upper=latest)

    def constant(self, value: float) -> int:
        """A column that has this value."""
        if value not in self._constants:
            self._constants[value] = self.add_time(value, value)
        return self._constants[value]

    def add_sum(self, binaries: Sequence[int]) -> int:
        """A binary that is 1 if one of these is. No two of them may be."""
        if len(binaries) == 1:
            return binaries[0]
        total = self.add_column()
        self.add_row([total, *binaries], [-1, *[1] * len(binaries)], lower=0, upper=0)
        return total

    def precede(
        self, first: int, second: int, gap: float, *switches: int, unless: Sequence[int] = ()
    ) -> None:
        """`second` is at least `gap` after `first` if all `switches` are 1 and all of `unless` are 0."""
        slack = self.upper[first] + gap - self.lower[second]
        if slack > 0:
            weights = [1, -1, *[-slack] * len(switches), *[slack] * len(unless)]
            self.add_row([second, first, *switches, *unless], weights, lower=gap - slack * len(switches))

    def piecewise(self, argument: int, edges: Sequence[float], values: Sequence[float]) -> int:
        """A column that follows the rising line through these points."""
        result = self.add_column(lower=values[0], upper=values[-1], integer=False)
        shares = [self.add_column(integer=False) for _ in edges[1:]]
        for column, points in ((argument, edges), (result, values)):
            steps = [before - after for before, after in pairwise(points)]
            self.add_row([column, *shares], [1, *steps], lower=points[0], upper=points[0])
        for earlier, later in pairwise(shares):
            filled = self.add_column()
            self.add_row([earlier, filled], [1, -1], lower=0)
            self.add_row([filled, later], [1, -1], lower=0)
        return result
