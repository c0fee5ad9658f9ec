"""The commands, a module each. Each has `add_arguments(parser)` and `run(arguments)`."""
