"""A dam study: its dossier and the probabilities recomputed from it."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from esdcheck.base.files import StudyFolder
from esdcheck.base.text import Text
from esdcheck.dam import exhibits
from esdcheck.dam.analysis import Analysis
from esdcheck.dam.links import Links
from esdcheck.dam.model import YEARLY, DamDossier, Row, Scenario
from esdcheck.study import DossierStudy, Part
from esdcheck.study.exhibits import Chapter, Table


class DamStudy(DossierStudy[DamDossier]):
    model = DamDossier

    def __init__(self, dossier: DamDossier, folder: StudyFolder) -> None:
        super().__init__(dossier, folder)
        self._links = Links(dossier)

    @cached_property
    def analysis(self) -> Analysis:
        return Analysis(self.dossier, self._links)

    def parts(self) -> Iterable[Part]:
        declarations = (Part(declaration, declaration.about.subject) for declaration in self.analysis.declarations)
        return [*super().parts(), Part(self.analysis), *declarations]

    def results(self) -> dict[str, Any]:
        analysis = self.analysis
        is_judged = analysis.total is not None and analysis.limit is not None
        dam = {
            "annual_probability": analysis.total,
            "limit": analysis.limit.to(YEARLY) if analysis.limit else None,
            "dominant_scenarios": [scenario.subject for scenario in analysis.releases],
            "critical_barriers": [barrier.subject for barrier in analysis.critical_barriers] if is_judged else None,
            "without_barrier": {barrier.subject: total for barrier, total in analysis.totals_without.items()},
            "events": {
                event.subject: self._figures(event) | {"yearly": analysis.network.is_yearly.get(event)}
                for event in self.dossier.events.each()
            },
            "scenarios": {scenario.subject: self._scenario(scenario) for scenario in self.dossier.scenarios.each()},
        }
        return {"dam": dam}

    def summary(self) -> list[Table]:
        return exhibits.summary(self.analysis)

    def details(self) -> list[Chapter]:
        return exhibits.chapters(self.analysis)

    def notes(self) -> list[Text]:
        return exhibits.notes(self.analysis)

    def readings(self) -> list[Text]:
        return exhibits.readings(self.analysis)

    def _figures(self, row: Row) -> dict[str, Any]:
        return {"probability": self.analysis.probabilities.get(row), "class": self.analysis.class_of(row)}

    def _scenario(self, scenario: Scenario) -> dict[str, Any]:
        credited = [barrier.subject for barrier in self.analysis.credited(scenario)]
        return self._figures(scenario) | {"severity": self.analysis.severity(scenario), "credited_barriers": credited}
