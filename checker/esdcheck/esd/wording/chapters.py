"""Finds the heading of each step of the method."""

from collections.abc import Sequence
from dataclasses import dataclass

from esdcheck.base.text import Text
from esdcheck.esd.wording.prose import REACH, Prose, Quote, fold
from esdcheck.esd.wording.vocabulary import compiled, mentions, table
from esdcheck.readers.documents import Block, Role

# A document with fewer marked headings has left them unmarked.
_FEWEST_HEADINGS = 3
# A long text on a tunnel names it at least once in so many characters.
_CHARACTERS_A_MENTION = 10_000


@dataclass(frozen=True, slots=True)
class Step:
    name: Text
    has_heading: bool
    mention: Quote | None
    """Running text that names it, where it has no heading."""


def steps_in(documents: Sequence[Prose]) -> list[Step]:
    headings = dict.fromkeys(fold(block.text[:REACH]) for prose in documents for block in _headings(prose.blocks))
    return [_step(written, list(headings), documents) for written in table("step")]


def is_about_a_tunnel(prose: Prose) -> bool:
    """A short text gets the benefit of the doubt."""
    named = compiled(table("tunnel_study")["named"]).findall(prose.folded)
    return len(named) >= len(prose.folded) // _CHARACTERS_A_MENTION


def _headings(blocks: Sequence[Block]) -> list[Block]:
    marked = [block for block in blocks if block.role is Role.HEADING]
    return marked if len(marked) >= _FEWEST_HEADINGS else marked + [it for it in blocks if it.role is Role.LABEL]


def _step(written: dict[str, str], headings: list[str], documents: Sequence[Prose]) -> Step:
    name, unless = Text(written["name_en"], written["name_fr"]), written.get("unless")
    if any(mentions(written["heading"], text) and not (unless and mentions(unless, text)) for text in headings):
        return Step(name, True, None)
    named = ((prose, compiled(written["named"]).search(prose.folded)) for prose in documents)
    return Step(name, False, next((prose.quote(*found.span()) for prose, found in named if found), None))
