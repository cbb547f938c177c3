"""The triggering events, from the table that rates them, and the one that each scenario stems from."""

import re
from collections.abc import Iterator, Sequence
from unicodedata import normalize

from esdcheck.base.errors import excerpt
from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE, amounts_in
from esdcheck.esd.drafting.cases import CaseNames
from esdcheck.esd.drafting.lexicon import folded, has_words, words
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.wording.prose import Quote
from esdcheck.quantities import Measure
from esdcheck.readers.documents import Block, ReportCell, ReportTable

_CODE = re.compile(
    r"(?:[A-Z]{1,3}[- .]?|[A-Za-z]{1,3}-?)\d\d?[a-z]?\b|(?<=\()\w\d?(?=\))"
    r"|(?:\d\d?[a-z]?|[A-Z]{1,3}(?:[a-z]|-[A-Z]{1,4})?|[a-z])(?=$| [-–—:] |[.)](?: |$))"
)
_LATE_CODE = re.compile(r"(?<=\()[A-Z]{1,3}-?\d\d?[a-z]?(?=\))")
_CLASSES = re.compile(
    r"(?:[^\W\d]{4,12}(?: [^\W\d]{4,12})? \()?(?P<frequency_class>[A-F](?![a-zà-ÿ'’]))? ?[-–/,]? ?"
    r"(?P<severity_class>I{1,3}|IV|V)?(?:$| ?[-–(),:]| [A-ZÀ-Ý][a-zà-ÿ])"
)
_VEHICLES = {"dangerous_goods": "{dangerous}", "bus": "{bus}", "heavy": "{heavy}", "light": "{light}|{van}"}
_RATES, _LONGEST_CELL = (1e-11, 1e-4), 200


def rated_in(
    table: ReportTable, following: Block | ReportTable | None, names: CaseNames, language: Language | None
) -> Iterator[tuple[str, str, Measure | str, Passage]]:
    """Each value with its event's code and its key. An event without a code is not drafted."""
    heads, rows = _by_event(table)
    if not has_words("{rating}", *heads[1:]) or has_words("^(?:{scenario}|class\\w*|fréquence|frequency)", heads[0]):
        return
    coded = [(found[0], row) for row in rows if (found := _code_in(row))]
    coded = [(code, row) for code, row in coded if not names.named_in(names.marked(code))]
    events = [folded(" ".join(cell.text[:_LONGEST_CELL] for cell in row[:3])) for _, row in coded]
    events = [words("{a_coach}").sub("autocar", event) for event in events]
    is_of_events = 2 * sum(has_words("{burning}|{mishap}", event) for event in events) > len(events)
    if not is_of_events or has_words("{former_study}", folded(table.caption)):
        return
    note = following.text[:_LONGEST_CELL] if isinstance(following, Block) else ""
    setting = [folded(text) for text in (table.caption, table.lead_in[-3 * _LONGEST_CELL :], note)]
    has_kept_rate = has_words("{rate_word} {~2}{ours}", *heads)
    # Whatever its header, a column gives the sources if one of its cells gives the national one.
    columns = ([folded(row[it].text[:_LONGEST_CELL]) for _, row in coded] for it in range(len(heads)))
    sourced = [has_words("{national_rate}|(?:^|{site_record} ){national_source}", *it) for it in columns]
    for (code, row), event in zip(coded, events, strict=True):
        for head, cell, is_sourced in zip(heads, row, sourced, strict=True):
            is_aside = has_kept_rate and has_words("{rate_word}", head) and not has_words("{ours}", head)
            quote = Quote(excerpt(f"{row[0].text} | {cell.text}", 300), cell.location)
            passage = Passage(folded(cell.text[:_LONGEST_CELL]), quote, (), labels=(event,))
            if cell is row[0]:
                yield from ((code, "vehicle", vehicle, passage) for vehicle in _vehicle(event))
            elif not is_aside and not has_words("{others}|{not_a_rating}", head):
                values: list[tuple[str, Measure | str]] = [*_classes(head, cell.text)]
                values += _figure(head, passage.text, setting, language)
                values += _source(passage.text) if is_sourced or has_words("{source_header}|{rate_word}", head) else ()
                yield from ((code, key, value, passage) for key, value in values)


