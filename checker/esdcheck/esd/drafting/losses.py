"""The losses of self-evacuation: by zone and direction, and the totals that the report gives for them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.counts import Count, Counts
from esdcheck.esd.drafting.directions import LOST, WAYS, counts_others
from esdcheck.esd.drafting.grammar import LOOSE
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.positions import Survey
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.esd.drafting.zones import Zone, Zones
from esdcheck.quantities import Measure
from esdcheck.readers.documents import ReportTable

_ByZone = dict[Zone, list[Statement]]


class Losses:
    def __init__(self, statements: Sequence[Statement], survey: Survey, language: Language | None) -> None:
        self._survey = survey
        by_case = Counts(statements, Zones(statements, survey, language), language).by_case()
        self._beside_zones: list[Statement] = []
        self._zones: dict[CaseName, _ByZone] = {}
        for case, counts in by_case.items():
            in_all = {id(it): it.statement for it in _case_total(counts)}
            self._beside_zones += in_all.values()
            if zones := _by_zone([it for it in counts if id(it) not in in_all]):
                self._zones[case] = zones if survey.is_sure else {it: [*map(_in_doubt, zones[it])] for it in zones}
        self._partly_read = {case for case, counts in by_case.items() if any(it.zone is None for it in counts)}
        zoned = {_place(it.statement) for counts in by_case.values() for it in counts}
        stated = [it for it in statements if it.key == LOST and it.mention and not _is_a_number(it)]
        self.denials = [it for it in stated if not (it.case or it.measure.magnitude)]
        """“Nobody is lost”, said of no scenario in particular."""
        # Outside a zone's row, a dash may mean that nothing was worked out.
        stated = [it for it in stated if it.mention and it.mention.amount.family != "dash" and _place(it) not in zoned]
        self.totals = list(filter(_is_total, (*stated, *self._known_by_sums(statements))))
        """Of a case or, with none, of the whole study."""
        self._narrated = [it for it in stated if it.case and not (it.passage.table or _is_total(it))]

    def statements(self) -> Iterator[Statement]:
        for zones in self._zones.values():
            for rank, (zone, counts) in enumerate(zones.items(), 1):
                key, surest = f"declared.lost[{rank}]", max(counts, key=lambda count: count.is_ours)
                for name, x in zip(("from", "to"), zone, strict=True):
                    yield replace(surest, key=f"{key}.{name}", value=self._survey.at(x), is_sure=surest.is_ours)
                yield from (count.giving(f"{key}.{count.key[1:]}") for count in _by_direction(counts))
        # Where no table counts a case's losses, they are those of its story, if that gives one count.
        summed = {total.case for total in self.synthesis}
        counted = {*self._zones, *summed}
        narrated = [it for it in (*self.totals, *self._narrated) if it.case and it.case not in counted]
        beside = [total for total in self._beside_zones if total.case not in summed and _sums_up(total)]
        for total in (*self.synthesis, *beside, *(it.giving(it.key, is_sure=not _is_a_part(it)) for it in narrated)):
            assert total.case
            yield replace(total, key=f"synthesis.lost.{total.case.name}", case=None)

    @cached_property
    def synthesis(self) -> list[Statement]:
        """Its tables outweigh its sentences, which count only if they are plain, or borne out by the zones."""
        cells = [total for total in self.totals if total.passage.table and _sums_up(total)]
        in_tables = {total.case for total in cells if total.is_sure}
        return cells + [
            total.giving(LOST, is_sure=is_plain(total) or self.tabled(total.case) in (None, total.measure.magnitude))
            for total in self.totals
            if total.case and total.case not in in_tables and not total.passage.table
            if _sums_up(total) or (_is_in_synthesis(total) and self.tabled(total.case) == total.measure.magnitude)
        ]

    def _known_by_sums(self, statements: Sequence[Statement]) -> Iterator[Statement]:
        """In whatever words, a line of a table across the scenarios gives their losses if it gives their sums."""
        lines: dict[object, list[Statement]] = {}
        for it in statements:
            if it.passage.table and it.case in self._zones and it.key in (LOOSE, "declared.people"):
                is_count = it.mention and it.mention.amount.family in (BARE, "people") and it.passage.labels
                lines.setdefault((it.passage.table, it.passage.labels[:1]), []).extend([it] if is_count else [])
        for line in lines.values():
            fit = [it.measure.magnitude for it in line if it.case and self.tabled(it.case) == it.measure.magnitude]
            if len({it.case for it in line}) == len(line) <= len(fit) + 1 and len(fit) > 1 and any(fit):
                yield from (replace(it, key=LOST, is_sure=it.is_ours) for it in line)

    def tabled(self, case: CaseName) -> float | None:
        """The sum of the case's zones, where one table gives them all."""
        zones = list(self._zones.get(case, {}).values())
        sums = [self.sum_of(counts) for counts in zones]
        tables = {count.passage.table for counts in zones for count in counts}
        if None in sums or len(tables) != 1 or None in tables or case in self._partly_read:
            return None
        return sum(filter(None, sums))

    @cached_property
    def counts(self) -> dict[CaseName, float]:
        """Each case's losses, by its table of zones or else by the synthesis."""
        stated = ((case, agreed(self.synthesis, LOST, case)) for case in {total.case for total in self.synthesis})
        by_zone = ((case, self.tabled(case)) for case in self._zones)
        counts = {case: total.measure.magnitude for case, total in stated if case and total}
        return counts | {case: count for case, count in by_zone if count is not None}

    @cached_property
    def tables(self) -> set[ReportTable]:
        return {table for counts in self.rows() if (table := counts[0].passage.table)}

    def rows(self) -> Iterator[list[Statement]]:
        return (counts for zones in self._zones.values() for counts in zones.values())

    @staticmethod
    def sum_of(counts: Sequence[Statement]) -> float | None:
        right, wrong, total = (agreed(counts, key, counts[0].case) for key in (*WAYS, LOST))
        if right and wrong:
            return right.measure.magnitude + wrong.measure.magnitude
        return total.measure.magnitude if total else None


