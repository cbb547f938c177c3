"""Whether the rate of each triggering event is national or local, and the record behind a local one."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from esdcheck.esd.drafting.amounts import amounts_in
from esdcheck.esd.drafting.lexicon import has_words, spans, words
from esdcheck.esd.drafting.statements import Statement
from esdcheck.esd.drafting.triggers import pattern_of
from esdcheck.quantities import Measure

_HAZARDS, _VEHICLES = ("{fire}", "{breakdown}", "{collision}"), ("{light}", "{heavy}", "{bus}", "{dangerous}")
_SOURCES = ("national", "local")
_MOST_SENTENCES, _MOST_EVENTS, _A_SENTENCE = 100, 60, 250


class _Record(NamedTuple):
    """So many events in so many years."""

    events: float
    years: float
    start: int
    clause: str


def rate_sources(statements: Sequence[Statement]) -> Iterator[Statement]:
    rated = [it for it in statements if it.key.startswith("triggers[")]
    events = dict(list({_code(it): it.passage.labels[0] for it in rated}.items())[:_MOST_EVENTS])
    tabled = {_code(it): it for it in rated if it.key.endswith(".rate_source")}
    for code, cell in tabled.items():
        for record in _records(cell.passage.text) if cell.value == "local" else ():
            yield from _local(code, record, cell)
    sentences = {(it.value, it.passage.text): it for it in statements if it.key == "~rate_source" and it.is_sure}
    said = [replace(it, case=None) for it in sentences.values()][:_MOST_SENTENCES]
    local = {code for code, it in tabled.items() if it.value == "local"}
    possible = {code: event for code, event in events.items() if code in local or code not in tabled}
    is_known = True
    for statement in (it for it in said if it.value == "record"):
        for record in _records(statement.passage.text, statement.passage.previous):
            event = _event_of(record.clause, possible)
            is_local = event in tabled or _is_kept(record, statement, said)
            if is_local and event:
                local.add(event)
                yield from _local(event, record, statement)
            elif is_local:
                is_known = False
    # A table that marks its national rates has marked them all.
    national = [it for it in said if it.value == "national" and tabled.keys() <= local]
    national = [it for it in national if not has_words("préf[éè]r\\w*|prefer\\w*", it.passage.text)]
    if local or any(
        it.value == "local" or has_words("{the_rest}", it.passage.text) for it in said if it.value in _SOURCES
    ):
        national = [it for it in national if local and is_known and has_words("{the_rest}", it.passage.text)]
    for code in (code for code, event in events.items() if code not in {*tabled, *local} and _kinds(event)):
        yield from (it.giving(f"triggers[{code}].rate_source") for it in national[:1])


def _code(statement: Statement) -> str:
    return statement.key.removeprefix("triggers[").partition("]")[0]


def _local(code: str, record: _Record, source: Statement) -> Iterator[Statement]:
    yield source.giving(f"triggers[{code}].rate_source", "local")
    yield source.giving(f"triggers[{code}].rate_events", Measure.of(record.events))
    yield source.giving(f"triggers[{code}].rate_period", Measure.of(record.years, "year"))


def _records(text: str, previous: str = "") -> Iterator[_Record]:
    """A count goes with the period that follows it, or else with the one before. Its clause ends with that period."""
    periods = _periods(text) or [(0, years) for _, years in _periods(previous)[-1:]]
    text = words("(?:une?|a single)(?: seule?)?(?= {recorded})").sub(lambda one: "1".rjust(len(one[0])), text)
    # “One fire in three years” is no share.
    figures = amounts_in(words("{period}").sub(lambda period: "_" * len(period[0]), text), None)
    counts = [it for it in figures if it.family == "number" and not it.magnitude % 1]
    counts = [it for it in counts if has_words("^ {count_goes_on}", text[it.end :])]
    start = 0
    for count, following in zip(counts, [*(it.start for it in counts[1:]), len(text)], strict=False) if periods else ():
        end, years = next((it for it in periods if it[0] > count.end), periods[-1])
        end = end if count.end < end <= following else following
        yield _Record(count.magnitude, years, count.start, text[start:end])
        start = end


def _periods(text: str) -> list[tuple[int, float]]:
    """Where each ends, and its years."""
    # “Neuf” is a number only before a unit.
    found = ((period.end(), f"{period['years']} h") for period in words("{period}").finditer(text))
    return [(end, years.magnitude) for end, written in found for years in amounts_in(written, None)]


def _is_kept(record: _Record, statement: Statement, said: Sequence[Statement]) -> bool:
    """The next words on the source decide, or else the last before, or else those of the sentences around."""
    text, previous = statement.passage.text, statement.passage.previous[-_A_SENTENCE:]
    following = next((it.passage.text for it in said if it.passage.previous.endswith(text)), "")
    marks = words("(?P<national>{national_rate}|{too_few})|(?P<local>{local_rate}|{but_for})")
    before = previous * (not has_words("{too_few}", following)) + " " + text[: record.start]
    found = (*marks.finditer(text, record.start), *reversed(list(marks.finditer(before))), *marks.finditer(following))
    is_about_rates = has_words("{rate_word}|{local_rate}|fréquences?|frequenc\\w+", before, text, following)
    return is_about_rates and bool(found) and found[0].lastgroup == "local"


def _event_of(clause: str, events: Mapping[str, str]) -> str | None:
    """The one whose code the clause gives, or else the one of its hazard that has most of its words."""
    fitting = [code for code in events if has_words(pattern_of(code), clause)]
    if not fitting:
        kinds, vehicles = _kinds(clause), _kinds(clause, _VEHICLES)
        alike = {code: event for code, event in events.items() if kinds & _kinds(event)}
        alike = {code: it for code, it in alike.items() if not vehicles or vehicles >= _kinds(it, _VEHICLES)}
        shared = {code: len(_stems(clause) & _stems(event)) for code, event in alike.items()}
        fitting = [code for code in shared if shared[code] == max(shared.values())]
    return fitting[0] if len(fitting) == 1 else None


def _kinds(text: str, patterns: Sequence[str] = _HAZARDS) -> set[str]:
    return {pattern for pattern in patterns if spans(pattern, text)}


def _stems(text: str) -> set[str]:
    """Of the words that say more than the hazard and the vehicle."""
    rest = words("|".join((*_HAZARDS, *_VEHICLES))).sub("", text)
    return {*re.findall(r"\b((?:non[ -])?[a-z]{5,20}?)e?s?\b", rest), *_kinds(text, _VEHICLES)}
