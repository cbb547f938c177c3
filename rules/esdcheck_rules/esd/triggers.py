"""§4 and §4.1: hazards, triggering events and the matrix."""

from collections.abc import Iterator

from esdcheck.dossier import Entry
from esdcheck.esd.figures import known
from esdcheck.esd.frequencies import annual_frequency
from esdcheck.esd.model import Matrix, Scenario, Trigger, TunnelDossier
from esdcheck.esd.model.hazards import FREQUENCY_CLASSES, SEVERITY_CLASSES
from esdcheck.quantities import is_close
from esdcheck.rule import (
    ABOVE,
    ADVISED,
    REQUIRED,
    Measure,
    Text,
    Verdict,
    agrees,
    deviates,
    missing,
    not_applicable,
    passes,
    review,
    same,
    stated,
    together,
)
from esdcheck_rules.esd import pack

_NO_MATRIX = Text("The study uses no matrix.", "L’étude n’emploie pas de matrice.")
_NO_FREQUENCY = Text("No frequency value is given.", "Aucune valeur de fréquence n’est donnée.")


@pack.rule("esd.scenario-trigger", clause="4, 4.2.1", level=REQUIRED)
def scenario_trigger(scenario: Scenario, dossier: TunnelDossier) -> Verdict:
    return _one_of(scenario.trigger, [str(trigger.subject) for trigger in dossier.triggers.need()])


@pack.also("esd.scenario-trigger")
def trigger_hazard(trigger: Trigger, dossier: TunnelDossier) -> Verdict:
    return _one_of(trigger.hazard, dossier.hazards.need())


@pack.rule("esd.matrix-classes", clause="4.1.1", level=REQUIRED)
def matrix_classes(trigger: Trigger, dossier: TunnelDossier) -> list[Verdict]:
    if not any(other.frequency_class.given or other.severity_class.given for other in dossier.triggers.each()):
        return [not_applicable(_NO_MATRIX)]
    return together(
        [_one_of(trigger.frequency_class, FREQUENCY_CLASSES), _one_of(trigger.severity_class, SEVERITY_CLASSES)]
    )


@pack.rule("esd.matrix-order", clause="4.1.1", level=REQUIRED)
def matrix_order(dossier: TunnelDossier) -> Iterator[Verdict]:
    placed = sorted(_placed(dossier), key=lambda item: item[1])
    if len(placed) < 2:
        why = Text(
            "Fewer than two events have a class and a frequency.", "Moins de deux événements ont classe et fréquence."
        )
        yield not_applicable(why)
        return
    # The least frequent event of each class is the one that a rarer class must not outdo.
    least = {trigger.frequency_class.need(): (trigger, frequency) for trigger, frequency in reversed(placed)}
    for trigger, frequency in placed:
        commoner = (item for name, item in least.items() if name < trigger.frequency_class.need())
        outdone = next((item for item in commoner if item[1] < frequency and not is_close(item[1], frequency)), None)
        yield (_misplaced(trigger, frequency, *outdone) if outdone else stated(trigger.frequency_class)).about(
            trigger.subject
        )


@pack.rule("esd.trigger-frequency", clause="4.1.1", level=REQUIRED)
def trigger_frequency(trigger: Trigger, dossier: TunnelDossier) -> Verdict:
    declared = trigger.annual_frequency.value
    if declared is None:
        return not_applicable(_NO_FREQUENCY, trigger)
    # A printed 0 has no significant digit, so no rounding can explain it.
    rounding = declared.step_in("1/year") / 2 if declared.magnitude else 0.0
    return agrees(trigger.annual_frequency, Measure.of(annual_frequency(trigger, dossier), "1/year"), rounding, ABOVE)


@pack.rule("esd.rate-source", clause="4.1.1", level=ADVISED)
def rate_source(trigger: Trigger) -> list[Verdict]:
    if not (trigger.rate.given or trigger.rate_source.given):
        return [not_applicable(_NO_FREQUENCY, trigger)]
    if trigger.rate_source.need() == "national":
        return [passes(Text("The rate is a national one.", "Le taux est national."), trigger.rate_source)]
    if absent := [missing(entry) for entry in (trigger.rate_events, trigger.rate_period) if not entry.given]:
        return absent
    question = Text(
        "Is a local rate from {events} event(s) over {period} statistically significant?",
        "Un taux local tiré de {events} événement(s) sur {period} est-il statistiquement significatif ?",
    )
    return [
        review(question.format(events=trigger.rate_events.value, period=trigger.rate_period.value), trigger.rate_source)
    ]


@pack.rule("esd.matrix-acceptability", clause="4.1.1", level=REQUIRED)
def matrix_acceptability(matrix: Matrix) -> Verdict:
    return same(matrix.acceptability_zones, False) if matrix.given else not_applicable(_NO_MATRIX)


@pack.rule("esd.matrix-use", clause="4.1.2", level=REQUIRED)
def matrix_use(matrix: Matrix) -> list[Verdict]:
    if not matrix.given:
        return [not_applicable(_NO_MATRIX)]
    return together([same(matrix.places, "triggers"), same(matrix.moved_after_analysis, False)])


def _one_of(entry: Entry[str], allowed: list[str] | tuple[str, ...]) -> Verdict:
    if entry.value is None or entry.value in allowed:
        return stated(entry)
    message = Text("{label}: “{found}” is not in the list.", "{label} : « {found} » n’est pas dans la liste.")
    return deviates(message.format(label=entry.caption, found=entry.value), entry, entry.value, list(allowed[:20]))


def _placed(dossier: TunnelDossier) -> Iterator[tuple[Trigger, float]]:
    """Our frequency comes first, so that a miscalculated one is not reported twice."""
    for trigger in dossier.triggers.each():
        declared, ours = trigger.annual_frequency.value, known(annual_frequency, trigger, dossier)
        frequency = declared.to("1/year") if declared and ours is None else ours
        if frequency is not None and trigger.frequency_class.value in FREQUENCY_CLASSES:
            yield trigger, frequency


def _misplaced(trigger: Trigger, frequency: float, other: Trigger, lower: float) -> Verdict:
    message = Text(
        "At {frequency}, this event is classed as rarer than {other} (class {rank}), which has {lower}.",
        "Avec {frequency}, cet événement est classé plus rare que {other} (classe {rank}), qui a {lower}.",
    ).format(
        frequency=Measure.of(frequency, "1/year"),
        other=other.subject,
        rank=other.frequency_class.value,
        lower=Measure.of(lower, "1/year"),
    )
    expected = Text("{rank} or more frequent", "{rank} ou plus fréquent").format(rank=other.frequency_class.value)
    return deviates(message, trigger.frequency_class, trigger.frequency_class.value, expected)
