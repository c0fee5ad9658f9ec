"""Our YAML files, and the JSON files of the Robust-Rail-NL projects."""
