"""What the text of a study says: the practices that the guidance warns against, its chapters, and unread pages."""

from collections.abc import Iterator
from dataclasses import replace

from esdcheck.esd.wording.practices import Use
from esdcheck.esd.wording.study import DossierTexts, LoneReport, Texts
from esdcheck.rule import (
    ADVISED,
    REQUIRED,
    Text,
    Verdict,
    deviates,
    missing,
    missing_from_file,
    not_applicable,
    passes,
    review,
)
from esdcheck_rules.esd import pack

# Past so many sentences for one rule, the rest make one finding.
_MOST_QUOTED = 100

_NOT_ALL_READ = Text(
    "Nothing was found in the text that was read, but part of it is unread (esd.unread-text).",
    "Rien n’a été relevé dans le texte lu, mais une partie reste non lue (esd.unread-text).",
)
_QUOTED = Text(" “{quote}”", " « {quote} »")


@pack.rule("esd.unread-text", clause="2.3", level=REQUIRED)
def unread_text(texts: Texts) -> Iterator[Verdict]:
    for report in texts.reports:
        for fault in report.unread:
            place = fault.location or report.location
            verdict = missing_from_file(fault.problem, place, fault.remedy, key=fault.problem.en)
            # A justification that names these pages must not excuse others.
            yield replace(verdict, found=(report.unread_pages,) if report.unread_pages else ())
        if not report.unread:
            yield passes(Text("The document's text was read.", "Le texte du document a été lu."), report.location)


@pack.rule("esd.chapters", clause="2.3", level=ADVISED)
def chapters(texts: Texts) -> Iterator[Verdict]:
    lacking = [step for step in texts.steps if not step.has_heading]
    if isinstance(texts, DossierTexts) and not texts.reports:
        yield missing(texts.dossier.documents)
    elif texts.unread:
        yield not_applicable(
            Text(
                "Part of the text is unread (esd.unread-text).", "Une partie du texte reste non lue (esd.unread-text)."
            )
        )
    elif not lacking:
        yield passes(Text("Each step has its heading.", "Chaque étape a son titre."), texts.reports[0].location)
    elif isinstance(texts, LoneReport) and not texts.is_about_a_tunnel:
        yield not_applicable(Text("This document is not about a tunnel.", "Ce document ne porte pas sur un tunnel."))
    else:
        if absent := [step.name for step in lacking if not step.mention]:
            message = Text("No heading stands for: {steps}.", "Aucun titre ne correspond à : {steps}.")
            yield deviates(message.format(steps=absent), texts.reports[0].location, key="headings")
        question = Text(
            "No heading stands for the {step}, but the text names it. Is this step there?",
            "Aucun titre ne correspond à l’étape « {step} », mais le texte la cite. Est-elle traitée ?",
        )
        for step in lacking:
            if quote := step.mention:
                yield review(
                    (question + _QUOTED).format(step=step.name, quote=quote.text), quote.location, key=step.name.en
                )


@pack.rule("esd.return-period", clause="4.1.1", level=REQUIRED)
def return_period(texts: Texts) -> list[Verdict]:
    said = Text("a frequency is put as a span of time", "une fréquence est traduite par une durée")
    return _quoted(texts.uses("return-period"), said) or [_nothing_found(texts)]


@pack.rule("esd.risk-indicator", clause="5.4.2", level=REQUIRED)
def risk_indicator(texts: Texts) -> list[Verdict]:
    said = Text("losses are turned into a figure for the risk", "les pertes servent à chiffrer le risque")
    return _quoted(texts.uses("risk-indicator"), said) or [_nothing_found(texts)]


@pack.also("esd.matrix-acceptability")
def matrix_acceptability(texts: Texts) -> list[Verdict]:
    said = Text(
        "the matrix decides which risks can be accepted", "la matrice décide des risques que l’on peut accepter"
    )
    return _beside_dossier(texts, "matrix-acceptability", said)


@pack.also("esd.matrix-use")
def matrix_use(texts: Texts) -> list[Verdict]:
    said = Text(
        "the matrix serves another end than choosing the triggering events",
        "la matrice sert à autre chose qu’au choix des événements déclenchants",
    )
    return _beside_dossier(texts, "matrix-use", said)


@pack.also("esd.traffic-by-vehicle")
def traffic_by_vehicle(texts: Texts) -> list[Verdict]:
    said = Text("traffic is not given by vehicle type", "le trafic n’est pas donné par type de véhicules")
    return _beside_dossier(texts, "traffic-by-vehicle", said)


@pack.also("esd.danger-zones")
def danger_zones(texts: Texts) -> list[Verdict]:
    said = Text("several effects are merged into zones", "plusieurs effets sont réunis en zones")
    return _beside_dossier(texts, "danger-zones", said)


def _beside_dossier(texts: Texts, practice: str, said: Text) -> list[Verdict]:
    """For a rule that the dossier's keys answer too: a clean text adds nothing to their verdict."""
    found = _quoted(texts.uses(practice), said)
    return found or ([_nothing_found(texts)] if isinstance(texts, LoneReport) or texts.unread else [])


def _quoted(uses: list[Use], said: Text) -> list[Verdict]:
    ranked = sorted(uses, key=lambda use: not use.is_plain)
    verdicts = [_verdict(use, said, Text.of("")) for use in ranked[:_MOST_QUOTED]]
    if rest := ranked[_MOST_QUOTED:]:
        more = Text(" More sentences like it: {count}.", " Autres phrases de ce genre : {count}.")
        verdicts.append(_verdict(rest[0], said, more.format(count=len(rest) - 1)))
    return verdicts


def _verdict(use: Use, said: Text, more: Text) -> Verdict:
    plain = Text("Here {said}:", "Ici, {said} :")
    doubtful = Text("Is it the case here that {said}?", "Est-ce à dire qu’ici {said} ?")
    message = ((plain if use.is_plain else doubtful) + _QUOTED).format(said=said, quote=use.quote.text) + more
    return (deviates if use.is_plain else review)(message, use.quote.location, use.words, key=use.quote.key)


def _nothing_found(texts: Texts) -> Verdict:
    if texts.unread:
        return not_applicable(_NOT_ALL_READ, texts.unread[0].location)
    if isinstance(texts, DossierTexts) and not texts.reports:
        question = Text(
            "The dossier's own text is clear, but it lists no documents. Does the report keep to this rule?",
            "Rien n’est relevé dans le dossier, mais il ne cite aucun document. Le rapport suit-il cette règle ?",
        )
        remedy = Text("List the report under documents.", "Citez le rapport sous documents.")
        return review(question, texts.dossier.documents, remedy=remedy)
    message = Text(
        "No such wording was found in {files}.", "Aucune formulation de ce genre n’a été relevée dans {files}."
    )
    return passes(message.format(files=[report.location.file for report in texts.reports]), texts.reports[0].location)
