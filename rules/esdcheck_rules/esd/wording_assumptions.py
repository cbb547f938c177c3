"""The assumptions that the text states: against the guidance for a report alone, against the dossier otherwise."""

from collections.abc import Callable, Iterator

from esdcheck.esd.wording.statements import Statement
from esdcheck.esd.wording.study import DossierTexts, LoneReport
from esdcheck.rule import ADVISED, Text, Verdict, not_applicable, passes, review
from esdcheck_rules.esd import pack

_OR = Text(" or ", " ou ")
_FAMILIES = {
    "esd.scenario-duration": "duration",
    "esd.queue-spacing": "queue_spacing",
    "esd.occupancy": "occupancy",
    "esd.bus-occupancy": "bus_occupancy",
    "esd.head-height": "head_height",
    "esd.contrast-range": "contrast",
    "esd.turn-back": "fire_contrast",
    "esd.exit-delay": "exit_delay",
    "esd.bus-exit-delay": "bus_exit",
    "esd.wrong-way-share": "wrong_way",
    "esd.walking-speed": "speed",
    "esd.tenability-thresholds": "threshold",
    "esd.soot-yield": "soot",
    "esd.co-yield": "co",
    "esd.combustion-realistic": "heat_of_combustion",
}


@pack.rule("esd.text-matches", clause="5", level=ADVISED)
def text_matches(texts: DossierTexts) -> Iterator[Verdict]:
    question = Text(
        "{label}: {found} in the text, {declared} in the dossier ({key}). Which holds? “{quote}”",
        "{label} : {found} dans le texte, {declared} dans le dossier ({key}). Quelle valeur fait foi ? « {quote} »",
    )
    compared = [(it, declared) for it in texts.statements if (declared := it.topic.declared(texts.dossier))]
    differing = [
        (it, declared) for it, declared in compared if not any(v.admits(it.level, it.during) for _, v in declared)
    ]
    for statement, declared in differing:
        values = Text.join(_OR, dict.fromkeys(value for _, value in declared))
        message = question.format(
            label=statement.topic.label,
            found=statement.value,
            declared=values,
            key=declared[0][0].key,
            quote=statement.quote.text,
        )
        yield review(message, statement.quote.location, _found(statement), values, key=_key(statement))
    if compared and not differing and not texts.unread:
        message = Text(
            "Values found in the text, all as in the dossier: {count}.",
            "Valeurs relevées dans le texte, toutes conformes au dossier : {count}.",
        )
        yield passes(message.format(count=len(compared)), texts.reports[0].location)


def _against_guidance(family: str) -> Callable[[LoneReport], list[Verdict]]:
    def check(report: LoneReport) -> list[Verdict]:
        stated = [statement for statement in report.statements if statement.name.partition(".")[0] == family]
        nothing = Text(
            "No such assumption was found in the text.", "Aucune hypothèse de ce type n’a été repérée dans le texte."
        )
        return [_held(it) for it in sorted(stated, key=lambda it: it.follows_guidance)] or [not_applicable(nothing)]

    return check


def _held(statement: Statement) -> Verdict:
    agrees = Text(
        "{label}: {found}, which agrees with the guidance ({expected}). Is it what the study uses? “{quote}”",
        "{label} : {found}, en accord avec le CETU ({expected}). Est-ce bien l’hypothèse de l’étude ? « {quote} »",
    )
    differs = Text(
        "{label}: {found}, which differs from the guidance ({expected}). Is it justified? “{quote}”",
        "{label} : {found}, en désaccord avec le CETU ({expected}). Cet écart est-il justifié ? « {quote} »",
    )
    shown, expected = statement.value.as_text(), Text.join(_OR, statement.topic.guidance)
    if heat := statement.heat_of_combustion:
        shown += Text(", that is {rate} at {heat}", ", soit {rate} pour {heat}").format(
            rate=statement.compared, heat=heat
        )
    wording = agrees if statement.follows_guidance else differs
    message = wording.format(label=statement.topic.label, found=shown, expected=expected, quote=statement.quote.text)
    remedy = (
        Text("Read the passage to confirm it.", "Relisez le passage pour le confirmer.")
        if statement.follows_guidance
        else None
    )
    return review(message, statement.quote.location, _found(statement), expected, remedy=remedy, key=_key(statement))


def _found(statement: Statement) -> object:
    return statement.value if statement.during else statement.level


def _key(statement: Statement) -> str:
    return f"{statement.name} {statement.value.as_text().en}: {statement.quote.key}"


for _rule, _family in _FAMILIES.items():
    pack.also(_rule)(_against_guidance(_family))
