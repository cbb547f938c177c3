"""Word reports, with their tables, text boxes, notes, headers and charts, as they read with every change accepted."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from zipfile import ZipFile

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.files import InputFile
from esdcheck.base.limits import MEGABYTE, Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.readers.archive import damaged, encrypted, is_encrypted_package, open_archive, walk_xml
from esdcheck.readers.documents.flow import TextLine, blocks_of, tidy
from esdcheck.readers.documents.model import (
    CELLS,
    CHARACTERS,
    LINES,
    REPORT_SIZE,
    SPLIT_IT,
    Document,
    Role,
)
from esdcheck.readers.documents.signs import from_symbol_font, raised, settled
from esdcheck.readers.documents.word_styles import (
    LOOK_TAGS,
    Look,
    WordStyles,
    heading_level,
    is_on,
    item_level,
    note_look,
    unprefixed,
)
from esdcheck.readers.documents.word_tables import WordCell, WordRow, framed, word_grid

UNZIPPED_REPORT = Limit(
    500 * MEGABYTE, Text("bytes in an unzipped Word report", "octets par rapport Word décompressé"), SPLIT_IT
)
REPORT_XML = Limit(80 * MEGABYTE, Text("bytes of XML in a Word report", "octets de XML par rapport Word"), SPLIT_IT)

_BODY = re.compile(r"word/document\d*\.xml")
_ASIDES = re.compile(r"word/(?:footnotes|endnotes|header\d*|footer\d*|charts/chart\d*|diagrams/data\d*)\.xml")
# Deleted and moved text, the second copy of a text box, former formatting, and tab stops.
_SKIPPED = frozenset({"del", "moveFrom", "Fallback", "pPrChange", "rPrChange", "tcPrChange", "trPrChange", "tabs"})
# Pictures over 18 cm high, with no more text than a caption each, are scanned pages.
_PAGE_HIGH, _CAPTION = 18 * 360_000, 200
_SIGNS = {"tab": "\t", "br": " ", "cr": " ", "noBreakHyphen": "-", "den": "/"}
_LONGEST_BOLD_HEADING = 100


@dataclass(slots=True)
class _Paragraph:
    location: Location
    pieces: list[str] = field(default_factory=list)
    look: Look = field(default_factory=dict)
    run: Look | None = None
    is_bold: bool = True


def read_word(file: InputFile) -> Document:
    data = file.read(REPORT_SIZE)
    if is_encrypted_package(data):
        return Document(file.location, (), (encrypted(file.location),))
    if not data:
        return Document(file.location)
    with open_archive(data, file.location, UNZIPPED_REPORT) as archive:
        names = sorted(set(archive.namelist()))
        body, asides = next(filter(_BODY.fullmatch, names), None), list(filter(_ASIDES.fullmatch, names))
        if body is None:
            raise InputError(damaged(file.location))
        REPORT_XML.enforce(sum(archive.getinfo(name).file_size for name in (body, *asides)), file.location)
        reader = _Reader(file.location, WordStyles(archive, file.location))
        reader.read(archive, body, is_body=True)
        for name in asides:
            reader.read(archive, name, is_body=False)
    if reader.characters < _CAPTION * len(reader.large_pictures):
        reader.unread.append(_scanned(reader.large_pictures[0]))
    return Document(file.location, blocks_of(reader.lines), tuple(reader.unread))


def _scanned(location: Location) -> Fault:
    problem = Text("Unread: the report is made of pictures.", "Non lu : le rapport est fait d’images.")
    return Fault(location, problem, Text("Give its text.", "Fournissez-en le texte."))


class _Reader:
    """Paragraphs are counted as Word counts them: empty ones and those in tables too."""

    def __init__(self, location: Location, styles: WordStyles) -> None:
        self._styles = styles
        self.lines: list[TextLine] = []
        self.unread: list[Fault] = []
        self.large_pictures: list[Location] = []
        self._file = self._place = location
        self._open: list[_Paragraph] = []
        self._tables: list[list[WordRow]] = []
        self._note_calls: dict[tuple[str, str], Location] = {}
        self._is_body = self._in_text = False
        self._skipping = self._paragraphs = self.characters = self._cells = self._exponents = 0

    def read(self, archive: ZipFile, part: str, is_body: bool) -> None:
        self._is_body, self._place = is_body, self._file
        walk_xml(archive, part, self._file, self._start, self._end, self._text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._skipping or tag in _SKIPPED:
            self._skipping += 1
        elif tag == "t":
            self._in_text = True
        elif tag in _SIGNS:
            self._add(_SIGNS[tag])
        elif handler := _STARTS.get(tag):
            handler(self, tag, unprefixed(attributes))

    def _end(self, tag: str) -> None:
        if self._skipping:
            self._skipping -= 1
        elif tag == "t":
            self._in_text = False
        elif tag == "p":
            self._close_paragraph(self._open.pop())
        elif tag == "r" and self._open:
            self._open[-1].run = None
        elif tag == "sup":
            self._exponents -= 1
        elif tag == "tbl":
            self._close_table(self._tables.pop())

    def _text(self, text: str) -> None:
        if self._in_text and not self._skipping:
            self._add(text)

    def _add(self, text: str) -> None:
        self.characters += len(text)
        CHARACTERS.enforce(self.characters, self._file)
        if not self._open:
            return
        paragraph = self._open[-1]
        look = paragraph.look | (paragraph.run or {})
        if any(is_on(look, tag) for tag in ("vanish", "strike", "dstrike")):
            return
        text = from_symbol_font(text) if look.get("rFonts") == "Symbol" else text
        paragraph.pieces.append(raised(text) if self._exponents or look.get("vertAlign") == "superscript" else text)
        paragraph.is_bold &= is_on(look, "b") or text.isspace()

    def _symbol(self, tag: str, attributes: dict[str, str]) -> None:
        """A sign of a font of pictures has no letter, but must not let its neighbours join."""
        code = int(attributes.get("char", "0"), 16) & 0xFF
        self._add(from_symbol_font(chr(0xF000 + code)) if attributes.get("font") == "Symbol" else " ▪ ")

    def _open_run(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "sup":
            self._exponents += 1
        elif self._open:
            self._open[-1].run = {}

    def _open_paragraph(self, tag: str, attributes: dict[str, str]) -> None:
        self._paragraphs += 1
        LINES.enforce(self._paragraphs, self._file)
        # A text box stands at the paragraph that anchors it.
        if self._is_body and not self._open:
            self._place = replace(self._file, paragraph=(self._place.paragraph or 0) + 1)
        self._open.append(_Paragraph(self._place))

    def _style(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._open:
            return
        paragraph = self._open[-1]
        # Outside a run, the look of text is that of the paragraph's mark alone.
        look = paragraph.look if tag in ("pStyle", "outlineLvl", "numId", "ilvl") else paragraph.run
        if look is not None:
            look.update(self._styles.look(attributes.get("val")) if tag.endswith("Style") else {})
            note_look(look, tag, attributes)

    def _table(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "tbl":
            self._tables.append([])
        elif tag == "tr" and self._tables:
            self._tables[-1].append(WordRow())
        elif self._tables and self._tables[-1]:
            row = self._tables[-1][-1]
            if tag == "tc":
                self._cells += 1
                CELLS.enforce(self._cells, self._file)
                row.cells.append(WordCell(self._place))
            else:
                note_look(row.cells[-1].look if row.cells else row.look, tag, attributes)

    def _note(self, tag: str, attributes: dict[str, str]) -> None:
        """A note stands at the paragraph that calls it."""
        note = (tag.removesuffix("Reference"), attributes.get("id", ""))
        if self._is_body:
            self._note_calls[note] = self._place
        else:
            self._place = self._note_calls.get(note, self._file)

    def _picture(self, tag: str, attributes: dict[str, str]) -> None:
        if self._is_body and int(attributes.get("cy", 0)) > _PAGE_HIGH:
            self.large_pictures.append(self._place)

    def _embedded(self, tag: str, attributes: dict[str, str]) -> None:
        problem = Text(
            "Unread: another document is embedded here.", "Non lu : un autre document est incorporé à cet endroit."
        )
        remedy = Text(
            "Open the report in Word and save it again.", "Ouvrez le rapport dans Word et enregistrez-le à nouveau."
        )
        self.unread = self.unread or [Fault(self._place, problem, remedy)]

    def _cell(self) -> WordCell | None:
        rows = self._tables[-1] if self._tables else []
        return rows[-1].cells[-1] if rows and rows[-1].cells else None

    def _close_paragraph(self, paragraph: _Paragraph) -> None:
        number = self._styles.number(paragraph.look)
        if not (text := tidy(settled("".join(paragraph.pieces)))):
            return
        line, cell = TextLine(text, paragraph.location, after_gap=True), self._cell()
        if not self._is_body:
            line.role = Role.ASIDE
        elif (level := heading_level(paragraph.look)) is not None:
            line.role, line.level = Role.HEADING, level
        elif level := item_level(paragraph.look):
            line.role, line.level = Role.ITEM, level
        elif paragraph.is_bold and not cell and len(text) < _LONGEST_BOLD_HEADING and text[-1] not in ".:;,":
            # A table of contents sets a page number after a tab.
            _, tab, end = "".join(paragraph.pieces).rpartition("\t")
            line.role = Role.PROSE if tab and end.isdigit() else Role.HEADING
        if line.role is Role.HEADING or any(map(str.isalpha, number)):
            line.text = tidy(f"{number} {text}")
        if cell:
            cell.is_bold &= paragraph.is_bold
        (cell.lines if cell else self.lines).append(line)

    def _close_table(self, rows: list[WordRow]) -> None:
        cells = [cell for row in rows for cell in row.cells]
        outer = self._cell()
        lines = outer.lines if outer else self.lines
        is_frame = all(len(row.cells) < 2 for row in rows) or any(it.table for cell in cells for it in cell.lines)
        # A frame only lays out running text and other tables.
        if is_frame or not self._is_body:
            lines += [line for row in rows for line in framed(row)]
            return
        table = word_grid(rows)
        self._cells += table.size - len(cells)
        CELLS.enforce(self._cells, self._file)
        lines.append(TextLine.of_table(table, cells[0].location))


_STARTS: dict[str, Callable[[_Reader, str, dict[str, str]], None]] = {
    "p": _Reader._open_paragraph,
    "extent": _Reader._picture,
    "altChunk": _Reader._embedded,
    "sym": _Reader._symbol,
    **dict.fromkeys(("r", "sup"), _Reader._open_run),
    **dict.fromkeys(LOOK_TAGS, _Reader._style),
    **dict.fromkeys(("tbl", "tr", "tc", "tblHeader", "gridBefore", "gridSpan", "vMerge", "hMerge"), _Reader._table),
    **dict.fromkeys(("footnote", "endnote", "footnoteReference", "endnoteReference"), _Reader._note),
}
