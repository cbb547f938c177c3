"""What the study assumes about people and about combustion."""

from collections.abc import Iterator
from typing import Annotated, Literal

from esdcheck.base.errors import Fault
from esdcheck.base.text import Text
from esdcheck.dossier import Entry, Section, key, section
from esdcheck.dossier.choices import in_either_language
from esdcheck.dossier.values import (
    Concentration,
    Duration,
    Extinction,
    Flag,
    HeatFlux,
    HeatOfCombustion,
    In,
    Length,
    Number,
    PositiveLength,
    PositiveNumber,
    Power,
    Share,
    Temperature,
)
from esdcheck.quantities import Measure

People = Annotated[Measure, In("", most=1_000_000)]
WalkingSpeed = Annotated[Measure, In("m/s", most=20)]

QUANTITIES = ("visibility", "temperature", "toxicity", "radiation")
Quantity = Annotated[str, in_either_language(QUANTITIES)]
MODELS, _TRANSVERSE = ("thresholds", "cetu-ineris"), ("mean", "max", "centre")


class Occupancy(Section):
    light: Entry[People] = key("People in a light vehicle", "Taux d’occupation des VL", "5.1.1")
    heavy: Entry[People] = key("People in a heavy vehicle", "Taux d’occupation des PL", "5.1.1")
    standard_bus: Entry[People] = key("People in a standard bus", "Occupants d’un bus non articulé", "5.1.1")
    articulated_bus: Entry[People] = key("People in an articulated bus", "Occupants d’un bus articulé", "5.1.1")
    coach: Entry[People] = key("People in a coach", "Occupants d’un car de tourisme", "5.1.1")
    bus_survey: Entry[str] = key("Survey behind other bus figures", "Données de fréquentation des bus", "5.1.1")


class Contrast(Section):
    value: Entry[PositiveNumber] = key("Coefficient C", "Coefficient C", "5.1.2")
    justification: Entry[str] = key("Justification of C", "Justification de C", "5.1.2")


class Visibility(Section):
    absent_below: Entry[Length] = key("Visibility is absent below", "Visibilité absente en deçà de", "5.1.2")
    clear_from: Entry[Length] = key("Visibility is clear from", "Visibilité claire à partir de", "5.1.2")
    cap: Entry[PositiveLength] = key("Greatest sight distance", "Distance de visibilité maximale", "5.1.2")


class Awareness(Section):
    fire_power: Entry[Power] = key(
        "Power that alerts the next vehicle", "Puissance qui alerte le véhicule suivant", "5.1.2"
    )
    extinction: Entry[Extinction] = key("Extinction of alerting smoke", "Extinction des fumées qui alertent", "5.1.2")
    sees_others: Entry[Flag] = key("Seeing others leave alerts", "Alerte à la vue d’un usager qui évacue", "5.1.2")
    sound: Entry[Flag] = key("Sound alarm is credited", "Dispositifs sonores pris en compte", "5.1.2")
    visual: Entry[Flag] = key("Visual devices are credited", "Dispositifs visuels pris en compte", "5.1.2")


class BusExit(Section):
    first: Entry[Duration] = key("First person out of a bus", "Sortie du premier usager d’un bus", "5.1.2")
    last: Entry[Duration] = key("Last person out of a bus", "Sortie du dernier usager d’un bus", "5.1.2")


class TurnBack(Section):
    criteria: Entry[list[Quantity]] = key(
        "Criteria for turning back", "Critères de demi-tour", "5.1.2", choices=QUANTITIES
    )
    contrast: Entry[PositiveNumber] = key("Coefficient C of the fire", "Coefficient C de l’incendie", "5.1.2")


class WalkingSpeeds(Section):
    absent: Entry[WalkingSpeed] = key("Walking speed, no visibility", "Vitesse de marche, visibilité absente", "5.1.2")
    hindered: Entry[WalkingSpeed] = key(
        "Walking speed, hindered visibility", "Vitesse de marche, visibilité fortement gênée", "5.1.2"
    )
    clear: Entry[WalkingSpeed] = key("Walking speed, clear visibility", "Vitesse de marche, visibilité claire", "5.1.2")


