"""All that the ROADEF solver compiles: the search, and the pricing of the chain LP."""

from lns_yard.kernels.jit import Kernels

KERNELS = Kernels(__name__, "search.engine", "search.state.importing", "exact.sweeping")
