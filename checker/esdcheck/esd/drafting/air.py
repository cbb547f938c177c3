"""What moves the air in each scenario: the pressure at the portals, jet fans and extraction."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd.drafting.bearings import Bearings, written_sign
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.portals import metres, portal_named
from esdcheck.esd.drafting.statements import EVERY_SCENARIO, Statement, agreed, undisputed
from esdcheck.esd.drafting.velocities import Velocities
from esdcheck.quantities import Measure

_FAN_KEYS = ("thrust", "count", "jet_velocity", "efficiency")
_MOST_FIGURES = 40


class _Scenario:
    """The statements of a scenario, before those of all scenarios and those of the tunnel."""

    def __init__(self, case: CaseName, by_key: dict[tuple[CaseName | None, str], list[Statement]]) -> None:
        self.case, self._by_key = case, by_key
        self.start = self.agreed("timeline.ventilation")

    def own(self, key: str) -> list[Statement]:
        return self._by_key.get((self.case, key), [])[:_MOST_FIGURES]

    def stated(self, key: str) -> list[Statement]:
        found = self.own(key) or self._by_key.get((EVERY_SCENARIO, key)) or self._by_key.get((None, key), [])
        return found[:_MOST_FIGURES]

    def has(self, *keys: str) -> bool:
        """Whether one of them is said of it by name, or of all scenarios."""
        return any(it.case or has_words("{all_scenarios}", it.passage.text) for key in keys for it in self.stated(key))

    def agreed(self, key: str) -> Statement | None:
        return undisputed(self.stated(key))


def air_movers(statements: Sequence[Statement]) -> Iterator[Statement]:
    bearings, length = Bearings(statements), agreed(statements, "tunnel.length")
    by_key: dict[tuple[CaseName | None, str], list[Statement]] = {}
    for statement in statements:
        by_key.setdefault((statement.case, statement.key), []).append(statement)
    cases = {case: None for case, key in by_key if case and not case.sensitivity}
    scenarios = [_Scenario(case, by_key) for case in cases]
    has_starts = any(it.own("timeline.ventilation") for it in scenarios)
    for scenario in scenarios:
        found = [_pressure(it, bearings) for it in scenario.own("~pressure")]
        found += Velocities(bearings, scenario.start, scenario.agreed("~settled")).statements(scenario.own("~air"))
        if scenario.case != EVERY_SCENARIO:
            # What the tunnel has is at work only where smoke control starts.
            is_started = bool(scenario.stated("timeline.ventilation")) or not has_starts
            if is_started or scenario.has("~fan.position", "~fan.blows"):
                found += _jet_fans(scenario, bearings)
            if is_started or scenario.has("~extraction.position", "~extraction.flow"):
                found += _extraction(scenario, length)
        yield from (replace(it, case=scenario.case) for it in found)


def _pressure(statement: Statement, bearings: Bearings) -> Statement:
    """Positive where it drives the air from the first portal on."""
    assert statement.mention
    near = [words("{compared_to}.*").sub("", text) for text in statement.mention.near]
    size, sign = abs(statement.measure.to("Pa")), written_sign(statement)
    # In a row that has a minus, the other figures go without their plus.
    sign = sign or any(has_words("^-\\d", text) for _, text in statement.passage.row)
    ways = {bearings.traffic * (has_words("{helping}", *near) - has_words("{opposing}", *near))}
    ways |= {-bearings.side(found[found.lastindex or 0]) for found in words("{wind_from}").finditer(near[0])}
    minuends = [found[1] for text in statement.mention.near for found in words("{minuend}").finditer(text)]
    if bearings.side(portal := next(filter(None, (*minuends, *map(portal_named, near))), "")):
        is_lower = sign < 0 or has_words("{suction}", *near)
        ways.add(bearings.side(portal) * (1 if is_lower else -1))
    elif sign and (minuends or not portal):
        ways.add(sign * bearings.plus)
    way = max(ways - {0}, default=1)
    value = Measure.of(way * size + 0.0, "Pa")
    return statement.giving("ventilation.portal_pressure", value, is_sure=len(ways - {0}) == 1 or not size)


def _jet_fans(scenario: _Scenario, bearings: Bearings) -> Iterator[Statement]:
    """A bank for each place or, without places, one for all the fans. Without a thrust, nothing can be made of them."""
    thrusts, totals = scenario.stated("~fan.thrust"), scenario.stated("~fan.total")
    places = {it.measure.magnitude: it for it in scenario.stated("~fan.position") if it.is_sure}
    if not thrusts or scenario.own("~fan.off"):
        return
    are_all_on = bool(scenario.own("~fan.position")) or not scenario.own("~fan.some_off")
    is_sure = are_all_on and bool(places or totals)
    # A sentence may count the fans of each bank in turn.
    are_in_turn = [it.quote for it in totals] == [it.quote for it in places.values()]
    for rank, bank in enumerate(places.values() or thrusts[:1], 1):
        parts = [bank.giving("position")] if places else []
        for key in _FAN_KEYS:
            stated = scenario.stated(f"~fan.{key}") if places or key != "count" else []
            if key == "count" and not stated:
                stated = totals if len(places) < 2 else totals[rank - 1 : rank] * are_in_turn
            parts += (it.giving(key) for it in _nearest(stated, bank))
        parts += [*_direction(scenario, bank, bearings), *_start(scenario)]
        yield from (it.giving(f"ventilation.jet_fans[{rank}].{it.key}", is_sure=is_sure) for it in parts)


def _nearest(statements: Sequence[Statement], bank: Statement) -> Sequence[Statement]:
    """Those of the bank's cell or sentence, or else of its row, its column, its section or anywhere."""
    own = bank.passage
    cells = {(own.head, own.text), *own.row}
    in_table = [it for it in statements if own.table and it.passage.table is own.table]
    return (
        [it for it in statements if it.passage is own]
        or [it for it in in_table if {(it.passage.head, it.passage.text), *it.passage.row} == cells]
        or [it for it in in_table if it.passage.head == own.head]
        or [it for it in statements if it.passage.headings == own.headings]
        or statements
    )


