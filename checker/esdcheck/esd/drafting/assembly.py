"""Puts together the values that take more than one figure, or that a report gives in other terms than the dossier."""

from collections.abc import Iterator, Sequence

from esdcheck.base.text import Language
from esdcheck.esd import guidance
from esdcheck.esd.drafting.air import air_movers
from esdcheck.esd.drafting.keys import LIST_MARK
from esdcheck.esd.drafting.rate_sources import rate_sources
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.esd.drafting.thresholds import thresholds
from esdcheck.esd.drafting.traffic import traffic_cases
from esdcheck.esd.drafting.walking import walking
from esdcheck.quantities import Measure

_HEAT = "assumptions.combustion.heat_of_combustion"


def assembled(statements: Sequence[Statement], language: Language | None) -> Iterator[Statement]:
    def under(*keys: str) -> list[Statement]:
        return [statement for statement in statements if statement.key in keys and not statement.case]

    in_kj = [it.giving(_HEAT, Measure.of(it.measure.magnitude / 1000, "MJ/kg")) for it in under("~heat_in_kj")]
    yield from in_kj
    yield from _yields(under("~soot", "~co"), agreed([*under(_HEAT), *in_kj], _HEAT))
    yield from thresholds(under("~threshold"), language)
    shares = (it for it in under("~right_way_share") if it.measure.magnitude < 100)
    yield from (it.giving("assumptions.wrong_way_share", Measure.of(100 - it.measure.magnitude, "%")) for it in shares)
    for density in under("~vehicles_in_100_m"):
        yield density.giving("assumptions.queue_spacing", Measure.of(round(100 / density.measure.magnitude, 2), "m"))
    yield from walking(statements)
    yield from _bus_exit(under("~bus_exit"))
    yield from air_movers(statements)
    yield from _forbidden(under("~forbidden"))
    yield from traffic_cases(statements, language)
    yield from rate_sources(statements)


def _yields(statements: Sequence[Statement], heat: Statement | None) -> Iterator[Statement]:
    stated = {it.key for it in statements if it.mention and it.mention.amount.family != "production"}
    for statement in statements:
        key, value = f"assumptions.combustion.{statement.key[1:]}_yield", statement.measure
        if value.converts_to(""):
            if float(value) <= 2 * float(guidance.realistic_yield):
                yield statement.giving(key, Measure.of(float(value)) if value.unit.has("kg") else value)
        elif statement.key not in stated:
            per_kg = heat.measure if heat else guidance.reference_heat_of_combustion
            share = Measure.of(round(value.to("g/MJ") * per_kg.to("MJ/g"), 4))
            yield statement.giving(key, share, is_sure=heat is not None)


def _bus_exit(statements: Sequence[Statement]) -> Iterator[Statement]:
    """“From 90 to 300 s” is the first and the last person. One figure is the time that the bus takes to empty."""
    for statement in statements:
        assert statement.mention
        is_pair = statement.mention.count == 2
        key = "first" if is_pair and statement.mention.rank == 0 else "last"
        yield statement.giving(f"assumptions.bus_exit.{key}", is_sure=is_pair or statement.measure.to("s") > 120)


def _forbidden(statements: Sequence[Statement]) -> Iterator[Statement]:
    if sure := [statement for statement in statements if statement.is_sure]:
        yield sure[0].giving("tunnel.forbidden", f"{LIST_MARK} ".join(sorted({str(it.value) for it in sure})))
