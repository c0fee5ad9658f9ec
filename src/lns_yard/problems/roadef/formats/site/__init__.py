"""The site file: a station as it lies on the track diagram, and a timetable with a row for each train."""
