"""Where a report gives an id to something that may be a scenario or a sensitivity case, and which of them are."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import takewhile
from typing import NamedTuple

from esdcheck.esd.drafting.lexicon import folded, has_words
from esdcheck.readers.documents import Block, ReportCell, ReportTable, Role

_SUFFIX = r"(?:[-. ]?(?:bis|ter)|[a-z]|[-/][A-Za-z]{1,8}\d?|\.[A-Za-z]|[-.]\d|['’′](?!\w))?"
_CODE = rf"(?:[A-Z][A-Za-z]{{0,3}}|v)[-._]?\d{{1,2}}{_SUFFIX}|S[Cc]? \d{{1,2}}"
_ROMAN = r"(?:I[IV]I?|VI{0,3}|I(?= ?[-–:.](?! ?\d)|$| bis))(?: (?:bis|ter))?"
_LETTER_SUFFIX = r"(?:[- ]?(?:bis|ter)|-[a-zé]{1,8}\d?|['’′](?!\w))?"
_LETTERS = r"[A-Z]{1,5}(?:-[A-Z\d]{1,5}){1,2}|[A-Z]{3,5}(?= ?[-–—:·(]|$)"
_ID = rf"(?:{_CODE}|\d{{1,2}}{_SUFFIX}|{_ROMAN}|{_LETTERS}|[A-H]{_LETTER_SUFFIX})(?![\w,.]?\d|[\w'’])"
_NUMBERING = r"(?:[-•–—] )?(?:(?:\d+|[IVX]+(?=\.)|[A-Z](?=\.))(?:\.\d+)*[.)]? +(?:[-–—/] )?)?+"
_WORD = r"(?P<word>[^\W\d]{2,14}\.?)(?: (?:de |d['’])[^\W\d]{4,12})? (?:(?i:n°|no\.?|#) ?)?"
_TITLE = re.compile(rf"{_NUMBERING}(?:{_WORD})??(?P<id>{_ID})(?= ?[-–—:(.·|/]| [A-ZÀ-Ý(]|(?<=[A-Z]\d)[ ,]|$)")
_BRACKETED = re.compile(rf"[-•–—] [^():]{{3,40}}\((?P<word>)(?P<id>{_CODE})(?=\) ?:)")
CELL = re.compile(rf"(?:{_WORD}|n° ?)??(?P<id>{_ID})(?= ?[-–—:(.·,»/]| [A-ZÀ-Ý(]|(?<=[A-Za-z]\d) |$)")
_NAMED = re.compile(rf"\b(?=(?:{_WORD})(?P<id>{_ID}))")
_MORE = re.compile(rf"(?:(?:, | et | and )(?:n° ?)?{_ID}(?! ?(?:m|s|min|MW|%)\b)){{1,12}}")
_PLAIN_ID = re.compile(r"[A-Za-z]*[-. ]?\d*")
_CONTEXT, _LONGEST_SECTION, _MOST_ROWS = 400, 12, 60


class Evidence(IntEnum):
    """That an id is a scenario's. The strongest that a report gives settles which its scenarios are."""

    NONE = 0
    MENTION = 1
    TABLE_OF_FIRES = 2
    SECTION = 3
    STATED = 4


class Title(NamedTuple):
    id: str
    word: str
    """What the report calls it, folded: “cas”, “fiche”, or nothing."""
    evidence: Evidence
    is_varied: bool
    context: str = ""
    """Where a sensitivity case would name its scenario."""
    series: object = None
    lead_in: str = ""
    """The paragraph before its table."""


def titles_in(parts: Sequence[Block | ReportTable]) -> list[Title]:
    titles = [
        title
        for rank, part in enumerate(parts)
        for title in (_in_table(part) if isinstance(part, ReportTable) else _in_block(part, parts, rank))
    ]
    titles = [it for it in titles if not has_words("^{acronym}$", it.id.lower())]
    # One heading alone proves nothing. Where most of a series tell of a fire, the others are scenarios too.
    headed = {(it.word, it.id): it for it in titles if it.series is Role.HEADING and not it.is_varied}
    sizes = Counter(word for word, _ in headed)
    telling = Counter(word for word, _ in {(it.word, it.id) for it in titles if it.evidence is Evidence.SECTION})

    def weighed(title: Title) -> Title:
        if title.series is not Role.HEADING or title.is_varied or title.evidence is Evidence.STATED:
            return title
        is_series = telling[title.word] >= max(2 - has_words("{case_word}|{fire}", title.word), sizes[title.word] / 2)
        is_one = is_series and (bool(title.word) or title.evidence is Evidence.SECTION)
        return title._replace(evidence=Evidence.SECTION if is_one else Evidence.NONE)

    return list(map(weighed, titles))


