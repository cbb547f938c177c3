"""Joins the parts of a table that runs over a page or a column."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from esdcheck.readers.documents.flow import TextLine, unwrapped
from esdcheck.readers.documents.model import Role
from esdcheck.readers.documents.printed.model import Extent, PrintedTable, overlap
from esdcheck.readers.documents.tables import DraftCell, DraftTable, is_figure

_CONTINUED = re.compile(r"\((?:à )?(?:suite|suivre|cont(?:inued|\.|['’]d))|^suite\b|[-–,] suite$", re.IGNORECASE)
_MOST_REPEATED_ROWS = 4
_LEAST_RISE = 60


def across_pages(
    pages: Sequence[Sequence[TextLine]], downwards: Sequence[Sequence[TextLine]], printed: Mapping[int, PrintedTable]
) -> Iterator[TextLine]:
    """`downwards` has the same lines from top to bottom. `printed` gives each table as it stood, by its `id`."""
    unfinished: DraftTable | None = None
    for orders in zip(pages, downwards, strict=True):
        moved = _across_columns(orders[0], printed)
        page, by_height = ([line for line in lines if id(line) not in moved] for lines in orders)
        body, lowest = (
            [line for line in lines if line.role is not Role.ASIDE and not _says_continued(line)]
            for lines in (page, by_height)
        )
        # The labels of a figure may be drawn last, wherever it stands.
        first, last = (body[0].table, body[-1].table or lowest[-1].table) if body else (None, None)
        if unfinished and first and _join(unfinished, first, printed[id(unfinished)], printed[id(first)]):
            yield from (line for line in page if line is not body[0])
            unfinished = unfinished if last is first else last
        else:
            yield from page
            unfinished = last


def _across_columns(page: Sequence[TextLine], printed: Mapping[int, PrintedTable]) -> set[int]:
    """Gives the `id` of each line whose table it joined. Two tables set side by side start level, and stay apart."""
    moved: set[int] = set()
    for line, following in reversed(list(pairwise(page))):
        if line.table and following.table:
            before, after = printed[id(line.table)], printed[id(following.table)]
            shift = after.columns[0][0] - before.columns[0][0]
            is_next = after.columns[0][0] > before.columns[-1][1] > 0 and after.top < before.top - _LEAST_RISE
            back = after._replace(columns=[(left - shift, right - shift) for left, right in after.columns])
            if is_next and _join(line.table, following.table, before, back):
                moved.add(id(following))
    return moved


def _says_continued(line: TextLine) -> bool:
    return len(line.text) < 150 and _CONTINUED.search(line.text) is not None


def _join(table: DraftTable, rest: DraftTable, before: PrintedTable, after: PrintedTable) -> bool:
    places = _places(before.columns, after.columns)
    if places is None or before.is_ruled != after.is_ruled:
        return False
    rows = [
        [row[place] if place is not None else DraftCell("", row[0].location) for place in places] for row in rest.rows
    ]
    repeated = 0
    while repeated < min(len(rows), len(table.rows), _MOST_REPEATED_ROWS):
        if _texts(rows[repeated]) != _texts(table.rows[repeated]):
            break
        repeated += 1
    filled = {cell for cell in rows[0] if cell.text}
    is_a_header = len(filled) > 1 and all(cell.is_bold and not is_figure(cell.text) for cell in filled)
    if not repeated and is_a_header:
        return False
    rows = rows[repeated:]
    if rows and _is_cut(table.rows[-1], rows[0]):
        for cell, end in dict(zip(table.rows[-1], rows.pop(0), strict=True)).items():
            cell.text = unwrapped(f"{cell.text}\n{end.text}")
    table.rows += rows
    return True


def _texts(row: list[DraftCell]) -> list[str]:
    return list(dict.fromkeys(cell.text for cell in row if cell.text))


def _places(columns: list[Extent], later: list[Extent]) -> list[int | None] | None:
    """For each column, the one that goes on with it. A part may lack those that are empty or merged in it."""
    places: list[int | None] = []
    for column in columns:
        best = max(range(len(later)), key=lambda rank: overlap(column, later[rank]))
        places.append(best if overlap(column, later[best]) > 0 else None)
    if len(columns) == len(later):
        fitting = sum(place == rank for rank, place in enumerate(places))
        return list(range(len(later))) if 2 * fitting >= len(later) else None
    return places if set(places) >= set(range(len(later))) else None


def _is_cut(row: list[DraftCell], following: list[DraftCell]) -> bool:
    """Whether the page turns in the middle of a row: some cells have ended, and the others go on."""
    ends = [(cell, end) for cell, end in zip(row, following, strict=True) if end.text]
    if row[-1].text and not any(cell.text for cell, _ in ends) and not row[0].text:
        return True
    goes_on = all(cell.text and not is_figure(end.text) for cell, end in ends)
    opens_a_row = following[0].text and not following[0].text[0].islower()
    return goes_on and not opens_a_row and len(ends) < len(row) and any(end.text[0].islower() for _, end in ends)
