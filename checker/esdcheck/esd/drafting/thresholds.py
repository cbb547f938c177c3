"""The thresholds at which people can no longer escape: each level with its duration."""

from collections.abc import Iterator, Sequence

from esdcheck.base.text import Language
from esdcheck.esd import guidance
from esdcheck.esd.drafting.amounts import amounts_in, unit_in
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.statements import Statement
from esdcheck.quantities import Measure

_QUANTITIES = {"temperature": "temperature", "flux": "radiation", "concentration": "co"}


def thresholds(statements: Sequence[Statement], language: Language | None) -> Iterator[Statement]:
    """Each level once. One whose duration is not found stays in doubt, unless it can only act at once."""
    found: dict[tuple[str, float, float | None], tuple[Statement, Measure | None]] = {}
    for statement in statements:
        assert statement.mention
        mention, level = statement.mention, statement.measure
        quantity = _QUANTITIES[mention.amount.family]
        during = _duration(mention, language)
        is_named = has_words("{threshold}", mention.passage.text, *mention.passage.labels, *mention.passage.frames)
        is_condition = has_words("si|s'ils?|lorsqu\\w*|quand|dès qu\\w*|if|when|once", mention.earlier + mention.before)
        if (during is None and not is_named) or (has_words("{a_result}", mention.before) and not is_condition):
            continue
        highest = max((it.level for it in guidance.tenability if it.quantity == quantity), key=lambda it: it.magnitude)
        if during is None and level.compare(highest) >= 0:
            during = Measure.of(0, "s")
        if not mention.amount.is_bound and not has_words("tolér\\w*|tolerat\\w*", mention.own):
            found.setdefault(
                (quantity, level.to(highest.unit), during.to("s") if during else None), (statement, during)
            )
    timed = {(quantity, level) for quantity, level, seconds in found if seconds is not None}
    kept = [(key[0], *pair) for key, pair in found.items() if key[2] is not None or key[:2] not in timed]
    for rank, (quantity, statement, during) in enumerate(
        sorted(kept, key=lambda it: it[2] is None or not it[1].is_sure), 1
    ):
        yield statement.giving(f"assumptions.tenability[{rank}].{quantity}", is_sure=during is not None)
        if during is not None:
            yield statement.giving(f"assumptions.tenability[{rank}].during", during)


def _duration(mention: Mention, language: Language | None) -> Measure | None:
    passage, before = mention.passage, mention.before[-60:]
    for time in (it for it in amounts_in(before, language) if it.family == "time" and mention.count == 1):
        # In “2 min at 2.5 kW/m² or 20 min at 3,000 ppm”, the time that follows is the next level's.
        if has_words("^ (?:d'exposition |of exposure )?(?:à|sous|at|under) $", before[time.end :]):
            return time.measure
    in_row = [
        (text, head)
        for head, text in passage.row
        if has_words("durées?|temps|exposition|pendant|duration|time|exposure", head)
    ]
    in_row = [(text, head) for text, head in in_row if not has_words("°|ppm|kw", text + head)]
    texts = [(mention.after[:80], ""), (before, ""), *in_row, *((label, "") for label in passage.labels)]
    for text, head in texts:
        times = [it for it in amounts_in(text, language, unit_in(head)) if it.family == "time"]
        at_once = words("{at_once}").search(text)
        if mention.count > 1 and len(times) + bool(at_once) == mention.count:
            return times[mention.rank].measure if mention.rank < len(times) else Measure.of(0, "s")
        if mention.count > 1 and text == mention.after[:80] and mention.rank + 1 < mention.count and not at_once:
            continue
        if at_once and not (times and times[0].start < at_once.start()):
            return Measure.of(0, "s")
        if times:
            return times[0].measure
    return None
