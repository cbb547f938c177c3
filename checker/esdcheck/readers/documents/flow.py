"""From printed lines back to paragraphs: hyphenation, page turns, running headers and unmarked headings."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from esdcheck.base.location import Location
from esdcheck.readers.documents.model import Block, Role
from esdcheck.readers.documents.outline import is_legend, outlined
from esdcheck.readers.documents.tables import DraftTable, row_blocks

_LIGATURES = {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
_INVISIBLE = dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff", "")
_PLAIN = str.maketrans({**_LIGATURES, **_INVISIBLE, "\u2010": "-", "\u2011": "-"})
_COMBINING = {"´": "\u0301", "ˆ": "\u0302", "¨": "\u0308", "`": "\u0300"}
# TeX prints an accent as a sign of its own, before its letter.
_LOOSE_ACCENT = re.compile(r"([´ˆ¨]|(?<=\w)`) ?([aeiouE])")
# One accent at a time: normalising a long run of them takes quadratic time.
_DECOMPOSED = re.compile("[a-zA-Z][\u0300-\u036f]")
_READ_AS_LATIN_1 = re.compile("[ÃÂ][\u0080-\u00bf]")
_LOST_LETTER = re.compile(r"\?(?<=[a-zA-Z].)(?=[a-z])")
_BROKEN_WORD = re.compile(r"(?<=[a-zà-ÿ]{2})- (?!(?:et|ou|and|or|to)\b)(?=[a-zà-ÿ]{2})")
_COMPOUND = re.compile(
    r"\b(?:auto|avant|contre|demi|espace|feux|non|pare|poids|self|sous|space|dix|vingt|trente|quarante|soixante)-$",
    re.IGNORECASE,
)
_INNER_LINK = re.compile(r"(?:à|de|du|en|l[ae]|of|to)-\w|delà|dess(?:o?us)")

# A line that opens on “+ 2 min” goes on with a sum.
_BULLET = re.compile(r"[-–—*•◦▪■●○·➢►\ue000-\uf8ff] |\+ (?!\d)")
_LETTERED = re.compile(r"[a-h][.)] [A-ZÀ-Ý]")
_LISTED = re.compile(r"(?:[a-h]|\d{1,2})[.)°] ")
_LEADERS = re.compile(r"(?:\.{4}|(?:\. ){3}) ?\d{1,3}$")
_CAPITALS = re.compile(r"[A-ZÀ-Ý]{4}")
_NUMBERED = re.compile(
    r"(?:(?:\d{1,2}|[IVX]{1,4}|[A-H](?=[.)]))(?:\.\d{1,2}){0,4}[.)]?(?: [-–—:])? [A-ZÀ-Ý]"
    r"|(?i:chapitre|chapter|annexe?|partie) \w)"
)
_CONTENTS_ENTRY = re.compile(r"(?:\.{3}|…|\. \. |(?<!nario)(?<!nnexe)(?<!nnex)(?<!cule) ) ?\d{1,3}$", re.IGNORECASE)
_FINISHED = re.compile(r"[.!?:;…][ »”\")]{0,3}$")
_DANGLING = re.compile(
    r"(?:\b(?:de|du|des|la|le|les|une?|en|et|ou|à|aux?|dans|par|pour|sur|est|tous|que|the|of|an?|in|to|and|or|is|every)"
    r"|[a-zà-ÿ][-\u00ad]|[,’'=])$"
)
_PAGE_NUMBER = re.compile(r"\b(?:page|p\.) ?\d|\d ?/ ?\d+$", re.IGNORECASE)
_LONGEST_HEADING = 130
# In words. A longer one that ends with a colon is a numbered paragraph.
_LONGEST_OPEN_HEADING = 5
_EDGE_LINES = 3
# So many blocks, such as footnotes and a page number, may stand between the two halves of a sentence.
_LONGEST_INTERRUPTION = 6


@dataclass(slots=True)
class TextLine:
    text: str
    location: Location
    role: Role = Role.PROSE
    after_gap: bool = False
    is_full: bool = False
    """It reaches the margin, so its end says nothing of the paragraph's."""
    opens_column: bool = False
    level: int = 0
    table: DraftTable | None = None
    """A whole table takes the place of one line."""

    @staticmethod
    def of_table(table: DraftTable, location: Location) -> "TextLine":
        return TextLine("|", location, Role.ROW, after_gap=True, table=table)


