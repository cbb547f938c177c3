"""What a scenario takes from elsewhere: from another that it is said to be like, or from a table of standard fires."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import amounts_in, unit_in
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.statements import EVERY_SCENARIO, Statement, agreed, is_same
from esdcheck.quantities import Measure

_BORROWED = {"~like.fire": ("fire.peak", "fire.rise"), "~like.timeline": ("timeline.",)}
_MOST_FIRES = 60


def with_borrowed(statements: Sequence[Statement], language: Language | None) -> list[Statement]:
    """A scenario borrows only the keys of which it says nothing itself."""
    standard = [it for it in statements if _is_a_standard_rise(it)]
    by_case: dict[CaseName | None, list[Statement]] = {}
    for statement in (kept := [it for it in statements if not _is_a_standard_rise(it)]):
        by_case.setdefault(statement.case, []).append(statement)
    scenarios = {case.scenario: own for case, own in by_case.items() if case and not case.sensitivity}
    for scenario, own in scenarios.items():
        stated = {it.key for it in own}
        own += [it for it in _from_others(own, scenarios) if it.key not in stated]
        if not any(it.key == "fire.rise" for it in own):
            own += _from_standard(agreed(own, "fire.peak", CaseName(scenario)), standard[:_MOST_FIRES], language)
    known = set(map(id, kept))
    return [*kept, *(it for own in scenarios.values() for it in own if id(it) not in known)]


def _from_others(own: Sequence[Statement], scenarios: dict[str, list[Statement]]) -> Iterator[Statement]:
    for key, borrowed in _BORROWED.items():
        if own and (like := agreed(own, key, own[0].case)):
            theirs = scenarios.get(str(like.value), ())
            yield from (replace(it, case=like.case) for it in theirs if it.key.startswith(borrowed))


def _from_standard(peak: Statement | None, rises: Sequence[Statement], language: Language | None) -> list[Statement]:
    if peak is None:
        return []
    fitting = (it for it in rises if any(is_same(power, peak.value) for power in _powers(it, language)))
    return [replace(it, case=peak.case) for it in fitting]


def _is_a_standard_rise(statement: Statement) -> bool:
    is_general = statement.key == "fire.rise" and statement.case == EVERY_SCENARIO
    return is_general and not has_words("{all_scenarios}", statement.passage.text, *statement.passage.labels)


def _powers(rise: Statement, language: Language | None) -> list[Measure]:
    """Those that its own words or, without any, its row give."""
    assert rise.mention
    for texts in ([("", rise.mention.own)], rise.passage.row):
        amounts = (it for head, text in texts for it in amounts_in(text, language, unit_in(head)))
        if powers := [it.measure for it in amounts if it.family == "power"]:
            return powers
    return []
