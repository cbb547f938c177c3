"""The study's smoke beside ours."""

from collections.abc import Iterator

import numpy as np

from esdcheck.base.text import Text
from esdcheck.esd.cases import whole
from esdcheck.esd.exhibits.shown import moment
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.estimate import basis
from esdcheck.esd.opinion.opinions import ERRS, SecondOpinion
from esdcheck.esd.smoke_model.outputs import along
from esdcheck.study.exhibits import ChartRow, Curve, Exhibit, LineChart, Paragraph

_MOMENTS = (0.25, 0.5, 1)
_MOST_POINTS = 150
_THEIRS = Text("the study, at head height", "l’étude, à hauteur d’homme")
_OURS = Text("our 1D estimate, mean over the section", "notre estimation 1D, moyenne sur la section")
_LOSSES = Text("Estimated losses in our smoke: {lost}", "Pertes estimées dans nos fumées : {lost}")
_LATE = Text(", and {lost} with smoke control {delay} later", ", et {lost} avec un désenfumage retardé de {delay}")


def smoke_exhibits(opinion: SecondOpinion) -> Iterator[Exhibit]:
    case, smoke, theirs = opinion.case, opinion.smoke, opinion.fields
    if smoke is None or opinion.modelled is None:
        if opinion.obstacle:
            yield Paragraph(Text("No 1D estimate. ", "Pas d’estimation 1D. ") + opinion.obstacle)
        return
    tables = {_THEIRS: theirs} if theirs and "extinction" in theirs.values else {}
    chainages, charts = case.dossier.tunnel.chainages, []
    for time in (share * smoke.run.duration for share in _MOMENTS):
        curves = []
        for label, fields in (tables | {_OURS: smoke.fields}).items():
            if time <= fields.times[-1]:
                kept = slice(None, None, len(fields.xs) // _MOST_POINTS + 1)
                profile = along(fields.values["extinction"][:, kept].T, fields.times, np.array([time]))[:, 0]
                curves.append(Curve(label, fields.xs[kept], profile))
        position = Text("Position", "Position") + ("" if chainages else " (m)")
        charts.append(LineChart(moment(time), position, Text.of("K (1/m)"), tuple(curves), chainages=chainages))
    title = Text("{case}: the study's smoke beside ours", "{case} : fumées de l’étude et de notre modèle")
    if not tables:
        title = Text("{case}: our estimate of the smoke", "{case} : notre estimation des fumées")
    yield ChartRow(title.format(case=case.name), tuple(charts), _losses(opinion) + basis(opinion.modelled))


def _losses(opinion: SecondOpinion) -> Text:
    if opinion.lost is None:
        return Text.of("")
    found = _LOSSES.format(lost=whole(opinion.lost))
    if opinion.lost_if_delayed is not None:
        found += _LATE.format(lost=whole(opinion.lost_if_delayed), delay=thresholds.ventilation_delay)
    return found + ". " + ERRS + " "
