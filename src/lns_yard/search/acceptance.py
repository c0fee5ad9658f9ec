"""The setting `acceptance`, and each worker's copy of the rule that it names."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Literal

from lns_yard.search.rules import fill_parameters

if TYPE_CHECKING:
    from lns_yard.kernels.acceptance import Criterion

Rule = Literal["annealing", "threshold", "record_to_record", "late_acceptance", "great_deluge", "descent"]
CoolingShape = Literal["geometric", "linear", "lundy_mees"]


@dataclass(frozen=True)
class Acceptance:
    """A parameter is None if the rule has no use for it."""

    PARAMETERS: ClassVar[dict[str, dict[str, object]]] = {
        "annealing": {"cooling": "geometric"},
        "threshold": {"cooling": "geometric", "scale": 1.0},
        "record_to_record": {"cooling": "geometric", "scale": 3.0},
        "late_acceptance": {"scale": 1.0, "history": 20},
        "great_deluge": {"cooling": "geometric", "scale": 1.0, "rain": 0.05},
        "descent": {},
    }

    rule: Rule = "annealing"
    cooling: CoolingShape | None = None
    scale: float | None = field(default=None, metadata={"min": 0, "max": 1e9})
    history: int | None = field(default=None, metadata={"min": 1, "max": 10**7})
    rain: float | None = field(default=None, metadata={"above": 0, "max": 1})

    def __post_init__(self) -> None:
        fill_parameters(self, self.rule, self.PARAMETERS)


class Acceptor:
    """One worker's rule in one phase. It is made on first use, so that an engine in Python needs no numba."""

    def __init__(self, acceptance: Acceptance | None = None, *, is_traced: bool = False) -> None:
        self._acceptance = acceptance or Acceptance()
        self._is_traced = is_traced
        self._criterion: Criterion | None = None

    @property
    def criterion(self) -> "Criterion":
        if self._criterion is None:
            from lns_yard.kernels.acceptance import new_criterion

            own = self._acceptance
            parameters = own.scale or 0.0, own.history or 1, own.rain or 0.0
            self._criterion = new_criterion(own.rule, *parameters, is_traced=self._is_traced)
        return self._criterion

    def take_thresholds(self) -> tuple[float, int]:
        """The sum and the number of those drawn since the last call."""
        return (0.0, 0) if self._criterion is None else self._criterion.take_thresholds()
