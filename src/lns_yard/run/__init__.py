"""One run from file to result: loading, the start plan, start-up, the search, the bound, and JSON."""
