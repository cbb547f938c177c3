"""An exposure table: what one person breathes, feels and sees over time."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.base.errors import BadValueError, Fault, InputError
from esdcheck.base.files import InputFile
from esdcheck.base.text import Language, Text
from esdcheck.quantities import read_number
from esdcheck.readers.tables import Column, Table, read_table

# Far above any fire, and low enough that no dose overflows.
_MOST = 1e6


def _level(name: str, unit: str, *spellings: str, least: float = 0, most: float = _MOST) -> Column:
    return Column(name, unit, spellings, required=False, least=least, most=most)


def _gas(name: str, *names: str, unit: str = "ppm", most: float = _MOST) -> Column:
    measures = ("", "concentration", "teneur", "taux", "volume fraction", "fraction volumique")
    return _level(name, unit, *map(" ".join, product((name, *names), measures)), most=most)


_COLUMNS = (
    Column("time", "s", ("t", "temps", "instant", "durée"), least=0, most=_MOST),
    _gas("co", "carbon monoxide", "monoxyde de carbone"),
    _gas("co2", "carbon dioxide", "dioxyde de carbone", unit="%", most=100),
    _gas("hcn", "hydrogen cyanide", "cyanure d’hydrogène", "acide cyanhydrique"),
    _gas("hcl", "hydrogen chloride", "chlorure d’hydrogène", "acide chlorhydrique"),
    _gas("hbr", "hydrogen bromide", "bromure d’hydrogène", "acide bromhydrique"),
    _gas("hf", "hydrogen fluoride", "fluorure d’hydrogène", "acide fluorhydrique"),
    _gas("so2", "sulphur dioxide", "sulfur dioxide", "dioxyde de soufre"),
    _gas("no2", "nitrogen dioxide", "dioxyde d’azote"),
    _gas("acrolein", "acroléine", "C3H4O"),
    _gas("formaldehyde", "CH2O", "HCHO"),
    _level("temperature", "°C", "T", "temp", "air temperature", "gas temperature", "température gaz", least=-273.15),
    _level(
        "radiation",
        "kW/m²",
        *("rayonnement", "rayonnement thermique", "flux", "flux radiatif", "flux thermique"),
        *("heat flux", "radiant heat flux", "radiative heat flux"),
    ),
    _level("extinction", "1/m", "K", "extinction coefficient", "opacité", "opacity"),
    _level("visibility", "m", "visibilité", "distance de visibilité", least=1e-6, most=1e12),
    _level("mass_loss", "g/m³", "mass loss concentration", "perte de masse", "concentration de perte de masse"),
)
COLUMNS = {column.name: column for column in _COLUMNS}


@dataclass(frozen=True, eq=False)
class History:
    table: Table
    levels: Mapping[str, Floats]
    """By column, with `time`, from time zero: the first row holds until then."""
    contrast: float | None
    """The C of a heading such as `visibility (C = 3) [m]`."""

    @property
    def times(self) -> Floats:
        return self.levels["time"]

    @property
    def start_s(self) -> float:
        return float(self.table.values["time"][0])

    @property
    def end_s(self) -> float:
        return float(self.times[-1])

    def at(self, name: str, times: Floats) -> Floats:
        """A column that the table lacks adds nothing; the rules say that it is lacking."""
        return np.interp(times, self.times, self.levels[name]) if name in self.levels else np.zeros_like(times)


def read_history(file: InputFile, language: Language | None) -> History:
    table = read_table(file, _COLUMNS, ("time",), language)
    levels = dict(table.values)
    if len(levels["time"]) < 2:
        problem = Text("One row does not say how long the exposure lasts.", "Une seule ligne ne donne pas de durée.")
        remedy = Text("Give at least its start and its end.", "Donnez au moins le début et la fin de l’exposition.")
        raise InputError(Fault(table.locate("time", 0), problem, remedy))
    if levels["time"][0] > 0:
        levels = {name: np.append(0.0 if name == "time" else column[0], column) for name, column in levels.items()}
    return History(table, levels, _own_contrast(table))


def _own_contrast(table: Table) -> float | None:
    heading = table.headings.get("visibility")
    if heading is None or (written := heading.setting("C")) is None:
        return None
    try:
        contrast = read_number(written.replace(",", "."), "en").value
    except BadValueError as error:
        raise InputError(heading.fault(error.problem, error.remedy)) from None
    if not 0 < contrast <= _MOST:
        problem = Text("This contrast factor is not possible.", "Ce facteur de contraste est impossible.")
        raise InputError(heading.fault(problem, Text("Correct it or leave it out.", "Corrigez-le ou retirez-le.")))
    return contrast
