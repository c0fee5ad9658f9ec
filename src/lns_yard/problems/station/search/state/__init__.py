"""The timetable as tables, the occupancy of every resource, and the undo journal."""
