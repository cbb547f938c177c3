"""The rows of tables that no rule parts into columns.

Programs draw a table cell by cell: down the lines of one, then on to the right, then back to the left for the next row.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from esdcheck.readers.documents.printed.model import Extent, Span, Stroke, overlap

# In font sizes.
_WIDEST_LEADING, _LOWEST_NEIGHBOUR, _HIGHEST_NEIGHBOUR, _LEVEL = 1.75, 1.05, 12, 0.3
_MOST_LINES = 15
ALIGNED = 2.0
GOES_ON = re.compile(r"(?![a-z][.)] )[a-zà-ÿ(\[]")
_UNFINISHED = re.compile(r"(?:\b(?:de|du|des|la|le|les|en|et|à|aux?|par|pour|of|the|in|to|and)|[-+,/’'])$")

Stack = list[Span]
"""The lines of one cell."""


@dataclass(slots=True)
class PrintedRow:
    cells: list[Stack]

    @property
    def top(self) -> float:
        return min(cell[0].base for cell in self.cells)

    @property
    def bottom(self) -> float:
        return max(cell[-1].base for cell in self.cells)

    @property
    def size(self) -> float:
        return self.cells[0][0].size


def extent(cell: Stack) -> Extent:
    return min(span.left for span in cell), max(span.right for span in cell)


def lines_up(one: Extent, other: Extent) -> bool:
    return min(abs(one[0] - other[0]), abs(one[1] - other[1]), abs(sum(one) - sum(other)) / 2) < ALIGNED


def is_ruled_between(flat: Sequence[Stroke], upper: float, lower: float, x: float) -> bool:
    between = flat[bisect_left(flat, (upper,)) : bisect_left(flat, (lower,))]
    return any(stroke.start <= x <= stroke.end for stroke in between)


def rows_of(spans: Sequence[Span], flat: Sequence[Stroke]) -> list[PrintedRow]:
    """Running text comes as rows of one cell."""
    rows: list[PrintedRow] = []
    for span in spans:
        cells = rows[-1].cells if rows else []
        if cells and _is_next_line(cells, span, flat):
            cells[-1].append(span)
        elif cells and _is_beside(rows[-1], span):
            if len(cells) == 1 < len(rows) and _opens_the_cell(rows[-2], cells[0], span):
                cells[0][:0] = rows.pop(-2).cells[0]
            cells.append([span])
        else:
            rows.append(PrintedRow([[span]]))
    return [part for row in rows for part in _without_text_above(row)]


def _is_next_line(cells: list[Stack], span: Span, flat: Sequence[Stroke]) -> bool:
    last = cells[-1][-1]
    if not 0.6 * span.size < span.base - last.base < _WIDEST_LEADING * span.size:
        return False
    is_under = overlap((last.left, last.right), (span.left, span.right)) > 0
    is_clear = len(cells) == 1 or span.left > cells[-2][-1].right
    is_alike = abs(span.size - last.size) < 0.2 * span.size and (last.is_bold == span.is_bold or len(cells) > 1)
    is_parted = is_ruled_between(flat, last.base + 0.2 * last.size, span.base - 0.5 * span.size, span.middle[0])
    # The indented first line of the paragraph that follows a table or a list.
    is_outside = len(cells) > 1 and last.text.endswith(".") and span.left < extent(cells[-1])[0] - ALIGNED
    is_outside = is_outside and abs(span.middle[0] - last.middle[0]) > ALIGNED
    return is_under and is_clear and is_alike and not is_parted and not is_outside


def _opens_the_cell(above: PrintedRow, cell: Stack, neighbour: Span) -> bool:
    """A first cell may change its type from one line to the next. The cell beside it starts higher than that."""
    last, margin = above.cells[0][-1], _LEVEL * neighbour.size
    is_close = 0 < cell[0].base - last.base < _WIDEST_LEADING * last.size and lines_up(extent([last]), extent(cell))
    is_beside = last.right < neighbour.left and last.base - margin < neighbour.base < cell[0].base - margin
    return len(above.cells) == 1 and is_close and is_beside


def _is_beside(row: PrintedRow, span: Span) -> bool:
    last = row.cells[-1][-1]
    is_level = last.base - _HIGHEST_NEIGHBOUR * span.size < span.base < row.bottom + _LOWEST_NEIGHBOUR * span.size
    if len(row.cells) > 1 and span.base > row.bottom:
        # It may be centred beside a tall cell that is still to come.
        is_level = span.base < row.bottom + 2 * _WIDEST_LEADING * span.size
    return is_level and span.left > last.right - 1


def _without_text_above(row: PrintedRow) -> list[PrintedRow]:
    """The first cell of a row seems to go on from the paragraph, or the title, above it."""
    first, *others = row.cells
    if not others:
        return [row]
    rest = PrintedRow(others)
    margin, limit = _LEVEL * row.size, extent(others[0])[0]
    start = next((rank for rank, span in enumerate(first) if span.base > rest.top - margin), len(first) - 1)
    while start and first[start - 1].right < limit:
        is_centred = first[start].base > rest.top + margin and first[start - 1].base + first[-1].base > 2 * (
            rest.top - margin
        )
        upper, lower = first[start - 1 : start + 1]
        is_wrapped = GOES_ON.match(lower.text) and (lines_up(extent([upper]), extent([lower])) or " " in upper.text)
        if not (is_centred or is_wrapped or _UNFINISHED.search(upper.text)):
            break
        start -= 1
    cells = [first[start:], *others]
    if max(map(len, cells)) > _MOST_LINES or any(extent(a)[1] > extent(b)[0] + 1 for a, b in pairwise(cells)):
        return [PrintedRow([cell]) for cell in row.cells]
    return [PrintedRow([first[:start]]), PrintedRow(cells)] if start else [row]


def steps(rows: Sequence[PrintedRow]) -> list[float]:
    """From the last line of each row to the first of the next, in font sizes."""
    return [(lower.top - upper.bottom) / lower.size for upper, lower in pairwise(rows)]
