"""Text in both languages, and numbers as each language writes them."""

import math
import os
import string
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Literal, get_args

Language = Literal["fr", "en"]
LANGUAGES: tuple[Language, ...] = get_args(Language)

_THIN_SPACE = "\u202f"
_PLAIN_NOTATION = (1e-3, 1e9)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, slots=True)
class Text:
    """One message in English and in French."""

    en: str
    fr: str

    def __getitem__(self, language: Language) -> str:
        return self.fr if language == "fr" else self.en

    def __add__(self, other: "Text | str") -> "Text":
        added = Text.of(other)
        return Text(self.en + added.en, self.fr + added.fr)

    def format(self, **values: object) -> "Text":
        """Fill in `{name}` fields. Pass users' text as a value, never inside the template."""
        return Text(_Formatter("en").format(self.en, **values), _Formatter("fr").format(self.fr, **values))

    @staticmethod
    def of(value: object) -> "Text":
        """Show a number, a quantity, a flag, a list or plain text in both languages."""
        if isinstance(value, Text):
            return value
        if isinstance(value, str):
            return Text(value, value)
        if value is None:
            return Text("–", "–")
        if isinstance(value, bool):
            return Text("yes", "oui") if value else Text("no", "non")
        if isinstance(value, Integral):
            return Text(str(value), str(value))
        if isinstance(value, Real):
            return number(float(value))
        if as_text := getattr(value, "as_text", None):
            return Text.of(as_text())
        if isinstance(value, list | tuple):
            return Text.join(LIST_SEPARATOR, value) if value else Text("none", "aucun")
        return Text.of(str(value))

    @staticmethod
    def join(separator: "Text | str", items: Iterable[object]) -> "Text":
        between, texts = Text.of(separator), [Text.of(item) for item in items]
        return Text(between.en.join(text.en for text in texts), between.fr.join(text.fr for text in texts))


LIST_SEPARATOR = Text(", ", ", ")
CLAUSE_SEPARATOR = Text("; ", "\u00a0; ")
COLON = Text(": ", "\u00a0: ")


def number(value: float, digits: int = 4) -> Text:
    """A number to so many significant digits. Whole digits are never rounded away."""
    if not math.isfinite(value):
        return Text.of("–" if math.isnan(value) else "∞" if value > 0 else "−∞")
    if value and not _PLAIN_NOTATION[0] <= abs(value) < _PLAIN_NOTATION[1]:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return _localised(Decimal(mantissa).normalize()) + f"×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    whole_digits = len(str(int(abs(value))))
    return _localised(Decimal(f"{value + 0.0:.{max(digits, whole_digits)}g}"))


def counted(count: float, one: Text, several: Text) -> Text:
    """`3 people`, `1 personne`: French keeps the singular below two."""
    amount = Text.of(count)
    return Text(
        f"{amount.en} {(one if count == 1 else several).en}", f"{amount.fr} {(one if abs(count) < 2 else several).fr}"
    )


def system_language() -> Language:
    """The language for messages where neither the user nor a dossier names one."""
    import locale

    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    chosen = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)
    return "fr" if chosen.lower().startswith("fr") else "en"


def _localised(value: Decimal) -> Text:
    # English groups with spaces too: a French reader would take "3,000 ppm" for three.
    english = f"{value:,f}".replace(",", _THIN_SPACE)
    return Text(english, english.replace(".", ","))


class _Formatter(string.Formatter):
    def __init__(self, language: Language) -> None:
        self._language: Language = language

    def format_field(self, value: object, format_spec: str) -> str:
        if not format_spec or not isinstance(value, Real):
            return Text.of(value)[self._language]
        if format_spec.endswith("g") or not math.isfinite(value):
            return number(float(value), int(format_spec.strip(".gf+") or 4))[self._language]
        rounded = Decimal(format(float(value), format_spec)) + 0
        sign = "+" if format_spec.startswith("+") and rounded > 0 else ""
        return sign + _localised(rounded)[self._language]
