"""Goes through a report, and gives each passage its headings and the case that its section is about."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from esdcheck.base.location import Location
from esdcheck.esd.drafting.cases import CaseName, CaseNames
from esdcheck.esd.drafting.cells import CellPassages
from esdcheck.esd.drafting.lexicon import folded, has_words
from esdcheck.esd.drafting.passages import LONGEST_LABEL, NUMBERING, OPENING, Passage, sentences_of
from esdcheck.esd.drafting.standing import uncompared
from esdcheck.esd.wording.prose import SENTENCE_END, Quote
from esdcheck.readers.documents import Block, ReportTable, Role

_NO_QUOTE = Quote("", Location(""))


def passages_of(parts: Sequence[Block | ReportTable], cases: CaseNames) -> Iterator[Passage]:
    @lru_cache(maxsize=1024)
    def label(text: str) -> str:
        return NUMBERING.sub("", cases.marked(text[-LONGEST_LABEL:]))

    running: tuple[CaseName, ...] = ()
    before, unmarked, follows_a_heading = "", "", False
    for part in parts:
        headings, lead_in = tuple(map(label, reversed(part.headings))), label(part.lead_in)
        if isinstance(part, Block) and part.role in (Role.HEADING, Role.LABEL):
            is_a_title = has_words("^{case} ?[:-][^:]*{burning}", text := label(part.text))
            unmarked = "" if part.role is Role.HEADING else text if is_a_title else unmarked
        # A scenario's title may look like any other line. It then takes the place of the last scenario's.
        headings = (unmarked, *(it for it in headings if not cases.named_in(it))) if unmarked else headings
        if isinstance(part, ReportTable):
            setting = Passage("", _NO_QUOTE, headings, previous=lead_in, running=running)
            yield from CellPassages(part, cases, setting, label(part.caption)).all()
            follows_a_heading = False
            continue
        running = _running(part, label(part.text[:OPENING]), cases, running, follows_a_heading=follows_a_heading)
        frames = (label(SENTENCE_END.split(part.lead_in)[-1]),) if lead_in else ()
        previous = lead_in or before * (len(before) < 2 * OPENING)
        setting = Passage("", _NO_QUOTE, headings, frames, previous, running, is_title=part.role is Role.HEADING)
        yield from sentences_of(
            part, cases, replace(setting, headings=(), running=()) if part.role is Role.ASIDE else setting
        )
        before, follows_a_heading = label(part.text) if part.role is Role.LABEL else "", part.role is Role.HEADING


def _running(
    block: Block, opening: str, cases: CaseNames, running: tuple[CaseName, ...], *, follows_a_heading: bool
) -> tuple[CaseName, ...]:
    """The cases that the text is about from this block on."""
    named = tuple(cases.named_in(uncompared(opening)))
    if block.role is Role.HEADING:
        # A PDF may not show that “Timeline” stands under the scenario's heading.
        return named or running * (follows_a_heading or has_words("^{sub_heading}", opening))
    is_caption = has_words("^(?:figure|fig|tableau|table)", folded(block.text[:OPENING]))
    takes_up = named and (named[0].sensitivity or not named[1:]) and block.role in (Role.PROSE, Role.LABEL)
    return named[:1] if takes_up and not is_caption else running
