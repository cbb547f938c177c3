"""The stretch of the tube that a count of losses is about."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE, CHAINAGE, POSITION, Amount, amounts_in
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.lexicon import folded, has_words, words
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.portals import Ruler, portal_named
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.readers.documents import ReportTable

Zone = tuple[float, float]
Cells = Sequence[tuple[str, str]]
"""Each after its label."""

_LONGEST_FORM, _MOST_CELLS, _SHORTEST_ZONE = 6, 12, 5
_LANDMARK = (
    "(?:{exit_code} ?|{exit} (?:n° ?|no\\.? )?)(?P<exit>\\d\\d?)(?!\\d|[,.]\\d)|(?P<fire>{fire})|(?P<portal>{a_portal})"
)
_CODE = "(?:{zone} (?:n° ?)?|^|(?=[zt]\\d))(?P<code>[a-z]{0,2}\\d\\d?|[a-h]|[ivx]{1,4})(?![\\d']|[,.+]\\d)"


class WrittenZone(NamedTuple):
    start: int
    end: int
    zone: Zone | None
    """None where its ends cannot be placed."""


class _End(NamedTuple):
    start: int
    end: int
    x: float | None
    is_bare: bool = False


class Zones:
    def __init__(self, statements: Sequence[Statement], survey: Ruler, language: Language | None) -> None:
        self._survey, self._language = survey, language
        self._fires: dict[str, list[Statement]] = {}
        for statement in statements:
            if statement.case and statement.key == "fire.position":
                self._fires.setdefault(statement.case.scenario, []).append(statement)
        self._with_figures = {(id(it.passage), it.case): it for it in statements if it.mention}.values()
        self._columns: dict[tuple[ReportTable, str], list[tuple[str, str]]] = {}
        for passage in {id(it.passage): it.passage for it in self._with_figures}.values():
            if passage.table and passage.head and passage.row:
                self._columns.setdefault((passage.table, passage.head), []).append((passage.row[0][1], passage.text))

    def spans_in(self, text: str, label: str, case: CaseName | None) -> list[WrittenZone]:
        """Each range that the text gives. They are sought from its end, as a zone's number may stand before one."""
        ends, spans = self._ends(text, label, case), list[WrittenZone]()
        while len(ends) > 1:
            last = ends.pop()
            if _is_range(ends[-1], last, text, label):
                first = ends.pop()
                spans.insert(0, WrittenZone(first.start, last.end, _between(first.x, last.x)))
        whole = _between(0, self._survey.length)
        return spans or [WrittenZone(*found.span(), whole) for found in words("{whole_tube}").finditer(text)]

    def of_row(self, passage: Passage, case: CaseName | None) -> Zone | None:
        """A cell that describes the scenario may hold a range too, such as that of its queue."""
        cells = (cell for cell in _own_group(passage) if not has_words("{not_a_zone}", cell[0]))
        return self._among([it for it in cells if it in passage.row[:2] or has_words("{zone_label}", it[0])], case)

    def of_table(self, passage: Passage, case: CaseName | None) -> Zone | None:
        """A form gives its one zone in a row of its own, and a section or a caption in its title."""
        assert passage.table
        rows = [[folded(it.text[:120]) for it in row] for row in passage.table.rows[:_LONGEST_FORM] if len(row) == 2]
        zones = [(label, text) for label, text in rows if has_words("^{zone}\\D*$", label) and not _counts(label)]
        return self._stated([*zones * (len(zones) == 1), *(("", it) for it in passage.frames[:1])], case)

    def of_column(self, passage: Passage, case: CaseName | None) -> Zone | None:
        """By its header, or by a row of limits."""
        assert passage.table
        corner = " ".join((*(head for head, _ in passage.row[:1]), *passage.frames, "zone"))
        above = self._columns.get((passage.table, passage.head), [])[:_MOST_CELLS]
        limits = [cell for cell in above if has_words("{zone_label}", cell[0]) and not _counts(cell[0])]
        return self._among([(corner, passage.head), *limits], case)

    def _among(self, cells: Cells, case: CaseName | None) -> Zone | None:
        return self._stated(cells, case) or next(filter(None, (self._named(*cell, case) for cell in cells)), None)

    def _stated(self, cells: Cells, case: CaseName | None) -> Zone | None:
        """By its ends, in one cell or in two."""
        for label, text in cells:
            figures = [end for end in self._figures(text, label) if not end.is_bare]
            if len(figures) == 2 and has_words("{zone_label}", label):
                return _between(figures[0].x, figures[1].x)
            if spans := self.spans_in(text, label, case):
                return spans[0].zone
        bounds = (
            [self._ends(text, label, case) for label, text in cells if has_words(bound, label) and not _counts(label)]
            for bound in ("{zone_start}", "{zone_end}")
        )
        xs = [ends[0][0].x for ends in bounds if ends and ends[0]]
        return _between(*xs) if len(xs) == 2 else None

    def _named(self, label: str, text: str, case: CaseName | None) -> Zone | None:
        """By its side of one place, or by a code that the report explains elsewhere."""
        if side := words("^(?:{zone} |pm |x )?(?:(?P<before>{zone_before})|{zone_after})").match(text):
            ends = self._ends(text, label, case)
            xs = [end.x for end in ends] or [self._fire(case)] * (side.end() == len(text))
            return _between(xs[0], 0 if side["before"] else self._survey.length) if len(xs) == 1 else None
        if not (case and has_words("{zone}", label, text) and (code := words(_CODE).match(text))):
            return None
        owners = (case, CaseName(case.scenario), None)
        zones = next(filter(None, (self._by_code.get((it, code["code"])) for it in owners)), set())
        return next(iter(zones)) if len(zones) == 1 else None

    @cached_property
    def _by_code(self) -> dict[tuple[CaseName | None, str], set[Zone]]:
        zones: dict[tuple[CaseName | None, str], set[Zone]] = {}
        for statement in self._with_figures:
            for name, zone in self._explained(statement.passage, statement.case):
                if zone and (codes := list(words(_CODE).finditer(name))):
                    zones.setdefault((statement.case, codes[-1]["code"]), set()).add(zone)
        return zones

    def _explained(self, passage: Passage, case: CaseName | None) -> Iterator[tuple[str, Zone | None]]:
        """Each zone of the passage, with the words that may name it."""
        text, start = passage.text, 0
        for span in self.spans_in(text, passage.head, case):
            yield from ((name, span.zone) for name in (text[start : span.start], passage.head))
            start = span.end
        if passage.row and has_words("{zone}", *passage.row[0]):
            yield passage.row[0][1], self._stated([(passage.head, text), *passage.row[1:_MOST_CELLS]], case)

    def _ends(self, text: str, label: str, case: CaseName | None) -> list[_End]:
        landmarks = [_End(*it.span(), self._landmark(it, case)) for it in words(_LANDMARK).finditer(text)]
        figures = (
            it for it in self._figures(text, label) if not any(start <= it.start < end for start, end, *_ in landmarks)
        )
        return sorted([*figures, *landmarks], key=lambda end: end.start)

    def _figures(self, text: str, label: str) -> list[_End]:
        return [
            _End(it.start, it.end, self._survey.x_of(_as_place(it, text, label)), it.family in (BARE, "year"))
            for it in amounts_in(text, self._language)
            if it.family in (POSITION, CHAINAGE, "length", BARE, "year")
        ]

    def _landmark(self, found: re.Match[str], case: CaseName | None) -> float | None:
        if found["exit"]:
            rank, exits = int(found["exit"]), self._survey.exits
            return exits[rank - 1] if 0 < rank <= len(exits) else None
        if found["portal"]:
            return self._survey.side_x(portal_named(found["portal"]) or found["portal"])
        return self._fire(case)

    def _fire(self, case: CaseName | None) -> float | None:
        fire = case and agreed(
            self._fires.get(case.scenario, [])[:_MOST_CELLS], "fire.position", CaseName(case.scenario)
        )
        return self._survey.x_of(fire.mention.amount) if fire and fire.mention else None


