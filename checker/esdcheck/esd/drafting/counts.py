"""The counts of losses that have a zone, each with its direction."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE, Amount, amounts_in
from esdcheck.esd.drafting.directions import LOST, WAYS, Legend, Reading, ways_in
from esdcheck.esd.drafting.lexicon import has_words, spans, words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.statements import Statement
from esdcheck.esd.drafting.zones import Span, Zone, Zones
from esdcheck.quantities import Measure

_LONE_DASH = re.compile(r"(?:^|(?<=[/+:] )|(?<=[/+(]))-(?= ?(?:[/+;)]|$))")
_PAIR = re.compile(r"(?<![\d+])\d{1,3}(?: ?/ ?| \+ )\d{1,3}(?![\d+])")


class Count(NamedTuple):
    zone: Zone | None
    """None where it has one that cannot be placed."""
    statement: Statement


class _Cell(NamedTuple):
    """What a cell gives for one zone."""

    zone: Zone | None
    name: str
    """The label that says what it counts."""
    text: str
    figures: list[Statement]


class Counts:
    def __init__(self, statements: Sequence[Statement], zones: Zones, language: Language | None) -> None:
        self._zones, self._language, self._legend = zones, language, Legend(statements)
        self._passages: dict[int, list[Statement]] = {}
        for statement in statements:
            if statement.case and not (statement.passage.is_header or statement.passage.is_title):
                self._passages.setdefault(id(statement.passage), []).append(statement)

    def all(self) -> Iterator[Count]:
        tables: dict[object, list[_Cell]] = {}
        for statements in self._passages.values():
            for first in {it.case: it for it in reversed(statements)}.values():
                if not (table := first.passage.table):
                    yield from self._of_sentence(first, statements)
                elif _may_be_of_losses(first.passage):
                    tables.setdefault((table, first.case), []).extend(self._cells(first, statements))
        for cells in tables.values():
            yield from self._of_table(cells) if any(cell.zone for cell in cells) else ()

    def _of_table(self, cells: list[_Cell]) -> Iterator[Count]:
        if not any(ways_in(cell.name) for cell in cells):
            cells = [
                cell._replace(name=f"{cell.name} {_way_beside(cell.figures[0].passage)}".strip()) for cell in cells
            ]
        passage = cells[0].figures[0].passage
        readings = self._legend.of_labels([cell.name for cell in cells], passage)
        for zone, name, text, figures in (cell for cell in cells if cell.name in readings):
            if len(figures) > 1:
                yield from self._of_pair(zone, figures, text, name)
            else:
                own = ways_in(text)
                key, is_sure = Reading(own[0]) if len(own) == 1 else readings[name]
                yield Count(zone, figures[0].giving(key, is_sure=is_sure))

    def _of_pair(self, zone: Zone | None, figures: list[Statement], *texts: str) -> Iterator[Count]:
        numbers = [it.measure.magnitude for it in figures]
        for figure, (key, is_sure) in zip(
            figures, self._legend.of_figures(numbers, texts, figures[0].passage), strict=True
        ):
            yield Count(zone, figure.giving(key, is_sure=is_sure))

    def _cells(self, first: Statement, statements: list[Statement]) -> Iterator[_Cell]:
        passage, case = first.passage, first.case
        ranges = self._zones.spans_in(passage.text, " ".join(passage.labels), case)
        figures = self._figures(first, statements, ranges)
        if not figures:
            return
        stub = " ".join(text for _, text in passage.row[:3] if re.search("[a-z]", text) and len(text) < 80)
        if ranges:
            name = (
                passage.head if has_words("{lost}|{right_way}|{wrong_way}", passage.head) else f"{stub} {passage.head}"
            )
            for span, own, text in _parted(passage.text, ranges, figures):
                yield _Cell(span.zone, _plain(name), text, own)
        elif zone := self._zones.of_row(passage, case):
            yield _Cell(zone, _plain(passage.head or " ".join(passage.labels[:1])), passage.text, figures)
        elif zone := self._zones.of_column(passage, case):
            yield _Cell(zone, _plain(stub), passage.text, figures)
        elif not has_words("{total}|all|tou(?:te)?s", passage.head, stub):
            yield from (_Cell(None, _plain(name), passage.text, figures) for name in (passage.head, stub))

    def _of_sentence(self, first: Statement, statements: list[Statement]) -> Iterator[Count]:
        passage = first.passage
        taken = {it.mention.amount.start: it for it in statements if it.mention and it.key in (LOST, *WAYS)}
        if not (taken or has_words("{lost}", passage.text, *passage.frames)):
            return
        ranges = self._zones.spans_in(passage.text, "", first.case)
        pairs = [range(*found.span()) for found in _PAIR.finditer(passage.text)]
        figures = [
            taken.get(start, figure)
            for figure in self._figures(first, statements, ranges)
            if (start := _start(figure)) in taken or not figure.measure.magnitude or any(start in it for it in pairs)
        ]
        if not ranges:
            ranges = [
                Span(0, 0, it.zone) for text in passage.frames for it in self._zones.spans_in(text, "", first.case)
            ]
        for span, own, text in _parted(passage.text, ranges, figures) if ranges else ():
            if len(own) > 1 and _PAIR.search(text):
                yield from self._of_pair(span.zone, own, text, passage.text)
            else:
                yield from (Count(span.zone, it) for it in own)

    def _figures(self, first: Statement, statements: list[Statement], ranges: list[Span]) -> list[Statement]:
        """Read afresh, as the unit of a table's zones is not that of its counts."""
        passage, text = first.passage, _LONE_DASH.sub("0", first.passage.text)
        amounts = {start: Amount(start, end, "people", 0) for start, end in spans("{no_loss}", text)}
        amounts |= {it.start: it for it in amounts_in(text, self._language) if it.family in (BARE, "people")}
        owners = {(it.mention.amount.start, it.case) for it in statements if it.mention}
        starts = {start for start, _ in owners}
        return [
            Statement(LOST, Measure.of(it.magnitude), passage, first.case, first.is_ours, mention=mention)
            for start, it in sorted(amounts.items())
            if (start not in starts or (start, first.case) in owners)
            and not any(span.start <= start < span.end for span in ranges)
            and not has_words("(?:{a_name}|{zone} |sur |out of )$", text[max(0, start - 20) : start])
            for mention in [Mention(passage, it, text[:start], text[it.end :], "")]
        ]


