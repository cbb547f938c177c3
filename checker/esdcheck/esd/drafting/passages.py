"""A sentence or a cell, with the words around it that say what it is about."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from esdcheck.base.errors import excerpt
from esdcheck.esd.drafting.cases import CaseName, CaseNames
from esdcheck.esd.wording.prose import SENTENCE_END, Quote
from esdcheck.readers.documents import Block, ReportTable

# No pattern sees more of any text, which keeps the cost linear.
LONGEST_SENTENCE, LONGEST_LABEL, OPENING = 900, 260, 40
_NEAREST_HEADS = 4
_CUT_SHORT = (r"P\.[RMK]|véh|var|max", "Ch|Sc|PM|PR|PK", "scén|pers")
_GOES_ON = re.compile(r"[<>≤≥=(]|(?:" + "|".join(rf"(?<=\b(?i:{it})\. )" for it in _CUT_SHORT) + r")\d")
# A footnote or a numbered paragraph.
_NUMBERED = re.compile(r"\d\d?(?:\.\d\d?)* [A-ZÀ-Ý](?:[a-zà-ÿ]+(?<!Pa)|[’' ])")
NUMBERING = re.compile(r"^(?:[-–—•] |(?:tableau|table|figure) [\w.-]+ ?[-–:.]? |(?:\d+|[a-z](?=\.))(?:\.\d+)*\.? )")


@dataclass(frozen=True, slots=True)
class Passage:
    """All its texts but the quotation are folded, with the cases marked."""

    text: str
    quote: Quote
    headings: tuple[str, ...]
    """From the nearest out."""
    frames: tuple[str, ...] = ()
    """A table's section row and caption, or what introduces a list."""
    previous: str = ""
    """The sentences before it in its paragraph, or the paragraph before its table."""
    running: tuple[CaseName, ...] = ()
    """The case that an earlier paragraph of the section took up."""
    is_title: bool = False
    is_header: bool = False
    head: str = ""
    """A cell's column header."""
    labels: tuple[str, ...] = ()
    """What names a cell, in its header and its row, the likeliest first."""
    row: tuple[tuple[str, str], ...] = ()
    """The other cells of its row, each under its header."""
    unit: tuple[str, str] | None = None
    table: ReportTable | None = None

    @property
    def around(self) -> tuple[str, ...]:
        heads = (head for head, _ in self.row[:_NEAREST_HEADS])
        return (self.text, *self.labels, *self.frames, self.previous, *self.headings[:2], *heads)


def sentences_of(block: Block, cases: CaseNames, setting: Passage) -> Iterator[Passage]:
    ends = (found.end() for found in SENTENCE_END.finditer(block.text))
    starts = [0, *(end for end in ends if not _GOES_ON.match(block.text, end))]
    previous = setting.previous
    for first, last in zip(starts, [*starts[1:], len(block.text)], strict=True):
        for start in range(first, last, LONGEST_SENTENCE):
            written = block.text[start : min(last, start + LONGEST_SENTENCE)].strip()
            text = cases.marked(written)
            is_numbered = setting.is_title or text[:1] in "-•" or (not start and _NUMBERED.match(written))
            text = NUMBERING.sub("", text) if is_numbered else text
            yield replace(
                setting, text=text, quote=Quote(excerpt(written, 400), block.locate(start)), previous=previous
            )
            previous = f"{previous} {text}"[-2 * LONGEST_LABEL :]