def _between(one: float | None, other: float | None) -> Zone | None:
    return None if one is None or other is None or one == other else (min(one, other), max(one, other))


def _counts(label: str) -> bool:
    return has_words("{lost}|{right_way}|{wrong_way}|^{people}|^{total}", label)


def _as_place(amount: Amount, text: str, label: str) -> Amount:
    """A bare number is in kilometres if it has three decimals, and is a mark if its label says so."""
    if amount.family not in (BARE, "year"):
        return amount
    written = text[amount.start : amount.end]
    is_in_km = has_words("pk|pr|kp|km", label, text)
    if amount.magnitude < 1000 and re.search(r"[.,]\d" if is_in_km else r"[.,]\d{3}", written):
        return replace(amount, family=CHAINAGE, magnitude=round(1000 * amount.magnitude, 3), unit="m")
    is_mark = amount.magnitude and (is_in_km or has_words("pm|ch|chainages?", label, text))
    return replace(amount, family=POSITION if is_mark else "length", unit="m")


def _is_range(first: _End, last: _End, text: str, label: str) -> bool:
    before, gap = text[max(0, first.start - 30) : first.start], text[first.end : last.start]
    is_bracketed = before.rstrip().endswith(("[", "]"))
    links = "{zone_link}" + "|[;,]" * is_bracketed + "|/" * (not before and not first.is_bare)
    links += "|et|and" * (has_words("(?:entre|between) {~2}$", before) or has_words("entre|between", label))
    if not has_words(f"^ ?(?:{links}) ?{{zone_filler}}$", gap):
        return False
    is_short = first.x is not None and last.x is not None and abs(last.x - first.x) < _SHORTEST_ZONE
    is_placed = is_bracketed or has_words("{zone_label}", label, before)
    return not (first.is_bare and last.is_bare) or (is_placed and not is_short)


def _own_group(passage: Passage) -> Cells:
    """Where a table repeats its columns, the cells of the group that this one is missing from."""
    names = [words("{case}").sub("", head).strip(" ,") for head, _ in passage.row]
    openers = [it for it in names if names.count(it) > 1 and has_words("{zone_label}", it) and not _counts(it)]
    starts = [rank for rank, name in enumerate(names) if name in openers[:1]]
    if not starts:
        return passage.row[:_LONGEST_FORM]
    groups = [passage.row[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    case = words("{case}").findall(passage.head)
    groups = [it for it in groups if passage.head not in dict(it)]
    groups = [it for it in groups if words("{case}").findall(it[0][0]) == case] or groups
    return groups[0] if len(groups) == 1 else ()
