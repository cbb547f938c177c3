"""The losses of self-evacuation: by zone and direction, and the totals that the report gives for them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE, CHAINAGE, POSITION, amounts_in, unit_in
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.lexicon import folded, has_words, words
from esdcheck.esd.drafting.portals import portal_named
from esdcheck.esd.drafting.positions import Survey
from esdcheck.esd.drafting.statements import Statement, agreed, loose
from esdcheck.quantities import Measure
from esdcheck.readers.documents import ReportTable

Zone = tuple[float, float]

_LONGEST_FORM = 6
_DIRECTIONS = ("~right_way", "~wrong_way")
_FROM, _TO = "^(?:de|du|from)\\b|début|start|from$", "^(?:à|au|to)\\b|fin|end|to$"
_LANDMARK = (
    r"(?:(?:is|es|ex|cp|ab) ?|{exit} (?:n° ?|no\.? )?)(?P<exit>\d\d?)(?![\d,.])|(?P<fire>{fire})"
    r"|(?P<portal>(?:tête|portail) (?:d'|de )?[a-z]+|[a-z]+ portal|l'entrée|la sortie|entrée|sortie|entrance)"
)
_NO_DIRECTION = f"{{total}}|all|^(?:{{lost}}|{{people}}|\\W|nombre|number|de|of)+$|{{zone}}|{_FROM}|{_TO}"
SUMMING_UP = "synthèse|bilan|enseignements|résultats|récapitul\\w*|results|findings|summary|synthesis|overview"
CONCLUDING = "conclusions?|résumé|executive summary"


class Losses:
    def __init__(self, statements: Sequence[Statement], survey: Survey, language: Language | None) -> None:
        self._survey, self._language = survey, language
        self._fires = [statement for statement in statements if statement.key == "fire.position"]
        self._zones: dict[CaseName, dict[Zone, list[Statement]]] = {}
        self.totals: list[Statement] = []
        """Of a case or, with none, of the whole study."""
        self._narrated: list[Statement] = []
        counts = [it for it in statements if it.key in ("~lost", *_DIRECTIONS) and it.mention]
        counts = _with_other_direction(counts, loose(statements, BARE, "people", "dash"))
        self.denials = [it for it in counts if it.key == "~lost" and not (it.case or it.measure.magnitude)]
        """“Nobody is lost”, said of no scenario in particular."""
        in_tables = {it.case for it in counts if it.passage.table and it.key in _DIRECTIONS}
        for statement in counts:
            zone = self._zone(statement) if statement.case else None
            if zone and statement.case and (statement.passage.table or statement.case not in in_tables):
                self._zones.setdefault(statement.case, {}).setdefault(zone, []).append(statement)
            elif statement.mention and statement.mention.amount.family == "dash":
                # Outside a zone's row, a dash may mean that nothing was worked out.
                continue
            elif not zone and statement.key == "~lost" and _is_total(statement):
                self.totals.append(statement)
            elif statement.case and statement.key == "~lost" and not statement.passage.table:
                self._narrated.append(statement)

    def statements(self) -> Iterator[Statement]:
        for zones in self._zones.values():
            for rank, (zone, counts) in enumerate(zones.items(), 1):
                key = f"declared.lost[{rank}]"
                yield counts[0].giving(f"{key}.from", self._survey.at(zone[0]))
                yield counts[0].giving(f"{key}.to", self._survey.at(zone[1]))
                for count in counts:
                    # A zone that loses nobody loses nobody either way.
                    ways = [count.key] if count.key != "~lost" else _DIRECTIONS * (count.measure.magnitude == 0)
                    yield from (count.giving(f"{key}.{way[1:]}") for way in ways)
                right, wrong, total = (agreed(counts, name, counts[0].case) for name in (*_DIRECTIONS, "~lost"))
                part = right or wrong
                if total and part and not (right and wrong) and _is_part_of(part, total):
                    rest = Measure.of(total.measure.magnitude - part.measure.magnitude)
                    yield total.giving(f"{key}.{'wrong_way' if right else 'right_way'}", rest)
        summed = list(filter(sums_up, self.totals))
        # Where no table counts a case's losses, they are those of its story, if that gives one count.
        counted = {*self._zones, *(total.case for total in summed)}
        narrated = [it for it in (*self.totals, *self._narrated) if it.case and it.case not in counted]
        for total in (*summed, *(it.giving(it.key, is_sure=not _is_a_part(it)) for it in narrated)):
            assert total.case
            yield replace(total, key=f"synthesis.lost.{total.case.name}", case=None)

    def tabled(self, case: CaseName) -> float | None:
        """The sum of the case's zones, where one table gives them all."""
        zones = list(self._zones.get(case, {}).values())
        sums = [self.sum_of(counts) for counts in zones]
        tables = {count.passage.table for counts in zones for count in counts}
        if None in sums or len(tables) != 1 or None in tables:
            return None
        return sum(filter(None, sums))

    @cached_property
    def counts(self) -> dict[CaseName, float]:
        """Each case's losses, by its table of zones or else by the synthesis."""
        summed = list(filter(sums_up, self.totals))
        stated = ((case, agreed(summed, "~lost", case)) for case in {total.case for total in summed})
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
        right, wrong, total = (agreed(counts, key, counts[0].case) for key in (*_DIRECTIONS, "~lost"))
        if right and wrong:
            return right.measure.magnitude + wrong.measure.magnitude
        return total.measure.magnitude if total else None

    def _zone(self, statement: Statement) -> Zone | None:
        mention, passage = statement.mention, statement.passage
        assert mention
        ends = [
            (head, text)
            for end in (_FROM, _TO)
            for head, text in passage.row
            if has_words(end, head) and not has_words("{lost}|{right_way}|{wrong_way}", head)
        ]
        if len(ends) == 2:
            xs = [x for head, text in ends for x in self._places(text, head, statement)[:1]]
            return (xs[0], xs[1]) if len(xs) == 2 else None
        if passage.table:
            texts = [*passage.row[:3], *(("", label) for label in passage.labels), *_zone_of_form(passage.table)]
        else:
            texts = [("", text) for text in (mention.own, mention.earlier[-160:], *passage.frames)]
        for head, text in texts:
            if len(xs := self._places(text, head, statement)) >= 2 and xs[-2] != xs[-1]:
                return (xs[0], xs[1]) if passage.table or text is not texts[1][1] else (xs[-2], xs[-1])
            if passage.table and len(xs) == 1 and has_words("^(?:{below}|{above}|avant|après|before|after)", text):
                is_before = has_words("^(?:{below}|avant|before)", text)
                return (0, xs[0]) if is_before else (xs[0], self._survey.length) if self._survey.length else None
            if passage.table and (zone := self._side_of_fire(text, statement)):
                return zone
        return None

    def _places(self, text: str, head: str, statement: Statement) -> list[float]:
        """Its positions or else, where it has fewer than two, its landmarks too."""
        is_zone_cell = has_words(f"{{zone}}|{_FROM}|{_TO}|où|where|lieu|location|position", head)
        amounts = [
            amount
            for amount in amounts_in(text, self._language, unit_in(head))
            if amount.family in (POSITION, CHAINAGE)
            or (amount.family == "length" and (amount.is_bound or is_zone_cell))
            or (amount.family == BARE and is_zone_cell and (amount.is_bound or amount.end - amount.start == len(text)))
        ]
        places = [(amount.start, self._survey.x_of(amount)) for amount in amounts]
        if len(places) < 2 and (statement.passage.table or has_words("entre|between", text)):
            start = 0 if statement.passage.table else next(words("entre|between").finditer(text)).end()
            found = words(_LANDMARK).finditer(text, start, start + 90)
            places = sorted(
                [*places, *((it.start(), self._landmark(it, statement)) for it in found)], key=lambda it: it[0]
            )
        return [] if any(x is None for _, x in places) else [x for _, x in places if x is not None]

    def _landmark(self, found: re.Match[str], statement: Statement) -> float | None:
        if found["exit"]:
            rank, exits = int(found["exit"]), self._survey.exits
            return exits[rank - 1] if 0 < rank <= len(exits) else None
        if found["portal"]:
            return self._survey.side_x(portal_named(found["portal"]) or found["portal"])
        fire = statement.case and agreed(self._fires, "fire.position", CaseName(statement.case.scenario))
        return fire.measure.magnitude if fire else None

    def _side_of_fire(self, text: str, statement: Statement) -> Zone | None:
        side = words("^(?:zone |en )?(?:(?P<up>amont|upstream)|aval|downstream)(?: (?:du|of the) {fire})?$").match(text)
        fire = side and statement.case and agreed(self._fires, "fire.position", CaseName(statement.case.scenario))
        if not (side and fire and self._survey.length):
            return None
        return (0, fire.measure.magnitude) if side["up"] else (fire.measure.magnitude, self._survey.length)


