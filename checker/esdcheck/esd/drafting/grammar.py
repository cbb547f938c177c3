"""Finds what a figure is about. The README of the vocabulary explains the fields of a topic."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from esdcheck.esd.drafting.amounts import CHAINAGE, Amount
from esdcheck.esd.drafting.lexicon import has_words, listed, spans
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.quantities import Measure

# What parts a label from its figure, counted in characters.
_FARTHEST, _A_COMMA, _OTHER_SIDE, _A_FEW_WORDS = 190, 25, 20, 30
_JOINED = re.compile(
    r"[^,;@]{0,30}(?:\b(?:et|and|ou|or|comme|ainsi que|as well as)\b|[/+&])[^,;@]{0,24}|, (?:\w{1,3} )?"
)
# In a cell that tells what happens at one moment, each clause may open on an event.
_NEXT_CLAUSE = re.compile(r"[^,;@]{0,50}[;.,] (?:[a-z]+(?: |')){0,5}")


@dataclass(frozen=True, eq=False)
class Topic:
    name: str
    of: Sequence[str] = ()
    label: str = "(?!)"
    term: str | None = None
    key: str | None = None
    kinds: Sequence["Topic"] = field(default=(), repr=False)
    every: str | None = None
    varies: str | None = None
    range: tuple[float, float, str] | None = None
    needs: str | None = None
    beside: str | None = None
    unless: str | None = None
    subject_not: str | None = None
    shared: str | None = None
    prefers: str | None = None
    unnamed: Sequence[str] = ()
    joins: bool = False
    is_position: bool = False
    is_vague: bool = False
    runs_on: bool = False
    unit: str = ""

    @property
    def is_of_a_case(self) -> bool:
        return self.key is not None and self.key.startswith("*")

    def may_be(self, mention: Mention) -> bool:
        passage = mention.passage
        return (
            _is_within(mention.amount, self.range)
            and not (self.is_position and mention.amount.family == "length" and not _is_placed(mention))
            and (self.is_of_a_case or not mention.amount.is_time_of_day)
            and not (self.subject_not and has_words(f"^(?:les?|la|une?|the|an?) (?:{self.subject_not})", passage.text))
            and (not self.needs or has_words(self.needs, *passage.around))
            and (not self.beside or has_words(self.beside, passage.text, *mention.near, *passage.frames))
        )


LOOSE = "~loose"
"""The key of a figure that no topic takes."""
_LOOSE, _LOOSE_IF_REFUSED = Topic("loose", key=LOOSE, varies=LOOSE), ("year", "position", "chainage")


class Meaning(NamedTuple):
    topic: Topic
    key: str
    is_sure: bool
    is_named: bool
    """The words next to it or its table say so, and not merely words farther off or its unit."""
    is_unlabelled: bool


class _Hit(NamedTuple):
    start: int
    end: int
    topic: Topic


def meanings(mention: Mention, before: Sequence[Topic], has_case: bool) -> Iterator[Meaning]:
    """`before` holds the topics of the last such figure in the sentence."""
    topics = [topic for topic in topics_of(mention.amount.family) if topic.may_be(mention)]
    named = _named(topics, mention.near, mention)
    if named and has_case and not named[0].is_of_a_case and _is_refused(named[0], mention):
        # In a scenario, the length that is not the tunnel's may be the queue's.
        named = _named([it for it in topics if it.is_of_a_case], mention.near[:1], mention) or named
    if named and named[0].is_of_a_case and not has_case and mention.passage.table:
        # In a table of assumptions, “in clear air” is about walking and not about the air.
        of_the_study = [it for it in topics if it.kinds or (CHAINAGE in it.of and not it.is_of_a_case)]
        general = [it for it in named if it.shared or "~" in str(it.key)]
        named = _named(of_the_study, mention.near, mention) or _inherited(of_the_study, mention, ()) or general
    is_named = _is_close(named[0], mention) if named else mention.passage.table is not None
    named = named or _inherited([it for it in topics if has_case or it.shared or not it.is_of_a_case], mention, before)
    unnamed = [
        it for it in topics if mention.amount.family in it.unnamed and (it.key is not None or _has_kind(it, mention))
    ]
    unnamed.sort(key=lambda topic: topic.key is not None and topic.is_of_a_case != has_case)
    kept = [it for it in named or unnamed[:1] if not _is_refused(it, mention)]
    for topic in kept:
        yield from (Meaning(topic, key, is_sure, is_named, not named) for key, is_sure in _kinds(topic, mention))
    is_loose = not named or mention.amount.family in _LOOSE_IF_REFUSED
    if not kept and (is_loose or mention.amount.family == "length"):
        yield Meaning(_LOOSE, LOOSE, is_loose, False, True)


@cache
def topics_of(family: str | None = None) -> tuple[Topic, ...]:
    if family:
        return tuple(topic for topic in topics_of() if family in topic.of)
    return tuple(_topic(name, written) for name, written in listed("topics").items())


def _topic(name: str, written: Mapping[str, Any]) -> Topic:
    kinds = written.get("kinds", {}).items()
    parts = [Topic(key, **({"label": kind} if isinstance(kind, str) else kind)) for key, kind in kinds]
    return Topic(name, **{**written, "kinds": parts})


def _inherited(topics: Sequence[Topic], mention: Mention, before: Sequence[Topic]) -> list[Topic]:
    """A figure that has no label goes on with the sentence, list or table, if its words say no more than which."""
    passage = mention.passage
    is_bare = len(mention.own) < _A_FEW_WORDS and (passage.table is None or not passage.labels)
    is_of_a_case = has_words("{case}", *mention.near)
    is_kept = not is_of_a_case and has_words("{ours} {~5}@", mention.own)
    for topic in (topic for topic in before if topic in topics):
        if is_bare or is_of_a_case or topic.runs_on or _has_kind(topic, mention):
            return [topic]
    for text, is_close in (
        (mention.earlier, True),
        *((frame, True) for frame in passage.frames),
        (passage.previous[-_FARTHEST:], False),
        (passage.headings[0] if passage.headings else "", False),
    ):
        for topic in _named(topics, [text + " : @"], mention, is_label=text is not mention.earlier and is_close):
            goes_on = is_close and (is_bare or is_of_a_case or topic.runs_on)
            answers = (
                is_kept or (topic.runs_on and mention.count > 1) or (is_bare and (is_of_a_case or text.endswith("?")))
            )
            if goes_on or answers or _has_kind(topic, mention):
                return [topic]
    return []


def _is_refused(topic: Topic, mention: Mention) -> bool:
    return bool(topic.unless and has_words(topic.unless, *map(_clause, mention.near)))


def _is_close(topic: Topic, mention: Mention) -> bool:
    """Whether a table or the words next to the figure name the topic."""
    distances = [_distance(hit, mention.own, leans_after=False) for hit in _hits([topic], mention.own)]
    return not (topic.is_of_a_case and distances) or min(distances) <= _A_FEW_WORDS


def _has_kind(topic: Topic, mention: Mention) -> bool:
    return bool(_named([kind for kind in topic.kinds if kind.may_be(mention)], mention.near, mention))


def _kinds(topic: Topic, mention: Mention) -> Iterator[tuple[str, bool]]:
    kinds = [kind for kind in topic.kinds if kind.may_be(mention)]
    rings = (
        *mention.near,
        *(f"{frame} : @" for frame in mention.passage.frames if mention.passage.table or mention.count > 1),
    )
    precise = [kind for kind in kinds if not kind.is_vague]
    is_paired = mention.count == 1 or _is_paired(precise or topics_of(mention.amount.family), rings, mention.count)
    choices = [precise, [kind for kind in kinds if kind.is_vague]][:: 1 if is_paired else -1]
    named = _named(choices[0], rings, mention, leans_after=True) or _named(choices[1], rings, mention, leans_after=True)
    if named:
        yield from ((kind.name, is_paired or kind.is_vague) for kind in named)
    elif topic.key is not None:
        yield topic.key, is_paired or "~" in topic.key or has_words("{case}", *mention.near)
    else:
        is_every = (
            bool(topic.every and has_words(topic.every, mention.passage.text, *mention.near)) and mention.count == 1
        )
        yield from ((kind.name, is_every) for kind in kinds)


def _named(
    topics: Sequence[Topic],
    rings: Sequence[str],
    mention: Mention,
    *,
    leans_after: bool = False,
    is_label: bool = False,
) -> list[Topic]:
    """The topics that the first text with any label gives to the figure."""
    for ring in rings:
        if not (hits := _hits(topics, ring)):
            continue
        distinct = list({hit.topic.name: hit.topic for hit in hits}.values())
        if mention.count > 1 and len(distinct) == mention.count:
            return [distinct[mention.rank]]
        if is_label or (ring is not rings[0] and ring.endswith(": @")):
            nearest = next((hit for hit in hits if hit.end == len(ring)), hits[0])
        else:
            nearest = min(hits, key=lambda hit: _distance(hit, ring, leans_after))
            if _distance(nearest, ring, leans_after) > _FARTHEST:
                continue
        return _joined(nearest, hits, ring, leans_after)
    return []


def _is_paired(topics: Sequence[Topic], rings: Sequence[str], count: int) -> bool:
    return any(len({hit.topic.name for hit in _hits(topics, ring)}) == count for ring in rings)


def _hits(topics: Sequence[Topic], ring: str) -> list[_Hit]:
    """In their order. Of labels that overlap, the longest."""
    if ring == "@":
        return []
    for start, end in spans("{passing}", ring):
        ring = ring[:start] + "¤" * (end - start) + ring[end:]
    found = [_Hit(*span, topic) for topic in topics for span in spans(topic.label, ring)]
    if not found and ": @" in ring:
        terms = ((topic, f"(?:{topic.term})(?=[^@,;]{{0,60}}: @)") for topic in topics if topic.term)
        found = [_Hit(*span, topic) for topic, term in terms for span in spans(term, ring)]
    kept: list[_Hit] = []
    for hit in sorted(found, key=lambda hit: hit.start - hit.end):
        if all(hit.end <= other.start or other.end <= hit.start for other in kept):
            kept.append(hit)
    return sorted(kept, key=lambda hit: hit.start)


def _distance(hit: _Hit, ring: str, leans_after: bool) -> int:
    place = ring.index("@")
    if hit.start <= place < hit.end:
        return -1
    is_after = hit.start > place
    gap = ring[place + 1 : hit.start] if is_after else ring[hit.end : place]
    return (
        len(gap) + _A_COMMA * len(re.findall(r"[,;](?!\d)| et | and ", gap)) + _OTHER_SIDE * (is_after != leans_after)
    )


def _joined(nearest: _Hit, hits: list[_Hit], ring: str, are_kinds: bool) -> list[Topic]:
    """With the labels that an “and” ties to the nearest."""
    first = last = hits.index(nearest)

    def are_tied(one: _Hit, other: _Hit) -> bool:
        may_join = are_kinds or (one.topic.joins and other.topic.joins)
        gap = ring[one.end : other.start]
        is_next = _JOINED.fullmatch(gap) or (not are_kinds and ring.endswith(": @") and _NEXT_CLAUSE.fullmatch(gap))
        return (
            may_join
            and bool(is_next or one.topic is other.topic)
            and not has_words("\\d|après|after|deux|two|trois|three", gap)
        )

    while first and are_tied(hits[first - 1], hits[first]):
        first -= 1
    while last + 1 < len(hits) and are_tied(hits[last], hits[last + 1]):
        last += 1
    return list({hit.topic.name: hit.topic for hit in hits[first : last + 1]}.values())


def _clause(ring: str) -> str:
    """The words between the commas on either side of the figure, and those of a label."""
    before, _, after = ring.partition("@")
    clauses = re.split(r"[,;](?!\d)", before.rpartition(" - ")[2])
    opening = "".join(clauses[-2:]) if len(clauses[-1]) < _A_FEW_WORDS / 2 else clauses[-1]
    return opening + "@" + re.split(r"[,;](?!\d)| (?:et|and|puis|then|-) | \((?=[^)]*\d|[^)]*$)", after)[0]


def _is_placed(mention: Mention) -> bool:
    return has_words("{from_portal}", *mention.near) or (
        has_words("{placed}", *mention.near) and not has_words("{offset}", mention.own)
    )


@cache
def _factor(unit: str, wanted: str) -> float:
    return Measure.of(1, unit).to(wanted) if wanted and unit != wanted else 1.0


def _is_within(amount: Amount, allowed: tuple[float, float, str] | None) -> bool:
    if allowed is None or amount.is_time_of_day:
        return True
    low, high, unit = allowed
    return low <= (amount.magnitude * _factor(amount.unit, unit)) <= high