@dataclass(slots=True)
class _Draft:
    role: Role
    lines: list[TextLine] = field(default_factory=list)

    @property
    def tail(self) -> str:
        return self.lines[-1].text[-12:]


def tidy(text: str) -> str:
    """One spelling for ligatures, accents and spaces. A soft hyphen stays only where it ends the line."""
    hyphen = "\u00ad" if text.rstrip().endswith("\u00ad") else ""
    if not text.isascii():
        text = _READ_AS_LATIN_1.sub(lambda found: found[0].encode("latin-1").decode(), text)
        text = _LOOSE_ACCENT.sub(lambda found: found[2] + _COMBINING[found[1]], text)
        text = _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), text.translate(_PLAIN))
    return _BROKEN_WORD.sub("", " ".join(_LOST_LETTER.sub("\ufffd", text).split())) + hyphen


def unwrapped(text: str) -> str:
    """The lines of a cell, as one."""
    lines = [line for written in text.split("\n") if (line := tidy(written))]
    return "".join([*map(_joined, lines, lines[1:]), *lines[-1:]]).rstrip("\u00ad")


def set_aside_running_lines(pages: Sequence[Sequence[TextLine]]) -> None:
    """Marks the headers and footers of pages whose lines run from top to bottom."""
    edges = [edge for page in pages for edge in (page[:_EDGE_LINES], page[: -_EDGE_LINES - 1 : -1])]
    repeats = Counter((side % 2, shape) for side, edge in enumerate(edges) for shape in set(map(_shape, edge)))
    for side, edge in enumerate(edges):
        for line in takewhile(lambda line: not line.table, edge):
            # A line of the body can repeat too, and setting it aside would cut its sentence.
            may_be_body = line.text[0].islower() or line.text.endswith(".") or line.role is Role.HEADING
            needed = max(2, len(pages) / 2) if may_be_body else 2
            if repeats[side % 2, _shape(line)] < needed or _DANGLING.search(line.text[-12:]):
                break
            line.role = Role.ASIDE


def blocks_of(lines: Iterable[TextLine]) -> tuple[Block, ...]:
    """The body, then each footnote and running line once."""
    body: list[_Draft] = []
    asides: list[_Draft] = []
    for line in lines:
        drafts = asides if line.role is Role.ASIDE else body
        if not (draft := _continued(drafts, line)):
            draft = _Draft(Role.ITEM if line.role is Role.PROSE and _BULLET.match(line.text) else line.role)
            drafts.append(draft)
        draft.lines.append(line)
    once = {block.text: block for block in map(_block, reversed(asides))}
    return (*outlined([block for draft in body for block in _blocks(draft)]), *reversed(once.values()))


def _role_by_shape(text: str, role: Role) -> Role:
    """Finds the headings that no style marks, and tells a table of contents from the headings that it lists."""
    if role not in (Role.PROSE, Role.HEADING):
        return role
    if len(text) > _LONGEST_HEADING or (role is Role.PROSE and _CONTENTS_ENTRY.search(text[-12:])):
        return Role.PROSE
    if role is Role.HEADING or text.endswith((".", ",", ";")) or text[:1].islower():
        return role
    if text.endswith(":") and _NUMBERED.match(text) and text.count(" ") > _LONGEST_OPEN_HEADING:
        return role
    is_in_capitals = text.isupper() and len(text) > 7 and _CAPITALS.search(text)
    return Role.HEADING if _NUMBERED.match(text) or is_in_capitals else Role.LABEL


def _shape(line: TextLine) -> str:
    """What stays from page to page. Numbered headings differ by their number."""
    is_heading = line.role is Role.HEADING and not _PAGE_NUMBER.search(line.text)
    return line.text if is_heading or is_legend(line.text) else re.sub(r"\d+", "#", line.text)