def _zone_of_form(table: ReportTable) -> list[tuple[str, str]]:
    """A form gives its one zone in a row of its own."""
    rows = [(folded(row[0].text), folded(row[1].text[:120])) for row in table.rows[:_LONGEST_FORM] if len(row) == 2]
    zones = [row for row in rows if has_words("^{zone}", row[0]) and not re.search(r"\d", row[0])]
    return zones if len(zones) == 1 else []


def _with_other_direction(counts: list[Statement], unlabelled: list[Statement]) -> list[Statement]:
    """Beside the one direction that a table names, its only other count is the other direction."""
    heads: dict[object, dict[str, set[str]]] = {}
    for statement in (*counts, *unlabelled):
        if statement.passage.table and statement.passage.head and not has_words("{case}", statement.passage.head):
            heads.setdefault(statement.passage.table, {}).setdefault(statement.key, set()).add(statement.passage.head)
    others: dict[tuple[object, str], str] = {}
    for table, by_key in heads.items():
        lacking = [way for way in _DIRECTIONS if way not in by_key]
        rest = [it for key in ("~lost", "~loose") for it in by_key.get(key, ()) if not has_words(_NO_DIRECTION, it)]
        named = [head for way in _DIRECTIONS for head in by_key.get(way, ())]
        if len(lacking) == len(rest) == 1 and not has_words("dont|of (?:which|whom)|including", *named):
            others[table, rest[0]] = lacking[0]
    return [
        it.giving(way) if (way := others.get((it.passage.table, it.passage.head))) else it
        for it in (*counts, *unlabelled)
        if it.key != "~loose" or (it.passage.table, it.passage.head) in others
    ]


