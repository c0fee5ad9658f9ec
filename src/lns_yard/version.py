"""The release number, which the build reads too."""

from typing import Annotated, TypeVar

__version__ = "0.1.0"

T = TypeVar("T")
Added = Annotated[T, "added"]
"""Marks a field of an instance that an earlier release did not have.

Stored results are keyed by the instance's hash, so such a field counts only where it is not at its default.
"""
