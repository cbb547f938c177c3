"""Units: from what users write to the one pint registry."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from esdcheck.base.errors import BadValueError, excerpt
from esdcheck.base.text import Text
from esdcheck.quantities.numbers import normalise
from esdcheck.quantities.vocabulary import DIMENSIONS, MILLI_FOR_MEGA, PLURALS, WORDS, Word

if TYPE_CHECKING:
    import pint

_ANY_CASE = {spelling.lower(): word for spelling, word in reversed(WORDS.items())}
_TOKEN = re.compile(
    r"""[ .·*×()]*(?:
        (?P<per>/|(?:par|per|pour)\b)
      | 10\ ?(?:\^|\*\*)(?P<ten>\d{1,2})
      | (?P<one>1)(?=\ ?/)
      | (?P<word>[%°]?[^\W\d_]+%?|%)(?:(?:\^|\*\*)?\(?(?P<power>-?[1-4])\)?(?!\d))?
    )[ .)]*""",
    re.VERBOSE,
)
_RAISED = {1: "", 2: "²", 3: "³", 4: "⁴"}
_LONGEST = 60
_SCALES_WITH_OFFSET = ("degC", "degF")


@cache
def registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry(str(Path(__file__).with_name("definitions.txt")))


@dataclass(frozen=True, slots=True)
class Unit:
    """A product of known words, each with its power, times a power of ten (`/10^8 véh.km`)."""

    factors: tuple[tuple[Word, int], ...] = ()
    power_of_ten: int = 0

    def has(self, symbol: str) -> bool:
        """Whether it was written with this word: `h`, `day`, `PCU`."""
        return any(word == WORDS[symbol] for word, _ in self.factors)

    def to_pint(self) -> "pint.Unit":
        return _pint_unit(self)

    def converts_to(self, other: "Unit") -> bool:
        return bool(self.to_pint().dimensionality == other.to_pint().dimensionality)

    def conversion(self, target: "Unit") -> tuple[float, float]:
        """The factor, then the offset, that turn a value or a whole column into the target unit."""
        return _conversion(self, target)

    def after(self, amount: float) -> Text:
        """As it is written after this amount: `1 an`, `10 ans`."""
        is_plural = abs(amount) >= 2 and len(self.factors) == 1 and self.factors[0][1] == 1
        return (PLURALS.get(self.factors[0][0]) if is_plural else None) or self.as_text()

    def as_text(self) -> Text:
        above = [word.symbol + _RAISED[power] for word, power in self.factors if power > 0]
        below = [word.symbol + _RAISED[-power] for word, power in self.factors if power < 0]
        text = Text.join("·", above)
        if self.power_of_ten:
            return text + f"/10^{-self.power_of_ten} " + Text.join("·", below)
        return Text.join("/", [text, *below])


@lru_cache(maxsize=1024)
def read_unit(text: str) -> Unit:
    """Everything after a `/` divides, as engineers mean it in `g/s/MW`, `kJ/kg.K` and `/véh.km`."""
    written = re.sub(r"(?i)(?:°|deg(?:r[ée]e?s?)?\.?) ?(c|f)(?:elsius)?\b", r"°\1", normalise(text))
    written = re.sub(r"(?i)^(%|ppm) ?\(?(?:vol\.?|v/v|v)\)?$|^vol\.? ?(%)$", r"\1\2", written)
    if written in ("", "-", "1"):
        return Unit()
    factors: list[tuple[Word, int]] = []
    sign, power_of_ten, position = 1, 0, 0
    while position < len(written):
        token = _TOKEN.match(written, position) if len(written) <= _LONGEST else None
        if not token or (token["ten"] and sign > 0):
            raise _unknown(text)
        position = token.end()
        if token["per"]:
            sign = -1
        elif token["ten"]:
            power_of_ten -= int(token["ten"])
        elif token["word"]:
            factors.append((_word(token["word"], text), sign * int(token["power"] or 1)))
    if not factors or written.endswith("/"):
        raise _unknown(text)
    return Unit(tuple(factors), power_of_ten)


def read_unit_for(text: str, *wanted: str) -> Unit:
    """A unit that measures the same thing as one of the wanted units. An empty one stands for a pure number."""
    unit = read_unit(text)
    if any(_fits(unit, read_unit(name)) for name in wanted):
        return unit
    target = read_unit(wanted[0])
    example = Text(
        "Write it in {unit}, or in another unit of that kind.", "Écrivez-la en {unit} ou dans une unité de même nature."
    )
    remedy = example.format(unit=target) if target.factors else Text("Leave the unit out.", "Retirez l’unité.")
    if not unit.factors:
        raise BadValueError(Text("The value has no unit.", "La valeur n’a pas d’unité."), remedy)
    problem = Text(
        "“{unit}” gives {found}, where {needed} is needed.", "« {unit} » donne {found}, là où il faut {needed}."
    )
    raise BadValueError(problem.format(unit=excerpt(text), found=_nature(unit), needed=_nature(target)), remedy)


def _fits(unit: Unit, wanted: Unit) -> bool:
    if wanted.has("ppm") and (not unit.factors or _is_mass_ratio(unit)):
        return False
    if (wanted.has("%") or _is_mass_ratio(wanted)) and not unit.factors:
        return False
    return unit.converts_to(wanted)


def _is_mass_ratio(unit: Unit) -> bool:
    return any(unit.has(mass) for mass in ("mg", "g", "kg", "t")) and unit.converts_to(Unit())


def _nature(unit: Unit) -> Text:
    if unit.has("ppm") and unit.converts_to(Unit()):
        return Text("a volume fraction", "une fraction volumique")
    if _is_mass_ratio(unit):
        return Text("a mass fraction", "une fraction massique")
    named = (name for example, name in DIMENSIONS.items() if unit.converts_to(read_unit(example)))
    return next(named, Text("a quantity in {unit}", "une grandeur en {unit}").format(unit=unit))


def _word(spelling: str, text: str) -> Word:
    if meant := MILLI_FOR_MEGA.get(spelling):
        problem = Text(
            "“{unit}” has the prefix milli (milliwatts, millijoules), not mega.",
            "« {unit} » porte le préfixe milli (milliwatts, millijoules) et non méga.",
        )
        raise BadValueError(problem.format(unit=spelling), Text("Write {unit}.", "Écrivez {unit}.").format(unit=meant))
    if word := WORDS.get(spelling) or _ANY_CASE.get(spelling.lower()):
        return word
    raise _unknown(text)


def _unknown(text: str) -> BadValueError:
    problem = Text("“{unit}” is not a known unit.", "« {unit} » n’est pas une unité connue.")
    remedy = Text(
        "Use a usual symbol, such as m, s, min, °C, MW, kW/m², ppm or veh/h.",
        "Employez un symbole usuel, comme m, s, min, °C, MW, kW/m², ppm ou véh/h.",
    )
    return BadValueError(problem.format(unit=excerpt(text)), remedy)


@lru_cache(maxsize=1024)
def _pint_unit(unit: Unit) -> "pint.Unit":
    alone = len(unit.factors) == 1 and unit.factors[0][1] == 1
    product = registry().Unit("")
    for word, power in unit.factors:
        # Inside a product, as in kJ/kg/°C, a degree is a difference of temperature.
        is_difference = word.pint_name in _SCALES_WITH_OFFSET and not alone
        product *= registry().Unit(f"delta_{word.pint_name}" if is_difference else word.pint_name) ** power
    return product


@lru_cache(maxsize=1024)
def _conversion(source: Unit, target: Unit) -> tuple[float, float]:
    if source == target:
        return 1.0, 0.0
    zero, one = (registry().Quantity(value, source.to_pint()).m_as(target.to_pint()) for value in (0.0, 1.0))
    # pint chains its factors; shedding that round-off keeps 0.3 % at exactly 3 000 ppm.
    factor = (one - zero) * 10.0 ** (source.power_of_ten - target.power_of_ten)
    return float(f"{factor:.13g}" if zero else f"{factor:.15g}"), float(f"{zero:.13g}")
