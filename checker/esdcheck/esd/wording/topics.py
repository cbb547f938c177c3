"""The assumptions that a text may state, each with the guidance's value and its place in the dossier."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter

from esdcheck.base.text import Text
from esdcheck.dossier import Entry
from esdcheck.esd import guidance
from esdcheck.esd.model import TunnelDossier
from esdcheck.quantities import Measure, Range


@dataclass(frozen=True, slots=True)
class Value:
    """One value or a range of them and, for a threshold, how long it lasts."""

    level: Measure | Range
    during: Measure | None = None

    def admits(self, level: Measure, during: Measure | None) -> bool:
        allowed = self.level if isinstance(self.level, Range) else Range(self.level, self.level)
        return allowed.holds(level) and not (self.during and during and during.compare(self.during))

    def as_text(self) -> Text:
        if self.during is None:
            return Text.of(self.level)
        lasting = (
            Text(" for {time}", " pendant {time}") if self.during.magnitude else Text(" at once", " instantanément")
        )
        return Text.of(self.level) + lasting.format(time=self.during)


Declared = list[tuple[Entry[Measure], Value]]


@dataclass(frozen=True)
class Topic:
    label: Text
    guidance: tuple[Value, ...]
    """Any of these agrees with the guidance."""
    declared: Callable[[TunnelDossier], Declared]
    is_yield: bool = False
    """The guidance fixes it for each megajoule, so it depends on the heat of combustion."""


def _given(*entries: Entry[Measure]) -> Declared:
    return [(entry, Value(entry.value)) for entry in entries if entry.value is not None]


def _topic(en: str, fr: str, value: Measure | Range, key: str | None, is_yield: bool = False) -> Topic:
    """`key` is under the dossier's `assumptions`."""

    def declared(dossier: TunnelDossier) -> Declared:
        return _given(attrgetter(key)(dossier.assumptions)) if key else []

    return Topic(Text(en, fr), (Value(value),), declared, is_yield)


def _either(en: str, fr: str, *names: str) -> Topic:
    """For a sentence that does not say which of several it means."""
    topics = [TOPICS[name] for name in names]
    values = tuple(dict.fromkeys(value for topic in topics for value in topic.guidance))
    return Topic(Text(en, fr), values, lambda dossier: [pair for topic in topics for pair in topic.declared(dossier)])


def _threshold(en: str, fr: str, quantity: str) -> Topic:
    def declared(dossier: TunnelDossier) -> Declared:
        levels = ((getattr(item, quantity), item.during.value) for item in dossier.assumptions.tenability.each())
        return [(level, Value(level.value, during)) for level, during in levels if level.given]

    values = tuple(Value(item.level, item.during) for item in guidance.tenability if item.quantity == quantity)
    return Topic(Text(en, fr), values, declared)


def _durations(dossier: TunnelDossier) -> Declared:
    return _given(*(scenario.duration for scenario in dossier.scenarios.each()))


def _exit_delays(dossier: TunnelDossier) -> Declared:
    def entries() -> Iterator[Entry[Measure]]:
        yield dossier.assumptions.exit_delay
        for scenario in dossier.scenarios.each() if dossier.assumptions.exit_delay.given else ():
            yield from (case.exit_delay for case in scenario.sensitivities.each())

    return _given(*entries())


def production(share: Measure, heat_of_combustion: Measure) -> Measure:
    return Measure.of(float(share) / heat_of_combustion.to("MJ/g"), "g/MJ")


def _tolerated(low: Measure, high: Measure) -> Range:
    margin = float(guidance.production_tolerance)
    return Range(Measure.of(low.to("g/MJ") * (1 - margin), "g/MJ"), Measure.of(high.to("g/MJ") * (1 + margin), "g/MJ"))


_SOOT = _tolerated(guidance.soot_production, guidance.soot_production)
_CO = _tolerated(
    guidance.co_production, production(guidance.under_ventilated_co_yield, guidance.reference_heat_of_combustion)
)

