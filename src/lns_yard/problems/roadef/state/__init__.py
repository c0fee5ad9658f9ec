"""The incremental state: the packed instance, who holds what and when, and the journal that undoes changes."""
