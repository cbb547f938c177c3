"""Where things are along the tube, whichever way the report marks it out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd.drafting.amounts import CHAINAGE, Amount
from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.portals import (
    MARKED,
    WAY_IN,
    WAY_OUT,
    Ruler,
    ends_of,
    is_marked,
    metres,
    names_at,
    portal_named,
    side_of,
)
from esdcheck.esd.drafting.slopes import slopes
from esdcheck.esd.drafting.statements import Statement
from esdcheck.esd.drafting.tiling import tiled_ends
from esdcheck.quantities import Measure
from esdcheck.quantities.chainage import Chainages


class Survey(Ruler):
    def __init__(self, statements: Sequence[Statement]) -> None:
        self._statements = statements
        self._located = [statement for statement in statements if statement.key.endswith(".position")]
        tiled = tiled_ends(statements, self._located)
        self._ends = ends = ends_of(statements, self._located, tiled)
        self.is_sure = ends.is_sure
        self.length = metres(ends.length) if ends.length else None
        self.chainages = _chainages(ends.first, ends.sign) if ends.first and metres(ends.first) else None
        marks = [it for it in self._located if it.mention and it.mention.amount.family != CHAINAGE and is_marked(it)]
        fit = self.length is not None and sum(metres(it) > self.length for it in marks) <= len(marks) / 2
        # Without an origin, a mark is a distance from the first portal only if the report shows that it is.
        self._knows_marks = bool(ends.first) or any(is_marked(it) and not metres(it) for it in (*tiled, *statements))
        self._knows_points = self._knows_marks or fit
        sides = Counter(side_of(statement) for statement in self._located)
        written = [portal_named(it.passage.text) for it in statements if it.key == "~counted_from"]
        named = (*written, side_of(ends.first) if ends.first else "", *(side for side, _ in sides.most_common()))
        self._first_side = next((side for side in named if side and side not in (*WAY_IN, *WAY_OUT)), "")
        self._spacings = {id(it.passage): metres(it) for it in statements if it.key == "~exit.spacing"}

    def statements(self) -> Iterator[Statement]:
        length = self._ends.length
        yield from (portals := list(self._portals()))
        yield from slopes([*self._statements, *portals], self.x_of, self.at)
        if length:
            yield replace(length, key="tunnel.length", is_sure=True, is_preferred=True)
        placed = [it for statement in self._located if (it := self._placed(statement))]
        yield from (statement for statement in placed if statement.key != "~exit.position")
        yield from self._exits(
            [statement for statement in placed if statement.key == "~exit.position" and not statement.case]
        )

    def at(self, x: float) -> Measure:
        return self.chainages.position(x) if self.chainages else Measure.of(x, "m")

    def x_of(self, amount: Amount) -> float | None:
        """Metres from the first portal; None outside the tunnel, or where nothing says where chainages start."""
        x = amount.measure.to("m") if amount.unit else amount.magnitude
        if self.chainages and (amount.family == CHAINAGE or self._is_inside(self.chainages.x(x))):
            x = round(self.chainages.x(x), 3)
        elif amount.family in MARKED and not (self._knows_marks if amount.family == CHAINAGE else self._knows_points):
            return None
        return x if self._is_inside(x) else None

    def side_x(self, side: str) -> float | None:
        if side in (*WAY_IN, self._first_side):
            return 0.0
        return self.length if side in WAY_OUT or self._first_side else None

    def _portals(self) -> Iterator[Statement]:
        """The first one's mark, and the names of both."""
        _, first, sign, _ = self._ends
        marks = [it for it in self._statements if it.key in ("~portal", "~loose") and is_marked(it) and not it.case]
        first = first or next((it for it in marks if it.key == "~portal" and not metres(it)), None)
        if first and self.is_sure:
            yield replace(first, key="tunnel.origin", value=self.at(0), case=None)
            yield replace(first, key="tunnel.chainage", value="increasing" if sign > 0 else "decreasing", case=None)
        for mark in marks:
            if mark.mention and (x := self.x_of(mark.mention.amount)) is not None and x in (0, self.length):
                yield from (mark.giving("~side.last" if x else "~side.first", name) for name in names_at(mark))
        for counted in (it for it in self._statements if it.key == "~counted_from"):
            if portal_named(text := counted.passage.text) == self._first_side:
                yield counted.giving("~side.first", self._first_side)
                if last := portal_named(text.partition(" vers ")[2] or text.partition(" toward")[2]):
                    yield counted.giving("~side.last", last)

    def _is_inside(self, x: float) -> bool:
        return 0 <= x <= (self.length or x)

    def _placed(self, statement: Statement) -> Statement | None:
        assert statement.mention
        amount = statement.mention.amount
        if (x := self.x_of(amount)) is None:
            return statement.giving(statement.key, is_sure=False) if amount.family in MARKED else None
        if amount.family == "length" and (side := side_of(statement)) and self.side_x(side) != 0:
            return statement.giving(statement.key, self.at(self.length - x), is_sure=False) if self.length else None
        is_a_point = not amount.is_bound or statement.key[0] == "~"
        return statement.giving(statement.key, self.at(x), is_sure=is_a_point and self.is_sure)

    def _exits(self, statements: Sequence[Statement]) -> Iterator[Statement]:
        """Each table or section lists them once. One that names only some of them is no other list."""
        groups: dict[object, list[Statement]] = {}
        for statement in statements:
            if statement.measure.magnitude not in (0, self.length):
                groups.setdefault(statement.passage.table or statement.passage.headings, []).append(statement)
        lists = [(group, self._spaced(group)) for group in groups.values()]
        for group, xs in lists:
            if not any(xs < others for _, others in lists):
                is_whole = len(xs) > 1 or has_words("{only_one_exit}", group[0].passage.text)
                is_a_range = len(xs) == 2 and all(it.mention and it.mention.amount.is_bound for it in group)
                is_a_series = has_words("{and_so_on}" + "|{exit_series}" * (len(xs) == 2), group[-1].passage.text)
                is_sure = is_whole and not (is_a_range or is_a_series) and all(it.is_sure for it in group)
                self.exits = tuple(sorted(xs)) if is_sure and not self.exits else self.exits
                yield group[0].giving("tunnel.exits", tuple(map(self.at, sorted(xs))), is_sure=is_sure)

    def _spaced(self, exits: Sequence[Statement]) -> set[float]:
        """With those that “every 200 m” sets between the first and the last."""
        xs = {it.measure.magnitude for it in exits}
        step = self._spacings.get(id(exits[0].passage))
        if len(xs) == 2 and step and self.length and not (max(xs) - min(xs)) % step:
            return {min(xs) + rank * step for rank in range(round((max(xs) - min(xs)) / step) + 1)}
        return xs


def _chainages(first: Statement, sign: int) -> Chainages:
    assert first.mention
    amount = first.mention.amount
    mark = re.search(r"p[rkm]\b", f"{first.passage.text[amount.start : amount.start + 3]} {first.passage.head}")
    return Chainages(metres(first), sign, mark[0].upper() if mark else "", amount.family == CHAINAGE)