TOPICS = {
    "duration": Topic(
        Text("Scenario duration", "Durée des scénarios"), (Value(guidance.scenario_duration),), _durations
    ),
    "queue_spacing": _topic("Spacing in the queue", "Interdistance à l’arrêt", guidance.queue_spacing, "queue_spacing"),
    "occupancy.light": _topic("People in a light vehicle", "Occupants d’un VL", guidance.occupancy, "occupancy.light"),
    "occupancy.heavy": _topic("People in a heavy vehicle", "Occupants d’un PL", guidance.occupancy, "occupancy.heavy"),
    "bus_occupancy.standard": _topic(
        "People in a standard bus", "Occupants d’un bus non articulé", guidance.standard_bus, "occupancy.standard_bus"
    ),
    "bus_occupancy.articulated": _topic(
        "People in an articulated bus",
        "Occupants d’un bus articulé",
        guidance.articulated_bus,
        "occupancy.articulated_bus",
    ),
    "bus_occupancy.coach": _topic(
        "People in a coach", "Occupants d’un car de tourisme", guidance.coach, "occupancy.coach"
    ),
    "head_height": _topic("Height of the values", "Hauteur de lecture", guidance.head_height, "head_height"),
    "contrast": _topic("Coefficient C", "Coefficient C", guidance.contrast, "contrast.value"),
    "fire_contrast": _topic("C of the fire", "C de l’incendie", guidance.fire_contrast, "turn_back.contrast"),
    "exit_delay": Topic(
        Text("Delay to leave a vehicle", "Délai de sortie du véhicule"), (Value(guidance.exit_delay),), _exit_delays
    ),
    "bus_exit.first": _topic(
        "First out of a bus", "Première sortie d’un bus", guidance.bus_first_out, "bus_exit.first"
    ),
    "bus_exit.last": _topic("Last out of a bus", "Dernière sortie d’un bus", guidance.bus_last_out, "bus_exit.last"),
    "wrong_way": _topic(
        "Wrong-way share", "Part dans la mauvaise direction", guidance.wrong_way_share, "wrong_way_share"
    ),
    "speed.absent": _topic(
        "Walking speed, no visibility",
        "Vitesse de marche, visibilité absente",
        guidance.speed_absent,
        "walking_speed.absent",
    ),
    "speed.hindered": _topic(
        "Walking speed, hindered visibility",
        "Vitesse de marche, visibilité fortement gênée",
        guidance.speed_hindered,
        "walking_speed.hindered",
    ),
    "speed.clear": _topic(
        "Walking speed, clear visibility",
        "Vitesse de marche, visibilité claire",
        guidance.speed_clear,
        "walking_speed.clear",
    ),
    "threshold.temperature": _threshold("Temperature threshold", "Seuil de température", "temperature"),
    "threshold.radiation": _threshold("Radiation threshold", "Seuil de rayonnement", "radiation"),
    "threshold.co": _threshold("CO threshold", "Seuil de CO", "co"),
    "soot.yield": _topic("Soot yield", "Taux de production de suies", _SOOT, "combustion.soot_yield", is_yield=True),
    "soot.production": _topic("Soot production", "Production de suies", _SOOT, None),
    "co.yield": _topic("CO yield", "Taux de production de CO", _CO, "combustion.co_yield", is_yield=True),
    "co.production": _topic("CO production", "Production de CO", _CO, None),
    "heat_of_combustion": _topic(
        "Heat of combustion",
        "Chaleur de combustion",
        guidance.realistic_heat_of_combustion,
        "combustion.heat_of_combustion",
    ),
}
TOPICS |= {
    "occupancy": _either("People in a vehicle", "Occupants d’un véhicule", "occupancy.light", "occupancy.heavy"),
    "bus_occupancy": _either(
        "People in a bus",
        "Occupants d’un bus",
        "bus_occupancy.standard",
        "bus_occupancy.articulated",
        "bus_occupancy.coach",
    ),
    "bus_exit": _either("Delay to leave a bus", "Délai de sortie d’un bus", "bus_exit.first", "bus_exit.last"),
    "speed": _either("Walking speed", "Vitesse de marche", "speed.absent", "speed.hindered", "speed.clear"),
}
