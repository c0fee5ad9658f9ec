"""The station search."""
