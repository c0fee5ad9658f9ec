"""A bidirectional best-first label search, which routes one matched pair: the *job*.

The inbound *half* grows forwards in time from the arrival's platforms, and the outbound half backwards from
the departure's, until they meet on a parking place. A *label* is a partial route. It stands for all the
places that it can reach in one *bank*, a set of parallel tracks, as the bits of a mask. A *probe* is an entry
of the priority queue: one *way* to a bank, after one dwell on the platform. There is no time grid: a blocked
probe is queued again for the end of what blocked it, as in safe-interval path planning (Phillips and
Likhachev, 2011). Estimates of the cost prune whatever is unlikely to beat the best route.

`route` is the entry point, `banks` chooses where to meet, and `bidirectional` is the search loop.
"""
