"""The neighbourhoods that HiGHS solves. Each answer is tried as a move, so that none can do harm."""
