"""§5.4.2: the study's losses beside those that we estimate in our own smoke. It asks, and never gates."""

from collections.abc import Iterator

from esdcheck.esd.cases import known, whole
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.estimate import basis
from esdcheck.esd.opinion.opinions import ERRS, SecondOpinion
from esdcheck.rule import ADVISED, Text, Verdict, passes, review
from esdcheck_rules.esd import pack

_BOTH = Text(
    "Losses: {theirs} in the study, {ours} in the estimate by our 1D smoke model.",
    "Pertes : {theirs} dans l’étude, {ours} dans l’estimation par notre modèle 1D des fumées.",
)
_WHY_FEWER = Text(" Why does the study find far fewer? ", " Pourquoi l’étude en trouve-t-elle bien moins ? ")
_LATE = Text(
    "With smoke control {delay} later, a case that the study omits, the estimate by our 1D smoke model goes from "
    "{before} to {after} losses. Should the study examine it? ",
    "Avec un désenfumage retardé de {delay}, cas que l’étude omet, l’estimation par notre modèle 1D des fumées passe "
    "de {before} à {after} pertes. L’étude doit-elle l’examiner ? ",
)


@pack.rule("esd.loss-estimate", clause="5.4.2, 5.4.3", level=ADVISED)
def loss_estimate(opinion: SecondOpinion) -> Iterator[Verdict]:
    case, modelled = opinion.case, opinion.modelled
    # Our smoke differs from the study's in the same way for all the cases that share its fields.
    if (case.sensitivity and not case.has_own_fields) or opinion.lost is None or modelled is None:
        return
    ours, caveat = whole(opinion.lost), ERRS + " " + basis(modelled)
    declared = known(case.declared.total_lost)
    if (theirs := known(lambda: case.main.totals.lost) if declared is None else declared) is not None:
        message = _BOTH.format(theirs=whole(theirs), ours=ours)
        if _is_far_more(ours, whole(theirs)):
            yield review(message + _WHY_FEWER + caveat, case.declared.lost, whole(theirs), ours)
        else:
            yield passes(message, case.declared.lost, whole(theirs))
    if opinion.lost_if_delayed is not None and _is_far_more(late := whole(opinion.lost_if_delayed), ours):
        question = _LATE.format(delay=thresholds.ventilation_delay, before=ours, after=late)
        yield review(question + caveat, case.scenario.timeline.ventilation, late)


def _is_far_more(people: int, than: int) -> bool:
    return people >= max(than + float(thresholds.far_more_people), than * float(thresholds.far_more_factor))
