"""The problems that the engine solves, one package each."""
