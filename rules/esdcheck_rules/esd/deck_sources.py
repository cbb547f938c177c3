"""§5.2.4, on an FDS deck: its sources of soot and CO, and the inputs that it must state."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from esdcheck.base.location import Location
from esdcheck.base.text import CLAUSE_SEPARATOR
from esdcheck.esd import guidance
from esdcheck.esd.decks import fds_defaults
from esdcheck.esd.decks.optics import SOOT_EXTINCTION
from esdcheck.esd.decks.reaction import Reaction, Setting
from esdcheck.esd.decks.simulation import Simulation
from esdcheck.esd.decks.study import LoneDeck, ScenarioDeck
from esdcheck.rule import (
    Measure,
    Range,
    Text,
    Verdict,
    deviates,
    missing_from_file,
    not_applicable,
    passes,
    review,
    together,
)
from esdcheck_rules.esd import pack
from esdcheck_rules.esd.deck import REACTION_UNKNOWN, unknown
from esdcheck_rules.esd.fire_sources import co_verdict, soot_verdict

_NIL_BY_DEFAULT = Text(
    " FDS finds no {key} in the deck, and then makes none.",
    " Faute de trouver {key} dans le jeu de données, FDS n’en produit pas.",
)
_HOW_MUCH = {
    "SOOT_YIELD": Text("How much soot does it make for each MJ?", "Combien de suies produit-il par MJ ?"),
    "CO_YIELD": Text("How much CO does it make for each MJ?", "Combien de CO produit-il par MJ ?"),
}
_ASKED_ALREADY = Text(
    "The deck has no single plain reaction to judge: see the question under esd.soot-yield.",
    "Le jeu de données n’a pas de réaction unique et simple à juger : voir la question de esd.soot-yield.",
)
_CLEARER_SOOT = Text(
    "{key} is {found} m²/kg instead of FDS's {usual}: the same soot hides less. What justifies it?",
    "{key} vaut {found} m²/kg au lieu des {usual} de FDS : les mêmes suies sont moins opaques. Pour quelle raison ?",
)
_LEFT_OUT = Text("The deck does not give {keys}.", "Le jeu de données ne donne pas {keys}.")
_NO_REACTION = Text("FDS finds no &REAC in the deck.", "FDS ne trouve aucun &REAC dans le jeu de données.")
_ADD = Text("Write {keys} in &REAC.", "Écrivez {keys} dans &REAC.")
_GIVES = Text("{key}: {found}.", "{key} : {found}.")
_UNREALISTIC = Text("{key}: {found} instead of {expected}.", "{key} : {found} au lieu de {expected}.")
_UNITS = Text(
    " FDS takes the heat of combustion in kJ/kg, and yields as fractions.",
    " FDS attend la chaleur de combustion en kJ/kg et les taux en fractions.",
)
_NO_MESH = Text("The deck has no &MESH.", "Le jeu de données n’a pas de &MESH.")
_ADD_MESH = Text("Give the deck that was run.", "Fournissez le jeu de données qui a servi au calcul.")
_CELLS = Text("Longest cell edge: {found}.", "Plus grande dimension des mailles : {found}.")
_OPENINGS = Text("Vents through which air comes or goes: {count}.", "Ouvertures et débits d’air imposés : {count}.")
_SEALED = Text(
    "No &VENT of the deck lets air in or out. Where are its boundary conditions?",
    "Aucun &VENT ne laisse entrer ou sortir l’air. Où sont les conditions aux limites ?",
)
_DECLARED_CELLS = Text(
    "Longest cell edge: {found} in the deck, {declared} in the dossier.",
    "Plus grande dimension des mailles : {found} dans FDS, {declared} dans le dossier.",
)
_STRETCHED = Text(
    "The cells that this {record} stretches cannot be worked out. How long is the longest?",
    "Les mailles étirées par ce {record} ne se déduisent pas du jeu de données. Combien mesure la plus grande ?",
)


@pack.also("esd.soot-yield")
def deck_soot_yield(simulation: Simulation) -> Verdict:
    return _production(simulation.reaction, simulation.reaction.soot_yield, soot_verdict)


@pack.also("esd.soot-yield")
def soot_hides_as_usual(simulation: Simulation) -> Iterator[Verdict]:
    (found, at), usual = simulation.soot_extinction, fds_defaults.OPTICS[SOOT_EXTINCTION]
    if found < usual * (1 - float(guidance.production_tolerance)):
        yield review(_CLEARER_SOOT.format(key=SOOT_EXTINCTION, found=found, usual=usual), at, key=SOOT_EXTINCTION)


@pack.also("esd.co-yield")
def deck_co_yield(simulation: Simulation) -> Verdict:
    return _production(simulation.reaction, simulation.reaction.co_yield, co_verdict)


def _production(reaction: Reaction, mass_yield: Setting, judge: Callable[[Measure, Location], Verdict]) -> Verdict:
    if reaction.doubts:
        return unknown(REACTION_UNKNOWN + _HOW_MUCH[mass_yield.key], reaction.doubts)
    found = reaction.production(mass_yield)
    if found is None:
        return _left_out(reaction, [reaction.heat_of_combustion.key])
    verdict = judge(found, mass_yield.location)
    by_default = _NIL_BY_DEFAULT.format(key=mass_yield.key if reaction.record else "&REAC")
    why = "" if mass_yield.value else by_default
    return replace(verdict, message=verdict.message + why, key=mass_yield.key)


def _left_out(reaction: Reaction, keys: list[str]) -> Verdict:
    message = _LEFT_OUT.format(keys=keys) if reaction.record else _NO_REACTION
    return missing_from_file(message, reaction.location, _ADD.format(keys=keys), key="&REAC")


@pack.also("esd.combustion-realistic")
def deck_combustion_realistic(simulation: Simulation) -> list[Verdict]:
    reaction, yields = simulation.reaction, Range(Measure.of(0), guidance.realistic_yield)
    if reaction.doubts:
        return [not_applicable(_ASKED_ALREADY, reaction.location)]
    heat = reaction.heat_of_combustion
    bounded = (
        (heat, guidance.realistic_heat_of_combustion),
        (reaction.soot_yield, yields),
        (reaction.co_yield, yields),
    )
    verdicts = [_realistic(setting, setting.value, allowed) for setting, allowed in bounded if setting.value]
    return together(verdicts if heat.value else [*verdicts, _left_out(reaction, [heat.key])])


def _realistic(setting: Setting, found: Measure, allowed: Range) -> Verdict:
    if allowed.holds(found):
        return passes(_GIVES.format(key=setting.key, found=found), setting.location, found, allowed)
    message = _UNREALISTIC.format(key=setting.key, found=found, expected=allowed)
    is_far_out = not allowed.low.to(found.unit) / 10 <= found.magnitude <= allowed.high.to(found.unit) * 5
    return deviates(message + (_UNITS if is_far_out else ""), setting.location, found, allowed, key=setting.key)


@pack.also("esd.fuel-composition")
def deck_fuel_composition(simulation: Simulation) -> Verdict:
    reaction = simulation.reaction
    if reaction.doubts:
        return not_applicable(_ASKED_ALREADY, reaction.location)
    if absent := [element for element in "CHO" if element not in reaction.atoms]:
        return _left_out(reaction, absent)
    shown = (Text.join(" = ", (element, reaction.atoms[element])) for element in "CHO")
    return passes(_GIVES.format(key="&REAC", found=Text.join(CLAUSE_SEPARATOR, shown)), reaction.location)


@pack.also("esd.model-inputs")
def deck_states_its_reaction(deck: LoneDeck) -> list[Verdict]:
    """With a dossier, it is for the dossier to state it, and for `esd.deck-matches` to compare the two."""
    reaction = deck.simulation.reaction
    settings = (reaction.heat_of_combustion, reaction.soot_yield, reaction.co_yield)
    if reaction.doubts:
        return [not_applicable(_ASKED_ALREADY, reaction.location)]
    if absent := [setting.key for setting in settings if setting.value is None]:
        return [_left_out(reaction, absent)]
    return together(passes(_GIVES.format(key=item.key, found=item.value), item.location) for item in settings)


@pack.also("esd.model-inputs")
def deck_states_its_domain(simulation: Simulation) -> list[Verdict]:
    return together(_domain(simulation))


def _domain(simulation: Simulation) -> Iterator[Verdict]:
    grid, openings = simulation.grid, simulation.openings
    if grid is None:
        yield missing_from_file(_NO_MESH, simulation.deck.location, _ADD_MESH, key="&MESH")
    elif record := grid.unknown_stretching:
        yield review(_STRETCHED.format(record=record.name), record.location, key="&MESH")
    else:
        yield passes(_CELLS.format(found=grid.longest_edge), grid.location)
    if openings:
        yield passes(_OPENINGS.format(count=len(openings)), openings[0].location)
    else:
        yield review(_SEALED, simulation.deck.location, key="&VENT")


@pack.also("esd.model-inputs")
def same_cell_size(deck: ScenarioDeck) -> Iterator[Verdict]:
    """Only cells coarser than the dossier says mislead its reader."""
    grid, declared = deck.simulation.grid, deck.scenario.model.cell_size.value
    if grid is None or declared is None:
        return
    found, largest = grid.longest_edge, declared.to("m") * (1 + float(guidance.deck_value_tolerance))
    message = _DECLARED_CELLS.format(found=found, declared=declared)
    if found.compare(Measure.of(largest, "m")) > 0:
        yield deviates(message, grid.location, found, declared, key="&MESH")
    elif not grid.unknown_stretching:
        yield passes(message, grid.location, found, declared)
