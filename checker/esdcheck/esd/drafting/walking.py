"""Walking speeds and the classes of visibility that go with them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.statements import Statement, agreed

_SPEEDS = tuple(f"assumptions.walking_speed.{name}" for name in ("absent", "hindered", "clear"))
_BOUNDS = ("assumptions.visibility.absent_below", "assumptions.visibility.clear_from")
# Between the guidance's bounds of 2 m and 10 m. A figure on the other side is likelier misread than meant.
_MIDDLE = 5


def walking(statements: Sequence[Statement]) -> Iterator[Statement]:
    stated = [it for it in statements if it.key in _SPEEDS]
    sorted_out = [it for own in _by_passage(stated) for it in list(_in_order(own, _SPEEDS, "m/s")) or _the_third(own)]
    yield from sorted_out
    yield from _kept_in_the_dark([*stated, *sorted_out], [it for it in statements if it.key == "~walks_alike"])
    for together in _by_passage([it for it in statements if it.key == "~visibility" and not it.case]):
        named = [_bound(statement) for statement in together]
        yield from list(_in_order(named, _BOUNDS, "m")) or (it for it in named if it.key in _BOUNDS)


def _by_passage(statements: Sequence[Statement]) -> Iterator[list[Statement]]:
    groups: dict[object, list[Statement]] = {}
    for statement in statements:
        groups.setdefault(statement.passage.table or statement.passage.headings, []).append(statement)
    return iter(groups.values())


def _in_order(statements: Sequence[Statement], keys: Sequence[str], unit: str) -> Iterator[Statement]:
    """As many values as keys say by their size which is which, unless their words plainly say otherwise."""
    by_size = {statement.measure.to(unit): statement for statement in reversed(statements) if statement.is_ours}
    key_of = dict(zip(sorted(by_size), keys, strict=False))
    named = {(it.key, it.measure.to(unit)) for it in statements if it.is_sure}
    is_muddled = len(dict(named)) < len(named)
    if len(by_size) == len(keys) and (is_muddled or all(key_of[size] == key for key, size in named)):
        for size, statement in by_size.items():
            yield replace(statement, key=key_of[size], is_sure=True, is_preferred=is_muddled)


def _the_third(statements: Sequence[Statement]) -> list[Statement]:
    """Of three speeds, the one whose visibility is not understood has the class that is left."""
    left = set(_SPEEDS) - {it.key for it in statements if it.is_sure}
    vague = [it for it in statements if it.key in left and it.is_ours]
    return [replace(vague[0], is_sure=True)] if len(left) == len(vague) == 1 else []


def _kept_in_the_dark(speeds: Sequence[Statement], remarks: Sequence[Statement]) -> Iterator[Statement]:
    """“This pace is kept when nothing can be seen.”"""
    absent, hindered, _ = _SPEEDS
    if (kept := agreed(speeds, hindered)) and not any(it.key == absent and it.is_sure for it in speeds):
        yield from (it.giving(absent, kept.value) for it in remarks if not it.case)


def _bound(statement: Statement) -> Statement:
    assert statement.mention
    is_lower, metres = _is_lower(statement.mention), statement.measure.to("m")
    if is_lower is None:
        return statement.giving(statement.key, is_sure=False)
    return statement.giving(_BOUNDS[not is_lower], is_sure=(metres < _MIDDLE) == is_lower or metres == _MIDDLE)


def _is_lower(mention: Mention) -> bool | None:
    """What lies below the lower bound is absent, and what lies above the upper one is clear."""
    before, label = mention.before[-45:], " ".join(mention.passage.labels)
    is_below, is_above = (has_words(f"{sign} ?$", before) for sign in ("{below}", "{above}"))
    in_middle = has_words("{poor_sight}", before, mention.after[:25], label) or has_words(
        "[<≤]=? ?\\w+ ?[<≤]=? ?$", before
    )
    if mention.amount.is_bound and mention.count == 2:
        return mention.rank == 0
    if is_below or is_above:
        return is_below != (in_middle and not has_words("{no_sight}|{clear_sight}", before[-25:]))
    if has_words("^ ?[<≤]=? ?\\w+ ?[<≤]", mention.after):
        return True
    if has_words("^ {and_more}", mention.after):
        return in_middle
    return (
        has_words("{no_sight}", label) if has_words("{no_sight}", label) != has_words("{clear_sight}", label) else None
    )