def named_in(passage: Passage, codes: Sequence[str]) -> list[str]:
    """A code of only digits or letters counts after the word for an event. Of several under that word, the first."""
    is_a_stub = bool(codes and passage.row) and has_words("^{case}$", passage.text)
    # A class of frequency may have a scenario's letter.
    if codes and has_words("^(?:gravité |severity )?(?:i{1,3}|iv)$", passage.head, *(head for head, _ in passage.row)):
        return []
    cells = passage.row if is_a_stub else [(" ".join(passage.labels), passage.text)] * bool(codes)
    text = " | ".join(f"event {cell}" if has_words("^{event_word}", head) else cell for head, cell in cells)
    text = words("{stands_for} \\S+").sub("", text)
    places = {code: found.start() for code in codes if (found := words(pattern_of(code)).search(text))}
    return sorted(places, key=places.__getitem__)[: 1 if has_words("^{event_word}", *passage.labels) else None]


def pattern_of(code: str) -> str:
    opening = "{event_word} (?:n° ?|no\\.? )?" if code.isalpha() or code.isdigit() else "(?<![\\w-])"
    return opening + code.lower().replace(".", "\\.") + "(?![\\w+]|[.,]\\d)"


def _by_event(table: ReportTable) -> tuple[list[str], Sequence[Sequence[ReportCell]]]:
    """The heads, and a row for each event, even where the table gives it a column."""
    heads = [folded(" ".join(table.heads(column))[:_LONGEST_CELL]) for column in range(len(table.rows[0]))]
    stubs = [folded(row[0].text[:_LONGEST_CELL]) for row in table.rows]
    if has_words("{rating}", *heads[1:]):
        return heads, table.rows[table.header_rows :]
    return stubs, list(zip(*table.rows, strict=True))[1:]


def _code_in(row: Sequence[ReportCell]) -> re.Match[str] | None:
    """It opens the row, or else follows the event's name."""
    name, second = (cell.text[:_LONGEST_CELL] for cell in row[:2])
    return _CODE.match(name, name[:1] == "(") or _LATE_CODE.search(f"{name} ({second})")


def _vehicle(event: str) -> list[str]:
    """A lorry of dangerous goods is not counted among the lorries."""
    event = words("{without}{dangerous}").sub("", event)
    named = [vehicle for vehicle, pattern in _VEHICLES.items() if has_words(pattern, event)]
    return named[:1] if len(named) == 1 or named == ["dangerous_goods", "heavy"] else []


def _classes(head: str, written: str) -> Iterator[tuple[str, str]]:
    if has_words("{class_header}", head) and (found := _CLASSES.match(written)):
        yield from ((key, rank) for key, rank in found.groupdict().items() if rank)


def _source(text: str) -> Iterator[tuple[str, str]]:
    """Of two, the one that opens the cell."""
    text = words("{lacking_source}").sub("", text)
    named = [source for source in ("national", "local") if has_words(f"{{{source}_source}}", text)]
    yield from (("rate_source", it) for it in [it for it in named if has_words(f"^{{{it}_source}}", text)] or named)


def _figure(head: str, text: str, setting: Sequence[str], language: Language | None) -> Iterator[tuple[str, Measure]]:
    """The scale of a rate stands in its cell or its header, or else in the table's caption or the text around it."""
    text = re.sub(r"(?<=\de)\+| ?\*+$| \([^\d()][^()]*\)$", "", text)
    if unit := words("{for_each}(?:(?:{rate_scale} ?{~1})?{rate_header}|an|year|yr)$").search(text):
        head, text = unit[0], text[: unit.start()].strip()
    amounts = amounts_in(text, language)
    if len(amounts) != 1 or amounts[0].family != BARE or amounts[0].end - amounts[0].start != len(text):
        return
    magnitude = amounts[0].magnitude
    if has_words("{yearly_header}", head) and not has_words("{rate_header}", head):
        yield from [] if re.search(r"\d\d", head) else [("annual_frequency", Measure.of(magnitude, "1/year"))]
    elif has_words("{rate_header}|{rate_word}", head) and not has_words("{exposure}", head):
        scales = (it[0] for it in map(words("{for_each}{rate_scale} ?{~1}{rate_header}").search, setting) if it)
        scale = head if has_words("{rate_header}|{rate_scale}", head) else next(scales, "")
        if scale and _RATES[0] < (rate := float(f"{magnitude / 10 ** _power(scale):.4g}")) < _RATES[1]:
            yield "rate", Measure.of(rate, "1/veh.km")


def _power(scale: str) -> int:
    if not (per := words("{rate_scale}").search(scale)):
        return 0
    return int(normalize("NFKC", per["power"] or ("9" if per["billion"] else "8" if per["hundred"] else "6")))
