"""Finds the tube's ends: its length, and the chainage of its first portal."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from esdcheck.esd.drafting.amounts import CHAINAGE, POSITION, Amount
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.statements import Statement, agreed, loose
from esdcheck.quantities import Measure

MARKED = (POSITION, CHAINAGE)
WAY_IN, WAY_OUT = ("entree", "entrance", "entry"), ("sortie", "exit")

_SIDE = "nord|sud|est|ouest|north|south|east|west|entrée|sortie|entrance|entry|exit|amont|aval"
_PORTAL = (
    "(?:tête|portail) (?:d'|de l'|de la |des? |du (?!{tunnel})|côté )?(?P<after>[a-z]+)"
    f"|(?P<before>{_SIDE})(?:ern)? (?:\\(\\w+\\) )?portal|(?:l'|la |the )(?P<bare>entrée|sortie|entrance)"
)
_MOST_MARKS, _SHORTEST_TUBE = 60, 100


class TubeEnds(NamedTuple):
    length: Statement | None
    first: Statement | None = None
    """The first portal's mark, where the report gives it."""
    sign: int = 1
    is_sure: bool = True
    """False where the zones of the losses belie it."""


class Ruler:
    """Takes each place as it is written, wherever the tube may start."""

    length: float | None = None
    exits: tuple[float, ...] = ()

    def x_of(self, amount: Amount) -> float | None:
        return amount.measure.to("m") if amount.unit else amount.magnitude

    def side_x(self, side: str) -> float | None:
        return None


def ends_of(statements: Sequence[Statement], located: Sequence[Statement], tiled: Sequence[Statement]) -> TubeEnds:
    """The portals are two marks that lie a stated length apart, with the fires and the exits between them."""
    length = agreed(statements, "tunnel.length")
    others = [it for it in statements if it.key == "tunnel.length"]
    others += (it for it in loose(statements, "length") if not has_words("{zone_end}", it.passage.head))
    lengths = {round(metres(it)): it for it in (*reversed(others), *filter(None, [length])) if not it.case}
    by_mark: dict[float, Statement] = {}
    for statement in statements:
        if statement.key in ("~portal", "~loose") and is_marked(statement):
            by_mark.setdefault(metres(statement), statement)
    marks, inside = list(by_mark.values())[:_MOST_MARKS], [metres(it) for it in located if is_marked(it)]
    spelled_out = []
    for one, other in combinations(marks if length or inside else (), 2):
        low, high = sorted((metres(one), metres(other)))
        outside = sum(not low <= mark <= high for mark in inside)
        if high - low >= _SHORTEST_TUBE and (stated := lengths.get(round(high - low))):
            is_too_short = length is None or max(inside, default=0) - min(inside, default=0) > metres(length)
            if outside <= len(inside) / 4 if stated is length else is_too_short and inside and not outside:
                return _between(one, other, stated)
            if inside and not outside and one.passage is other.passage is stated.passage:
                spelled_out.append(_between(one, other, stated))
    if spelled_out:
        # The length that is stated elsewhere is another tube's.
        return spelled_out[0]
    ends = _by_their_words(marks, inside, length) or TubeEnds(length)
    return _by_the_zones(ends, lengths, *tiled) if tiled else ends


def portal_named(text: str) -> str:
    found = words(_PORTAL).search(text)
    return found[found.lastgroup] if found and found.lastgroup else ""


def side_of(statement: Statement) -> str:
    """The portal that a distance is counted from, or that a mark is that of."""
    if not (mention := statement.mention):
        return ""
    if is_marked(statement):
        texts = [mention.before[-40:], *mention.passage.labels, mention.after[:30]] * (statement.key == "~portal")
    else:
        texts = [mention.after[:35] * has_words("{from_portal}", mention.own), *mention.passage.labels]
    return next(filter(None, map(portal_named, texts)), "")


def names_at(mark: Statement) -> list[str]:
    """What a portal is called beside its mark: “PR 4+200 (tête aval, côté vallée)”, “la tête est, au PM 0”."""
    assert mark.mention
    before, after = mark.mention.before, mark.mention.after
    opening = next(it.start for it in mark.mention.amounts if it.family in MARKED)
    if not portal_named(mark.passage.text[:opening]):
        # Each name follows its mark: “du PM 0, à la tête ouest, au PM 780”.
        before = re.sub(r"^, (?:au?|at) [^,;]*", "", before)
        after = mark.passage.text[mark.mention.amount.end :].removeprefix(",")
    follows = re.match(r" ?\([^()]*| (?:au?|at) [^,;]*", after)
    text = follows[0] if follows and portal_named(follows[0]) else before[-50:] or " ".join(mark.passage.labels)
    names = [found[found.lastindex or 0] for found in words(f"{_PORTAL}|côté ([a-z]+)").finditer(text)]
    return names if len(words("têtes?|portals?").findall(text)) < 2 else []


def is_marked(statement: Statement) -> bool:
    """A PM, a PR or a PK, which may be counted from anywhere."""
    return statement.mention is not None and statement.mention.amount.family in MARKED


def metres(statement: Statement) -> float:
    return statement.measure.to("m")


def _between(one: Statement, other: Statement, length: Statement) -> TubeEnds:
    if (side_of(other) in WAY_IN and side_of(one) not in WAY_IN) or not metres(other):
        one, other = other, one
    return TubeEnds(length, one, 1 if metres(other) > metres(one) else -1)


def _by_the_zones(ends: TubeEnds, lengths: dict[int, Statement], low: Statement, high: Statement) -> TubeEnds:
    """They tile the tube. Any stated length that equals their span confirms it, whatever it is called."""
    span = round(metres(high) - metres(low))
    is_at_a_portal = ends.first is not None and metres(ends.first) in (metres(low), metres(high))
    if span not in lengths:
        is_rounded = ends.length is None or abs(metres(ends.length) - span) <= span / 100
        return ends._replace(is_sure=is_rounded and (is_at_a_portal or not metres(low)))
    return ends._replace(length=lengths[span]) if is_at_a_portal or not metres(low) else TubeEnds(lengths[span], low)


def _by_their_words(marks: Sequence[Statement], inside: Sequence[float], length: Statement | None) -> TubeEnds | None:
    mentions = [(it, it.mention) for it in marks if it.mention and not it.case]
    named = [it for it, mention in mentions if has_words("{portal}|origine", *mention.near)]
    spanned = [it for it, mention in mentions if mention.count == 2 and has_words("{tunnel}", mention.before)]
    if not length and len(ends := spanned or named) == 2:
        one, other = ends
        return _between(one, other, other.giving("tunnel.length", Measure.of(abs(metres(other) - metres(one)), "m")))
    for sign in (1, -1) if len(named) == 1 and inside and side_of(named[0]) not in WAY_OUT else ():
        xs = [sign * (mark - metres(named[0])) for mark in inside]
        if min(xs) >= 0 and (not length or max(xs) <= metres(length)):
            return TubeEnds(length, named[0], sign)
    return None
