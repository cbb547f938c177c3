"""A report checked alone: its wording, and the dossier that can be drafted from it."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import Any, NamedTuple

from esdcheck.base.files import StudyFolder
from esdcheck.base.text import Text
from esdcheck.esd import guidance
from esdcheck.esd.assumptions import ASSUMPTIONS, RULES
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.checklist import ChecklistItem, acts_first, as_table, checklist_of, is_among, thresholds_in
from esdcheck.esd.drafting.draft import DraftedValue, ReportDraft
from esdcheck.esd.drafting.estimates import losses_table, notes_on, with_declared_queues
from esdcheck.esd.drafting.grammar import topics_of
from esdcheck.esd.drafting.keys import generic
from esdcheck.esd.guidance import TenabilityThreshold
from esdcheck.esd.study import TunnelStudy
from esdcheck.esd.wording.study import LoneReport, Texts
from esdcheck.study import Part, Study
from esdcheck.study.exhibits import Chapter, Table

# These rules judge values one by one. The others also draw on what the report would lack, and we may have missed it.
_ON_ONE_VALUE = {
    *RULES,
    "esd.one-d-first",
    "esd.fire-surface",
    "esd.fire-zones",
    "esd.transverse-mean",
    "esd.renewal-interval",
    "esd.traffic-horizon",
}
_PUT_TOGETHER = (
    "tunnel.exits",
    "tunnel.flash_lights",
    "tunnel.chevrons",
    "scenarios.fire.position",
    "scenarios.fire.curve",
    "scenarios.declared.lost",
    "scenarios.diagrams",
    "scenarios.model.dimensions",
    "scenarios.model.cell_size",
    "assumptions.transverse",
    "assumptions.turn_back.criteria",
    "synthesis.lost",
)


class ReadThresholds(NamedTuple):
    """How the thresholds that were read stand to the guidance's."""

    eased: list[TenabilityThreshold]
    others: list[TenabilityThreshold]
    """Stricter, or beside the guidance's own."""
    unfound: list[TenabilityThreshold]


class DraftStudy(Study):
    def __init__(self, report: LoneReport, folder: StudyFolder, overrides: Mapping[str, str | None] | None) -> None:
        self.report, self.language = report, report.language
        documents = [it.document for it in report.reports if report.is_about_a_tunnel]
        self.draft = ReportDraft(documents, report.language, report.reports[0].location, overrides)
        is_drafted = report.is_about_a_tunnel or overrides
        self.tunnel = TunnelStudy(with_declared_queues(self.draft), folder) if is_drafted else None

    @cached_property
    def checklist(self) -> list[ChecklistItem]:
        return checklist_of(self.draft)

    @cached_property
    def values(self) -> list[DraftedValue]:
        """With an empty one for each assumption that was not found."""
        single = (it.key for it in self.checklist if it.key.removeprefix("assumptions.") in ASSUMPTIONS)
        absent = [key for key in single if key.startswith("assumptions.") and key not in self.draft.values]
        return [*self.draft.values.values(), *map(DraftedValue, absent)]

    def parts(self) -> Iterator[Part]:
        yield from (Part(self), *self.report.parts())
        if self.tunnel:
            yield from (part for part in self.tunnel.parts() if not isinstance(part.value, Texts))

    def is_sought(self, key: str) -> bool:
        """Whether we look for this key, or one under it, in a report."""
        return any(f"{sought}.".startswith(f"{generic(key)}.") for sought in _sought())

    def is_beyond_doubt(self, rule: str, key: str) -> bool:
        """Whether a deviation of the draft is one of the study, whatever else the report says that was not read."""
        values, dossier = self.draft.values, self.draft.dossier
        if key not in values or values[key].value is None:
            return False
        if rule == "esd.contrast-value":
            return len(dossier.tunnel.exits.each()) > 1 and bool(dossier.tunnel.flash_lights.value)
        if rule == "esd.four-diagrams":
            return values[key].is_overridden or any(it.is_preferred for it in self.draft.statements[key])
        if rule == "esd.synthesis":
            return self.draft.losses.tabled(CaseName(*key.removeprefix("synthesis.lost.").split("/", 1))) is not None
        return rule in _ON_ONE_VALUE

    @cached_property
    def thresholds(self) -> ReadThresholds:
        own = [threshold for threshold, _ in thresholds_in(self.draft.dossier)]
        lacking = [usual for usual in guidance.tenability if not any(acts_first(it, usual) for it in own)]
        others = [it for it in own if not is_among(it, guidance.tenability)]
        eased = [it for it in others if not any(acts_first(it, usual) for usual in guidance.tenability)]
        eased = [it for it in eased if any(usual.quantity == it.quantity for usual in lacking)]
        unfound = [usual for usual in lacking if all(usual.quantity != it.quantity for it in eased)]
        return ReadThresholds(eased, [it for it in others if it not in eased], unfound)

    def rests_on_us(self, rule: str, subject: str | None) -> bool:
        """Whether a finding would judge what we put in ourselves: a queue, or the only scenario."""
        if rule == "esd.scenario-count":
            return bool(self.draft.dossier.scenarios.value) and not self.draft.names_scenarios
        cases = self.tunnel.cases if self.tunnel and rule == "esd.queue-recomputed" else ()
        return any(case.name == subject and case.scenario.places_groups for case in cases)

    def results(self) -> dict[str, Any]:
        return (self.tunnel.results() if self.tunnel else {}) | {
            "checklist": [item.to_json() for item in self.checklist],
            "draft": {key: _as_json(drafted) for key, drafted in self.draft.values.items()},
        }

    def summary(self) -> list[Table]:
        return [as_table(self.checklist), *losses_table(self.tunnel)] if self.tunnel else []

    def details(self) -> list[Chapter]:
        columns = [Text("Value", "Donnée"), Text("Read as", "Lue comme"), Text("Source", "Source")]
        rows = [[it.label, it.value, it.note()] for it in self.draft.values.values() if it.note()]
        title = Text("What was read in the report", "Ce qui a été lu dans le rapport")
        caption = Text("Each value, with its quotation", "Chaque valeur, avec sa citation")
        read = [Chapter(title, (Table.of(caption, columns, rows, text_columns=3),))] if rows else []
        return [*(self.tunnel.details() if self.tunnel else ()), *read]

    def notes(self) -> list[Text]:
        given = [it.key for it in self.draft.values.values() if it.is_overridden]
        note = Text(
            "Set by the reviewer, not read in the report: {keys}.",
            "Fixé par le relecteur, et non lu dans le rapport : {keys}.",
        )
        return [
            *([note.format(keys=given)] if given else []),
            *(notes_on(self.tunnel) if self.tunnel else ()),
            *self.report.notes(),
        ]

    def interpretations(self) -> list[Text]:
        return self.tunnel.interpretations() if self.tunnel else []


def _as_json(drafted: DraftedValue) -> dict[str, Any]:
    def source(value: str | None, location: Any, quotation: str | None) -> dict[str, Any]:
        return {"value": value, "location": location and location.to_json(), "quotation": quotation}

    candidates = [source(it.value, it.location, it.quotation) for it in drafted.candidates]
    return source(drafted.value, drafted.location, drafted.quotation) | {"candidates": candidates}


@cache
def _sought() -> frozenset[str]:
    keys = {key for topic in topics_of() for key in (topic.key, *(kind.name for kind in topic.kinds)) if key}
    valued = (it.key for it in ASSUMPTIONS.values() if it.guidance is not None or it.name == "tenability")
    return frozenset({*(key.replace("*", "scenarios") for key in keys), *valued, *_PUT_TOGETHER})
