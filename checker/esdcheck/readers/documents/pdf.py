"""PDF reports: their lines come from PDFium, and the layout tells headings, footnotes and scanned pages."""

import json
import math
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.files import InputFile
from esdcheck.base.limits import MEGABYTE, Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.readers.documents import pdf_worker
from esdcheck.readers.documents.flow import Line, blocks_of, set_aside_running_lines, tidy
from esdcheck.readers.documents.model import CHARACTERS, LINES, PAGES, REPORT_SIZE, SPLIT_IT, Document, Role
from esdcheck.readers.documents.pdf_worker import Budget, PrintedLine

_EXPORT_IT = Text(
    "Export the PDF again, or give the Word file.", "Exportez à nouveau le PDF ou fournissez le fichier Word."
)
PAGE_SECONDS = Limit(15, Text("seconds to read one page of a PDF", "secondes de lecture par page de PDF"), _EXPORT_IT)
PDF_SECONDS = Limit(180, Text("seconds to read a PDF", "secondes de lecture par PDF"), SPLIT_IT)
PDF_MEMORY = Limit(
    1_000 * MEGABYTE, Text("bytes of memory to read a PDF", "octets de mémoire pour lire un PDF"), _EXPORT_IT
)

# Font sizes as shares of the body's; a gap as a multiple of the line's own size.
_HEADING_SIZE, _FOOTNOTE_SIZE, _GAP = 1.12, 0.93, 1.45
# Shares of the page or of its text.
_FULL_WIDTH, _MARGIN, _SCANNED, _GARBLED = 0.75, 0.07, 0.4, 0.3
# A scan often carries a stamp or a page number as real text.
_STAMP_LETTERS = 40
_NO_CHARACTER = re.compile("[\x00-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")


@dataclass(frozen=True)
class _Page:
    printed: list[PrintedLine]
    height: float
    pictured: float


def read_pdf(file: InputFile) -> Document:
    data = file.read(REPORT_SIZE)
    opening, *answers = _extract(data, file.location) if data else [{"pages": 0}]
    if opening.get("refused") == "locked":
        problem = Text("Unread: the PDF is encrypted.", "Non lu : le PDF est chiffré.")
        remedy = Text("Give a copy without a password.", "Fournissez une copie sans mot de passe.")
        return Document.unreadable(file.location, problem, remedy)
    if "refused" in opening:
        problem = Text(
            "Unread: this is not a PDF, or it is damaged.", "Non lu : ce fichier n’est pas un PDF, ou il est abîmé."
        )
        raise InputError(Fault(file.location, problem, _EXPORT_IT))
    PAGES.enforce(opening["pages"], file.location)
    for answer in answers[-1:]:
        CHARACTERS.enforce(answer.get("characters", 0), file.location)
        LINES.enforce(answer.get("line_count", 0), file.location)
    pages = [_Page(list(_tidied(answer["lines"])), answer["height"], answer["pictured"]) for answer in answers]
    return _document(pages, file.location)


def _extract(data: bytes, location: Location) -> list[dict[str, Any]]:
    budget = Budget(PAGES.most, CHARACTERS.most, LINES.most, PAGE_SECONDS.most, PDF_MEMORY.most)
    # -P keeps both the study's folder and the worker's own off the import path.
    command = [sys.executable, "-P", pdf_worker.__file__, *map(str, budget)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=PDF_SECONDS.most, check=False)
    except subprocess.TimeoutExpired:
        PDF_SECONDS.enforce(math.inf, location)
    if done.returncode == 0:
        return [json.loads(line) for line in done.stdout.splitlines()]
    stuck_at = replace(location, page=done.stdout.count(b"\n") or None)
    if b"Timeout (" in done.stderr:
        PAGE_SECONDS.enforce(math.inf, stuck_at)
    problem = Text(
        "Unread: the PDF is damaged, or passes the limit of {most} {what}.",
        "Non lu : le PDF est abîmé, ou dépasse la limite de {most} {what}.",
    )
    raise InputError(Fault(stuck_at, problem.format(most=float(PDF_MEMORY.most), what=PDF_MEMORY.what), _EXPORT_IT))


def _tidied(lines: list[list[Any]]) -> Iterator[PrintedLine]:
    return (PrintedLine(text, *measures) for written, *measures in lines if (text := tidy(written)))


