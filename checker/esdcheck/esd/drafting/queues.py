"""A scenario's vehicles, queue and people as a whole, where the report also counts them by side, type or zone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from esdcheck.esd.drafting.amounts import BARE, Amount
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.statements import Statement

_ADDED_UP = ("declared.vehicles", "declared.queue_length", "declared.people")
_MOST_FIGURES, _MOST_PARTS = 8, 3


def with_totals(statements: Sequence[Statement]) -> list[Statement]:
    """A figure that adds up to another of its sentence or table gives way to that total."""
    together: dict[object, list[Statement]] = {}
    for statement in statements:
        if statement.case and statement.mention and statement.key in _ADDED_UP:
            place = statement.passage.table or id(statement.passage)
            together.setdefault((statement.case, place), []).append(statement)
    replaced = {id(part): total for group in together.values() for part, total in _totals(group)}
    return [it for statement in statements if (it := replaced.get(id(statement), statement))]


def _totals(group: Sequence[Statement]) -> Iterator[tuple[Statement, Statement | None]]:
    """Each part with its total, or with None where it has none or is not of the key at all."""
    for key in _ADDED_UP:
        own = [it for it in group if it.key == key][:_MOST_FIGURES]
        if len(own) > 2 and 2 * (whole := max(own, key=_size)).measure.magnitude == sum(map(_size, own)):
            yield from ((it, whole) for it in own)
            continue
        for statement in own:
            yield from _in_its_sentence(statement)
            if statement.passage.table and _is_of_a_zone(statement):
                yield statement, None


def _in_its_sentence(statement: Statement) -> Iterator[tuple[Statement, Statement]]:
    """The greatest total comes last."""
    assert statement.mention
    amount = statement.mention.amount
    alike = sorted([it for it in statement.mention.amounts if _is_alike(it, amount)][:_MOST_FIGURES], key=_magnitude)
    groups = (group for size in range(3, _MOST_PARTS + 2) for group in combinations(alike, size))
    groups = (group for group in groups if amount in group and len({it.family for it in group} - {BARE}) < 2)
    sums = [group for group in groups if sum(map(_magnitude, group)) == 2 * group[-1].magnitude]
    for *parts, total in sorted(sums, key=lambda group: group[-1].magnitude):
        key = "declared.vehicles" if any(it.family == "vehicles" for it in (*parts, total)) else statement.key
        yield statement, replace(statement, key=key, value=replace(statement.measure, magnitude=total.magnitude))


def _is_alike(one: Amount, other: Amount) -> bool:
    families = {one.family, other.family}
    return one.unit == other.unit and (len(families) == 1 or BARE in families)


def _is_of_a_zone(statement: Statement) -> bool:
    passage = statement.passage
    texts = (*passage.labels, *(text for _, text in passage.row[:1]))
    heads = [head for head, _ in passage.row]
    is_by_zone = has_words("{zone}|{right_way}", *heads) and not has_words("{case}", *texts, *heads)
    has_ends = has_words("\\d ?m? ?(?:à|au|et|and|to|-|→) (?:p[mrk] )?\\d+", *texts)
    return (is_by_zone or has_ends) and not has_words("{total}", *texts)


def _size(statement: Statement) -> float:
    return statement.measure.magnitude


def _magnitude(amount: Amount) -> float:
    return amount.magnitude
