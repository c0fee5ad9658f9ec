"""The YAML or JSON files of stations and their plans."""
