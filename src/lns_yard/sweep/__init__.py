"""Sweeps: a file of instances, settings and seeds becomes runs, result files and a summary."""
