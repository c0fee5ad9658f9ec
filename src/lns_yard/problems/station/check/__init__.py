"""The rules and the objectives of both kinds of instance, with no logic of the search."""
