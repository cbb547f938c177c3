"""The words that a reader sees on a page, in the order in which the file draws them."""

import ctypes
import math
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, repeat
from typing import Any, NamedTuple

from pypdfium2 import raw

from esdcheck.readers.documents.printed.drawing import WHITE, PageInk, fill_colour, upright
from esdcheck.readers.documents.printed.model import Span, Stroke
from esdcheck.readers.documents.signs import from_symbol_font

_WORD = re.compile(r"[^\s\0]+")
_SURROGATE = re.compile("[\ud800-\udfff]")
_BOLD = re.compile(r"bold|black|heavy|demi|cmbx|sfbx|-medi\b", re.IGNORECASE)
_ITALIC = re.compile(r"ital|oblique|cmti|sfti|-it$", re.IGNORECASE)
_SYMBOL_CODE = re.compile("[\uf020-\uf0ff£³´]")
_SMALLEST_SIZE = 2
# Text recognition lays invisible text over a scan.
_SCANNED = 0.4
# A line through a word stands so far above its base, in font sizes.
_STRIKE = (0.45, 0.18)


def _bare(function: Any, result: Any, *more: Any) -> Any:
    """A function that is called for each letter, without the cost of typed pointers or of letting other threads run."""
    address = ctypes.cast(function, ctypes.c_void_p).value or 0
    return ctypes.PYFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *more)(address)


