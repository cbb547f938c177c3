"""§5.2.4: the dossier, the deck and the fields tell of one airflow."""

from collections.abc import Iterator

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.dossier import Entry
from esdcheck.esd.combustion import PowerCurve
from esdcheck.esd.decks.airflow import Airflow
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.model import Scenario
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.opinions import SecondOpinion
from esdcheck.esd.opinion.sides import final_side, shows_back_layering
from esdcheck.esd.smoke_model import ModelledSmoke, critical_velocity, fan_velocity, steady_back_layering
from esdcheck.esd.smoke_model.scenario import deck_airflow
from esdcheck.rule import REQUIRED, Measure, Text, Verdict, deviates, passes, review
from esdcheck_rules.esd import pack
from esdcheck_rules.esd.fields_fire import SOUND_FIELDS

_SIDE_BY_SIDE = Text(
    "{label}: {declared} in the dossier, {found} in the FDS input file.",
    "{label} : {declared} dans le dossier, {found} dans le fichier d’entrée FDS.",
)
_WHICH = Text(" Which one stands for smoke control?", " Laquelle des deux valeurs décrit le désenfumage ?")
_NOT_WORKED_OUT = Text(
    "The ventilation of the FDS input file cannot all be worked out. Is it the one that the dossier declares?",
    "La ventilation du fichier d’entrée FDS ne peut pas être établie en entier. Est-ce celle que déclare le dossier ?",
)
_AGAINST = Text(
    "At the end the air comes to the fire at {velocity}, but all the smoke of the fields lies upwind.",
    "À la fin, l’air arrive au foyer à {velocity}, mais toutes les fumées des champs se trouvent en amont.",
)
_OTHER_WAY = Text(" Does the air go the other way?", " L’air va-t-il dans l’autre sens ?")
_NO_BACK_LAYERING = Text(
    "The air comes at {velocity}, under the critical velocity of {critical}, yet the fields show no back-layering. "
    "Why?",
    "L’air arrive à {velocity}, sous la vitesse critique de {critical}, mais les champs ne montrent aucune remontée de "
    "fumées. Pourquoi ?",
)
_WEAK_FANS = Text(
    "The declared ventilation gives about {ours} in our 1D model, against {velocity} declared. Can it give that?",
    "La ventilation déclarée donne environ {ours} dans notre modèle 1D, contre {velocity} déclarés. Peut-elle les "
    "fournir ?",
)
_UNUSUAL = Text(
    "An airflow of {velocity} is unusual, and dilutes the smoke. What gives it? Cite the input file, or list the fans.",
    "Un courant d’air de {velocity} est inhabituel et dilue les fumées. D’où vient-il ? Citez le fichier d’entrée ou "
    "les accélérateurs.",
)


@pack.rule("esd.airflow", clause="5.2.4", level=REQUIRED, requires=SOUND_FIELDS, recomputes=True)
def airflow(opinion: SecondOpinion) -> list[Verdict]:
    case, smoke, found = opinion.case, opinion.smoke, list[Verdict]()
    if case.sensitivity is None:
        section = case.dossier.tunnel.section.value
        if of_deck := opinion.deck and deck_airflow(opinion.deck, case.scenario, section.to("m²") if section else None):
            found += _against_deck(case.scenario, of_deck)
        if smoke and opinion.modelled and opinion.modelled.airflow in ("history", "deck", "velocity"):
            found += _attainable(case.scenario, smoke, is_in_deck=bool(of_deck))
    if smoke and opinion.fields and not opinion.fields.absent and opinion.knows_airflow:
        found += _against_fields(opinion.fields, smoke)
    return found


