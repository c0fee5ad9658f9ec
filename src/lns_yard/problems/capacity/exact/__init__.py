"""The MILP of Russo Russo, Mancini, Oriolo, Piccialli and Ussai, with row generation; and knapsack bounds."""
