"""The cases of traffic, and the one that each scenario uses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.quantities import Measure

_STATES = {"flowing": "flowing", "blocked": "blocked"}


def traffic_cases(statements: Sequence[Statement]) -> Iterator[Statement]:
    """One flowing case and one blocked. A report with more has several flows, which then stay in doubt."""
    states = [it.giving("traffic") for it in statements if it.key == "~traffic" and it.case]
    used = {it.value: it for it in reversed(states) if it.value in _STATES and it.is_sure}
    yield from (it.giving("traffic", is_sure=it.value in used) for it in states)
    flows = [it for it in statements if it.key in ("~light_flow", "~heavy_flow") and it.mention]
    flows = [
        it
        for it in flows
        if it.mention and not has_words("{off_peak}|{blocked}", it.mention.before, *it.passage.labels)
    ]
    if flows:
        used.setdefault("flowing", flows[0])
    ways = agreed(statements, "~ways")
    for state, source in used.items():
        for rank, direction in enumerate(("increasing", "decreasing")[: 2 if ways and ways.value == "two" else 1], 1):
            parts = [source.giving("state", state), *([ways.giving("direction", direction)] if ways else [])]
            parts += _lanes([it for it in statements if it.key == "~lanes"], ways)
            if state == "flowing":
                is_each = bool(ways and ways.value == "one")
                parts += (it.giving(it.key[1:6], is_sure=is_each or _is_each_way(it)) for it in flows)
                parts += (it.giving("speed") for it in statements if it.key == "~traffic_speed")
            yield from (replace(it, key=f"traffic.cases.{state}[{rank}].{it.key}", case=None) for it in parts)


def _lanes(statements: Sequence[Statement], ways: Statement | None) -> Iterator[Statement]:
    for statement in (
        it
        for it in statements
        if not it.case and it.mention and not has_words("(?:sur|des|on|both) (?:les )?@", it.mention.own)
    ):
        is_shared = bool(ways and ways.value == "two") and not _is_each_way(statement)
        lanes = statement.measure.magnitude / (2 if is_shared else 1)
        yield statement.giving("lanes", Measure.of(lanes), is_sure=lanes.is_integer())


def _is_each_way(statement: Statement) -> bool:
    return has_words("par sens|chaque sens|(?:per|each) direction|each way", *statement.passage.around)
