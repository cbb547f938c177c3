"""From words to spans, which end wherever a cell might, and from spans to lines."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from esdcheck.readers.documents.printed.model import PrintedLine, Span, Stroke
from esdcheck.readers.documents.signs import raised

# In font sizes.
_SAME_LINE, _RAISED, _SPACE, _WIDE_SPACE, _WIDEST_JUSTIFIED = 0.6, 0.15, 0.13, 0.75, 2.5
# A no-break space is often drawn apart, and PDFium drops it. No two cells stand as close as that.
_PLAIN_SPACE = 0.36
_SMALLER = 0.88
_MOST_COLUMNS = 4
_BULLET = re.compile(r"[-–—*+•◦▪■●○·➢►o\ue000-\uf8ff]")
_MARKER = re.compile(rf"{_BULLET.pattern}|(?:\d{{1,2}}|[a-z])[.)]")


def spans_of(words: Iterable[Span], standing: Sequence[Stroke]) -> list[Span]:
    lines = [_whole_words(line) for line in _with_markers(_by_line(words))]
    later = [word for line in lines for word in line[1:]]
    # Some programs place each word and write no spaces. Elsewhere, a gap without one was a jump to another cell.
    has_spaces = 2 * sum(word.after_space for word in later) > len(later)
    return [span for line in lines for span in _spans(line, standing, has_spaces)]


def lines_of(spans: Iterable[Span]) -> Iterator[tuple[Span, PrintedLine]]:
    """Each with its first span."""
    for line in _by_line(spans):
        main = max(line, key=lambda span: len(span.text))
        text, width = " ".join(span.text for span in line), line[-1].right - line[0].left
        is_bold, is_italic = all(span.is_bold for span in line), all(span.is_italic for span in line)
        yield line[0], PrintedLine(text, main.base, width, main.size, is_bold, is_italic)


def _by_line(spans: Iterable[Span]) -> list[list[Span]]:
    lines: list[list[Span]] = []
    for span in spans:
        if lines and _fills_a_hole(lines[-1], span):
            continue
        if not lines or not _follows(lines[-1][-1], span):
            lines.append([])
        lines[-1].append(span)
    return lines


def _fills_a_hole(line: list[Span], sign: Span) -> bool:
    """Puts back a sign that comes after its line, as one taken from another font may."""
    if sign.left >= line[-1].left or sign.is_askew or abs(sign.base - line[-1].base) > _SAME_LINE * sign.size:
        return False
    place = bisect_left(line, sign.left, key=lambda span: span.left)
    if not (0 < place < len(line) and line[place - 1].right - 1 < sign.left and sign.right < line[place].left + 1):
        return False
    after = line[place]
    sign.after_space = sign.left - line[place - 1].right > _SPACE * sign.size
    after.after_space = after.left - sign.right > _SPACE * sign.size
    line.insert(place, sign)
    return True


def _with_markers(lines: list[list[Span]]) -> list[list[Span]]:
    """Some programs draw the bullets and numbers of lists after all the text."""
    kept: list[list[Span]] = []
    openings: dict[int, list[list[Span]]] = {}
    for line in lines:
        mark = line[0]
        level = openings.setdefault(round(mark.base), [])
        items = level[-_MOST_COLUMNS:] if len(line) == 1 and _MARKER.fullmatch(mark.text) else []
        if item := next((it for it in items if 0 < it[0].left - mark.right < _WIDEST_JUSTIFIED * mark.size), None):
            mark.rank, item[0].after_space = item[0].rank, True
            item.insert(0, mark)
        else:
            level.append(line)
            kept.append(line)
    return kept


def _follows(last: Span, span: Span) -> bool:
    if last.is_askew or span.is_askew:
        return last.is_askew and span.is_askew and span.after_space
    size = max(last.size, span.size)
    return abs(span.base - last.base) < _SAME_LINE * size and span.left > last.left - size


def _whole_words(pieces: list[Span]) -> list[Span]:
    words = [pieces[0]]
    for piece in pieces[1:]:
        word = words[-1]
        gap = (piece.left - word.right) / max(word.size, piece.size)
        if gap < _WIDE_SPACE and _is_above(piece, word):
            word.text, word.right = (
                word.text + " " * (gap > _SPACE and piece.text == "o") + raised(piece.text),
                piece.right,
            )
            continue
        if len(words) == 1 and gap < _WIDE_SPACE and _is_above(word, piece):
            word.text, word.base, word.size = raised(word.text), piece.base, piece.size
        if gap < _SPACE and not piece.after_space:
            word.text, word.right = word.text + piece.text, max(word.right, piece.right)
        else:
            words.append(piece)
    return words


def _is_above(mark: Span, word: Span) -> bool:
    """A mark that is hardly smaller must stand twice as high."""
    rise = _RAISED if mark.size < _SMALLER * word.size else 2 * _RAISED
    return mark.size < word.size and word.base - mark.base > rise * word.size and not mark.is_askew


def _spans(words: list[Span], standing: Sequence[Stroke], has_spaces: bool) -> list[Span]:
    gaps = [(word.left - last.right) / word.size for last, word in pairwise(words)]
    # The spaces of a justified line are wide, but alike.
    spaces = sorted(gap for gap, word in zip(gaps, words[1:], strict=True) if word.after_space or not has_spaces)
    usual = spaces[(len(spaces) - 1) // 2] if len(spaces) > 1 else 0
    is_prose = sum(word.text[0].islower() for word in words) > len(words) / 3
    stretched = 1.15 * usual if is_prose and usual < _WIDEST_JUSTIFIED else 0
    height = words[0].middle[1]
    walls = [stroke.at for stroke in standing if stroke.start < height < stroke.end]
    groups = [[words[0]]]
    for (last, word), gap in zip(pairwise(words), gaps, strict=True):
        is_jump = has_spaces and not word.after_space and gap > _PLAIN_SPACE and abs(gap - usual) > 0.02
        is_apart = is_jump or gap > max(_WIDE_SPACE, stretched)
        if word is words[1] and gap < _WIDEST_JUSTIFIED and _BULLET.fullmatch(last.text):
            is_apart, last.is_bold = False, word.is_bold
        if is_apart or (walls and any(last.right - 1 < wall < word.left + 1 for wall in walls)):
            groups.append([])
        groups[-1].append(word)
    return [_as_one(group) for group in groups]


def _as_one(words: list[Span]) -> Span:
    """It has the size of its text, not that of the bullet or the number before it."""
    span = words[0]
    if len(words) > 1:
        span.size = max(words[1:], key=lambda word: len(word.text)).size if len(span.text) < 3 else span.size
        span.text, span.right = " ".join(word.text for word in words), max(word.right for word in words)
        span.is_bold, span.is_italic = all(word.is_bold for word in words), all(word.is_italic for word in words)
    return span
