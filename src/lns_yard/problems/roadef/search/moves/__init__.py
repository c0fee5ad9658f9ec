"""The neighbourhoods: what to ruin, how to match it again, and whether to keep the result."""
