"""A report as sentences and cells, each with the words around it that say what it is about."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from esdcheck.base.errors import excerpt
from esdcheck.base.location import Location
from esdcheck.esd.drafting.amounts import unit_in
from esdcheck.esd.drafting.cases import CaseName, CaseNames
from esdcheck.esd.drafting.lexicon import folded, has_words, words
from esdcheck.esd.drafting.tables import is_form
from esdcheck.esd.wording.prose import SENTENCE_END, Quote
from esdcheck.readers.documents import Block, ReportCell, ReportTable, Role

# No pattern sees more of any text, which keeps the cost linear.
_LONGEST_SENTENCE, _LONGEST_LABEL, _WIDEST_ROW = 900, 260, 24
_OPENING, _NEAREST_HEADS, _A_STORY = 40, 4, 120
_CUT_SHORT = (r"P\.[RMK]|véh|var|max", "Ch|Sc|PM|PR|PK", "scén|pers")
_GOES_ON = re.compile(r"[<>≤≥=(]|(?:" + "|".join(rf"(?<=\b(?i:{it})\. )" for it in _CUT_SHORT) + r")\d")
# A footnote or a numbered paragraph.
_NUMBERED = re.compile(r"\d\d?(?:\.\d\d?)* [A-ZÀ-Ý](?:[a-zà-ÿ]{1,}(?<!Pa)|[’' ])")
_NO_QUOTE = Quote("", Location(""))
_NUMBERING = re.compile(r"^(?:[-–—•] |(?:tableau|table|figure) [\w.-]+ ?[-–:.]? |(?:\d+|[a-z](?=\.))(?:\.\d+)*\.? )")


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


def passages_of(parts: Sequence[Block | ReportTable], cases: CaseNames) -> Iterator[Passage]:
    @lru_cache(maxsize=1024)
    def label(text: str) -> str:
        return _NUMBERING.sub("", cases.marked(text[-_LONGEST_LABEL:]))

    running: tuple[CaseName, ...] = ()
    before = ""
    for last, part in pairwise([None, *parts]):
        assert part
        follows_a_heading = isinstance(last, Block) and last.role is Role.HEADING
        setting = Passage("", _NO_QUOTE, tuple(map(label, reversed(part.headings))), running=running)
        if isinstance(part, ReportTable):
            yield from _Cells(part, cases, replace(setting, previous=label(part.lead_in)), label(part.caption)).all()
            continue
        opening = cases.named_in(words("{comparison}").sub("", label(part.text[:_OPENING])))
        if part.role is Role.HEADING:
            # A PDF may not show that “Timeline” stands under the scenario's heading.
            is_under = follows_a_heading or has_words("^{sub_heading}", label(part.text))
            running = tuple(opening) or running * is_under
        elif opening and (opening[0].sensitivity or not opening[1:]) and part.role is not Role.ASIDE:
            is_caption = has_words("^(?:figure|fig|tableau|table)", cases.marked(part.text[:_OPENING]))
            running = running if is_caption or part.role is Role.ITEM else tuple(opening[:1])
        setting = (
            replace(setting, headings=(), running=()) if part.role is Role.ASIDE else replace(setting, running=running)
        )
        lead_in = label(part.lead_in)
        frames = (SENTENCE_END.split(part.lead_in)[-1],) if lead_in else ()
        setting = replace(
            setting, frames=tuple(map(label, frames)), previous=lead_in, is_title=part.role is Role.HEADING
        )
        if len(before) < _OPENING * 2 and not lead_in:
            setting = replace(setting, previous=before)
        yield from _sentences(part, cases, setting)
        before = label(part.text) if part.role is Role.LABEL else ""


def _sentences(block: Block, cases: CaseNames, setting: Passage) -> Iterator[Passage]:
    ends = (found.end() for found in SENTENCE_END.finditer(block.text))
    starts = [0, *(end for end in ends if not _GOES_ON.match(block.text, end))]
    previous = setting.previous
    for first, last in zip(starts, [*starts[1:], len(block.text)], strict=True):
        for start in range(first, last, _LONGEST_SENTENCE):
            written = block.text[start : min(last, start + _LONGEST_SENTENCE)].strip()
            text = cases.marked(written)
            is_numbered = setting.is_title or text[:1] in "-•" or (not start and _NUMBERED.match(written))
            text = _NUMBERING.sub("", text) if is_numbered else text
            yield replace(
                setting, text=text, quote=Quote(excerpt(written, 400), block.locate(start)), previous=previous
            )
            previous = f"{previous} {text}"[-2 * _LONGEST_LABEL :]


class _Cells:
    def __init__(self, table: ReportTable, cases: CaseNames, setting: Passage, caption: str) -> None:
        self._table, self._cases, self._setting = table, cases, setting
        self._columns = range(min(len(table.rows[0]), _WIDEST_ROW))
        header, body = table.rows[: table.header_rows], table.rows[table.header_rows :]
        self._ids = [
            cases.are_ids(head, [row[column].text for row in body], table)
            and (column < 2 or has_words("^{case_header}$", folded(head)))
            for column in self._columns
            for head in [" ".join(table.heads(column))]
        ]
        lines = [row for row in header if cases.are_ids(row[0].text, [cell.text for cell in row[1:]], table)]
        ids = {cell.text for row in lines for cell in row}
        self._heads = [
            " ".join(cases.marked(head[:_LONGEST_LABEL], is_id=head in ids) for head in reversed(table.heads(column)))
            for column in self._columns
        ]
        corner = self._heads[0] if not self._ids[0] and not has_words("^{plain_header}$|^param", self._heads[0]) else ""
        self._frames = (caption, corner, SENTENCE_END.split(setting.previous)[-1] * setting.previous.endswith(":"))
        # Beside the column of what the study keeps, others hold what the guidance gives or what stands today.
        self._titles = list(self._heads)
        years = {it: int(year[0]) for it in self._columns if (year := words("{year}").search(self._heads[it]))}
        kept = [
            has_words("{kept_header}", head) and not has_words("{former_study}|{advises}", head) for head in self._heads
        ]
        if not any(kept) and len(set(years.values())) > 1:
            # Of “ESD 2020” and “ESD 2026”, the later is this study.
            for column in (column for column, year in years.items() if year == max(years.values())):
                kept[column], self._heads[column] = True, words("{former_study}|{year}").sub("", self._heads[column])
        left_out = "{guidance}|{advises}|^référence|^reference" + "|{dated_header}" * any(kept)
        self._is_read = [
            not has_words("^{remark_header}|^{unit_header}$", head) and (is_kept or not has_words(left_out, head))
            for head, is_kept in zip(self._heads, kept, strict=True)
        ]
        self._is_read[0] = True
        self._is_form = is_form(table)

    def all(self) -> Iterator[Passage]:
        section, above = "", [""] * len(self._columns)
        stubs = " ".join(self._cases.marked(row[0].text[:_OPENING]) for row in self._table.rows[:_WIDEST_ROW])
        heading = replace(self._setting, frames=self._frames, previous=stubs, is_header=True)
        for column in (column for column in self._columns if self._titles[column] and self._is_read[column]):
            quote = Quote(excerpt(" ".join(self._table.heads(column)), 200), self._table.rows[0][column].location)
            yield replace(heading, text=self._titles[column], quote=quote)
        for rank in range(self._table.header_rows, len(self._table.rows)):
            cells = self._table.rows[rank]
            texts = [
                self._cases.marked(cells[it].text[:_LONGEST_SENTENCE], is_id=self._ids[it]) for it in self._columns
            ]
            # A case may be named only on its first row.
            texts = [text or above[it] * self._ids[it] for it, text in enumerate(texts)]
            above = texts
            if self._table.is_section(rank):
                section = texts[0][:_LONGEST_LABEL]
            for column in self._columns:
                if cells[column].text and self._is_read[column] and (cells[column].column == column or column):
                    cell = self._passage(cells, texts, column, "" if section == texts[0] else section)
                    yield from self._told(cell, cells[column]) if len(cells[column].text) > _A_STORY else [cell]

    def _told(self, whole: Passage, cell: ReportCell) -> Iterator[Passage]:
        """A long cell is read sentence by sentence."""
        block = Block(cell.text[: 4 * _LONGEST_SENTENCE], Role.PROSE, ((0, cell.location),))
        sentences = list(_sentences(block, self._cases, whole))
        return iter(sentences if sentences[1:] else [whole])

    def _passage(self, cells: Sequence[ReportCell], texts: list[str], column: int, section: str) -> Passage:
        head, others = self._heads[column], [it for it in self._columns if cells[it] is not cells[column]]
        labels, frames = self._labels(texts, column, others), tuple(filter(None, (section, *self._frames)))
        return replace(
            self._setting,
            text=texts[column],
            quote=self._quote(cells, column, others),
            frames=frames,
            head=head,
            labels=labels,
            row=tuple((self._heads[it], texts[it][:_LONGEST_LABEL]) for it in others),
            unit=self._unit(texts, column, others, labels, frames),
            table=self._table,
        )

    def _unit(
        self, texts: list[str], column: int, others: list[int], labels: Sequence[str], frames: Sequence[str]
    ) -> tuple[str, str] | None:
        cells = [texts[it] for it in others if has_words("^{unit_header}$", self._heads[it]) or it == column + 1]
        cells = [text for text in cells if len(text) < _OPENING and not re.search(r"[(,]|^en |^in ", text)]
        # A PK in kilometres is still a PK.
        marks = [text for text in labels if has_words("^(?:pk|pm|kp) ", text)]
        frames = [text for text in frames if not has_words("^{zone}", text)]
        head, setting = self._heads[column], self._setting
        stub = texts[0][:_OPENING] * (column > 0 and texts[0].endswith((")", "]")))
        around = (*marks, head, *cells, *labels, stub, *frames, *setting.headings[:1], setting.previous)
        return next(filter(None, map(unit_in, around)), None)

    def _quote(self, cells: Sequence[ReportCell], column: int, others: list[int]) -> Quote:
        shown = [cells[it].text for it in self._columns if it <= column and cells[it].column == it and cells[it].text]
        heads = " ".join(self._table.heads(column))
        if self._is_form or not self._table.header_rows:
            shown = shown[-2:]
        elif len(shown) > 3:
            shown = [shown[0], shown[-1]]
        if len(shown) == 1:
            shown += [cells[it].text for it in others if it > column][:1]
        quoted = excerpt(" | ".join(shown), 300) + (f" ({excerpt(heads, 90)})" if heads else "")
        return Quote(quoted, cells[column].location)

    def _labels(self, texts: list[str], column: int, others: list[int]) -> tuple[str, ...]:
        head = self._heads[column]
        named = [it for it in others if self._is_read[it] and _is_label(texts[it], self._heads[it])]
        left = [texts[it] for it in reversed(named) if it < column]
        is_plain = not head or bool(words("{plain_header}").match(head))
        if self._is_form:
            left = [texts[column - 1]] * (column % 2)
        right = [texts[it] for it in named if it > column][:1] if (is_plain and head) or not left else []
        if not is_plain and len(texts[column]) > _OPENING:
            # Cells that tell their own story do not name one another.
            left, right = [text for text in left if len(text) <= _OPENING], []
        if self._is_form:
            labels = [*(left or right), head]
        elif self._cases.named_in(head):
            labels = [*left, head]
        elif not is_plain and any(has_words("^(?:\\S+ )?{case}", text) for text in left):
            # The rest of a scenario's row describes the scenario, not this cell.
            labels = [head, *("".join(words("{case}").findall(text)) for text in left)]
        else:
            labels = [head, *left, *right]
        return tuple(text[:_LONGEST_LABEL] for text in labels if text)


def _is_label(text: str, head: str) -> bool:
    is_unit = has_words("^{unit_header}$", head)
    return not is_unit and bool(
        re.search("[a-z]{2}|[<>≤≥\ue000-\uefff]|^[a-z]$", re.sub(r"^[\d ,.]+\S{0,6}$", "", text))
    )