def _against_deck(scenario: Scenario, of_deck: Airflow) -> Iterator[Verdict]:
    ventilation, velocity, start = scenario.ventilation, scenario.model.air_velocity, scenario.timeline.ventilation
    if of_deck.doubts:
        if velocity.given or ventilation.given:
            yield review(_NOT_WORKED_OUT, scenario.model.deck)
        return
    imposed = [history for history in of_deck.velocities if history]
    if velocity.value is not None and imposed:
        yield _velocity(velocity, imposed, scenario.duration.value)
    if ventilation.air_velocity.value and of_deck.velocities[0]:
        yield _history(scenario, of_deck.velocities[0])
    if ventilation.extraction.value and all(zone.flow.given for zone in ventilation.extraction.each()):
        declared = sum(zone.flow.need().to("m³/s") for zone in ventilation.extraction.each())
        drawn = sum(max(vent.flow.peak, 0) for vent in of_deck.extractions)
        shown = [Measure.of(round(flow), "m³/s") for flow in (declared, drawn)]
        message = _SIDE_BY_SIDE.format(label=ventilation.extraction.caption, declared=shown[0], found=shown[1])
        # The meshes may stop short of some dampers.
        is_inside = all(
            of_deck.ends[0] <= x <= of_deck.ends[1] for z in ventilation.extraction.each() for x in z.stretch()
        )
        judge = passes if _agree(declared, drawn) else deviates if is_inside or drawn > declared else review
        yield judge(message + _WHICH if judge is review else message, ventilation.extraction, shown[0], shown[1])
    if start.value is not None and of_deck.start is not None:
        yield _start(start, [*imposed, *(vent.flow for vent in of_deck.extractions)], of_deck)


def _velocity(entry: Entry[Measure], imposed: list[PowerCurve], duration: Measure | None) -> Verdict:
    """A positive velocity may be a mere speed; a negative one says which way."""
    declared, end = entry.need().to("m/s"), duration.to("s") if duration else np.inf
    finals = [float(history.at(min(end, history.times[-1]))) for history in imposed]
    final = min(finals, key=lambda each: abs(abs(each) - abs(declared)))
    message = _SIDE_BY_SIDE.format(label=entry.caption, declared=entry.value, found=_speed(final))
    if _agree(declared, final if declared < 0 else abs(final)):
        return passes(message, entry, entry.value)
    held = (each for history in imposed for each in history.powers[1:][np.diff(history.powers) == 0].tolist())
    if any(_agree(abs(declared), abs(each)) and not _agree(abs(each), abs(final)) for each in held):
        return review(message + _WHICH, entry, entry.value, _speed(final))
    return deviates(message, entry, entry.value, _speed(final))


def _history(scenario: Scenario, imposed: PowerCurve) -> Verdict:
    entry, slack = scenario.ventilation.air_velocity, thresholds.ventilation_slack.to("s")
    declared = PowerCurve.of(*np.array([(time.to("s"), speed.to("m/s")) for time, speed in entry.need()]).T)
    end = scenario.duration.value.to("s") if scenario.duration.value else max(declared.times[-1], imposed.times[-1])
    times = np.concatenate([declared.times, imposed.times, np.linspace(0, end, 100)]).clip(min(slack, end), end)
    around = imposed.at(times + np.linspace(-slack, slack, 5)[:, None])
    ours = declared.at(times)
    excess = _excess(ours, ours.clip(around.min(axis=0), around.max(axis=0)))
    time = float(times[excess.argmax()] if excess.max() > 0 else end)
    label = Text("Air velocity at {time}", "Vitesse de l’air à {time}").format(time=Measure.of(round(time), "s"))
    shown = [_speed(float(history.at(time))) for history in (declared, imposed)]
    message = _SIDE_BY_SIDE.format(label=label, declared=shown[0], found=shown[1])
    return (deviates if excess.max() > 0 else passes)(message, entry, shown[0], shown[1])


