"""The things on a page, from words and rules up to lines and tables."""

from dataclasses import dataclass
from typing import NamedTuple

Extent = tuple[float, float]
"""From left to right."""


class Budget(NamedTuple):
    pages: int
    characters: int
    lines: int
    seconds_a_page: int
    memory: int


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom


class Stroke(NamedTuple):
    """A straight line, `at` a height if it lies flat and at an abscissa if it stands."""

    at: float
    start: float
    end: float


@dataclass(slots=True, eq=False)
class Span:
    """A word, or words that follow one another on a line."""

    text: str
    left: float
    right: float
    base: float
    size: float
    is_bold: bool
    after_space: bool = False
    """The file holds a space before it, or draws it with the word before. Between two cells it seldom does."""
    is_askew: bool = False
    is_italic: bool = False
    rank: int = 0
    """In the order in which the file draws them."""

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, self.base - 0.3 * self.size


class PrintedLine(NamedTuple):
    text: str
    base: float
    width: float
    size: float
    is_bold: bool
    is_italic: bool = False


class PrintedTable(NamedTuple):
    cells: list[tuple[str, bool]]
    """The text of each, with its line breaks, and whether it is bold."""
    rows: list[list[int]]
    """The rank of the cell in each place."""
    columns: list[Extent]
    top: float
    bottom: float
    is_ruled: bool


@dataclass(slots=True)
class FoundTable:
    rows: list[list[list[Span]]]
    """A merged cell is the same list in each place that it covers."""
    columns: list[Extent]
    is_ruled: bool

    @property
    def spans(self) -> list[Span]:
        return [span for cell in self._cells().values() for span in cell]

    def printed(self) -> PrintedTable:
        cells, bases = self._cells(), [span.base for span in self.spans]
        ranks = {key: rank for rank, key in enumerate(cells)}
        texts = [
            ("\n".join(span.text for span in cell), bool(cell) and all(span.is_bold for span in cell))
            for cell in cells.values()
        ]
        rows = [[ranks[id(cell)] for cell in row] for row in self.rows]
        return PrintedTable(texts, rows, self.columns, min(bases), max(bases), self.is_ruled)

    def _cells(self) -> dict[int, list[Span]]:
        return {id(cell): cell for row in self.rows for cell in row}


def overlap(one: Extent, other: Extent) -> float:
    return min(one[1], other[1]) - max(one[0], other[0])
