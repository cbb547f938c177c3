"""A model with every kind of nesting, and workbooks edited as a user would, by their visible labels."""

import io
from functools import cache
from typing import Annotated, Literal

import openpyxl

from esdcheck.base.errors import Faults
from esdcheck.base.location import Location
from esdcheck.dossier import Dossier, Entry, Section, key, section
from esdcheck.dossier.loading import load_dossier
from esdcheck.dossier.values import Count, Date, Duration, FileName, Flag, In, Length, Power, Share
from esdcheck.dossier.workbook.drawing import write_workbook
from esdcheck.dossier.workbook.reading import read_workbook
from esdcheck.quantities import Measure
from esdcheck.readers.spreadsheet import sheets_in
from esdcheck.readers.yaml_tree import parse_yaml


class Gate(Section):
    logic: Entry[Literal["and", "or"]] = key("Logic", "Logique")
    chance: Entry[Share] = key("Chance", "Chance")
    inputs: "Entry[list[Gate]]" = key("Inputs", "Entrées")
    otherwise: "Entry[Gate]" = key("Otherwise", "Sinon")


class Zone(Section):
    start: Entry[Length] = key("From", "De", name="from")
    people: Entry[Count] = key("People", "Usagers")


class Variant(Section):
    id: Entry[str] = key("Identifier", "Identifiant")
    zones: Entry[list[Zone]] = key("Zones", "Zones")


class Case(Section):
    id: Entry[str] = key("Identifier", "Identifiant")
    delay: Entry[Duration] = key("Delay", "Délai", "5.1")
    people: Entry[Count] = key("People", "Usagers")
    curve: Entry[list[tuple[Duration, Power]]] = key("Curve: time, power", "Courbe : temps, puissance")
    variants: Entry[list[Variant]] = key("Variants", "Variantes")


class Tube(Section):
    length: Entry[Length] = key("Length", "Longueur", "2.3")
    exits: Entry[list[Length]] = key("Exits", "Issues")
    span: Entry[tuple[Length, Length]] = key("Span: start, end", "Étendue : début, fin")
    lit: Entry[Flag] = key("Lit", "Éclairé")


class Sample(Dossier):
    remark: Entry[str] = key("Remark", "Remarque")
    gaps: Entry[list[str]] = key("Gaps", "Écarts")
    state: Entry[Literal["flowing", "blocked"]] = key("State", "État")
    transverse: Entry[str] = key("Transverse", "Transversale", choices=("mean", "max"))
    diagrams: Entry[list[str]] = key("Diagrams", "Graphiques", choices=("visibility", "temperature"))
    delay: Entry[Duration] = key("Exit delay", "Délai de sortie")
    share: Entry[Share] = key("Share", "Part")
    flow: Entry[Annotated[Measure, In("veh/h")]] = key("Flow", "Débit")
    rate: Entry[Annotated[Measure, In("1/year", or_unit="")]] = key("Rate", "Taux")
    day: Entry[Date] = key("Day", "Jour")
    table: Entry[FileName] = key("Table", "Tableau")
    tube: Tube = section("Tube", "Tube")
    cases: Entry[list[Case]] = key("Cases", "Cas")
    losses: Entry[dict[str, Count]] = key("Losses", "Pertes")
    streams: Entry[dict[str, list[Zone]]] = key("Streams", "Flux")
    limits: Entry[dict[str, dict[str, Length]]] = key("Limits", "Limites")
    matrix: Entry[list[list[Count]]] = key("Matrix", "Matrice")
    batches: Entry[list[list[Zone]]] = key("Batches", "Lots")
    tree: Entry[Gate] = key("Fault tree", "Arbre")


def tree_of(text):
    return parse_yaml(f"format: 1\n{text}", "dossier.yaml", notes=True)


def loaded(tree, model=Sample):
    faults = Faults()
    dossier = load_dossier(tree, model, faults)
    faults.raise_any()
    return dossier


def read_bytes(data, model=Sample):
    return read_workbook(sheets_in(data, Location("dossier.xlsx")), "dossier.xlsx", lambda kind, place: model)


@cache
def _written(text, language):
    return write_workbook(tree_of(text), Sample, language)


class Edited:
    """A workbook open in a spreadsheet program."""

    def __init__(self, text="", language="en"):
        self.book = openpyxl.load_workbook(io.BytesIO(_written(text, language)))

    def label(self, sheet, text):
        """The last one, since a sheet's title may be the same word."""
        return [cell for row in self.book[sheet].iter_rows(max_row=80) for cell in row if cell.value == text][-1]

    def beside(self, text, columns=1):
        """The value of a field on the first sheet; its unit is one further."""
        return self.label("Dossier", text).offset(0, columns)

    def under(self, sheet, text, item=0):
        """The cell of an item in a table, below the lines for the clause, the help and the unit."""
        return self.label(sheet, text).offset(4 + item, 0)

    def tree(self):
        saved = io.BytesIO()
        self.book.save(saved)
        return read_bytes(saved.getvalue())
