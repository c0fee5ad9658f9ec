"""What a sweep's results show: the comparisons with its baseline, and a winner if the evidence names one."""

from functools import cached_property

from lns_yard.core.formatting import listed
from lns_yard.sweep.comparison import Comparison, CountChange, compare, count_changes, steady_counts
from lns_yard.sweep.convergence import Convergence, convergence_of
from lns_yard.sweep.intervals import LEAST_SEEDS
from lns_yard.sweep.results import FAILED
from lns_yard.sweep.summary import Standing, Summary

CONFIDENCE = 0.95
MOST_SEEDS = 1000


class Findings:
    def __init__(self, summary: Summary) -> None:
        self.summary = summary
        self.baseline = next(own for own in summary.standings if own.rows[0].case.is_baseline)
        # Bonferroni's correction: the intervals of all variants hold together.
        self._risk = (1 - CONFIDENCE) / max(len(summary.standings) - 1, 1)
        self._runs = [run for row in summary.rows for run in row.runs]
        self._total = sum(own.runs for own in summary.standings)

    @property
    def is_complete(self) -> bool:
        return len(self._runs) == self._total

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """A sweep that was cut short has none: a run that is missing would count as one without a plan."""
        return self._against(self.baseline) if self.is_complete else []

    @cached_property
    def counts(self) -> dict[str, list[CountChange]]:
        """By label, for the variants that change an instance."""
        return {
            own.variant.label: count_changes(own.variant, self.baseline, self._risk)
            for own in self.comparisons
            if _fingerprints(own.variant) != _fingerprints(self.baseline)
        }

    @cached_property
    def convergence(self) -> list[Convergence]:
        return convergence_of(self.summary)

    @property
    def winner(self) -> Standing | None:
        """The variant that is better than each other one."""
        if self._rivals and all(own.outcome == "worse" for own in self._rivals):
            return self.summary.standings[0]
        return None

    @property
    def seeds_needed(self) -> int | None:
        """About how many would tell the leader from all others, if that can be said."""
        needs = [own.seeds_needed for own in self._rivals if own.outcome != "worse"]
        return max(filter(None, needs)) if needs and all(needs) else None

    @property
    def conclusions(self) -> list[str]:
        """What is missing, if anything, and the outcome."""
        notes = []
        if not self.is_complete:
            done = f"{len(self._runs):,} of {self._total:,}"
            notes.append(f"Stopped after {done} runs. The same command goes on from here.")
        if failed := sum(run.status == FAILED for run in self._runs):
            notes.append(f"{failed:,} of {self._total:,} runs failed. The same command tries them again.")
        if not self.is_complete:
            return notes
        if not self.summary.standings[0].valid:
            return [*notes, "No run has a valid plan."]
        if not self.comparisons:
            return [*notes, "No setting varies, so there is no winner."]
        return [*notes, *self._on_steady_counts(), self._on_baseline(), self._on_winner()]

    @cached_property
    def _rivals(self) -> list[Comparison]:
        return self._against(self.summary.standings[0]) if self.is_complete else []

    def _against(self, one: Standing) -> list[Comparison]:
        return [compare(other, one, self._risk) for other in self.summary.standings if other is not one]

    def _on_steady_counts(self) -> list[str]:
        """The table of a what-if leaves them out, yet that nothing is lost may be the very answer."""
        steady = steady_counts(self._runs) if self.counts else {}
        words = [f"{name.replace('_', ' ')} {value:,.0f}" for name, value in steady.items()]
        return [f"The same in every run: {listed(words, len(words))}."] if words else []

    def _on_baseline(self) -> str:
        better = [own.variant.label for own in self.comparisons if own.outcome == "better"]
        if not better:
            return f"Baseline: {self.baseline.label}. No variant is shown to be better."
        names = listed([f"'{label}'" for label in better])
        return f"Baseline: {self.baseline.label}. Better than it: {names}."

    def _on_winner(self) -> str:
        leader = self.summary.standings[0].label
        if self.winner is not None:
            if all(own.is_proved for own in self._rivals):
                return f"Winner: {leader}. Every run is proved optimal."
            return (
                f"Winner: {leader}. It is better than each other variant, with {CONFIDENCE:.0%} confidence."
            )
        left = [own for own in self._rivals if own.outcome != "worse"]
        rival = max(left, key=lambda own: (own.outcome == "same", own.seeds_needed or MOST_SEEDS))
        if rival.outcome == "same":
            return f"No winner: '{leader}' ties with '{rival.variant.label}'."
        advice = self._advice(rival)
        return f"No winner: these runs do not tell '{leader}' from '{rival.variant.label}'. {advice}"

    def _advice(self, rival: Comparison) -> str:
        if len(self.baseline.rows[0].case.seeds) < LEAST_SEEDS:
            return f"Run {LEAST_SEEDS} seeds or more, which show the noise."
        if rival.variant.valid < rival.variant.runs and rival.seeds_needed is None:
            return "Some runs have no valid plan, so the seeds that it would take cannot be estimated."
        if rival.outcome == "better":
            return "The first has the better median, and the second the better mean."
        if rival.seeds_needed is None or rival.seeds_needed > MOST_SEEDS:
            return f"Their difference is so small that it would take over {MOST_SEEDS:,} seeds to show."
        return (
            f"About {rival.seeds_needed:,} seeds would settle it, if the difference is as large as it looks."
        )


def _fingerprints(standing: Standing) -> list[str]:
    return [row.case.instance.fingerprint for row in standing.rows]
