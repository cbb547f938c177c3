"""The marked sheets of a workbook, each seen as fields crossed with lines, whichever way it is turned."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from esdcheck.base.errors import Fault, Faults, InputError, excerpt
from esdcheck.base.limits import Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.dossier.workbook.marks import LAYOUT, MARKER, Arrangement, Tag
from esdcheck.readers.spreadsheet import Cell, Sheet
from esdcheck.readers.tree import KEEP_BULK_OUT

DOSSIER_CELLS = Limit(
    200_000,
    Text(
        "filled or merged cells on a dossier's sheets", "cellules remplies ou fusionnées dans les feuilles du dossier"
    ),
    KEEP_BULK_OUT,
)
DOSSIER_ITEMS = Limit(
    10_000, Text("items in the tables of a dossier", "éléments dans les tableaux d’un dossier"), KEEP_BULK_OUT
)
KEEP_NOTES_APART = Text(
    "Move it to a field or to “Notes”; calculations can go on a sheet of your own.",
    "Placez-la dans un champ ou dans « Notes » ; les calculs peuvent aller sur une feuille à part.",
)

_HIDDEN_CORNER = 50
"""How many rows and columns users may insert before a marker."""


class Page:
    """A line is one item's row or column, or one that bears a tag. A position is the place of a field along it."""

    def __init__(self, sheet: Sheet, row: int, column: int, arrangement: Arrangement, table: str) -> None:
        self.sheet, self.arrangement, self.table = sheet, arrangement, table
        self._key_line, self._tag_position = self._turned(row, column)
        self._lines: dict[int, dict[int, Cell]] = {}
        for number, cells in sheet.rows.items():
            for rank, cell in cells.items():
                line, position = self._turned(number, rank)
                self._lines.setdefault(line, {})[position] = cell
        self._keys = {at: cell.text.strip() for at, cell in self._lines.pop(self._key_line).items()}
        self._keys[self._tag_position] = Tag.CAPTION
        self.positions = {key: at for at, key in sorted(self._keys.items(), reverse=True) if key != Tag.CAPTION}
        marked = {line: cells[self._tag_position].text for line, cells in self._lines.items() if self._is_tagged(cells)}
        self.tags = {tag: line for line, tag in sorted(marked.items(), reverse=True)}
        self._last_line = max([self._key_line, *marked])
        if arrangement is Arrangement.FORM:
            self.items = [self.tags[Tag.VALUE]] if Tag.VALUE in self.tags else []
        else:
            first = self.tags.get(Tag.LABEL, self._key_line)
            self.items = sorted(line for line in self._lines if line not in marked and line > first)
            self.items = [line for line in self.items if self._holds_data(line)]

    def _turned(self, first: int, second: int) -> tuple[int, int]:
        return (first, second) if self.arrangement is Arrangement.ROWS else (second, first)

    def _is_tagged(self, cells: dict[int, Cell]) -> bool:
        return self._tag_position in cells and cells[self._tag_position].text in tuple(Tag)

    def _holds_data(self, line: int) -> bool:
        return any(self._keys.get(position) != Tag.CAPTION for position in self._lines[line])

    @property
    def location(self) -> Location:
        return Location(self.sheet.file, sheet=self.sheet.name)

    @property
    def free_line(self) -> int:
        """Where the next item would go."""
        return max([self._last_line, *self.items[-1:]]) + 1

    def cell(self, line: int | None, key: str) -> Cell | None:
        return self._lines.get(line or 0, {}).get(self.positions.get(key, 0))

    def tagged(self, tag: Tag, key: str) -> Cell | None:
        return self.cell(self.tags.get(tag), key)

    def locate(self, line: int, key: str) -> Location:
        return self._place(line, self.positions[key])

    def _place(self, line: int, position: int) -> Location:
        return self.sheet.locate(*self._turned(line, position))

    def faults(self) -> Iterator[Fault]:
        """What could make a value go unread, or be read twice."""
        line = self.tags.get(Tag.LABEL, self._key_line)
        for position, key in self._keys.items():
            if self.positions.get(key, position) != position:
                problem = Text("The field {key} stands twice.", "Le champ {key} figure deux fois.")
                yield Fault(self._place(line, position), problem.format(key=excerpt(key)), _KEEP_ONE)
        if self.arrangement is Arrangement.FORM and not self.items:
            problem = Text("The column of values is gone.", "La colonne des valeurs a disparu.")
            yield Fault(self.location, problem, RESTORE)
        stray = {at: line for line in reversed(self.items) for at in self._lines[line] if at not in self._keys}
        for position, line in stray.items():
            problem = Text("This value is in no field.", "Cette valeur n’est dans aucun champ.")
            yield Fault(self._place(line, position), problem, KEEP_NOTES_APART)

    def spread_merged_cells(self, faults: Faults) -> int:
        """A value that is merged across items is that of each. Returns how many cells were looked at."""
        lines = sorted([*self.items, *([self.tags[Tag.UNIT]] if Tag.UNIT in self.tags else [])])
        fields, count = sorted(self.positions.values()), 0
        for top, left, bottom, right in self.sheet.merged:
            (first, start), (last, end) = self._turned(top, left), self._turned(bottom, right)
            cell, is_unit = self.sheet.cell(top, left), first == self.tags.get(Tag.UNIT)
            covered = _between(fields, start, end) if cell and _between(lines, first, first) else []
            if len(covered) > 1 and not is_unit:
                problem = Text("One cell is merged over several fields.", "Une cellule fusionne plusieurs champs.")
                remedy = Text("Unmerge it and give each its value.", "Défusionnez-la et donnez à chacun sa valeur.")
                faults.add(Fault(self._place(first, start), problem, remedy))
            elif cell and covered:
                alone = is_unit or self.arrangement is Arrangement.FORM
                for line in [first] if alone else _between(self.items, first, last):
                    self._lines[line].update(dict.fromkeys(covered, cell))
                    count += len(covered)
            count += len(covered)
            DOSSIER_CELLS.enforce(count, self.location)
        return count