def _start(entry: Entry[Measure], flows: list[PowerCurve], of_deck: Airflow) -> Verdict:
    """The flow may change for other reasons first, as traffic stops."""
    declared, slack, first = entry.need().to("s"), thresholds.ventilation_slack.to("s"), of_deck.start or 0
    starts, is_changing = [first], False
    for flow in flows:
        changes = (np.diff(flow.powers) != 0) & (flow.times[:-1] >= first) & bool(first)
        starts += flow.times[:-1][changes & ~np.append(False, changes[:-1])].tolist()
        is_changing |= bool((changes & (flow.times[:-1] <= declared) & (flow.times[1:] >= declared)).any())
    nearest = Measure.of(round(min(starts, key=lambda time: abs(time - declared))), "s")
    message = _SIDE_BY_SIDE.format(label=entry.caption, declared=entry.value, found=nearest)
    if abs(nearest.to("s") - declared) <= slack:
        return passes(message, entry, entry.value)
    speeds = (abs(history.powers[-1]) for history in of_deck.velocities if history)
    is_draught = not first and not of_deck.extractions and max(speeds, default=0) < thresholds.sweeping_air.to("m/s")
    if is_changing or is_draught:
        return review(message + _WHICH, entry, entry.value, nearest)
    return deviates(message, entry, entry.value, nearest)


def _attainable(scenario: Scenario, smoke: ModelledSmoke, *, is_in_deck: bool) -> Iterator[Verdict]:
    velocity = float(smoke.velocity_at_fire[-1])
    if smoke.run.fans and velocity:
        ours, fans = fan_velocity(smoke.run), scenario.ventilation.jet_fans
        ours = ours if ours * velocity > 0 else 0.0
        if abs(ours) < abs(velocity) and not _agree(ours, velocity):
            yield review(_WEAK_FANS.format(ours=_speed(ours), velocity=_speed(velocity)), fans, _speed(velocity))
    elif abs(velocity) > thresholds.unusual_velocity.to("m/s") and not is_in_deck:
        entry = (
            scenario.ventilation.air_velocity
            if scenario.ventilation.air_velocity.given
            else scenario.model.air_velocity
        )
        yield review(_UNUSUAL.format(velocity=_speed(velocity)), entry, _speed(velocity))


def _against_fields(fields: Fields, smoke: ModelledSmoke) -> Iterator[Verdict]:
    run, late = smoke.run, smoke.times >= 0.75 * smoke.run.duration
    velocity = float(min(smoke.velocity_at_fire[late], key=abs))
    if abs(velocity) <= thresholds.velocity_slack.to("m/s"):
        return
    side, shown, at = final_side(fields, run.fire_position, run.duration), _speed(velocity), fields.location
    power, fastest = float(run.power.at(smoke.times[late]).min()), float(np.abs(smoke.velocity_at_fire[late]).max())
    if side * velocity < 0:
        # A solved flow is only our guess, and on a slope smoke can climb against a slow one.
        if run.imposed and abs(velocity) >= thresholds.sweeping_air.to("m/s"):
            yield deviates(_AGAINST.format(velocity=shown), at, shown, key="direction")
        else:
            yield review(_AGAINST.format(velocity=shown) + _OTHER_WAY, at, shown, key="direction")
    elif (
        steady_back_layering(power, run.tube.height, fastest) >= thresholds.visible_back_layering.to("m")
        and shows_back_layering(fields, run.fire_position, velocity, run.duration) is False
    ):
        critical = _speed(critical_velocity(power, run.tube.height))
        question = _NO_BACK_LAYERING.format(velocity=_speed(fastest), critical=critical)
        yield review(question, at, _speed(fastest), critical, key="back-layering")
    elif side:
        yield passes(Text("The smoke goes with the air.", "Les fumées suivent le courant d’air."), at)


def _excess(one: Floats, other: Floats) -> Floats:
    allowed = float(thresholds.airflow_tolerance) * np.maximum(np.abs(one), np.abs(other))
    return np.asarray(np.abs(one - other) - np.maximum(allowed, thresholds.velocity_slack.to("m/s")))


def _agree(one: float, other: float) -> bool:
    return bool(_excess(np.array(one), np.array(other)) <= 1e-9)


def _speed(velocity: float) -> Measure:
    return Measure.of(round(velocity, 1) + 0.0, "m/s")
