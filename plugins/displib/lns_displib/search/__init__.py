"""Ruin and recreate over whole trains or time windows, under annealing.

The state is each train's path and each resource's order of use. Times follow from those as longest paths, as
in the alternative graph of Mascis and Pacciarelli (2002). A train is inserted by safe-interval path planning
(Phillips and Likhachev, 2011), in which it may also push later trains.
"""