def is_of_variants(heading: str) -> bool:
    """A chapter of “results and sensitivity” holds the scenarios' own results too."""
    return has_words("{variant_section}", heading) and not has_words("{shared_with_variants}", heading)


def _in_block(block: Block, parts: Sequence[Block | ReportTable], rank: int) -> Iterator[Title]:
    is_heading = block.role is Role.HEADING
    is_varied = any(is_of_variants(folded(text)) for text in (*block.headings[-3:], block.lead_in))
    opening, named = _TITLE.match(block.text) or _BRACKETED.match(block.text), list(_NAMED.finditer(block.text))
    named = [it for it in named if has_words("^{case_word}$", folded(it["word"]))]
    is_an_item = opening and block.role is Role.ITEM and opening["id"].isalpha() and not opening["word"]
    if opening and not (_may_name_a_case(opening, is_heading) or (is_an_item and "MW" in block.text)):
        opening = None
    for found in (*filter(None, [opening]), *(it for it in named if not opening or it.end("id") > opening.end())):
        word, id, end = folded(found["word"] or ""), found["id"], found.end("id")
        is_title = is_heading and (found is opening or (not opening and found is named[0]))
        if not is_heading and id.isdigit() and end == len(block.text):
            # A table of contents ends its lines with a page.
            continue
        section = _section(parts, rank) if is_title else ""
        following = section or " ".join(map(_text, parts[rank + 1 : rank + 2]))
        around = (block.text[end:], block.text[: found.start()][-200:], *reversed(block.headings), following)
        context = " ".join(text[:_CONTEXT] for text in around)
        if _is_a_scenario(word, id):
            evidence = Evidence.STATED if is_title else Evidence.MENTION
            yield Title(id, word, evidence, is_varied, context)
            more = _MORE.match(block.text, end)
            yield from (Title(it, word, Evidence.MENTION, is_varied) for it in re.findall(_ID, more[0] if more else ""))
            continue
        tells = has_words("{burning}|{mishap}", word, folded(block.text[end:])) or has_words(
            "mw|{detection}", folded(section)
        )
        is_variant = is_varied or has_words("{variant}|tests?", folded(block.text[max(0, found.start() - 80) : end]))
        if is_title:
            evidence = Evidence.SECTION if tells and not is_variant else Evidence.NONE
            yield Title(id, word, evidence, is_variant, context, Role.HEADING)
        elif found is opening and not is_variant and _lists_a_fire(block, end):
            yield Title(id, word, Evidence.TABLE_OF_FIRES, is_variant, context, block.headings)
        else:
            yield Title(id, word, Evidence.NONE, is_variant, context)


def _lists_a_fire(block: Block, end: int) -> bool:
    """An item such as “F1: a lorry, 30 MW”. Triggering events are listed in the same way, with their frequency."""
    text, around = folded(block.text[end : end + _CONTEXT]), map(folded, (*block.headings[-1:], block.lead_in))
    is_a_fire = has_words("mw", text) or (has_words("{burning}", text) and has_words("{scenario}", *around))
    return is_a_fire and not has_words("{rate_header}|{yearly_header}", text)


def _may_name_a_case(opening: re.Match[str], is_heading: bool) -> bool:
    word = folded(opening["word"] or "")
    if not word:
        return bool(re.fullmatch(rf"{_CODE}|{_LETTERS}(?<=[-\d].)|[A-Z]+-[A-Z\d-]+", opening["id"]))
    is_of_a_fire = has_words("{burning}", folded(opening.string[opening.end() :]))
    others = "{zone}|{division}" + ("|fig\\w*|tabl\\w*|annex\\w*|chap\\w*" if is_of_a_fire else "|{reference}")
    return has_words("^{case_word}$", word) or (is_heading and not has_words(others, word))


