"""Warm start and pinning: going on from an earlier plan, perhaps for an instance that has changed."""
