"""Tables whose columns only line up: with flat rules, with shading, or with nothing."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from esdcheck.readers.documents.outline import CAPTION
from esdcheck.readers.documents.printed.grid import columns_of, columns_under, grid_of
from esdcheck.readers.documents.printed.model import Extent, FoundTable, Span, Stroke, overlap
from esdcheck.readers.documents.printed.rows import PrintedRow, extent, lines_up, rows_of, steps

# In font sizes: from the last line of a row to the first of the next.
_WIDEST_STEP = 3.6
# Running lines stand so near the edge of the page, and its last line of text within three times that.
_MARGIN = 66
_NUMBERING = re.compile(r"\(?(?:\d{1,2}|[IVX]{1,4}|[a-zA-H])(?:(?:\.\d{1,2})+\.?|[.)])|\W{1,2}")
_LEADERS = re.compile(r"\.{5}|(?:\. ){4}")
_BAR = re.compile(r"\d[\d ,.]{0,8}(?: ?[^\d ]{1,5})?")
_NARROWEST_GUTTER = 0.7
_MOST_ROWS = 400


def aligned_tables(
    spans: Sequence[Span], flat: Sequence[Stroke], height: float, carried: Sequence[Extent]
) -> Iterator[FoundTable]:
    """`carried` are the columns of the last table of the page before, which may have left one row for this one."""
    rows = rows_of(sorted((span for span in spans if not span.is_askew), key=lambda span: span.rank), flat)
    body = [row for row in rows if row.bottom > _MARGIN and row.top < height - _MARGIN]
    for run in _runs(rows, height):
        wide = [row for row in run if len(row.cells) > 1]
        may_go_on = bool(body) and run[-1] is body[-1] and run[-1].bottom > height - 2 * _MARGIN and _is_airy(run[-1])
        if len(run) > _MOST_ROWS or not (_are_a_table(wide) or _is_carried(wide[0], carried) or may_go_on):
            continue
        columns = columns_of(wide)
        if carried and body[1:] and body[1] is run[0] and _is_left_over(body[0], run[0], columns):
            run = [body[0], *run]
        if len(columns) > 1:
            yield FoundTable(grid_of(run, columns, flat), columns, is_ruled=False)


def _is_left_over(row: PrintedRow, below: PrintedRow, columns: list[Extent]) -> bool:
    """Whether the page opens with the end of a cell, or with the title of a section."""
    if len(row.cells) > 1 or len(under := columns_under(extent(row.cells[0]), columns)) != 1:
        return False
    is_header = all(cell[0].is_bold for cell in below.cells)
    return row.cells[0][0].text[0].islower() or (under == [0] and _is_title(row, below) and not is_header)


def _gaps(row: PrintedRow) -> list[float]:
    return [(extent(other)[0] - extent(one)[1]) / row.size for one, other in pairwise(row.cells)]


def _is_airy(row: PrintedRow) -> bool:
    return min(_gaps(row), default=0) > 2


def _is_wide(row: PrintedRow) -> bool:
    """Numbered headings, captions and tables of contents have gaps too."""
    first = row.cells[0][0].text
    if len(row.cells) < 2 or CAPTION.match(first) or (len(row.cells) == 2 and _NUMBERING.fullmatch(first)):
        return False
    return not any(_LEADERS.search(span.text) for cell in row.cells for span in cell)


def _runs(rows: list[PrintedRow], height: float) -> Iterator[list[PrintedRow]]:
    """Rows of several cells that follow one another, with at most one title of a section between two."""
    run: list[PrintedRow] = []
    for rank, row in enumerate(rows):
        if not _is_wide(row):
            continue
        before = rows[max(rank - 2, 0) : rank]
        if _opens_another(run, rows[rank : rank + 2]):
            yield from _trimmed(run, height)
            run = [row]
        elif run and before[-1] is run[-1] and _goes_on(run, [row]):
            run.append(row)
        elif run and before[0] is run[-1] and _is_title(before[-1], row) and _goes_on(run, [before[-1], row]):
            run += [before[-1], row]
        else:
            yield from _trimmed(run, height)
            run = [row]
    yield from _trimmed(run, height)


def _opens_another(run: list[PrintedRow], rows: list[PrintedRow]) -> bool:
    """Two tables may touch. The rows of the second line up with one another, and not with those of the first."""
    return (
        len(run) > 2 and len(rows) > 1 and _are_a_table(rows) and not any(_are_in_line(it, rows[0]) for it in run[-8:])
    )


def _are_in_line(upper: PrintedRow, lower: PrintedRow) -> bool:
    if all(len(row.cells) == 2 and _is_airy(row) and _BAR.fullmatch(row.cells[1][0].text) for row in (upper, lower)):
        # In a list of bars, each figure stands at the end of its own.
        return lines_up(extent(upper.cells[0]), extent(lower.cells[0]))
    return any(lines_up(extent(one), extent(other)) for one in upper.cells[1:] for other in lower.cells[1:])


def _is_title(row: PrintedRow, below: PrintedRow) -> bool:
    text = " ".join(span.text for span in row.cells[0])
    is_short = len(row.cells) == 1 and len(row.cells[0]) < 3 and len(text) < 90 and text[-1] not in ".:"
    is_heading = row.size > 1.1 * below.size or re.match(r"\d+\.[\d ]", text)
    return is_short and not is_heading and not CAPTION.match(text)


def _goes_on(run: list[PrintedRow], rows: list[PrintedRow]) -> bool:
    taken, usual = steps([run[-1], *rows]), steps(run[-6:])
    widest = min(_WIDEST_STEP, max(usual) + 1) if len(usual) > 1 else _WIDEST_STEP
    if not (min(taken) > -3 and max(taken) < widest and 0.8 < rows[-1].size / run[-1].size < 1.2):
        return False
    if len(rows) > 1 and all(cell[0].is_bold for cell in rows[-1].cells) and not run[-1].cells[-1][0].is_bold:
        return False
    gutters = [[(extent(a)[1], extent(b)[0]) for a, b in pairwise(row.cells)] for row in (run[-1], rows[-1])]
    if len(run) == 1:
        # Subheads leave the place under the first head empty, and a matrix leaves its corner.
        for its, row in zip(gutters, (run[-1], rows[-1]), strict=True):
            its.append((min(extent(it.cells[0])[0] for it in (run[-1], rows[-1])), extent(row.cells[0])[0]))
    return any(overlap(one, other) > 1 for one in gutters[0] for other in gutters[1])


def _trimmed(run: list[PrintedRow], height: float) -> Iterator[list[PrintedRow]]:
    """Without the running header or footer."""
    usual = median(steps(run)) if len(run) > 2 else 0
    while run and (len(run[0].cells) < 2 or (run[0].bottom < _MARGIN and _is_off(run[:2], usual))):
        run = run[1:]
    while run and (len(run[-1].cells) < 2 or (run[-1].top > height - _MARGIN and _is_off(run[-2:], usual))):
        run = run[:-1]
    if run:
        yield run


def _is_off(pair: list[PrintedRow], usual: float) -> bool:
    return len(pair) < 2 or steps(pair)[0] > usual + 0.5


def _are_a_table(rows: list[PrintedRow]) -> bool:
    if len(rows) < 2 or all(len(row.cells) == 2 and re.fullmatch(r"\d\d?", row.cells[0][0].text) for row in rows):
        return False
    # Cells may touch in some rows, but words that do so in most are running text.
    if 2 * sum(max(_gaps(row), default=0) > _NARROWEST_GUTTER for row in rows) <= len(rows):
        return False
    if len(rows) == 2:
        later = [[extent(cell) for cell in row.cells[1:]] for row in rows]
        # A head is often centred over values that are not.
        return len(later[0]) == len(later[1]) and (all(map(_is_airy, rows)) or all(map(lines_up, *later)))
    # The few entries of a matrix may never stand under one another, but its labels do.
    labelled = [row for row in rows if _is_airy(row) and lines_up(extent(row.cells[0]), extent(rows[-1].cells[0]))]
    return len(labelled) > max(2, len(rows) / 2) or 3 * sum(map(_are_in_line, rows, rows[1:])) >= len(rows) - 1


def _is_carried(row: PrintedRow, columns: Sequence[Extent]) -> bool:
    return len(row.cells) == len(columns) and all(map(lines_up, map(extent, row.cells), columns))
