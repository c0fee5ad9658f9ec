"""The annealing and LNS driver. It knows no problem."""
