"""Finds a quotation on its page of a PDF, so that it can be marked there."""

from difflib import SequenceMatcher

from esdcheck.base.files import InputFile
from esdcheck.base.folding import without_case_or_accents
from esdcheck.readers.documents.model import CELL_SEPARATOR, REPORT_SIZE
from esdcheck.readers.documents.pdf import ask_worker
from esdcheck.readers.documents.printed.model import Box

# Shorter runs of letters match by chance.
_SHORTEST_MATCH = 8
_LONGEST_QUOTATION, _LONGEST_PAGE = 1_000, 20_000


def passage_boxes(file: InputFile, page: int, quotation: str) -> list[Box]:
    """A box for each printed line of the passage, in shares of the page as a viewer shows it, from its top left.

    Of a passage that runs over the page, this page's part is marked. Of two alike, the first is. The list is empty
    where the page does not hold it.
    """
    words = ask_worker(file.read(REPORT_SIZE), file.location, max(page, 1))[-1].get("words", [])
    letters = [_skeleton(text) for text, *_ in words]
    owners = [rank for rank, word in enumerate(letters) for _ in word]
    marked = sorted({owners[offset] for offset in _matched("".join(letters)[:_LONGEST_PAGE], quotation)})
    boxes: list[Box] = []
    for last, rank in zip([-9, *marked], marked, strict=False):
        box = Box(*words[rank][1:])
        # A sign between two words has no letter to match.
        if rank - last <= 3 and not any(letters[last + 1 : rank]) and _are_in_line(boxes[-1], box):
            line = boxes.pop()
            box = Box(*map(min, line[:2], box[:2]), *map(max, line[2:], box[2:]))
        boxes.append(box)
    return boxes


def _are_in_line(one: Box, other: Box) -> bool:
    """Across the page, or up it where the text is turned."""
    sides = [(one.top, other.top), (one.bottom, other.bottom)], [(one.left, other.left), (one.right, other.right)]
    return any(all(abs(here - there) < 0.002 for here, there in pair) for pair in sides)


def _skeleton(text: str) -> str:
    """What reading leaves as it is: spaces, hyphens, accents and ligatures may all change."""
    return "".join(filter(str.isalnum, without_case_or_accents(text)))


def _matched(page: str, quotation: str) -> set[int]:
    whole = _skeleton(quotation[:_LONGEST_QUOTATION])
    if (start := page.find(whole)) >= 0:
        return set(range(start, start + len(whole)))
    # A note call, a cell left out or the turn of the page breaks it. Its longest run tells where it stands.
    longest = SequenceMatcher(None, page, whole, autojunk=False).find_longest_match()
    if longest.size < _SHORTEST_MATCH:
        return set()
    first = max(longest.a - 3 * longest.b, 0)
    near = page[first : longest.a + 3 * (len(whole) - longest.b)]
    cells = set(map(_skeleton, quotation.split(CELL_SEPARATOR)))
    runs = SequenceMatcher(None, near, whole, autojunk=False).get_matching_blocks()
    kept = [run for run in runs if run.size >= _SHORTEST_MATCH or whole[run.b : run.b + run.size] in cells]
    is_cut = longest.b == 0 or longest.b + longest.size == len(whole)
    if 2 * sum(run.size for run in kept) < len(whole) and not (is_cut and longest.size >= 2 * _SHORTEST_MATCH):
        return set()
    return {first + offset for run in kept for offset in range(run.a, run.a + run.size)}