def _direction(scenario: _Scenario, bank: Statement, bearings: Bearings) -> Iterator[Statement]:
    said = [(it, words("{blows}(.{0,50})").search(it.passage.text)) for it in scenario.stated("~fan.blows")]
    ways = [(it, bearings.way(found[1])) for it, found in said if found] or [(bank, bearings.traffic)]
    yield from (it.giving("direction", "increasing" if way > 0 else "decreasing") for it, way in ways if way)


def _start(scenario: _Scenario) -> list[Statement]:
    return [scenario.start.giving("start")] if scenario.start else []


def _extraction(scenario: _Scenario, length: Statement | None) -> Iterator[Statement]:
    flows = [it.giving("flow") for it in scenario.stated("~extraction.flow")]
    ends = list(_stretch(scenario)) or list(_around_the_fire(scenario, length))
    if ends or scenario.has("~extraction.flow"):
        # What the tunnel does in some traffic only may not be done in this scenario.
        is_used = scenario.has("~extraction.position", "~extraction.flow") or not any(
            has_words("{in_some_traffic}", it.passage.text) for it in (*flows, *ends)
        )
        parts = (*ends, *flows, *_start(scenario))
        yield from (it.giving(f"ventilation.extraction[1].{it.key}", is_sure=is_used) for it in parts)


def _stretch(scenario: _Scenario) -> Iterator[Statement]:
    """Two ends, or a shaft. The tunnel's dampers are not all open: without a scenario, the flow must stand beside."""
    passages: dict[object, list[Statement]] = {}
    for end in scenario.stated("~extraction.position"):
        if end.case or any(end.passage is it.passage for it in scenario.stated("~extraction.flow")):
            passages.setdefault(end.passage.table or end.quote, []).append(end)
    for ends in passages.values():
        if len(ends) == 2 or (len(ends) == 1 and has_words("{shaft}", ends[0].passage.text)):
            yield from (min(ends, key=metres).giving("from"), max(ends, key=metres).giving("to"))


def _around_the_fire(scenario: _Scenario, length: Statement | None) -> Iterator[Statement]:
    span, fire = scenario.agreed("~extraction.span"), scenario.agreed("fire.position")
    if span and fire and length:
        low, high = metres(fire) - metres(span) / 2, metres(fire) + metres(span) / 2
        if low >= 0 and high <= metres(length):
            yield span.giving("from", replace(fire.measure, magnitude=low))
            yield span.giving("to", replace(fire.measure, magnitude=high))
