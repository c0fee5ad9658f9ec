"""The path-based model, its packing form for trains that run to time, and what they prove."""
