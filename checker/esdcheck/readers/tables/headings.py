"""What a table should hold, and how a heading such as `Température (°C)` is recognised."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Literal

from esdcheck.base.errors import BadValueError, Fault, InputError, excerpt
from esdcheck.base.folding import without_case_or_accents
from esdcheck.base.location import Location
from esdcheck.base.text import COLON, Text
from esdcheck.quantities import Unit, read_unit, read_unit_for

_LONGEST = 120
_MOST_WORDS = 10
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_SETTING = re.compile(r"(?<![^\W_])([Cc]) ?= ?(\d{1,6}(?:[.,]\d{1,6})?)")
_FILLERS = frozenset(
    ["a", "at", "au", "avec", "d", "dans", "de", "des", "du", "en", "for", "in", "l", "la", "le", "of", "pour", "with"]
)
# It says how the cells are written, and each of them is then a duration by itself.
_CLOCK = re.compile(r"\bhh?:m[mn]?:ss?\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Column:
    """One quantity of a table. The bounds are what is physically possible, in `unit`."""

    name: str
    unit: str
    spellings: tuple[str, ...] = ()
    """Other headings, in any case and word order. One that implies a unit gives it: `PM [m]`."""
    required: bool = True
    least: float | None = None
    above: float | None = None
    most: float | None = None
    or_else: str | None = None
    """The column that may stand in for this one."""

    @property
    def example(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    location: Location
    column: Column | None = None
    """None where it is not recognised."""
    unit: Unit | None = None
    """As written. None where the heading gives none, so that each cell must."""
    misfit: BadValueError | None = None
    """Why its unit does not suit the column that its name announces."""

    def fault(self, problem: Text, remedy: Text, at: Location | None = None) -> Fault:
        return Fault(at or self.location, Text.of(excerpt(self.text)) + COLON + problem, remedy)

    def checked(self) -> "Heading":
        if self.misfit:
            raise InputError(self.fault(self.misfit.problem, self.misfit.remedy))
        return self

    def setting(self, name: Literal["C"]) -> str | None:
        """The `3` of `Visibilité (C = 3)`. Only C may stand in a heading: `z = 5` would make it another quantity."""
        return next((value for key, value in _SETTING.findall(self.text) if key.upper() == name), None)


def lacking_from(names: Container[str], columns: tuple[Column, ...]) -> list[Column]:
    return [each for each in columns if each.required and each.name not in names and each.or_else not in names]


def recognise(text: str, location: Location, columns: tuple[Column, ...], unit_beside: str | None = None) -> Heading:
    """`unit_beside` is a unit that stands in a cell of its own. Units tell `t [s]` from `T [°C]`."""
    known, refusals = _spellings(columns), []
    for words, remarks, written in _readings(text, known) if len(text) <= _LONGEST else ():
        named = known.get(words.union(*remarks)) or [
            match for match in known.get(words, []) if all(match in known.get(remark, []) for remark in remarks)
        ]
        for column, implied in named:
            try:
                return Heading(text, location, column, _unit(column, written, unit_beside, implied))
            except BadValueError as error:
                refusals.append(Heading(text, location, column, misfit=error))
    return refusals[0] if refusals else Heading(text, location)


def _unit(column: Column, written: str | None, beside: str | None, implied: str | None) -> Unit | None:
    stated = [unit for unit in (written, beside) if unit is not None] or ([implied] if implied else [])
    units = [read_unit_for(unit, column.unit) for unit in stated]
    if len(units) == 2 and units[0].conversion(units[1]) != (1, 0):
        problem = Text("Its unit is also given as “{unit}”.", "Son unité est aussi donnée comme « {unit} ».")
        raise BadValueError(problem.format(unit=units[1]), Text("Keep the right one.", "Gardez la bonne."))
    return units[0] if units else None


def unit_in(text: str) -> str:
    """The unit of a cell that holds nothing else: `[s]`, `(°C)`, `en ppm`."""
    found = _BRACKETS.fullmatch(text) if len(text) <= _LONGEST else None
    return _bare_unit((found[1] or found[2] or "") if found else text)


def is_unit(text: str) -> bool:
    try:
        read_unit(text[: _LONGEST + 1])
    except BadValueError:
        return False
    return True


def words_of(text: str) -> frozenset[str]:
    words = frozenset(re.findall(r"[^\W_]+", re.sub(r"(?<=\d)m\b", " m", without_case_or_accents(text))))
    return words - _FILLERS or words


def _readings(
    text: str, names: Container[frozenset[str]]
) -> Iterator[tuple[frozenset[str], list[frozenset[str]], str | None]]:
    """Ways to split a heading into the words of its name, its remarks in brackets, and its unit."""
    text = " ".join(_CLOCK.sub(" ", _SETTING.sub(" ", text)).split())
    brackets = [(square or round_).strip(" ,;") for square, round_ in _BRACKETS.findall(text)]
    brackets = [inside for inside in brackets if inside]
    outside = _BRACKETS.sub(" ", text)
    remarks = [words_of(inside) for inside in brackets]
    for rank in sorted(range(len(brackets)), key=lambda rank: (f"[{brackets[rank]}]" not in text, -rank)):
        if is_unit(_bare_unit(brackets[rank])):
            yield words_of(outside), remarks[:rank] + remarks[rank + 1 :], _bare_unit(brackets[rank])
    yield words_of(outside), remarks, None
    for gap in islice(re.finditer("[ _,/]+", outside), _MOST_WORDS):
        words, unit = words_of(outside[: gap.start()]), outside[gap.end() :].strip()
        if words in names and unit and is_unit(unit):
            yield words, remarks, unit
    # Last, so that "CO [mg/Nm3]" is told its unit is unknown. "Temperature (ceiling)" never passes for a temperature.
    if brackets:
        yield words_of(outside), remarks[:-1], _bare_unit(brackets[-1])


def _bare_unit(text: str) -> str:
    return re.sub(r"(?i)^(?:en|in|unit(?:[ée])?s? ?:?) ", "", text.strip())


@lru_cache(maxsize=64)
def _spellings(columns: tuple[Column, ...]) -> dict[frozenset[str], list[tuple[Column, str | None]]]:
    known: dict[frozenset[str], list[tuple[Column, str | None]]] = {}
    for column in columns:
        for spelling in (column.name, *column.spellings):
            name, _, implied = spelling.partition("[")
            known.setdefault(words_of(name), []).append((column, implied.rstrip("]") or None))
    return known
