"""Prints what stands on the PDF on standard input as JSON, one page a line.

A few kilobytes of PDF can make PDFium take gigabytes or hours, and nothing interrupts it from Python. So it runs in
this process of its own, which ends itself past its budget.
"""

import contextlib
import faulthandler
import gc
import json
import os
import sys
import threading
import time
from collections.abc import Sequence
from typing import Any

import psutil
import pypdfium2

from esdcheck.readers.documents.printed.aligned import aligned_tables
from esdcheck.readers.documents.printed.cards import as_pairs, holds_only_cards, rows_of_cards
from esdcheck.readers.documents.printed.drawing import PageInk
from esdcheck.readers.documents.printed.model import Budget, Extent, PrintedLine, PrintedTable, Span
from esdcheck.readers.documents.printed.ruled import ruled_tables
from esdcheck.readers.documents.printed.spans import lines_of, spans_of
from esdcheck.readers.documents.printed.words import Words, upright_text

_SECONDS_BETWEEN_LOOKS = 0.02


def main(budget: Budget, only_page: int = 0) -> None:
    """Given a page, prints its words and their boxes instead."""
    data = sys.stdin.buffer.read()
    gc.freeze()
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
    if only_page:
        _say({"words": _boxed_words(document[only_page - 1]) if 0 < only_page <= len(document) else []})
    elif len(document) <= budget.pages:
        _say_pages(document, budget)


def _say_pages(document: Any, budget: Budget) -> None:
    characters = lines = 0
    carried: Sequence[Extent] = ()
    for index in range(len(document)):
        faulthandler.dump_traceback_later(budget.seconds_a_page, exit=True)
        try:
            page = document[index]
            text = upright_text(page)
        except pypdfium2.PdfiumError:
            _say({"printed": [], "height": 0, "pictured": 0})
            continue
        characters += text.count_chars()
        drawing = PageInk(page)
        printed = _printed(page, text, drawing, carried) if characters <= budget.characters else []
        tables = [part for part in printed if isinstance(part, PrintedTable)]
        lines += len(printed) + sum(len(table.rows) for table in tables)
        if characters > budget.characters or lines > budget.lines:
            _say({"characters": characters, "line_count": lines})
            return
        _say({"printed": printed, "height": page.get_height(), "pictured": drawing.pictured})
        carried = tables[-1].columns if tables else ()
        page.close()


def _printed(page: Any, text: Any, drawing: PageInk, carried: Sequence[Extent]) -> list[PrintedLine | PrintedTable]:
    spans = spans_of(Words(page, text, drawing), drawing.standing)
    tables = [it for it in ruled_tables(spans, drawing.flat, drawing.standing) if not holds_only_cards(it)]
    taken = {span for table in tables for span in table.spans}
    for cards in list(rows_of_cards([it for it in spans if it not in taken])):
        tables += filter(None, [as_pairs(cards)])
        taken.update(span for card in cards for lines in card for span in lines)
    tables += aligned_tables([it for it in spans if it not in taken], drawing.flat, page.get_height(), carried)
    taken = {span for table in tables for span in table.spans}
    parts: list[tuple[Span, PrintedLine | PrintedTable]] = [*lines_of(span for span in spans if span not in taken)]
    places = {span: place for place, span in enumerate(spans)}
    parts += [(min(table.spans, key=places.__getitem__), table.printed()) for table in tables]
    return [part for _, part in sorted(parts, key=lambda part: places[part[0]])]


def _boxed_words(page: Any) -> list[tuple[str | float, ...]]:
    """Boxes are in shares of the page as a viewer shows it, which is not always upright."""
    shown, (width, height) = page.get_rotation(), page.get_size()
    words = list(Words(page, upright_text(page), PageInk(page)))
    turned = pypdfium2.PdfMatrix()
    for side in [*page.get_size()[::-1]] * 2:
        if page.get_rotation() == shown:
            break
        turned = turned.multiply(pypdfium2.PdfMatrix(0, 1, -1, 0, side, 0))
        page.set_rotation((page.get_rotation() + 90) % 360)
    turned = turned.scale(1 / max(width, 1), 1 / max(height, 1))
    return [
        (it.text, *turned.on_rect(it.left, it.base - 0.85 * it.size, it.right, it.base + it.size / 4)) for it in words
    ]


def _cap_memory(most: int) -> None:
    threading.Thread(target=watch_memory, args=(most,), daemon=True).start()
    if sys.platform != "win32":
        import resource

        # Linux also refuses the very allocation. The call fails where a lower cap already holds.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def watch_memory(most: int) -> None:
    """Ends the process once it holds too much. Windows and macOS enforce no `RLIMIT_AS`; PDFium lets threads run."""
    process = psutil.Process()
    while True:
        held = process.memory_info()
        # On Windows, `vms` is what was committed, paged out or not. So is `private`, but Wine leaves it unset.
        if max(held.rss, held.vms if sys.platform == "win32" else 0) > most:
            os._exit(1)
        time.sleep(_SECONDS_BETWEEN_LOOKS)


def _say(message: dict[str, object]) -> None:
    print(json.dumps(message), flush=True)


def start(arguments: Sequence[str]) -> None:
    *budget, only_page = map(int, arguments)
    main(Budget(*budget), only_page)
