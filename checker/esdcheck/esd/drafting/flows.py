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
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.statements import Statement, Value
from esdcheck.esd.wording.prose import Quote
from esdcheck.quantities import Measure
from esdcheck.readers.documents import ReportCell, ReportTable

VEHICLES = ("light", "heavy", "bus")
_VEHICLE = "(?P<light>{light_flow})|(?P<heavy>{heavy_flow})|(?P<bus>{bus})"
_NAMES = ("{quoted_name}", "{named_state}", "{kind_of_hour}")
LONGEST_VALUE = 70
"""A longer cell is prose."""
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL, _MOST_STUBS, _FEW = 30, 16, 200, 3, 5


class StreamValue(NamedTuple):
    name: str
    direction: str
    """As the report puts it. Empty for all directions."""
    statement: Statement
    """Its key is a stream's: `light`, `speed`."""


def readings_in(statements: Sequence[Statement], language: Language | None) -> list[StreamValue]:
    """Tables come first: prose mostly comments on them."""
    flows = [it for it in statements if it.key.endswith("_flow") and it.key[1:-5] in VEHICLES]
    # A table is no scenario's merely because the text before it names one.
    flows = [it for it in flows if not it.case or (it.passage.table and not _is_of_a_scenario(it.passage))]
    in_cells = [it for it in reversed(flows) if it.is_ours and len(it.passage.text) <= LONGEST_VALUE]
    sources = {it.passage.table: it for it in in_cells if it.passage.table}
    tabled = [it for table, source in sources.items() for it in _in_table(table, source, language)]
    return tabled or list(_in_prose([it for it in flows if it.key != "~bus_flow"], statements))


def _is_of_a_scenario(passage: Passage) -> bool:
    return bool(passage.running) or has_words("{case}", *passage.labels, *passage.frames, *passage.headings)


def _in_table(table: ReportTable, source: Statement, language: Language | None) -> Iterator[StreamValue]:
    """Whichever way a table is turned, a cell's labels give its vehicles, its direction and its case."""
    cells = list(_labelled(table))
    latest = max((year for _, labels, _ in cells for year in words("{year}").findall(" ".join(labels))), default="")
    cells = [it for it in cells if not _is_aside(folded(" | ".join(it[1])), latest)]
    is_hourly = has_words("{per_hour}", *source.passage.frames, source.passage.previous, *source.passage.headings[:1])
    counted = [
        (_name_among(labels), way)
        for cell, labels, way in cells
        if _vehicles(cell.text, *labels) and (is_hourly or has_words("{per_hour}", *map(folded, (cell.text, *labels))))
    ]
    names, directions = {name for name, _ in counted}, {way for _, way in counted}
    for cell, labels, way in cells:
        name = next((it for it in (*labels, cell.text, "") if it in names), None)
        quote = Quote(excerpt(" | ".join(filter(None, (*labels, way, cell.text))), 300), cell.location)
        text, plain = folded(cell.text[:LONGEST_VALUE]), tuple(map(folded, labels))
        passage = replace(source.passage, text=text, quote=quote, labels=plain)
        values = [*_flows(text, plain, language, is_hourly), *_conditions(text, plain, language)]
        # A table without cases may hold anything beside its traffic.
        if name or (name == "" and has_words("{traffic_word}|{road_user}|{lanes_header}", *plain)):
            yield from (StreamValue(name, way * (way in directions), Statement(*it, passage)) for it in values)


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
            parted = [_without_direction(label) for label in labels]
            directions = [folded(columns[it][rank][:_LONGEST_CELL]) for it in ways] + [way for _, way in parted]
            hours = [
                hour for label in labels if _vehicles(label) for hour in words("{kind_of_hour}").findall(folded(label))
            ]
            yield cell, [*(rest for rest, _ in parted if rest), *hours], next(filter(None, directions), "")


def _filled(texts: list[str]) -> list[str]:
    texts = [text * (not has_words("^{ditto}$", folded(text[: _FEW + 1]))) for text in texts]
    return [next(filter(None, texts[rank::-1]), "") for rank in range(len(texts))]


