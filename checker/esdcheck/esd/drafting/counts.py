"""The counts of losses that have a zone, each with its direction."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE, Amount, amounts_in
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.directions import LOST, WAYS, Legend, Reading, counts_others, ways_beside, ways_in
from esdcheck.esd.drafting.grammar import LOOSE
from esdcheck.esd.drafting.lexicon import has_words, spans, words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.statements import Statement
from esdcheck.esd.drafting.zones import WrittenZone, Zone, Zones
from esdcheck.quantities import Measure

_LONE_DASH = re.compile(r"(?:^|(?<=[/+:] )|(?<=[/+(]))-(?= ?(?:[/+;)]|$))")


class Count(NamedTuple):
    zone: Zone | None
    """None where it has one that cannot be placed."""
    statement: Statement


class _Cell(NamedTuple):
    """What a cell or a sentence gives for one zone."""

    zone: Zone | None
    name: str
    """The label that says what it counts."""
    gaps: list[str]
    """The words before, between and after its figures."""
    figures: list[Statement]


class Counts:
    def __init__(self, statements: Sequence[Statement], zones: Zones, language: Language | None) -> None:
        self._zones, self._language, self._legend = zones, language, Legend(statements)
        self._passages: dict[int, list[Statement]] = {}
        for statement in statements:
            if statement.case and not (statement.passage.is_header or statement.passage.is_title):
                self._passages.setdefault(id(statement.passage), []).append(statement)

    def by_case(self) -> dict[CaseName, list[Count]]:
        """A table in unknown words is read only for a case that has no other."""
        counts, tables = defaultdict[CaseName, list[Count]](list), dict[tuple[object, CaseName], list[_Cell]]()
        for statements in self._passages.values():
            for case, first in {it.case: it for it in reversed(statements) if it.case}.items():
                if not (table := first.passage.table) or _is_told(first.passage):
                    counts[case] += self._of_sentence(first, statements)
                elif first.key in (LOST, *WAYS, LOOSE) or _may_be_of_losses(first.passage):
                    tables.setdefault((table, case), []).extend(self._cells(first, statements))
        for (_, case), cells in tables.items():
            worded = [cell for cell in cells if _may_be_of_losses(cell.figures[0].passage)]
            counts[case] += self._of_table(worded) if any(cell.zone for cell in worded) else ()
        for (_, case), cells in tables.items():
            counts[case] = counts[case] or _by_their_shape(cells)
        return {case: own for case, own in counts.items() if own}

    def _of_table(self, cells: list[_Cell]) -> Iterator[Count]:
        if not any(ways_in(cell.name) for cell in cells):
            cells = list(map(_with_way_beside, cells))
        passage = cells[0].figures[0].passage
        readings = self._legend.of_labels([cell.name for cell in cells], passage)
        for cell in cells:
            yield from self._read(cell, readings[cell.name]) if cell.name in readings else ()

    def _cells(self, first: Statement, statements: list[Statement]) -> Iterator[_Cell]:
        passage, case = first.passage, first.case
        ranges = self._zones.spans_in(passage.text, " ".join(passage.labels), case)
        figures = self._figures(first, statements, ranges)
        if not figures:
            return
        stub = " ".join(text for _, text in passage.row[:3] if re.search("[a-z]", text) and len(text) < 80)
        head, gaps = _plain(passage.head or " ".join(passage.labels[:1])), _gaps(passage.text, figures)
        if ranges:
            name = head if has_words("{lost}|{right_way}|{wrong_way}", head) else _plain(f"{stub} {head}")
            yield from _parted(passage.text, name, ranges, figures)
        elif zone := self._zones.of_row(passage, case):
            yield _Cell(zone, head, gaps, figures)
        elif zone := self._zones.of_column(passage, case):
            yield _Cell(zone, _plain(stub), gaps, figures)
        elif not has_words("{total}|all|tou(?:te)?s", head, stub):
            zone = self._zones.of_table(passage, case)
            yield from (_Cell(zone, _plain(name), gaps, figures) for name in (head, stub) if ways_in(name))

    def _of_sentence(self, first: Statement, statements: list[Statement]) -> Iterator[Count]:
        passage, case = first.passage, first.case
        taken = {_start(it) for it in statements if it.mention and it.key in (LOST, *WAYS)}
        if not has_words("{lost}", *(passage.around if taken else (passage.text, *passage.frames))):
            return
        text, label = passage.text, "zone" * has_words("{zone}", passage.text, *passage.frames)
        framing = (WrittenZone(0, 0, span.zone) for it in passage.frames for span in self._zones.spans_in(it, "", case))
        ranges = self._zones.spans_in(text, label, case) or list(framing)[:1]
        for cell in _parted(text, text, ranges, self._figures(first, statements, ranges)) if ranges else ():
            # A story has other figures than its losses.
            own = cell.figures
            is_nil = len(own) == 1 and not own[0].measure.magnitude
            if is_nil or ways_in(text if own[1:] else "@".join(cell.gaps)) or taken & {*map(_start, own)}:
                yield from self._read(cell, Reading(LOST))

    def _read(self, cell: _Cell, by_label: Reading) -> Iterator[Count]:
        figures = cell.figures
        readings = ways_beside(cell.gaps) or [by_label]
        if len(readings) != len(figures):
            numbers = [it.measure.magnitude for it in figures]
            readings = self._legend.of_figures(numbers, ("@".join(cell.gaps), cell.name), figures[0].passage)
        for figure, (key, is_sure) in zip(figures, readings, strict=True):
            yield Count(cell.zone, figure.giving(key, is_sure=is_sure))

    def _figures(self, first: Statement, statements: list[Statement], ranges: list[WrittenZone]) -> list[Statement]:
        """Read afresh, as the unit of a table's zones is not that of its counts."""
        passage, text = first.passage, _LONE_DASH.sub("0", first.passage.text)
        amounts = {start: Amount(start, end, "people", 0) for start, end in spans("{no_loss}", text)}
        for span in ranges:
            text = text[: span.start] + "¤" * (span.end - span.start) + text[span.end :]
        # “7 parties vers le feu” are people, not parts.
        found = amounts_in(text.replace(" parties", " partis "), self._language)
        amounts |= {it.start: it for it in found if it.family in (BARE, "people")}
        owners = {(it.mention.amount.start, it.case) for it in statements if it.mention}
        starts = {start for start, _ in owners}
        return [
            Statement(LOST, Measure.of(it.magnitude), passage, first.case, first.is_ours, mention=mention)
            for start, it in sorted(amounts.items())
            if (start not in starts or (start, first.case) in owners)
            and not has_words("(?:{a_name}|{no_count})$", text[max(0, start - 20) : start])
            and not has_words("^ {not_lost}", text[it.end : it.end + 20])
            for mention in [Mention(passage, it, text[:start], text[it.end :], "", (it,))]
        ]


