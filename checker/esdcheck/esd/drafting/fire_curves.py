"""A fire that grows in stages, which a peak and one time of growth would misstate."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.statements import Statement
from esdcheck.quantities import Measure

_REPLACED = ("fire.peak", "fire.rise")
_START = (Measure.of(0, "s"), Measure.of(0, "MW"))


def with_curves(statements: Sequence[Statement]) -> list[Statement]:
    """One sentence gives each stage its power and its time. A higher peak elsewhere puts the curve in doubt."""
    sentences: dict[tuple[CaseName | None, int], list[Statement]] = {}
    highest: dict[CaseName | None, float] = {}
    for peak in (it for it in statements if it.key == "fire.peak" and it.mention):
        sentences.setdefault((peak.case, id(peak.passage)), []).append(peak)
        highest[peak.case] = max(highest.get(peak.case, 0), peak.measure.to("MW"))
    curves = []
    for powers in (powers for powers in sentences.values() if powers[1:]):
        points = (_START, *(point for power in powers for point in _points(power)))
        is_in_order = all(one.to("s") < other.to("s") for (one, _), (other, _) in pairwise(points))
        if is_in_order and {power for _, power in points[1:]} == {it.measure for it in powers}:
            is_whole = max(power.to("MW") for _, power in points) == highest[powers[0].case]
            curves.append(powers[0].giving("fire.curve", points, is_sure=is_whole))
    staged = {curve.case for curve in curves}
    return [*(it for it in statements if not (it.key in _REPLACED and it.case in staged)), *curves]


def _points(power: Statement) -> Iterator[tuple[Measure, Measure]]:
    """The first time among the words that follow it, and the one until which it is held."""
    assert power.mention
    mention, text = power.mention, power.passage.text
    end = mention.amount.end
    times = [it for it in mention.amounts if it.family == "time" and end <= it.start < end + len(mention.after)]
    if times and not times[0].is_time_of_day and has_words("^,? {~1}(?:à|en|dès|de|at|in|by|from)", mention.after):
        held = [it for it in times[1:2] if it.is_bound or has_words("jusqu'à|until", text[times[0].end : it.start])]
        yield from ((Measure.of(it.measure.to("s"), "s"), power.measure) for it in (times[0], *held))