def _without_direction(label: str) -> tuple[str, str]:
    """What stands before it, with the vehicles that follow it; and the direction. “Montantes” is “montant”."""
    if not (found := words("{direction}").search(plain := folded(label))):
        return label, ""
    counted = words("{per_hour}|{road_user}").findall(plain, found.end())
    rest = " ".join((label[: found.start()].strip(" ,(-–/"), *counted)).strip()
    return rest, re.sub(r"(?<=ant)e?s?$", "", " ".join((found[0], *words("{along_the_chainage}").findall(plain))))


def _is_aside(labels: str, latest_year: str) -> bool:
    is_dated = any(year != latest_year for year in words("{year}").findall(labels))
    return is_dated or has_words("{others}|{per_day}|{counted_today}|^{total}|{heavy_share}", labels)


def _vehicles(*texts: str) -> list[str]:
    """Those of the first text that names any, in its order."""
    named = (list(words(_VEHICLE).finditer(folded(text[:_LONGEST_CELL]))) for text in texts)
    return list(dict.fromkeys(str(it.lastgroup) for it in next(filter(None, named), ())))


def _name_among(labels: Sequence[str]) -> str:
    return next((it for it in labels if not _vehicles(it) and not has_words("^{flow_header}$", folded(it))), "")


def _flows(text: str, labels: Sequence[str], language: Language | None, is_hourly: bool) -> Iterator[tuple[str, Value]]:
    """Under “VL / PL”, a cell has a figure for each."""
    amounts, headed = amounts_in(text, language), _vehicles(*reversed(labels))
    is_bare = not re.search("[a-z%]", text) and (is_hourly or has_words("{per_hour}", *labels))
    for rank, amount in enumerate(amounts):
        if amount.family == "hourly" or (is_bare and amount.family in (BARE, "year") and not _measure_in(labels)):
            own = _vehicles(re.split(r"\d", text[amount.end :])[0])[:1]
            for vehicle in own or headed[rank : rank + 1] * (len(headed) == len(amounts)):
                yield vehicle, Measure.of(amount.magnitude, "veh/h")


def _conditions(text: str, labels: Sequence[str], language: Language | None) -> Iterator[tuple[str, Value]]:
    if has_words("{stopped}", text) and not has_words("{without}{stopped}", text):
        yield "state", "blocked"
    if has_words("{free_flow}", text):
        yield "state", "flowing"
    for amount in amounts_in(text, language):
        measure = _measure_in(labels) if amount.family == BARE and amount.end - amount.start == len(text) else ""
        if amount.unit == "km/h" or measure == "speed":
            yield "speed", Measure.of(amount.magnitude, "km/h")
        elif "lanes" in (amount.family, measure):
            yield "lanes", Measure.of(amount.magnitude)


def _measure_in(labels: Sequence[str]) -> str:
    return next((it for it in ("speed", "lanes") if has_words(f"^{{{it}_header}}", *labels)), "")


def _in_prose(flows: Sequence[Statement], statements: Sequence[Statement]) -> Iterator[StreamValue]:
    """A sentence that names two directions gives their flows in that order."""
    seen: Counter[tuple[str, str, str]] = Counter()
    for flow in flows:
        text, name = flow.passage.text, _name_of(flow)
        directions = list(dict.fromkeys(words("{direction}").findall(text)))
        rank = seen[text, name, flow.key]
        seen[text, name, flow.key] += 1
        direction = directions[rank] if rank < len(directions) <= 2 else ""
        yield StreamValue(name, direction, flow.giving(flow.key[1:-5]))
    texts = {flow.passage.text for flow in flows}
    for speed in (it for it in statements if it.key == "~traffic_speed" and it.passage.text in texts):
        if (name := _name_of(speed)) in {name for _, name, _ in seen}:
            yield StreamValue(name, "", speed.giving("speed"))


def _name_of(statement: Statement) -> str:
    """The name before the figure, or after it in a sentence that opens on a figure."""
    assert statement.mention
    text, start = statement.passage.text, statement.mention.amount.start
    first = min(
        (it.start for it in amounts_in(text, None) if it.family in (BARE, "hourly") and it.magnitude > _FEW),
        default=start,
    )
    if found := next(filter(None, (spans(pattern, text) for pattern in _NAMES)), ()):
        before, after = [it for it in found if it[0] < start], [it for it in found if it[0] >= start]
        return text[slice(*(after[0] if after and found[0][0] > first else before[-1]))].strip(' «»“”"')
    return next((hour[0] for hour in map(words("{kind_of_hour}").search, statement.passage.labels) if hour), "")
