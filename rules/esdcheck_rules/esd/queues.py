"""§5.1.1: how many people are exposed."""

from collections.abc import Iterator

from esdcheck.dossier import Absent, Entry
from esdcheck.esd import guidance
from esdcheck.esd.assumed import BUS_OCCUPANCY
from esdcheck.esd.cases import NOT_REPLAYED, Case, UnfitFields
from esdcheck.esd.model import TunnelDossier
from esdcheck.esd.model.scenario import BUSES
from esdcheck.esd.study import TunnelStudy
from esdcheck.rule import (
    ABOVE,
    ADVISED,
    BELOW,
    REQUIRED,
    Measure,
    Text,
    Verdict,
    agrees,
    equal,
    held_up,
    missing,
    missing_from_file,
    not_applicable,
    review,
    together,
)
from esdcheck_rules.esd import pack
from esdcheck_rules.esd.impact import costed

NO_BUS = Text("The study has no bus.", "L’étude ne comporte pas de bus.")


@pack.rule("esd.queue-spacing", clause="5.1.1", level=REQUIRED)
def queue_spacing(study: TunnelStudy) -> list[Verdict]:
    verdict = equal(study.dossier.assumptions.queue_spacing, guidance.queue_spacing, safe_side=BELOW)
    return costed([verdict], study, Text("spacing", "l’interdistance"), "spacing")


@pack.rule("esd.vehicle-stop", clause="5.1.1", level=REQUIRED)
def vehicle_stop(study: TunnelStudy) -> list[Verdict]:
    verdict = equal(study.dossier.assumptions.vehicles_stop_below, guidance.vehicles_stop_below, safe_side=BELOW)
    return costed([verdict], study, Text("stopping visibility", "la visibilité d’arrêt"), "vehicles_stop_below")


@pack.rule("esd.queue-recomputed", clause="5.1.1", level=REQUIRED)
def queue_recomputed(case: Case) -> list[Verdict]:
    try:
        queue = case.under(case.declared_behaviour).queue
    except NOT_REPLAYED as error:
        return [not_replayed(error)]
    ranks, declared = queue.streams or (), case.declared
    figures = [
        (declared.vehicles, queue.vehicles, "", max((stream.lanes for stream in ranks), default=0)),
        (declared.queue_length, queue.length, "m", max((stream.spacing for stream in ranks), default=0)),
        (declared.people, queue.people, "", max((stream.lanes * stream.occupancy for stream in ranks), default=0)),
    ]
    # A sensitivity case need not repeat its scenario's queue.
    return together(
        agrees(entry, Measure.of(ours, unit), max(one_rank, ours * float(guidance.queue_tolerance)), ABOVE)
        for entry, ours, unit, one_rank in figures
        if ours is not None and (entry.given or case.sensitivity is None)
    )


@pack.rule("esd.queue-shown", clause="5.1.1", level=ADVISED)
def queue_shown(dossier: TunnelDossier) -> Iterator[Verdict]:
    if dossier.scenarios.need():
        question = Text(
            "Does the study show the assumptions and formulas of each queue?",
            "L’étude fait-elle apparaître les hypothèses et les formules de chaque file ?",
        )
        yield review(question, dossier.scenarios)


@pack.rule("esd.occupancy", clause="5.1.1", level=REQUIRED)
def occupancy(study: TunnelStudy) -> list[Verdict]:
    declared = study.dossier.assumptions.occupancy
    verdicts = [equal(entry, guidance.occupancy, safe_side=ABOVE) for entry in (declared.light, declared.heavy)]
    return costed(verdicts, study, Text("occupancy", "le taux d’occupation"), "light_occupancy", "heavy_occupancy")


@pack.rule("esd.bus-occupancy", clause="5.1.1", level=REQUIRED)
def bus_occupancy(study: TunnelStudy) -> list[Verdict]:
    declared = study.dossier.assumptions.occupancy
    entries = (declared.standard_bus, declared.articulated_bus, declared.coach)
    verdicts = [
        _surveyed(entry, usual, declared.bus_survey) or equal(entry, usual, safe_side=ABOVE)
        for entry, usual in zip(entries, BUS_OCCUPANCY.values(), strict=True)
        if entry.given or has_buses(study.dossier)
    ]
    return costed(verdicts, study, Text("bus occupancy", "l’occupation des bus"), "bus_occupancy") or [
        not_applicable(NO_BUS)
    ]


def has_buses(dossier: TunnelDossier) -> bool:
    """Unless the dossier says that they are negligible, and indeed has none."""
    return dossier.traffic.buses.significant.value is not False or any(
        any(case.bus.given for case in scenario.sensitivities.each())
        or any(group.vehicle.value in BUSES for group in scenario.groups.each())
        for scenario in dossier.scenarios.each()
    )


def not_replayed(error: Absent | UnfitFields) -> Verdict:
    if isinstance(error, Absent):
        return held_up(missing(error.place))
    message = Text("This cannot be recomputed. ", "Le recalcul est impossible. ") + error.why
    remedy = Text("Complete the fields.", "Complétez les champs.")
    return held_up(missing_from_file(message, error.location, remedy, "fields"))


def _surveyed(entry: Entry[Measure], usual: Measure, survey: Entry[str]) -> Verdict | None:
    if not (survey.says_something and entry.value and entry.value.compare(usual)):
        return None
    question = Text(
        "{label}: does the survey support {people} at peak hour? “{survey}”",
        "{label} : les données de fréquentation étayent-elles {people} en heure de pointe ? « {survey} »",
    )
    return review(
        question.format(label=entry.caption, people=entry.value, survey=survey.value), entry, entry.value, usual
    )