def _is_a_scenario(word: str, id: str) -> bool:
    """“Scénario 3 bis” is likelier a sensitivity case."""
    is_called_so = has_words("^{scenario}$", word) or bool(not word and re.match(r"S[Cc]?[- ]?\d", id))
    return is_called_so and bool(_PLAIN_ID.fullmatch(id) or re.fullmatch(_LETTERS, id)) and not id.endswith("bis")


def _in_table(table: ReportTable) -> Iterator[Title]:
    caption, rows = folded(table.caption), table.rows[:_MOST_ROWS]
    if has_words("{elsewhere}", caption) or has_words("{former_study}", caption[:60]):
        return
    is_varied = any(map(is_of_variants, (caption, *map(folded, table.headings[-3:]))))
    whole = folded(_text(table, 10 * _CONTEXT))
    is_of_others = has_words("{rate_header}|{yearly_header}|véh\\w* ?/ ?h|[vp]l ?/ ?h", whole[:_CONTEXT])
    has_fires = has_words("mw", whole) and not is_of_others
    for series, (head, cells) in enumerate(_lines(table, rows)):
        lists_cases = has_words("^{case_header}$", head)
        for cell, beside in cells:
            found = CELL.match(cell.text)
            if not found or (found["word"] and not has_words("^{case_word}$", folded(found["word"]))):
                continue
            word, id = folded(found["word"] or "") or head.partition(" ")[0] * lists_cases, found["id"]
            if id.isdigit() and not (word or (not series and has_words("^{rank_header}$", head))):
                continue
            others = (it.text[:120] for it in beside if it is not cell)
            text = " ".join((cell.text[found.end() :], *others, table.caption, rows[0][0].text))[:_CONTEXT]
            is_variant = is_varied or has_words("{variant}|^tests?|^var\\.", word, folded(text) * (not has_fires))
            if _is_a_scenario(word, id) and (word or not is_of_others):
                evidence = Evidence.STATED
            else:
                is_listed = has_fires and not is_variant and (series != 1 or lists_cases) and not id.isdigit()
                is_named = Evidence.MENTION if word and not is_variant else Evidence.NONE
                evidence = Evidence.TABLE_OF_FIRES if is_listed or (has_fires and word) else is_named
            yield Title(id, word, evidence, is_variant, text, (table, series), table.lead_in[-_CONTEXT:])
    for found in (it for it in _NAMED.finditer(table.caption) if has_words("^{case_word}$", folded(it["word"]))):
        word = folded(found["word"])
        evidence = Evidence.STATED if _is_a_scenario(word, found["id"]) else Evidence.NONE
        yield Title(found["id"], word, evidence, is_varied or has_words("{variant}|test", word), table.caption)


def _lines(
    table: ReportTable, rows: Sequence[Sequence[ReportCell]]
) -> Iterator[tuple[str, Sequence[tuple[ReportCell, Sequence[ReportCell]]]]]:
    """The first two columns and the header rows: the head of each, and its cells with those that they stand for."""
    for column in range(min(2, len(rows[0]))):
        yield folded(" ".join(table.heads(column)[-1:])), [(row[column], row) for row in rows[table.header_rows :]]
    # The corner heads the first column if that holds ids, and then says nothing of the header.
    is_down = any(CELL.match(row[0].text) for row in rows[table.header_rows :][:2])
    for row in rows[: table.header_rows]:
        yield folded(row[0].text) * (not is_down), [(row[at], [it[at] for it in rows]) for at in range(1, len(row))]


def _section(parts: Sequence[Block | ReportTable], rank: int) -> str:
    trail = parts[rank].headings
    under = takewhile(lambda it: it.headings[: len(trail)] == trail, parts[rank + 1 : rank + _LONGEST_SECTION])
    return " ".join(map(_text, under))


def _text(part: Block | ReportTable, most: int = 2 * _CONTEXT) -> str:
    if isinstance(part, Block):
        return part.text[:most]
    return " ".join(cell.text[:120] for row in part.rows[:_MOST_ROWS] for cell in row)[:most]
