"""Where a report disagrees with itself, or with the dossier that cites it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from esdcheck.base.text import Text
from esdcheck.dossier import Entry
from esdcheck.esd.drafting.amounts import amounts_in
from esdcheck.esd.drafting.checklist import is_among, thresholds_in
from esdcheck.esd.drafting.directions import ways_in
from esdcheck.esd.drafting.draft import DraftedValue, ReportDraft
from esdcheck.esd.drafting.lexicon import folded, has_words
from esdcheck.esd.drafting.losses import is_plain
from esdcheck.esd.drafting.statements import Statement, agreed, is_same
from esdcheck.esd.model import TunnelDossier
from esdcheck.esd.wording.prose import Quote
from esdcheck.readers.documents import ReportCell, ReportTable

# These go by rank or by a name of our own, which a dossier need not share.
_NOT_BY_KEY = re.compile(r"traffic\.cases|tenability|\.lost\[|\]\.traffic$|fire\.curve|^(?:format|kind|language)$")
_ADDS_UP = "^(?:total|totaux|somme|sum|ensemble du (?:tube|tunnel)|whole (?:tube|tunnel))"
_NO_SUM = "%|moyen\\w*|max\\w*|min|taux|vitesse|durée|position|mean|average|rate|speed|time|occup\\w*|part|share"
_NO_SUM += "|{zone_start}|{zone_end}"


@dataclass(frozen=True)
class Contradiction:
    subject: str | None
    what: Text
    stated: float
    tabled: float
    quote: Quote
    is_sure: bool


@dataclass(frozen=True)
class Difference:
    drafted: DraftedValue
    found: object
    entry: Entry[Any]
    declared: object


def contradictions_in(draft: ReportDraft) -> Iterator[Contradiction]:
    # The synthesis has a rule of its own.
    drafted = {id(total.mention) for total in draft.losses.synthesis if total.is_sure}
    yield from filter(None, (_against_tables(it, draft) for it in draft.losses.totals if id(it.mention) not in drafted))
    for counts in draft.losses.rows():
        total, parts = agreed(counts, "~lost", counts[0].case), draft.losses.sum_of(counts)
        if total and total.case and parts is not None and round(total.measure.magnitude - parts):
            what = Text(
                "A zone's losses are given as {stated}, and its two directions add up to {tabled}.",
                "Les pertes d’une zone sont données pour {stated}, et ses deux directions en totalisent {tabled}.",
            )
            is_sure = total.passage.table is not None
            yield Contradiction(total.case.name, what, total.measure.magnitude, parts, total.quote, is_sure)
    of_losses = {id(table.rows) for table in draft.losses.tables}
    for table in (table for document in draft.documents for table in document.tables):
        yield from _wrong_totals(table, draft, id(table.rows) in of_losses)


def differences(draft: ReportDraft, dossier: TunnelDossier) -> Iterator[Difference]:
    """Each value that both give, whether or not they agree."""
    own, theirs = _entries(draft.dossier), _entries(dossier)
    for key, entry in own.items():
        if key in theirs and key in draft.values and not _NOT_BY_KEY.search(key):
            yield Difference(draft.values[key], entry.value, theirs[key], theirs[key].value)
        elif key.endswith(".fire.peak") and (name := key.removesuffix("peak") + "curve") in theirs:
            curve = theirs[name]
            peak = max((power for _, power in curve.need()), key=lambda power: power.to("MW"))
            yield Difference(draft.values[key], entry.value, curve, peak)
        elif key.endswith(".declared.lost") and key in theirs:
            yield from _zones(draft, entry, theirs[key], key)
    yield from _totals(draft, dossier)
    declared = [threshold for threshold, _ in thresholds_in(dossier)]
    for threshold, entry in thresholds_in(draft.dossier):
        if (alike := [it for it in declared if it.quantity == threshold.quantity]) and entry.key in draft.values:
            same = threshold if is_among(threshold, alike) else Text.join(Text(" or ", " ou "), alike)
            yield Difference(draft.values[entry.key], threshold, dossier.assumptions.tenability, same)


def _entries(dossier: TunnelDossier) -> dict[str, Entry[Any]]:
    entries = [entry for section in dossier.sections() for entry in section.entries()]
    lost = dossier.synthesis.lost
    return {entry.key: entry for entry in (*entries, *map(lost.under, lost.value or ())) if entry.given}


def _totals(draft: ReportDraft, dossier: TunnelDossier) -> Iterator[Difference]:
    """The text's count for a scenario against the dossier's zones, and its “nobody is lost” against them all."""
    lost = dossier.synthesis.lost
    declared: list[tuple[float, Entry[Any]]] = [(float(it.need()), it) for it in map(lost.under, lost.value or ())]
    for scenario in dossier.scenarios.each():
        zones, name = scenario.declared.lost, scenario.id.value
        if zones.given and all(it.right_way.given and it.wrong_way.given for it in zones.each()):
            declared.append((total := scenario.declared.total_lost(), zones))
            stated = (draft.dossier.synthesis.lost.value or {}).get(name or "")
            is_by_zone = f"scenarios[{name}].declared.lost[1].from" in draft.values
            if stated is not None and name not in (lost.value or ()) and not is_by_zone:
                yield Difference(draft.values[f"synthesis.lost.{name}"], float(stated), zones, total)
    worst, entry = max(declared, key=lambda it: it[0], default=(0, lost))
    for denial in draft.losses.denials if worst and not any(draft.losses.counts.values()) else ():
        passage = denial.passage
        if denial.is_sure and not passage.table and not has_words("{a_condition}", passage.text):
            drafted = DraftedValue("synthesis.lost", "0", denial.quote.location, denial.quote.text)
            yield Difference(drafted, 0.0, entry, worst)
            return


def _zones(draft: ReportDraft, own: Entry[Any], theirs: Entry[Any], key: str) -> Iterator[Difference]:
    for zone in own.each():
        ends = (zone.start.value, zone.end.value)
        for other in (it for it in theirs.each() if is_same(ends, (it.start.value, it.end.value))):
            for mine, declared in ((zone.right_way, other.right_way), (zone.wrong_way, other.wrong_way)):
                if mine.given and declared.given and mine.key in draft.values:
                    yield Difference(draft.values[mine.key], mine.value, declared, declared.value)


def _against_tables(total: Statement, draft: ReportDraft) -> Contradiction | None:
    stated, passage = total.measure.magnitude, total.passage
    is_concluding = has_words("{concluding}", *passage.headings[:2])
    if total.case is None:
        return _of_no_case(total, draft) if is_concluding else None
    tabled = draft.losses.counts.get(total.case)
    is_own_table = passage.table in draft.losses.tables
    if tabled is None or is_own_table or not round(stated - tabled):
        return None
    where = Text("conclusion", "la conclusion") if is_concluding else Text("text", "le texte")
    what = (
        Text("Losses: {stated} in the ", "Pertes : {stated} dans ")
        + where
        + Text(", {tabled} in the table.", ", {tabled} dans le tableau.")
    )
    return Contradiction(total.case.name, what, stated, tabled, total.quote, is_plain(total) and is_concluding)


def _of_no_case(total: Statement, draft: ReportDraft) -> Contradiction | None:
    """A conclusion that names no scenario: a plain “nobody is lost”, or a count that no table gives."""
    stated, counts = total.measure.magnitude, draft.losses.counts
    worst = max((count for case, count in counts.items() if not case.sensitivity), default=0)
    if stated in counts.values() if stated else not worst or has_words("{a_condition}", total.passage.text):
        return None
    what = Text(
        "The conclusion gives losses of {stated}, where the tables give others, up to {tabled}.",
        "La conclusion donne des pertes de {stated}, là où les tableaux en donnent d’autres, jusqu’à {tabled}.",
    )
    is_sweeping = not stated and total.is_sure and not total.passage.previous and not total.passage.frames
    return Contradiction(None, what, stated, worst, total.quote, is_sweeping) if counts else None


def _wrong_totals(table: ReportTable, draft: ReportDraft, is_of_losses: bool) -> Iterator[Contradiction]:
    what = Text(
        "A total is given as {stated}, and its rows add up to {tabled}.",
        "Un total est donné pour {stated}, et ses lignes en totalisent {tabled}.",
    )
    first = table.header_rows
    if is_of_losses and any(ways_in(folded(cell.text[:80])) for row in table.rows[first:] for cell in row[:3]):
        # Its rows are directions, whose sums are checked zone by zone.
        return
    for rank, row in enumerate(table.rows):
        if rank < first or not has_words(_ADDS_UP, *(folded(cell.text[:60]) for cell in row[:2])):
            continue
        rows = [
            it
            for it in table.rows[first:rank]
            if not has_words("^(?:dont|of which|including|sous total|sub ?total)", folded(it[0].text[:60]))
        ]
        first = rank + 1
        for column, cell in enumerate(row):
            stated, *parts = (_count(it[column], draft) for it in (row, *rows))
            is_sum = len(parts) > 1 and not has_words(_NO_SUM, folded(" ".join(table.heads(column))))
            if is_sum and stated is not None and None not in parts:
                summed = sum(filter(None, parts))
                # Each row may be rounded, unless they count whole people.
                if abs(stated - summed) > (0.5 if is_of_losses else max(len(parts) / 2, 0.005 * summed)):
                    quoted = " | ".join(filter(None, (table.caption, row[0].text, *table.heads(column), cell.text)))
                    yield Contradiction(None, what, stated, summed, Quote(quoted[:400], cell.location), is_of_losses)


def _count(cell: ReportCell, draft: ReportDraft) -> float | None:
    text = folded(cell.text[:40])
    amounts = amounts_in(text, draft.language)
    return amounts[0].magnitude if len(amounts) == 1 and re.fullmatch(r"[\d ,.]+", text) else None
