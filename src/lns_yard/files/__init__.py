"""Tolerant readers of text, tables and times, and atomic writing. Nothing here knows a problem."""
