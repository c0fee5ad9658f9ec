"""From settings files, `--set` and flags to one validated `Config`."""
