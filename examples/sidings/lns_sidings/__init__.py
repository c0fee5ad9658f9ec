"""An example of a whole problem: stable trains on sidings overnight, and leave out the fewest metres."""
