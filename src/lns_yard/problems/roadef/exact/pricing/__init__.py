"""The pricing problem of the chain LP, compiled: shortest paths with resource constraints, by labelling.

One sweep back through time finds the cheapest chain from every train. `costs` prices a leg, `labels` keeps
the best ways on from each linked arrival, and `offers` combines the two for the trains of one arrival.
`sweep` proves the bound and picks new legs, and `conditions` links a pool of legs into chains.
"""
