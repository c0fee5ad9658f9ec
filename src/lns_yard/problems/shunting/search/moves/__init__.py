"""The compiled search: changes to the decisions, and the two passes that price them."""