def _by_zone(counts: Sequence[Count]) -> _ByZone:
    """A case's tables of directions, or else all that it has. Zones that overlap were misread."""
    sources: dict[ReportTable | None, _ByZone] = {}
    for zone, statement in counts:
        if zone:
            sources.setdefault(statement.passage.table, {}).setdefault(zone, []).append(statement)
    directed = {it.passage.table for zone, it in counts if zone and it.key in WAYS} - {None}
    zones: _ByZone = {}
    for source in (_without_sums(own) for table, own in sources.items() if table in directed or not directed):
        is_misread = _overlap([*{*zones, *source}]) or _disagree(list(source.values()))
        for zone, own in source.items():
            zones.setdefault(zone, []).extend(map(_in_doubt, own) if is_misread else own)
    return zones


def _in_doubt(count: Statement) -> Statement:
    return replace(count, is_sure=False, is_ours=False)


def _without_sums(zones: _ByZone) -> _ByZone:
    """A line for the whole tube is no zone."""
    whole = (min(start for start, _ in zones), max(end for _, end in zones))
    return {zone: counts for zone, counts in zones.items() if zone != whole or len(zones) < 3}


def _case_total(counts: Sequence[Count]) -> list[Count]:
    """A table may set the case's total beside one of its zones, or beside each."""
    totals = [it for it in counts if it.zone and it.statement.key == LOST and it.statement.passage.table]
    ways = [it.statement for it in counts if it.statement.key in WAYS]
    stated, in_all = {it.statement.measure.magnitude for it in totals}, sum(it.measure.magnitude for it in ways)
    is_one = len(stated) == 1 and (stated == {in_all} or (len(totals) > 1 and 0 < in_all < len(totals) * max(stated)))
    return totals if is_one and len({it.key for it in ways}) == 2 else []


def _overlap(zones: list[Zone]) -> bool:
    return any(later[0] < earlier[1] for earlier, later in pairwise(sorted(zones)))


def _disagree(rows: Sequence[Sequence[Statement]]) -> bool:
    """One total that is not the sum of its row is the report's slip. If most are not, the slip is ours."""
    totals = [(agreed(counts, LOST, counts[0].case), Losses.sum_of(counts)) for counts in rows]
    pairs = [(total.measure.magnitude, parts) for total, parts in totals if total and parts is not None]
    return sum(bool(round(total - parts)) for total, parts in pairs) > max(1, sum(map(any, pairs)) / 2)


def _by_direction(counts: Sequence[Statement]) -> Iterator[Statement]:
    ways = [count for count in counts if count.key in WAYS]
    # Two equal counts need no order.
    are_alike = len(ways) == 2 and ways[0].value == ways[1].value and ways[0].key != ways[1].key
    yield from (replace(count, is_sure=count.is_ours) if are_alike else count for count in ways)
    right, wrong, total = (agreed(counts, name, counts[0].case) for name in (*WAYS, LOST))
    if total and not total.measure.magnitude:
        yield from map(total.giving, WAYS)
    elif total and (part := right or wrong) and not (right and wrong):
        rest = total.measure.magnitude - part.measure.magnitude
        is_sure = rest >= 0 and (not part.measure.magnitude or _is_part_of(part, total))
        yield total.giving(WAYS[part is right], Measure.of(abs(rest)), is_sure=is_sure)


def _is_part_of(part: Statement, total: Statement) -> bool:
    assert part.mention
    assert total.mention
    is_among = has_words("{of_which}", *part.mention.near, *part.passage.frames)
    return is_among or has_words("{total}", *total.mention.near)


def _place(count: Statement) -> tuple[int, int]:
    assert count.mention
    return id(count.passage), count.mention.amount.start


def _sums_up(total: Statement) -> bool:
    """Whether it stands in the study's synthesis: a table across the scenarios, or a section of that name."""
    passage = total.passage
    if total.case is None or (has_words("{concluding}", *passage.headings[:1]) and not passage.table):
        return False
    is_across = passage.table is not None and has_words("{case}", passage.text, *passage.labels)
    return is_across or _is_in_synthesis(total)


def _is_in_synthesis(total: Statement) -> bool:
    headings = total.passage.headings
    return has_words("{summing_up}", *headings[:1]) and not has_words("{case}", *headings)


def is_plain(total: Statement) -> bool:
    """Whether its own words say whose it is, and what."""
    assert total.mention
    return total.is_sure and has_words("{case}", total.mention.own) and has_words("{lost}", total.mention.own)


def _is_a_number(statement: Statement) -> bool:
    """That of a chapter, a table or a zone."""
    assert statement.mention
    return statement.passage.is_title or has_words("{no_count}@|^@\\W{1,3}{summing_up}", statement.mention.own)


def _is_a_part(statement: Statement) -> bool:
    assert statement.mention
    return has_words("{a_part}", *statement.mention.near)


def _is_total(statement: Statement) -> bool:
    """A scenario's story also counts people here and there."""
    passage = statement.passage
    if _is_a_part(statement):
        return False
    if passage.table:
        is_of_a_zone = any(
            has_words("{zone}(?!{by_severity})", head) and not has_words("{total}", it) for head, it in passage.row
        )
        return not (is_of_a_zone or any(map(counts_others, passage.labels[:1])))
    return has_words("{summing_up}|{concluding}", *passage.headings[:2]) or has_words(
        "total|bilan|en tout|in all", passage.text
    )
