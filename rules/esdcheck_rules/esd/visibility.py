"""§5.1.2: visibility."""

from collections.abc import Iterator

from esdcheck.esd import guidance
from esdcheck.esd.cases import Case
from esdcheck.esd.contrast import ContrastBenchmark, contrast_benchmark
from esdcheck.esd.model import Assumptions
from esdcheck.esd.study import TunnelStudy
from esdcheck.rule import (
    ABOVE,
    ADVISED,
    BELOW,
    REQUIRED,
    Measure,
    Range,
    Text,
    Verdict,
    at_most,
    deviates,
    equal,
    held_up,
    missing,
    passes,
    review,
    stated,
    within,
)
from esdcheck_rules.esd import pack
from esdcheck_rules.esd.impact import costed

_C = Text("benchmark for C", "le repère de C")


@pack.rule("esd.head-height", clause="5.1.2, 5.3.1", level=REQUIRED)
def head_height(assumptions: Assumptions) -> Verdict:
    return equal(assumptions.head_height, guidance.head_height, safe_side=ABOVE)


@pack.also("esd.head-height")
def slice_height(case: Case) -> Iterator[Verdict]:
    if case.has_own_fields and case.fields and (plane := case.fields.plane):
        head, height = guidance.head_height.to("m"), Measure.of(plane.height, "m")
        allowed = Range(Measure.of(head - plane.cell, "m"), Measure.of(head + plane.cell, "m"))
        message = Text(
            "The nearest slice is {x} above the roadway.", "La coupe la plus proche est à {x} de la chaussée."
        )
        judge = passes if allowed.holds(height) else deviates
        yield judge(message.format(x=height), case.fields.location, height, allowed)


@pack.rule("esd.contrast-range", clause="5.1.2", level=REQUIRED)
def contrast_range(study: TunnelStudy) -> list[Verdict]:
    return costed([within(study.dossier.assumptions.contrast.value, guidance.contrast, BELOW)], study, _C, "contrast")


@pack.rule("esd.contrast-value", clause="5.1.2", level=REQUIRED, requires=["esd.contrast-range"])
def contrast_value(study: TunnelStudy) -> list[Verdict]:
    if not (length := study.dossier.tunnel.length).given:
        return [held_up(missing(length))]
    entry, benchmark = study.dossier.assumptions.contrast.value, contrast_benchmark(study.dossier.tunnel)
    contrast, safe = entry.need(), Measure.of(benchmark.safe)
    if contrast.compare(safe) > 0 >= contrast.compare(Measure.of(benchmark.arguable)):
        return [review(_doubt(benchmark).format(c=contrast, safe=safe), entry, contrast, safe)]
    return costed([at_most(entry, safe)], study, _C, "contrast")


@pack.rule("esd.contrast-justified", clause="5.1.2", level=REQUIRED)
def contrast_justified(assumptions: Assumptions) -> Verdict:
    return stated(assumptions.contrast.justification)


@pack.rule("esd.visibility-classes", clause="5.1.2", level=REQUIRED)
def visibility_classes(study: TunnelStudy) -> list[Verdict]:
    bounds = study.dossier.assumptions.visibility
    verdicts = [
        equal(bounds.absent_below, guidance.visibility_absent_below, safe_side=ABOVE),
        equal(bounds.clear_from, guidance.visibility_clear_from, safe_side=ABOVE),
    ]
    return costed(
        verdicts, study, Text("visibility classes", "les classes de visibilité"), "absent_below", "clear_from"
    )


@pack.rule("esd.visibility-cap", clause="5.1.2", level=ADVISED)
def visibility_cap(study: TunnelStudy) -> list[Verdict]:
    verdict = equal(study.dossier.assumptions.visibility.cap, guidance.visibility_cap, safe_side=BELOW)
    return costed([verdict], study, Text("greatest sight distance", "la visibilité maximale"), "sight_cap")


def _doubt(benchmark: ContrastBenchmark) -> Text:
    if not benchmark.is_given:
        return Text(
            "The guidance has no benchmark for such exits and lights: is C = {c} justified, rather than {safe}?",
            "Le CETU n’a pas de repère pour ces issues et ce guidage : C = {c} se justifie-t-il plutôt que {safe} ?",
        )
    return Text(
        "The exits are unevenly spaced, and the largest spacing gives {safe}: is C = {c} justified?",
        "Les issues sont inégalement espacées et le plus grand espacement donne {safe} : C = {c} se justifie-t-il ?",
    )