def _document(pages: list[_Page], location: Location) -> Document:
    sizes: Counter[float] = Counter()
    for printed in (printed for page in pages for printed in page.printed):
        sizes[round(printed.size, 1)] += len(printed.text)
    body_size = max(sizes, key=sizes.__getitem__, default=0)
    lines = [_lines(page, replace(location, page=number), body_size) for number, page in enumerate(pages, 1)]
    downwards = [
        sorted(zip(page.printed, its, strict=True), key=lambda pair: pair[0].base)
        for page, its in zip(pages, lines, strict=True)
    ]
    set_aside_running_lines([[line for _, line in pairs] for pairs in downwards])
    unread = [rank + 1 for rank, page in enumerate(pages) if _is_unread(page, lines[rank])]
    for page, pairs in zip(pages, downwards, strict=True):
        _set_aside_notes(pairs, page.height, body_size)
    blocks = blocks_of(line for its in lines for line in its) if len(unread) < len(pages) else ()
    return Document(location, blocks, (_unread_pages(unread, location),) if unread else ())


def _lines(page: _Page, location: Location, body_size: float) -> list[Line]:
    widths = sorted(printed.width for printed in page.printed)
    # Not the widest line: a title may span two columns.
    column = widths[len(widths) * 4 // 5] if widths else 0
    lines = []
    for previous, printed in zip([None, *page.printed], page.printed, strict=False):
        is_full = printed.width >= _FULL_WIDTH * column and len(printed.text) > 30
        stands_out = printed.size > _HEADING_SIZE * body_size or (printed.is_bold and not is_full)
        after_gap = previous is None or not -printed.size < printed.base - previous.base < _GAP * printed.size
        if lines and not after_gap and (printed.text[0].islower() or (lines[-1].is_full and printed.is_bold)):
            role = lines[-1].role
        else:
            role = Role.HEADING if stands_out and not printed.text.endswith(".") else Role.PROSE
        lines.append(Line(printed.text, location, role, after_gap, is_full))
    return lines


def _set_aside_notes(downwards: Sequence[tuple[PrintedLine, Line]], height: float, body_size: float) -> None:
    """Small print at the foot of the page, and lone lines in its margins."""
    for printed, line in reversed(downwards):
        if line.role is not Role.ASIDE and (printed.size > _FOOTNOTE_SIZE * body_size or printed.base < height / 2):
            break
        line.role = Role.ASIDE
    for edge in (downwards[:2], downwards[:-3:-1]):
        if len(edge) == 2 and edge[0][1].role is Role.PROSE and not edge[0][1].text[0].islower():
            (outer, line), (inner, _) = edge
            in_margin = not _MARGIN * height < outer.base < (1 - _MARGIN) * height
            if in_margin and abs(outer.base - inner.base) > _GAP * outer.size and not line.is_full:
                line.role = Role.ASIDE


def _is_unread(page: _Page, lines: list[Line]) -> bool:
    everything = "".join(line.text for line in lines)
    if not any(map(str.isalpha, everything)) or len(_NO_CHARACTER.findall(everything)) > _GARBLED * len(everything):
        return True
    own_letters = sum(char.isalpha() for line in lines if line.role is not Role.ASIDE for char in line.text)
    return page.pictured >= _SCANNED and own_letters < _STAMP_LETTERS


def _unread_pages(numbers: list[int], location: Location) -> Fault:
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    listed = [f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs]
    one = Text(
        "Unread: page {pages} has no readable text (scanned, blank or garbled).",
        "Non lue : la page {pages} n’a pas de texte lisible (numérisée, blanche ou mal codée).",
    )
    several = Text(
        "Unread: pages {pages} have no readable text (scanned, blank or garbled).",
        "Non lues : les pages {pages} n’ont pas de texte lisible (numérisées, blanches ou mal codées).",
    )
    remedy = Text(
        "Run text recognition (OCR) on the PDF, or give the Word file.",
        "Passez le PDF à la reconnaissance de caractères (OCR) ou fournissez le fichier Word.",
    )
    return Fault(replace(location, page=numbers[0]), (several if numbers[1:] else one).format(pages=listed), remedy)
