"""SARIF 2.1.0. Section numbers are those of the OASIS standard."""

from typing import Any
from urllib.parse import quote

from esdcheck.base.location import Location
from esdcheck.base.output import printable
from esdcheck.base.text import Language, Text
from esdcheck.base.version import VERSION
from esdcheck.engine import reference
from esdcheck.engine.formats import Format, Run
from esdcheck.engine.pack import RuleInfo
from esdcheck.engine.verdict import Level, Outcome
from esdcheck_reports.annotations import REMARK, UNUSABLE, Annotation, Annotator
from esdcheck_reports.json import encoded

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "notice": "note"}
_UNUSABLE_TITLE = Text("The study can be checked", "L’étude peut être vérifiée")
_UNUSABLE_HELP = Text(
    "No rule was applied to this study. Mend what the message names, and check it again.",
    "Aucune règle n’a été appliquée à cette étude. Corrigez ce qu’indique le message et relancez la vérification.",
)


def render(run: Run) -> bytes:
    rules = {id: _rule(rule, run.language) for result in run.results for id, rule in result.rules.items()}
    has_baseline = any(finding.in_baseline for result in run.results for finding in result.findings)
    results, notifications = [], []
    for result in run.results:
        annotator = Annotator(run, result)
        for annotation in annotator.all():
            if annotation.rule == UNUSABLE:
                rules[UNUSABLE] = _descriptor(UNUSABLE, _UNUSABLE_TITLE, _UNUSABLE_HELP, _UNUSABLE_HELP, run.language)
            if annotation.rule in (UNUSABLE, REMARK):
                notifications.append(_notification(annotation))
            # A fault is a result too: code scanning shows no notification beside the file.
            if annotation.rule != REMARK:
                results.append(_result(annotation, annotator, has_baseline))
    ranks = {id: rank for rank, id in enumerate(rules)}
    log = {
        "tool": {
            "driver": {
                "name": "esdcheck",
                "semanticVersion": VERSION,
                "version": VERSION,
                "rules": list(rules.values()),
            }
        },
        "language": run.language,
        "columnKind": "unicodeCodePoints",
        "invocations": [{"executionSuccessful": run.exit_code != 2, "toolExecutionNotifications": notifications}],
        "results": [result | {"ruleIndex": ranks[result["ruleId"]]} for result in results],
    }
    return encoded({"$schema": _SCHEMA, "version": "2.1.0", "runs": [log]})


def _rule(rule: RuleInfo, language: Language) -> dict[str, Any]:
    explanation = Text.join("\n", (text for _, text in reference.paragraphs(rule)))
    return _descriptor(rule.id, rule.title, rule.what, explanation, language) | {
        "defaultConfiguration": {"level": "error" if rule.level is Level.REQUIRED else "warning"},
        "properties": {"clause": rule.citation},
    }


def _descriptor(id: str, title: Text, what: Text, explanation: Text, language: Language) -> dict[str, Any]:
    texts = {"shortDescription": title, "fullDescription": what, "help": explanation}
    return {"id": id} | {name: _message(text[language]) for name, text in texts.items()}


def _result(annotation: Annotation, annotator: Annotator, has_baseline: bool) -> dict[str, Any]:
    result: dict[str, Any] = {"ruleId": annotation.rule} | _notification(annotation)
    # Either every result has suppressions and a baseline state, or none has (§3.27.23, §3.27.24).
    result |= {"partialFingerprints": {"esdcheck/v1": annotation.fingerprint}, "suppressions": []}
    finding = annotation.finding
    if has_baseline:
        result["baselineState"] = "unchanged" if finding and finding.in_baseline else "new"
    if finding:
        result["properties"] = {"outcome": finding.outcome, "subject": finding.subject, "direction": finding.direction}
    if finding and finding.outcome is Outcome.REVIEW:
        result |= {"kind": "review", "level": "none"}  # only a failure has a level (§3.27.10)
    if finding and (cover := finding.justification):
        place = _location(annotator.placed(cover.location))
        reason = printable(cover.reason)
        result["suppressions"] = [
            {"kind": "inSource", "status": "accepted", "justification": reason, "location": place}
        ]
    return result


def _notification(annotation: Annotation) -> dict[str, Any]:
    subject = annotation.finding and annotation.finding.subject
    return {
        "level": _LEVELS[annotation.severity],
        "message": _message(f"{printable(subject)} – {annotation.text}" if subject else annotation.text),
        "locations": [_location(annotation.location)],
    }


def _message(text: str) -> dict[str, str]:
    """Braces are placeholders (§3.11.5), and `[text](target)` is a link (§3.11.6)."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "] (")}


def _location(place: Location) -> dict[str, Any]:
    region = {"startLine": place.line or 1} | ({"startColumn": place.column} if place.line and place.column else {})
    artifact = {"uri": quote(place.file, errors="surrogateescape"), "uriBaseId": "%SRCROOT%"}
    return {"physicalLocation": {"artifactLocation": artifact, "region": region}}


FORMAT = Format(render, for_machines=True)
