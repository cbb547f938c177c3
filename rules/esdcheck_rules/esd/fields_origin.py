"""§5.2.4 and §5.3: the fields are what a run gave, and that run is the scenario's deck."""

from collections.abc import Iterator

import numpy as np

from esdcheck.esd import guidance
from esdcheck.esd.combustion import PowerCurve
from esdcheck.esd.decks import fds_defaults
from esdcheck.esd.decks.study import ScenarioDeck
from esdcheck.esd.fields.grid import UNITS, Fields
from esdcheck.esd.model import Scenario
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.opinions import SecondOpinion
from esdcheck.esd.opinion.retouching import capped_times, interpolated_step
from esdcheck.esd.study import TunnelStudy
from esdcheck.rule import ADVISED, Measure, Range, Text, Verdict, passes, review
from esdcheck_rules.esd import pack
from esdcheck_rules.esd.fields_fire import SOUND_FIELDS

_CAPPED = {"radiation": Text("Radiation", "Le rayonnement"), "temperature": Text("The temperature", "La température")}
_CAP = Text(
    "{name} stays at exactly {cap} while the fire grows from {powers}. Was the table capped, below a threshold?",
    "{name} reste à {cap} exactement pendant que le foyer passe de {powers}. Le tableau est-il écrêté, sous un seuil ?",
)
_SMOOTHED = Text(
    "On each side of the fire, the fields are straight lines over {step}. Were they interpolated from a coarser grid, "
    "which misses the peak?",
    "De part et d’autre du foyer, les champs sont linéaires sur {step}. Sont-ils interpolés depuis une grille plus "
    "lâche, qui manque le pic ?",
)
_COLD = Text(
    "The fields start at {start}, against {ambient} {source}, which keeps them further from the thresholds. Why?",
    "Les champs partent de {start}, contre {ambient} {source}, ce qui les éloigne des seuils. Pourquoi ?",
)
_BEYOND_MESHES = Text(
    "The deck's meshes run from {meshed}, and the fields from {given}. Where does the rest come from?",
    "Les maillages du jeu de données vont de {meshed}, et les champs de {given}. D’où vient le reste ?",
)
_LOW_SLICES = Text(
    "The deck's horizontal slice nearest head height is {height} above the roadway (model.floor). Were the fields "
    "taken at {head}?",
    "La coupe horizontale du jeu de données la plus proche de la hauteur d’homme est à {height} de la chaussée "
    "(model.floor). Les champs sont-ils pris à {head} ?",
)


@pack.rule("esd.fields-retouched", clause="5.3", level=ADVISED, requires=SOUND_FIELDS)
def fields_retouched(opinion: SecondOpinion) -> list[Verdict]:
    if (fields := opinion.fields) is None or fields.absent:
        return []
    questions = [*_capped(fields, opinion.case.scenario), *_smoothed(fields), *_cold_start(fields, opinion)]
    plain = Text(
        "The fields are not capped, smoothed or cooled.", "Les champs ne sont ni écrêtés, ni lissés, ni refroidis."
    )
    return questions or [passes(plain, fields.location)]


def _capped(fields: Fields, scenario: Scenario) -> Iterator[Verdict]:
    if not (points := scenario.fire.curve.value):
        return
    for name, label in _CAPPED.items():
        cap = Measure.of(fields.values[name].max(), UNITS[name])
        # A cap above every threshold, as a colour scale leaves, changes no result.
        matters = any(each.quantity == name and cap.compare(each.level) < 0 for each in guidance.tenability)
        powers = PowerCurve.through(points).at(capped_times(fields, name)) / 1000
        if matters and len(powers) and powers.max() > powers[0] * (1 + float(guidance.capped_power_growth)):
            growth = Range(*(Measure.of(round(power, 1), "MW") for power in (powers[0], powers.max())))
            yield review(_CAP.format(name=label, cap=cap, powers=growth), fields.location, cap, key=name)


def _smoothed(fields: Fields) -> Iterator[Verdict]:
    step = Measure.of(round(interpolated_step(fields), 1), "m")
    if step.compare(thresholds.step_near_fire.low) > 0:
        yield review(_SMOOTHED.format(step=step), fields.location, step, thresholds.step_near_fire.low, key="step")


def _cold_start(fields: Fields, opinion: SecondOpinion) -> Iterator[Verdict]:
    start, slack = float(np.median(fields.values["temperature"][0])), float(guidance.colder_start)
    if stated := opinion.case.scenario.ambient_temperature.value:
        ambient, source = stated.to("°C"), Text("in the dossier", "dans le dossier")
    elif opinion.deck:
        written = opinion.deck.number("MISC", "TMPA")
        ambient, source = fds_defaults.TMPA if written is None else written, Text("in the deck", "dans FDS")
    else:
        ambient, slack = guidance.coldest_unstated_start.to("°C"), 0
        source = Text("or more without an ambient_temperature", "ou plus à défaut d’ambient_temperature")
    if start < ambient - slack:
        found, expected = Measure.of(round(start, 1), "°C"), Measure.of(ambient, "°C")
        question = _COLD.format(start=found, ambient=expected, source=source)
        yield review(question, fields.location, found, expected, key="ambient")


@pack.rule("esd.fields-deck", clause="5.2.4, 5.3.1", level=ADVISED)
def fields_deck(deck: ScenarioDeck, study: TunnelStudy) -> list[Verdict]:
    fields = next(case.fields for case in study.cases if case.scenario is deck.scenario)
    # Fields that were read from the run's own slices are judged on those.
    if fields is None or (fields := fields.given or fields).plane or deck.simulation.grid is None:
        return []
    questions = [*_beyond_meshes(deck, fields), *_low_slices(deck)]
    possible = Text("The deck can have given these fields.", "Le jeu de données peut avoir donné ces champs.")
    return questions or [passes(possible, fields.location)]


def _beyond_meshes(deck: ScenarioDeck, fields: Fields) -> Iterator[Verdict]:
    grid, model = deck.simulation.grid, deck.scenario.model
    assert grid is not None
    origin = model.origin.value.to("m") if model.origin.value else 0.0
    ends, given = grid.extent["xy".index(model.axis.value or "x")] - origin, fields.xs[[0, -1]]
    if max(ends[0] - given[0], given[1] - ends[1]) > thresholds.step_near_fire.low.to("m"):
        meshed, covered = (Range(*(deck.scenario.at(float(x)) for x in pair)) for pair in (ends, given))
        yield review(_BEYOND_MESHES.format(meshed=meshed, given=covered), grid.location, meshed, covered, key="extent")


def _low_slices(deck: ScenarioDeck) -> Iterator[Verdict]:
    """A slice given by its box may hold any height, so it raises no question."""
    grid, records, floor = deck.simulation.grid, deck.simulation.deck, deck.scenario.model.floor.value
    slices = [each for each in records.all("SLCF") if not (each.has("PBX") or each.has("PBY"))]
    levels = {each: z for each in slices if (z := each.number("PBZ")) is not None}
    if not (levels and grid and grid.height_at_fire) or len(levels) < len(slices):
        return
    road, head = floor.to("m") if floor else 0.0, guidance.head_height.to("m")
    nearest = min(levels, key=lambda each: abs(levels[each] - road - head))
    height = Measure.of(levels[nearest] - road, "m")
    if height.compare(Measure.of(head - grid.height_at_fire.to("m") / 2, "m")) < 0:
        question = _LOW_SLICES.format(height=height, head=guidance.head_height)
        yield review(question, nearest.location_of("PBZ"), height, guidance.head_height, key="height")
