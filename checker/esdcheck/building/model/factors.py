"""The two methods that divide dangers by measures. Their tables are not in the report, so the factors are inputs."""

from collections.abc import Iterator
from typing import Annotated, Literal

from esdcheck.base.errors import Fault
from esdcheck.base.text import Text
from esdcheck.dossier import Entry, Section, key, section
from esdcheck.dossier.values import Duration, In, Number
from esdcheck.quantities import Measure
from esdcheck.study.labelled import Labelled

# Bounds on each factor and on their number keep every product finite and above zero.
Factor = Annotated[Measure, In("", least=0.001, most=1000)]
_MOST_FACTORS = 30

Zone = Literal["1a", "1", "2", "3", "4", "4a", "4b"]

_SIA, _ERIC = "III.1.1.3", "III.1.2.1"


def _too_long(factors: Entry[list[Measure]], most: int) -> Iterator[Fault]:
    if len(factors.each()) > most:
        problem = Text("There are more than {most} factors.", "Il y a plus de {most} facteurs.")
        remedy = Text(
            "Between brackets, a comma separates values: write decimals with a point there.",
            "Entre crochets, la virgule sépare les valeurs : écrivez-y les décimales avec un point.",
        )
        yield factors.fault(problem.format(most=most), remedy)


class Danger(Section):
    q: Entry[Factor] = key("Fire load of the contents q", "Charge thermique mobilière q", _SIA)
    c: Entry[Factor] = key("Combustibility c", "Combustibilité c", _SIA)
    r: Entry[Factor] = key("Smoke danger r", "Danger de fumée r", _SIA)
    k: Entry[Factor] = key("Corrosion danger k", "Danger de corrosion k", _SIA)
    i: Entry[Factor] = key("Fire load of the building i", "Charge thermique immobilière i", _SIA)
    e: Entry[Factor] = key("Storey e", "Niveau d’étage e", _SIA)
    g: Entry[Factor] = key("Extent of the area g", "Ampleur de surface g", _SIA)


class SiaDeclared(Section):
    P: Entry[Number] = key("Potential danger P", "Danger potentiel P", _SIA)
    N: Entry[Number] = key("Normal measures N", "Mesures normales N", _SIA)
    S: Entry[Number] = key("Special measures S", "Mesures spéciales S", _SIA)
    F: Entry[Number] = key("Construction measures F", "Mesures de construction F", _SIA)
    B: Entry[Number] = key("Fire hazard B", "Mise en danger B", _SIA)
    R: Entry[Number] = key("Effective risk R", "Risque effectif R", _SIA)
    Ru: Entry[Number] = key("Accepted risk Ru", "Risque limite accepté Ru", _SIA)
    gamma: Entry[Number] = key("Fire safety γ", "Sécurité incendie γ", _SIA)


class Sia(Labelled):
    danger: Danger = section("Potential dangers", "Dangers potentiels", _SIA)
    normal: Entry[list[Factor]] = key("Normal measures n1 to n5", "Mesures normales n1 à n5", _SIA)
    special: Entry[list[Factor]] = key("Special measures s1 to s6", "Mesures spéciales s1 à s6", _SIA)
    construction: Entry[list[Factor]] = key("Construction measures f1 to f4", "Mesures de construction f1 à f4", _SIA)
    activation: Entry[Factor] = key("Activation danger A", "Danger d’activation A", _SIA)
    people_factor: Entry[Factor] = key("Danger to people PH,E", "Mise en danger des personnes PH,E", _SIA)
    declared: SiaDeclared = section("Declared results", "Résultats déclarés", _SIA)

    def measures(self) -> tuple[tuple[Entry[list[Measure]], int], ...]:
        """Each list of measures, and how many factors the sheet has for it."""
        return (self.normal, 5), (self.special, 6), (self.construction, 4)

    def faults(self) -> Iterator[Fault]:
        for factors, count in self.measures():
            yield from _too_long(factors, count)


class EricRisk(Section):
    dangers: Entry[list[Factor]] = key("Danger factors", "Facteurs de danger", _ERIC)
    measures: Entry[list[Factor]] = key(
        "Prevention and protection factors", "Facteurs de prévention et de protection", _ERIC
    )

    def faults(self) -> Iterator[Fault]:
        for factors in self.entries():
            yield from _too_long(factors, _MOST_FACTORS)


class EricDeclared(Section):
    property: Entry[Number] = key("Risk to property", "Risque pour les biens", _ERIC)
    people: Entry[Number] = key("Risk to people", "Risque pour les personnes", _ERIC)
    zone: Entry[Zone] = key("Zone of the judgement diagram", "Zone du diagramme de jugement", _ERIC)


class Eric(Labelled):
    occupancy: Entry[Literal["industry", "public", "office", "housing"]] = key("Occupancy", "Destination", _ERIC)
    property: EricRisk = section("For property", "Pour les biens", _ERIC)
    people: EricRisk = section("For people", "Pour les personnes", _ERIC)
    vertical_resistance: Entry[Factor] = key(
        "Resistance between storeys RF1", "Résistance entre niveaux RF1", "III.1.2.2"
    )
    horizontal_resistance: Entry[Factor] = key(
        "Resistance between rooms RF2", "Résistance entre locaux RF2", "III.1.2.2"
    )
    stability: Entry[Duration] = key("Fire stability", "Stabilité au feu", "III.1.2.2")
    declared: EricDeclared = section("Declared results", "Résultats déclarés", _ERIC)