def _is_part_of(part: Statement, total: Statement) -> bool:
    assert part.mention
    assert total.mention
    return has_words("dont|of (?:which|whom)|including", *part.mention.near) or has_words(
        "{total}", *total.mention.near
    )


def sums_up(total: Statement) -> bool:
    """Whether it stands in the study's synthesis: a table across the scenarios, or a section of that name."""
    passage = total.passage
    if total.case is None or (has_words(CONCLUDING, *passage.headings[:1]) and not passage.table):
        return False
    is_across = passage.table is not None and has_words("{case}", passage.text, *passage.labels)
    return is_across or (has_words(SUMMING_UP, *passage.headings[:1]) and not has_words("{case}", *passage.headings))


def _is_a_part(statement: Statement) -> bool:
    assert statement.mention
    return has_words("{a_part}", *statement.mention.near)


def _is_total(statement: Statement) -> bool:
    """A scenario's story also counts people here and there."""
    passage = statement.passage
    if _is_a_part(statement):
        return False
    if passage.table:
        return not any(has_words("{zone}", head) and not has_words("{total}", text) for head, text in passage.row)
    return has_words(f"{SUMMING_UP}|{CONCLUDING}", *passage.headings[:2]) or has_words(
        "total|bilan|en tout|in all", passage.text
    )
