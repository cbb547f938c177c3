"""§5.2.3 and §5.3: the fields show the declared fire, on a grid fine enough to judge them."""

from collections.abc import Iterator

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.base.location import Location
from esdcheck.esd.combustion import PowerCurve
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.fire_signs import first_sign, plain_from, shown_position
from esdcheck.esd.opinion.opinions import SecondOpinion
from esdcheck.rule import REQUIRED, Measure, Range, Text, Verdict, deviates, passes, review, together
from esdcheck.study.phrases import AT_MOST
from esdcheck_rules.esd import pack

SOUND_FIELDS = ("esd.fields-cover", "esd.fields-vary", "esd.fields-resolution")
_TOO_COARSE = Text(
    " Could a threshold be crossed between two points?", " Un seuil peut-il être franchi entre deux points ?"
)
_SAME_FIRE = Text(" Is it the same fire?", " Est-ce le même incendie ?")


@pack.rule("esd.fields-resolution", clause="5.3", level=REQUIRED, requires=SOUND_FIELDS[:2], recomputes=True)
def fields_resolution(opinion: SecondOpinion) -> list[Verdict]:
    if (fields := opinion.fields) is None:
        return []
    scenario, length = opinion.case.scenario, opinion.case.dossier.tunnel.length.value
    end = scenario.duration.value.to("s") if scenario.duration.value else np.inf
    in_time = Text("Times are up to {step} apart.", "Les instants sont espacés d’au plus {step}.")
    along = Text("Positions are up to {step} apart.", "Les positions sont espacées d’au plus {step}.")
    steps = [
        (in_time, _widest(fields.times, 0, end), "s", thresholds.time_step),
        (along, _widest(fields.xs, 0, length.to("m") if length else np.inf), "m", thresholds.step_elsewhere),
    ]
    if position := scenario.fire.position.value:
        near = Text("Near the fire, they are up to {step} apart.", "Près du foyer, elles le sont d’au plus {step}.")
        fire, reach = position.to("m"), thresholds.near_fire.to("m")
        steps.append((near, _widest(fields.xs, fire - reach, fire + reach), "m", thresholds.step_near_fire))
    measured = [(wording, Measure.of(round(step, 1), unit), bounds) for wording, step, unit, bounds in steps]
    step, bounds = max(((step, bounds) for _, step, bounds in measured), key=lambda pair: _grade(*pair))
    message = Text.join(" ", (wording.format(step=step) for wording, step, _ in measured))
    at, wanted = fields.location, AT_MOST.format(x=bounds.low)
    verdicts = (
        passes(message, at),
        review(message + _TOO_COARSE, at, step, wanted),
        deviates(message, at, step, wanted),
    )
    return [verdicts[_grade(step, bounds)]]


@pack.rule("esd.fields-fire", clause="5.2.3, 5.3", level=REQUIRED, requires=SOUND_FIELDS, recomputes=True)
def fields_fire(opinion: SecondOpinion) -> list[Verdict]:
    fields = opinion.fields
    return (
        together([*fire_place(opinion, fields), *_fire_time(opinion, fields)]) if fields and not fields.absent else []
    )


def fire_place(opinion: SecondOpinion, fields: Fields) -> Iterator[Verdict]:
    declared = opinion.case.scenario.fire.position.value
    if declared is None or (x := shown_position(fields, declared.to("m"))) is None:
        return
    shown = opinion.case.dossier.tunnel.at(round(x))
    message = Text(
        "The fields show the fire at {shown}; the dossier puts it at {declared}.",
        "Les champs montrent le foyer en {shown} ; le dossier le place en {declared}.",
    ).format(shown=shown, declared=declared)
    grade = _grade(Measure.of(abs(x - declared.to("m")), "m"), thresholds.fire_offset)
    yield _judged(grade, message, fields.location, shown, declared, "position")


def _fire_time(opinion: SecondOpinion, fields: Fields) -> Iterator[Verdict]:
    points = opinion.case.scenario.fire.curve.value
    if not points or (due := plain_from(PowerCurve.through(points))) is None or (sign := first_sign(fields)) is None:
        return
    shown, expected = Measure.of(round(sign[1]), "s"), Measure.of(round(due), "s")
    message = Text(
        "The first sign of fire in the fields comes at {shown}; by the declared curve it is due by {due}.",
        "Le premier signe d’incendie dans les champs apparaît à {shown} ; selon la courbe déclarée, il est attendu "
        "avant {due}.",
    ).format(shown=shown, due=expected)
    grade = _grade(Measure.of(sign[0] - due, "s"), thresholds.fire_lateness)
    yield _judged(grade, message, fields.location, shown, expected, "time")


def _judged(grade: int, message: Text, at: Location, found: Measure, expected: Measure, key: str) -> Verdict:
    if grade == 1:
        return review(message + _SAME_FIRE, at, found, expected, key=key)
    return deviates(message, at, found, expected) if grade else passes(message, at)


def _grade(value: Measure, bounds: Range) -> int:
    """0 passes, 1 is a question and 2 a deviation."""
    return (value.compare(bounds.low) > 0) + (value.compare(bounds.high) > 0)


def _widest(grid: Floats, low: float, high: float) -> float:
    """Of the steps that reach into this stretch."""
    return float(np.diff(grid)[(grid[1:] > low) & (grid[:-1] < high)].max(initial=0))
