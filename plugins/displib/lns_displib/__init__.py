"""DISPLIB, the train dispatching library of SINTEF, as a plug-in for lns-yard. Nothing in it is public."""
