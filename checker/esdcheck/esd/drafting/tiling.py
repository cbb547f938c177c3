"""The stretch that the zones of the losses cover, in the report's own marks."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from esdcheck.esd.drafting.amounts import CHAINAGE, POSITION, Amount
from esdcheck.esd.drafting.counts import Counts
from esdcheck.esd.drafting.portals import Ruler, metres
from esdcheck.esd.drafting.statements import Statement
from esdcheck.esd.drafting.zones import Zone, Zones


def tiled_ends(statements: Sequence[Statement], located: Sequence[Statement]) -> list[Statement]:
    """The two ends that most cases share. Zones that stop at a fire cover only its queue."""
    by_case = Counts(statements, Zones(statements, Ruler(), None), None).by_case()
    spans: dict[Zone, list[Statement]] = {}
    for counts in by_case.values():
        zones = sorted({it.zone for it in counts if it.zone})
        if zones[1:] and all(it.zone for it in counts) and all(one[1] == other[0] for one, other in pairwise(zones)):
            spans.setdefault((zones[0][0], zones[-1][1]), []).append(counts[0].statement)
    fires = {metres(it) for it in located if it.key == "fire.position"}
    family = CHAINAGE if any(it.mention and it.mention.amount.family == CHAINAGE for it in located) else POSITION
    for span, (count, *others) in spans.items():
        is_common = 1 + len(others) > len(by_case) / 2 and (others or count.passage.table)
        if is_common and count.mention and fires.isdisjoint(span):
            marks = (replace(count.mention, amount=Amount(0, 0, family, x, "m")) for x in span)
            return [replace(count, value=it.amount.measure, is_sure=True, mention=it) for it in marks]
    return []
