"""Triggering events and the matrix that helps to choose them."""

from typing import Annotated, Literal

from esdcheck.dossier import Entry, Section, key
from esdcheck.dossier.values import Count, Flag, Frequency, In
from esdcheck.quantities import Measure

FREQUENCY_CLASSES = ("A", "B", "C", "D", "E", "F")
SEVERITY_CLASSES = ("I", "II", "III", "IV", "V")


class Trigger(Section):
    id: Entry[str] = key("Identifier", "Identifiant")
    hazard: Entry[str] = key("Hazard", "Danger", "4")
    vehicle: Entry[Literal["light", "heavy", "bus", "dangerous_goods"]] = key(
        "Vehicle type", "Type de véhicule", "4.1.1"
    )
    rate: Entry[Annotated[Measure, In("1/veh.km")]] = key("Rate of occurrence", "Taux de survenance", "4.1.1")
    rate_source: Entry[Literal["national", "local"]] = key("Source of the rate", "Origine du taux", "4.1.1")
    rate_events: Entry[Count] = key("Events behind a local rate", "Nombre d’événements du taux local", "4.1.1")
    rate_period: Entry[Annotated[Measure, In("year", above=0)]] = key(
        "Period behind a local rate", "Période couverte par le taux local", "4.1.1"
    )
    annual_frequency: Entry[Frequency] = key("Annual frequency", "Fréquence annuelle", "4.1.1")
    frequency_class: Entry[str] = key("Frequency class", "Classe de fréquence", "4.1.1", choices=FREQUENCY_CLASSES)
    severity_class: Entry[str] = key("Severity class", "Classe de gravité", "4.1.1", choices=SEVERITY_CLASSES)


class Matrix(Section):
    places: Entry[Literal["triggers", "scenarios"]] = key(
        "What the matrix places", "Objets placés dans la matrice", "4.1.2"
    )
    acceptability_zones: Entry[Flag] = key(
        "Acceptability zones in the matrix", "Zones d’acceptabilité dans la matrice", "4.1.1"
    )
    moved_after_analysis: Entry[Flag] = key("Events moved after analysis", "Repositionnement après analyse", "4.1.2")