class Line(NamedTuple):
    page: Page
    number: int


def marked_pages(sheets: list[Sheet], faults: Faults) -> list[Page]:
    """Sheets without a marker are the user's own."""
    pages, cells, items = [], 0, 0
    for sheet in sheets:
        corner = (
            (row, column, found)
            for row in range(1, _HIDDEN_CORNER + 1)
            for column, cell in sheet.rows.get(row, {}).items()
            if column <= _HIDDEN_CORNER and (found := MARKER.fullmatch(cell.text))
        )
        if marker := next(corner, None):
            row, column, found = marker
            arrangement, _, table = found["rest"].partition("/")
            if int(found["layout"]) != LAYOUT or arrangement not in tuple(Arrangement):
                raise InputError(Fault(sheet.locate(row, column), *_OTHER_LAYOUT))
            cells += sum(map(len, sheet.rows.values()))
            DOSSIER_CELLS.enforce(cells, Location(sheet.file, sheet=sheet.name))
            page = Page(sheet, row, column, Arrangement(arrangement), table)
            items += len(page.items)
            DOSSIER_ITEMS.enforce(items, page.location)
            faults.add(*page.faults())
            cells += page.spread_merged_cells(faults)
            pages.append(page)
    return pages


def _between(ordered: list[int], first: int, last: int) -> list[int]:
    return ordered[bisect_left(ordered, first) : bisect_right(ordered, last)]


RESTORE = Text(
    "Undo the change, or copy your values into a new workbook from “esdcheck init --xlsx”.",
    "Annulez la modification, ou recopiez vos valeurs dans un classeur créé par « esdcheck init --xlsx ».",
)
_KEEP_ONE = Text("Keep only one of the two.", "Ne gardez que l’un des deux.")
_OTHER_LAYOUT = (
    Text("This workbook has a layout that is not known.", "La disposition de ce classeur n’est pas connue."),
    Text("Update esdcheck.", "Mettez esdcheck à jour."),
)
