"""What the words of a table say of its shape, where its layout did not."""

import re
from dataclasses import replace

from esdcheck.esd.drafting.amounts import BARE, amounts_in
from esdcheck.esd.drafting.lexicon import folded, has_words
from esdcheck.readers.documents import Block, Document, ReportTable

_LONGEST_HEAD, _MOST_ROWS = 40, 30
_AN_ID = r"^(?:[a-z]{0,3}.?\d|[a-h]$)"


def parts_of(document: Document) -> list[Block | ReportTable]:
    return [it for part in document.parts for it in (_unstacked(part) if isinstance(part, ReportTable) else [part])]


def _unstacked(table: ReportTable) -> list[ReportTable]:
    """A strip of events over their times may stand right under a form, and be read as its last rows."""
    if len(table.rows) > table.header_rows + 2:
        form, strip = table.rows[:-2], table.rows[-2:]
        heads, values = ([_family(cell.text) for cell in dict.fromkeys(row)] for row in strip)
        if len(heads) > 2 and not any(heads) and set(values) == {"time"}:
            return [_reshaped(replace(table, rows=form)), replace(table, rows=strip, header_rows=1)]
    return [_reshaped(table)]


def is_form(table: ReportTable) -> bool:
    """Whether it sets labels and values by turns, under no header or one for each pair."""
    width, body = len(table.rows[0]), table.rows[table.header_rows :][:_MOST_ROWS]
    if width not in (4, 6) or not body:
        return False
    pairs = [(table.heads(it), table.heads(it + 1)) for it in range(0, width, 2)]
    if len(set(pairs)) > 1 and any(label != value and value for label, value in pairs):
        return False
    later = [row[it].text for row in body for it in range(2, width, 2) if row[it] is not row[it - 1] and row[it].text]
    return 3 * sum(text[0].isalpha() and _family(text) is None for text in later) > 2 * len(later)


def _holds_values(table: ReportTable) -> bool:
    """Whether its first row is like the next: a moment of a timeline, or a label and figures with their units."""
    (stub, *heads), (next_stub, *below) = ([_family(cell.text) for cell in row] for row in table.rows[:2])
    if next_stub == "time" and (stub == "time" or has_words("^t ?0$", folded(table.rows[0][0].text))):
        return True
    return any(heads[:1]) and heads[0] not in (BARE, "year") and (len(heads) == 1 or heads[0] == below[0])


def _opens_a_series(table: ReportTable) -> bool:
    """As H1 does above H2."""
    first, second = (row[0].text for row in table.rows[:2])
    return bool(re.fullmatch(r"[A-Z]{0,3}[-. ]?0?1", first)) and second == f"{first[:-1]}2"


def _is_a_range(text: str) -> bool:
    return [it.is_bound for it in amounts_in(folded(text[:_LONGEST_HEAD]), None)] == [True, True]


def _family(text: str) -> str | None:
    return next((it.family for it in amounts_in(folded(text[:_LONGEST_HEAD]), None) if it.start < 6), None)


def _reshaped(table: ReportTable) -> ReportTable:
    first, corner = table.rows[0], folded(table.rows[0][0].text)
    ids = [has_words(_AN_ID, folded(cell.text[:20])) for cell in first[1:3]]
    if has_words("^{case_header}$", corner) and len(first) in (2, 4) and ids in ([True], [True, False]):
        # A form that opens on the name of its scenario.
        return replace(table, header_rows=0, caption=f"{table.caption} {first[0].text} {first[1].text}".strip())
    head = folded(" ".join(table.heads(1))) if len(first) == 2 else ""
    is_long = len(head) > _LONGEST_HEAD and not has_words("{lost}", head)
    if is_long or has_words("^[a-z]{1,3}.?\\d\\d?,", head):
        # So long a head, or a code that a comma follows, is likelier the first value.
        return replace(table, header_rows=0)
    if table.header_rows == 1 < len(table.rows) and (_holds_values(table) or _opens_a_series(table)):
        return replace(table, header_rows=0)
    if not table.header_rows and len(first) > 2 and has_words("^(?:{case_header}|{label_header})$", corner):
        return replace(table, header_rows=1)
    if not table.header_rows and len(first) > 2 and all(_is_a_range(cell.text) for cell in first[1:3]):
        # Zones head the columns, but look like values.
        return replace(table, header_rows=0 if all(_is_a_range(row[1].text) for row in table.rows) else 1)
    return table
