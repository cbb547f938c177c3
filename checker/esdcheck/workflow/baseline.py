"""Gating on new findings only. A finding that changed in any way is new."""

from collections.abc import Sequence
from dataclasses import replace

from esdcheck.base.text import Text
from esdcheck.engine.catalogue import rules_for
from esdcheck.engine.discovery import absolute
from esdcheck.engine.formats import Run
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.revisions import SavedFinding, SavedResult, digest
from esdcheck.engine.verdict import Outcome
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
    marked = replace(result, findings=findings)
    return replace(marked, notes=(*result.notes, note.format(name=name), *_held_back(marked)))


def _held_back(result: Result) -> list[Text]:
    """A rule that waits for a known finding would otherwise stay unchecked for good, under a pass."""
    known = {(finding.rule, finding.subject, finding.location) for finding in result.findings if finding.in_baseline}
    requires = {rule.info.id: rule.requires for rule in rules_for(result.kind)} if known and result.kind else {}
    waiting = dict.fromkeys(
        finding.rule
        for finding in result.ranked(Outcome.NOT_APPLICABLE)
        if any((rule, finding.subject, finding.location) in known for rule in requires.get(finding.rule, ()))
    )
    note = Text(
        "Not fully checked until a finding of the baseline is mended or justified: {rules}.",
        "Vérification incomplète tant qu’un constat de la référence n’est ni corrigé ni justifié : {rules}.",
    )
    return [note.format(rules=list(waiting))] if waiting else []


def _is_known(finding: Finding, old: SavedFinding | None) -> bool:
    if old is None or not finding.is_open:
        return False
    now = (finding.outcome, finding.level, finding.direction, digest(finding))
    # The same value may cost more people after a change elsewhere in the study.
    lost, lost_before = finding.impact.lost if finding.impact else 0.0, (old.impact and old.impact.lost) or 0.0
    return now == (old.outcome, old.level, old.direction, old.digest) and lost <= lost_before + _ROUND_OFF
