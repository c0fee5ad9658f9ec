"""The compiled neighbourhoods."""
