"""What a report's order and arithmetic show of a figure whose words are not known. None overrules a label."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd import guidance
from esdcheck.esd.drafting.amounts import CHAINAGE, POSITION
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.statements import EVERY_SCENARIO, Statement, agreed, loose

# For each vehicle of a queue: metres of tube, over one lane or several, and people.
_QUEUE = {"declared.queue_length": ("length", 2, 15), "declared.people": ("people", 1, 4)}
_SHORTEST_RUN, _ROUND_MINUTES = 15, 5
_FARTHEST_HORIZON = 30


def inferred(statements: Sequence[Statement]) -> Iterator[Statement]:
    by_case: dict[CaseName | None, list[Statement]] = {}
    for statement in statements:
        by_case.setdefault(statement.case, []).append(statement)
    general = by_case.pop(None, [])
    yield from _horizon(general)
    if not any(it.key == "duration" for it in statements):
        yield from (replace(it, key="duration", case=EVERY_SCENARIO) for it in general if it.key == "~span")
    for case, own in by_case.items():
        if case and not case.sensitivity:
            known = {statement.key for statement in own if statement.is_sure}
            found = (*_queue(own, case), *_duration(own, case))
            yield from (statement for statement in found if statement.key not in known)


def with_fires(statements: Sequence[Statement]) -> list[Statement]:
    """A story opens on where its vehicle burns, whatever landmark stands beside that place."""
    placed = {it.case for it in statements if it.key == "fire.position"}
    fires = []
    for statement in statements:
        mention, case = statement.mention, statement.case
        if mention and case and case not in placed and _is_a_place(mention):
            placed.add(case)
            is_one = mention.count == 1 and not (case.sensitivity or mention.passage.table)
            if is_one and has_words("{burning}", mention.before) and has_words("(?:au|at|du|à|,) @", mention.own):
                fires.append(replace(statement, key="fire.position", is_sure=statement.is_ours))
    return [*statements, *fires]


def with_events(statements: Sequence[Statement]) -> list[Statement]:
    """A scenario whose title tells of another event, and that gives no power, has no fire."""
    burning = {it.case for it in statements if it.key in ("fire.peak", "fire.curve")}
    titled = (it for it in statements if it.key == "~event" and it.is_sure and it.passage.is_title)
    events = {it.case: it.giving("event.kind") for it in titled if it.case not in burning}
    places = [it.giving("event.position") for it in statements if it.case in events and it.key == "fire.position"]
    others = (it for it in statements if not (it.case in events and it.key.startswith("fire.")))
    return [*others, *events.values(), *places]


def _is_a_place(mention: Mention) -> bool:
    family = mention.amount.family
    return family in (POSITION, CHAINAGE) or (family == "length" and has_words("{from_portal}", mention.own))


def with_detection(moments: Sequence[Statement]) -> list[Statement]:
    """The one event that a timeline sets before the closure is the detection, whatever it is called."""
    closure = next((it for it in moments if it.key == "timeline.closure" and it.is_sure), None)
    if closure is None or any(it.key == "timeline.detection" for it in moments):
        return list(moments)
    alarms = sum(it.key == "timeline.alarm" for it in moments)
    earlier = [
        it
        for it in moments
        if it.is_sure and _stand_together(it, closure) and 0 < it.measure.to("s") < closure.measure.to("s")
        if it.key == "~moment" or (it.key == "timeline.alarm" and alarms > 1)
    ]
    return [it.giving("timeline.detection") if earlier[1:] == [] and earlier[:1] == [it] else it for it in moments]


def _queue(own: Sequence[Statement], case: CaseName) -> Iterator[Statement]:
    """A length and a number of people that stand beside the vehicles, and fit them."""
    if vehicles := agreed(own, "declared.vehicles", case):
        for key, (family, least, most) in _QUEUE.items():
            beside = (it for it in loose(own, family) if it.passage.quote is vehicles.passage.quote)
            sizes = ((it, it.measure.to("m") if family == "length" else it.measure.magnitude) for it in beside)
            fitting = (it for it, size in sizes if least <= size / vehicles.measure.magnitude <= most)
            yield from (replace(it, key=key, is_sure=it.is_ours) for it in fitting)


def _duration(own: Sequence[Statement], case: CaseName) -> Iterator[Statement]:
    """A round time that has no label and outlasts the arrival of the rescue services. A short one is only asked."""
    if not agreed(own, "timeline.rescue", case):
        return
    for statement in (
        it for it in own if it.key == "~moment" and it.is_unlabelled and not has_words("mw", it.passage.text)
    ):
        minutes = statement.measure.to("min")
        if minutes >= _SHORTEST_RUN and not minutes % _ROUND_MINUTES:
            yield statement.giving("duration", is_sure=guidance.scenario_duration.holds(statement.measure))


def _horizon(statements: Sequence[Statement]) -> Iterator[Statement]:
    """The latest year that is named with the traffic, after the opening."""
    opening = agreed(statements, "opening_year")
    if opening is None or any(it.key == "traffic.horizon_year" for it in statements):
        return
    flows = [it.passage for it in statements if it.key.startswith("traffic.daily")]
    around = {text for passage in flows for text in (passage.text, passage.previous, *passage.frames)}
    first = opening.measure.magnitude
    years = [
        it
        for it in loose(statements, "year")
        if first < it.measure.magnitude <= first + _FARTHEST_HORIZON
        if it.passage.text in around
        or has_words("trafics?|traffic|circulation", it.passage.text, *it.passage.headings[:1])
    ]
    if years:
        yield replace(max(years, key=lambda it: it.measure.magnitude), key="traffic.horizon_year")


def _stand_together(one: Statement, other: Statement) -> bool:
    return one.passage.table is other.passage.table and one.passage.headings == other.passage.headings
