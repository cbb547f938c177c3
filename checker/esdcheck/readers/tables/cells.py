"""The filled cells of one sheet or text file, as flat arrays: a table costs the same whatever its shape."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from esdcheck.base.arrays import Flags, Floats, Indices
from esdcheck.base.errors import BadValueError
from esdcheck.base.location import Location
from esdcheck.readers.spreadsheet import cell_name
from esdcheck.readers.tables.notation import STARTS_AS_NUMBER, decimal_marks

EMPTY = -1
"""Stands for the index of a cell that is not filled."""


@dataclass(frozen=True, eq=False)
class Cells:
    """In reading order. Rows and columns count from 1; in a text file, a row is a line."""

    file: str
    rows: NDArray[np.int32]
    columns: NDArray[np.int32]
    texts: pl.Series
    separator: str | None = None
    sheet: str | None = None
    hidden: bool = False
    stored: Floats | None = None
    """What a workbook stores as plain numbers, and NaN elsewhere."""
    unusable: Mapping[int, BadValueError] = field(default_factory=dict)

    @cached_property
    def row_starts(self) -> Indices:
        """The first cell of each filled row, and last of all the number of cells."""
        return np.append(np.flatnonzero(np.diff(self.rows, prepend=0)), len(self.rows))

    @property
    def row_count(self) -> int:
        return len(self.row_starts) - 1

    @cached_property
    def numeric(self) -> Flags:
        """Which cells start as a number does."""
        numeric = np.isfinite(self._simple)
        others = np.flatnonzero(~numeric)
        numeric[others] = self.texts.gather(others).str.contains(STARTS_AS_NUMBER).to_numpy()
        return numeric

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that some cell shows beyond doubt."""
        by_mark = {mark: self._typed(has_mark) for mark, has_mark in self._has_mark.items()}
        return decimal_marks(by_mark, self._typed(np.isnan(self._simple)))

    @cached_property
    def settled(self) -> Floats:
        """The numbers that need no second look, and NaN elsewhere. In a file of one notation, that is nearly all."""
        stored = np.broadcast_to(np.nan, len(self.rows)) if self.stored is None else self.stored
        simple = np.isfinite(self._simple) & np.isnan(stored)
        used = {mark for mark, has_mark in self._has_mark.items() if (simple & has_mark).any()}
        if used and (len(used) > 1 or used != self.marks):
            return stored
        return self._simple if self.stored is None else np.where(simple, self._simple, stored)

    @cached_property
    def _has_mark(self) -> dict[str, Flags]:
        return {mark: self.texts.str.contains(mark, literal=True).to_numpy() for mark in ".,"}

    @cached_property
    def _simple(self) -> Floats:
        """The cells that are digits with one mark at most, taking it for a decimal mark."""
        texts = self.texts.str.replace(",", ".", literal=True) if self._has_mark[","].any() else self.texts
        return texts.cast(pl.Float64, strict=False).to_numpy()

    def _typed(self, chosen: Flags) -> pl.Series:
        return self.texts.filter(chosen if self.stored is None else chosen & np.isnan(self.stored))

    def in_row(self, rank: int) -> range:
        """The cells of the filled row of this rank, from 0."""
        return range(self.row_starts[rank], self.row_starts[rank + 1]) if 0 <= rank < self.row_count else range(0)

    def at(self, rows: NDArray[np.int32], columns: NDArray[np.int32] | int) -> Indices:
        """The index of the cell at each place, or `EMPTY`."""
        wanted = _places(rows, columns)
        found = np.minimum(np.searchsorted(self._places, wanted), len(self.rows) - 1)
        return np.where(self._places[found] == wanted, found, EMPTY)

    def locate(self, row: int, column: int) -> Location:
        return locate(Location(self.file, sheet=self.sheet), row, column)

    def locate_cell(self, index: int) -> Location:
        return self.locate(self.rows[index], self.columns[index])

    @property
    def location(self) -> Location:
        return Location(self.file, sheet=self.sheet)

    @cached_property
    def _places(self) -> NDArray[np.int64]:
        return _places(self.rows, self.columns)


def locate(within: Location, row: int, column: int) -> Location:
    if within.sheet is None:
        return Location(within.file, int(row), int(column))
    return Location(within.file, sheet=within.sheet, cell=cell_name(int(row), int(column)))


def _places(rows: NDArray[np.int32], columns: NDArray[np.int32] | int) -> NDArray[np.int64]:
    return (rows.astype(np.int64) << 32) + columns
