"""Puts together the values that take more than one figure, or that a report gives in other terms than the dossier."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from esdcheck.base.text import Language
from esdcheck.esd import guidance
from esdcheck.esd.drafting.air import air_movers
from esdcheck.esd.drafting.choices import diagrams, turn_back
from esdcheck.esd.drafting.keys import LIST_MARK
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.modelling import cell_sizes, dimensions
from esdcheck.esd.drafting.rate_sources import rate_sources
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.esd.drafting.thresholds import thresholds
from esdcheck.esd.drafting.traffic import counted_horizon, traffic_cases
from esdcheck.esd.drafting.walking import walking
from esdcheck.quantities import Measure

_BUS_EXIT = ("assumptions.bus_exit.first", "assumptions.bus_exit.last")
_HEAT = "assumptions.combustion.heat_of_combustion"


def assembled(statements: Sequence[Statement], language: Language | None) -> Iterator[Statement]:
    def under(*keys: str) -> list[Statement]:
        return [statement for statement in statements if statement.key in keys and not statement.case]

    in_kj = [it.giving(_HEAT, Measure.of(it.measure.magnitude / 1000, "MJ/kg")) for it in under("~heat_in_kj")]
    yield from in_kj
    yield from _yields(_of_the_fuel(statements), agreed([*under(_HEAT), *in_kj], _HEAT))
    yield from _atoms(under("~formula"))
    yield from thresholds(under("~threshold"), language)
    shares = (it for it in under("~right_way_share") if it.measure.magnitude < 100)
    yield from (it.giving("assumptions.wrong_way_share", Measure.of(100 - it.measure.magnitude, "%")) for it in shares)
    for density in under("~vehicles_in_100_m"):
        yield density.giving("assumptions.queue_spacing", Measure.of(round(100 / density.measure.magnitude, 2), "m"))
    yield from walking(statements)
    yield from _bus_exit(under("~bus_exit", *_BUS_EXIT))
    if delay := agreed(statements, "assumptions.exit_delay"):
        yield from (it.giving(_BUS_EXIT[0], delay.value) for it in under("~bus_starts_alike"))
    yield from (*turn_back(statements), *diagrams(statements), *dimensions(statements), *cell_sizes(statements))
    yield from air_movers(statements)
    yield from _forbidden(under("~forbidden"))
    yield from (*traffic_cases(statements, language), *counted_horizon(statements))
    yield from rate_sources(statements)


def _of_the_fuel(statements: Sequence[Statement]) -> list[Statement]:
    """The yields that are given for the study or, failing that, with its scenarios."""
    yields = [it for it in statements if it.key in ("~soot", "~co")]
    general = {it.key for it in yields if not it.case}
    return [replace(it, case=None) for it in yields if not it.case or it.key not in general]


def _atoms(formulas: Sequence[Statement]) -> Iterator[Statement]:
    for statement in formulas:
        for formula in words("{formula}").findall(statement.passage.text):
            for element, count in re.findall(r"([chon])[ _]?(\d+(?:[.,]\d+)?)?", formula):
                atoms = Measure.of(float(count.replace(",", ".") or 1))
                yield statement.giving(f"assumptions.combustion.fuel.{element.upper()}", atoms)


def _yields(statements: Sequence[Statement], heat: Statement | None) -> Iterator[Statement]:
    stated = {it.key for it in statements if it.measure.converts_to("")}
    for statement in statements:
        key, value = f"assumptions.combustion.{statement.key[1:]}_yield", statement.measure
        if statement.mention and has_words("^ ?(?:g|gram(?:me)?s)", statement.mention.after):
            is_per_kg = has_words("{a_kilogram}", *statement.passage.around)
            yield statement.giving(key, Measure.of(value.magnitude / 10, "%"), is_sure=is_per_kg)
        elif value.converts_to(""):
            if float(value) <= 2 * float(guidance.realistic_yield):
                yield statement.giving(key, Measure.of(float(value)) if value.unit.has("kg") else value)
        elif statement.key not in stated:
            per_kg = heat.measure if heat else guidance.reference_heat_of_combustion
            share = Measure.of(round(value.to("g/MJ") * per_kg.to("MJ/g"), 4))
            yield statement.giving(key, share, is_sure=heat is not None)


def _bus_exit(statements: Sequence[Statement]) -> Iterator[Statement]:
    """Two times in a passage are the first and the last person. One is the time that the bus takes to empty."""
    for _, group in groupby(statements, lambda it: it.quote):
        by_time = {it.measure.to("s"): it for it in group}
        if len(by_time) == len(_BUS_EXIT) and all(it.is_ours for it in by_time.values()):
            for key, seconds in zip(_BUS_EXIT, sorted(by_time), strict=True):
                yield replace(by_time[seconds], key=key, is_sure=True, is_preferred=True)
        else:
            vague = ((seconds, it) for seconds, it in by_time.items() if it.key == "~bus_exit")
            yield from (it.giving(_BUS_EXIT[1], is_sure=seconds > 120) for seconds, it in vague)


def _forbidden(statements: Sequence[Statement]) -> Iterator[Statement]:
    if sure := [statement for statement in statements if statement.is_sure]:
        yield sure[0].giving("tunnel.forbidden", f"{LIST_MARK} ".join(sorted({str(it.value) for it in sure})))
