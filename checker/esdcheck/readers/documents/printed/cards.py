"""Cards side by side. Each holds a figure and its caption, a label and its value, or a title and its text."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from esdcheck.readers.documents.printed.model import FoundTable, Span, overlap
from esdcheck.readers.documents.printed.rows import Stack, extent, lines_up
from esdcheck.readers.documents.tables import is_figure

# In font sizes.
_WIDEST_LEADING, _LEVEL, _NEXT_ROW = 2.4, 0.3, 3.6
_LARGER = 1.08
_LONGEST_FIGURE, _LONGEST_CAPTION, _MOST_LINES = 20, 3, 12
_UNIT = re.compile(r"[(\[]")

Card = tuple[Stack, Stack]
"""Its upper lines, and the lower ones, which are set in another type."""


def holds_only_cards(table: FoundTable) -> bool:
    """Borders make cards look like a table."""
    return all(not cell or _card_at(cell, 0) for row in table.rows for cell in row)


def rows_of_cards(spans: Sequence[Span]) -> Iterator[list[Card]]:
    """Rows that follow one another come as one."""
    drawn = sorted((span for span in spans if not span.is_askew), key=lambda span: span.rank)
    start = 0
    while start < len(drawn):
        cards: list[Card] = []
        end = start
        while len(row := _row_at(drawn, end)) > 1 and (not cards or _is_under(cards[-1], row[0][0][0])):
            cards += row
            end += sum(len(upper) + len(lower) for upper, lower in row)
        if cards and not _is_in_a_table(cards, drawn[end : end + 2]):
            yield cards
        start = max(end, start + 1)


def as_pairs(cards: list[Card]) -> FoundTable | None:
    """Labels beside their values. Cards that hold a title and a text give none."""
    if any(len(lower) > _LONGEST_CAPTION for _, lower in cards):
        return None
    figures = sum(is_figure(upper[0].text) and len(upper[0].text) < _LONGEST_FIGURE for upper, _ in cards)
    if all(_stands_out(lower[0], upper[0]) for upper, lower in cards):
        rows = [[upper, lower] for upper, lower in cards]
    elif 2 * figures >= len(cards):
        rows = [[lower, upper] for upper, lower in cards]
    else:
        return None
    # Its columns stand nowhere on the page, so no other table goes on with it.
    return FoundTable(rows, [(0, 0), (0, 0)], is_ruled=False)


def _row_at(spans: Sequence[Span], start: int) -> list[Card]:
    row: list[Card] = []
    while (card := _card_at(spans, start)) and (not row or _is_beside(row[-1], card)):
        row.append(card)
        start += len(card[0]) + len(card[1])
    return row


def _card_at(spans: Sequence[Span], start: int) -> Card | None:
    stack = list(spans[start : start + 1])
    for span in spans[start + 1 : start + _MOST_LINES]:
        last = stack[-1]
        is_next = 0.6 * span.size < span.base - last.base < _WIDEST_LEADING * min(span.size, last.size)
        if not (is_next and lines_up(extent([last]), extent([span]))):
            break
        stack.append(span)
    parts = [list(lines) for _, lines in groupby(stack, _type)]
    if len(parts) < 2 or len(parts[0]) > 2 or _UNIT.match(parts[1][0].text):
        return None
    upper, lower = parts[0], stack[len(parts[0]) :]
    return (upper, lower) if _stands_out(upper[0], lower[0]) or _stands_out(lower[0], upper[0]) else None


def _type(span: Span) -> tuple[int, bool]:
    return round(2 * span.size), span.is_bold


def _stands_out(span: Span, other: Span) -> bool:
    return span.size > _LARGER * other.size or (span.is_bold > other.is_bold and span.size >= other.size)


def _is_beside(card: Card, other: Card) -> bool:
    one, two = card[0][0], other[0][0]
    is_clear = extent([*card[0], *card[1]])[1] < extent([*other[0], *other[1]])[0]
    return is_clear and abs(one.base - two.base) < _LEVEL * one.size and _type(one) == _type(two)


def _is_under(card: Card, span: Span) -> bool:
    return _type(span) == _type(card[0][0]) and 0 < span.base - card[1][-1].base < _NEXT_ROW * span.size


def _is_in_a_table(cards: list[Card], following: Sequence[Span]) -> bool:
    """The heads of a table may have two types too. Plain cells stand under them."""
    if len(following) < 2:
        return False
    one, two = following
    is_a_row = abs(one.base - two.base) < one.size and 0 < one.base - cards[-1][1][-1].base < _NEXT_ROW * one.size
    return is_a_row and any(overlap(extent([two]), extent([*upper, *lower])) > 0 for upper, lower in cards[1:])
