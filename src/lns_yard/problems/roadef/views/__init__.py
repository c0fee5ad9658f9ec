"""Plans for people: rows, charts, itineraries and reasons. An invalid plan is shown as it stands."""
