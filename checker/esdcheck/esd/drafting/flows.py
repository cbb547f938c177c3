"""The hourly traffic that a report gives, each value with the name of its case and its direction."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from esdcheck.base.errors import excerpt
from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import BARE, amounts_in
from esdcheck.esd.drafting.lexicon import folded, has_words, spans, words
from esdcheck.esd.drafting.statements import Statement, Value
from esdcheck.esd.wording.prose import Quote
from esdcheck.quantities import Measure
from esdcheck.readers.documents import ReportCell, ReportTable

VEHICLES = ("light", "heavy", "bus")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL, _MOST_STUBS = 30, 16, 200, 3


class Reading(NamedTuple):
    name: str
    direction: str
    """As the report puts it. Empty for all directions."""
    statement: Statement
    """Its key is a stream's: `light`, `speed`."""


def readings_in(statements: Sequence[Statement], language: Language | None) -> list[Reading]:
    """Tables come first: prose mostly comments on them."""
    flows = [it for it in statements if it.key.endswith("_flow") and it.key[1:-5] in VEHICLES and not it.case]
    sources = {it.passage.table: it for it in reversed(flows) if it.passage.table and it.is_ours}
    tabled = [it for table, source in sources.items() for it in _in_table(table, source, language)]
    return tabled or list(_in_prose([it for it in flows if it.key != "~bus_flow"], statements))


def _in_table(table: ReportTable, source: Statement, language: Language | None) -> Iterator[Reading]:
    """Whichever way a table is turned, a cell's labels give its vehicles, its direction and its case."""
    cells = list(_labelled(table))
    latest = max((year for _, labels, _ in cells for year in words("{year}").findall(" ".join(labels))), default="")
    cells = [it for it in cells if not _is_aside(folded(" | ".join(it[1])), latest)]
    names = {_name_among(labels) for cell, labels, _ in cells if _vehicle(cell.text, *labels)}
    for cell, labels, direction in cells:
        name = next((it for it in (*labels, cell.text, "") if it in names), None)
        quote = Quote(excerpt(" | ".join((*labels, direction, cell.text)).replace("|  |", "|"), 300), cell.location)
        passage = replace(source.passage, text=folded(cell.text), quote=quote, labels=tuple(map(folded, labels)))
        for key, value in _values(passage.text[:_LONGEST_CELL], passage.labels, language) if name is not None else ():
            yield Reading(name or "", direction, Statement(key, value, passage))


def _labelled(table: ReportTable) -> Iterator[tuple[ReportCell, list[str], str]]:
    """Each cell with its labels and its direction. An empty head or stub repeats the one before it."""
    rows = [row[:_MOST_COLUMNS] for row in table.rows[:_MOST_ROWS]]
    header, body = rows[: table.header_rows], rows[table.header_rows :]
    heads = [_filled([cell.text for cell in row]) for row in header]
    stubs = 1
    while stubs < min(len(rows[0]), _MOST_STUBS) and not any(row[stubs].text[:1].isdigit() for row in body):
        stubs += 1
    ways = [it for it in range(len(rows[0])) if has_words("^{direction_header}$", folded(" ".join(table.heads(it))))]
    columns = {it: _filled([row[it].text for row in body]) for it in sorted({*range(stubs), *ways})}
    for rank, row in enumerate(body):
        section = table.section_of(rank + len(header))
        for column, cell in enumerate(row):
            left = [texts[rank] for it, texts in columns.items() if it < column and it not in ways]
            labels = [text[:_LONGEST_CELL] for text in (section, *left, *(it[column] for it in heads)) if text]
            directions = [columns[it][rank] for it in ways] + [it for it in labels if _is_direction(it)]
            yield cell, [it for it in labels if it not in directions or _vehicle(it)], _direction(directions)


def _filled(texts: list[str]) -> list[str]:
    return [next(filter(None, texts[rank::-1]), "") for rank in range(len(texts))]


def _is_direction(label: str) -> bool:
    return has_words("^(?:{road_user}\\S* \\(?)?{direction}", folded(label))


def _direction(labels: Sequence[str]) -> str:
    return words("{road_user}\\S*").sub("", folded(labels[0][:_LONGEST_CELL])).strip(" ()") if labels else ""


def _is_aside(labels: str, latest_year: str) -> bool:
    is_dated = any(year != latest_year for year in words("{year}").findall(labels))
    return is_dated or has_words("{others}|{per_day}|{counted_today}|{heavy_share}", labels)


def _vehicle(*texts: str) -> str | None:
    named = ([it for it in VEHICLES if has_words(f"{{{it}}}", folded(text[:_LONGEST_CELL]))] for text in texts)
    return next((kinds[0] for kinds in named if len(kinds) == 1), None)


def _name_among(labels: Sequence[str]) -> str:
    return next((it for it in labels if not _vehicle(it) and not has_words("^{flow_header}$", folded(it))), "")


def _values(text: str, labels: Sequence[str], language: Language | None) -> Iterator[tuple[str, Value]]:
    if has_words("{stopped}", text) and not has_words("{denial}{stopped}", text):
        yield "state", "blocked"
    if has_words("{free_flow}", text):
        yield "state", "flowing"
    for amount in amounts_in(text, language):
        is_alone = amount.family == BARE and amount.end - amount.start == len(text)
        if amount.unit == "km/h" or (is_alone and has_words("{speed_header}", *labels)):
            yield "speed", Measure.of(amount.magnitude, "km/h")
        elif amount.family == "lanes" or (is_alone and has_words("^{lanes_header}", *labels)):
            yield "lanes", Measure.of(amount.magnitude)
        elif is_alone or amount.family == "hourly":
            if vehicle := _vehicle(re.split(r"\d", text[amount.end :])[0], *reversed(labels)):
                yield vehicle, Measure.of(amount.magnitude, "veh/h")


def _in_prose(flows: Sequence[Statement], statements: Sequence[Statement]) -> Iterator[Reading]:
    """A sentence that names two directions gives their flows in that order."""
    seen: Counter[tuple[str, str, str]] = Counter()
    for flow in flows:
        text, name = flow.passage.text, _name_before(flow)
        directions = list(dict.fromkeys(words("{direction}").findall(text)))
        rank = seen[text, name, flow.key]
        seen[text, name, flow.key] += 1
        direction = directions[rank] if rank < len(directions) <= 2 else ""
        yield Reading(name, direction, flow.giving(flow.key[1:-5]))
    texts = {flow.passage.text for flow in flows}
    for speed in (it for it in statements if it.key == "~traffic_speed" and it.passage.text in texts):
        if (name := _name_before(speed)) in {name for _, name, _ in seen}:
            yield Reading(name, "", speed.giving("speed"))


def _name_before(statement: Statement) -> str:
    """The name in quotation marks, or the kind of hour, that last stands before the figure, or else after it."""
    assert statement.mention
    text, start = statement.passage.text, statement.mention.amount.start
    for pattern in ("{quoted_name}", "{kind_of_hour}"):
        found = spans(pattern, text)
        if chosen := [it for it in found if it[0] < start][-1:] or found[:1]:
            is_trailing = found[0][0] > next(it.start for it in amounts_in(text, None) if it.family != "year")
            first, last = next((it for it in found if is_trailing and it[0] > start), chosen[0])
            return text[first:last].strip(' «»“”"')
    return next((found[0] for label in statement.passage.labels if (found := words("{kind_of_hour}").search(label))), "")
