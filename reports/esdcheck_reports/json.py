"""JSON, format 1. The same input gives the same bytes: no clock, host or absolute path."""

import json
import math
from typing import Any

from esdcheck.base.text import Language, Text
from esdcheck.base.version import VERSION
from esdcheck.engine.formats import Format, Run
from esdcheck.engine.result import Finding, Result

JSON_FORMAT = 1
_SIGNIFICANT_DIGITS = 10


def render(run: Run) -> bytes:
    if run.is_portfolio:
        dossiers = [result_as_json(result, run.language) for result in run.results]
        document = {"format": JSON_FORMAT, "verdict": run.verdict, "dossiers": dossiers}
    else:
        document = result_as_json(run.results[0], run.language)
    return (json.dumps(document, ensure_ascii=False, indent=1, allow_nan=False) + "\n").encode(errors="replace")


def result_as_json(result: Result, language: Language) -> dict[str, Any]:
    return {
        "format": JSON_FORMAT,
        "verdict": result.verdict,
        "version": VERSION,
        "kind": result.kind,
        "title": result.title,
        "error": "\n".join(fault.as_text()[language] for fault in result.faults) or None,
        "findings": [_finding(finding, language) for finding in result.findings],
        "results": _plain(result.results),
        "notes": [note[language] for note in result.notes],
        "switched_off": list(result.switched_off),
        "inputs": [{"file": source.file, "sha256": source.sha256} for source in result.inputs],
        "stated": result.stated,
    }


def _finding(finding: Finding, language: Language) -> dict[str, Any]:
    def said(text: Text | None) -> str | None:
        return text[language] if text else None

    impact, cover = finding.impact, finding.justification
    return {
        "rule": finding.rule,
        "outcome": finding.outcome,
        "level": finding.level,
        "subject": finding.subject,
        "direction": finding.direction,
        "message": said(finding.message),
        "location": finding.location.to_json(),
        "key": finding.key,
        "found": said(finding.found),
        "expected": said(finding.expected),
        "clause": finding.clause,
        "remedy": said(finding.remedy),
        "fingerprint": finding.fingerprint,
        "impact": impact
        and _plain(
            {"lost": impact.lost, "last_out_s": impact.last_out_s, "case": impact.case, "message": said(impact.message)}
        ),
        "justification": cover
        and {"reason": cover.reason, "by": cover.by, "expires": cover.expires, "outcome": cover.outcome},
    }


def _plain(value: Any) -> Any:
    """Rounded, so that the last bits of a sum, which vary between processors, stay out of the bytes."""
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.{_SIGNIFICANT_DIGITS}g}") + 0.0 if math.isfinite(value) else None
    return value


FORMAT = Format(render)