def _continued(drafts: list[_Draft], line: TextLine) -> _Draft | None:
    if not drafts or line.role in (Role.ROW, Role.ITEM) or _BULLET.match(line.text):
        return None
    last = drafts[-1]
    if last.role is line.role is Role.HEADING and last.lines[-1].level != line.level and line.after_gap:
        return None
    if line.role is Role.ASIDE and (line.location != last.lines[-1].location or line.location.page is None):
        return None
    line.after_gap |= line.location.page != last.lines[-1].location.page
    is_open = last.role is line.role or (last.role, line.role) == (Role.ITEM, Role.PROSE)
    if is_open and _DANGLING.search(last.tail) and not (line.after_gap and _opens_a_block(line.text)):
        return last
    is_listed = _LISTED.match(line.text) and (line.after_gap or _FINISHED.search(last.tail))
    if is_listed or _LETTERED.match(line.text) or _LEADERS.search(last.tail):
        return None
    if line.text[0].islower() and line.after_gap:
        return _interrupted(drafts, line)
    return last if is_open and _runs_on(last, line) else None


def _interrupted(drafts: list[_Draft], line: TextLine) -> _Draft | None:
    """The paragraph that goes on after a gap. Only one that was plainly cut is sought behind other blocks."""
    last = drafts[-1]
    previous = last.lines[-1]
    if last.role in (Role.PROSE, Role.ITEM) and previous.is_full and last.tail[-1] in ";:" and _turns(previous, line):
        return last
    recent = reversed(drafts[-_LONGEST_INTERRUPTION:])
    cut = (draft for draft in recent if draft.role in (Role.PROSE, Role.ITEM) and not _FINISHED.search(draft.tail))
    cut = (
        draft for draft in cut if draft is last or (any(_signs_of_a_cut(draft)) and not is_legend(draft.lines[0].text))
    )
    return max(cut, key=_signs_of_a_cut, default=None)


def _signs_of_a_cut(draft: _Draft) -> tuple[bool, bool]:
    return bool(_DANGLING.search(draft.tail)), draft.lines[-1].is_full


def _turns(previous: TextLine, line: TextLine) -> bool:
    return line.opens_column or line.location.page != previous.location.page


def _opens_a_block(text: str) -> bool:
    return bool(re.match(r"(?:\d{1,2}[.)] )?(?!UVP|PCU)[A-ZÀ-Ý]|\d{1,3}$", text))


def _runs_on(last: _Draft, line: TextLine) -> bool:
    previous = last.lines[-1]
    if (_NUMBERED.match(line.text) or is_legend(line.text)) and (_FINISHED.search(last.tail) or not previous.is_full):
        return False
    if line.after_gap:
        return _turns(previous, line) and previous.is_full and not _FINISHED.search(last.tail)
    return previous.is_full or not re.match(r"(?!ALARP|[A-Z]{2,3}\b|[A-Z][-/][A-Z])[A-ZÀ-Ý]", line.text)


def _blocks(draft: _Draft) -> list[Block]:
    table = draft.lines[0].table
    return row_blocks(table) if table else [_block(draft)]


def _block(draft: _Draft) -> Block:
    pieces: list[str] = []
    places: list[tuple[int, Location]] = []
    length = 0
    for line, following in zip(draft.lines, [*draft.lines[1:], None], strict=True):
        if not places or places[-1][1] != line.location:
            places.append((length, line.location))
        pieces.append(_joined(line.text, following.text) if following else line.text.rstrip("\u00ad"))
        length += len(pieces[-1])
    text = "".join(pieces)
    return Block(text, _role_by_shape(text, draft.role), tuple(places), level=draft.lines[0].level)


def _joined(text: str, following: str) -> str:
    """A line as it runs into the next."""
    if text.endswith(("\u00ad", "’", "'", "/")) and not text.endswith(" /"):
        return text.rstrip("\u00ad")
    if not (text.endswith("-") and text[-2:-1].isalnum()):
        return text + " "
    same_case = text[-2].isalpha() and following[0].isalpha() and text[-2].islower() == following[0].islower()
    is_compound = _COMPOUND.search(text[-10:]) or _INNER_LINK.match(following)
    return text[:-1] if same_case and not is_compound else text
