"""The dispatching search."""