def _by_their_shape(cells: list[_Cell]) -> list[Count]:
    """Zones with one or two whole counts each, some of them nil. What they count, and which way, stays in doubt."""
    cells = [cell for cell in cells if not (counts_others(cell.name) or has_words("{other_count}", cell.name))]
    names, zones = list(dict.fromkeys(cell.name for cell in cells)), {cell.zone for cell in cells} - {None}
    numbers = [it.measure.magnitude for cell in cells for it in cell.figures]
    keys = dict(zip(names, WAYS, strict=True)) if len(names) == 2 and len(cells) > len(zones) else {}
    is_full = len(numbers) == len(cells) == len(zones) * (len(keys) or 1)
    if len(zones) < 2 or not is_full or 0 not in numbers or any(it % 1 for it in numbers):
        return []
    # Where nobody is counted, nobody is lost.
    busy = {cell.zone for cell in cells if cell.figures[0].measure.magnitude}
    return [Count(zone, it.giving(keys.get(name, LOST), is_sure=zone not in busy)) for zone, name, _, (it,) in cells]


def _parted(text: str, name: str, ranges: list[WrittenZone], figures: list[Statement]) -> Iterator[_Cell]:
    """Each zone with its counts. A text puts all its zones before their counts, or all after."""
    opening = max(text.rfind(sign, 0, ranges[0].start) for sign in ";:")
    counts_lead = any(opening < _start(it) < ranges[0].start for it in figures)
    cuts = [0 if counts_lead else ranges[0].start]
    for earlier, later in pairwise(ranges):
        clause = text.rfind(";", earlier.end, later.start)
        cuts.append(_cut(text, earlier.end, later.start) if counts_lead else clause if clause > 0 else later.start)
    own: list[Statement] = []
    for span, start, end in zip(ranges, cuts, [*cuts[1:], len(text)], strict=True):
        # “Nobody, neither here nor there” holds for both.
        nobody = [it for it in own if counts_lead and len(own) == 1 and not it.measure.magnitude]
        own = [it for it in figures if max(start, opening) <= _start(it) < end] or nobody
        yield from [_Cell(span.zone, name, _gaps(text[:end], own, start), own)] if own else ()


def _cut(text: str, start: int, end: int) -> int:
    """Where a zone's words end. What follows it in brackets, or after “of whom”, is still its own."""
    detail = words("[^(),;]{0,40}(?:\\([^()]*\\)|,? ?(?:{of_which}|:)(?:[^,;]*;|[^,;]*(?=,)))").match(text, start, end)
    return detail.end() if detail else start


def _gaps(text: str, figures: list[Statement], start: int = 0) -> list[str]:
    amounts = [figure.mention.amount for figure in figures if figure.mention]
    # A count's unit may hold its direction: “4 misdirected people”.
    starts = [start, *(amount.start + 1 for amount in amounts)]
    return [text[first:last] for first, last in zip(starts, [*(it.start for it in amounts), None], strict=True)]


def _start(figure: Statement) -> int:
    assert figure.mention
    return figure.mention.amount.start


def _plain(label: str) -> str:
    return words("{case}|{base_case}").sub("", label).strip(" ,:-()")


def _is_told(passage: Passage) -> bool:
    """Whether a cell holds sentences."""
    return passage.text.endswith(".") and has_words("{lost}", passage.text)


def _may_be_of_losses(passage: Passage) -> bool:
    stubs = (text for _, text in passage.row[:2])
    return has_words("{lost}|{right_way}|{wrong_way}", *passage.around, *stubs, *(head for head, _ in passage.row))


def _with_way_beside(cell: _Cell) -> _Cell:
    """A table whose labels name no direction may give each its own rows, or its own section."""
    passage = cell.figures[0].passage
    texts = (*(text for _, text in passage.row[:3]), *passage.frames[:1])
    way = next((it for it in texts if len(ways_in(it)) == 1 and not has_words("{of_which}|\\d\\d\\d", it)), "")
    return cell._replace(name=f"{cell.name} {way}".strip())
