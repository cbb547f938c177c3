"""Finds the heading of each step of the method."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from esdcheck.base.text import Text
from esdcheck.esd.wording.prose import Prose, Quote, fold
from esdcheck.esd.wording.vocabulary import compiled, mentions, table
from esdcheck.readers.documents import Role

# A long text on a tunnel names it at least once in so many characters.
_CHARACTERS_A_MENTION = 10_000


@dataclass(frozen=True, slots=True)
class Step:
    name: Text
    has_heading: bool
    mention: Quote | None
    """Running text that names it, where it has no heading."""


def steps_in(documents: Sequence[Prose]) -> list[Step]:
    blocks = (block for prose in documents for block in prose.blocks)
    headings = {(fold(block.text), block.role) for block in blocks if block.role in (Role.HEADING, Role.LABEL)}
    return [_step(written, headings, documents) for written in table("step")]


def is_about_a_tunnel(prose: Prose) -> bool:
    """A short text gets the benefit of the doubt."""
    named = compiled(table("tunnel_study")["named"]).findall(prose.folded)
    return len(named) >= len(prose.folded) // _CHARACTERS_A_MENTION


def _heads(written: dict[str, str], text: str, role: Role) -> bool:
    """Words that only look like a heading must open with the step's name."""
    pattern = written["heading"] if role is Role.HEADING else f"^(?:les? |la |l'|the )?(?:{written['heading']})"
    return mentions(pattern, text) and not ("unless" in written and mentions(written["unless"], text))


def _step(written: dict[str, str], headings: Collection[tuple[str, Role]], documents: Sequence[Prose]) -> Step:
    name = Text(written["name_en"], written["name_fr"])
    if any(_heads(written, *heading) for heading in headings):
        return Step(name, True, None)
    named = ((prose, compiled(written["named"]).search(prose.folded)) for prose in documents)
    return Step(name, False, next((prose.quote(*found.span()) for prose, found in named if found), None))
