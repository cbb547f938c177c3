"""Puts the cells of unruled rows into columns, and finds those that are merged."""

from collections.abc import Sequence
from itertools import takewhile

from esdcheck.readers.documents.printed.model import Extent, Stroke, overlap
from esdcheck.readers.documents.printed.rows import ALIGNED, PrintedRow, Stack, extent, is_ruled_between, steps
from esdcheck.readers.documents.tables import is_figure


def columns_under(cell: Extent, columns: Sequence[Extent]) -> list[int]:
    return [rank for rank, column in enumerate(columns) if overlap(cell, column) > 0]


def columns_of(rows: list[PrintedRow]) -> list[Extent]:
    """The fullest rows set the columns, and narrow cells widen them before one that spans two can."""
    most = max(len(row.cells) for row in rows)
    full = [row for row in rows if len(row.cells) == most]
    columns = [extent(cell) for cell in full[-1].cells]
    # A head may be set apart from the values under it.
    heads = list(takewhile(lambda row: len(row.cells) < most, rows[:2]))
    for row in sorted(rows, key=lambda row: -len(row.cells)):
        if any(row is head for head in heads):
            continue
        cells = [extent(cell) for cell in row.cells]
        for rank, cell in enumerate(cells):
            under = columns_under(cell, columns)
            if not under and len(cells) == len(columns):
                under = [rank]
            if not under:
                columns = sorted([*columns, cell])
            elif len(under) == 1:
                columns[under[0]] = min(cell[0], columns[under[0]][0]), max(cell[1], columns[under[0]][1])
    return columns


def grid_of(run: list[PrintedRow], columns: list[Extent], flat: Sequence[Stroke]) -> list[list[Stack]]:
    grid = [_placed(row, columns) for row in run]
    has_subheads = len(run) > 2 and len(run[1].cells) > 1 and not grid[1][0]
    if has_subheads := has_subheads and not any(is_figure(cell[0].text) for cell in run[1].cells):
        _spread_heads(grid[0], grid[1], columns)
    kept = [0]
    for rank in range(1, len(run)):
        row, above = grid[rank], grid[kept[-1]]
        levels = run[rank - 1].top, run[rank].bottom
        is_open = [not is_ruled_between(flat, *levels, sum(column) / 2) for column in columns]
        if all(is_open) and _is_rest_of_row(row, run[rank - 1 : rank + 1]):
            for column, cell in enumerate(row):
                if not (column and cell is row[column - 1]):
                    above[column] += cell
            continue
        for column, cell in enumerate(above if len(run[rank].cells) > 1 else ()):
            is_merged = is_open[column] and (
                not all(is_open)
                or (rank == 1 and has_subheads)
                or (rank > 1 and not column and _is_sublabelled(row, cell))
            )
            if cell and not row[column] and is_merged and sum(it is cell for it in above) == 1:
                row[column] = cell
        kept.append(rank)
    return [grid[rank] for rank in kept]


def _placed(row: PrintedRow, columns: list[Extent]) -> list[Stack]:
    if len(row.cells) == 1:
        under = columns_under(extent(row.cells[0]), columns)
        is_centred = abs(sum(extent(row.cells[0])) - columns[0][0] - columns[-1][1]) < 0.15 * (
            columns[-1][1] - columns[0][0]
        )
        if (
            len(under) != 1
            or under == [0]
            or (is_centred and row.cells[0][0].text[0].isupper())
            or row.cells[0][0].is_bold
        ):
            return [list(row.cells[0]), *([] for _ in columns[1:])]
    if len(row.cells) == len(columns):
        return [list(cell) for cell in row.cells]
    places: list[Stack] = [[] for _ in columns]
    for cell in row.cells:
        span = extent(cell)
        under = columns_under(span, columns) or [
            max(range(len(columns)), key=lambda rank: overlap(span, columns[rank]))
        ]
        places[under[0]] += cell
        for rank in under[1:]:
            places[rank] = places[under[0]]
    return places


def _spread_heads(heads: list[Stack], below: list[Stack], columns: list[Extent]) -> None:
    """A head stands over the columns on which it is centred, or else over those up to the next head."""
    for rank, head in enumerate(heads):
        if not head or not below[rank] or (rank and heads[rank - 1] is head):
            continue
        free = [bool(below[it]) and (not heads[it] or heads[it] is head) for it in range(len(heads))]
        ranges = [
            (first, last)
            for first in range(rank + 1)
            for last in range(rank, len(heads))
            if all(free[first : last + 1])
        ]
        left, right = extent(head)
        if abs(left - extent(below[rank])[0]) < ALIGNED:
            first, last = rank, ranges[-1][1]
        elif abs(right - extent(below[rank])[1]) < ALIGNED:
            first, last = ranges[0][0], rank
        else:
            first, last = min(ranges, key=lambda it: abs(columns[it[0]][0] + columns[it[1]][1] - left - right))
        heads[first : last + 1] = [head] * (last + 1 - first)


def _is_rest_of_row(row: list[Stack], pair: list[PrintedRow]) -> bool:
    """Where tabs make the table, the second line of its cells is drawn as a row."""
    is_wrapped = all(cell[0].text[0].islower() for cell in row if cell)
    return is_wrapped and not all(row) and steps(pair)[0] < 1.4 and not pair[0].cells[-1][0].is_bold


def _is_sublabelled(row: list[Stack], label: Stack) -> bool:
    """A label is written once for its group of rows, each with a label of its own. Values are never carried down."""
    texts = [cell[0].text.lower() for cell in (label, row[1]) if cell]
    return len(row) > 2 and len(texts) == 2 and not any(is_figure(text) or "total" in text for text in texts)
