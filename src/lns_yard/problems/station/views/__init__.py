"""A plan for people: rows, charts and reasons."""