_code_at = _bare(raw.FPDFText_GetUnicode, ctypes.c_uint)
_owner_at = _bare(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_is_generated = _bare(raw.FPDFText_IsGenerated, ctypes.c_int)
_box_at = _bare(raw.FPDFText_GetLooseCharBox, ctypes.c_int, ctypes.c_void_p)


class _Setting(NamedTuple):
    base: float
    size: float
    is_bold: bool
    is_italic: bool
    is_symbol: bool
    is_askew: bool
    is_white: bool
    is_clear: bool


def upright_text(page: Any) -> Any:
    """PDFium muddles the words of text that is shown sideways, so the page is turned, in memory, to suit its text."""
    text = page.get_textpage()
    sample = range(0, text.count_chars(), 1 + text.count_chars() // 50)
    drawn = (rank for rank in sample if not raw.FPDFText_IsGenerated(text, rank))
    turns = Counter(-round(raw.FPDFText_GetCharAngle(text, rank) / (math.pi / 2)) * 90 % 360 for rank in drawn)
    if not turns or (turn := turns.most_common(1)[0][0]) == page.get_rotation():
        return text
    text.close()
    page.set_rotation(turn)
    return page.get_textpage()


class Words:
    """A word comes in pieces where its setting changes."""

    def __init__(self, page: Any, text: Any, drawing: PageInk) -> None:
        # The wrapper frees the text once nothing holds it.
        self._held, self._text, self._drawing, self._matrix = text, text.raw, drawing, upright(page)
        self._address, self._count = ctypes.cast(text.raw, ctypes.c_void_p).value, text.count_chars()
        self._width, self._height = page.get_size()
        self._box, self._placing = raw.FS_RECTF(), raw.FS_MATRIX()
        self._fonts: dict[int | None, tuple[bool, bool, bool]] = {}
        self._levels = [stroke.at for stroke in drawing.flat]

    def __iter__(self) -> Iterator[Span]:
        address, ranks = self._address, range(self._count)
        letters = self._held.get_text_range(errors="replace")
        if len(letters) != self._count:
            # PDFium left some out, so their ranks are not those of their boxes.
            codes = map(_code_at, repeat(address), ranks)
            letters = "".join([chr(code) if 0 < code <= 0x10FFFF else "\ufffd" for code in codes])
        # PDFium marks the hyphen that ends a line.
        letters = letters.replace("\x02", "-").replace("\ufffe", "-")
        end = 0
        for owner, run in groupby(map(_owner_at, repeat(address), ranks)):
            start, end = end, end + len(list(run))
            if not owner or not (found := list(_WORD.finditer(letters, start, end))):
                continue
            setting, rank = self._setting(found[0].start()), self._drawing.ranks.get(owner, 0)
            strikes = self._strikes(setting)
            for written in found:
                first = written.start()
                word = self._word(written[0], first, written.end() - 1, setting)
                word.after_space = written is not found[0] or (
                    letters[first - 1].isspace() and not _is_generated(address, first - 1)
                )
                word.rank, word.is_italic = rank, setting.is_italic
                if self._is_seen(word, setting, strikes):
                    yield word

    def _word(self, text: str, first: int, last: int, setting: _Setting) -> Span:
        if not text.isascii():
            if setting.is_symbol:
                text = _SYMBOL_CODE.sub(lambda found: from_symbol_font(found[0]), text)
            if _SURROGATE.search(text):
                text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        box, matrix = self._box, self._matrix
        _box_at(self._address, first, ctypes.addressof(box))
        corners = box.left, box.bottom, box.right, box.top
        _box_at(self._address, last, ctypes.addressof(box))
        if matrix.a == 1 and not setting.is_askew:
            return Span(text, corners[0] + matrix.e, box.right + matrix.e, setting.base, setting.size, setting.is_bold)
        one, other = matrix.on_rect(*corners), matrix.on_rect(box.left, box.bottom, box.right, box.top)
        base = (one[1] + other[3]) / 2 if setting.is_askew else setting.base
        left, right = min(one[0], other[0]), max(one[2], other[2])
        return Span(text, left, right, base, setting.size, setting.is_bold, is_askew=setting.is_askew)

    def _setting(self, rank: int) -> _Setting:
        item, placing, page = raw.FPDFText_GetTextObject(self._text, rank), self._placing, self._matrix
        raw.FPDFText_GetMatrix(self._text, rank, placing)
        size = abs(raw.FPDFText_GetFontSize(self._text, rank)) * math.hypot(placing.c, placing.d)
        if size < _SMALLEST_SIZE:
            # Fonts of bitmaps carry their own scale.
            _box_at(self._address, rank, ctypes.addressof(self._box))
            size = max(size, self._box.top - self._box.bottom)
        along, across = page.a * placing.a + page.c * placing.b, page.b * placing.a + page.d * placing.b
        *colour, opacity = fill_colour(item)
        mode = raw.FPDFTextObj_GetTextRenderMode(item)
        is_filled = mode == raw.FPDF_TEXTRENDERMODE_FILL
        is_bold, is_italic, is_symbol = self._font(raw.FPDFTextObj_GetFont(item))
        return _Setting(
            page.on_point(placing.e, placing.f)[1],
            size,
            is_bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE,
            is_italic,
            is_symbol,
            abs(across) > 0.1 * along,
            is_filled and min(colour) >= WHITE,
            mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE or (is_filled and not opacity),
        )

    def _font(self, font: Any) -> tuple[bool, bool, bool]:
        if (key := ctypes.addressof(font.contents) if font else None) not in self._fonts:
            written = ctypes.create_string_buffer(256)
            raw.FPDFFont_GetBaseFontName(font, written, len(written))
            name = written.value.decode("latin-1").rpartition("+")[2]
            is_symbol = name.startswith(("Symbol", "OpenSymbol", "StandardSym"))
            self._fonts[key] = bool(_BOLD.search(name)), bool(_ITALIC.search(name)), is_symbol
        return self._fonts[key]

    def _strikes(self, setting: _Setting) -> list[Stroke]:
        first, last = (bisect_left(self._levels, setting.base - height * setting.size) for height in _STRIKE)
        return [] if setting.is_askew else self._drawing.flat[first:last]

    def _is_seen(self, word: Span, setting: _Setting, strikes: list[Stroke]) -> bool:
        if word.right < 0 or word.left > self._width or not 0 < word.base < self._height + word.size:
            return False
        if setting.is_clear:
            return self._drawing.pictured >= _SCANNED
        if setting.is_white and not any(box.holds(*word.middle) for box in self._drawing.backgrounds):
            return False
        is_struck = strikes and any(line.start - 1 < word.left and word.right < line.end + 1 for line in strikes)
        return word.size >= _SMALLEST_SIZE and not is_struck
