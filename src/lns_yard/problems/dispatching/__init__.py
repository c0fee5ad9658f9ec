"""The in-station dispatching benchmark of Schutt et al. (CP 2025), under its own rules."""
