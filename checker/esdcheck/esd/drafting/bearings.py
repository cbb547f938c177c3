"""Which way along the tube a report's words point: 1 from the first portal, −1 towards it, 0 if they do not tell."""

import re
from collections.abc import Sequence

from esdcheck.esd.drafting.lexicon import has_words, listed, words
from esdcheck.esd.drafting.portals import WAY_IN, WAY_OUT, portal_named
from esdcheck.esd.drafting.statements import Statement, agreed


class Bearings:
    def __init__(self, statements: Sequence[Statement]) -> None:
        first, last = ({str(it.value) for it in statements if it.key == f"~side.{end}"} for end in ("first", "last"))
        self._sides = dict.fromkeys(first - last, -1) | dict.fromkeys(last - first, 1)
        for one, other in (pair for sides in listed("sides").items() for pair in (sides, sides[::-1])):
            if one in self._sides:
                self._sides.setdefault(other, -self._sides[one])
        chainage, ways, slope = (agreed(statements, key) for key in ("tunnel.chainage", "~ways", "tunnel.slope"))
        self._chainage = -1 if chainage and chainage.value == "decreasing" else 1
        is_constant = slope is not None and not isinstance(slope.value, tuple) and slope.measure.magnitude != 0
        self._uphill = (1 if slope.measure.magnitude > 0 else -1) if slope and is_constant else 0
        self.traffic = int(ways is not None and ways.value == "one")
        entries = (words("{enters_by}.*").search(it.passage.text) for it in statements if it.key == "~way_in")
        ways_in = {self.side(name) for name in (*WAY_IN, *(portal_named(it[0]) for it in entries if it))}
        if self.traffic and (ways_in - {0} == {1} or -1 in map(self.side, WAY_OUT)):
            self.traffic = -1
        if agreed(statements, "~against_chainage"):
            self.traffic = -self._chainage
        if self.traffic:
            self._sides = dict.fromkeys(WAY_IN, -self.traffic) | dict.fromkeys(WAY_OUT, self.traffic) | self._sides
        conventions = (words("{positive}(.*)").search(it.passage.text) for it in statements if it.key == "~positive")
        stated = next(filter(None, (self.way(found[1]) for found in conventions if found)), 0)
        # Unless the report says so, a plus could follow either the traffic or the chainages.
        self.plus = stated or int(self._chainage > 0 and self.traffic >= 0)

    def side(self, name: str) -> int:
        """The way to the portal of that name."""
        return self._sides.get(name, 0)

    def way(self, *texts: str) -> int | None:
        """None where no words give a direction at all."""
        ways = [self.side(found[found.lastindex or 0]) for it in texts for found in words("{towards}").finditer(it)]
        for pattern, way in (
            ("{with_traffic}", self.traffic),
            ("{against_traffic}", -self.traffic),
            ("{with_chainage}", self._chainage),
            ("{against_chainage}", -self._chainage),
            ("{air_rising}", self._uphill),
            ("{air_falling}", -self._uphill),
        ):
            ways += [way] * has_words(pattern, *texts)
        known = set(ways) - {0}
        return (known.pop() if len(known) == 1 else 0) if ways else None


def written_sign(statement: Statement) -> int:
    """The plus or the minus before its figure."""
    assert statement.mention
    found = re.search(r"(?:^|[^\d\s] |[(=])([+-]) ?$", statement.passage.text[: statement.mention.amount.start][-5:])
    return -1 if statement.measure.magnitude < 0 else int(f"{found[1]}1") if found else 0
