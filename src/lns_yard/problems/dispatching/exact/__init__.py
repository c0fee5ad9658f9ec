"""A disjunctive MILP with row generation, for the rules of Schutt and others (CP 2025)."""
