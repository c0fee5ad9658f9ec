"""Platforms, routes and timing in a passenger station, after Dang; and the CP 2025 dispatching benchmark."""
