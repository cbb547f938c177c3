"""From the pages of a PDF to a document: the layout tells headings, footnotes and scanned pages."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import Any

from esdcheck.base.location import Location
from esdcheck.readers.documents.flow import TextLine, blocks_of, set_aside_running_lines, tidy, unwrapped
from esdcheck.readers.documents.model import CELL_SEPARATOR, Document, Role
from esdcheck.readers.documents.outline import is_legend, numbered_depth
from esdcheck.readers.documents.page_turns import across_pages
from esdcheck.readers.documents.printed.model import PrintedLine, PrintedTable
from esdcheck.readers.documents.signs import LOWER, RAISE, plain_calls, settled
from esdcheck.readers.documents.tables import DraftCell, DraftTable

# Font sizes as shares of the body's; a gap as a multiple of the usual line spacing.
_TITLE_SIZE, _HEADING_SIZE, _FOOTNOTE_SIZE, _GAP = 1.35, 1.12, 0.93, 1.2
_USUAL_SPACING = 1.35
# Shares of the page or of its text.
_FULL_WIDTH, _MARGIN, _EDGE, _SCANNED, _GARBLED = 0.75, 0.07, 0.2, 0.4, 0.3
# A scan often carries a stamp or a page number as real text.
_STAMP_LETTERS = 40
_SHORTEST_FULL_LINE = 20
# In font sizes.
_TALLEST_CELL = 4
_LONGEST_BOLD_HEADING = 90
_NOTE = re.compile(rf"{RAISE}?(\d{{1,3}})(?:{LOWER}|[.)]? ?[A-ZÀ-Ý«])")
# Italics also set quotations and formulas, so a heading in italics needs a number or a letter: `Sinistre II. — …`.
_TITLED = re.compile(r"(?:\w+ |§ ?)?(?:[A-Z]{0,3}-?\d[\d.]{0,5}|[IVX]{1,4}|[a-zA-H])(?:[.):]| [-–—:])+ \S")
_MARKED_NOTE = re.compile(r"[*†‡]|\(?\d{1,3}[.)]? ?[A-ZÀ-Ý«]|\d{1,3}[.)]? \D")
_NO_CHARACTER = re.compile("[\x00-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")

_Placed = tuple[PrintedLine, TextLine]


@dataclass(frozen=True)
class PrintedPage:
    printed: list[PrintedLine]
    tables: dict[int, PrintedTable]
    """By the rank of the empty line that stands for each."""
    height: float
    pictured: float

    @staticmethod
    def of(printed: list[list[Any]], height: float, pictured: float) -> "PrintedPage":
        parts = [PrintedLine(*part) if isinstance(part[0], str) else PrintedTable(*part) for part in printed]
        notes = _uncalled_notes(parts, height)
        page = PrintedPage([], {}, height, pictured)
        for part in parts:
            if isinstance(part, PrintedTable):
                cells = [(unwrapped(settled(text, notes)), is_bold) for text, is_bold in part.cells]
                page.tables[len(page.printed)] = part._replace(cells=cells)
                page.printed.append(PrintedLine("|", part.bottom, 0, 0, False))
            elif text := tidy(settled(part.text, notes)):
                page.printed.append(part._replace(text=text))
        return page


@dataclass(frozen=True)
class _Body:
    """How the running text is set: its size in points, and its line spacing as a multiple of that."""

    size: float
    spacing: float

    def parts(self, upper: PrintedLine, lower: PrintedLine) -> bool:
        # After a cell of several lines, the figure in the next one stands back at the top of the row.
        rise = _TALLEST_CELL if lower.text[0].isdigit() and not upper.text.endswith(".") else 1
        return not -rise * lower.size < lower.base - upper.base < _GAP * self.spacing * lower.size


def _body(pages: list[PrintedPage]) -> _Body:
    sizes: Counter[float] = Counter()
    spacings: Counter[float] = Counter()
    for page in pages:
        for printed in (printed for printed in page.printed if printed.size):
            sizes[round(printed.size, 1)] += len(printed.text)
        for upper, lower in pairwise(page.printed):
            if lower.text[0].islower() and 0 < lower.size / 2 < lower.base - upper.base:
                spacings[round((lower.base - upper.base) / lower.size, 1)] += 1
    return _Body(
        max(sizes, key=sizes.__getitem__, default=0), max(spacings, key=spacings.__getitem__, default=_USUAL_SPACING)
    )


def laid_out(pages: list[PrintedPage], location: Location) -> Document:
    body = _body(pages)
    lines = [_lines(page, replace(location, page=number), body) for number, page in enumerate(pages, 1)]
    downwards = [
        sorted(zip(page.printed, its, strict=True), key=lambda pair: pair[0].base)
        for page, its in zip(pages, lines, strict=True)
    ]
    boxes = _running_boxes(pages)
    for page, its in zip(pages, lines, strict=True):
        for rank, table in page.tables.items():
            if (page.height, _box_shape(table)) in boxes:
                its[rank].text = CELL_SEPARATOR.join(text for text, _ in table.cells if text) or "|"
                its[rank].role, its[rank].table = Role.ASIDE, None
    _set_aside_running_titles(pages, downwards, body)
    set_aside_running_lines([_at_the_edges(pairs, page.height) for page, pairs in zip(pages, downwards, strict=True)])
    unread = [rank + 1 for rank, page in enumerate(pages) if _is_unread(page, lines[rank])]
    for page, pairs in zip(pages, downwards, strict=True):
        _set_aside_notes(pairs, page.height, body)
    _rank_headings([pair for pairs in downwards for pair in pairs if pair[1].role is Role.HEADING])
    printed = {
        id(its[rank].table): it for page, its in zip(pages, lines, strict=True) for rank, it in page.tables.items()
    }
    by_height = [[line for _, line in pairs] for pairs in downwards]
    in_order = [_titles_first(page.printed, its) for page, its in zip(pages, lines, strict=True)]
    blocks = blocks_of(across_pages(in_order, by_height, printed)) if len(unread) < len(pages) else ()
    return Document.paged(location, blocks, unread)


def _titles_first(printed: Sequence[PrintedLine], lines: list[TextLine]) -> list[TextLine]:
    """A banner may be drawn after the page that it heads. The top of a second column is no higher than the first's."""
    top = math.inf
    for rank, (its, line) in enumerate(zip(printed, lines, strict=True)):
        if line.role is Role.HEADING and its.base + its.size < top < math.inf:
            end = next((it for it in range(rank, len(lines)) if printed[it].base >= top), len(lines))
            return [*lines[rank:end], *lines[:rank], *lines[end:]]
        top = top if line.role is Role.ASIDE else min(top, its.base)
    return lines


