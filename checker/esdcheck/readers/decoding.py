"""Bytes to text, in the encodings that Windows, macOS and spreadsheets save."""

import codecs

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.location import Location
from esdcheck.base.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FRENCH_AND_UNITS = frozenset("àâçéèêëîïôùûüÀÂÇÉÈÊÎÔ°²³µ·«»’\u00a0")
# Windows, then Excel's "CSV (MS-DOS)" and "CSV (Macintosh)".
_LEGACY = ("cp1252", "cp850", "mac_roman")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode(_LEGACY[0], "replace") for byte in range(128, 256)}
_SAMPLE = 4096


def decode(data: bytes, location: Location) -> str:
    """The text, without its byte-order mark and with `\\n` line ends."""
    try:
        text = _decoded(data)
    except UnicodeDecodeError:
        text = "\x00"
    if "\x00" in text:
        problem = Text("This is not a text file, or it is damaged.", "Ce fichier n’est pas du texte, ou il est abîmé.")
        raise InputError(
            Fault(location, problem, Text("Save it again as UTF-8.", "Enregistrez-le à nouveau en UTF-8."))
        )
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high_bytes, encoding in ((odd, "utf-16-le"), (even, "utf-16-be")):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return data.decode(encoding)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if _is_mostly_utf8(data):
            return data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
        return data.removeprefix(codecs.BOM_UTF8).decode(_legacy_encoding(data), errors="replace")


def _is_mostly_utf8(data: bytes) -> bool:
    """A line added by a Windows program must not turn every other accent of the file into two characters."""
    sound = data.decode("utf-8", "ignore")
    accents = len(sound) - len(sound.encode("ascii", "ignore"))
    return accents >= len(data) - len(sound.encode())


def _legacy_encoding(data: bytes) -> str:
    # A general detector needs more than the lone "°" of a table's header; knowing the alphabet settles it.
    accented = data.translate(None, bytes(range(128)))[:_SAMPLE]
    return max(_LEGACY, key=lambda name: sum(char in _FRENCH_AND_UNITS for char in accented.decode(name, "replace")))
