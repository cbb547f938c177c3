"""The tube, its safety functions and its traffic."""

from collections.abc import Iterator
from typing import Annotated, Literal

from esdcheck.base.errors import Fault
from esdcheck.base.text import Text
from esdcheck.dossier import Entry, Section, key, section
from esdcheck.dossier.values import Area, Flag, In, Length, WholeNumber, Year
from esdcheck.quantities import Measure

Flow = Annotated[Measure, In("veh/h", most=1e6)]


class Tunnel(Section):
    reference_state: Entry[str] = key("Reference state", "État de référence", "2.3")
    length: Entry[Annotated[Measure, In("m", above=0, most=100_000)]] = key("Length", "Longueur")
    section: Entry[Area] = key("Cross-section", "Section", "5.2.4")
    exits: Entry[list[Length]] = key("Emergency exits, by position", "Position des issues de secours", "5.1.2")
    flash_lights: Entry[Flag] = key("Flash lights at the exits", "Feux-flash aux issues", "5.1.2")
    chevrons: Entry[Flag] = key("Guiding chevrons", "Chevrons de guidage", "5.1.2")
    sound_alarm: Entry[Flag] = key("Sound alarm", "Dispositifs sonores", "5.1.2")
    gaps_to_instruction: Entry[list[str]] = key(
        "Gaps to the technical instruction", "Écarts à l’instruction technique", "6"
    )


class SafetyFunction(Section):
    name: Entry[str] = key("Safety function", "Fonction de sécurité", "3")
    means: Entry[list[str]] = key("Means", "Moyens", "3")


class Stream(Section):
    direction: Entry[Literal["increasing", "decreasing"]] = key("Direction along x", "Sens selon x", "5.1.1")
    lanes: Entry[Annotated[int, WholeNumber(1, 12)]] = key("Lanes", "Nombre de voies", "5.1.1")
    state: Entry[Literal["flowing", "blocked"]] = key("State of the traffic", "État du trafic", "5.1.1")
    speed: Entry[Annotated[Measure, In("km/h")]] = key("Speed", "Vitesse", "5.1.1")
    light: Entry[Flow] = key("Light vehicles per hour", "Trafic horaire VL", "4.2.2")
    heavy: Entry[Flow] = key("Heavy vehicles per hour", "Trafic horaire PL", "4.2.2")

    def faults(self) -> Iterator[Fault]:
        if self.state.value == "flowing" and self.speed.value and self.speed.value.magnitude == 0:
            problem = Text("Flowing traffic cannot stand still.", "Un trafic fluide ne peut pas être à l’arrêt.")
            remedy = Text("Give its speed, or “state: blocked”.", "Donnez sa vitesse, ou « state: blocked ».")
            yield self.speed.fault(problem, remedy)


DailyFlow = Annotated[Measure, In("veh/day")]


class DailyTraffic(Section):
    light: Entry[DailyFlow] = key("Light vehicles per day", "Trafic journalier VL", "4.1.1")
    heavy: Entry[DailyFlow] = key("Heavy vehicles per day", "Trafic journalier PL", "4.1.1")
    bus: Entry[DailyFlow] = key("Buses and coaches per day", "Trafic journalier de bus et autocars", "4.1.1")
    dangerous_goods: Entry[DailyFlow] = key("Dangerous goods vehicles per day", "Trafic journalier TMD", "4.1.1")


class Buses(Section):
    significant: Entry[Flag] = key("Bus traffic is significant", "Trafic de bus non négligeable", "4.2.2")
    justification: Entry[str] = key(
        "Why buses are counted or not", "Justification de la prise en compte des bus", "4.2.2"
    )


class Traffic(Section):
    horizon_year: Entry[Year] = key("Year of the traffic forecast", "Horizon des prévisions de trafic", "4.2.2")
    basis: Entry[str] = key("How the hourly flows were chosen", "Choix des trafics horaires", "4.2.2")
    daily: DailyTraffic = section("Daily traffic", "Trafic journalier", "4.1.1")
    buses: Buses = section("Buses", "Bus", "4.2.2")
    cases: Entry[dict[str, list[Stream]]] = key("Traffic cases", "Cas de trafic", "4.2.2")
