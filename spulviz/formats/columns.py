"""A user's word on which column of a table holds what."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Columns:
    """Each field is a header, in any letter case, or a column's number counted from 1."""

    source: str | None = None
    target: str | None = None
    reaction: str | None = None
    equation: str | None = None
