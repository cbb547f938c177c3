"""The tube's slope: one figure, or a figure for each stretch."""

from collections.abc import Callable, Iterator, Sequence

from esdcheck.esd.drafting.amounts import Amount, amounts_in, unit_in
from esdcheck.esd.drafting.bearings import Bearings, written_sign
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.portals import MARKED
from esdcheck.esd.drafting.statements import Statement
from esdcheck.quantities import Measure

_KEY, _LEVEL, _MOST_STRETCHES = "tunnel.slope", Measure.of(0, "%"), 12


def slopes(
    statements: Sequence[Statement], x_of: Callable[[Amount], float | None], at: Callable[[float], Measure]
) -> Iterator[Statement]:
    bearings, groups = Bearings(statements), dict[object, list[Statement]]()
    for it in (it for it in statements if it.key == "~slope" and not it.case):
        groups.setdefault(it.passage.table or it.passage.headings, []).append(it)
    profiles, constants = [], []
    for group in groups.values():
        signed = list(_signed(group[:_MOST_STRETCHES], bearings))
        if len({it.measure.magnitude for it in signed}) == 1 and not has_words(
            "{slope_changes}", group[0].passage.text
        ):
            constants += signed
            continue
        points = _profile(signed, [[x_of(mark) for mark in _places_of(it)] for it in signed])
        whole = [signed[0].giving(_KEY, tuple((at(x), slope) for x, slope in points))] if points else []
        profiles += whole or [it.giving(_KEY, is_sure=False) for it in signed]
    yield from (
        profiles or constants or (it.giving(_KEY, _LEVEL) for it in statements if it.key == "~level" and not it.case)
    )


def _signed(statements: Sequence[Statement], bearings: Bearings) -> Iterator[Statement]:
    """Words such as “pente” give no sign. In “then at 2 %”, the last sign holds."""
    sign = 0
    for statement in statements:
        assert statement.mention
        near, size = statement.mention.near, abs(statement.measure.to("%"))
        carried = sign * has_words("{goes_on_at}", statement.mention.own)
        own = written_sign(statement) or has_words("{rising}", *near) - has_words("{falling}", *near)
        # A profile is told from the first portal on, unless its words say otherwise.
        sign = own * (bearings.way(*near) or 1) or carried
        yield statement.giving(_KEY, Measure.of((sign or 1) * size + 0.0, "%"), is_sure=bool(sign) or not size)


def _places_of(slope: Statement) -> list[Amount]:
    """The positions among its own words, or else the marks of its row."""
    assert slope.mention
    mention, text = slope.mention, slope.passage.text
    first, last = mention.amount.start - len(mention.before), mention.amount.end + len(mention.after)
    own = [
        it
        for it in mention.amounts
        if first <= it.start < last
        if it.family in MARKED or (it.family == "length" and has_words("x ?= ?$", text[first : it.start]))
    ]
    in_row = (it for head, cell in slope.passage.row for it in amounts_in(cell, None, unit_in(head)))
    return own or [it for it in in_row if it.family in MARKED]


def _profile(signed: Sequence[Statement], marks: Sequence[Sequence[float | None]]) -> list[tuple[float, Measure]]:
    """Where each slope starts. Nothing, unless the stretches follow each other from the first portal to the last."""
    points: list[tuple[float, Measure]] = []
    end: float | None = 0
    for slope, xs in zip(signed, marks, strict=True):
        assert slope.mention
        is_an_end = len(xs) == 1 and has_words("{as_far_as}", slope.mention.own)
        start, stop = (end, xs[0]) if is_an_end else (*(xs or [end]), None)[:2]
        is_clear = slope.is_sure and not (xs[1:] and has_words("{then_level}", slope.mention.own))
        if start is None or None in xs or not is_clear or (points and start <= points[-1][0]):
            return []
        if end is not None and start != end:
            if start < end or not has_words("{level}", slope.passage.text):
                return []
            points.append((end, _LEVEL))
        points.append((start, slope.measure))
        end = stop
    return points if len(points) > 1 else []
