"""Shunting with servicing crews: matching, servicing, parking and routing, decided together."""
