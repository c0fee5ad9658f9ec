"""The instance as tables, the load of every resource, and the undo journal."""
