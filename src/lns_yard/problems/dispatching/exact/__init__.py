"""The mixed-integer model of dispatching, and what it proves."""
