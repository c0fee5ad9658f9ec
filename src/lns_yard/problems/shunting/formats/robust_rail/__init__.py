"""The JSON files of the Robust-Rail-NL projects: locations, scenarios and plans, of release 1 and 2."""
