"""The compiled search. Every move takes the same four steps, which `batch` calls in turn:

1. A kernel such as `propose_match` changes one decision, and `touch`es the trains that it changes.
2. `consistency` makes the other decisions of those trains fit it.
3. `decode_parking` and `decode_timing` turn the priority list into a schedule, and price it.
4. `journal` keeps the touched trains, or puts them back.

A piece is the units of one arrival that stay coupled. It goes by the number of its leftmost unit, its `head`.
"""
