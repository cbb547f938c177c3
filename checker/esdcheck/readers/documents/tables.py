"""From the cells that a reader found to one model of a table, whatever the format."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from esdcheck.base.location import Location
from esdcheck.readers.documents.model import CELL_SEPARATOR, Block, ReportCell, ReportTable, Role

_UNIT = re.compile(r"m(?:/s|[.·]s-1|[.·]s⁻¹)?|km/h|s|mi?n|°C|k?W/m[²2]|ppm|%|[Mk]J/kg|g/MJ")
_FIGURE = re.compile(r"(?:[<>≤≥≈~±+−–-] ?|[tT]0? ?[=+] ?|env\w*\.? )?\d")
_DITTO = ("»", "〃", "″", '"')
_MOST_HEADER_ROWS = 4


@dataclass(slots=True, eq=False)
class DraftCell:
    text: str
    location: Location
    is_bold: bool = False


@dataclass(slots=True)
class DraftTable:
    rows: list[list[DraftCell]] = field(default_factory=list)
    """A merged cell is the same object in each place that it covers."""
    marked_header_rows: int = 0
    """As the file says. Most say nothing."""

    @property
    def size(self) -> int:
        return len(self.rows) * max(map(len, self.rows), default=0)


def is_figure(text: str) -> bool:
    return _FIGURE.match(text) is not None


def row_blocks(draft: DraftTable) -> list[Block]:
    """Each row as a line of text, so that what reads sentences reads tables too."""
    rows = _rectangular([row for row in draft.rows if any(cell.text for cell in row)])
    if not rows:
        return []
    for above, row in pairwise(rows):
        if row[0].text in _DITTO and row[0] is not row[-1]:
            row[0] = above[0]
    has_title = len(rows) > 2 and len(set(rows[0])) == 1 < len(rows[0]) and not _opens_a_section(rows)
    title = rows.pop(0)[0] if has_title else None
    cells: dict[DraftCell, ReportCell] = {}
    grid = tuple(
        tuple(cells.setdefault(it, ReportCell(it.text, it.location, rank, column)) for column, it in enumerate(row))
        for rank, row in enumerate(rows)
    )
    table = ReportTable(grid, _header_rows(rows, draft.marked_header_rows - has_title), title.text if title else "")
    blocks = [Block(title.text, Role.ROW, ((0, title.location),), table=table, columns=((0, 0),))] if title else []
    return blocks + [block for rank in range(len(grid)) if (block := _row_block(table, rank)).text]


def _opens_a_section(rows: list[list[DraftCell]]) -> bool:
    """A first row across the table is its title, unless others like it follow and no header does."""
    return any(len(set(row)) == 1 for row in rows[2:-1]) and not _header_rows(rows[1:], 0)


def _rectangular(rows: list[list[DraftCell]]) -> list[list[DraftCell]]:
    """Without the columns that only space the others."""
    width = max(map(len, rows), default=0)
    rows = [row + [DraftCell("", row[-1].location) for _ in range(width - len(row))] for row in rows]
    kept = [
        column
        for column in range(width)
        if any(row[column].text and not (column and row[column] is row[column - 1]) for row in rows)
    ]
    return [[row[column] for column in kept] for row in rows]


def _header_rows(rows: list[list[DraftCell]], marked: int) -> int:
    """A first row heads the table unless it reads as a label and its value. A merged head has heads under it."""
    if len(rows) < 2 or (marked <= 0 and not _is_header(rows)):
        return 0
    count = marked if 0 < marked < min(len(rows), _MOST_HEADER_ROWS) else 1
    while count < min(len(rows) - 1, _MOST_HEADER_ROWS) and _goes_on_heading(rows[count - 1], rows[count]):
        count += 1
    return count


def _is_header(rows: list[list[DraftCell]]) -> bool:
    first, *others = rows
    values = [cell for cell in first[1:] if cell.text and cell is not first[0]]
    if not values:
        return False
    stands_out = all(cell.is_bold for cell in values) and not all(row[-1].is_bold for row in others)
    if stands_out or not first[0].text:
        return True
    # A form sets labels and values by turns.
    with_digits = {rank % 2 for rank, cell in enumerate(first) if any(map(str.isdigit, cell.text))}
    is_form = len(first) == 4 and with_digits == {1} and not any(is_figure(row[2].text) for row in rows)
    # The first row is set as the others are: in two types, or opening on a time or a number.
    is_mixed = first[0].is_bold > first[1].is_bold or (len(first) == 2 and first[0].is_bold < first[1].is_bold)
    if is_form or is_mixed or all(is_figure(row[0].text) for row in rows[:2]):
        return False
    return not any(is_figure(cell.text) for cell in values)


def _goes_on_heading(upper: list[DraftCell], lower: list[DraftCell]) -> bool:
    texts = [cell.text for cell in lower[1:] if cell.text]
    if texts and not lower[0].text and all(text[0] in "([" or _UNIT.fullmatch(text) for text in texts):
        return True
    splits = any(
        upper[rank] is upper[rank - 1] and lower[rank] is not lower[rank - 1] and upper[rank].text
        for rank in range(1, len(upper))
    )
    return splits and (lower[0] is upper[0] or not lower[0].text or not any(map(is_figure, texts)))


def _row_block(table: ReportTable, rank: int) -> Block:
    pieces: list[str] = []
    places: list[tuple[int, Location]] = []
    columns: list[tuple[int, int]] = []
    length = 0
    for column, cell in enumerate(table.rows[rank]):
        if not cell.text or (cell.row, cell.column) != (rank, column):
            continue
        if pieces:
            # A column of units belongs to the numbers beside it.
            pieces.append(" " if pieces[-1][-1].isdigit() and _UNIT.fullmatch(cell.text) else CELL_SEPARATOR)
            length += len(pieces[-1])
        places.append((length, cell.location))
        columns.append((length, column))
        pieces.append(cell.text)
        length += len(cell.text)
    return Block("".join(pieces), Role.ROW, tuple(places), table=table, row=rank, columns=tuple(columns))
