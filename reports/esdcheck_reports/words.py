"""The words that every format uses for outcomes and verdicts."""

from esdcheck.base.text import LIST_SEPARATOR, Text, counted
from esdcheck.engine.reference import LEVELS
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.verdict import Direction, Outcome

OUTCOMES = {
    Outcome.ERROR: Text("error", "erreur"),
    Outcome.DEVIATION: Text("deviation", "écart"),
    Outcome.MISSING: Text("missing", "manquant"),
    Outcome.REVIEW: Text("to review", "à examiner"),
    Outcome.JUSTIFIED: Text("justified", "justifié"),
    Outcome.PASS: Text("pass", "vérifié"),
    Outcome.NOT_APPLICABLE: Text("not applicable", "sans objet"),
}
_PLURALS = OUTCOMES | {
    Outcome.ERROR: Text("errors", "erreurs"),
    Outcome.DEVIATION: Text("deviations", "écarts"),
    Outcome.MISSING: Text("missing", "manquants"),
    Outcome.JUSTIFIED: Text("justified", "justifiés"),
    Outcome.PASS: Text("passes", "vérifiés"),
}
DIRECTIONS = {
    Direction.OPTIMISTIC: Text("optimistic", "optimiste"),
    Direction.CONSERVATIVE: Text("conservative", "conservatif"),
}
FOUND = Text("found", "relevé")
EXPECTED = Text("expected", "attendu")
REMEDY = Text("remedy", "que faire")
IMPACT = Text("impact", "incidence")
REASON = Text("reason", "motif")
SWITCHED_OFF = Text("Rules switched off: {rules}.", "Règles désactivées : {rules}.")
IMPACT_CAVEAT = Text(
    "Impacts are a ranking aid, and no risk figure (§5.4.2).",
    "Les incidences servent à classer les écarts ; ce n’est pas un indicateur de risque (§5.4.2).",
)


def qualifiers(finding: Finding) -> Text:
    """`required, optimistic`."""
    direction = [DIRECTIONS[finding.direction]] if finding.direction else []
    known = [Text("in the baseline", "déjà dans la référence")] if finding.in_baseline else []
    return Text.join(LIST_SEPARATOR, [LEVELS[finding.level], *direction, *known])


def tally(result: Result) -> Text:
    """`2 deviations, 9 to review, 120 passes`."""
    counts = result.counts
    parts = (counted(counts[outcome], one, _PLURALS[outcome]) for outcome, one in OUTCOMES.items() if counts[outcome])
    return Text.join(LIST_SEPARATOR, parts)


def verdict(result: Result) -> Text:
    if result.faults:
        return Text("NOT CHECKED: unusable input", "NON VÉRIFIÉE : entrée inutilisable")
    if result.checked_nothing:
        return Text("NOT CHECKED: no rule applied", "NON VÉRIFIÉE : aucune règle ne s’applique")
    if result.counts[Outcome.ERROR]:
        return Text("INCOMPLETE: a rule crashed", "INCOMPLÈTE : une règle a échoué")
    if gating := len(result.gating):
        one, several = Text("gating finding", "constat bloquant"), Text("gating findings", "constats bloquants")
        return Text("FAIL: ", "ÉCHEC : ") + counted(gating, one, several)
    return Text("PASS: no gating finding", "SUCCÈS : aucun constat bloquant")