def _uncalled_notes(parts: list[PrintedLine | PrintedTable], height: float) -> set[str]:
    """The footnotes whose call can only be one that looks like an exponent, as in `0,50 m³`."""
    lines = [part for part in parts if isinstance(part, PrintedLine)]
    texts = [text for part in parts if isinstance(part, PrintedTable) for text, _ in part.cells]
    largest = max((line.size for line in lines), default=0)
    small = (line for line in lines if line.text[0] == RAISE or (line.base > height / 2 and line.size < largest))
    notes = {found[1] for line in small if not line.is_bold and (found := _NOTE.match(line.text))}
    return notes and notes.difference(*map(plain_calls, [*texts, *(line.text for line in lines)]))


def _box_shape(table: PrintedTable) -> tuple[int, str]:
    return round(table.top), re.sub(r"\d+", "#", "".join(text for text, _ in table.cells))


def _running_boxes(pages: list[PrintedPage]) -> set[tuple[float, tuple[int, str]]]:
    """A running header or footer may be set as a table."""
    alike = Counter(page.height for page in pages)
    repeats = Counter(
        (page.height, _box_shape(table))
        for page in pages
        for table in page.tables.values()
        if table.bottom < 2 * _MARGIN * page.height or table.top > (1 - 2 * _MARGIN) * page.height
    )
    shapes = {shape for (height, (_, shape)), count in repeats.items() if count >= max(2, alike[height] / 3)}
    return {box for box in repeats if box[1][1] in shapes}


def _set_aside_running_titles(pages: list[PrintedPage], downwards: list[list[_Placed]], body: _Body) -> None:
    """A header that names the chapter changes its words, but not its place or its small type."""
    places: defaultdict[tuple[int, int], list[TextLine]] = defaultdict(list)
    for page, pairs in zip(pages, downwards, strict=True):
        for printed, line in pairs[:1]:
            if printed.base < _MARGIN * page.height and 0 < printed.size <= _FOOTNOTE_SIZE * body.size:
                places[round(printed.base), round(printed.size)].append(line)
    for lines in places.values():
        for line in lines if len(lines) >= max(3, len(pages) / 2) else ():
            line.role = Role.ASIDE


def _at_the_edges(downwards: list[_Placed], height: float) -> list[TextLine]:
    """What may be a running line. A legend that ends several pages is none."""
    return [
        line
        for printed, line in downwards
        if line.role is not Role.ASIDE and (line.table or not _EDGE * height < printed.base < (1 - _EDGE) * height)
    ]