class Tenability(Section):
    temperature: Entry[Temperature] = key("Temperature", "Température", "5.1.3")
    radiation: Entry[HeatFlux] = key("Radiant flux", "Flux radiatif", "5.1.3")
    co: Entry[Concentration] = key("CO", "CO", "5.1.3")
    during: Entry[Duration] = key("Duration (0 s: at once)", "Durée (0 s : instantanément)", "5.1.3")

    @property
    def levels(self) -> dict[str, Measure]:
        written = {"temperature": self.temperature.value, "radiation": self.radiation.value, "co": self.co.value}
        return {quantity: level for quantity, level in written.items() if level is not None}

    def faults(self) -> Iterator[Fault]:
        if not self.levels:
            problem = Text("This threshold has no level.", "Ce seuil n’a pas de niveau.")
            yield self.fault(
                problem, Text("Give temperature, radiation or co.", "Donnez temperature, radiation ou co.")
            )


class Fuel(Section):
    C: Entry[Number] = key("Carbon atoms", "Atomes de carbone", "5.2.4")
    H: Entry[Number] = key("Hydrogen atoms", "Atomes d’hydrogène", "5.2.4")
    O: Entry[Number] = key("Oxygen atoms", "Atomes d’oxygène", "5.2.4")  # noqa: E741
    N: Entry[Number] = key("Nitrogen atoms", "Atomes d’azote", "5.2.4")


class Combustion(Section):
    heat_of_combustion: Entry[HeatOfCombustion] = key("Heat of combustion", "Chaleur de combustion", "5.2.4")
    soot_yield: Entry[Share] = key("Soot yield", "Taux de production de suies", "5.2.4")
    co_yield: Entry[Share] = key("CO yield", "Taux de production de CO", "5.2.4")
    fuel: Fuel = section("Fuel composition", "Composition du combustible", "5.2.4")


class DoseModel(Section):
    least_visibility_factor: Entry[Annotated[Measure, In("", above=0, most=1)]] = key(
        "Least speed factor in smoke, f1min", "Facteur de vitesse minimal dans la fumée, f1min", "8"
    )
    clothing: Entry[Literal["full", "light"]] = key("Clothing", "Habillement", "8")


class Assumptions(Section):
    model: Entry[Annotated[str, in_either_language(MODELS)]] = key(
        "Evacuation model", "Modèle d’évacuation", "5.1.4", choices=MODELS
    )
    model_justification: Entry[str] = key("Why another model is used", "Justification d’un autre modèle", "5.1.4")
    cetu_ineris: DoseModel = section("CETU-INERIS model", "Approche CETU-INERIS", "8")
    queue_spacing: Entry[Annotated[Measure, In("m", least=1)]] = key(
        "Spacing in the queue", "Interdistance à l’arrêt", "5.1.1"
    )
    vehicles_stop_below: Entry[Length] = key(
        "Visibility that stops drivers", "Visibilité qui arrête les véhicules", "5.1.1"
    )
    occupancy: Occupancy = section("Occupancy", "Taux d’occupation", "5.1.1")
    head_height: Entry[Length] = key("Height at which values are taken", "Hauteur de lecture des valeurs", "5.3.1")
    transverse: Entry[Annotated[str, in_either_language(_TRANSVERSE)]] = key(
        "Transverse value", "Valeur transversale", "5.3.1", choices=_TRANSVERSE
    )
    contrast: Contrast = section("Contrast", "Contraste", "5.1.2")
    visibility: Visibility = section("Visibility classes", "Classes de visibilité", "5.1.2")
    awareness: Awareness = section("Awareness of the danger", "Prise de conscience du danger", "5.1.2")
    exit_delay: Entry[Duration] = key("Delay to leave a vehicle", "Délai de sortie du véhicule", "5.1.2")
    bus_exit: BusExit = section("Leaving a bus", "Sortie d’un bus", "5.1.2")
    wrong_way_share: Entry[Share] = key(
        "Share who go the wrong way", "Part des usagers partis dans la mauvaise direction", "5.1.2"
    )
    turn_back: TurnBack = section("Turning back", "Demi-tour", "5.1.2")
    walking_speed: WalkingSpeeds = section("Walking speeds", "Vitesses de marche", "5.1.2")
    tenability: Entry[list[Tenability]] = key(
        "Thresholds for the loss of self-evacuation", "Seuils de perte de la capacité d’auto-évacuation", "5.1.3"
    )
    danger_zones: Entry[Flag] = key("Combined zones are used", "Recours à des zones cumulant les effets", "5.1.5")
    combustion: Combustion = section("Combustion", "Combustion", "5.2.4")
