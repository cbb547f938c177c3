"""The moments of a scenario, as times from the start of the fire."""

from collections.abc import Iterator, Sequence

from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.inference import with_detection
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.quantities import Measure

_EVENTS = ("detection", "closure", "alarm", "ventilation", "rescue")
_AFTER = "(?:après|after|suivant|following|depuis|from|à compter de) {~2}"
_LONGEST = 2 * 3600


def is_moment(statement: Statement) -> bool:
    is_by_the_clock = statement.mention is not None and statement.mention.amount.is_time_of_day
    return statement.key.startswith(("timeline.", "~moment")) or statement.key == "ventilation" or is_by_the_clock


def timed(statements: Sequence[Statement]) -> Iterator[Statement]:
    """A report may count from another event, from the moment that it last named, or by the clock."""
    by_case: dict[CaseName | None, list[Statement]] = {}
    for statement in filter(is_moment, statements):
        earlier = by_case.setdefault(statement.case, [])
        # A sensitivity case keeps the clock of its scenario.
        base = by_case.get(CaseName(statement.case.scenario), []) if statement.case else []
        origin = _origin(statement, earlier or base)
        if origin == 0:
            earlier.append(statement)
        elif origin is not None and 0 <= (seconds := statement.measure.to("s") + origin) <= _LONGEST:
            earlier.append(statement.giving(statement.key, Measure.of(round(seconds, 3), "s")))
        else:
            earlier.append(statement.giving("~moment", is_sure=False))
    return (statement for moments in by_case.values() for statement in with_detection(moments))


def _origin(statement: Statement, earlier: Sequence[Statement]) -> float | None:
    """What to add to its figure, in seconds. None where the report does not let us tell."""
    assert statement.mention
    mention = statement.mention
    if mention.amount.is_time_of_day:
        first = next(
            (it.mention for it in (*earlier, statement) if it.mention and it.mention.amount.is_time_of_day), mention
        )
        return -first.amount.magnitude if has_words("{ignition}", *first.near) else None
    if has_words("t ?0? ?[+=] ?@", mention.own):
        return 0
    if has_words("@,? (?:plus tard|later|après(?=,|$)|afterwards|de plus)|(?:a further|another|encore) @", mention.own):
        last = next((it for it in reversed(earlier) if it.mention is not mention), None)
        is_close = last is not None and last.is_sure and last.passage.headings == statement.passage.headings
        return last.measure.to("s") if last and is_close else None
    for event in _EVENTS:
        pattern = f"@,? {_AFTER}{{{event}}}|{_AFTER}{{{event}}}(?=[^@]*: @$)"
        if any(map(words(pattern).search, mention.near)):
            anchor = agreed(earlier, f"timeline.{event}", statement.case)
            return anchor.measure.to("s") if anchor else None
    return (
        None
        if has_words("@,? (?:après|after)(?! {~3}{ignition})|{passing}[^@]*(?:en|in|faut|takes) @", mention.own)
        else 0
    )
