"""What the words of a table say of its shape, where its layout did not."""

from dataclasses import replace

from esdcheck.esd.drafting.amounts import BARE, amounts_in
from esdcheck.esd.drafting.lexicon import folded, has_words
from esdcheck.readers.documents import Block, Document, ReportTable

_LONGEST_HEAD = 40
_AN_ID = r"^(?:[a-z]{0,3}.?\d|[a-h]$)"


def parts_of(document: Document) -> list[Block | ReportTable]:
    return [_reshaped(part) if isinstance(part, ReportTable) else part for part in document.parts]


def _holds_values(table: ReportTable) -> bool:
    """Whether its first row is like the next: a moment of a timeline, or a label and figures with their units."""
    (stub, *heads), (next_stub, *below) = ([_family(cell.text) for cell in row] for row in table.rows[:2])
    if next_stub == "time" and (stub == "time" or has_words("^t ?0$", folded(table.rows[0][0].text))):
        return True
    return any(heads[:1]) and heads[0] not in (BARE, "year") and (len(heads) == 1 or heads[0] == below[0])


def _family(text: str) -> str | None:
    return next((it.family for it in amounts_in(folded(text[:_LONGEST_HEAD]), None) if it.start < 6), None)


def _reshaped(table: ReportTable) -> ReportTable:
    first, corner = table.rows[0], folded(table.rows[0][0].text)
    ids = [has_words(_AN_ID, folded(cell.text[:20])) for cell in first[1:3]]
    if has_words("^{case_header}$", corner) and len(first) in (2, 4) and ids in ([True], [True, False]):
        # A form that opens on the name of its scenario.
        return replace(table, header_rows=0, caption=f"{table.caption} {first[0].text} {first[1].text}".strip())
    if len(first) == 2 and len(" ".join(table.heads(1))) > _LONGEST_HEAD:
        # So long a head is likelier the first value.
        return replace(table, header_rows=0)
    if table.header_rows == 1 < len(table.rows) and _holds_values(table):
        return replace(table, header_rows=0)
    if not table.header_rows and len(first) > 2 and has_words("^(?:{case_header}|{label_header})$", corner):
        return replace(table, header_rows=1)
    return table
