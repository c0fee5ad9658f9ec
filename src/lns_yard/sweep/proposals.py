"""Has Optuna propose the values to try next."""

from collections.abc import Mapping
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.numbers import format_number
from lns_yard.sweep.axes import Choices, Interval, spelled

Point = dict[str, str]
"""A value for each key of the space, as it is written in a file."""


class Proposals:
    """The tree-structured Parzen estimator (Bergstra and others, 2011). Lower scores are better."""

    def __init__(self, space: Mapping[str, Interval | Choices], seed: int) -> None:
        try:
            import optuna
        except ImportError:
            fix = "Install it with: pip install 'lns-yard[tune]'"
            raise InputError(Fault("needs Optuna", "tune", fix=fix)) from None
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        self._optuna = optuna
        self._space = space
        self._distributions = {key: self._distribution(values) for key, values in space.items()}
        self._study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))

    def _distribution(self, values: Interval | Choices) -> Any:
        distributions = self._optuna.distributions
        if not isinstance(values, Interval):
            return distributions.CategoricalDistribution([spelled(node) for node in values])
        if values.whole:
            return distributions.IntDistribution(int(values.at(0)), int(values.at(1)), log=values.log)
        return distributions.FloatDistribution(values.min, values.max, log=values.log)

    def propose(self) -> Point:
        """Numbers are rounded, so that the settings file is easy to read."""
        trial = self._study.ask(self._distributions)
        # What is learnt is the rounded point, so this trial is given up.
        self._study.tell(trial, state=self._optuna.trial.TrialState.FAIL)
        return {key: self._written(key, value) for key, value in trial.params.items()}

    def _written(self, key: str, value: Any) -> str:
        values = self._space[key]
        if not isinstance(values, Interval):
            return str(value)
        return format_number(value if values.whole else values.rounded(value))

    def holds(self, point: Point) -> bool:
        """Whether a point of an earlier start lies in the space as it now is."""
        return point.keys() == self._space.keys() and all(
            self._parameter(key, text) is not None for key, text in point.items()
        )

    def _parameter(self, key: str, text: str) -> str | float | None:
        values = self._space[key]
        if not isinstance(values, Interval):
            return text if text in map(spelled, values) else None
        try:
            number = int(text) if values.whole else float(text)
        except ValueError:
            return None
        return number if values.min <= number <= values.max else None

    def learn(self, point: Point, score: float) -> None:
        parameters = {key: self._parameter(key, text) for key, text in point.items()}
        self._study.add_trial(
            self._optuna.trial.create_trial(params=parameters, distributions=self._distributions, value=score)
        )
