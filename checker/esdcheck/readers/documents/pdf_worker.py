"""Prints the lines of the PDF on standard input as JSON, one page a line.

A few kilobytes of PDF can make PDFium take gigabytes or hours, and nothing interrupts it from Python. So it runs in
this process of its own, which ends itself past its budget. It imports nothing of esdcheck, to start quickly.
"""

import contextlib
import faulthandler
import json
import math
import re
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

# PDFium ends a hyphenated line with this mark and no line break.
_HYPHEN = "\ufffe"
_LINE = re.compile(f"[^\r\n{_HYPHEN}]+{_HYPHEN}?")


class Budget(NamedTuple):
    pages: int
    characters: int
    lines: int
    seconds_a_page: int
    memory: int


class PrintedLine(NamedTuple):
    """Lengths are in points; `base` is measured down from the top of the page as it is shown."""

    text: str
    base: float
    width: float
    size: float


def main(budget: Budget) -> None:
    import pypdfium2

    data = sys.stdin.buffer.read()
    _cap_memory(budget.memory)
    faulthandler.dump_traceback_later(budget.seconds_a_page, exit=True)
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        locks = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
        is_empty = error.err_code == pypdfium2.raw.FPDF_ERR_SUCCESS
        _say({"pages": 0} if is_empty else {"refused": "locked" if error.err_code in locks else "damaged"})
        return
    _say({"pages": len(document)})
    characters = lines = 0
    for index in range(len(document) if len(document) <= budget.pages else 0):
        faulthandler.dump_traceback_later(budget.seconds_a_page, exit=True)
        try:
            page = document[index]
            text = _upright_text(page)
        except pypdfium2.PdfiumError:
            _say({"lines": [], "height": 0, "pictured": 0})
            continue
        characters += text.count_chars()
        printed = list(_lines(page, text)) if characters <= budget.characters else []
        lines += len(printed)
        if characters > budget.characters or lines > budget.lines:
            _say({"characters": characters, "line_count": lines})
            return
        _say({"lines": printed, "height": page.get_height(), "pictured": _pictured(page)})
        page.close()


def _cap_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        # Refused where a lower cap already holds.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _say(message: dict[str, object]) -> None:
    print(json.dumps(message), flush=True)


def _upright_text(page: Any) -> Any:
    """PDFium muddles the words of text that is shown sideways, so the page is turned, in memory, to suit its text."""
    from pypdfium2 import raw

    text = page.get_textpage()
    sample = range(0, text.count_chars(), 1 + text.count_chars() // 50)
    drawn = (rank for rank in sample if not raw.FPDFText_IsGenerated(text, rank))
    turns = Counter(-round(raw.FPDFText_GetCharAngle(text, rank) / (math.pi / 2)) * 90 % 360 for rank in drawn)
    if not turns or (turn := turns.most_common(1)[0][0]) == page.get_rotation():
        return text
    text.close()
    page.set_rotation(turn)
    return page.get_textpage()


def _lines(page: Any, text: Any) -> Iterator[PrintedLine]:
    from pypdfium2 import raw

    turn, top = page.get_rotation(), page.get_bbox()
    for found in _LINE.finditer(text.get_text_range(errors="replace")):
        if not (written := found[0].rstrip()):
            continue
        start, end = found.start() + len(written) - len(written.lstrip()), found.start() + len(written) - 1
        ranks = [raw.FPDFText_GetCharIndexFromTextIndex(text, rank) for rank in (start, (start + end) // 2, end)]
        boxes = [_shown(text.get_charbox(max(rank, 0), loose=True), turn, top) for rank in ranks]
        tallest = max(boxes, key=lambda box: box[3] - box[1])
        width, size = abs(boxes[-1][2] - boxes[0][0]), tallest[3] - tallest[1]
        yield PrintedLine(written.replace(_HYPHEN, "-"), tallest[3], width, size)


def _shown(box: list[float], turn: int, page: list[float]) -> tuple[float, float, float, float]:
    """Left, top, right and bottom on the page as it is shown, from its top left corner."""
    left, low, right, high = box[0] - page[0], box[1] - page[1], box[2] - page[0], box[3] - page[1]
    width, height = page[2] - page[0], page[3] - page[1]
    return {
        90: (low, left, high, right),
        180: (width - right, low, width - left, high),
        270: (height - high, width - right, height - low, width - left),
    }.get(turn, (left, height - high, right, height - low))


def _pictured(page: Any) -> float:
    """The share of the page that pictures cover."""
    from pypdfium2 import raw

    kinds = [raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM]
    bounds = (picture.get_bounds() for picture in page.get_objects(kinds, max_depth=1))
    area = sum((right - left) * (high - low) for left, low, right, high in bounds)
    return float(area / max(page.get_width() * page.get_height(), 1))


if __name__ == "__main__":
    main(Budget(*map(int, sys.argv[1:])))
