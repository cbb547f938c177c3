"""The number at the start of a value, with the precision that it was written to."""

import math
import re
import unicodedata
from typing import NamedTuple

from esdcheck.base.errors import BadValueError, excerpt
from esdcheck.base.text import Language, Text

_LONGEST = 100
_RAISED = "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "+-0123456789")
_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "‑": "-", "‐": "-", "º": "°", "˚": "°", "’": "'", "⋅": "·", "∙": "·"})

_POWER_OF_TEN = r"10 ?(?:(?:\^|\*\*) ?\(?(?P<{0}>[-+]?\d+)\)?|(?P<{0}_bare>-\d+))"
_NUMBER = re.compile(
    rf"""(?P<sign>[-+]?)\ ?
    (?: {_POWER_OF_TEN.format("alone").replace(" ", "[ ]")}
      | (?P<digits>\d{{1,3}}(?:[ ']\d{{3}})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*?|[.,]\d+)
        (?: [eE](?P<exponent>[-+]?\d+)
          | \ ?[.·×xX*]\ ?{_POWER_OF_TEN.format("power").replace(" ", "[ ]")}
          | \ {_POWER_OF_TEN.format("spaced").replace(" ", "[ ]")}
          | (?![.,]?\d)\.? ) )""",
    re.VERBOSE | re.ASCII,
)
_THREE_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class Number(NamedTuple):
    value: float
    step: float
    """One unit of the last written digit: 0.01 for `2.81`, 1e-4 for `9.9e-3`."""


def normalise(text: str) -> str:
    """One spelling for spaces, minus signs, degree signs and exponents."""
    raised = re.sub(f"[{_RAISED}]+", lambda found: "^" + found[0].translate(_LOWERED), text.translate(_LOOK_ALIKES))
    return " ".join(unicodedata.normalize("NFKC", raised).replace("\u200b", "").split())


def read_number(text: str, language: Language | None) -> Number:
    """A bare number. The language settles `1,500`; without one, that is refused."""
    number, rest = split_number(normalise(text), language)
    if rest:
        raise not_a_number(text)
    return number


def split_number(text: str, language: Language | None) -> tuple[Number, str]:
    """The leading number of normalised text, and what follows it."""
    found = _NUMBER.match(text) if len(text) <= _LONGEST else None
    if not found:
        raise not_a_number(text)
    rest = text[found.end() :].strip()
    powers = ("alone", "alone_bare", "exponent", "power", "power_bare", "spaced", "spaced_bare")
    exponent = int(next((found[name] for name in powers if found[name]), 0))
    # "10-3 /an" is a power of ten, but "10-20 m" is a range.
    if found["alone_bare"] and rest and not re.search(r"/|-1|\b(?:par|per)\b", rest):
        raise not_a_number(text)
    if not exponent:
        _refuse_ambiguous(found["digits"] or "", rest, language)
    whole, decimals = _parts(found["digits"] or "1", text)
    value = float(f"{found['sign']}{whole}.{decimals}e{exponent}")
    step = float(f"1e{exponent - len(decimals)}")
    if not (math.isfinite(value) and 0 < step < math.inf) or re.match(r"[\d,^']|\*\*", rest):
        raise not_a_number(text)
    return Number(value, step), rest


def not_a_number(text: str) -> BadValueError:
    problem = Text("“{text}” is not a number.", "« {text} » n’est pas un nombre.").format(text=excerpt(text))
    return BadValueError(problem, Text("Write it like 1.5, 1 500 or 3e-5.", "Écrivez par exemple 1,5, 1 500 ou 3e-5."))


def _parts(digits: str, text: str) -> tuple[str, str]:
    digits = digits.replace(" ", "").replace("'", "")
    marks = [char for char in digits if char in ".,"]
    if len(marks) <= 1:
        whole, _, decimals = digits.replace(",", ".").partition(".")
        return whole or "0", decimals
    group, other = marks[0], "," if marks[0] == "." else "."
    grouped = re.fullmatch(rf"([1-9]\d{{0,2}}(?:[{group}]\d{{3}})+)(?:[{other}](\d+))?", digits)
    if not grouped:
        raise not_a_number(text)
    return grouped[1].replace(group, ""), grouped[2] or ""


def _refuse_ambiguous(digits: str, rest: str, language: Language | None) -> None:
    if not _THREE_DECIMALS.fullmatch(digits):
        return
    # French prose groups thousands with a point too; "1.667 g/MJ" is no such case, "3.000 ppm" and "1.855 véh/h" are.
    grouped_in_french = bool(rest) and (digits.endswith("0") or rest.lower().startswith(("veh", "véh", "uvp", "ppm")))
    if language != "fr" if "," in digits else language == "fr" and grouped_in_french:
        decimal, whole = f"{float(digits.replace(',', '.')):g}", re.sub("[.,]", "", digits)
        problem = Text("“{text}” may mean {decimal} or {whole}.", "« {text} » peut valoir {decimal} ou {whole}.")
        remedy = Text(
            "Write {decimal} or {whole}. With “language: fr”, a comma is always decimal.",
            "Écrivez {decimal} ou {whole}. Avec « language: fr », la virgule est toujours décimale.",
        )
        values = {"text": digits, "decimal": Text(decimal, decimal.replace(".", ",")), "whole": whole}
        raise BadValueError(problem.format(**values), remedy.format(**values))
