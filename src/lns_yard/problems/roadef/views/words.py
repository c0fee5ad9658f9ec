"""Amounts that only this problem has, in words."""

from lns_yard.core.formatting import span


def reserves(dbm: float, tbm: int) -> str:
    """A distance and a time before maintenance."""
    return f"{dbm:,.10g} km and {span(tbm)}"
