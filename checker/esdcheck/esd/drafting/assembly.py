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
from esdcheck.esd.drafting.standing import Standing, standing_of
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
    yield from _yields(_of_the_fuel(statements, "~soot", "~co"), agreed([*under(_HEAT), *in_kj], _HEAT))
    yield from _atoms(_of_the_fuel(statements, "~formula"))
    yield from thresholds(under("~threshold"), language)
    shares = (it for it in under("~right_way_share") if it.measure.magnitude < 100)
    yield from (it.giving("assumptions.wrong_way_share", Measure.of(100 - it.measure.magnitude, "%")) for it in shares)
    for metres in (100, 1000):
        for it in under(f"~vehicles_in_{metres}_m"):
            yield it.giving("assumptions.queue_spacing", Measure.of(round(metres / it.measure.magnitude, 2), "m"))
    yield from (*_plainest(statements), *_of_all_scenarios(statements))
    yield from walking(statements)
    yield from _bus_exit(under("~bus_exit", *_BUS_EXIT))
    if delay := agreed(statements, "assumptions.exit_delay"):
        yield from (it.giving(_BUS_EXIT[0], delay.value) for it in under("~bus_starts_alike"))
    yield from (*turn_back(statements), *diagrams(statements), *dimensions(statements), *cell_sizes(statements))
    yield from air_movers(statements)
    yield from _forbidden(under("~forbidden"))
    yield from (*traffic_cases(statements, language), *counted_horizon(statements))
    yield from rate_sources(statements)


def _plainest(statements: Sequence[Statement]) -> Iterator[Statement]:
    """A figure that is recalled, or known only by its unit, casts no doubt on an assumption that is plainly stated."""
    stated = [it for it in statements if it.key.startswith("assumptions.") and it.is_sure and it.mention]
    strays = {id(it) for it in stated if it.is_unlabelled or (it.mention and has_words("{recalled}", it.mention.own))}
    doubted = {it.key for it in stated if id(it) in strays}
    return (replace(it, is_preferred=True) for it in stated if it.key in doubted and id(it) not in strays)


def _of_all_scenarios(statements: Sequence[Statement]) -> Iterator[Statement]:
    """The fuel is the study's even where it is given with its scenarios, if it is given nowhere else."""
    stated = [it for it in statements if it.key.startswith("assumptions.combustion.")]
    settled = {it.key for it in stated if it.is_ours}
    for it in (it for it in stated if it.key not in settled):
        if it.mention and it.mention.count == 1 and standing_of(it.mention) is Standing.OURS:
            yield replace(it, is_sure=True)


def _of_the_fuel(statements: Sequence[Statement], *keys: str) -> list[Statement]:
    """What is given for the study or, failing that, with its scenarios."""
    stated = [it for it in statements if it.key in keys]
    general = {it.key for it in stated if not it.case}
    return [replace(it, case=None) for it in stated if not it.case or it.key not in general]


def _atoms(formulas: Sequence[Statement]) -> Iterator[Statement]:
    for statement in formulas:
        for formula in words("{formula}").findall(statement.passage.text):
            for element, count in re.findall(r"([chon])[ _]?(\d+(?:[.,]\d+)?)?", formula):
                atoms = Measure.of(float(count.replace(",", ".") or 1))
                yield statement.giving(f"assumptions.combustion.fuel.{element.upper()}", atoms)


def _yields(statements: Sequence[Statement], heat: Statement | None) -> Iterator[Statement]:
    stated = {it.key for it in statements if it.measure.converts_to("")}
    for statement in (it for it in statements if not (it.mention and it.mention.amount.is_bound)):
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
            for seconds, it in vague:
                # “Three minutes later” counts from the first person.
                is_whole = seconds > 120 and not has_words("plus tard|later", it.passage.text)
                yield it.giving(_BUS_EXIT[1], is_sure=is_whole)


def _forbidden(statements: Sequence[Statement]) -> Iterator[Statement]:
    if sure := [statement for statement in statements if statement.is_sure]:
        yield sure[0].giving("tunnel.forbidden", f"{LIST_MARK} ".join(sorted({str(it.value) for it in sure})))
