"""The settings of the ROADEF search. Prices are multiples of the instance's own costs."""

from dataclasses import dataclass
from typing import Literal

from lns_yard.problems.base import within


@dataclass(frozen=True)
class Options:
    """The section `search`. Noise and prices are multiples of the cost scale."""

    route_noise: float = within(0.02, 0, 10)
    match_noise: float = within(0.06, 0, 10)
    effort_price: float = within(0.0025, 0, 10)
    routing_margin: float = within(0.02, 0, 10)
    probe_limit: int = within(100, 1, 10_000)
    transfer_chance: float = within(0.5, 0, 1)
    widening_chance: float = within(0.4, 0, 1)
    ejections: int = within(2, 0, 20)
    neighbours: int = within(3, 0, 10)
    window_itineraries: int = within(8, 2, 40)
    window_routes: int = within(80, 50, 256)
    window_trains: int = within(40, 4, 400)
    replan_after: float = within(5.0, 0, 1e6)
    rematch_after: float = within(60.0, 0, 1e6)
    days_per_worker: float = within(1.5, 0.1, 1000)


@dataclass(frozen=True)
class PhaseOptions:
    """A phase's `options`. Prices are in steering units; `_until` is a share of the phase."""

    routing: bool = True
    frozen: tuple[Literal["matching"], ...] = ()
    unrouted_price_start: float = within(0.2, 0.001, 100)
    unrouted_price_end: float = within(0.6, 0.001, 100)
    unrouted_until: float = within(0.0, 0, 1)
    unrouted_limit: float = within(0.25, 0, 1)
    patience: float = within(0.0015, 0, 1)
    tries_per_tick: float = within(1.5, 0, 1000)
    urgency: float = within(0.1, 0, 10)
    urgency_from: float = within(0.2, 0, 1)
    full_heat_from: float = within(0.0, 0, 1e6)
    lp_reward: float = within(0.0, 0, 10)
    cover_bonus: float = within(0.0, 0, 10)
    early_bonus: float = within(0.0, 0, 10)
    early_bonus_until: float = within(1.0, 0, 1)
    day_prices_until: float = within(1.0, 0, 1)
    effort_start: float = within(1.0, 0, 100)
    effort_end: float = within(1.0, 0, 100)
    stabling_days: float = within(10_000.0, 0, 10_000)
