"""The report: one HTML page that works offline, drawn from the rows of `lns_yard.core.views`."""
