"""One stop's timetable from a GTFS feed, as the reference at gtfs.org defines it."""
