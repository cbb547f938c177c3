"""Gives each block its trail of headings, each list its lead-in, and each table its caption."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from esdcheck.readers.documents.model import Block, Role

CAPTION = re.compile(
    r"(?:tableau|table|tab\.|encart|exhibit|état(?= n°)) ?(?:n° ?)?"
    r"(?:[A-Z]?[\d.-]*\d|[IVX]{1,5}\b|(?-i:[A-Z])\b(?!['’])|[:–—-])",
    re.IGNORECASE,
)
_FIGURE_CAPTION = re.compile(
    r"(?:figure|fig\.|illustration|photo|graphique|planche|schéma) ?(?:n° ?)?\d", re.IGNORECASE
)
_NUMBER = re.compile(r"(?:\d{1,2}|[IVX]{1,4}|[A-H](?=[.)]))((?:\.\d{1,2}){0,5})[.)]? ")
_CHAPTER = re.compile(r"(?:chapitre|chapter|annexe?|appendix|partie|titre(?= [IVX\d])) \w", re.IGNORECASE)
# A heading of unknown depth lasts until the next one.
_DEEPEST = 99
_LONGEST_LEAD_IN = 400


def outlined(blocks: Sequence[Block]) -> Iterator[Block]:
    groups = [list(group) for _, group in groupby(blocks, lambda block: id(block.table or block))]
    captions = _captions(groups)
    trail: dict[int, str] = {}
    leads: dict[int, str] = {}
    headings: tuple[str, ...] = ()
    for rank, group in enumerate(groups):
        block = group[0]
        if block.table:
            caption = " ".join(filter(None, (captions.get(rank), block.table.caption)))
            table = replace(block.table, caption=caption, headings=headings, lead_in=leads.get(0, ""))
            yield from (replace(row, table=table, headings=headings, lead_in=table.lead_in) for row in group)
            leads = {}
            continue
        lead_in = ""
        if block.role is Role.ITEM:
            leads = _down_to(leads, block.level or 1)
            lead_in = " ".join(leads.values())
            leads[block.level or 1] = block.text[-_LONGEST_LEAD_IN:]
        elif is_legend(block.text):
            block = replace(block, role=Role.LABEL) if block.role is Role.HEADING else block
        elif block.role is Role.HEADING:
            trail = {**_down_to(trail, _depth(block)), _depth(block): block.text}
            headings, leads = tuple(trail.values()), {}
        else:
            leads = {0: block.text[-_LONGEST_LEAD_IN:]}
        yield replace(block, headings=headings, lead_in=lead_in)


def _down_to(texts: dict[int, str], depth: int) -> dict[int, str]:
    return {level: text for level, text in texts.items() if level < depth}


def is_legend(text: str) -> bool:
    """Whether it is the caption of a table or of a figure."""
    return len(text) < _LONGEST_LEAD_IN and bool(CAPTION.match(text) or _FIGURE_CAPTION.match(text))


def numbered_depth(heading: str) -> int:
    """0 where it has no number."""
    if number := _NUMBER.match(heading):
        return 1 + number[1].count(".")
    return 1 if _CHAPTER.match(heading) else 0


def _depth(heading: Block) -> int:
    return heading.level or numbered_depth(heading.text) or _DEEPEST


def _is_caption(block: Block) -> bool:
    return not block.table and len(block.text) < _LONGEST_LEAD_IN and CAPTION.match(block.text) is not None


def _captions(groups: list[list[Block]]) -> dict[int, str]:
    """By the rank of their table. Between two tables, a caption goes to the side that the report prefers."""
    tables = [rank for rank, group in enumerate(groups) if group[0].table]
    free = {rank for rank, group in enumerate(groups) if _is_caption(group[0])}
    captions: dict[int, str] = {}
    for side in sorted((-1, 1), key=lambda side: -sum(rank + side in free for rank in tables)):
        for rank in tables:
            if rank not in captions and rank + side in free:
                free.remove(rank + side)
                captions[rank] = groups[rank + side][0].text
    return captions
