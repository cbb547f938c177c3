"""The thresholds at which people can no longer escape: each level with its duration."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from esdcheck.base.text import Language
from esdcheck.esd import guidance
from esdcheck.esd.drafting.amounts import amounts_in, unit_in
from esdcheck.esd.drafting.lexicon import has_words, spans, words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.statements import Statement
from esdcheck.quantities import Measure

_QUANTITIES = {"temperature": "temperature", "flux": "radiation", "concentration": "co"}
_AT_ONCE = Measure.of(0, "s")


class _Threshold(NamedTuple):
    statement: Statement
    quantity: str
    level: float
    during: Measure | None


def thresholds(statements: Sequence[Statement], language: Language | None) -> Iterator[Statement]:
    """Each level once. One whose duration is not found stays in doubt, unless it can only act at once."""
    read = list(_read(statements, language))
    lasting = {(it.quantity, it.level) for it in read if it.during and it.during.magnitude and it.statement.is_sure}
    # Such a level comes back without its duration in a legend or a summary.
    read = [it for it in read if (it.during and it.during.magnitude) or (it.quantity, it.level) not in lasting]
    highest = {it.quantity: it.level for it in sorted(read, key=lambda it: it.level)}
    on_top = {(quantity, highest[quantity]) for quantity, _ in lasting}
    found: dict[tuple[str, float, float | None], _Threshold] = {}
    for it in read:
        known = it._replace(during=_AT_ONCE) if it.during is None and (it.quantity, it.level) in on_top else it
        found.setdefault((it.quantity, it.level, known.during.to("s") if known.during else None), known)
    timed = {key[:2] for key in found if key[2] is not None}
    kept = [it for key, it in found.items() if key[2] is not None or key[:2] not in timed]
    kept.sort(key=lambda it: it.during is None or not it.statement.is_sure)
    for rank, (statement, quantity, _, during) in enumerate(kept, 1):
        yield statement.giving(f"assumptions.tenability[{rank}].{quantity}", is_sure=during is not None)
        if during is not None:
            yield statement.giving(f"assumptions.tenability[{rank}].during", during)


def _read(statements: Sequence[Statement], language: Language | None) -> Iterator[_Threshold]:
    timed_tables = set()
    for statement in statements:
        assert statement.mention
        mention, passage, level = statement.mention, statement.passage, statement.measure
        quantity, before = _QUANTITIES[mention.amount.family], mention.earlier + mention.before
        if during := _duration(mention, language) or (_AT_ONCE if _follows_at_once(before, language) else None):
            timed_tables |= {passage.table} - {None}
        is_named = passage.table in timed_tables or has_words(
            "{threshold}", passage.text, *passage.labels, *passage.frames
        )
        is_result = has_words("{a_result}", mention.before) and not has_words("{a_proviso}", before)
        if (during is None and not is_named) or is_result:
            continue
        highest = max((it.level for it in guidance.tenability if it.quantity == quantity), key=lambda it: it.magnitude)
        if during is None and level.compare(highest) >= 0:
            during = _AT_ONCE
        if not mention.amount.is_bound and not has_words("tolér\\w*|tolerat\\w*", mention.own):
            yield _Threshold(statement, quantity, level.to(highest.unit), during)


def _follows_at_once(before: str, language: Language | None) -> bool:
    """“At once” holds for the whole list that it opens."""
    opening = spans("{at_once}|{as_soon_as}", before)
    return bool(opening) and all(it.family != "time" for it in amounts_in(before[opening[-1][1] :], language))


def _duration(mention: Mention, language: Language | None) -> Measure | None:
    passage, before = mention.passage, mention.before[-60:]
    if has_words("{bygone}", mention.after[:30]):
        return None
    if has_words("{at_once}", passage.head) and len(mention.amounts) == 1:
        return _AT_ONCE
    for time in (it for it in amounts_in(before, language) if it.family == "time" and mention.count == 1):
        # In “2 min at 2.5 kW/m² or 20 min at 3,000 ppm”, the time that follows is the next level's.
        if has_words("^ {spent_at} $", before[time.end :]):
            return time.measure
    in_row = [(text, head) for head, text in passage.row if has_words("{a_duration}", head)]
    in_row = [(text, head) for text, head in in_row if not has_words("°|ppm|kw", text + head)]
    texts = [(mention.after[:80], ""), (before, ""), *in_row, *((label, "") for label in passage.labels)]
    for text, head in texts:
        times = [it for it in amounts_in(text, language, unit_in(head)) if it.family == "time"]
        at_once = words("{at_once}").search(text)
        if mention.count > 1 and len(times) + bool(at_once) == mention.count:
            return times[mention.rank].measure if mention.rank < len(times) else _AT_ONCE
        if mention.count > 1 and text == mention.after[:80] and mention.rank + 1 < mention.count and not at_once:
            continue
        if at_once and not (times and times[0].start < at_once.start()):
            return _AT_ONCE
        if times:
            return times[0].measure
    return None
