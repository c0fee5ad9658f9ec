"""The incremental state: the packed instance, who holds what and when, and the undo journal."""
