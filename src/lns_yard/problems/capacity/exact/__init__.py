"""The exact model, the bounds, and proofs that fixed services clash."""