def _parted(text: str, ranges: list[Span], figures: list[Statement]) -> Iterator[tuple[Span, list[Statement], str]]:
    """Each zone with its counts and their words. A text puts all its zones before their counts, or all after."""
    opening = max(text.rfind(sign, 0, ranges[0].start) for sign in ";:")
    counts_lead = any(opening < _start(it) < ranges[0].start for it in figures)
    cuts = [0 if counts_lead else ranges[0].start]
    for earlier, later in zip(ranges, ranges[1:], strict=False):
        cuts.append(_cut(text, earlier.end, later.start) if counts_lead else later.start)
    own: list[Statement] = []
    for span, start, end in zip(ranges, cuts, [*cuts[1:], len(text)], strict=True):
        # “Nobody, neither here nor there” holds for both.
        nobody = [it for it in own if counts_lead and len(own) == 1 and not it.measure.magnitude]
        own = [it for it in figures if max(start, opening) <= _start(it) < end] or nobody
        yield from [(span, own, text[start:end])] if own else ()


def _cut(text: str, start: int, end: int) -> int:
    """Where a zone's words end. What follows it in brackets, or after “of whom”, is still its own."""
    detail = words("[^(),;]{0,40}(?:\\([^()]*\\)|,? ?(?:{of_which}|:)(?:[^,;]*;|[^,;]*(?=,)))").match(text, start, end)
    return detail.end() if detail else start


def _start(figure: Statement) -> int:
    assert figure.mention
    return figure.mention.amount.start


def _plain(label: str) -> str:
    return words("{case}|{base_case}").sub("", label).strip(" ,:-()")


def _may_be_of_losses(passage: Passage) -> bool:
    assert passage.table
    stubs = (text for _, text in passage.row[:2])
    return has_words("{lost}|{right_way}|{wrong_way}", *passage.around, *stubs, *(head for head, _ in passage.row))


def _way_beside(passage: Passage) -> str:
    """A table whose labels name no direction may give each its own rows, or its own section."""
    texts = (*(text for _, text in passage.row[:3]), *passage.frames[:1])
    return next((it for it in texts if len(ways_in(it)) == 1 and not has_words("{of_which}|\\d\\d\\d", it)), "")
