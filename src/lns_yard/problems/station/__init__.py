"""Platforms, routes and timing in a passenger station, after Dang."""
