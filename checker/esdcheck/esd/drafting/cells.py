"""The cells of a table as passages, each with its labels and its unit."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.base.errors import excerpt
from esdcheck.esd.drafting.amounts import unit_in
from esdcheck.esd.drafting.cases import CaseNames
from esdcheck.esd.drafting.lexicon import folded, has_words, words
from esdcheck.esd.drafting.passages import LONGEST_LABEL, LONGEST_SENTENCE, OPENING, Passage, sentences_of
from esdcheck.esd.drafting.tables import is_form
from esdcheck.esd.wording.prose import SENTENCE_END, Quote
from esdcheck.readers.documents import Block, ReportCell, ReportTable, Role

_WIDEST_ROW, _A_STORY = 24, 120
_REMARK = "^{remark_header}|^{unit_header}$"


class CellPassages:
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
            " ".join(cases.marked(head[:LONGEST_LABEL], is_id=head in ids) for head in reversed(table.heads(column)))
            for column in self._columns
        ]
        corner = self._heads[0] if not self._ids[0] and not has_words("^{plain_header}$|^param", self._heads[0]) else ""
        self._frames = (caption, corner, SENTENCE_END.split(setting.previous)[-1] * setting.previous.endswith(":"))
        self._titles = list(self._heads)
        self._is_read, self._is_form = self._own_columns(), is_form(table)

    def _own_columns(self) -> list[bool]:
        """Beside the column of what the study keeps, others hold what the guidance gives or what stands today."""
        years = {it: int(year[0]) for it in self._columns if (year := words("{year}").search(self._heads[it]))}
        kept = [
            has_words("{kept_header}", head) and not has_words("{former_study}|{advises}", head) for head in self._heads
        ]
        if not any(kept) and len(set(years.values())) > 1:
            # Of “ESD 2020” and “ESD 2026”, the later is this study.
            for column in (column for column, year in years.items() if year == max(years.values())):
                kept[column], self._heads[column] = True, words("{former_study}|{year}").sub("", self._heads[column])
        left_out = "{guidance}|{advises}|^référence|^reference" + "|{dated_header}" * any(kept)
        remarks = [it > 0 and has_words(_REMARK, self._heads[it]) for it in self._columns]
        return [not remarks[it] and (kept[it] or not has_words(left_out, self._heads[it])) for it in self._columns]

    def all(self) -> Iterator[Passage]:
        section, above = "", [""] * len(self._columns)
        stubs = " ".join(self._cases.marked(row[0].text[:OPENING]) for row in self._table.rows[:_WIDEST_ROW])
        heading = replace(self._setting, frames=self._frames, previous=stubs, is_header=True)
        for column in (column for column in self._columns if self._titles[column] and self._is_read[column]):
            quote = Quote(excerpt(" ".join(self._table.heads(column)), 200), self._table.rows[0][column].location)
            yield replace(heading, text=self._titles[column], quote=quote)
        for rank in range(self._table.header_rows, len(self._table.rows)):
            cells = self._table.rows[rank]
            texts = [self._cases.marked(cells[it].text[:LONGEST_SENTENCE], is_id=self._ids[it]) for it in self._columns]
            # A case may be named only on its first row.
            texts = [text or above[it] * self._ids[it] for it, text in enumerate(texts)]
            above = texts
            texts = [self._meant(texts, it) for it in self._columns]
            if self._table.is_section(rank):
                section = texts[0][:LONGEST_LABEL]
            for column in self._columns:
                if cells[column].text and self._is_read[column] and (cells[column].column == column or column):
                    cell = self._passage(cells, texts, column, "" if section == texts[0] else section)
                    yield from self._told(cell, cells[column]) if len(cells[column].text) > _A_STORY else [cell]

    def _meant(self, texts: list[str], column: int) -> str:
        """“Idem” takes the value of the guidance's column, or of the last study's, if the table has only one such."""
        if not has_words("^{unchanged}$", texts[column]):
            return texts[column]
        others = [it for it in self._columns if not self._is_read[it] and not has_words(_REMARK, self._heads[it])]
        return texts[others[0]] if len(others) == 1 else texts[column]

    def _told(self, whole: Passage, cell: ReportCell) -> Iterator[Passage]:
        """A long cell is read sentence by sentence."""
        block = Block(cell.text[: 4 * LONGEST_SENTENCE], Role.PROSE, ((0, cell.location),))
        sentences = list(sentences_of(block, self._cases, whole))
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
            row=tuple((self._heads[it], texts[it][:LONGEST_LABEL]) for it in others),
            unit=self._unit(texts, column, others, labels, frames),
            table=self._table,
        )

    def _unit(
        self, texts: list[str], column: int, others: list[int], labels: Sequence[str], frames: Sequence[str]
    ) -> tuple[str, str] | None:
        cells = [texts[it] for it in others if has_words("^{unit_header}$", self._heads[it]) or it == column + 1]
        cells = [text for text in cells if len(text) < OPENING and not re.search(r"[(,]|^en |^in ", text)]
        # A PK in kilometres is still a PK.
        marks = [text for text in labels if has_words("^(?:pk|pm|kp) ", text)]
        frames = [text for text in frames if not has_words("^{zone}", text)]
        head, setting = self._heads[column], self._setting
        stub = texts[0][:OPENING] * (column > 0 and texts[0].endswith((")", "]")))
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
        if not is_plain and len(texts[column]) > OPENING:
            # Cells that tell their own story do not name one another.
            left, right = [text for text in left if len(text) <= OPENING], []
        if self._is_form:
            labels = [*(left or right), head]
        elif self._cases.named_in(head):
            labels = [*left, head]
        elif not is_plain and any(has_words("^(?:\\S+ )?{case}", text) for text in left):
            # The rest of a scenario's row describes the scenario, not this cell.
            labels = [head, *("".join(words("{case}").findall(text)) for text in left)]
        else:
            labels = [head, *left, *right]
        return tuple(text[:LONGEST_LABEL] for text in labels if text)


def _is_label(text: str, head: str) -> bool:
    is_unit = has_words("^{unit_header}$", head)
    return not is_unit and bool(
        re.search("[a-z]{2}|[<>≤≥\ue000-\uefff]|^[a-z]$", re.sub(r"^[\d ,.]+\S{0,6}$", "", text))
    )
