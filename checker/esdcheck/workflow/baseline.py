"""Gating on new findings only. A finding that changed in any way is new."""

from collections.abc import Sequence
from dataclasses import replace

from esdcheck.base.text import Text
from esdcheck.engine.discovery import absolute
from esdcheck.engine.formats import Run
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.revisions import SavedFinding, SavedResult, digest, withheld_mark
from esdcheck.workflow.saved import Identity, paired

_ROUND_OFF = 1e-6


def against_baseline(run: Run, saved: Sequence[SavedResult], name: str) -> Run:
    """Marks the open findings that the saved result already had. They stay in every report, and do not gate."""
    old = [Identity(study.dossier, study.title) for study in saved]
    pairs = paired(old, [Identity(_name(run, result), result.title) for result in run.results])
    marked = (
        _marked(result, saved[pairs[rank]] if rank in pairs else None, name) for rank, result in enumerate(run.results)
    )
    return replace(run, results=tuple(marked))


def _name(run: Run, result: Result) -> str:
    """A lone dossier takes its folder's name, by which a portfolio's baseline knows it."""
    return run.name_of(result) if run.is_portfolio else "/".join(absolute(result.path).parts[-2:])


def _marked(result: Result, saved: SavedResult | None, name: str) -> Result:
    if saved is None or saved.error:
        note = Text(
            "The baseline {name} holds no check of this study: every finding is new.",
            "La référence {name} ne contient aucune vérification de cette étude : tous les constats sont nouveaux.",
        )
    else:
        note = Text(
            "Findings that the baseline {name} holds unchanged do not gate.",
            "Les constats inchangés depuis la référence {name} ne sont pas bloquants.",
        )
    known = {finding.fingerprint: finding for finding in saved.findings} if saved else {}
    findings = tuple(
        replace(finding, in_baseline=True) if _is_known(finding, known.get(finding.fingerprint)) else finding
        for finding in result.findings
    )
    if saved and not any(finding.gates(result.fail_on) for finding in findings):
        # Nothing gates, so what waits for a known finding would otherwise stay unseen for good.
        new = (finding for finding in result.withheld if withheld_mark(finding) not in saved.withheld)
        findings += tuple(new)
    return replace(result, findings=findings, notes=(*result.notes, note.format(name=name)))


def _is_known(finding: Finding, old: SavedFinding | None) -> bool:
    if old is None or not finding.is_open:
        return False
    now = (finding.outcome, finding.level, finding.direction, digest(finding))
    # The same value may cost more people after a change elsewhere in the study.
    lost, lost_before = finding.impact.lost if finding.impact else 0.0, (old.impact and old.impact.lost) or 0.0
    return now == (old.outcome, old.level, old.direction, old.digest) and lost <= lost_before + _ROUND_OFF
