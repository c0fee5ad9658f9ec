"""The instance and a solution as tables, and the way from a plan to them and back."""
