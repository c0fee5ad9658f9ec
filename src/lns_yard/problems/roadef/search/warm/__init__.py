"""Warm start and pinning: going on from an earlier plan, perhaps for an instance that has changed."""

from lns_yard.problems.roadef.search.warm.start import WarmStart

__all__ = ["WarmStart"]
