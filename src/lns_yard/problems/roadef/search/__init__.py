"""The roadef search."""
