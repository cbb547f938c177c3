"""§3: the five tables are whole, and hold together."""

from collections.abc import Iterator

from esdcheck.base.errors import excerpt, suggestion
from esdcheck.dam.analysis import Analysis
from esdcheck.dam.model import Consequence, DamDossier, Event, Row, Scenario
from esdcheck.dam.network import total_share
from esdcheck.rule import (
    CONSERVATIVE,
    OPTIMISTIC,
    REQUIRED,
    Measure,
    Text,
    Verdict,
    deviates,
    missing,
    not_applicable,
    passes,
)
from esdcheck_rules.dam import pack

# Looking for the nearest name reads the whole table.
_MOST_SUGGESTIONS = 50

_COMPLETE = Text("Every row gives what the calculation needs.", "Chaque ligne donne ce dont le calcul a besoin.")


@pack.rule("dam.inputs", clause="3", level=REQUIRED)
def inputs(dossier: DamDossier) -> list[Verdict]:
    rows = [section for section in dossier.sections() if isinstance(section, Row)]
    absent = [missing(entry).about(row.subject) for row in rows for entry in row.needed() if entry.value in (None, [])]
    return absent or ([passes(_COMPLETE, dossier)] if rows else [])


_COVERED = Text(
    "A scenario studies the failure of this function.", "Un scénario étudie la défaillance de cette fonction."
)
_UNCOVERED = Text(
    "No scenario studies the failure of this function.", "Aucun scénario n’étudie la défaillance de cette fonction."
)


@pack.rule("dam.function-coverage", clause="3", level=REQUIRED)
def function_coverage(analysis: Analysis) -> Iterator[Verdict]:
    dossier = analysis.dossier
    if absent := [table for table in (dossier.functions, dossier.scenarios) if not table.value]:
        yield from map(missing, absent)
        return
    covered = {scenario.function.value for scenario in dossier.scenarios.each()}
    for name, function in analysis.links.functions.rows.items():
        yield (passes(_COVERED, function) if name in covered else deviates(_UNCOVERED, function)).about(name)


_RESOLVED = Text("Every identifier that is cited exists.", "Tous les identifiants cités existent.")
_UNKNOWN = Text("{key} cites “{name}”, which is not in its table.", "{key} cite « {name} », absent de son tableau.")
_ADD_ROW = Text("Add that row, or correct the identifier.", "Ajoutez cette ligne ou corrigez l’identifiant.")
_UNFED = Text(
    "No scenario leads to “{name}”, from which this event is computed.",
    "Aucun scénario ne mène à « {name} », dont cet événement est déduit.",
)


@pack.rule("dam.references", clause="3", level=REQUIRED, requires=("dam.function-coverage",))
def references(analysis: Analysis) -> list[Verdict]:
    links = analysis.links
    cited = [(row, reference) for row in analysis.dossier.computed_rows() for reference in links.references(row)]
    found: list[Verdict] = []
    for row, (name, place, table) in cited:
        if not table.entry.given:
            found.append(missing(table.entry))
        elif (target := table.rows.get(name)) is None:
            remedy = suggestion(name, table.rows, _ADD_ROW) if len(found) < _MOST_SUGGESTIONS else _ADD_ROW
            message = _UNKNOWN.format(key=place.key, name=excerpt(name))
            found.append(deviates(message, place, excerpt(name), remedy=remedy).about(row.subject))
        elif isinstance(target, Consequence) and not links.inputs[target]:
            found.append(deviates(_UNFED.format(name=excerpt(name)), place, excerpt(name)).about(row.subject))
    return found or ([passes(_RESOLVED, analysis.dossier)] if cited else [])


_YEARLY = Text(
    "Yearly events: {names}, where there should be {expected}.",
    "Événements annuels : {names}, alors qu’il en faut {expected}.",
)
_UNITS_AGREE = Text(
    "Its events combine as their units allow.", "Ses événements se combinent comme leurs unités le permettent."
)
_UNIT_UNKNOWN = Text("The unit of one of its events is unknown.", "L’unité de l’un de ses événements est inconnue.")
_EXACTLY_ONE = Text("exactly one", "exactement un")
_AT_MOST_ONE = Text("at most one", "au plus un")
_ALL_OR_NONE = Text("one at every input, or at none", "un à chaque entrée, ou à aucune")


@pack.rule("dam.yearly-event", clause="3", level=REQUIRED)
def yearly_event(row: Row, analysis: Analysis) -> Iterator[Verdict]:
    if isinstance(row, Scenario):
        expected = _EXACTLY_ONE
    elif isinstance(row, Event) and (row.all_of.value or row.any_of.value or row.modes.value):
        expected = _AT_MOST_ONE if row.all_of.value else _ALL_OR_NONE
    else:
        return
    if (yearly := analysis.network.yearly_inputs(row)) is None:
        yield not_applicable(_UNIT_UNKNOWN, row)
        return
    names = [event.subject for event in yearly]
    if analysis.network.units_agree(row):
        yield passes(_UNITS_AGREE, row, names, expected)
    else:
        yield deviates(_YEARLY.format(names=names, expected=expected), row, names, expected)


_SHARES = Text("The operating modes cover {share} of the time.", "Les modes d’exploitation couvrent {share} du temps.")


@pack.rule("dam.mode-shares", clause="4.4", level=REQUIRED)
def mode_shares(event: Event) -> Iterator[Verdict]:
    if not event.modes.value:
        return
    share, whole = total_share(event), Measure.of(100, "%")
    message = _SHARES.format(share=share)
    if side := share.compare(whole):
        yield deviates(message, event.modes, share, whole, CONSERVATIVE if side > 0 else OPTIMISTIC)
    else:
        yield passes(message, event.modes, share, whole)
