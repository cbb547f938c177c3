"""The hidden cells that tell what a sheet holds. Stored workbooks depend on every string here.

A sheet's marker, such as `esdcheck/1/rows/triggers`, is the corner of a hidden row and a hidden column. One of them
gives the key of each field. The other tags the lines that are no items: labels, units and so on. Nothing depends on
a sheet's name, on the order of fields, or on a position, so users may move things and models may gain keys.
"""

import re
from enum import StrEnum

LAYOUT = 1
MARKER = re.compile(r"esdcheck/(?P<layout>\d{1,6})/(?P<rest>.{0,300})")


class Arrangement(StrEnum):
    FORM = "form"
    """A row for each key of the dossier itself."""
    ROWS = "rows"
    """A row for each item."""
    COLUMNS = "columns"
    """A column for each item."""


class Tag(StrEnum):
    CAPTION = "@caption"
    """Also the key of lines that only hold a title."""
    LABEL = "@label"
    VALUE = "@value"
    UNIT = "@unit"
    CLAUSE = "@clause"
    ADVICE = "@advice"
    KEY = "@key"
    """The key again, in sight, since findings name it."""
    NOTES = "@notes"
    """Also the key of an item's notes."""


PARENT = "@parent"
REFERENCE = "@reference"
NAME = "@name"
"""Followed by the rank of the mapping or list that it names an item of."""
ITSELF = "@item"
"""The key of an item that is a single value."""


def marker(arrangement: Arrangement, table: str) -> str:
    return f"esdcheck/{LAYOUT}/{arrangement}/{table}"
