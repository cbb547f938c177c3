"""§5.2.4, on what the dossier says: the sources of soot and CO, and the inputs of the model."""

from esdcheck.base.location import Location
from esdcheck.dossier import Entry
from esdcheck.esd import guidance
from esdcheck.esd.combustion import PowerCurve, air_needed, production
from esdcheck.esd.model import Combustion, FireModel, Scenario, Tunnel
from esdcheck.rule import (
    ABOVE,
    ADVISED,
    OPTIMISTIC,
    REQUIRED,
    Measure,
    Range,
    Text,
    Verdict,
    at_most,
    deviates,
    direction_of,
    missing,
    passes,
    stated,
    together,
    within,
)
from esdcheck_rules.esd import pack

SOOT = Text("Soot production", "Production de suies")
CO = Text("CO production", "Production de CO")
# So far above the guidance, a production comes from a slip of unit, and is no margin of safety.
_SLIP_OF_UNIT = 50

_PRODUCES = Text("{label}: {found}.", "{label} : {found}.")
_PRODUCES_INSTEAD = Text("{label}: {found} instead of {expected}.", "{label} : {found} au lieu de {expected}.")
_AIR = Text(
    "The air flow is {flow}, and the peak of {peak} needs {needed}.",
    "Le débit d’air est de {flow} et le pic de {peak} en demande {needed}.",
)


def soot_verdict(found: Measure, at: Entry[Measure] | Location) -> Verdict:
    return _production(SOOT, found, Range(guidance.soot_production, guidance.soot_production), at)


def co_verdict(found: Measure, at: Entry[Measure] | Location) -> Verdict:
    highest = production(guidance.under_ventilated_co_yield, guidance.reference_heat_of_combustion)
    assert highest is not None
    return _production(CO, found, Range(guidance.co_production, highest), at)


def _production(label: Text, found: Measure, allowed: Range, at: Entry[Measure] | Location) -> Verdict:
    tolerance, expected = float(guidance.production_tolerance), allowed.low if allowed.low is allowed.high else allowed
    low, high = allowed.low.to("g/MJ") * (1 - tolerance), allowed.high.to("g/MJ") * (1 + tolerance)
    if Range(Measure.of(low, "g/MJ"), Measure.of(high, "g/MJ")).holds(found):
        return passes(_PRODUCES.format(label=label, found=found), at, found, expected)
    direction = None if found.to("g/MJ") > _SLIP_OF_UNIT * high else direction_of(found.compare(allowed.low), ABOVE)
    return deviates(
        _PRODUCES_INSTEAD.format(label=label, found=found, expected=expected), at, found, expected, direction
    )


@pack.rule("esd.soot-yield", clause="5.2.4", level=REQUIRED)
def soot_yield(combustion: Combustion) -> Verdict:
    found = production(combustion.soot_yield.need(), combustion.heat_of_combustion.value)
    return soot_verdict(found, combustion.soot_yield) if found else missing(combustion.heat_of_combustion)


@pack.rule("esd.co-yield", clause="5.2.4", level=REQUIRED)
def co_yield(combustion: Combustion) -> Verdict:
    found = production(combustion.co_yield.need(), combustion.heat_of_combustion.value)
    return co_verdict(found, combustion.co_yield) if found else missing(combustion.heat_of_combustion)


@pack.rule("esd.combustion-realistic", clause="5.2.4", level=ADVISED)
def combustion_realistic(combustion: Combustion) -> list[Verdict]:
    yields = (at_most(entry, guidance.realistic_yield, None) for entry in (combustion.soot_yield, combustion.co_yield))
    return together([within(combustion.heat_of_combustion, guidance.realistic_heat_of_combustion), *yields])


@pack.rule("esd.fuel-composition", clause="5.2.4", level=ADVISED)
def fuel_composition(combustion: Combustion) -> list[Verdict]:
    fuel = combustion.fuel
    return together(map(stated, (fuel.C, fuel.H, fuel.O))) if fuel.given else [missing(fuel)]


@pack.rule("esd.model-inputs", clause="5.2.4", level=REQUIRED)
def reaction_is_stated(combustion: Combustion) -> list[Verdict]:
    if not combustion.given:
        return [missing(combustion)]
    return together(map(stated, (combustion.heat_of_combustion, combustion.soot_yield, combustion.co_yield)))


@pack.also("esd.model-inputs")
def model_is_stated(model: FireModel) -> list[Verdict]:
    return together(map(stated, (model.cell_size, model.boundary_conditions))) if model.given else [missing(model)]


@pack.rule("esd.oxygen-supply", clause="5.2.4", level=ADVISED)
def oxygen_supply(scenario: Scenario, tunnel: Tunnel) -> Verdict:
    velocity = scenario.model.air_velocity
    flow = Measure.of(abs(velocity.need().to("m/s")) * tunnel.section.need().to("m²"), "m³/s")
    peak = Measure.of(PowerCurve.through(scenario.fire.curve.need()).peak / 1000, "MW")
    needed = air_needed(peak)
    message = _AIR.format(flow=flow, peak=peak, needed=needed)
    if flow.compare(needed) >= 0:
        return passes(message, velocity, flow, needed)
    return deviates(message, velocity, flow, needed, OPTIMISTIC)
