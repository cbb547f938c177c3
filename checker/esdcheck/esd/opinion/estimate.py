"""The estimated losses, for the JSON result and in words."""

from collections.abc import Iterator, Sequence
from typing import Any

from esdcheck.base.text import COLON, Text
from esdcheck.esd.cases import whole
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.opinions import ERRS, SecondOpinion
from esdcheck.esd.smoke_model import ScenarioRun

LABEL = Text("Estimate by our 1D smoke model", "Estimation par notre modèle 1D des fumées")


def estimate_results(opinion: SecondOpinion | None) -> dict[str, Any] | None:
    if opinion is None or opinion.totals is None or opinion.modelled is None or opinion.smoke is None:
        return None
    late = {"delay_s": thresholds.ventilation_delay.to("s"), "lost": opinion.lost_if_delayed}
    return {
        "label": LABEL.en,
        "errs": ERRS.en,
        **opinion.totals._asdict(),
        "airflow": opinion.modelled.airflow,
        "assumed": [line.en for line in opinion.modelled.assumed],
        "lacks_air": opinion.smoke.lacks_air,
        "late_ventilation": None if late["lost"] is None else late | {"tips": opinion.tips_if_delayed},
    }


def in_one_line(opinions: Sequence[SecondOpinion]) -> Iterator[Text]:
    losses = {opinion.case.name: whole(opinion.lost) for opinion in opinions if opinion.lost is not None}
    named = [
        Text("{name} {lost}", "{name} {lost}").format(name=name, lost=lost) for name, lost in losses.items() if lost
    ]
    if len(named) < len(losses):
        named.append(Text("0 elsewhere", "0 ailleurs") if named else Text("none", "aucune"))
    if losses:
        label = Text(
            "1D estimate of losses, high under a smoke layer", "Pertes estimées en 1D, majorées sous les fumées"
        )
        yield label + COLON + Text.of(named) + "."


def basis(modelled: ScenarioRun) -> Text:
    """The airflow that was used, and what was assumed."""
    found = Text("Airflow", "Courant d’air") + COLON + modelled.airflow_text + "."
    if modelled.assumed:
        found += Text(" Assumed. ", " Hypothèses. ") + Text.join(". ", modelled.assumed) + "."
    return found