def _lines(page: PrintedPage, location: Location, body: _Body) -> list[TextLine]:
    widths = sorted(printed.width for printed in page.printed if printed.size)
    # Not the widest line: a title may span two columns.
    column = widths[len(widths) * 4 // 5] if widths else 0
    lines: list[TextLine] = []
    for rank, (previous, printed) in enumerate(zip([None, *page.printed], page.printed, strict=False)):
        if table := page.tables.get(rank):
            cells = [DraftCell(text, location, is_bold) for text, is_bold in table.cells]
            lines.append(TextLine.of_table(DraftTable([[cells[it] for it in row] for row in table.rows]), location))
            continue
        is_full = printed.width >= _FULL_WIDTH * column and len(printed.text) > _SHORTEST_FULL_LINE
        after_gap = previous is None or not previous.size or body.parts(previous, printed)
        is_alike = previous and math.isclose(previous.size, printed.size, rel_tol=_HEADING_SIZE - 1)
        after_gap |= bool(previous and not is_alike and previous.text.endswith("."))
        if previous and is_alike and not after_gap and not _turns_bold(previous, printed, lines[-1]):
            role = lines[-1].role
        else:
            role = Role.HEADING if _is_heading(printed, is_full, body) else Role.PROSE
        opens_column = previous is not None and previous.base - printed.base > page.height / 2
        lines.append(TextLine(printed.text, location, role, after_gap, is_full, opens_column=opens_column))
    return lines


def _turns_bold(previous: PrintedLine, printed: PrintedLine, line: TextLine) -> bool:
    """Whether a bold heading starts or ends here, with no gap to tell."""
    has_ended = line.role is Role.HEADING or previous.text.endswith(".")
    return previous.is_bold != printed.is_bold and has_ended


def _is_heading(printed: PrintedLine, is_full: bool, body: _Body) -> bool:
    text = printed.text
    if not any(map(str.isalpha, text)) or text.endswith(".") or is_legend(text):
        return False
    opens = not text[0].islower() or text[1:3] == ") "
    is_short = len(text) < _LONGEST_BOLD_HEADING and text[-1] not in ":;," and opens
    is_marked = printed.is_bold or (printed.is_italic and _TITLED.match(text))
    if is_marked and is_short and printed.size > _FOOTNOTE_SIZE * body.size:
        return not is_full or printed.size > body.size or numbered_depth(text) > 0
    return printed.size > body.size * (_TITLE_SIZE if is_full else _HEADING_SIZE)


def _rank_headings(headings: list[_Placed]) -> None:
    """A heading without a number is as deep as the numbered ones of its type, or else just under larger ones."""
    by_type: defaultdict[tuple[int, bool], list[TextLine]] = defaultdict(list)
    for printed, line in headings:
        by_type[round(printed.size * 2), printed.is_bold or not printed.is_italic].append(line)
    level, smallest, in_chapters = 0, min(by_type, default=None), False
    for kind, lines in sorted(by_type.items(), reverse=True):
        depths = [numbered_depth(line.text) for line in lines]
        # Under chapters I and II, a smaller `1)` is a section.
        depths = [
            it + (in_chapters and it == 1 and line.text[0].isdigit()) for it, line in zip(depths, lines, strict=True)
        ]
        numbered = [line for line, depth in zip(lines, depths, strict=True) if depth]
        in_chapters |= len(numbered) > 1 and not any(line.text[0].isdigit() for line in numbered)
        level = max(depths) or level + 1
        is_lowest = kind == smallest and kind < max(by_type) and 0 < len(numbered) < len(lines) / 2
        for line, depth in zip(lines, depths, strict=True):
            line.level = depth or level + is_lowest


def _set_aside_notes(downwards: Sequence[_Placed], height: float, body: _Body) -> None:
    """Footnotes, and lone lines in the margins. Other small print, such as a note to a table, is the page's own."""
    small = takewhile(lambda pair: pair[1].role is Role.ASIDE or _is_small_print(pair[0], body), reversed(downwards))
    start = len(downwards) - len(list(small))
    for rank, (printed, own) in enumerate(downwards[start:], start):
        above = downwards[rank - 1][1] if rank else None
        is_marked = _MARKED_NOTE.match(printed.text) and not (above and above.table and printed.text[0] == "*")
        cuts_a_sentence = rank == start and above and _is_unfinished(above)
        if printed.base > height / 2 and own.role is not Role.ASIDE and (is_marked or cuts_a_sentence):
            for _, line in downwards[rank:]:
                line.role = Role.ASIDE
            break
    for edge in (downwards[:2], downwards[:-3:-1]):
        if len(edge) == 2 and edge[0][1].role is Role.PROSE and not edge[0][1].text[0].islower():
            (outer, line), (inner, _) = edge
            in_margin = not _MARGIN * height < outer.base < (1 - _MARGIN) * height
            if in_margin and abs(outer.base - inner.base) > _GAP * body.spacing * outer.size and not line.is_full:
                line.role = Role.ASIDE


def _is_unfinished(line: TextLine) -> bool:
    return line.is_full and line.text[-1] not in ".!?:)»" and not is_legend(line.text) and "...." not in line.text


def _is_small_print(printed: PrintedLine, body: _Body) -> bool:
    return 0 < printed.size <= _FOOTNOTE_SIZE * body.size and not is_legend(printed.text)


def _is_unread(page: PrintedPage, lines: list[TextLine]) -> bool:
    texts = [" ".join(cell.text for row in it.table.rows for cell in row) if it.table else it.text for it in lines]
    everything = "".join(texts)
    if not any(map(str.isalpha, everything)) or len(_NO_CHARACTER.findall(everything)) > _GARBLED * len(everything):
        return True
    own_text = "".join(text for text, line in zip(texts, lines, strict=True) if line.role is not Role.ASIDE)
    return page.pictured >= _SCANNED and sum(map(str.isalpha, own_text)) < _STAMP_LETTERS
